//! One printed row with its reading, on its way to the file.

use panel_core::Mode;
use panel_spec::cell::{self, Content, Dimension, Unit};
use panel_spec::sheet::Of;

use super::grid::{Passage, PrintedRow, PrintedValues, Spread};
use super::meaning::{Axis, Label, Meaning, Reading, Role};
use super::{Triple, cells, titles};
use crate::document::Edges;
use crate::draft::{Mark, Question, Row, Value};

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
    pub meaning: Meaning,
    /// Why the row counts only if the arithmetic confirms it.
    pub doubt: Option<String>,
    pub proof: Proof,
    /// Whether its one value stands under min, and may be a cell merged across all three.
    pub may_be_merged: bool,
    /// Whether its typical cell is empty in a table that prints a dash for no value.
    pub lacks_typical: bool,
    pub unit: Unit,
    pub row: Row,
}

/// What the other rows of a table say about how to read one.
#[derive(Clone, Copy, Default)]
pub(super) struct Habits {
    /// Whether a cell with no value has a dash, so that an empty one is part of a merged cell.
    pub uses_dashes: bool,
    /// The axis of the last count above.
    pub axis_above: Option<Axis>,
}

impl Entry {
    /// Text that is kept as a comment.
    pub fn comment(table: usize, passage: &Passage) -> Self {
        Self {
            table,
            passage: passage.clone(),
            modes: Vec::new(),
            resolution: None,
            meaning: Meaning::Unrelated,
            doubt: None,
            proof: Proof::None,
            may_be_merged: false,
            lacks_typical: false,
            unit: Unit::default(),
            row: Row {
                place: Some(passage.place.clone()),
                ..Row::default()
            },
        }
    }

    /// Reads one set of a row's values.
    pub fn read(mut self, printed: &PrintedRow, values: &PrintedValues, habits: Habits) -> Self {
        let names = self.take_scope(printed, values);
        self.row.name = names.last().cloned().unwrap_or_default();
        self.row.symbol.clone_from(&printed.symbol);
        self.row.note.clone_from(&printed.note);
        let texts = Triple {
            min: values.cells.min.trim_start_matches(['≥', '≧', ' ']),
            typ: values.cells.typ.as_str(),
            max: values.cells.max.trim_start_matches(['≤', '≦', ' ']),
        };
        let read = texts.map(|text| cells::value(text));
        let entries = read.map(|(entry, _)| entry.clone());
        let mut own_units = read.iter().filter_map(|(_, unit)| unit.clone());
        let own_unit = own_units.next();
        let has_two_units = own_units.any(|unit| Some(&unit) != own_unit.as_ref());
        let value = |entry| Value { entry, mark: None };
        (self.row.min, self.row.typ, self.row.max) =
            (value(entries.min), value(entries.typ), value(entries.max));

        let label = Label::new(&names, &printed.symbol, self.passage.is_from_picture);
        let Reading { meaning, doubt } = self.read_label(&label, printed, own_unit, habits);
        (self.meaning, self.doubt) = (meaning, doubt);
        if label.is_pulse_or_active() {
            self.tell_pulse_from_active();
        }
        if self.passage.is_from_picture && matches!(self.meaning, Meaning::Count(..)) {
            self.take_blurred_counts();
        }
        self.spread(values, printed.edges, habits);
        let unit_fault = has_two_units.then(|| "its values are in different units".to_owned());
        let fault = printed
            .fault
            .clone()
            .or(unit_fault)
            .or_else(|| self.faulty_cell());
        let has_figures = texts
            .iter()
            .any(|text| text.contains(|c: char| c.is_ascii_digit() || c == '\u{fffd}'));
        match (&self.meaning, fault) {
            (Meaning::Unrelated, _) => {}
            (Meaning::Signal(kinds), Some(_)) if kinds[0].is_signal() => {
                self.meaning = Meaning::Unrelated
            }
            (Meaning::Unknown, _) if !has_figures && !label.is_about_timing() => {
                self.meaning = Meaning::Unrelated
            }
            (_, Some(fault)) => self.ask(&fault, CORRECT_ROW),
            (Meaning::Unknown, None) if self.has_values() => self.ask_what_it_is(),
            _ => {}
        }
        self
    }

    /// Takes the mode and resolution that the row's own cells name, and gives its names without them.
    fn take_scope(&mut self, printed: &PrintedRow, values: &PrintedValues) -> Vec<String> {
        let note_modes =
            Some(titles::split_mode(&printed.note)).filter(|(_, rest)| rest.is_empty());
        let names = printed.names.iter().map(|name| titles::split_mode(name));
        let named = names.clone().chain(note_modes).map(|(modes, _)| modes);
        for modes in [titles::modes(&values.title)].into_iter().chain(named) {
            if !modes.is_empty() {
                self.modes = modes;
            }
        }
        let texts = printed.names.iter().chain([&values.title, &printed.note]);
        self.resolution = texts
            .filter_map(|text| titles::resolution(text))
            .next()
            .or(self.resolution);
        let without_mode = |(modes, name): (Vec<Mode>, &str)| match modes[..] {
            [] => name.to_owned(),
            _ => titles::without_modes(name),
        };
        names
            .map(without_mode)
            .filter(|name| !name.is_empty())
            .collect()
    }

    /// Finds the unit: in its own cell, after a value or the name, or merged with the one above.
    fn read_label(
        &mut self,
        label: &Label,
        printed: &PrintedRow,
        after_value: Option<Unit>,
        habits: Habits,
    ) -> Reading {
        let in_name = self
            .row
            .name
            .rsplit_once(['(', '['])
            .map(|(_, unit)| unit.trim_end_matches([')', ']']));
        let in_name = in_name.filter(|unit| unit.len() > 1 && !super::meaning::is_label(unit));
        let in_name = in_name
            .map(cells::unit)
            .filter(|unit| unit.dimension.is_some());
        let own = Some(cells::unit(&printed.unit)).filter(|unit| !unit.name.is_empty());
        self.unit = after_value.or(own).or(in_name).unwrap_or_default();
        let mut reading = label.read(&self.unit);
        let are_whole = self.values().iter().all(|value| match value.entry.content {
            Content::Number(number) => number.whole().is_some(),
            _ => true,
        });
        let is_plain_count = matches!(reading.meaning, Meaning::Count(_, Some(_))) && are_whole;
        if self.unit.name.is_empty() && !is_plain_count && reading.meaning != Meaning::Unrelated {
            let above = cells::unit(&printed.unit_above);
            let merged = label.read(&above);
            let counts = matches!(merged.meaning, Meaning::Count(..));
            let is_unrelated = merged.meaning == Meaning::Unrelated && !label.is_about_timing();
            if counts
                || is_unrelated
                || merged.doubt.is_none() && merged.meaning != Meaning::Unrelated
            {
                (self.unit, reading) = (above, merged);
                // Without rules, a merged unit may as well stand below the row.
                if counts && printed.edges == Edges::Positions {
                    reading
                        .doubt
                        .get_or_insert_with(|| "it has no unit".to_owned());
                }
            }
        } else if self.unit.name.is_empty() && reading.meaning == Meaning::Unrelated {
            let above = cells::unit(&printed.unit_above);
            let merged = label.read(&above);
            if matches!(merged.meaning, Meaning::Signal(_)) {
                (self.unit, reading) = (above, merged);
            }
        }
        if let (Meaning::Unknown, Some(axis), true) =
            (&reading.meaning, habits.axis_above, are_whole)
        {
            reading.meaning = label.read(&axis.unit()).meaning;
        }
        if let Meaning::Count(axis, _) = reading.meaning {
            let is_pixels = axis == Axis::H && self.unit.dimension == Some(Dimension::Pixels);
            if !is_pixels {
                self.unit = axis.unit();
            }
        }
        reading
    }

    /// A figure that a picture leaves in doubt ends in U+FFFD. As a typical value it has to fit the
    /// sums like any other. As a limit, the typical value stands in for it.
    fn take_blurred_counts(&mut self) {
        let is_blurred = |value: &Value| matches!(value.entry.content, Content::Invalid(_));
        let guess = Value::printed(self.row.typ.entry.text.trim_end_matches('\u{fffd}'));
        if !cells::is_number(&guess.entry.text) {
            return;
        } else if is_blurred(&self.row.typ) {
            self.doubt
                .get_or_insert_with(|| "its typical value is blurred".to_owned());
            self.row.typ = guess.clone();
        }
        for limit in [&mut self.row.min, &mut self.row.max]
            .into_iter()
            .filter(|limit| is_blurred(limit))
        {
            let why = "the picture is blurred, so the typical value stands in";
            *limit = Value {
                mark: Some(Mark::Unverified(why.to_owned())),
                ..guess.clone()
            };
        }
    }

    /// No pulse is as long as a picture's side. The sums have the last word.
    fn tell_pulse_from_active(&mut self) {
        if let Meaning::Count(axis, Some(Role::Active | Role::Pulse)) = self.meaning {
            let longest_pulse = if axis == Axis::H { 239.0 } else { 63.0 };
            let size = self.typical().or(self.min()).unwrap_or(0.0);
            let role = if size > longest_pulse {
                Role::Active
            } else {
                Role::Pulse
            };
            self.meaning = Meaning::Count(axis, Some(role));
        }
    }

    /// Decides whether one value beside empty cells is fixed.
    fn spread(&mut self, values: &PrintedValues, edges: Edges, habits: Habits) {
        let is_empty = values.cells.map(String::is_empty);
        let is_lone_typ = is_empty.min && !is_empty.typ && is_empty.max;
        let is_lone_min = !is_empty.min && is_empty.typ && is_empty.max;
        let is_quality = matches!(self.meaning, Meaning::Signal(kinds) if kinds[0].is_signal());
        let may_be_merged = !is_quality
            && match edges {
                Edges::Rules => false,
                Edges::Separators => is_lone_min || is_lone_typ,
                Edges::Positions => is_lone_typ,
            };
        let is_active = matches!(self.meaning, Meaning::Count(_, Some(Role::Active)));
        match values.spread {
            _ if is_active => self.make_exact(),
            // One figure across the columns of a rate is its nominal value, and seldom an exact one.
            Spread::Merged
                if matches!(self.meaning, Meaning::Rate(Of::RefreshRate | Of::LineRate)) => {}
            Spread::Merged => self.make_exact(),
            Spread::Unplaced if is_quality => self.meaning = Meaning::Unrelated,
            Spread::Unplaced => {
                self.doubt
                    .get_or_insert_with(|| "its value could be in any column".to_owned());
            }
            Spread::Columns if may_be_merged && habits.uses_dashes => self.make_exact(),
            Spread::Columns => self.may_be_merged = may_be_merged && is_lone_min,
        }
        let is_all_empty = is_empty.iter().all(|is_empty| *is_empty);
        let marks_no_value = habits.uses_dashes || self.passage.is_from_picture;
        self.lacks_typical = is_all_empty || is_empty.typ && marks_no_value && !self.row.is_exact;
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

    fn faulty_cell(&self) -> Option<String> {
        let explain = |fault: &cell::Fault| format!("{} ({})", fault.message, fault.hint);
        let is_count = matches!(self.meaning, Meaning::Count(..));
        self.values()
            .into_iter()
            .find_map(|value| match &value.entry.content {
                Content::Invalid(fault) => Some(explain(fault)),
                Content::Number(number) if number.billionths() < 0 => Some(format!(
                    "{number} is negative (a spreadsheet turns `({})` into {number})",
                    number.negated()
                )),
                Content::Number(number)
                    if is_count && (number.whole().is_none() || number.places() == 3) =>
                {
                    Some(format!(
                        "`{number}` is not a whole number of {}s",
                        self.unit.name
                    ))
                }
                Content::Number(number) => {
                    self.unit.check_comma(*number).err().as_ref().map(explain)
                }
                _ => None,
            })
    }

    pub fn values(&self) -> [&Value; 3] {
        [&self.row.min, &self.row.typ, &self.row.max]
    }

    pub fn has_values(&self) -> bool {
        self.values().iter().any(|value| !value.is_blank())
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
        self.ask(&why, if is_named { CORRECT_ROW } else { NAME_ROW });
    }
}
