//! Splits C source into tokens, without running the preprocessor.

use std::ops::Range;

use crate::Problem;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// An identifier, a keyword or a number.
    Word,
    /// A string or character literal, with its quotes.
    Quoted,
    /// A whole preprocessor line.
    Directive,
    Punctuation,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub start: usize,
}

impl Token<'_> {
    pub fn span(&self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }
}

/// The tokens of `source`, without its comments and white space.
pub(super) fn split(source: &str) -> Result<Vec<Token<'_>>, Problem> {
    let mut tokens = Vec::new();
    let mut start = 0;
    while let Some(first) = source[start..].chars().next() {
        let rest = &source[start..];
        let (kind, length) = if let Some(comment) = rest.strip_prefix("/*") {
            let end = comment.find("*/").ok_or_else(|| {
                Problem::new(
                    "this comment never ends: is the file cut?",
                    start..start + 2,
                )
            })?;
            (None, end + 4)
        } else if rest.starts_with("//") {
            (None, logical_line(rest))
        } else if first.is_whitespace() {
            (None, first.len_utf8())
        } else if first == '#' {
            (Some(Kind::Directive), directive(rest))
        } else if first == '"' || first == '\'' {
            (Some(Kind::Quoted), literal(rest, first))
        } else if is_word(first) {
            (
                Some(Kind::Word),
                rest.find(|c| !is_word(c)).unwrap_or(rest.len()),
            )
        } else {
            (Some(Kind::Punctuation), first.len_utf8())
        };
        if let Some(kind) = kind {
            tokens.push(Token {
                kind,
                text: &rest[..length],
                start,
            });
        }
        start += length;
    }
    Ok(tokens)
}

fn is_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

/// Whether the newline at `at` ends its line, as it does unless a backslash precedes it.
fn ends_line(text: &str, at: usize) -> bool {
    text.as_bytes()[at] == b'\n' && !text[..at].trim_end_matches('\r').ends_with('\\')
}

fn logical_line(text: &str) -> usize {
    (0..text.len())
        .find(|&at| ends_line(text, at))
        .unwrap_or(text.len())
}

/// The length of a preprocessor line, up to any comment, which may run over several lines.
fn directive(text: &str) -> usize {
    (0..text.len())
        .find(|&at| ends_line(text, at) || text.as_bytes()[at..].starts_with(b"/*"))
        .unwrap_or(text.len())
}

/// The length of a literal. One that is not closed stops at the end of its line.
fn literal(text: &str, quote: char) -> usize {
    let mut escaped = false;
    for (at, c) in text.char_indices().skip(1) {
        match c {
            _ if escaped => escaped = false,
            '\\' => escaped = true,
            '\n' => return at,
            _ if c == quote => return at + 1,
            _ => {}
        }
    }
    text.len()
}
