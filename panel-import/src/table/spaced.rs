//! Finds the cells of a table that was copied straight from a PDF, with only spaces between them.
//!
//! An empty cell leaves no trace in such text. So a row is read only if it has its unit and a value
//! or a dash for every column, and nothing is carried over from the row above.

use panel_spec::cell::{Content, Entry};

use super::columns::{Heading, split_unit};
use super::lines::Line;
use super::vocabulary::{self, Axis, Dimension, Label, Meaning, Role};

/// A longer line is a sentence.
const MAX_WORDS: usize = 60;

/// Whether a line is the one of a heading that has `Min Typ Max`.
pub(super) fn is_heading(line: &str) -> bool {
    let words = line.split(' ').count();
    words <= MAX_WORDS && bounds(line).len() > 1 && 3 * heading_words(line) >= 2 * words
}

fn bounds(line: &str) -> Vec<&str> {
    line.split(' ')
        .filter(|word| matches!(Heading::of(word), Heading::Bound(_)))
        .collect()
}

fn heading_words(line: &str) -> usize {
    line.split(' ')
        .filter(|word| {
            word.starts_with(char::is_alphabetic) && Heading::of(word) != Heading::Unknown
        })
        .count()
}

/// A heading of two rows comes as several lines, such as `Values`, `Item Symbol` and `Unit Remark`.
fn is_fragment(line: &Line) -> bool {
    matches!(&line.cells[..], [text] if heading_words(text) == text.split(' ').count() && !is_heading(text))
}

/// Splits lines of one cell each into name, symbol, values, unit and note, under a heading to match.
pub(super) fn split(lines: Vec<Line<'_>>) -> Vec<Line<'_>> {
    let mut split: Vec<Line> = Vec::new();
    let mut columns = 0;
    let mut lines = lines.into_iter().peekable();
    while let Some(mut line) = lines.next() {
        let text = line.cells.concat();
        let words: Vec<&str> = text.split(' ').collect();
        if is_heading(&text) {
            while let Some(above) = split.pop_if(|above| is_fragment(above)) {
                line.span.start = above.span.start;
            }
            while let Some(below) = lines.next_if(is_fragment) {
                line.span.end = below.span.end;
            }
            let bounds = bounds(&text);
            columns = bounds.len();
            line.cells = [&["Item", "Symbol"], &bounds[..], &["Unit", "Note"]]
                .concat()
                .into_iter()
                .map(str::to_owned)
                .collect();
        } else if columns > 0 && words.len() <= MAX_WORDS {
            match row(&words, columns) {
                Some(Ok(cells)) => line.cells = cells,
                Some(Err(why)) => line.fault = Some(why),
                None => {}
            }
        }
        split.push(line);
    }
    split
}

/// Whether a word can only be a value. A formula such as `TH-664` looks like a name or a symbol.
fn is_figure(word: &str) -> bool {
    match Entry::parse(word).content {
        Content::Formula(_) => false,
        Content::Invalid(_) => {
            !word.contains(char::is_alphabetic)
                && word.starts_with(|c: char| c.is_ascii_digit())
                && !word.ends_with(['.', ')'])
        }
        Content::Blank | Content::Tbd | Content::Number(_) => true,
    }
}

fn is_formula(word: &str) -> bool {
    matches!(Entry::parse(word).content, Content::Formula(_))
        && (word.contains(['-', '+', '*'])
            || word
                .trim_start_matches('(')
                .starts_with(|c: char| c.is_ascii_digit()))
}

/// The cells of a row, or why they cannot be told apart. `None` for a line of text.
fn row(words: &[&str], columns: usize) -> Option<Result<Vec<String>, String>> {
    // How many of the words before `end` are values. A formula counts only where a column is left for it.
    let values_before = |end: usize| {
        let is_value = |&(count, word): &(usize, &&str)| {
            is_figure(word) || count < columns && is_formula(word)
        };
        let count = words[..end]
            .iter()
            .rev()
            .enumerate()
            .take_while(is_value)
            .count();
        let has_number = words[end - count..end]
            .iter()
            .any(|word| is_figure(word) && word.contains(|c: char| c.is_ascii_digit()));
        // A lone number at the start is that of a section or a footnote.
        if has_number && end > 1 { count } else { 0 }
    };
    let ends = (0..words.len())
        .rev()
        .filter(|&at| split_unit(words[at]).0.dimension.is_some());
    let Some((end, count)) = ends
        .map(|end| (end, values_before(end)))
        .filter(|&(_, count)| count > 0)
        .max_by_key(|&(_, count)| count)
    else {
        let has_values = (0..=words.len()).any(|end| values_before(end) >= columns);
        return has_values.then(|| {
            Err("it has no known unit after its values; a merged cell's unit must be typed in each row".to_owned())
        });
    };
    let (label, mut values) = (&words[..end - count], words[end - count..end].to_vec());
    let (name, symbol) = match label {
        [name @ .., symbol] if vocabulary::looks_like_a_symbol(symbol) => {
            (name.join(" "), (*symbol).to_owned())
        }
        [] => {
            return Some(Err(
                "it has no name or symbol; a merged cell's name must be typed in each row"
                    .to_owned(),
            ));
        }
        name => (name.join(" "), String::new()),
    };
    let label = Label {
        name,
        symbol,
        ..Label::default()
    };
    // The active size is the one value that means the same in any column.
    let is_active = |axis| {
        vocabulary::meaning(&label, Some(Dimension::Count(axis)))
            == Some(Meaning::Count(axis, Role::Active))
    };
    if count == 1 && (is_active(Axis::H) || is_active(Axis::V)) {
        values.resize(columns, "-");
    }
    if values.len() != columns
        || values
            .iter()
            .any(|value| matches!(value.as_bytes(), [b'0', b'0'..=b'9', ..]))
    {
        return Some(Err(format!(
            "its values do not show which of the {columns} columns each is in; type `-` for an empty cell, and no space within a number"
        )));
    }
    let cells = values.into_iter().chain([words[end]]).map(str::to_owned);
    Some(Ok([label.name, label.symbol]
        .into_iter()
        .chain(cells)
        .chain([words[end + 1..].join(" ")])
        .collect()))
}
