//! Keeps advice within the pixel clock that the chip's memory can feed.

use panel_core::{Constraint, Quantity, Relation};
use panel_spec::Resolved;
use panel_spec::load::controller;
use panel_spec::timing::{Aims, Limit, Owner, Problem, mhz};

use super::configuration::Values;
use super::limits;
use crate::consumers::common::esp32::psram;
use crate::text::shell_word;

/// The highest pixel clock that a memory feeds, about.
pub(super) struct Ceiling {
    pub limit: Limit,
    /// `esp32s3 with octal-psram feeds about 22 MHz`.
    text: String,
}

impl Ceiling {
    /// Of the memory that the board or the file names, or else of the usual one. A timing that is
    /// above it already may work, and has none.
    pub fn of(panel: &Resolved, values: &Values) -> Option<Self> {
        let named = panel
            .clocking
            .as_ref()
            .map(|clocking| clocking.controller.as_str());
        let chip = named.or(values.host.controller)?;
        let memory = panel
            .board
            .memory
            .as_deref()
            .or(values.host.memory)
            .unwrap_or(psram::USUAL);
        let hz = controller::clock_ceiling(chip, memory)
            .filter(|&hz| values.timing.pixel_clock.hz() <= hz)?;
        let constraint = Constraint::new(Quantity::PixelClock, Relation::AtMost, hz.into());
        Some(Self {
            limit: Limit::new(Owner::Controller, "memory", constraint),
            text: format!("{chip} with {memory} feeds only about {}", mhz(hz)),
        })
    }

    /// The rows that the timing is too slow for, if no clock below the ceiling keeps them all.
    pub fn out_of_reach(&self, panel: &Resolved, values: &Values) -> Vec<Limit> {
        let mut limits = limits::all(panel);
        let problem = Problem {
            limits: [&limits[..], std::slice::from_ref(&self.limit)].concat(),
            aims: Aims::near(&values.timing, panel.setup().resolution),
            refresh: None,
        };
        let is_within_reach = problem.find(None).is_some();
        limits.retain(|limit| {
            let Constraint {
                quantity, relation, ..
            } = limit.constraint;
            let needs_speed = match quantity {
                Quantity::PixelClock | Quantity::RefreshRate => relation != Relation::AtMost,
                Quantity::LinePeriod => relation != Relation::AtLeast,
                _ => false,
            };
            !is_within_reach
                && needs_speed
                && limit.owner == Owner::Datasheet
                && !limit.constraint.holds(&values.timing)
        });
        limits
    }

    pub fn advice(&self, row: &Limit) -> String {
        format!(
            "{}, and most boards run such a panel below its minimum: if the picture is steady, pass {}",
            self.text,
            waiver(row)
        )
    }
}

pub(super) fn waiver(row: &Limit) -> String {
    format!("--waive {}", shell_word(&row.symbol))
}

/// For a chip whose memory is not named. A named one has its limit among the controller's.
pub(super) fn caution(panel: &Resolved, values: &Values) -> Option<String> {
    let is_unnamed = panel.board.memory.is_none() && values.host.controller == Some("esp32s3");
    let is_other_chip = panel
        .clocking
        .iter()
        .any(|clocking| clocking.controller != "esp32s3");
    let warning =
        psram::too_fast_for_any(panel, &values.timing).filter(|_| is_unnamed && !is_other_chip);
    warning.map(|warning| warning.message)
}
