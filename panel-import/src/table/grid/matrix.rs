//! Lays a grid out as rows, with a merged cell in each place that it covers.

use std::ops::Range;

use crate::document::{Cell, Edges, Grid, Text};
use crate::table::wording::plain;
use crate::table::{cells, meaning};

/// No table of values is larger, and the limits bound the work on a drawing's rules.
const MAX_ROWS: usize = 4000;
const MAX_COLUMNS: usize = 128;

/// One place of a grid.
#[derive(Clone, Debug, Default)]
pub(in crate::table) struct Slot<'a> {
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
        let columns = cell.columns.start..cell.columns.end.min(MAX_COLUMNS);
        for at in cell.rows.start..cell.rows.end.min(MAX_ROWS) {
            let line = cell
                .lines
                .get(at - cell.rows.start)
                .filter(|_| has_line_for_each_row);
            let slot = line.map_or_else(
                || whole.clone(),
                |line| Slot {
                    is_tall: false,
                    ..Slot::new(cell, [line])
                },
            );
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
    let is_value = |line: &Vec<Text>| match &line[..] {
        [word] => cells::is_figure(&word.text),
        _ => false,
    };
    let single = row
        .iter()
        .filter(|slot| !slot.is_tall)
        .filter_map(|slot| slot.cell);
    let stacks = single.filter(|cell| cell.lines.len() > 1 && cell.lines.iter().all(is_value));
    // `(1)` over `(2)` are footnote marks.
    let is_mark = |line: &Vec<Text>| line[0].text.len() == 3 && line[0].text.starts_with('(');
    let mut lines: Vec<&Vec<Text>> = stacks
        .filter(|cell| !cell.lines.iter().all(is_mark))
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
            Some(cell)
                if !slot.is_tall && (cell.lines.len() > 1 || cell.lines.iter().all(is_value)) =>
            {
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
