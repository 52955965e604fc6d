//! The ways in which one part can be driven.

use panel_core::Mode;

use crate::At;
use crate::names::Named;
use crate::sheet::{Block, Datasheet, Placed, Table, place};

/// One resolution, variant and mode.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
pub struct Setup {
    pub resolution: (u16, u16),
    pub variant: Option<String>,
    pub mode: Mode,
}

impl Setup {
    /// Every setup of a sheet. The first is the default.
    pub fn all(sheet: &Datasheet) -> Vec<Self> {
        let others = sheet.timing.iter().filter_map(|table| table.resolution);
        let mut setups: Vec<Self> = Vec::new();
        for resolution in distinct(
            std::iter::once(sheet.resolution).chain(others),
            sheet.resolution,
        ) {
            let tables = || {
                sheet
                    .timing
                    .iter()
                    .filter(|table| table.resolution.is_none_or(|own| own == resolution))
            };
            for variant in distinct(
                tables()
                    .map(|table| table.variant.as_ref())
                    .filter(Option::is_some),
                None,
            ) {
                let tables = tables()
                    .filter(|table| table.variant.is_none() || table.variant.as_ref() == variant);
                let modes = distinct(
                    tables.flat_map(|table| table.modes.iter().copied()),
                    Mode::SyncDe,
                );
                setups.extend(modes.into_iter().map(|mode| Self {
                    resolution,
                    variant: variant.cloned(),
                    mode,
                }));
            }
        }
        setups
    }

    pub fn uses(&self, table: &Table) -> bool {
        table.resolution.is_none_or(|own| own == self.resolution)
            && (table.variant.is_none() || table.variant == self.variant)
            && (table.modes.is_empty() || table.modes.contains(&self.mode))
    }

    /// The rows of its tables, overruled ones too.
    pub fn rows<'a>(&self, sheet: &'a Datasheet) -> Vec<Placed<'a>> {
        let mut all: Vec<Placed<'_>> = Vec::new();
        for (at, table) in At::top("timing").each(&sheet.timing) {
            if self.uses(table) {
                place(
                    &mut all,
                    Block::Timing,
                    at.field("rows"),
                    &table.section,
                    &table.rows,
                );
            }
        }
        all
    }

    /// The other modes of the same resolution and variant.
    pub(super) fn siblings(&self, sheet: &Datasheet) -> impl Iterator<Item = Self> {
        Self::all(sheet).into_iter().filter(move |other| {
            other.mode != self.mode
                && Self {
                    mode: self.mode,
                    ..other.clone()
                } == *self
        })
    }
}

/// Each item once, in order, or else the fallback alone.
fn distinct<T: PartialEq>(items: impl Iterator<Item = T>, fallback: T) -> Vec<T> {
    let mut seen: Vec<T> = Vec::new();
    for item in items {
        if !seen.contains(&item) {
            seen.push(item);
        }
    }
    if seen.is_empty() {
        vec![fallback]
    } else {
        seen
    }
}

/// `640x480 in sync-de mode`.
impl std::fmt::Display for Setup {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let variant = self
            .variant
            .as_ref()
            .map(|variant| format!(" ({variant})"))
            .unwrap_or_default();
        write!(
            f,
            "{}x{}{variant} in {} mode",
            self.resolution.0,
            self.resolution.1,
            self.mode.name()
        )
    }
}
