//! One printed row with its reading, on its way to the file.

mod read;

use panel_core::Mode;
use panel_spec::cell::Unit;
use panel_spec::sheet::Of;

pub(super) use self::read::Habits;
use super::cells;
use super::grid::Passage;
use super::meaning::{Axis, Meaning, Role};
use crate::draft::{Question, Row, Value};

/// The edit for a row whose cells or meaning are unclear.
pub(super) const CORRECT_ROW: &str = "correct this row from the datasheet and delete its \
    `question`, or delete the line if the row does not bound the timing";
const NAME_ROW: &str = "set `of` to what the row bounds, as in `of: HBackPorch`, and delete its \
    `question`, or delete the line if the row does not bound the timing";

/// How well the sheet's arithmetic bears a typical value out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Proof {
    #[default]
    None,
    /// It fits, and so would values near it.
    Plausible,
    Exact,
}

#[derive(Clone, Debug)]
pub(super) struct Entry {
    /// The index of its table in the survey.
    pub table: usize,
    pub passage: Passage,
    /// Empty is every mode.
    pub modes: Vec<Mode>,
    pub resolution: Option<(u32, u32)>,
    /// The pin, and whether it is high, that selects this row.
    pub strap: Option<(String, bool)>,
    pub meaning: Meaning,
    /// Why the row counts only if the arithmetic confirms it.
    pub doubt: Option<String>,
    pub proof: Proof,
    /// Whether its one value stands under min, and may be a cell merged across all three.
    pub may_be_merged: bool,
    /// Whether its typical cell is empty in a table that prints a dash for no value.
    pub lacks_typical: bool,
    /// Whether it is a set-up or hold time whose cells were not understood.
    pub is_unread_time: bool,
    pub unit: Unit,
    pub row: Row,
}

impl Entry {
    /// Text that is kept as a comment.
    pub fn comment(table: usize, passage: &Passage) -> Self {
        Self {
            table,
            passage: passage.clone(),
            modes: Vec::new(),
            resolution: None,
            strap: None,
            meaning: Meaning::Unrelated,
            doubt: None,
            proof: Proof::None,
            may_be_merged: false,
            lacks_typical: false,
            is_unread_time: false,
            unit: Unit::default(),
            row: Row {
                place: Some(passage.place.clone()),
                ..Row::default()
            },
        }
    }

    /// Makes the row's value the only one allowed, if it has just one.
    pub fn make_exact(&mut self) {
        let given = self.values().into_iter().filter(|value| !value.is_blank());
        if let Ok([value]) = <[Value; 1]>::try_from(given.cloned().collect::<Vec<_>>()) {
            (self.row.min, self.row.typ, self.row.max) =
                (Value::default(), value, Value::default());
            self.row.is_exact = true;
        }
    }

    pub fn values(&self) -> [&Value; 3] {
        [&self.row.min, &self.row.typ, &self.row.max]
    }

    pub fn has_values(&self) -> bool {
        self.values().iter().any(|value| !value.is_blank())
    }

    pub fn has_formula(&self) -> bool {
        self.values().into_iter().any(Value::is_formula)
    }

    /// The lower bound, in hertz, seconds or counts.
    pub fn min(&self) -> Option<f64> {
        let min = if self.row.is_exact {
            &self.row.typ
        } else {
            &self.row.min
        };
        cells::magnitude(&min.entry, &self.unit)
    }

    pub fn max(&self) -> Option<f64> {
        let max = if self.row.is_exact {
            &self.row.typ
        } else {
            &self.row.max
        };
        cells::magnitude(&max.entry, &self.unit)
    }

    /// The typical value, or the one that both bounds fix.
    pub fn typical(&self) -> Option<f64> {
        let fixed = || self.min().filter(|min| Some(*min) == self.max());
        cells::magnitude(&self.row.typ.entry, &self.unit).or_else(fixed)
    }

    /// Whether the row's bounds allow a value, give or take a share of it.
    pub fn allows(&self, value: f64, slack: f64) -> bool {
        let (min, max) = (
            self.min().unwrap_or(0.0),
            self.max().unwrap_or(f64::INFINITY),
        );
        (min.min(max) * (1.0 - slack)..=min.max(max) * (1.0 + slack)).contains(&value)
    }

    /// The axis and role of a count.
    pub fn count(&self) -> Option<(Axis, Role)> {
        match self.meaning {
            Meaning::Count(axis, role) => Some((axis, role?)),
            _ => None,
        }
    }

    pub fn is_clock(&self) -> bool {
        matches!(self.meaning, Meaning::Rate(Of::Clock | Of::ClockPeriod))
    }

    /// The typical frequency of a clock's row, which may give a period.
    pub fn hertz(&self) -> Option<f64> {
        match self.meaning {
            Meaning::Rate(Of::Clock) => self.typical(),
            Meaning::Rate(Of::ClockPeriod) => self.typical().map(f64::recip),
            _ => None,
        }
    }

    pub fn is_open(&self) -> bool {
        self.row.question.is_some()
    }

    /// Whether nothing is left to ask about the row.
    pub fn is_sure(&self) -> bool {
        !self.is_open() && self.doubt.is_none()
    }

    pub fn holds_in(&self, mode: Option<Mode>) -> bool {
        self.modes.is_empty() || mode.is_some_and(|mode| self.modes.contains(&mode))
    }

    pub fn confirm(&mut self, proof: Proof) {
        self.proof = self.proof.max(proof);
        self.doubt = None;
    }

    /// Moves the typical value into the row's note.
    pub fn set_typical_aside(&mut self) {
        if !self.row.typ.is_blank() {
            let printed = std::mem::take(&mut self.row.typ).entry;
            self.remark(&format!("the sheet's typical value is {printed}"));
        }
    }

    /// Puts a remark before the row's own note.
    pub fn remark(&mut self, text: &str) {
        let note = format!("{text}. {}", self.row.note);
        self.row.note = note.trim_end_matches(['.', ' ']).to_owned();
    }

    /// Opens a question on the row, unless it has one.
    pub fn ask(&mut self, why: &str, edit: &str) {
        self.row.question.get_or_insert_with(|| Question {
            what: format!("`{}`: {why}", self.passage.text),
            edit: edit.to_owned(),
            place: Some(self.passage.place.clone()),
        });
    }

    /// Turns a doubt that nothing has lifted into a question.
    pub fn ask_what_it_is(&mut self) {
        let why = self
            .doubt
            .take()
            .unwrap_or_else(|| "it was not understood".to_owned());
        let is_named = !matches!(self.meaning, Meaning::Unknown | Meaning::Count(_, None));
        match self.count() {
            Some((axis, role @ (Role::SyncToDe | Role::Start))) => {
                let (edge, other) = match role {
                    Role::Start => ("end", axis.of(Role::Back)),
                    _ => ("start", axis.of(Role::PulsePlusBack)),
                };
                let edit = format!(
                    "if it counts from the {edge} of the pulse, write `of: {other:?}`, and in \
                     either case delete the row's `question`, or delete the line if the row does \
                     not bound the timing"
                );
                self.ask(&why, &edit);
            }
            _ => self.ask(&why, if is_named { CORRECT_ROW } else { NAME_ROW }),
        }
    }
}
