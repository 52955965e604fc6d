//! Lays a grid out as rows, with a merged cell in each place that it covers.

use std::ops::Range;

use crate::sheet::document::{Cell, Edges, Grid, Text};
use crate::sheet::table::wording::plain;
use crate::sheet::table::{cells, meaning};

/// No table of values is larger, and the limits bound the work on a drawing's rules.
const MAX_ROWS: usize = 4000;
const MAX_COLUMNS: usize = 128;

/// One place of a grid.
#[derive(Clone, Debug, Default)]
pub(in crate::sheet::table) struct Slot<'a> {
    pub text: String,
    pub words: Vec<&'a Text>,
    /// The cell that covers it.
    pub cell: Option<&'a Cell>,
    /// Whether the cell also covers other rows.
    pub is_tall: bool,
}

impl<'a> Slot<'a> {
    fn new(cell: &'a Cell, lines: impl IntoIterator<Item = &'a Vec<Text>>) -> Self {
        let words: Vec<&Text> = lines.into_iter().flatten().collect();
        let mut texts: Vec<String> = words.iter().map(|word| word.text.clone()).collect();
        for (pair, text) in words.windows(2).zip(texts.iter_mut().skip(1)) {
            if is_raised_digit(pair[0], pair[1]) {
                *text = format!("({text})");
            }
        }
        Self {
            text: plain(&texts.join(" ")),
            words,
            cell: Some(cell),
            is_tall: cell.rows.len() > 1,
        }
    }

    pub fn is_within(&self, columns: &Range<usize>) -> bool {
        self.cell.is_some_and(|cell| {
            cell.columns.start >= columns.start && cell.columns.end <= columns.end
        })
    }

    pub fn is_same_cell(&self, other: &Self) -> bool {
        self.cell
            .zip(other.cell)
            .is_some_and(|(a, b)| std::ptr::eq(a, b))
    }
}

/// Whether a word is the small number of a footnote, after another word.
fn is_raised_digit(before: &Text, word: &Text) -> bool {
    let height = before.area.bottom - before.area.top;
    let is_raised = word.area.bottom < before.area.bottom - height / 5.0;
    matches!(word.text.as_bytes(), [b'1'..=b'9']) && is_raised && !word.is_from_picture
}

/// The rows that have any text.
pub(super) fn rows(grid: &Grid) -> Vec<Vec<Slot<'_>>> {
    let mut rows: Vec<Vec<Slot<'_>>> = Vec::new();
    let stacked: Vec<&Cell> = grid
        .cells
        .iter()
        .filter(|cell| holds_a_symbol_for_each_row(cell))
        .collect();
    for cell in &grid.cells {
        let whole = Slot::new(cell, &cell.lines);
        let has_line_for_each_row = cell.lines.len() == cell.rows.len()
            && stacked.iter().any(|other| other.rows == cell.rows);
        let figure_rows = rows_of_figures(cell, grid);
        let columns = cell.columns.start..cell.columns.end.min(MAX_COLUMNS);
        for at in cell.rows.start..cell.rows.end.min(MAX_ROWS) {
            let own = |line: Option<usize>| Slot {
                is_tall: false,
                ..Slot::new(cell, line.map(|line| &cell.lines[line]))
            };
            let slot = match &figure_rows {
                _ if has_line_for_each_row => own(Some(at - cell.rows.start)),
                Some(rows) => own(rows.iter().position(|row| *row == at)),
                None => whole.clone(),
            };
            rows.resize_with(rows.len().max(at + 1), Vec::new);
            let row = &mut rows[at];
            row.resize_with(row.len().max(columns.end), Slot::default);
            for column in columns.clone() {
                row[column] = slot.clone();
            }
        }
    }
    rows.retain(|row| row.iter().any(|slot| !slot.text.is_empty()));
    if grid.edges == Edges::Rules {
        rows = rows.into_iter().flat_map(split_stacked).collect();
    }
    rows
}

/// Such a cell is no merged one: the rules between its rows are missing.
fn holds_a_symbol_for_each_row(cell: &Cell) -> bool {
    let is_symbol =
        |line: &Vec<Text>| matches!(&line[..], [word] if meaning::is_symbol(&word.text));
    cell.rows.len() > 1 && cell.lines.len() == cell.rows.len() && cell.lines.iter().all(is_symbol)
}

/// The row that each line of a cell stands in, if each is a figure in a row of its own. The rules
/// between those rows are then missing.
fn rows_of_figures(cell: &Cell, grid: &Grid) -> Option<Vec<usize>> {
    let is_figure = |line: &Vec<Text>| is_value(line) && !is_mark(line);
    let has_room = (2..=cell.rows.len()).contains(&cell.lines.len());
    if grid.edges != Edges::Rules || !has_room || !cell.lines.iter().all(is_figure) {
        return None;
    }
    let row_of = |line: &Vec<Text>| {
        let beside = grid.cells.iter().find(|other| {
            other.rows.len() == 1 && (other.area.top..other.area.bottom).contains(&middle(line))
        });
        beside.map(|other| other.rows.start)
    };
    let rows: Vec<usize> = cell.lines.iter().map(row_of).collect::<Option<_>>()?;
    let are_apart = rows.is_sorted_by(|a, b| a < b);
    (are_apart && rows.iter().all(|row| cell.rows.contains(row))).then_some(rows)
}

fn is_value(line: &[Text]) -> bool {
    matches!(line, [word] if cells::is_figure(&word.text))
}

/// Whether a line is a footnote mark such as `(1)`.
fn is_mark(line: &[Text]) -> bool {
    matches!(line, [word] if word.text.len() == 3 && word.text.starts_with('('))
}

fn middle(line: &[Text]) -> f32 {
    line.first()
        .map_or(0.0, |word| (word.area.top + word.area.bottom) / 2.0)
}

fn height(line: &[Text]) -> f32 {
    line.first()
        .map_or(0.0, |word| word.area.bottom - word.area.top)
}

/// Splits a row that has several lines of values with no rule between them.
fn split_stacked(row: Vec<Slot<'_>>) -> Vec<Vec<Slot<'_>>> {
    let holds_values = |cell: &Cell| cell.lines.iter().all(|line| is_value(line));
    let single = row
        .iter()
        .filter_map(|slot| slot.cell)
        .filter(|cell| cell.rows.len() == 1);
    // Two cells with as many lines are lists too, if the lines are too many for a wrapped name.
    let is_list = |cell: &Cell| {
        let as_long =
            |other: &Cell| !std::ptr::eq(cell, other) && other.lines.len() == cell.lines.len();
        let is_one_value = |other: &Cell| other.lines.len() == 1 && holds_values(other);
        cell.lines.len() >= 5 && single.clone().any(as_long) && !single.clone().any(is_one_value)
    };
    let stacks = single
        .clone()
        .filter(|cell| cell.lines.len() > 1 && holds_values(cell) || is_list(cell));
    let mut lines: Vec<&Vec<Text>> = stacks
        .filter(|cell| !cell.lines.iter().all(|line| is_mark(line)))
        .flat_map(|cell| &cell.lines)
        .collect();
    lines.sort_by(|a, b| middle(a).total_cmp(&middle(b)));
    lines.dedup_by(|a, b| middle(a) - middle(b) < height(b) / 2.0);
    if lines.len() < 2 {
        return vec![row];
    }
    let levels: Vec<f32> = lines.iter().map(|line| middle(line)).collect();
    let nearest = |line: &[Text]| {
        let distance = |level: &usize| (levels[*level] - middle(line)).abs();
        (0..levels.len()).min_by(|a, b| distance(a).total_cmp(&distance(b)))
    };
    let part = |level: usize| {
        let slots = row.iter().map(|slot| match slot.cell {
            // One line of text names all of the rows. One value belongs to its own.
            Some(cell) if cell.rows.len() == 1 && (cell.lines.len() > 1 || holds_values(cell)) => {
                Slot::new(
                    cell,
                    cell.lines
                        .iter()
                        .filter(|line| nearest(line) == Some(level)),
                )
            }
            _ => Slot {
                is_tall: true,
                ..slot.clone()
            },
        });
        slots.collect()
    };
    (0..levels.len()).map(part).collect()
}

/// The words of a grid line by line, as if it had no rules.
pub(super) fn lines(grid: &Grid) -> Vec<Vec<Text>> {
    let mut parts: Vec<&Vec<Text>> = grid.cells.iter().flat_map(|cell| &cell.lines).collect();
    parts.sort_by(|a, b| middle(a).total_cmp(&middle(b)));
    let level = |parts: &[&Vec<Text>]| {
        let mut words: Vec<Text> = parts.iter().copied().flatten().cloned().collect();
        words.sort_by(|a, b| a.area.left.total_cmp(&b.area.left));
        words
    };
    parts
        .chunk_by(|a, b| middle(b) - middle(a) < height(a) / 3.0)
        .map(level)
        .collect()
}
