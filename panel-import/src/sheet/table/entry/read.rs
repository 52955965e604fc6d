//! Makes an entry of a printed row: finds its unit, and what its empty cells mean.

use panel_core::Mode;
use panel_spec::cell::{self, Content, Dimension, Unit};
use panel_spec::resolve::Wire;
use panel_spec::sheet::Of;

use super::{CORRECT_ROW, Entry};
use crate::draft::{Mark, Value};
use crate::sheet::document::Edges;
use crate::sheet::table::grid::{PrintedRow, PrintedValues, Spread};
use crate::sheet::table::meaning::{self, Axis, Label, Meaning, Reading, Role, symbols};
use crate::sheet::table::wording::words;
use crate::sheet::table::{Triple, cells, titles};

/// What the other rows of a table say about how to read one.
#[derive(Clone, Copy, Default)]
pub(in crate::sheet::table) struct Habits {
    /// Whether a cell with no value has a dash, so that an empty one is part of a merged cell.
    pub uses_dashes: bool,
    /// The axis of the last count above.
    pub axis_above: Option<Axis>,
}

impl Entry {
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
        let in_column = Some(cells::unit(&printed.unit)).filter(|unit| unit.dimension.is_some());
        let mut other_units = own_units.chain(in_column);
        let has_two_units = own_unit
            .as_ref()
            .is_some_and(|own| other_units.any(|unit| unit != *own));
        let value = |entry| Value { entry, mark: None };
        (self.row.min, self.row.typ, self.row.max) =
            (value(entries.min), value(entries.typ), value(entries.max));

        let label = Label::new(&names, &printed.symbol, self.passage.is_from_picture);
        let Reading { meaning, doubt } = self.read_label(&label, printed, own_unit, habits);
        (self.meaning, self.doubt) = (meaning, doubt);
        if matches!(self.meaning, Meaning::Signal(_)) {
            self.name_its_wire(&label, &names);
        }
        if label.is_pulse_or_active() {
            self.tell_pulse_from_active();
        }
        self.settle_symbol();
        if self.passage.is_from_picture && matches!(self.meaning, Meaning::Count(..)) {
            self.take_blurred_counts();
        }
        self.spread(values, printed.edges, habits);
        self.order_period();
        let unit_fault = has_two_units.then(|| "its values are in different units".to_owned());
        let fault = printed
            .fault
            .clone()
            .or(unit_fault)
            .or_else(|| self.faulty_cell());
        let has_figures = texts.iter().any(|text| {
            text.trim_start_matches(['(', '-', '<', '>'])
                .starts_with(|c: char| c.is_ascii_digit() || c == '\u{fffd}')
        });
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
        let has_count = matches!(
            self.unit.dimension,
            Some(Dimension::Clocks | Dimension::Lines)
        );
        self.is_unread_time =
            self.meaning == Meaning::Unrelated && has_figures && !has_count && label.is_edge_time();
        self
    }

    /// Takes the mode and resolution that the row's own cells name, and gives its names without
    /// them.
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
        let in_name = in_name.filter(|unit| unit.len() > 1 && !meaning::is_label(unit));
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
                let printed = std::mem::replace(&mut self.unit, axis.unit());
                if !printed.name.is_empty() && printed != self.unit && !self.passage.is_from_picture
                {
                    let note = format!(
                        "its unit is printed as `{}`. {}",
                        printed.name, self.row.note
                    );
                    self.row.note = note.trim_end().to_owned();
                }
            }
        }
        reading
    }

    /// A set-up or hold time is for the wires in its name, so the name gets its group, and the
    /// wire that only its symbol or another language gives.
    fn name_its_wire(&mut self, label: &Label, names: &[String]) {
        if !label.names_its_wire() {
            self.row.name = names.join(" ");
        }
        let words = words(&self.row.name);
        let is_named = |wire: &Wire| {
            let mut own = wire.words().iter();
            own.any(|own| words.contains(&own.to_lowercase()))
        };
        let is_edge_time = matches!(self.meaning, Meaning::Signal([Of::Setup | Of::Hold, ..]));
        if let Some(wire) = label.wire().filter(|_| is_edge_time)
            && !Wire::ALL.iter().any(is_named)
        {
            self.row.name = format!("{} ({})", self.row.name, wire.words()[0]);
        }
    }

    /// Mends a picture's symbol, and takes one from a name such as `Front porch (HFP)`.
    fn settle_symbol(&mut self) {
        let row = &mut self.row;
        if self.passage.is_from_picture {
            row.symbol = meaning::mended_symbol(&row.symbol, &self.meaning);
        }
        if row.symbol.is_empty() && matches!(self.meaning, Meaning::Count(..)) {
            let mut in_brackets = row.name.split(['(', ')']).skip(1);
            let symbol = in_brackets.find(|text| symbols::term(text).is_some());
            row.symbol = symbol.unwrap_or_default().to_owned();
        }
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
            // One figure across the columns of a rate is its nominal value, and seldom an exact
            // one.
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

    /// A period's columns may follow those of its frequency, so that its one limit is on the other
    /// side.
    fn order_period(&mut self) {
        let is_period = matches!(
            self.meaning,
            Meaning::Rate(Of::ClockPeriod | Of::LinePeriod | Of::FramePeriod)
        );
        let is_reversed = match (self.min(), self.typical(), self.max()) {
            (Some(min), Some(typical), None) => min > typical,
            (None, Some(typical), Some(max)) => max < typical,
            _ => false,
        };
        if is_period && is_reversed && !self.passage.is_from_picture {
            let row = &mut self.row;
            std::mem::swap(&mut row.min, &mut row.max);
            let why = "printed in the other column, with the frequency that it gives";
            for limit in [&mut row.min, &mut row.max] {
                limit.mark = Some(Mark::Derived(why.to_owned()));
            }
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
}
