//! What the user says about an input.

use std::ops::RangeInclusive;

use panel_core::{Bus, InitBus};
use panel_spec::Source;

use crate::display::Levels;
use crate::syntax::place::Fault;
use crate::vendor::Selection;

/// What the user supplies or chooses. A reader takes what applies to its format.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// For a source that gives no resolution, or the default of several.
    pub resolution: Option<(u32, u32)>,
    /// Supplies or replaces the pixel clock.
    pub clock_hz: Option<u32>,
    /// The polarities that are known replace those of a configuration.
    pub levels: Levels,
    /// The bus of the panel that a configuration is for, if the user has named a panel.
    pub bus: Option<Bus>,
    /// The display controller's compatible in Zephyr, if the user has named a controller.
    pub controller_compatible: Option<&'static str>,
    /// The part of a vendor's file that has the init sequence.
    pub selection: Selection,
    /// The bus of the init sequence.
    pub init_bus: Option<InitBus>,
    /// The driver IC.
    pub chip: Option<String>,
    /// The source of an STM32's PLLs.
    pub source_clock_hz: Option<u32>,
    /// The other files that are given, which a file may include.
    pub companions: Vec<Source>,
    /// The pages of a document to read, from 1. Empty is all of them.
    pub pages: Vec<RangeInclusive<u32>>,
    /// Is told of each slow step, such as reading a picture.
    pub progress: Option<fn(&str)>,
}

impl Options {
    /// The clock that was read, or else the user's.
    pub fn supply_clock<T: From<u32>>(&self, read: Result<T, Fault>) -> Result<T, Fault> {
        let hint = "give the pixel clock with --clock, as in --clock 9MHz";
        read.or_else(|fault| self.clock_hz.map(T::from).ok_or(fault.hint(hint)))
    }

    /// The width and height that were read, or else the user's.
    pub fn supply_size<T: From<u32>>(
        &self,
        width: Result<T, Fault>,
        height: Result<T, Fault>,
    ) -> Result<(T, T), Fault> {
        let hint = "give the size with --resolution, as in --resolution 800x480";
        let supply = |read: Result<T, Fault>, given: Option<u32>| {
            read.or_else(|fault| given.map(T::from).ok_or(fault.hint(hint)))
        };
        let (given_width, given_height) = self.resolution.unzip();
        Ok((supply(width, given_width)?, supply(height, given_height)?))
    }
}
