//! What every reader yields: timings as they were written, before any judgement.

use panel_spec::Diagnostic;

use super::Place;

/// The timings of one file. There is at least one entry.
#[derive(Debug)]
pub struct Found {
    pub entries: Vec<Entry>,
    /// What the reader could not see, such as an included file that is missing.
    pub warnings: Vec<Diagnostic>,
}

/// One timing node or modeline.
#[derive(Debug)]
pub struct Entry {
    /// The node's path, or the modeline's name.
    pub name: String,
    pub labels: Vec<String>,
    /// False for a timing that `native-mode` passes over, or one in a disabled node.
    pub in_use: bool,
    pub place: Place,
    pub timing: Result<ExistingTiming, Diagnostic>,
}

/// A timing, and what its source says of the panel. `None` is "not stated".
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ExistingTiming {
    /// May be 0.
    pub clock_hz: Triplet,
    pub h: Axis,
    pub v: Axis,
    pub hsync_active_high: Option<bool>,
    pub vsync_active_high: Option<bool>,
    pub de_active_high: Option<bool>,
    pub sample_on_falling_edge: Option<bool>,
    /// Any of `interlaced`, `doublescan` and `doubleclk`.
    pub scan_flags: Vec<&'static str>,
    pub compatible: Vec<String>,
    pub width_mm: Option<u32>,
    pub height_mm: Option<u32>,
    pub data_mapping: Option<String>,
}

impl ExistingTiming {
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
}

/// One direction. The back porch excludes the sync pulse.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Axis {
    pub active: Triplet,
    pub front_porch: Triplet,
    pub sync: Triplet,
    pub back_porch: Triplet,
}

/// A range in the order it was written, which may descend.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Triplet {
    pub min: u32,
    pub typ: u32,
    pub max: u32,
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
