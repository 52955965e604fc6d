//! Named numbers in titled groups. C and the HDLs take theirs from here, so that they agree.

mod board;
mod dsi;
mod power;
mod ratings;
mod timing;

use std::collections::HashSet;

use panel_core::Rating;
use panel_spec::names;
use serde::Serialize;

pub(crate) use self::power::DelayUnit;
use crate::page::Page;
use crate::text::comment;

#[derive(Serialize)]
pub(crate) struct Constant {
    /// Without the prefix.
    pub name: String,
    pub value: i64,
    /// Whether a typed language declares it as a bit or a boolean.
    pub is_flag: bool,
    /// Safe in a comment. It may be empty.
    pub note: String,
    /// Spaces that line the group's values up, and then its notes.
    pub name_gap: String,
    pub value_gap: String,
}

#[derive(Serialize)]
pub(crate) struct Group {
    pub title: String,
    pub constants: Vec<Constant>,
}

#[derive(Default)]
pub(crate) struct Constants {
    groups: Vec<Group>,
    names: HashSet<String>,
}

impl Constants {
    /// Starts a group. One that stays empty is left out.
    pub fn group(&mut self, title: &str) {
        self.groups.push(Group {
            title: comment(title),
            constants: Vec::new(),
        });
    }

    /// Adds a number, unless the sheet lacks it.
    pub fn add<N: Into<i64>>(&mut self, name: &str, value: impl Into<Option<N>>, note: &str) {
        if let Some(value) = value.into() {
            self.push(name, value.into(), false, note);
        }
    }

    /// Adds a 0 or a 1, unless the sheet lacks it.
    pub fn flag(&mut self, name: &str, value: impl Into<Option<bool>>, note: &str) {
        if let Some(value) = value.into() {
            self.push(name, value.into(), true, note);
        }
    }

    /// Adds `NAME_MIN_UNIT`, `NAME_TYP_UNIT` and `NAME_MAX_UNIT`, as far as the sheet has them.
    fn rating<T, N: Into<i64>>(
        &mut self,
        name: &str,
        unit: &str,
        rating: Rating<T>,
        number: fn(T) -> N,
    ) {
        for (column, value) in [
            ("MIN", rating.min),
            ("TYP", rating.typ),
            ("MAX", rating.max),
        ] {
            if let Some(value) = value {
                self.add::<N>(&format!("{name}_{column}_{unit}"), number(value), "");
            }
        }
    }

    fn push(&mut self, name: &str, value: i64, is_flag: bool, note: &str) {
        let name = self.unused_name(&names::word(name));
        let Some(group) = self.groups.last_mut() else {
            return;
        };
        group.constants.push(Constant {
            name,
            value,
            is_flag,
            note: comment(note),
            name_gap: String::new(),
            value_gap: String::new(),
        });
    }

    /// Names from a file may clash once they are made legal, so a second one ends in `_2`.
    fn unused_name(&mut self, wanted: &str) -> String {
        // Counting up from 2 each time would take too long for thousands of equal names.
        let numbers = (2..=64).chain(self.names.len().max(65)..);
        let numbered = numbers.map(|number| format!("{wanted}_{number}"));
        let mut candidates = [wanted.to_owned()].into_iter().chain(numbered);
        candidates
            .find(|name| self.names.insert(name.clone()))
            .unwrap_or_default()
    }

    /// Adds all but the timing: what firmware needs to power, strap and drive the panel.
    pub fn add_facts(&mut self, page: &mut Page<'_>) {
        let panel = page.panel;
        self.add_dsi(page);
        self.add_physical(panel);
        self.add_signals(&panel.signals);
        self.add_supplies(panel);
        self.add_power(panel, DelayUnit::Microseconds);
        if let Some(backlight) = &panel.backlight {
            self.add_backlight(backlight);
        }
        self.add_pin_levels(panel);
        self.add_board(page);
        page.rules.keep_resolved();
    }

    /// The groups, aligned for values that take `width` characters.
    pub fn finish(mut self, width: fn(i64) -> usize) -> Vec<Group> {
        self.groups.retain(|group| !group.constants.is_empty());
        for Group { constants, .. } in &mut self.groups {
            let names = constants
                .iter()
                .map(|constant| constant.name.len().min(64))
                .max()
                .unwrap_or(0);
            let values = constants
                .iter()
                .map(|constant| width(constant.value))
                .max()
                .unwrap_or(0);
            for constant in constants {
                constant.name_gap = " ".repeat(names.saturating_sub(constant.name.len()));
                constant.value_gap = " ".repeat(values - width(constant.value));
            }
        }
        self.groups
    }
}

/// Keeps `RX0+` and `RX0-` apart, as `RX0_P` and `RX0_N`.
pub(crate) fn signed(name: &str) -> String {
    match (name.strip_suffix('+'), name.strip_suffix(['-', '−'])) {
        (Some(name), _) => format!("{name}_P"),
        (_, Some(name)) => format!("{name}_N"),
        _ => name.to_owned(),
    }
}
