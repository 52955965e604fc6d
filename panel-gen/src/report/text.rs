//! A document as plain text, for `show`.

use super::align::{self, Align, printable};
use super::{Document, LEGEND, Table, Value};
use crate::text::wrap;

/// Lines are wrapped to this width, whatever the terminal, so that the output is always the same.
const WIDTH: usize = 120;
/// Columns are narrowed to fit, but not below this.
const NARROWEST: usize = 24;
const INDENT: &str = "  ";

pub(crate) fn render(document: &Document) -> String {
    let mut lines = vec![printable(&document.title)];
    if let Some(description) = &document.description {
        lines.extend(wrap(&printable(description), WIDTH, ""));
    }
    lines.extend(table(&document.summary));
    for section in &document.sections {
        let title = section.topic.title();
        lines.extend([String::new(), title.to_owned(), "=".repeat(title.len())]);
        lines.extend(section.tables.iter().flat_map(table));
    }
    lines.extend([String::new(), LEGEND.to_owned()]);
    lines
        .iter()
        .flat_map(|line| [line.trim_end(), "\n"])
        .collect()
}

/// A value with the numbers of its footnotes.
fn cell(value: &Value) -> String {
    let mut text = printable(&value.text);
    for number in &value.footnotes {
        text += &format!(" [{number}]");
    }
    text
}

/// A blank line, the title, the rows and the notes.
fn table(table: &Table) -> Vec<String> {
    let mut lines = vec![String::new()];
    lines.extend(wrap(&printable(&table.title), WIDTH, INDENT));
    let mut body = grid(table);
    let footnotes = table.footnotes.iter().zip(1..);
    let footnotes = footnotes.map(|(footnote, number)| format!("[{number}] {}", footnote.text));
    let notes = table.notes.iter().map(|note| format!("- {note}"));
    for note in footnotes.chain(notes) {
        body.extend(wrap(&printable(&note), WIDTH - INDENT.len(), INDENT));
    }
    lines.extend(body.iter().map(|line| format!("{INDENT}{line}")));
    lines
}

/// The column names and the rows. A cell that is wider than its column takes several lines.
fn grid(table: &Table) -> Vec<String> {
    let has_names = table.has_head && !table.lines.is_empty();
    let mut rows: Vec<Vec<String>> = Vec::new();
    if has_names {
        rows.push(table.columns.iter().map(|each| each.name.clone()).collect());
    }
    for line in &table.lines {
        rows.push(line.cells.iter().map(cell).collect());
    }
    let widths = narrowed(align::widths(&rows));
    if has_names {
        rows.insert(1, widths.iter().map(|&width| "-".repeat(width)).collect());
    }

    let mut lines = Vec::new();
    for row in &rows {
        let cells = row.iter().zip(&widths);
        let wrapped: Vec<Vec<String>> = cells
            .map(|(text, &width)| wrap(text, width, INDENT))
            .collect();
        let height = wrapped.iter().map(Vec::len).max().unwrap_or(0);
        for index in 0..height {
            lines.push(align::line(wrapped.iter().enumerate().map(|(at, cell)| {
                let text = cell.get(index).map_or("", String::as_str);
                let is_numeric = table.columns[at].numeric;
                let side = if is_numeric {
                    Align::Right
                } else {
                    Align::Left
                };
                (text, widths[at], side)
            })));
        }
    }
    lines
}

/// Narrows the widest columns until the table fits the page.
fn narrowed(mut widths: Vec<usize>) -> Vec<usize> {
    while widths.iter().map(|width| width + 2).sum::<usize>() > WIDTH {
        match widths.iter_mut().max() {
            Some(width) if *width > NARROWEST => *width -= 1,
            _ => break,
        }
    }
    widths
}
