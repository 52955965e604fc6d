//! A place in a file, and the excerpt that shows it.

use std::fmt::{self, Write};
use std::ops::Range;

use super::{BLUE, printable};
use crate::Source;

/// Characters of a source line that are shown on each side of the position.
const CONTEXT: usize = 100;

/// A place in a file, with the line that holds it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    pub file: String,
    pub line: usize,
    /// In characters, from 1.
    pub column: usize,
    excerpt: String,
    /// The terminal columns of `excerpt` to underline.
    marked: Range<usize>,
}

impl Location {
    /// The place of a range of bytes in `source.text`.
    pub fn new(source: &Source, span: Range<usize>) -> Self {
        let (source, span) = source.origin(span);
        let text: &str = &source.text;
        let start = (0..=span.start.min(text.len()))
            .rfind(|&at| text.is_char_boundary(at))
            .unwrap_or(0);
        let (before, after) = text.split_at(start);
        let left = before.rsplit('\n').next().unwrap_or_default();
        let right = after.split('\n').next().unwrap_or_default();

        let shown_from = left.char_indices().nth_back(CONTEXT - 1);
        let shown_left = &left[shown_from.map_or(0, |(at, _)| at)..];
        let shown_right: String = right.chars().take(CONTEXT).collect();
        let indent: usize = shown_left.chars().map(terminal_width).sum();
        let underlined: usize = shown_right
            .char_indices()
            .take_while(|(at, _)| *at < span.len())
            .map(|(_, character)| terminal_width(character))
            .sum();
        Self {
            file: source.name.clone(),
            line: before.matches('\n').count() + 1,
            column: left.chars().count() + 1,
            excerpt: printable(&format!("{shown_left}{shown_right}")),
            marked: indent..indent + underlined.max(1),
        }
    }

    pub(super) fn render(
        &self,
        out: &mut String,
        paint: &dyn Fn(&str, &str) -> String,
    ) -> fmt::Result {
        let Self { line, column, .. } = self;
        let number = line.to_string();
        let gap = " ".repeat(number.len());
        let (arrow, bar) = (paint(BLUE, "-->"), paint(BLUE, "|"));
        let indent = " ".repeat(self.marked.start);
        let carets = paint(BLUE, &"^".repeat(self.marked.len()));
        let (file, excerpt) = (printable(&self.file), self.excerpt.trim_end());
        writeln!(out, "{gap}{arrow} {file}:{line}:{column}")?;
        writeln!(out, "{} {bar} {excerpt}", paint(BLUE, &number))?;
        writeln!(out, "{gap} {bar} {indent}{carets}")
    }
}

/// The columns that a terminal gives a character. These few ranges cover the scripts of datasheets,
/// and spare every firmware build the tables of `unicode-width`, against which they are tested.
fn terminal_width(character: char) -> usize {
    match u32::from(character) {
        // Combining accents, joiners, variation selectors, and the voicing marks of kana.
        0x0300..=0x036F | 0x200B..=0x200F | 0xFE00..=0xFE0F | 0x3099..=0x309A => 0,
        // Chinese, Japanese and Korean, with their punctuation and their signs for units.
        0x1100..=0x115F | 0x2E80..=0x303E | 0x3041..=0xA4CF | 0xAC00..=0xD7A3 => 2,
        0xF900..=0xFAFF | 0xFE30..=0xFE6F | 0x2_0000..=0x3_FFFD => 2,
        // Full-width forms, and emoji.
        0xFF01..=0xFF60 | 0xFFE0..=0xFFE6 | 0x1_F300..=0x1_F64F | 0x1_F900..=0x1_F9FF => 2,
        _ => 1,
    }
}

#[cfg(test)]
mod tests {
    use unicode_width::UnicodeWidthStr;

    use super::*;

    #[test]
    fn the_carets_stand_under_the_cell_in_any_script() {
        for name in [
            "clock",
            "像素时钟",
            "ドットクロック、ｸﾛｯｸ",
            "화소 클럭",
            "частота µs ℃ ㎒",
            "（１０５６）",
            "fre\u{301}quence 🙂",
        ] {
            let (before, cell) = (format!("name: \"{name}\", min: "), format!("\"x{name}\""));
            let source = Source::new("a.ron", format!("{before}{cell}, max: 1"));
            let place = Location::new(&source, before.len()..before.len() + cell.len());
            assert_eq!(place.marked.start, before.width(), "{name}");
            assert_eq!(place.marked.len(), cell.width(), "{name}");
            assert_eq!(place.column, before.chars().count() + 1);
        }
    }
}
