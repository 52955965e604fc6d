//! One table, and the footnotes on those of its values that are not plainly printed.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use panel_core::Basis;
use panel_spec::cell::{Cell, Fact, Origin};
use serde::Serialize;

use super::gauge::Gauge;
use super::join;

/// The [`Value`]s of one line.
macro_rules! cells {
    ($($cell:expr),* $(,)?) => {
        vec![$($crate::report::Value::from($cell)),*]
    };
}
pub(crate) use cells;

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
pub(crate) struct Mark {
    pub basis: Basis,
    /// What the sheet prints in place of a corrected value.
    pub printed: Option<String>,
    pub why: String,
}

#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Value {
    pub text: String,
    #[serde(skip)]
    marks: Vec<Mark>,
    /// The numbers of its footnotes, once its table is finished.
    pub footnotes: Vec<usize>,
}

impl Value {
    pub fn new(text: impl Into<String>, origin: &Origin) -> Self {
        let basis = origin.basis();
        let printed = origin.printed().map(str::to_owned);
        let marks = origin
            .why()
            .map(|why| Mark {
                basis,
                printed,
                why: why.to_owned(),
            })
            .into_iter()
            .collect();
        Self {
            text: text.into(),
            marks,
            footnotes: Vec::new(),
        }
    }

    /// Adds a footnote, if there is a reason.
    pub fn marked(mut self, basis: Basis, why: Option<impl Into<String>>) -> Self {
        self.marks.extend(why.map(|why| Mark {
            basis,
            printed: None,
            why: why.into(),
        }));
        self
    }

    /// Puts text around it, unless it is blank.
    pub fn within(mut self, before: &str, after: &str) -> Self {
        if !self.text.is_empty() {
            self.text = format!("{before}{}{after}", self.text);
        }
        self
    }

    /// Both values, with their footnotes.
    pub fn and(mut self, between: &str, other: impl Into<Self>) -> Self {
        let other: Self = other.into();
        self.marks.extend(other.marks);
        Self {
            text: join([Some(self.text), Some(other.text)], between),
            ..self
        }
    }

    fn is_blank(&self) -> bool {
        self.text.is_empty() && self.marks.is_empty()
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        Self {
            text,
            ..Self::default()
        }
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl From<&Option<String>> for Value {
    fn from(text: &Option<String>) -> Self {
        text.clone().into()
    }
}

impl From<&Cell> for Value {
    fn from(cell: &Cell) -> Self {
        Self::new(cell.value.to_string(), &cell.origin)
    }
}

impl From<&Fact<String>> for Value {
    fn from(fact: &Fact<String>) -> Self {
        Self::new(&fact.value, &fact.origin)
    }
}

impl<T: Into<Self>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map(Into::into).unwrap_or_default()
    }
}

#[derive(Debug, Default, Serialize)]
pub(crate) struct Column {
    pub name: String,
    pub numeric: bool,
    /// Whether it holds what was chosen for this panel or board.
    pub chosen: bool,
    /// Whether it is prose, which a narrow page may put below the rest of its line.
    pub remark: bool,
}

#[derive(Debug, Default, Serialize)]
pub(crate) struct Line {
    pub cells: Vec<Value>,
    pub chosen: bool,
    pub gauge: Option<Gauge>,
}

impl From<Vec<Value>> for Line {
    fn from(cells: Vec<Value>) -> Self {
        Self {
            cells,
            ..Self::default()
        }
    }
}

#[derive(Debug, Serialize)]
pub(crate) struct Footnote {
    /// `Corrected from "V": the row is a current`.
    pub text: String,
    #[serde(skip)]
    pub mark: Mark,
    /// The first value that has it, after the first cell of its line: `Mass: 550 g`.
    #[serde(skip)]
    pub subject: String,
}

impl Footnote {
    fn new(mark: &Mark, subject: String) -> Self {
        let Mark { basis, why, .. } = mark;
        let text = match &mark.printed {
            Some(printed) => format!("{basis:?} from \"{printed}\": {why}"),
            None => format!("{basis:?}: {why}"),
        };
        Self {
            text,
            mark: mark.clone(),
            subject,
        }
    }
}

#[derive(Debug, Default, Serialize)]
pub(crate) struct Table {
    pub title: String,
    pub columns: Vec<Column>,
    /// False for a list of names and values.
    pub has_head: bool,
    pub has_gauges: bool,
    pub lines: Vec<Line>,
    pub footnotes: Vec<Footnote>,
    pub notes: Vec<String>,
}

impl Table {
    /// Each line has a cell for each column.
    pub fn new(
        title: impl Into<String>,
        columns: &[&str],
        lines: impl IntoIterator<Item = impl Into<Line>>,
    ) -> Self {
        let lines: Vec<Line> = lines.into_iter().map(Into::into).collect();
        Self {
            title: title.into(),
            columns: columns
                .iter()
                .map(|&name| Column {
                    name: name.to_owned(),
                    ..Column::default()
                })
                .collect(),
            has_head: columns.iter().any(|name| !name.is_empty()),
            has_gauges: lines.iter().any(|line| line.gauge.is_some()),
            lines,
            ..Self::default()
        }
    }

    /// Names and their values. A blank value is left out.
    pub fn facts<'a>(
        title: impl Into<String>,
        facts: impl IntoIterator<Item = (&'a str, Value)>,
    ) -> Self {
        let given = facts.into_iter().filter(|(_, value)| !value.is_blank());
        Self::new(
            title,
            &["", ""],
            given.map(|(name, value)| cells![name, value]),
        )
    }

    /// Only a list of notes.
    pub fn remarks(title: &str, notes: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self::facts(title, []).notes(notes)
    }

    pub fn numeric(mut self, columns: RangeInclusive<usize>) -> Self {
        self.columns[columns]
            .iter_mut()
            .for_each(|column| column.numeric = true);
        self
    }

    /// Marks the last column as remarks.
    pub fn with_remarks(mut self) -> Self {
        self.columns
            .last_mut()
            .into_iter()
            .for_each(|column| column.remark = true);
        self
    }

    pub fn chosen(mut self, column: Option<usize>) -> Self {
        column
            .into_iter()
            .for_each(|column| self.columns[column].chosen = true);
        self
    }

    pub fn notes(mut self, notes: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.notes.extend(notes.into_iter().map(Into::into));
        self
    }

    /// Finishes tables, and leaves out the empty ones.
    pub fn finish_all(tables: Vec<Self>) -> Vec<Self> {
        tables
            .into_iter()
            .filter(|table| !table.lines.is_empty() || !table.notes.is_empty())
            .map(Self::finish)
            .collect()
    }

    /// Drops the columns that are blank throughout, and numbers the footnotes.
    pub fn finish(mut self) -> Self {
        for column in (0..self.columns.len()).rev() {
            if self.lines.iter().all(|line| line.cells[column].is_blank()) {
                self.columns.remove(column);
                self.lines
                    .iter_mut()
                    .for_each(|line| drop(line.cells.remove(column)));
            }
        }
        let mut numbers: HashMap<Mark, usize> = HashMap::new();
        for line in &mut self.lines {
            let first_cell = line.cells.first().map(|cell| cell.text.clone());
            for (column, cell) in line.cells.iter_mut().enumerate() {
                for mark in &cell.marks {
                    let number = *numbers.entry(mark.clone()).or_insert_with(|| {
                        let item = first_cell.clone().filter(|_| column > 0);
                        let subject = join([item, Some(cell.text.clone())], ": ");
                        self.footnotes.push(Footnote::new(mark, subject));
                        self.footnotes.len()
                    });
                    if !cell.footnotes.contains(&number) {
                        cell.footnotes.push(number);
                    }
                }
            }
        }
        self
    }
}
