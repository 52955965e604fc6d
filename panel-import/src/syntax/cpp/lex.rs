//! Splits source into tokens as the C preprocessor does: `hsync-len` is three.

use std::rc::Rc;

use panel_spec::Source;

use super::{BranchId, Language};
use crate::syntax::place::{Fault, Place, excerpt};

/// Bounds time and memory, counting includes and macro expansions.
const MAX_TOKENS: usize = 2_000_000;

const KEYWORDS: [&str; 9] = [
    "/dts-v1/",
    "/plugin/",
    "/include/",
    "/incbin/",
    "/bits/",
    "/memreserve/",
    "/delete-node/",
    "/delete-property/",
    "/omit-if-no-ref/",
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Name,
    Number,
    String,
    Char,
    /// A macro's parameter, for which no argument is known.
    Parameter,
    /// One character, or a keyword such as `/bits/`.
    Symbol,
}

/// What separates a token from the one before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gap {
    None,
    Space,
    Line,
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub gap: Gap,
    pub branch: BranchId,
    file: u16,
    start: u32,
    end: u32,
}

/// The text that tokens point into.
pub struct Files {
    pub language: Language,
    sources: Vec<Rc<Source>>,
    spent: std::cell::Cell<usize>,
}

impl Files {
    pub fn new(language: Language) -> Self {
        Self {
            language,
            sources: Vec::new(),
            spent: 0.into(),
        }
    }

    pub fn text(&self, token: Token) -> &str {
        &self.sources[usize::from(token.file)].text[token.start as usize..token.end as usize]
    }

    /// The tokens' text, with one space for each gap.
    pub fn join(&self, tokens: &[Token]) -> String {
        let mut text = String::new();
        for &token in tokens {
            if token.gap != Gap::None && !text.is_empty() {
                text.push(' ');
            }
            text.push_str(self.text(token));
        }
        text
    }

    pub fn place(&self, first: Token, last: Token) -> Place {
        let end = if last.file == first.file {
            last.end.max(first.end)
        } else {
            first.end
        };
        Place::Text(
            self.sources[usize::from(first.file)].clone(),
            first.start as usize..end as usize,
        )
    }

    pub fn fault(&self, token: Token, message: impl Into<String>) -> Fault {
        self.place(token, token).fault(message)
    }

    pub fn unknown_macro(&self, name: Token) -> Fault {
        let text = excerpt(self.text(name));
        self.fault(name, format!("the macro `{text}` cannot be evaluated"))
            .hint(self.language.hint())
    }

    /// The index of the `)` that closes the `(` at the start of `tokens`.
    pub fn closing(&self, tokens: &[Token]) -> Result<usize, Fault> {
        let mut depth = 0_usize;
        for (index, &token) in tokens.iter().enumerate() {
            match self.text(token) {
                "(" => depth += 1,
                ")" if depth == 1 => return Ok(index),
                ")" => depth -= 1,
                _ => {}
            }
        }
        Err(self.fault(tokens[0], "this `(` is never closed"))
    }

    /// Counts a token that is read or copied. A long one counts as several.
    pub fn spend(&self, token: Token) -> Result<(), Fault> {
        self.spent
            .set(self.spent.get() + 1 + (token.end - token.start) as usize / 16);
        if self.spent.get() > MAX_TOKENS {
            let message = format!(
                "with its includes and macros, the source has more than {MAX_TOKENS} tokens"
            );
            return Err(self.fault(token, message));
        }
        Ok(())
    }

    /// Adds a file and returns its tokens. The caller limits the number of files and their size.
    pub fn add(&mut self, source: Rc<Source>) -> Result<Vec<Token>, Fault> {
        let file = self.sources.len() as u16;
        self.sources.push(source.clone());
        let text = source.text.as_str();
        let (mut tokens, mut at, mut gap) = (Vec::new(), 0, Gap::Line);
        while let Some(first) = text[at..].chars().next() {
            let rest = &text[at..];
            if rest.starts_with("\\\n") {
                at += 2;
            } else if first.is_whitespace() {
                gap = gap.max(if first == '\n' { Gap::Line } else { Gap::Space });
                at += first.len_utf8();
            } else if rest.starts_with("//") {
                at += rest.find('\n').unwrap_or(rest.len());
            } else if let Some(comment) = rest.strip_prefix("/*") {
                let unclosed = || {
                    Place::Text(source.clone(), at..at + 2)
                        .fault("this comment is never closed: is the file cut?")
                };
                at += comment.find("*/").ok_or_else(unclosed)? + 4;
                gap = gap.max(Gap::Space);
            } else {
                let (kind, length) = measure(rest, first);
                let token = Token {
                    kind,
                    gap,
                    branch: None,
                    file,
                    start: at as u32,
                    end: (at + length) as u32,
                };
                self.spend(token)?;
                tokens.push(token);
                at += length;
                gap = Gap::None;
            }
        }
        Ok(tokens)
    }
}

/// The kind and length of the token at the start of `text`.
fn measure(text: &str, first: char) -> (Kind, usize) {
    let is_word = |c: char| c.is_ascii_alphanumeric() || c == '_';
    match first {
        '0'..='9' => {
            // C++ separates digits with apostrophes: 16'000'000.
            let is_digit_at = |at: usize| text.as_bytes().get(at).is_some_and(u8::is_ascii_digit);
            let is_part = |(at, c): (usize, char)| is_word(c) || (c == '\'' && is_digit_at(at + 1));
            let length = text.char_indices().take_while(|&each| is_part(each));
            (Kind::Number, length.count())
        }
        _ if is_word(first) => (Kind::Name, text.find(|c| !is_word(c)).unwrap_or(text.len())),
        '"' => quoted(text, first, Kind::String),
        '\'' => quoted(text, first, Kind::Char),
        _ => {
            let keyword = KEYWORDS
                .iter()
                .find(|keyword| first == '/' && text.starts_with(**keyword));
            (
                Kind::Symbol,
                keyword.map_or(first.len_utf8(), |keyword| keyword.len()),
            )
        }
    }
}

/// A quote that is not closed on its line makes the rest of the line one stray symbol. That is
/// an error only where it is parsed, and not in `#if 0` or `#warning`.
fn quoted(text: &str, quote: char, kind: Kind) -> (Kind, usize) {
    let mut escaped = false;
    for (at, c) in text.char_indices().skip(1) {
        match c {
            _ if escaped => escaped = false,
            '\\' => escaped = true,
            '\n' => return (Kind::Symbol, at),
            _ if c == quote => return (kind, at + 1),
            _ => {}
        }
    }
    (Kind::Symbol, text.len())
}
