//! Finds places in RON text. Values keep no spans, so a lint names a value by its path, and the
//! text is walked only when there is something to report.

use std::ops::Range;

/// The deepest nesting of brackets that a file may have.
pub(super) const MAX_DEPTH: usize = 32;
/// The most pairs of brackets that it may have. A row of three bytes takes a kilobyte to hold.
pub(super) const MAX_GROUPS: usize = 65_536;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Step {
    Field(&'static str),
    Index(usize),
}

/// The path of a value in a file: `At::ROOT.field("timing").index(0)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct At([Option<Step>; 7]);

impl At {
    pub const ROOT: Self = Self([None; 7]);

    /// A top-level field.
    pub fn top(name: &'static str) -> Self {
        Self::ROOT.field(name)
    }

    pub fn field(self, name: &'static str) -> Self {
        self.then(Step::Field(name))
    }

    /// An item of a list or a tuple.
    pub fn index(self, index: usize) -> Self {
        self.then(Step::Index(index))
    }

    /// The items of the list at this path, each with its own path.
    pub fn each<T>(self, items: &[T]) -> impl Iterator<Item = (At, &T)> + Clone {
        items
            .iter()
            .enumerate()
            .map(move |(index, item)| (self.index(index), item))
    }

    /// A path that is too long names the value around the one that was meant.
    fn then(mut self, step: Step) -> Self {
        if let Some(free) = self.0.iter_mut().find(|slot| slot.is_none()) {
            *free = Some(step);
        }
        self
    }
}

/// The first token at or after `from`: a string, a word or one other character.
fn token(text: &str, mut from: usize) -> Option<Range<usize>> {
    let bytes = text.as_bytes();
    loop {
        from = match bytes.get(from..)? {
            [] => return None,
            [byte, ..] if byte.is_ascii_whitespace() => from + 1,
            [b'/', b'/', ..] | [b'#', b'!', ..] => from + text[from..].find('\n')?,
            [b'/', b'*', ..] => comment_end(bytes, from)?,
            _ => break,
        };
    }
    let rest = &text[from..];
    let is_word = |c: char| c.is_alphanumeric() || "_.+-".contains(c);
    let length = match rest
        .strip_prefix('r')
        .map(|raw| raw.trim_start_matches('#'))
    {
        Some(quoted) if quoted.starts_with('"') => {
            let opening = rest.len() - quoted.len() + 1;
            let closing = format!("\"{}", &rest[1..opening - 1]);
            rest[opening..]
                .find(&closing)
                .map_or(rest.len(), |at| opening + at + closing.len())
        }
        _ if rest.starts_with('"') => string_length(rest.as_bytes()),
        _ if rest.starts_with(is_word) => rest.find(|c| !is_word(c)).unwrap_or(rest.len()),
        _ => rest.chars().next()?.len_utf8(),
    };
    Some(from..from + length)
}

/// The end of the block comment that starts at `at`. Such comments nest.
fn comment_end(bytes: &[u8], mut at: usize) -> Option<usize> {
    let mut depth = 0_usize;
    loop {
        match bytes.get(at..at + 2)? {
            b"/*" => (depth, at) = (depth + 1, at + 2),
            b"*/" if depth == 1 => return Some(at + 2),
            b"*/" => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
}

fn string_length(bytes: &[u8]) -> usize {
    let mut at = 1;
    while let Some(&byte) = bytes.get(at) {
        match byte {
            b'"' => return at + 1,
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
    bytes.len()
}

fn tokens(text: &str, from: usize) -> impl Iterator<Item = Range<usize>> {
    std::iter::successors(token(text, from), |last| token(text, last.end))
}

/// The text from its first token to its last.
pub(super) fn without_outer_comments(text: &str) -> &str {
    let whole = tokens(text, 0).reduce(|first, next| first.start..next.end);
    &text[whole.unwrap_or_default()]
}

/// A field of a struct, or an item of a list.
#[derive(Clone)]
pub struct Child {
    pub key: Option<Range<usize>>,
    pub value: Range<usize>,
    /// From the key to the comma, both included.
    pub whole: Range<usize>,
}

/// The children of a value such as `(..)`, `[..]` or `Name(..)`.
pub(super) fn children(text: &str, value: Range<usize>) -> impl Iterator<Item = Child> {
    let text = &text[..value.end];
    let opening = tokens(text, value.start)
        .take(2)
        .find(|token| matches!(&text[token.clone()], "(" | "[" | "{"));
    let first = opening.and_then(|opening| child(text, opening.end));
    std::iter::successors(first, |last| child(text, last.whole.end))
}

fn child(text: &str, from: usize) -> Option<Child> {
    let first = token(text, from)?;
    let colon = token(text, first.end).filter(|colon| &text[colon.clone()] == ":");
    let start = colon
        .as_ref()
        .map_or(Some(first.clone()), |colon| token(text, colon.end))?
        .start;
    let (mut end, mut whole_end, mut depth) = (start, None, 0_usize);
    for token in tokens(text, start) {
        match &text[token.clone()] {
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" if depth == 0 => break,
            ")" | "]" | "}" => depth -= 1,
            "," if depth == 0 => {
                whole_end = Some(token.end);
                break;
            }
            _ => {}
        }
        end = token.end;
    }
    let whole = first.start..whole_end.unwrap_or(end);
    (!whole.is_empty()).then(|| Child {
        key: colon.map(|_| first),
        value: start..end,
        whole,
    })
}

pub(super) fn root(text: &str) -> Range<usize> {
    token(text, 0).map_or(0, |first| first.start)..text.len()
}

pub(super) fn field(text: &str, parent: Range<usize>, name: &str) -> Option<Child> {
    children(text, parent).find(|child| child.key.clone().is_some_and(|key| &text[key] == name))
}

pub(crate) fn top_level_keys(text: &str) -> impl Iterator<Item = &str> {
    children(text, root(text)).filter_map(|child| Some(&text[child.key?]))
}

pub(super) fn find(text: &str, at: At) -> Range<usize> {
    let mut span = root(text);
    for step in at.0.into_iter().flatten() {
        let child = match step {
            Step::Field(name) => field(text, span.clone(), name),
            Step::Index(index) => children(text, span.clone()).nth(index),
        };
        let Some(child) = child else { break };
        span = child.value;
    }
    span
}

/// The children around an offset, outermost first, each with its index in its parent.
pub(super) fn around(text: &str, offset: usize) -> Vec<(usize, Child)> {
    let inside = |parent: Range<usize>| {
        children(text, parent)
            .enumerate()
            .find(|(_, child)| child.whole.contains(&offset))
    };
    std::iter::successors(inside(root(text)), |(_, last)| inside(last.value.clone())).collect()
}

/// An entry that could not be read and was left out.
pub(crate) struct Gap {
    pub(super) span: Range<usize>,
    /// The index and the key of each entry on the way to it, and its own.
    pub(super) path: Vec<(usize, String)>,
}

impl Gap {
    /// How many levels below a path this lies, if it is within the value there.
    pub(super) fn below(&self, at: At) -> Option<usize> {
        let mut own = self.path.iter();
        let within = at.0.into_iter().flatten().all(|step| {
            own.next().is_some_and(|(index, key)| match step {
                Step::Field(name) => key == name,
                Step::Index(wanted) => *index == wanted,
            })
        });
        within.then(|| own.len())
    }
}

/// What can be wrong with the brackets.
pub(super) enum Unpaired {
    TooDeep(Range<usize>),
    TooMany(Range<usize>),
    NeverClosed(Range<usize>),
    Stray(Range<usize>),
}

pub(super) fn unpaired(text: &str) -> Option<Unpaired> {
    let mut open: Vec<Range<usize>> = Vec::new();
    let mut groups = 0_usize;
    for token in tokens(text, 0) {
        let opening = match &text[token.clone()] {
            "(" | "[" | "{" if open.len() == MAX_DEPTH => return Some(Unpaired::TooDeep(token)),
            "(" | "[" | "{" if groups == MAX_GROUPS => return Some(Unpaired::TooMany(token)),
            "(" | "[" | "{" => {
                groups += 1;
                open.push(token);
                continue;
            }
            ")" => "(",
            "]" => "[",
            "}" => "{",
            _ => continue,
        };
        if open.pop().is_none_or(|last| &text[last] != opening) {
            return Some(Unpaired::Stray(token));
        }
    }
    open.pop().map(Unpaired::NeverClosed)
}
