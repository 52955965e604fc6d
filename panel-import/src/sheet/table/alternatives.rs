//! Joins the tables that make up one timing, and keeps the timings that are for this panel.
//!
//! Horizontal and vertical tables join, and so do those of different modes. Two tables that give
//! different typical values for the same thing are alternatives: for another resolution, another
//! bus or another refresh rate.

use panel_core::{Bus, Link, Mode};
use panel_spec::sheet::Of;

use super::entry::Entry;
use super::meaning::{Axis, Meaning, Role};
use super::survey::Table;
use super::wording::is_one_letter_off;
use crate::draft::Value;

/// The rows of one timing, in all of its modes.
#[derive(Clone, Debug, Default)]
pub(super) struct Alternative {
    pub entries: Vec<Entry>,
    /// The bus that its title names.
    pub bus: Option<Bus>,
    pub resolution: (u32, u32),
    pub counts: Counts,
    pub variant: Option<String>,
    /// The pin, and whether it is high, that selects this timing.
    pub strap: Option<(String, bool)>,
    pub refresh_hz: Option<f64>,
    /// The modes that its notes speak of, which may have no rows of their own.
    pub modes_in_notes: Vec<Mode>,
    /// The mode that the file must name first, if that is not the first in the sheet.
    pub default_mode: Option<Mode>,
}

/// What the horizontal rows count.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Counts {
    #[default]
    Pixels,
    /// The clocks of one of two links.
    PixelPairs,
    /// The clocks of a serial bus.
    Colours,
}

impl Counts {
    pub fn per_pixel(self) -> f64 {
        match self {
            Self::Pixels => 1.0,
            Self::PixelPairs => 0.5,
            Self::Colours => 3.0,
        }
    }
}

/// `resolution` is the panel's, if the sheet or the user states it.
pub(super) fn group(tables: &[&Table], resolution: Option<(u32, u32)>) -> Vec<Alternative> {
    let mut parts: Vec<Alternative> = tables.iter().flat_map(|table| parts(table)).collect();
    if let Some(resolution) = resolution {
        parts
            .iter_mut()
            .for_each(|part| part.mend_active_size(resolution));
    }
    give_modes_to_the_rest(&mut parts);
    let mut all: Vec<Alternative> = Vec::new();
    for part in parts {
        match all.iter_mut().rev().find(|other| other.can_join(&part)) {
            Some(other) => {
                other.bus = other.bus.or(part.bus);
                other.entries.extend(part.entries);
            }
            None => all.push(part),
        }
    }
    all.into_iter().flat_map(by_strap).collect()
}

/// One timing for each level of a pin, if that selects between rows for one count or rate.
fn by_strap(timing: Alternative) -> Vec<Alternative> {
    let selects = |entry: &&Entry| {
        let other_level = entry.strap.clone().map(|(pin, is_high)| (pin, !is_high));
        let mut rows = timing.entries.iter();
        matches!(entry.meaning, Meaning::Count(..) | Meaning::Rate(_))
            && other_level.is_some()
            && rows.any(|other| other.strap == other_level && other.meaning == entry.meaning)
    };
    let first = timing.entries.iter().find(selects);
    let Some((pin, is_high)) = first.and_then(|entry| entry.strap.clone()) else {
        return vec![timing];
    };
    let of_level = |is_high: bool| {
        let mut own = timing.clone();
        let other = Some((pin.clone(), !is_high));
        own.entries.retain(|entry| entry.strap != other);
        own.strap = Some((pin.clone(), is_high));
        own
    };
    vec![of_level(is_high), of_level(!is_high)]
}

/// One part for each set of columns, and for each resolution that the rows name.
fn parts(table: &Table) -> Vec<Alternative> {
    let mut parts = Vec::new();
    for set in &table.sets {
        let mut sizes: Vec<Option<(u32, u32)>> = Vec::new();
        for size in set
            .iter()
            .map(|entry| entry.resolution)
            .filter(Option::is_some)
        {
            if !sizes.contains(&size) {
                sizes.push(size);
            }
        }
        if sizes.is_empty() {
            sizes.push(None);
        }
        for size in sizes {
            let own = set
                .iter()
                .filter(|entry| entry.resolution.is_none_or(|own| Some(own) == size));
            parts.push(Alternative {
                entries: own.cloned().collect(),
                bus: table.bus,
                ..Alternative::default()
            });
        }
    }
    parts
}

/// A table with porches and no mode in its title, beside a DE mode table that gives the same
/// totals, is for the mode that has syncs.
fn give_modes_to_the_rest(parts: &mut [Alternative]) {
    let is_total = |entry: &&Entry| matches!(entry.count(), Some((_, Role::Period)));
    let totals = parts.iter().flat_map(|part| &part.entries).filter(is_total);
    let named: Vec<Mode> = totals.flat_map(|entry| entry.modes.clone()).collect();
    for part in parts {
        let has_no_mode = part.entries.iter().all(|entry| entry.modes.is_empty());
        if has_no_mode && part.entries.iter().any(|entry| is_total(&entry)) && !named.is_empty() {
            let rest = if part.has_porches(None) {
                Mode::SyncDe
            } else {
                Mode::De
            };
            if !named.contains(&rest) {
                part.entries
                    .iter_mut()
                    .for_each(|entry| entry.modes = vec![rest]);
            }
        }
    }
}

impl Alternative {
    fn can_join(&self, other: &Self) -> bool {
        let differ = |a: &Entry, b: &Entry| {
            let share_a_mode = a.modes.is_empty()
                || b.modes.is_empty()
                || a.modes.iter().any(|mode| b.modes.contains(mode));
            let is_active = matches!(a.count(), Some((_, Role::Active)));
            let is_decisive = a.count().is_some()
                || matches!(a.meaning, Meaning::Rate(Of::Clock | Of::RefreshRate));
            let typicals = a.typical().zip(b.typical());
            a.meaning == b.meaning
                && is_decisive
                && a.is_sure()
                && b.is_sure()
                && (share_a_mode || is_active)
                && typicals.is_some_and(|(a, b)| a != b)
        };
        let titles = self.titled_resolution().zip(other.titled_resolution());
        let is_serial = |part: &Self| Link::of(part.bus) == Link::SerialRgb;
        titles.is_none_or(|(own, other)| own == other)
            && is_serial(self) == is_serial(other)
            && !self
                .entries
                .iter()
                .any(|a| other.entries.iter().any(|b| differ(a, b)))
    }

    /// A picture's active size is misread if its own total less its blanking is the panel's size.
    fn mend_active_size(&mut self, (width, height): (u32, u32)) {
        for (axis, size) in [(Axis::H, width), (Axis::V, height)] {
            let both = self
                .printed(axis, Role::Period)
                .zip(self.printed(axis, Role::Blank));
            if both.is_none_or(|(total, blanking)| total - blanking != f64::from(size)) {
                continue;
            }
            let is_misread = |entry: &&mut Entry| {
                entry.count() == Some((axis, Role::Active))
                    && entry.passage.is_from_picture
                    && is_one_letter_off(&entry.row.typ.entry.text, &size.to_string())
            };
            for entry in self.entries.iter_mut().filter(is_misread) {
                entry.row.typ = Value::printed(&size.to_string());
            }
        }
    }

    pub fn titled_resolution(&self) -> Option<(u32, u32)> {
        self.entries.iter().find_map(|entry| entry.resolution)
    }

    pub fn has_porches(&self, mode: Option<Mode>) -> bool {
        let is_porch = |role| {
            matches!(
                role,
                Role::Front | Role::Back | Role::PulsePlusBack | Role::Start
            )
        };
        let rows = self.entries.iter().filter(|entry| entry.holds_in(mode));
        rows.filter_map(Entry::count)
            .any(|(_, role)| is_porch(role))
    }

    /// The modes that its rows name, or one `None` if they name none. `None` also comes first if
    /// only a few rows name a mode, and the others are a whole timing with syncs.
    pub fn modes(&self) -> Vec<Option<Mode>> {
        let mut modes: Vec<Option<Mode>> = Vec::new();
        let rows = self
            .entries
            .iter()
            .filter(|entry| entry.meaning != Meaning::Unrelated);
        for mode in rows.flat_map(|entry| &entry.modes) {
            if !modes.contains(&Some(*mode)) {
                modes.push(Some(*mode));
            }
        }
        let has_own_timing =
            self.has_porches(None) && modes.len() < 2 && modes != [Some(Mode::SyncDe)];
        if modes.is_empty() || has_own_timing {
            modes.insert(0, None);
        }
        modes
    }

    /// The rows of a mode that nothing is left to ask about.
    pub fn sure_rows(&self, mode: Option<Mode>) -> impl Iterator<Item = &Entry> {
        self.entries
            .iter()
            .filter(move |entry| entry.holds_in(mode) && entry.is_sure())
    }

    pub fn typical(&self, mode: Option<Mode>, axis: Axis, role: Role) -> Option<f64> {
        let rows = self
            .sure_rows(mode)
            .filter(|entry| entry.count() == Some((axis, role)));
        rows.filter_map(Entry::typical).next()
    }

    /// The active size, in what the rows count.
    pub fn active(&self, axis: Axis) -> f64 {
        match axis {
            Axis::H => f64::from(self.resolution.0) * self.counts.per_pixel(),
            Axis::V => f64::from(self.resolution.1),
        }
    }

    /// The typical total, whether it is printed or the sum of its parts.
    pub fn total(&self, mode: Option<Mode>, axis: Axis) -> Option<f64> {
        let typical = |role| self.typical(mode, axis, role);
        let lead = typical(Role::PulsePlusBack)
            .or_else(|| Some(typical(Role::Pulse)? + typical(Role::Back)?));
        let blanking = typical(Role::Blank).or_else(|| Some(typical(Role::Front)? + lead?));
        typical(Role::Period).or_else(|| Some(self.active(axis) + blanking?))
    }

    /// The typical total less the active size.
    pub fn blanking(&self, mode: Option<Mode>, axis: Axis) -> Option<f64> {
        Some(self.total(mode, axis)? - self.active(axis))
    }

    /// A role's typical value in any mode, even if its row is in doubt.
    fn printed(&self, axis: Axis, role: Role) -> Option<f64> {
        let rows = self
            .entries
            .iter()
            .filter(|entry| !entry.is_open() && entry.count() == Some((axis, role)));
        let sure = rows.clone().filter(|entry| entry.is_sure());
        sure.chain(rows).find_map(Entry::typical)
    }

    /// The active size that the rows print, or else their total less their blanking.
    pub fn printed_active(&self, axis: Axis) -> Option<f64> {
        let unblanked = || {
            let blanking = self
                .printed(axis, Role::Blank)
                .filter(|_| self.printed(axis, Role::Front).is_none());
            Some(self.printed(axis, Role::Period)? - blanking?)
        };
        self.printed(axis, Role::Active)
            .or_else(|| unblanked().filter(|_| !self.has_porches(None)))
    }

    /// The resolution that its rows give, or else its title.
    pub fn own_resolution(&self) -> Option<(u32, u32)> {
        let titled = self.titled_resolution();
        let side = |axis| {
            self.printed_active(axis)
                .filter(|size| (1.0..65536.0).contains(size))
        };
        let printed = side(Axis::H).zip(side(Axis::V));
        let printed = printed.map(|(width, height)| (width as u32, height as u32));
        titled
            .filter(|size| self.fit(*size).is_some())
            .or(printed)
            .or(titled)
    }

    /// What the horizontal rows count, if the rows can be for this resolution.
    pub fn fit(&self, (width, height): (u32, u32)) -> Option<Counts> {
        let (width, height) = (f64::from(width), f64::from(height));
        let (across, down) = (
            self.printed(Axis::H, Role::Active),
            self.printed(Axis::V, Role::Active),
        );
        let total = self.printed(Axis::H, Role::Period);
        let is_titled_otherwise = self
            .titled_resolution()
            .is_some_and(|size| (f64::from(size.0), f64::from(size.1)) != (width, height));
        if down.is_some_and(|down| down != height)
            || is_titled_otherwise && across.or(down).is_none()
        {
            return None;
        }
        let is_half = total.is_some_and(|total| total < width && 2.0 * total > width);
        match across {
            Some(across) if 2.0 * across == width => Some(Counts::PixelPairs),
            Some(across) if across == 3.0 * width => Some(Counts::Colours),
            Some(across) if across != width => None,
            _ if is_half => Some(Counts::PixelPairs),
            _ if total.is_some_and(|total| total > 3.0 * width)
                && Link::of(self.bus) == Link::SerialRgb =>
            {
                Some(Counts::Colours)
            }
            _ => Some(Counts::Pixels),
        }
    }

    /// The row that a question about the whole timing goes on.
    pub fn first_row(&mut self, is_wanted: impl Fn(&Entry) -> bool) -> Option<&mut Entry> {
        let is_row = |entry: &Entry| entry.meaning != Meaning::Unrelated && entry.has_values();
        let wanted = self
            .entries
            .iter()
            .position(|entry| is_row(entry) && is_wanted(entry));
        let at = wanted.or_else(|| self.entries.iter().position(is_row))?;
        self.entries.get_mut(at)
    }
}
