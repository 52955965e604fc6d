//! The ways in which one part can be driven.

use panel_core::{Bus, Mode};

use crate::At;
use crate::names::Named;
use crate::sheet::{Block, Datasheet, Interface, Placed, Table, place};

/// One resolution, variant, bus and mode.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "generator", derive(serde::Serialize))]
pub struct Setup {
    pub resolution: (u16, u16),
    pub variant: Option<String>,
    /// The bus, where timing tables name their own.
    #[cfg_attr(feature = "generator", serde(skip))]
    pub bus: Option<Bus>,
    pub mode: Mode,
}

fn bus_of(table: &Table) -> Option<Bus> {
    table.interface.as_ref()?.bus()
}

/// Whether a table is for a choice. One that names none is for all.
fn is_for<T: PartialEq>(named: Option<T>, chosen: Option<T>) -> bool {
    named.is_none() || named == chosen
}

impl Setup {
    /// Every setup of a sheet. The first is the default.
    pub fn all(sheet: &Datasheet) -> Vec<Self> {
        let others = sheet.timing.iter().filter_map(|table| table.resolution);
        let resolutions = distinct(
            [sheet.resolution].into_iter().chain(others),
            sheet.resolution,
        );
        let mut setups: Vec<Self> = Vec::new();
        for resolution in resolutions {
            let mut tables: Vec<&Table> = sheet.timing.iter().collect();
            tables.retain(|table| is_for(table.resolution, Some(resolution)));
            let variants = tables.iter().map(|table| table.variant.as_ref());
            for variant in distinct(variants.filter(Option::is_some), None) {
                let mut tables = tables.clone();
                tables.retain(|table| is_for(table.variant.as_ref(), variant));
                for (bus, mode) in buses_and_modes(&tables, sheet.bus()) {
                    let variant = variant.cloned();
                    setups.push(Self {
                        resolution,
                        variant,
                        bus,
                        mode,
                    });
                }
            }
        }
        let is_allowed = |setup: &Self| !sheet.excluded_modes.contains(&setup.mode);
        // A lint refuses a file that leaves none.
        if setups.iter().any(is_allowed) {
            setups.retain(is_allowed);
        }
        setups
    }

    pub fn uses(&self, table: &Table) -> bool {
        is_for(table.resolution, Some(self.resolution))
            && is_for(table.variant.as_ref(), self.variant.as_ref())
            && is_for(bus_of(table), self.bus)
            && (table.modes.is_empty() || table.modes.contains(&self.mode))
    }

    /// The sheet's interface, with what its tables say otherwise.
    pub fn interface(&self, sheet: &Datasheet) -> Interface {
        let tables = sheet.timing.iter().filter(|table| self.uses(table));
        let own = tables.filter_map(|table| table.interface.as_ref());
        own.chain([&sheet.interface])
            .fold(Interface::default(), Interface::or)
    }

    /// The bus that its rows were printed for.
    pub fn printed_bus(&self, sheet: &Datasheet) -> Option<Bus> {
        self.bus.or(sheet.bus())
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

/// The modes of each bus that these tables name. The sheet's own bus comes first.
fn buses_and_modes(tables: &[&Table], own: Option<Bus>) -> Vec<(Option<Bus>, Mode)> {
    let named = tables
        .iter()
        .map(|table| bus_of(table))
        .filter(Option::is_some);
    let mut buses = distinct(named, None);
    if let Some(place) = buses.iter().position(|&bus| bus == own) {
        buses[..=place].rotate_right(1);
    }
    let mut pairs: Vec<(Option<Bus>, Mode)> = Vec::new();
    for bus in buses {
        let tables = tables.iter().filter(|table| is_for(bus_of(table), bus));
        let modes = tables.flat_map(|table| table.modes.iter().copied());
        pairs.extend(
            distinct(modes, Mode::SyncDe)
                .into_iter()
                .map(|mode| (bus, mode)),
        );
    }
    pairs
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
        let (width, height) = self.resolution;
        write!(f, "{width}x{height}")?;
        if let Some(variant) = &self.variant {
            write!(f, " ({variant})")?;
        }
        if let Some(bus) = self.bus {
            write!(f, " on {}", bus.name())?;
        }
        write!(f, " in {} mode", self.mode.name())
    }
}
