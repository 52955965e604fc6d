//! Plain text and words from what a PDF, a spreadsheet or Markdown leaves in a cell.

use panel_spec::cell;

pub(super) use crate::sheet::vocabulary::{has_any, is_in};

const MARKUP: [(&str, &str); 20] = [
    ("<br>", " "),
    ("<br/>", " "),
    ("<br />", " "),
    ("&nbsp;", " "),
    (" <sub>", ""),
    ("<sub>", ""),
    ("</sub>", ""),
    ("<sup>", " *"),
    ("</sup>", ""),
    ("<b>", ""),
    ("</b>", ""),
    ("**", ""),
    ("\\mu", "µ"),
    ("\\mathrm", ""),
    ("\\rm", ""),
    ("\\text", ""),
    (" _{", ""),
    ("_{", ""),
    ("\\_", "_"),
    ("\\*", "*"),
];

/// Cyrillic letters, and the Latin ones that look the same.
const CYRILLIC: &str = "АВСЕНКМОРТХасеорху";
const LATIN: &[u8] = b"ABCEHKMOPTXaceopxy";

/// Text without markup, with single spaces, and with ASCII for full-width forms and for stray
/// Cyrillic letters.
pub(in crate::sheet) fn plain(text: &str) -> String {
    let mut text = text.to_owned();
    if text.contains(['<', '&', '*', '\\', '{']) {
        for (markup, replacement) in MARKUP {
            text = text.replace(markup, replacement);
        }
        text.retain(|c| !"${}".contains(c));
    }
    text.retain(|c| c != '`');
    if !text.is_ascii() {
        let is_only_cyrillic = |c| ('А'..='я').contains(&c) && !CYRILLIC.contains(c);
        let keeps_cyrillic = text.contains(is_only_cyrillic);
        let latin = |c| match CYRILLIC.chars().position(|twin| twin == c) {
            Some(at) if !keeps_cyrillic => char::from(LATIN[at]),
            _ => c,
        };
        text = cell::plain(&text).chars().map(latin).collect();
    }
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The runs of letters and digits in `text`, in lower case.
pub(crate) fn words(text: &str) -> Vec<String> {
    let runs = text.split(|c: char| !c.is_alphanumeric());
    runs.filter(|word| !word.is_empty())
        .map(str::to_lowercase)
        .collect()
}

/// The text without what stands in brackets.
pub(in crate::sheet) fn outside_brackets(text: &str) -> String {
    let mut depth = 0_usize;
    let blank_inside = |c| {
        depth += usize::from(matches!(c, '(' | '['));
        let shown = if depth == 0 { c } else { ' ' };
        depth = depth.saturating_sub(usize::from(matches!(c, ')' | ']')));
        shown
    };
    text.chars().map(blank_inside).collect()
}

/// Whether a character is Chinese, Japanese or Korean.
pub(in crate::sheet) fn is_east_asian(c: char) -> bool {
    matches!(c, '\u{3040}'..='\u{9fff}' | '\u{ac00}'..='\u{d7af}' | '\u{ff66}'..='\u{ff9f}')
}

/// Whether one wrong, missing or extra letter makes one word the other.
pub(in crate::sheet) fn is_one_letter_off(a: &str, b: &str) -> bool {
    let (a, b) = (a.as_bytes(), b.as_bytes());
    let same_start = a.iter().zip(b).take_while(|(a, b)| a == b).count();
    let (a, b) = (&a[same_start..], &b[same_start..]);
    let ends = a.iter().rev().zip(b.iter().rev());
    let same_end = ends.take_while(|(a, b)| a == b).count();
    a.len().max(b.len()) - same_end <= 1
}

/// The start of `text`, at most this many bytes long.
pub(in crate::sheet) fn cut(text: &str, bytes: usize) -> &str {
    let end = (0..=bytes.min(text.len())).rfind(|&end| text.is_char_boundary(end));
    &text[..end.unwrap_or(0)]
}
