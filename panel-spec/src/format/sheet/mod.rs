//! A datasheet file, as it is written. `docs/format.md` describes every field.

mod details;
mod table;
mod wiring;

use std::sync::Arc;

use panel_core::{Active, BacklightKind, Bus, Edge, Mode};
use serde::Deserialize;

pub use details::*;
pub use table::*;
pub use wiring::*;

use crate::cell::{Cell, Fact};
use crate::dsi::DsiLink;
use crate::init::Init;
use crate::{At, Source};

/// A datasheet, with the text that it was read from.
#[derive(Debug)]
pub struct Sheet {
    pub source: Arc<Source>,
    pub data: Datasheet,
}

#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "generator", derive(serde::Serialize))]
#[serde(deny_unknown_fields)]
pub struct Datasheet {
    pub format: u32,
    pub part: String,
    pub suffix: Option<String>,
    /// The part or the file from which the fields that this one lacks were taken.
    pub extends: Option<String>,
    pub vendor: Option<String>,
    pub vendor_prefix: Option<String>,
    pub kernel_compatible: Option<String>,
    pub description: Option<String>,
    #[serde(default)]
    pub source: Provenance,
    /// What an import could not settle. The file is refused until none is left.
    #[serde(default)]
    pub questions: Vec<String>,
    pub resolution: (u16, u16),
    #[serde(default)]
    pub interface: Interface,
    pub timing: Vec<Table>,
    /// Modes that the tables name, and that this part cannot be put in.
    #[serde(default)]
    pub excluded_modes: Vec<Mode>,
    #[serde(default)]
    pub straps: Vec<Strap>,
    #[serde(default)]
    pub rules: Vec<Rule>,
    #[serde(default)]
    pub power: Power,
    pub init: Option<Init>,
    #[serde(default)]
    pub connectors: Vec<Connector>,
    #[serde(default)]
    pub absolute_maxima: Vec<Table>,
    #[serde(default)]
    pub environment: Vec<Table>,
    #[serde(default)]
    pub electrical: Vec<Table>,
    #[serde(default)]
    pub optics: Vec<Table>,
    #[serde(default)]
    pub mounting: Vec<Table>,
    pub backlight: Option<Backlight>,
    pub construction: Option<Construction>,
    pub mechanics: Option<Mechanics>,
    pub lot_code: Option<LotCode>,
    pub warranty: Option<Warranty>,
    pub reliability: Option<Reliability>,
    pub inspection: Option<Inspection>,
    #[serde(default)]
    pub notes: Vec<String>,
}

/// The places of a file that hold rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Block {
    Timing,
    Power,
    AbsoluteMaxima,
    Environment,
    Electrical,
    Backlight,
    Optics,
    Mounting,
    Inspection,
}

/// A row, with where it stands.
#[derive(Clone, Copy, Debug)]
pub struct Placed<'a> {
    pub block: Block,
    pub at: At,
    /// The row's own section, or else its table's.
    pub section: Option<&'a str>,
    pub row: &'a Row,
}

impl std::ops::Deref for Placed<'_> {
    type Target = Row;

    fn deref(&self) -> &Row {
        self.row
    }
}

/// Adds the rows of the list at a path.
pub(crate) fn place<'a>(
    all: &mut Vec<Placed<'a>>,
    block: Block,
    at: At,
    section: &'a Option<String>,
    rows: &'a [Row],
) {
    for (at, row) in at.each(rows) {
        all.push(Placed {
            block,
            at,
            section: row.section.as_deref().or(section.as_deref()),
            row,
        });
    }
}

impl Datasheet {
    /// The part with its suffix.
    pub fn full_name(&self) -> String {
        format!(
            "{}{}",
            self.part,
            self.suffix.as_deref().unwrap_or_default()
        )
    }

    /// Every list of tables in the file.
    pub fn tables(&self) -> [(Block, At, &[Table]); 7] {
        let backlight = self
            .backlight
            .as_ref()
            .map_or(&[][..], |backlight| &backlight.tables);
        [
            (Block::Timing, At::top("timing"), &self.timing[..]),
            (
                Block::AbsoluteMaxima,
                At::top("absolute_maxima"),
                &self.absolute_maxima,
            ),
            (
                Block::Environment,
                At::top("environment"),
                &self.environment,
            ),
            (Block::Electrical, At::top("electrical"), &self.electrical),
            (
                Block::Backlight,
                At::top("backlight").field("tables"),
                backlight,
            ),
            (Block::Optics, At::top("optics"), &self.optics),
            (Block::Mounting, At::top("mounting"), &self.mounting),
        ]
    }

    /// Every row of the file, overruled ones too.
    pub fn rows(&self) -> Vec<Placed<'_>> {
        let mut all: Vec<Placed<'_>> = Vec::new();
        for (block, at, tables) in self.tables() {
            for (at, table) in at.each(tables) {
                place(
                    &mut all,
                    block,
                    at.field("rows"),
                    &table.section,
                    &table.rows,
                );
            }
        }
        place(
            &mut all,
            Block::Power,
            At::top("power").field("rows"),
            &self.power.section,
            &self.power.rows,
        );
        if let Some(block) = &self.inspection {
            place(
                &mut all,
                Block::Inspection,
                At::top("inspection").field("conditions"),
                &block.section,
                &block.conditions,
            );
        }
        all
    }

    /// The bus that the timing rows were printed for, unless their table names another.
    pub fn bus(&self) -> Option<Bus> {
        self.interface.bus()
    }
}

#[derive(Debug, Default, Deserialize)]
#[cfg_attr(feature = "generator", derive(serde::Serialize))]
#[serde(default, deny_unknown_fields)]
pub struct Provenance {
    pub document: Option<String>,
    pub revision: Option<String>,
    pub date: Option<String>,
    pub location: Option<String>,
    pub preliminary: bool,
    pub transcription: Transcription,
    pub method: Option<String>,
    pub omitted: Vec<String>,
    pub history: Vec<Revision>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "generator", derive(serde::Serialize))]
pub enum Transcription {
    Whole,
    #[default]
    Partial,
    Imported,
}

#[derive(Debug, Default, Deserialize)]
#[cfg_attr(feature = "generator", derive(serde::Serialize))]
#[serde(default, deny_unknown_fields)]
pub struct Revision {
    pub revision: Option<String>,
    pub date: Option<String>,
    pub changes: Vec<String>,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(feature = "generator", derive(serde::Serialize))]
#[serde(deny_unknown_fields)]
pub struct Interface {
    pub bus: Option<Fact<Bus>>,
    pub hsync: Option<Fact<Active>>,
    pub vsync: Option<Fact<Active>>,
    pub de: Option<Fact<Active>>,
    pub sample_edge: Option<Fact<Edge>>,
    pub needs_init: Option<String>,
    pub dsi: Option<DsiLink>,
}

impl Interface {
    pub fn bus(&self) -> Option<Bus> {
        self.bus.as_ref().map(|bus| bus.value)
    }

    /// This one, with whatever it leaves out taken from another.
    pub fn or(self, other: &Self) -> Self {
        let other = other.clone();
        Self {
            bus: self.bus.or(other.bus),
            hsync: self.hsync.or(other.hsync),
            vsync: self.vsync.or(other.vsync),
            de: self.de.or(other.de),
            sample_edge: self.sample_edge.or(other.sample_edge),
            needs_init: self.needs_init.or(other.needs_init),
            dsi: DsiLink::merged(self.dsi, other.dsi),
        }
    }
}

#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "generator", derive(serde::Serialize))]
#[serde(deny_unknown_fields)]
pub struct Backlight {
    pub kind: BacklightKind,
    pub count: Option<u8>,
    /// The level that switches a built-in driver on.
    pub enable: Option<Fact<Active>>,
    #[serde(default)]
    pub tables: Vec<Table>,
    #[serde(default)]
    pub dimming: Vec<DimmingPoint>,
    pub inverter: Option<String>,
    #[serde(default)]
    pub notes: Vec<String>,
}

#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "generator", derive(serde::Serialize))]
#[serde(deny_unknown_fields)]
pub struct DimmingPoint {
    pub control_v: Cell,
    pub led_ma: Cell,
}
