//! Makes grids of the tables that have only spaces between their cells.
//!
//! An empty cell leaves no trace in such a table. A row with a value or a dash for every column is
//! read in order. A shorter row is placed by position, if the full rows show that the columns line
//! up. Otherwise its values get one cell across all the columns, which says that they could be in
//! any of them.

use std::ops::Range;

use super::fields::{Fields, is_figure, is_unit, is_wide_gap, joined, tokens};
use super::layout::Layout;
use crate::sheet::document::{Block, Cell, Edges, Grid, Text};
use crate::sheet::table::grid::column::Column;
use crate::sheet::table::{meaning, titles};

/// A longer line is a sentence.
const MAX_WORDS: usize = 60;
/// A table has ended after this many lines that are no rows.
const MAX_GAP: usize = 5;

// The grid's columns. The values follow, then the unit and the note.
const GROUP: usize = 0;
const NAME: usize = 1;
const SYMBOL: usize = 2;
const FIRST_VALUE: usize = 3;

/// The words over the columns of values.
struct Heading {
    titles: Vec<Text>,
    is_unit_first: bool,
}

pub(super) fn has_heading(blocks: &[Block]) -> bool {
    let lines: Vec<&[Text]> = blocks.iter().filter_map(line).collect();
    (0..lines.len()).any(|at| heading(&lines[at..]).is_some())
}

/// The blocks, with each table that has no rules made into a grid.
pub(in crate::sheet::table) fn with_unruled_grids(blocks: &[Block]) -> Vec<Block> {
    let mut result = Vec::new();
    for run in blocks.chunk_by(|a, b| line(a).is_some() && line(b).is_some()) {
        let lines: Vec<&[Text]> = run.iter().filter_map(line).collect();
        if lines.is_empty() {
            result.extend_from_slice(run);
        } else {
            result.extend(from_lines(&lines));
        }
    }
    result
}

fn line(block: &Block) -> Option<&[Text]> {
    match block {
        Block::Line(words) => Some(words),
        Block::Table(_) => None,
    }
}

pub(in crate::sheet::table) fn from_lines(lines: &[&[Text]]) -> Vec<Block> {
    let headings: Vec<(usize, Heading)> = (0..lines.len())
        .filter_map(|at| Some((at, heading(&lines[at..])?)))
        .collect();
    let first = headings.first().map_or(lines.len(), |(at, _)| *at);
    let mut blocks = body(&lines[..first], None);
    for (index, (at, heading)) in headings.iter().enumerate() {
        let end = headings.get(index + 1).map_or(lines.len(), |(at, _)| *at);
        blocks.extend(body(&lines[at + 1..end], Some(heading)));
    }
    blocks
}

/// Reads the first of these lines as a heading.
fn heading(lines: &[&[Text]]) -> Option<Heading> {
    let titled = |line: &[Text], wanted: fn(Column) -> bool| {
        let could_be = |word: &Text| Column::may_title_values(&word.text);
        if line.len() > MAX_WORDS || !line.iter().any(could_be) {
            return None;
        }
        let tokens = tokens(line);
        let kinds: Vec<Column> = tokens.iter().map(|token| Column::of(&token.text)).collect();
        let known = kinds
            .iter()
            .filter(|kind| **kind != Column::Unknown)
            .count();
        let first = kinds.iter().position(|kind| wanted(*kind))?;
        let last = kinds.iter().rposition(|kind| wanted(*kind))?;
        // `Min Value` is one title, and `Min Whatever Max` are three.
        let is_title =
            |at: &usize| wanted(kinds[*at]) || last - first == 2 && kinds[*at] == Column::Unknown;
        let heading = Heading {
            titles: (first..=last)
                .filter(is_title)
                .map(|at| tokens[at].clone())
                .collect(),
            is_unit_first: kinds[..first].contains(&Column::Unit),
        };
        let has_figures = tokens
            .iter()
            .any(|token| token.text.parse::<f64>().is_ok_and(|n| n > 9.0));
        (!has_figures).then_some((heading, known, kinds))
    };
    let with_bounds = |line: &[Text]| {
        let (heading, known, kinds) = titled(line, Column::is_bound)?;
        (heading.titles.len() > 1 && 3 * known >= 2 * kinds.len()).then_some(heading)
    };
    with_bounds(lines[0]).or_else(|| {
        let (heading, known, kinds) =
            titled(lines[0], |kind| kind == Column::Values || kind.is_bound())?;
        let is_whole = known == kinds.len() && matches!(kinds[0], Column::Name | Column::Symbol);
        let is_upper_row = || {
            lines[1..]
                .iter()
                .take(2)
                .any(|line| with_bounds(line).is_some())
        };
        (is_whole && heading.titles.len() == 1 && !is_upper_row()).then_some(heading)
    })
}

/// The lines under one heading, or before any. Rows become grids, and the rest stays as it is.
fn body(lines: &[&[Text]], heading: Option<&Heading>) -> Vec<Block> {
    let could_be_row = |line: &[Text]| {
        let is_short_figure = |word: &Text| !word.text.contains(char::is_alphabetic);
        let ends_in_unit =
            |words: &[Text]| words[..3].iter().all(is_short_figure) && is_unit(&words[3].text);
        line.len() <= MAX_WORDS && (heading.is_some() || line.windows(4).any(ends_in_unit))
    };
    let mut fields: Vec<Fields> = lines
        .iter()
        .map(|line| {
            Fields::find(if could_be_row(line) {
                tokens(line)
            } else {
                Vec::new()
            })
        })
        .collect();
    let layout = Layout::new(heading.map(|heading| &heading.titles[..]), &fields);
    let mut is_row = Vec::new();
    let mut gap = if heading.is_some() { 0 } else { MAX_GAP };
    for line in &mut fields {
        layout.trim(line);
        let text = joined(&line.tokens);
        let is_prose = titles::is_footnote(&text);
        is_row.push(!is_prose && layout.holds_row(line, gap < MAX_GAP));
        gap = match is_row.last() {
            Some(true) if heading.is_some() => 0,
            _ if is_prose || titles::section_number(&text).is_some() => MAX_GAP,
            _ => gap + 1,
        };
    }
    let mut grid = Builder::new(heading, layout.centres.len());
    let is_name =
        |at: usize| is_row.get(at) == Some(&false) && could_be_name(&fields[at].tokens, &layout);
    let mut blocks = Vec::new();
    let last_row = is_row.iter().rposition(|is_row| *is_row);
    for (at, line) in lines.iter().enumerate() {
        if is_row[at] {
            // A name that is wrapped, or merged over two rows, stands above and below the values.
            let beside = [at.wrapping_sub(1), at + 1]
                .into_iter()
                .filter(|&at| is_name(at));
            let wrapped: Vec<Text> = beside.flat_map(|at| fields[at].tokens.clone()).collect();
            grid.add_row(&fields[at], &wrapped, &layout);
        } else if heading.is_some() && last_row.is_some_and(|last| at < last) {
            grid.add_text(line);
        } else {
            blocks.extend(grid.take());
            blocks.push(Block::Line(line.to_vec()));
        }
    }
    blocks.extend(grid.take());
    blocks
}

fn could_be_name(tokens: &[Text], layout: &Layout) -> bool {
    let is_left = |token: &Text| !layout.is_lined_up || token.area.right < layout.centres[0];
    let is_word = |token: &Text| !is_figure(&token.text);
    !tokens.is_empty()
        && tokens.iter().all(|token| is_left(token) && is_word(token))
        && meaning::could_be_part_of_a_name(&joined(tokens))
}

/// A grid in the making.
struct Builder {
    cells: Vec<Cell>,
    row: usize,
    unit_column: usize,
    is_unit_first: bool,
}

impl Builder {
    fn new(heading: Option<&Heading>, columns: usize) -> Self {
        let unit_column = FIRST_VALUE + columns;
        let is_unit_first = heading.is_some_and(|heading| heading.is_unit_first);
        let mut grid = Self {
            cells: Vec::new(),
            row: 0,
            unit_column,
            is_unit_first,
        };
        let Some(heading) = heading else { return grid };
        for (column, title) in heading.titles.iter().enumerate() {
            grid.add(FIRST_VALUE + column, std::slice::from_ref(title));
        }
        let others = [
            (NAME, "Item"),
            (SYMBOL, "Symbol"),
            (unit_column, "Unit"),
            (unit_column + 1, "Note"),
        ];
        for (column, title) in others {
            grid.add(
                column,
                &[Text {
                    text: title.to_owned(),
                    ..heading.titles[0].clone()
                }],
            );
        }
        grid.row += 1;
        grid
    }

    fn add(&mut self, column: usize, words: &[Text]) {
        self.add_across(column..column + 1, words);
    }

    fn add_across(&mut self, columns: Range<usize>, words: &[Text]) {
        if let Some(area) = words.iter().map(|word| word.area).reduce(|a, b| a.union(b)) {
            let rows = self.row..self.row + 1;
            self.cells.push(Cell {
                rows,
                columns,
                lines: vec![words.to_vec()],
                area,
            });
        }
    }

    fn add_text(&mut self, words: &[Text]) {
        self.add_across(0..self.unit_column + 2, words);
        self.row += 1;
    }

    fn add_row(&mut self, line: &Fields, wrapped_name: &[Text], layout: &Layout) {
        let (mut label, mut after) = (line.label(), line.after_values());
        // A word that is not a known unit may be a note, unless it is all that follows.
        let has_unit = line.has_unit()
            || matches!(after, [word] if !word.text.contains(|c: char| c.is_ascii_digit()));
        if self.is_unit_first {
            let unit = label.split_last().filter(|(last, _)| is_unit(&last.text));
            self.add(
                self.unit_column,
                unit.map_or(&[], |(last, _)| std::slice::from_ref(last)),
            );
            label = unit.map_or(label, |(_, rest)| rest);
        } else if has_unit {
            self.add(self.unit_column, &after[..1]);
            after = &after[1..];
        }
        let known_symbol = label
            .iter()
            .rposition(|word| meaning::is_symbol(&word.text));
        let last = label.len().checked_sub(1);
        let symbol = last
            .filter(|&at| {
                meaning::looks_like_a_symbol(&label[at].text) && !label[at].text.contains('=')
            })
            .or(known_symbol.filter(|&at| at > 0 && is_wide_gap(&label[at - 1], &label[at])));
        let (name, symbol_and_condition) = label.split_at(symbol.unwrap_or(label.len()));
        let (symbol, condition) = symbol_and_condition.split_at(symbol_and_condition.len().min(1));
        let last_gap = name
            .windows(2)
            .rposition(|pair| is_wide_gap(&pair[0], &pair[1]));
        let (group, name) = name.split_at(
            last_gap
                .filter(|_| layout.is_lined_up)
                .map_or(0, |at| at + 1),
        );
        self.add(GROUP, group);
        let needs_name =
            name.is_empty() && !symbol.iter().any(|word| meaning::is_symbol(&word.text));
        self.add(NAME, if needs_name { wrapped_name } else { name });
        self.add(SYMBOL, symbol);
        match layout.place(line.values()) {
            Some(columns) => {
                for (column, value) in columns.into_iter().zip(line.values()) {
                    self.add(FIRST_VALUE + column, std::slice::from_ref(value));
                }
            }
            None => self.add_across(FIRST_VALUE..self.unit_column, line.values()),
        }
        self.add(self.unit_column + 1, &[condition, after].concat());
        self.row += 1;
    }

    fn take(&mut self) -> Option<Block> {
        self.row = 0;
        let cells = std::mem::take(&mut self.cells);
        (!cells.is_empty()).then_some(Block::Table(Grid {
            cells,
            edges: Edges::Positions,
        }))
    }
}
