//! A timing as it reaches the wire, before any judgement.

use panel_core::{Bus, ColorOrder};
use panel_spec::Diagnostic;
use panel_spec::clock::Software;

use super::signal::{Level, Levels, Signal};
use crate::Options;
use crate::syntax::place::Fault;

/// A timing, and what its source says of the panel. `None` is "not stated".
#[derive(Clone, Debug, Default, PartialEq)]
pub struct FoundTiming {
    /// 0 if it is not stated.
    pub clock_hz: Triplet,
    pub h: FoundAxis,
    pub v: FoundAxis,
    pub levels: Levels,
    /// Any of `interlaced`, `doublescan` and `doubleclk`.
    pub scan_flags: Vec<&'static str>,
    pub bus: Option<Bus>,
    /// The rest of a DSI link, whose lanes are in `bus`.
    pub dsi: panel_spec::dsi::Stated,
    /// The colours that the controller's red, green and blue lines reach.
    pub color_order: Option<ColorOrder>,
    /// Whether the source says how many LVDS links there are. If it does not, `bus` has one.
    pub has_link_count: bool,
    /// An LVDS mapping that the source names and that no datasheet file has.
    pub foreign_mapping: Option<String>,
    /// Those of the panel's node in a device tree.
    pub compatible: Vec<String>,
    /// The active area.
    pub size_mm: Option<(u32, u32)>,
    /// The software that turns `clock_hz` into dividers by a sum of its own. Zephyr does so only
    /// for the eLCDIF.
    pub software: Option<Software>,
    /// What may make the signals differ from these figures.
    pub caveats: Vec<String>,
    /// What the source says and a datasheet file has no field for.
    pub omitted: Vec<String>,
}

impl FoundTiming {
    pub fn new(clock_hz: u32, h: FoundAxis, v: FoundAxis) -> Self {
        Self {
            clock_hz: clock_hz.into(),
            h,
            v,
            ..Self::default()
        }
    }

    /// The inverse of [`Self::figures`]. The user's clock and size stand in for any that cannot
    /// be read.
    pub fn from_figures(
        [clock, width, across @ .., height, v_front, v_sync, v_back]: [Result<u32, Fault>; 9],
        options: &Options,
    ) -> Result<Self, Fault> {
        let [h_front, h_sync, h_back] = across;
        let (width, height) = options.supply_size(width, height)?;
        let h = FoundAxis::new(width, h_front?, h_sync?, h_back?);
        let v = FoundAxis::new(height, v_front?, v_sync?, v_back?);
        Ok(Self::new(options.supply_clock(clock)?, h, v))
    }

    /// The clock, then the active size, front porch, sync and back porch across, then down.
    pub fn triplets(&self) -> [Triplet; 9] {
        let Self { clock_hz, h, v, .. } = *self;
        [
            clock_hz,
            h.active,
            h.front_porch,
            h.sync,
            h.back_porch,
            v.active,
            v.front_porch,
            v.sync,
            v.back_porch,
        ]
    }

    /// The typical value of each of [`Self::triplets`], which is the one that a driver takes.
    pub fn figures(&self) -> [u32; 9] {
        self.triplets().map(|triplet| triplet.typ)
    }

    pub fn resolution(&self) -> (u32, u32) {
        (self.h.active.typ, self.v.active.typ)
    }

    /// Whether there is any porch or pulse. A vendor's init file may give the resolution alone.
    pub fn has_blanking(&self) -> bool {
        [self.h, self.v]
            .iter()
            .any(|axis| axis.total() > axis.active.typ.into())
    }

    /// Applies what the user gives in place of the source's values. A polarity that is still
    /// hidden after that is an error.
    pub fn overridden(mut self, options: &Options) -> Result<Self, Diagnostic> {
        self.clock_hz = options.clock_hz.map_or(self.clock_hz, Triplet::from);
        for signal in Signal::ALL {
            if let Some(level) = options.levels[signal].known() {
                self.levels[signal] = Level::Known(level);
            }
            if let Level::Hidden(why) = &self.levels[signal] {
                let hint = format!("`check` takes it from {}", signal.flag());
                return Err(Diagnostic::clone(why).hint(hint));
            }
        }
        Ok(self)
    }
}

/// One direction. The back porch excludes the sync pulse.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct FoundAxis {
    pub active: Triplet,
    pub front_porch: Triplet,
    pub sync: Triplet,
    pub back_porch: Triplet,
}

impl FoundAxis {
    pub fn new(active: u32, front_porch: u32, sync: u32, back_porch: u32) -> Self {
        Self {
            active: active.into(),
            front_porch: front_porch.into(),
            sync: sync.into(),
            back_porch: back_porch.into(),
        }
    }

    /// The axis whose active part, front porch, sync and back porch end at these positions, or the
    /// index of the position that is less than the one before it.
    pub fn from_ends(ends: [u32; 4]) -> Result<Self, usize> {
        let length = |index: usize| ends[index].checked_sub(ends[index - 1]).ok_or(index);
        Ok(Self::new(ends[0], length(1)?, length(2)?, length(3)?))
    }

    /// The inverse of [`Self::from_ends`], for the typical values.
    pub fn ends(&self) -> [u64; 4] {
        let mut end = 0;
        [self.active, self.front_porch, self.sync, self.back_porch].map(|part| {
            end += u64::from(part.typ);
            end
        })
    }

    pub fn total(&self) -> u64 {
        let [.., total] = self.ends();
        total
    }
}

impl From<panel_core::Axis> for FoundAxis {
    fn from(axis: panel_core::Axis) -> Self {
        Self::new(
            axis.active.into(),
            axis.front_porch.into(),
            axis.sync.into(),
            axis.back_porch.into(),
        )
    }
}

/// A range in the order it was written, which may descend.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Triplet {
    pub min: u32,
    pub typ: u32,
    pub max: u32,
}

impl Triplet {
    pub fn is_single(self) -> bool {
        self.min == self.typ && self.typ == self.max
    }
}

impl From<u32> for Triplet {
    fn from(value: u32) -> Self {
        Self {
            min: value,
            typ: value,
            max: value,
        }
    }
}
