//! A document as plain text, for `show`.

use super::{Document, LEGEND, Table, Value};
use crate::text::wrap;

/// Lines are wrapped to this width, whatever the terminal, so that the output is always the same.
const WIDTH: usize = 120;
/// Columns are narrowed to fit, but not below this.
const NARROWEST: usize = 24;

pub(crate) fn render(document: &Document) -> String {
    let mut lines = vec![printable(&document.title)];
    lines.extend(
        document
            .description
            .iter()
            .flat_map(|text| wrap(&printable(text), WIDTH, "")),
    );
    table(&mut lines, &document.summary);
    for section in &document.sections {
        let title = section.topic.title();
        lines.extend([String::new(), title.to_owned(), "=".repeat(title.len())]);
        section
            .tables
            .iter()
            .for_each(|each| table(&mut lines, each));
    }
    lines.extend([String::new(), LEGEND.to_owned()]);
    lines
        .iter()
        .flat_map(|line| [line.trim_end(), "\n"])
        .collect()
}

/// A file's control characters must not reach a terminal.
fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}

fn cell(value: &Value) -> String {
    value
        .footnotes
        .iter()
        .fold(printable(&value.text), |text, number| {
            format!("{text} [{number}]")
        })
}

fn table(out: &mut Vec<String>, table: &Table) {
    out.push(String::new());
    out.extend(wrap(&printable(&table.title), WIDTH, "  "));
    let head = table
        .columns
        .iter()
        .map(|column| column.name.clone())
        .collect();
    let mut rows: Vec<Vec<String>> =
        Vec::from_iter((table.has_head && !table.lines.is_empty()).then_some(head));
    let rule_at = rows.len();
    rows.extend(
        table
            .lines
            .iter()
            .map(|line| line.cells.iter().map(cell).collect()),
    );
    let widths = widths(&rows);
    if rule_at > 0 {
        rows.insert(
            rule_at,
            widths.iter().map(|&width| "-".repeat(width)).collect(),
        );
    }
    for row in &rows {
        let wrapped: Vec<Vec<String>> = row
            .iter()
            .zip(&widths)
            .map(|(text, &width)| wrap(text, width, "  "))
            .collect();
        for index in 0..wrapped.iter().map(Vec::len).max().unwrap_or(0) {
            let padded =
                wrapped
                    .iter()
                    .zip(&widths)
                    .zip(&table.columns)
                    .map(|((lines, &width), column)| {
                        let text = lines.get(index).map_or("", String::as_str);
                        if column.numeric {
                            format!("  {text:>width$}")
                        } else {
                            format!("  {text:width$}")
                        }
                    });
            out.push(padded.collect());
        }
    }
    let footnotes = table
        .footnotes
        .iter()
        .zip(1..)
        .map(|(footnote, number)| format!("[{number}] {}", footnote.text));
    for note in footnotes.chain(table.notes.iter().map(|note| format!("- {note}"))) {
        out.extend(
            wrap(&printable(&note), WIDTH - 2, "  ")
                .iter()
                .map(|line| format!("  {line}")),
        );
    }
}

/// Each column as wide as its widest cell, with the widest narrowed until the table fits.
fn widths(rows: &[Vec<String>]) -> Vec<usize> {
    let widest = |column: usize| {
        rows.iter()
            .map(|row| row[column].chars().count().min(WIDTH))
            .max()
            .unwrap_or(0)
    };
    let mut widths: Vec<usize> = (0..rows.first().map_or(0, Vec::len)).map(widest).collect();
    while widths.iter().map(|width| width + 2).sum::<usize>() > WIDTH {
        match widths.iter_mut().max() {
            Some(width) if *width > NARROWEST => *width -= 1,
            _ => break,
        }
    }
    widths
}
