//! Where a top-level field goes in RON text that is otherwise left as it is.

use std::ops::Range;

use super::outline;

/// A place for a field, as offsets into the text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Splice {
    /// The field exists here, from its name to its comma.
    Replace(Range<usize>),
    /// The field is new.
    Append {
        /// The end of the last field, if no comma follows it.
        missing_comma: Option<usize>,
        /// The file's closing bracket.
        closing: usize,
    },
}

impl Splice {
    /// `None` if the text is no struct with fields.
    pub fn find(text: &str, field: &str) -> Option<Self> {
        let root = outline::root(text);
        if let Some(existing) = outline::field(text, root.clone(), field) {
            return Some(Self::Replace(existing.whole));
        }
        let last = outline::children(text, root).last()?;
        let end = last.whole.end;
        // The root of what follows the last field is the first token there.
        let closing = end + outline::root(&text[end..]).start;
        text[closing..].starts_with(')').then(|| Self::Append {
            missing_comma: (end == last.value.end).then_some(end),
            closing,
        })
    }
}
