//! A datasheet on its way from a reader to the RON writer.

mod init;
mod join;
mod power;
mod rows;
mod to_do;
mod write;

use panel_core::{BacklightKind, Bus, Mode, PinRole};
use panel_spec::cell::{Content, Entry};
use panel_spec::sheet::{Direction, Of};

pub use self::join::join;
pub use self::power::Power;
pub use self::to_do::{Leads, ToDo, levels_read};
use crate::sheet::document::Place;
use crate::vendor::Block;

/// How the one question of a draft with no timing starts.
pub const NO_TIMING: &str = "the datasheet prints no timing";

#[derive(Clone, Debug, Default)]
pub struct Draft {
    pub part: String,
    pub vendor: Option<String>,
    pub vendor_prefix: Option<String>,
    pub kernel_compatible: Option<String>,
    /// The name of the file that was read, without its folder.
    pub document: String,
    pub revision: Option<String>,
    /// Where in that file, if it holds several panels.
    pub location: Option<String>,
    /// Whether the source gives a panel's limits, as against one display's settings.
    pub is_datasheet: bool,
    /// `(0, 0)` if the source does not state it.
    pub resolution: (u32, u32),
    pub interface: Interface,
    pub interface_marks: InterfaceMarks,
    /// What the source states of a DSI link, beside the lanes of its bus.
    pub dsi: panel_spec::dsi::Stated,
    /// What the part needs before it shows a picture, if it has an init sequence.
    pub needs_init: Option<String>,
    pub init: Option<Block>,
    /// The timing tables. A source that states no timing has none.
    pub tables: Vec<Table>,
    pub absolute_maxima: Vec<Table>,
    pub environment: Vec<Table>,
    pub electrical: Vec<Table>,
    pub backlight: Option<Backlight>,
    pub connectors: Vec<Connector>,
    pub mechanics: Mechanics,
    /// The active area in whole millimetres, for a source that has no finer one in `mechanics`.
    pub size_mm: Option<(u32, u32)>,
    pub power: Power,
    /// What the source says and the format has no field for.
    pub omitted: Vec<String>,
    pub notes: Vec<String>,
    /// Lines of `//` comment, each under the top-level field that it is about: `("part", "page
    /// 1")`. One about a field that is not written comes at the end of the file.
    pub comments: Vec<(&'static str, String)>,
    /// What is unclear and belongs to no row.
    pub questions: Vec<Question>,
    pub leads: Leads,
    /// What was left out as doubtful. It does not stop the import.
    pub doubts: Vec<ToDo>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Interface {
    pub bus: Option<Bus>,
    pub hsync_active_high: Option<bool>,
    pub vsync_active_high: Option<bool>,
    pub de_active_high: Option<bool>,
    pub sample_on_falling_edge: Option<bool>,
}

/// The marks on those values of an [`Interface`] that are not simply printed.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct InterfaceMarks {
    pub bus: Option<Mark>,
    pub hsync: Option<Mark>,
    pub vsync: Option<Mark>,
    pub de: Option<Mark>,
    pub sample_edge: Option<Mark>,
}

/// Why a value is not simply printed, with the reason.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Mark {
    Derived(String),
    Assumed(String),
    /// Read from a picture, and confirmed by nothing.
    Unverified(String),
}

/// Something that the user must settle before the file can be used.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Question {
    /// What is unclear, with the sheet's text. The writer adds the page.
    pub what: String,
    /// The edit that settles it.
    pub edit: String,
    pub place: Option<Place>,
}

#[derive(Clone, Debug, Default)]
pub struct Table {
    pub title: Option<String>,
    pub modes: Vec<Mode>,
    pub resolution: Option<(u32, u32)>,
    pub variant: Option<String>,
    pub items: Vec<Item>,
    /// Its page is written as the table's `section`.
    pub place: Option<Place>,
}

#[derive(Clone, Debug)]
pub enum Item {
    Row(Box<Row>),
    Comment(String),
}

/// One cell.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Value {
    pub entry: Entry,
    pub mark: Option<Mark>,
}

#[derive(Clone, Debug, Default)]
pub struct Row {
    pub of: Of,
    pub name: String,
    pub symbol: String,
    pub condition: String,
    pub min: Value,
    pub typ: Value,
    pub max: Value,
    /// Whether the typical value is the only one allowed.
    pub is_exact: bool,
    pub unit: String,
    pub assumed: Option<String>,
    /// Why the row is kept but not applied.
    pub overruled: Option<String>,
    pub question: Option<Question>,
    pub note: String,
    /// Its page is written as the row's `section`, if that is not its table's page.
    pub place: Option<Place>,
}

#[derive(Clone, Debug)]
pub struct Backlight {
    pub kind: BacklightKind,
    pub count: Option<u8>,
    pub tables: Vec<Table>,
}

#[derive(Clone, Debug, Default)]
pub struct Connector {
    pub name: String,
    pub title: Option<String>,
    pub part: Option<String>,
    pub pins: Vec<Pin>,
    pub notes: Vec<String>,
    pub place: Option<Place>,
}

#[derive(Clone, Debug)]
pub struct Pin {
    pub number: u16,
    pub name: String,
    pub name_mark: Option<Mark>,
    pub role: PinRole,
    pub direction: Option<Direction>,
    pub note: String,
}

/// Pairs are width and height. A blank value is not written.
#[derive(Clone, Debug, Default)]
pub struct Mechanics {
    pub outline_mm: Option<(Value, Value)>,
    pub active_area_mm: Option<(Value, Value)>,
    pub pixel_pitch_mm: Option<(Value, Value)>,
    /// A dot is a third of a pixel across.
    pub dot_pitch_mm: Option<(Value, Value)>,
    pub depth_mm: Value,
    pub diagonal_in: Value,
    pub mass_g: Value,
    pub place: Option<Place>,
}

impl Draft {
    /// The pins of every connector.
    pub fn pins(&self) -> impl Iterator<Item = &Pin> + Clone {
        self.connectors.iter().flat_map(|connector| &connector.pins)
    }

    /// The names of the rails that the board supplies, but for the backlight's.
    pub fn rails(&self) -> Vec<&str> {
        let mut rails = Vec::new();
        for row in self.electrical.iter().flat_map(Table::rows) {
            if row.of == Of::Supply && !rails.contains(&row.symbol.as_str()) {
                rails.push(row.symbol.as_str());
            }
        }
        rails
    }

    /// Every open question, those of the timing rows first.
    pub fn open_questions(&self) -> impl Iterator<Item = &Question> {
        let backlight = self.backlight.iter().flat_map(|light| &light.tables);
        let tables = [
            &self.tables,
            &self.absolute_maxima,
            &self.environment,
            &self.electrical,
        ];
        let rows = tables.into_iter().flatten().chain(backlight);
        rows.flat_map(Table::rows)
            .filter_map(|row| row.question.as_ref())
            .chain(&self.questions)
    }
}

impl Mark {
    pub fn is_unverified(&self) -> bool {
        matches!(self, Self::Unverified(_))
    }
}

impl Question {
    /// The question of a draft that has no timing.
    pub fn no_timing() -> Self {
        Self {
            what: format!("{NO_TIMING}, which usually comes with the vendor's init code"),
            edit: "ask the vendor for that file, or take a sketch, a device tree or a modeline \
                   that drives this panel, and run `panel-gen import FILE --into` this file"
                .to_owned(),
            place: None,
        }
    }

    pub fn is_no_timing(&self) -> bool {
        self.what.starts_with(NO_TIMING)
    }
}

impl Table {
    pub fn rows(&self) -> impl Iterator<Item = &Row> {
        self.items.iter().filter_map(|item| match item {
            Item::Row(row) => Some(&**row),
            Item::Comment(_) => None,
        })
    }
}

impl Value {
    /// A value as the sheet prints it.
    pub fn printed(text: &str) -> Self {
        Self {
            entry: Entry::parse(text),
            mark: None,
        }
    }

    pub fn marked(text: &str, mark: Mark) -> Self {
        Self {
            entry: Entry::parse(text),
            mark: Some(mark),
        }
    }

    pub fn is_blank(&self) -> bool {
        self.entry.content == Content::Blank
    }

    pub(crate) fn is_formula(&self) -> bool {
        matches!(self.entry.content, Content::Formula(_))
    }

    /// The number, in billionths.
    pub(crate) fn billionths(&self) -> Option<i128> {
        match self.entry.content {
            Content::Number(number) => Some(number.billionths()),
            _ => None,
        }
    }
}

impl Row {
    /// Whether it runs from high to low, as in 87 / 40 / 1.
    pub fn descends(&self) -> bool {
        let (Some(min), Some(max)) = (self.min.billionths(), self.max.billionths()) else {
            return false;
        };
        let typ = self.typ.billionths();
        min > max && typ.is_none_or(|typ| (max..=min).contains(&typ))
    }
}
