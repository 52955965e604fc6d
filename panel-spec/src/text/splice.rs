//! Where a field or an item stands, or goes, in RON text that is otherwise left as it is.

use std::ops::Range;

use super::from_str;
use super::outline::{self, Child};

/// A place for a field, as offsets into the text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Splice {
    /// The field exists here, from its name to its comma.
    Replace(Range<usize>),
    /// The field is new.
    Append {
        /// The end of the last field, if no comma follows it.
        missing_comma: Option<usize>,
        /// The closing bracket.
        closing: usize,
    },
}

impl Splice {
    /// The place of the field at a path of names. `None` if a field on the way to it is absent.
    pub fn find(text: &str, path: &[&str]) -> Option<Self> {
        let (name, parents) = path.split_last()?;
        match outline::field(text, value(text, parents)?, name) {
            Some(existing) => Some(Self::Replace(existing.whole)),
            None => Self::end_of(text, parents),
        }
    }

    /// The place after the last field or item of the value at a path.
    pub fn end_of(text: &str, path: &[&str]) -> Option<Self> {
        let value = value(text, path)?;
        let last = outline::children(text, value.clone()).last();
        let opening = || Some(value.start + text[value.clone()].find(['(', '['])? + 1);
        let end = last.as_ref().map(|it| it.whole.end).or_else(opening)?;
        // The root of what follows the last field is the first token there.
        let closing = end + outline::root(&text[end..]).start;
        text[closing..]
            .starts_with([')', ']'])
            .then(|| Self::Append {
                missing_comma: last.and_then(|it| (end == it.value.end).then_some(end)),
                closing,
            })
    }

    /// The fields or items of the value at a path, each with its comma.
    pub fn items(text: &str, path: &[&str]) -> Vec<Range<usize>> {
        let children = value(text, path).map(|value| outline::children(text, value));
        children.into_iter().flatten().map(|it| it.whole).collect()
    }

    /// The field or the item at a path, in which a step is a name or an index.
    pub fn entry(text: &str, path: &[&str]) -> Option<Child> {
        let (last, parents) = path.split_last()?;
        let parent = value(text, parents)?;
        match last.parse() {
            Ok(index) => outline::children(text, parent).nth(index),
            Err(_) => outline::field(text, parent, last),
        }
    }

    /// The fields or items of a value, or without one those of the whole text.
    pub fn children(text: &str, value: Option<Range<usize>>) -> impl Iterator<Item = Child> {
        outline::children(text, value.unwrap_or_else(|| outline::root(text)))
    }

    /// What the text says, with no lint, since a file that is being completed does not pass yet.
    pub fn unlinted<T: serde::de::DeserializeOwned>(text: &str) -> Option<T> {
        from_str(text).ok()
    }
}

fn value(text: &str, path: &[&str]) -> Option<Range<usize>> {
    match path {
        [] => Some(outline::root(text)),
        _ => Some(Splice::entry(text, path)?.value),
    }
}
