//! The readers on documents that the tests make. The panels are made up.

mod clocks;
mod documents;
mod elsewhere;
mod labels;
mod modes;
mod notes;
mod porches;
mod properties;
mod workbooks;

use panel_spec::{Diagnostic, Error, Resolved};

use super::Known;
use crate::sheet::document::{Area, Block, Cell, Document, Grid, Page, Text, made_up_words};
use crate::{Content, Draft, Options, lint};

/// The clock in kHz, then active, front porch, sync and back porch across and down.
type Numbers = (u32, [u16; 4], [u16; 4]);

fn numbers(panel: &Resolved) -> Numbers {
    let timing = panel.timing;
    let parts =
        |axis: panel_core::Axis| [axis.active, axis.front_porch, axis.sync, axis.back_porch];
    (
        timing.pixel_clock.hz() / 1000,
        parts(timing.h),
        parts(timing.v),
    )
}

fn ron(draft: &Draft) -> String {
    Draft {
        part: "P".to_owned(),
        ..draft.clone()
    }
    .to_string()
}

fn resolve(draft: &Draft) -> Result<Resolved, Error> {
    lint("p.ron", &ron(draft))
}

#[track_caller]
fn timing(draft: &Draft) -> Numbers {
    numbers(&resolve(draft).unwrap_or_else(|error| panic!("{error}\n{}", ron(draft))))
}

fn import_bytes(bytes: impl Into<Vec<u8>>, resolution: Option<(u32, u32)>) -> Result<Draft, Error> {
    let content = Content::from_bytes("t", bytes);
    let options = Options {
        resolution,
        ..Options::default()
    };
    let read = match super::recognises_workbook(content.bytes()) {
        true => super::import_workbook,
        false => super::import_text,
    };
    Ok(read(&content, &options, &mut Vec::new())?
        .candidates
        .remove(0)
        .draft
        .unwrap())
}

/// A document of ruled tables. A line with `|` is a row, in which `<` is merged with the cell to
/// its left, `^` with the one above, and `¶` breaks a line. `===` starts a page.
fn document(text: &str, is_from_picture: bool) -> Document {
    let page = |(text, number): (&str, u32)| {
        let lines: Vec<(usize, &str)> = text.lines().map(str::trim).enumerate().collect();
        let mut blocks = Vec::new();
        for run in lines.chunk_by(|a, b| a.1.contains('|') && b.1.contains('|')) {
            match run[0] {
                (_, "") => {}
                (_, row) if row.contains('|') => {
                    blocks.push(Block::Table(grid(run, is_from_picture)))
                }
                (at, line) => blocks.push(Block::Line(words(
                    line,
                    0.0,
                    40.0 * at as f32,
                    is_from_picture,
                ))),
            }
        }
        Page {
            number: Some(number),
            blocks,
            ..Page::default()
        }
    };
    Document {
        pages: text.split("===").zip(1..).map(page).collect(),
    }
}

fn words(line: &str, left: f32, top: f32, is_from_picture: bool) -> Vec<Text> {
    let (right, bottom) = (left, top + 10.0);
    let start = Area {
        left: left - 3.0,
        top,
        right,
        bottom,
    };
    made_up_words(line, start, is_from_picture)
}

fn grid(rows: &[(usize, &str)], is_from_picture: bool) -> Grid {
    let mut cells: Vec<Cell> = Vec::new();
    for (row, (at, line)) in rows.iter().enumerate() {
        for (column, text) in line.split('|').enumerate() {
            let (left, top) = (150.0 * column as f32, 40.0 * *at as f32);
            let to_the_left = cells
                .iter()
                .position(|cell| cell.rows.contains(&row) && cell.columns.end == column);
            let above = cells
                .iter()
                .position(|cell| cell.columns.contains(&column) && cell.rows.end == row);
            match (text, to_the_left, above) {
                ("<", Some(cell), _) => cells[cell].columns.end += 1,
                ("^", _, Some(cell)) => cells[cell].rows.end += 1,
                _ => {
                    let lines = text
                        .split('¶')
                        .zip(0_u8..)
                        .filter(|(line, _)| !line.is_empty());
                    let lines = lines.map(|(line, at)| {
                        words(line, left, top + 12.0 * f32::from(at), is_from_picture)
                    });
                    cells.push(Cell {
                        rows: row..row + 1,
                        columns: column..column + 1,
                        lines: lines.collect(),
                        area: Area {
                            left,
                            top,
                            right: left + 150.0,
                            bottom: top + 40.0,
                        },
                    });
                }
            }
        }
    }
    Grid {
        cells,
        ..Grid::default()
    }
}

fn import_document(document: &Document, known: &Known) -> Result<Draft, Diagnostic> {
    read_document("t.pdf", document, known, &mut Vec::new())
}

fn read_document(
    name: &str,
    document: &Document,
    known: &Known,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Draft, Diagnostic> {
    let pieces = super::grid::pieces(document);
    Ok(super::read(
        name,
        None,
        (document, &pieces),
        known,
        warnings,
    )?)
}
