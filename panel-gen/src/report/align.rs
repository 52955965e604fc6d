//! The one table aligner. It measures text as a terminal shows it, so that a Chinese or Japanese
//! character counts as two columns and a combining accent as none.

use unicode_width::UnicodeWidthStr;

use crate::text::wrap;

/// What stands between two columns.
const GAP: &str = "  ";
/// A longer cell sticks out of its column, so that it does not widen every line of the table.
const WIDEST_COLUMN: usize = 200;
/// The text of a [`block`] wraps at this width.
const BLOCK_WIDTH: usize = 100;

/// The side of its column that a cell keeps to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Align {
    Left,
    #[cfg(feature = "cli")]
    Right,
}

/// Replaces control characters, which must not get from a user's file to a terminal.
pub(super) fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}

/// The width of each column's widest cell. Rows may have different numbers of cells.
pub(super) fn widths(rows: &[Vec<String>]) -> Vec<usize> {
    let mut widths: Vec<usize> = Vec::new();
    for row in rows {
        widths.resize(widths.len().max(row.len()), 0);
        for (widest, cell) in widths.iter_mut().zip(row) {
            let width = printable(cell).width().min(WIDEST_COLUMN);
            *widest = width.max(*widest);
        }
    }
    widths
}

/// One line of a table, from each cell's text, its column's width and its side.
pub(super) fn line<'a>(cells: impl IntoIterator<Item = (&'a str, usize, Align)>) -> String {
    let padded = cells.into_iter().map(|(text, width, align)| {
        let text = printable(text);
        let padding = " ".repeat(width.saturating_sub(text.width()));
        match align {
            Align::Left => text + &padding,
            #[cfg(feature = "cli")]
            Align::Right => padding + &text,
        }
    });
    padded.collect::<Vec<_>>().join(GAP).trim_end().to_owned()
}

/// Rows as lines of text, with each column as wide as its widest cell.
pub(crate) fn columns(rows: &[Vec<String>]) -> String {
    let widths = widths(rows);
    let mut text = String::new();
    for row in rows {
        let cells = row.iter().zip(&widths);
        text += &line(cells.map(|(cell, &width)| (cell.as_str(), width, Align::Left)));
        text.push('\n');
    }
    text
}

/// A title over indented pairs of a label and a text that wraps. With no pairs, it is empty.
pub(crate) fn block(title: &str, pairs: &[(impl AsRef<str>, String)]) -> String {
    let mut rows = Vec::new();
    for (label, text) in pairs {
        for (index, line) in wrap(text, BLOCK_WIDTH, "").into_iter().enumerate() {
            let label = if index == 0 { label.as_ref() } else { "" };
            rows.push(vec![String::new(), label.to_owned(), line]);
        }
    }
    if rows.is_empty() {
        return String::new();
    }
    format!("{}\n{}", printable(title).trim_end(), columns(&rows))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wide_characters_take_two_columns_and_accents_none() {
        let rows = [["时钟", "a"], ["e\u{301}", "b"], ["xyz\x1b", "c"]];
        let rows = rows.map(|row| row.map(str::to_owned).to_vec());
        assert_eq!(columns(&rows), "时钟  a\ne\u{301}     b\nxyz   c\n");
    }
}
