//! Sorts the cells of each row under a heading, and fills in what merged cells leave empty.

use std::ops::Range;

use super::column::Column;
use super::heading::{Heading, Set, SetColumns};
use super::matrix::Slot;
use super::{PrintedRow, PrintedValues, Spread};
use crate::sheet::document::Edges;
use crate::sheet::table::{Triple, cells, meaning, titles};

const TOO_MANY: &str = "it has more numbers than the heading has columns (in CSV, a number with a \
    comma needs quotes)";

/// One table's heading, and what each row passes on to the next.
pub(super) struct RowReader {
    heading: Heading,
    edges: Edges,
    /// The line that names the rows under it, such as `Horizontal`.
    group: Option<String>,
    names_above: Vec<String>,
    symbol_above: String,
    unit_above: String,
    /// How many cells the row above had, and how far it had slipped to the right.
    slip_above: (usize, usize),
}

/// A row with its cells under their titles.
#[derive(Default)]
struct LinedUp<'a> {
    slots: Vec<Slot<'a>>,
    /// Cells that stood to the left of the first column.
    surplus: Vec<String>,
    /// Whether one value stood in place of all three.
    is_merged: bool,
    fault: Option<String>,
}

impl RowReader {
    pub fn new(heading: Heading, edges: Edges) -> Self {
        Self {
            heading,
            edges,
            group: None,
            names_above: Vec::new(),
            symbol_above: String::new(),
            unit_above: String::new(),
            slip_above: (0, 0),
        }
    }

    pub fn heading(&self) -> &Heading {
        &self.heading
    }

    /// Whether these rows could go on with this table.
    pub fn fits(&self, rows: &[Vec<Slot<'_>>], edges: Edges) -> bool {
        let width = rows.iter().map(Vec::len).max().unwrap_or(0);
        let own_width = self.heading.kinds.len();
        let has_figures = |row: &&Vec<Slot<'_>>| {
            let values = row.get(self.heading.values.clone()).unwrap_or_default();
            values.iter().any(|slot| cells::is_number(&slot.text))
        };
        let has_unit = |row: &&Vec<Slot<'_>>| {
            let unit = self.heading.find(Column::Unit).and_then(|at| row.get(at));
            unit.is_some_and(|slot| cells::unit(&slot.text).dimension.is_some())
        };
        edges == self.edges
            && (width == own_width || edges == Edges::Positions && width + 1 == own_width)
            && 2 * rows.iter().filter(has_figures).filter(has_unit).count() >= rows.len()
    }

    /// `None` for a row that is one cell of text.
    pub fn read(&mut self, row: &[Slot<'_>]) -> Option<PrintedRow> {
        let mut filled: Vec<&Slot<'_>> = row.iter().filter(|slot| !slot.text.is_empty()).collect();
        filled.dedup_by(|a, b| a.is_same_cell(b) || a.text == b.text && !cells::is_number(&a.text));
        if let [only] = filled[..] {
            let first = row.iter().position(|slot| !slot.text.is_empty());
            if !first.is_some_and(|column| self.heading.values.contains(&column)) {
                self.start_group(&only.text);
                return None;
            }
        }
        let row = self.line_up(row);
        let mut printed = PrintedRow {
            edges: self.edges,
            fault: row.fault.clone(),
            ..PrintedRow::default()
        };
        for set in &self.heading.sets {
            let values = self.values(set, &row).unwrap_or_else(|fault| {
                printed.fault.get_or_insert(fault);
                PrintedValues::default()
            });
            printed.sets.push(PrintedValues {
                title: set.title.clone(),
                has_typical_column: matches!(&set.columns, SetColumns::Bounds(it) if it.typ.is_some()),
                ..values
            });
        }
        self.sort_other_cells(&row, &mut printed);
        let bound = printed
            .names
            .iter()
            .position(|name| Column::of(name).is_bound());
        if let Some(at) = bound.filter(|&at| at > 0) {
            move_to_column(
                Column::of(&std::mem::take(&mut printed.names[at])),
                &mut printed.sets,
            );
        }
        self.fill_from_above(&mut printed);
        Some(printed)
    }

    fn start_group(&mut self, text: &str) {
        let is_group = self.edges != Edges::Positions && meaning::is_group(text);
        self.group = is_group.then(|| text.to_owned());
        self.names_above.clear();
        self.symbol_above.clear();
    }

    /// Merged cells often push a copied row a column or two to either side, so the row is lined up
    /// on its unit.
    fn line_up<'a>(&mut self, row: &[Slot<'a>]) -> LinedUp<'a> {
        let mut lined_up = LinedUp {
            slots: row.to_vec(),
            ..LinedUp::default()
        };
        let values = self.heading.values.clone();
        let unit = self.heading.find(Column::Unit);
        let Some(unit) = unit.filter(|&unit| self.edges == Edges::Separators && unit >= values.end)
        else {
            return lined_up;
        };
        let is_unit = |at: &usize| {
            row.get(*at)
                .is_some_and(|slot| cells::unit(&slot.text).dimension.is_some())
        };
        // A row whose unit is merged with the one above has slipped as far as that row.
        let inherited = if self.slip_above.0 == row.len() {
            self.slip_above.1
        } else {
            0
        };
        let near = [unit, unit + 1, unit + 2, unit - 1, unit.saturating_sub(2)];
        let found = near
            .into_iter()
            .filter(|&at| at > 0)
            .find(is_unit)
            .unwrap_or(unit + inherited);
        self.slip_above = (row.len(), found.saturating_sub(unit));
        if found >= unit {
            let surplus = lined_up.slots.drain(..(found - unit).min(row.len()));
            lined_up.surplus = surplus.map(|slot| slot.text).collect();
            let label = lined_up.slots.iter().take(values.start);
            if found > unit
                && label
                    .rev()
                    .take(found - unit)
                    .any(|slot| cells::is_number(&slot.text))
            {
                lined_up.fault = Some(TOO_MANY.to_owned());
            }
            return lined_up;
        }
        let is_figure = |slot: &Slot<'_>| cells::is_figure(&slot.text);
        let figures: Vec<usize> = (0..found).filter(|&at| is_figure(&row[at])).collect();
        let pad = |count| vec![Slot::default(); count];
        match figures[..] {
            // One merged value, with fewer empty cells after it than it spans.
            [at] if at <= values.start
                && row[at + 1..found].iter().all(|slot| slot.text.is_empty()) =>
            {
                let label = [&pad(values.start - at), &row[..=at]].concat();
                lined_up.slots = [&label, &pad(unit - values.start - 1), &row[found..]].concat();
                lined_up.is_merged = self.heading.sets.len() == 1;
            }
            _ => lined_up.slots = [&pad(unit - found), row].concat(),
        }
        if !lined_up.is_merged && !lined_up.slots[values].iter().all(is_figure) {
            lined_up.fault =
                Some("it lacks a cell, so its values could be in any column".to_owned());
        }
        lined_up
    }

    fn values(&self, set: &Set, row: &LinedUp<'_>) -> Result<PrintedValues, String> {
        let empty = Slot::default();
        let slot = |columns: &Range<usize>| {
            // Where rules are ragged, a neighbour's cell may reach into the first or last column.
            let within = row
                .slots
                .get(columns.start..columns.end.min(row.slots.len()));
            let within = within
                .unwrap_or_default()
                .iter()
                .filter(|slot| !slot.text.is_empty());
            let is_own = |slot: &&Slot<'_>| slot.is_within(columns);
            within
                .clone()
                .find(is_own)
                .or(within.clone().next())
                .unwrap_or(&empty)
        };
        let bounds = match &set.columns {
            SetColumns::Single(columns) => return one_cell(&slot(columns).text),
            SetColumns::Bounds(bounds) => bounds.map(|columns| columns.as_ref().map(slot)),
        };
        if let SetColumns::Bounds(columns) = &set.columns
            && columns
                .iter()
                .flatten()
                .any(|columns| has_two_numbers(&row.slots, columns))
        {
            return Err("it has two numbers under one title".to_owned());
        }
        let given: Vec<&Slot<'_>> = bounds.iter().flatten().copied().collect();
        let is_one_cell = given.len() > 1 && given.iter().all(|slot| slot.is_same_cell(given[0]));
        if !is_one_cell && !row.is_merged {
            let mut cells =
                bounds.map(|slot| slot.map(|slot| slot.text.clone()).unwrap_or_default());
            part_figures(&mut cells.min, &mut cells.typ);
            part_figures(&mut cells.typ, &mut cells.max);
            return Ok(PrintedValues {
                cells,
                ..PrintedValues::default()
            });
        }
        let text = given.first().map_or("", |slot| slot.text.as_str());
        let parts: Vec<&str> = text.split(' ').collect();
        let are_figures = parts.iter().all(|part| cells::is_figure(part));
        let is_positioned = self.edges == Edges::Positions;
        let spread = match parts[..] {
            [min, typ, max] if are_figures && !is_positioned => {
                let cells = Triple { min, typ, max }.map(|text| (*text).to_owned());
                return Ok(PrintedValues {
                    cells,
                    ..PrintedValues::default()
                });
            }
            [_, _, ..] if are_figures || is_positioned && given[0].words.len() > 1 => {
                return Err("its values do not show which column each is in".to_owned());
            }
            _ if is_positioned && cells::is_number(text) => Spread::Unplaced,
            _ => Spread::Merged,
        };
        let cells = Triple {
            typ: text.to_owned(),
            ..Triple::default()
        };
        Ok(PrintedValues {
            cells,
            spread,
            ..PrintedValues::default()
        })
    }

    /// The names, the symbol, the unit and the notes. A number anywhere else is a fault.
    fn sort_other_cells(&self, row: &LinedUp<'_>, printed: &mut PrintedRow) {
        let heading = &self.heading;
        let mut notes = Vec::new();
        let has_left_names = heading.kinds[..heading.values.start]
            .iter()
            .any(|kind| matches!(kind, Column::Name | Column::Unknown));
        printed.names.clone_from(&row.surplus);
        for (column, slot) in row.slots.iter().enumerate() {
            let text = &slot.text;
            let is_repeat = column > 0 && slot.is_same_cell(&row.slots[column - 1]);
            let is_left = column < heading.values.start;
            let title = heading.titles.get(column).map_or("", String::as_str);
            match heading.kinds.get(column) {
                Some(Column::Min | Column::Typ | Column::Max | Column::Values) => {}
                Some(Column::Name) if is_repeat && is_left => printed.names.push(text.clone()),
                // One cell across a name's column and the symbol's holds the symbol.
                Some(Column::Symbol)
                    if is_repeat && printed.symbol.is_empty() && !text.contains(' ') =>
                {
                    printed.names.retain(|name| name != text);
                    printed.symbol.clone_from(text);
                }
                _ if is_repeat => {}
                Some(Column::Symbol) if !printed.symbol.is_empty() => {
                    printed
                        .names
                        .push(std::mem::replace(&mut printed.symbol, text.clone()));
                }
                Some(Column::Symbol) => printed.symbol.clone_from(text),
                Some(Column::Unit) if printed.unit.is_empty() => printed.unit.clone_from(text),
                Some(Column::Note | Column::Unit) => notes.push(text.as_str()),
                None if cells::is_number(text) => printed.fault = Some(TOO_MANY.to_owned()),
                Some(_)
                    if column > 0
                        && cells::is_number(text)
                        && (!title.is_empty() || column <= heading.values.end) =>
                {
                    let fault = match title {
                        "" => format!("{text} stands in a column that has no title"),
                        _ => format!("{text} stands under `{title}`, which is not min, typ or max"),
                    };
                    printed.fault.get_or_insert(fault);
                }
                // The column of units may have no title.
                _ if column == heading.values.end
                    && heading.find(Column::Unit).is_none()
                    && cells::unit(text).dimension.is_some() =>
                {
                    printed.unit.clone_from(text);
                }
                Some(_) if is_left || !has_left_names && !title.is_empty() => {
                    printed.names.push(text.clone())
                }
                _ => notes.push(text.as_str()),
            }
        }
        notes.retain(|note| !note.is_empty() && !cells::is_dash(note));
        printed.note = notes.join(", ");
        for text in printed.names.iter_mut().chain([&mut printed.symbol]) {
            if cells::is_dash(text) {
                text.clear();
            }
        }
    }

    /// An empty cell on the left is taken as merged with the one above it.
    fn fill_from_above(&mut self, printed: &mut PrintedRow) {
        let own_start = printed.names.iter().position(|name| !name.is_empty());
        let has_new_symbol = !printed.symbol.is_empty() && printed.symbol != self.symbol_above;
        let is_positioned = self.edges == Edges::Positions;
        let is_group = |name: &String| meaning::is_group(name) || !titles::modes(name).is_empty();
        // Rows may differ in their number of names, and only the last is the row's own.
        let mut above = self.names_above.clone();
        let own_name_above = above.pop_if(|name| !is_group(name));
        let group: Vec<String> = match own_start {
            Some(_) if is_positioned => Vec::new(),

            Some(start) => above.into_iter().take(start).collect(),
            None if has_new_symbol => above,
            None => above.into_iter().chain(own_name_above).collect(),
        };
        if own_start.is_none() && printed.symbol.is_empty() {
            printed.symbol.clone_from(&self.symbol_above);
        }
        let own = printed
            .names
            .iter()
            .filter(|name| !name.is_empty())
            .cloned();
        printed.names = group.into_iter().chain(own).collect();
        printed.names.dedup();
        self.names_above.clone_from(&printed.names);
        self.symbol_above.clone_from(&printed.symbol);
        printed.names.splice(..0, self.group.clone());
        if printed.unit.is_empty() {
            printed.unit_above.clone_from(&self.unit_above);
        } else {
            self.unit_above.clone_from(&printed.unit);
        }
    }
}

/// One value, `min/typ/max` or `min~max`.
fn one_cell(text: &str) -> Result<PrintedValues, String> {
    let parts: Vec<&str> = text.split('/').map(str::trim).collect();
    let range = (["~", "〜", " to ", " To "].iter())
        .find_map(|sign| text.split_once(sign))
        .map(|(min, max)| (min.trim(), max.trim()));
    let (min, typ, max) = match (&parts[..], range) {
        _ if text.is_empty() => ("", "", ""),
        _ if cells::is_dash(text) => ("-", "-", "-"),
        (&[min, typ, max], _) => (min, typ, max),
        (&[_], Some((min, max))) => (min, "-", max),
        (&[typ], None) => ("-", typ, "-"),
        _ => return Err(format!("`{text}` is neither one value nor min/typ/max")),
    };
    let cells = Triple { min, typ, max }.map(|text| (*text).to_owned());
    Ok(PrintedValues {
        cells,
        ..PrintedValues::default()
    })
}

/// Parts two figures that share a cell, because the rule between their columns is missing.
fn part_figures(left: &mut String, right: &mut String) {
    let parts = left
        .split_once(' ')
        .filter(|_| left == right && !cells::is_number(left));
    if let Some((first, second)) =
        parts.filter(|(first, second)| cells::is_figure(first) && cells::is_figure(second))
    {
        (*left, *right) = (first.to_owned(), second.to_owned());
    }
}

/// Some tables give a quantity three rows, named `Min`, `Typ` and `Max`, with one value each.
fn move_to_column(bound: Column, sets: &mut [PrintedValues]) {
    for set in sets {
        let given: Vec<String> = set
            .cells
            .iter()
            .filter(|cell| !cell.is_empty())
            .cloned()
            .collect();
        let [value] = &given[..] else { continue };
        let cell = |own| {
            if own == bound {
                value.clone()
            } else {
                "-".to_owned()
            }
        };
        set.cells = Triple {
            min: cell(Column::Min),
            typ: cell(Column::Typ),
            max: cell(Column::Max),
        };
        set.spread = Spread::Columns;
    }
}

/// Whether different numbers stand wholly within one title's columns.
fn has_two_numbers(row: &[Slot<'_>], columns: &Range<usize>) -> bool {
    let within = row
        .iter()
        .filter(|slot| slot.is_within(columns) && cells::is_number(&slot.text));
    let mut numbers: Vec<&str> = within.map(|slot| slot.text.as_str()).collect();
    numbers.dedup();
    numbers.len() > 1
}
