//! Supplies, absolute maxima, temperatures and the backlight.
//!
//! `printed` takes the grid's rows with their sections, and `stated` what stands outside tables.
//! `meaning` says what each label suggests. `rails`, `light` and `ranges` then hold those readings
//! against the pins and against each other, and `assemble` lays them out.
//!
//! Every row of a table of ratings ends as a row of the file, as a comment, or as a doubt. A doubt
//! is a comment too, and is named in the to-do list. None of them stops the timing.

mod assemble;
mod light;
mod meaning;
mod printed;
mod rails;
mod ranges;
mod stated;
mod values;

use panel_spec::cell::{Dimension, Unit};
use panel_spec::sheet::Of;

pub(super) use self::rails::rail;
use super::flat::{Part, each_row};
use crate::draft::{Draft, Row, Value};
use crate::sheet::document::Place;
use crate::sheet::table::{Triple, cells};

/// Adds the ratings to a draft that has its connectors.
pub(super) fn add(draft: &mut Draft, parts: &[Part]) {
    let mut ratings = printed::read(parts);
    ratings.extend(stated::read(parts, &ratings));
    let light = light::Light::of(&ratings, draft);
    let read = |rating| meaning::read(rating, light, draft);
    let mut readings: Vec<Reading> = ratings.into_iter().map(read).collect();
    rails::settle(&mut readings, draft, parts);
    light.settle(&mut readings, draft);
    ranges::settle(&mut readings);
    assemble::add(draft, readings, light, parts);
}

/// Whether a table gives any rail's operating range.
pub(super) fn are_printed(parts: &[Part]) -> bool {
    let mut rows = each_row(parts).filter_map(|(_, row)| row.printed.as_ref());
    rows.any(|row| {
        let mut typicals = row.sets.iter().filter(|set| set.has_typical_column);
        typicals.next().is_some() && rail(&row.symbol, false).is_some_and(|it| !it.contains("LED"))
    })
}

/// What the headings above a table say of its figures.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Scope {
    #[default]
    Unknown,
    Absolute,
    Operating,
}

/// What the headings above a table say it is about.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Topic {
    #[default]
    Module,
    Backlight,
    /// The lanes of a serial link, whose levels are not those of the logic.
    Lanes,
    /// A touch panel, or a test.
    Other,
}

/// A row as it is printed.
#[derive(Clone, Default)]
struct Rating {
    name: String,
    symbol: String,
    cells: Triple<String>,
    has_typical_column: bool,
    unit: Unit,
    /// The key of the whole row, with its conditions and remarks.
    key: String,
    /// The row for a comment.
    text: String,
    place: Place,
    is_from_picture: bool,
    /// Tells the tables apart. `None` for a statement outside them.
    table: Option<usize>,
    scope: Scope,
    topic: Topic,
    /// Whether the other rows show it to be about one LED of the backlight.
    is_of_one_led: bool,
    /// Why its cells cannot be told apart.
    fault: Option<String>,
    /// Why it is not simply a row with these figures.
    assumed: Option<String>,
}

impl Rating {
    fn measures(&self, dimension: Dimension) -> bool {
        self.unit.dimension == Some(dimension)
    }
}

/// Where in the file a row goes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Home {
    Electrical,
    AbsoluteMaxima,
    Environment,
    Backlight,
}

#[derive(Clone, PartialEq, Eq)]
enum Fate {
    Row,
    Comment,
    /// It is left out, "as" this.
    Doubt(String),
}

/// A rating with what it is taken for.
#[derive(Clone)]
struct Reading {
    rating: Rating,
    home: Home,
    row: Row,
    fate: Fate,
    is_of_light: bool,
    /// The second of two typical values in one cell.
    other_typical: Option<Value>,
}

impl Reading {
    fn is(&self, home: Home, of: &Of) -> bool {
        self.fate == Fate::Row && self.home == home && self.row.of == *of
    }

    fn doubt(&mut self, why: impl Into<String>) {
        self.fate = Fate::Doubt(why.into());
    }

    /// In volts, amperes or degrees.
    fn figure(&self, value: &Value) -> Option<f64> {
        cells::magnitude(&value.entry, &self.rating.unit)
    }

    fn typical(&self) -> Option<f64> {
        self.figure(&self.row.typ)
    }

    fn figures(&self) -> Vec<f64> {
        let values = [&self.row.min, &self.row.typ, &self.row.max];
        values.iter().filter_map(|it| self.figure(it)).collect()
    }

    fn allows(&self, figure: f64) -> bool {
        self.figure(&self.row.min).is_none_or(|min| min <= figure)
            && self.figure(&self.row.max).is_none_or(|max| figure <= max)
    }
}
