//! Turns text and workbooks into documents, and finds the tables that have no rules.

mod fields;
mod layout;
pub(super) mod separated;
pub(super) mod unruled;
pub(super) mod workbook;

use std::ops::Range;

use panel_spec::{Diagnostic, Source};

use super::wording::{cut, plain};
use crate::sheet::document::{Area, Block, Document, Page, Text};

const MAX_BYTES: usize = 128 << 10;
const MAX_LINES: usize = 2000;
const MAX_LINE_BYTES: usize = 4000;

/// Whether some line near the start of `text` is a table's heading.
pub(crate) fn has_heading(text: &str) -> bool {
    let start = cut(text, MAX_BYTES);
    separated::separator(start).is_some() || unruled::has_heading(&word_lines(start))
}

/// Text with tabs, commas, semicolons, `|` or only spaces between its cells.
pub(super) fn text_document(source: &Source) -> Result<Document, Diagnostic> {
    let text = &source.text;
    let refuse = |message: String, span| Diagnostic::error(message).at(source, span);
    if text.len() > MAX_BYTES {
        let message = "a file of tables is at most 128 KiB: paste only the timing tables";
        return Err(refuse(message.to_owned(), 0..0));
    }
    let filled = || lines(text).filter(|(_, line)| !line.trim().is_empty());
    if let Some((span, _)) = filled().nth(MAX_LINES) {
        let message = format!("more than {MAX_LINES} lines: paste only the timing tables");
        return Err(refuse(message, span));
    }
    if let Some((span, _)) = filled().find(|(_, line)| line.len() > MAX_LINE_BYTES) {
        let message =
            format!("this line is longer than {MAX_LINE_BYTES} bytes, so it is not a table row");
        return Err(refuse(message, span));
    }
    let blocks = match separated::separator(text) {
        Some(separator) => {
            let grid = separated::grid(text, separator).map_err(|span| {
                refuse("a quoted cell in this row is never closed".to_owned(), span)
            })?;
            vec![Block::Table(grid)]
        }
        None => word_lines(text),
    };
    Ok(Document {
        pages: vec![Page {
            blocks,
            ..Page::default()
        }],
    })
}

/// Each line with its bytes, without the line end.
fn lines(text: &str) -> impl Iterator<Item = (Range<usize>, &str)> {
    let mut start = 0;
    text.split('\n').map(move |line| {
        let span = start..start + line.len();
        start = span.end + 1;
        (span, line)
    })
}

/// The lines that have words, each word at its column.
fn word_lines(text: &str) -> Vec<Block> {
    let mut blocks = Vec::new();
    for (number, (span, line)) in lines(text).enumerate() {
        let (mut column, mut start) = (0, span.start);
        let mut words = Vec::new();
        for piece in line.split_inclusive(char::is_whitespace) {
            let word = piece.trim_end();
            let width = word.chars().count();
            if width > 0 {
                words.push(Text {
                    text: plain(word),
                    area: text_area(number, column..column + width),
                    span: Some(start..start + word.len()),
                    is_from_picture: false,
                });
            }
            column += width + 1;
            if piece.ends_with('\t') {
                column = (column + 1).next_multiple_of(8);
            }
            start += piece.len();
        }
        words.retain(|word| !word.text.is_empty());
        if !words.is_empty() {
            blocks.push(Block::Line(words));
        }
    }
    blocks
}

/// Some columns of one line or row, both counted from 0.
fn text_area(line: usize, columns: Range<usize>) -> Area {
    Area {
        left: columns.start as f32,
        top: line as f32,
        right: columns.end as f32,
        bottom: line as f32 + 1.0,
    }
}
