//! What every reader yields: timings as they reach the wire, before any judgement.

use panel_core::Bus;
use panel_spec::Diagnostic;
use panel_spec::load::Software;

use super::{Level, Levels, Notation, Place, Signal};
use crate::Options;
use crate::syntax::place::Fault;

/// More than any real configuration holds.
pub(super) const MAX_TIMINGS: usize = 256;
const MAX_WARNINGS: usize = 10;

/// The timings of one file. There is at least one entry.
#[derive(Debug)]
pub struct Found {
    pub entries: Vec<Entry>,
    /// What the reader could not see, or what the file's consumer will ignore.
    pub warnings: Vec<Diagnostic>,
}

impl Found {
    pub(super) fn new(entries: Vec<Entry>, warnings: &[Fault]) -> Result<Self, Fault> {
        if let Some(extra) = entries.get(MAX_TIMINGS) {
            return Err(too_many(&extra.place));
        }
        let warnings = warnings.iter().take(MAX_WARNINGS);
        Ok(Self {
            entries,
            warnings: warnings.map(Fault::warning).collect(),
        })
    }
}

pub(super) fn too_many(place: &Place) -> Fault {
    place.fault(format!("the file has more than {MAX_TIMINGS} timings"))
}

/// One timing of a file.
#[derive(Debug)]
pub struct Entry {
    /// A node's path, a variable, or the name of a mode.
    pub name: String,
    /// Other names by which the user may pick it.
    pub labels: Vec<String>,
    /// False for a timing that the consumer passes over, such as one in a disabled node.
    pub in_use: bool,
    pub place: Place,
    pub notation: Notation,
    pub timing: Result<ExistingTiming, Diagnostic>,
}

impl Entry {
    pub(super) fn new(
        name: impl Into<String>,
        place: Place,
        notation: Notation,
        timing: Result<ExistingTiming, Fault>,
    ) -> Self {
        Self {
            name: name.into(),
            labels: Vec::new(),
            in_use: true,
            place,
            notation,
            timing: timing.map_err(Diagnostic::from),
        }
    }
}

/// A timing, and what its source says of the panel. `None` is "not stated".
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ExistingTiming {
    /// May be 0.
    pub clock_hz: Triplet,
    pub h: Axis,
    pub v: Axis,
    pub levels: Levels,
    /// Any of `interlaced`, `doublescan` and `doubleclk`.
    pub scan_flags: Vec<&'static str>,
    pub bus: Option<Bus>,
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

impl ExistingTiming {
    pub fn new(clock_hz: u32, h: Axis, v: Axis) -> Self {
        Self {
            clock_hz: clock_hz.into(),
            h,
            v,
            ..Self::default()
        }
    }

    /// The inverse of [`Self::figures`]. The user's clock and size stand in for any that cannot
    /// be read.
    pub(super) fn from_figures(
        [clock, width, across @ .., height, v_front, v_sync, v_back]: [Result<u32, Fault>; 9],
        options: &Options,
    ) -> Result<Self, Fault> {
        let [h_front, h_sync, h_back] = across;
        let (width, height) = options.supply_size(width, height)?;
        let h = Axis::new(width, h_front?, h_sync?, h_back?);
        let v = Axis::new(height, v_front?, v_sync?, v_back?);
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

impl Options {
    /// The clock that was read, or else the user's.
    pub(super) fn supply_clock<T: From<u32>>(&self, read: Result<T, Fault>) -> Result<T, Fault> {
        let hint = "give the pixel clock with --clock, as in --clock 9MHz";
        read.or_else(|fault| self.clock_hz.map(T::from).ok_or(fault.hint(hint)))
    }

    /// The width and height that were read, or else the user's.
    pub(super) fn supply_size<T: From<u32>>(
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

/// One direction. The back porch excludes the sync pulse.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Axis {
    pub active: Triplet,
    pub front_porch: Triplet,
    pub sync: Triplet,
    pub back_porch: Triplet,
}

impl Axis {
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
    pub(super) fn from_ends(ends: [u32; 4]) -> Result<Self, usize> {
        let length = |index: usize| ends[index].checked_sub(ends[index - 1]).ok_or(index);
        Ok(Self::new(ends[0], length(1)?, length(2)?, length(3)?))
    }

    /// The inverse of [`Self::from_ends`], for the typical values.
    pub(super) fn ends(&self) -> [u64; 4] {
        let mut end = 0;
        [self.active, self.front_porch, self.sync, self.back_porch].map(|part| {
            end += u64::from(part.typ);
            end
        })
    }

    pub(super) fn total(&self) -> u64 {
        let [.., total] = self.ends();
        total
    }
}

impl From<panel_core::Axis> for Axis {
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
