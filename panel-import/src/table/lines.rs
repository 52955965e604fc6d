//! Splits pasted text into lines of cells, and strips what a PDF or Markdown left in them.

use std::ops::Range;

use panel_spec::cell::{self, Content, Entry};

use crate::Problem;

pub(super) const MAX_BYTES: usize = 128 << 10;
const MAX_LINES: usize = 2000;
const MAX_LINE_BYTES: usize = 4000;

/// One row of a table, or one line of the text around it.
pub(super) struct Line<'a> {
    pub span: Range<usize>,
    pub text: &'a str,
    pub cells: Vec<String>,
    /// Why its cells cannot be told apart.
    pub fault: Option<String>,
}

impl Line<'_> {
    pub fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells
            .iter()
            .map(String::as_str)
            .filter(|cell| !cell.is_empty())
    }

    pub fn has_figures(&self) -> bool {
        self.filled().any(is_number)
    }
}

pub(super) fn is_number(cell: &str) -> bool {
    matches!(Entry::parse(cell).content, Content::Number(_))
}

/// The separators of tab-separated text, Markdown and the two kinds of CSV.
pub(super) const SEPARATORS: [char; 4] = ['\t', '|', ',', ';'];

/// The cells of one line, to find out which separator a file uses.
pub(super) fn sample(line: &str, separator: char) -> Vec<String> {
    let cells = line
        .strip_prefix('|')
        .unwrap_or(line)
        .split(separator)
        .take(100);
    cells
        .map(|cell| plain(cell.trim().trim_matches('"')))
        .collect()
}

/// The lines of `text`, without empty ones and Markdown's rules. With a space for the separator, each is one cell.
pub(super) fn split(text: &str, separator: char) -> Result<Vec<Line<'_>>, Problem> {
    if text.len() > MAX_BYTES {
        return Err(Problem::new(
            "a file of tables is at most 128 KiB: paste only the timing tables",
            0..0,
        ));
    }
    let mut lines = Vec::new();
    let mut start = 0;
    while start < text.len() {
        let (cells, length) = record(&text[start..], separator)
            .map_err(|message| Problem::new(message, start..start))?;
        let raw = text[start..start + length].trim_end_matches(['\r', '\n']);
        let span = start..start + raw.len();
        start += length;
        let is_rule = |cell: &String| cell.chars().all(|c| "-:=+ ".contains(c));
        if cells
            .iter()
            .all(|cell| is_rule(cell) || cell.trim().is_empty())
        {
            continue;
        }
        if lines.len() == MAX_LINES {
            let message = format!("more than {MAX_LINES} lines: paste only the timing tables");
            return Err(Problem::new(message, span));
        }
        lines.push(Line {
            span,
            text: raw,
            cells: cells.iter().map(|cell| plain(cell)).collect(),
            fault: None,
        });
    }
    Ok(lines)
}

/// The cells of the first record in `text`, and its length. A quoted cell may hold newlines.
fn record(text: &str, separator: char) -> Result<(Vec<String>, usize), String> {
    let length = text
        .bytes()
        .position(|b| b == b'\n' || b == b'\r')
        .map_or(text.len(), |at| at + 1);
    let line = text[..length].trim_end_matches(['\r', '\n']);
    if length > MAX_LINE_BYTES {
        return Err(format!(
            "this line is longer than {MAX_LINE_BYTES} bytes, so it is not a table row"
        ));
    }
    if separator == ' ' {
        return Ok((vec![line.to_owned()], length));
    }
    if separator == '|' {
        let line = line.trim().replace("\\|", "¦");
        let line = line.strip_prefix('|').unwrap_or(&line);
        return Ok((line.split('|').map(str::to_owned).collect(), length));
    }
    if !line.contains('"') {
        return Ok((line.split(separator).map(str::to_owned).collect(), length));
    }
    let window = &text.as_bytes()[..text.len().min(MAX_LINE_BYTES)];
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(separator as u8)
        .has_headers(false)
        .from_reader(window);
    let mut cells = csv::StringRecord::new();
    let read = reader.read_record(&mut cells).is_ok();
    let end = reader.position().byte() as usize;
    let is_closed = |record: &str| end <= length || record.matches('"').count().is_multiple_of(2);
    match text.get(..end) {
        Some(record) if read && end > 0 && end < MAX_LINE_BYTES && is_closed(record) => {
            Ok((cells.iter().map(str::to_owned).collect(), end))
        }
        _ => Err("a quoted cell in this row is never closed".to_owned()),
    }
}

/// A cell without markup, with single spaces, and with ASCII for full-width forms and for stray Cyrillic twins.
pub(super) fn plain(cell: &str) -> String {
    const MARKUP: [(&str, &str); 15] = [
        ("<br>", " "),
        ("<br/>", " "),
        ("<br />", " "),
        ("&nbsp;", " "),
        ("<sub>", ""),
        ("</sub>", ""),
        ("<b>", ""),
        ("</b>", ""),
        ("**", ""),
        ("\\mu", "µ"),
        ("\\mathrm", ""),
        ("\\text", ""),
        ("_{", ""),
        ("\\_", "_"),
        ("\\*", "*"),
    ];
    const CYRILLIC: &str = "АВСЕНКМОРТХасеорху";
    const LATIN: &[u8] = b"ABCEHKMOPTXaceopxy";
    let mut text = cell.to_owned();
    for (markup, replacement) in MARKUP {
        if text.contains(markup) {
            text = text.replace(markup, replacement);
        }
    }
    let is_cyrillic = text
        .chars()
        .any(|c| ('А'..='я').contains(&c) && !CYRILLIC.contains(c));
    let latin = |c| {
        CYRILLIC
            .chars()
            .position(|twin| twin == c && !is_cyrillic)
            .map_or(c, |at| char::from(LATIN[at]))
    };
    let text: String = cell::plain(&text)
        .chars()
        .filter(|c| !"${}`".contains(*c))
        .map(latin)
        .collect();
    let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
    // Also where it is no value, or would be split as `min/typ/max`.
    if text.eq_ignore_ascii_case("n/a") {
        "-".to_owned()
    } else {
        text
    }
}

/// The runs of letters and digits in `text`, in lower case.
pub(super) fn words(text: &str) -> Vec<String> {
    let runs = text.split(|c: char| !c.is_alphanumeric());
    runs.filter(|word| !word.is_empty())
        .map(str::to_lowercase)
        .collect()
}
