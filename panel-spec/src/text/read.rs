//! Reads RON text into a serde type with `ron`, which stops at the first fault.

use ron::error::{Position, SpannedError};
use ron::extensions::Extensions;
use ron::value::RawValue;
use serde::{Deserialize, Deserializer};

use super::outline;

/// What is wrong with a text, and the offset at which reading stopped.
#[derive(Debug)]
pub(crate) struct Stop {
    pub code: ron::Error,
    pub offset: usize,
}

pub(crate) fn from_str<'a, T: Deserialize<'a>>(text: &'a str) -> Result<T, Stop> {
    let options = ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME);
    options
        .from_str(text)
        .map_err(|error| Stop::new(text, error))
}

impl Stop {
    fn new(text: &str, error: SpannedError) -> Self {
        let offset = offset(text, error.span.end);
        // `ron` says what it expected in place of a `#`, which is mostly meant as a comment.
        let code = match error.code {
            ron::Error::Message(message) => ron::Error::Message(message),
            _ if text[offset..].starts_with('#') => ron::Error::UnexpectedChar('#'),
            code => code,
        };
        Self { code, offset }
    }
}

fn offset(text: &str, position: Position) -> usize {
    let line: usize = text
        .split_inclusive('\n')
        .take(position.line.saturating_sub(1))
        .map(str::len)
        .sum();
    text[line..]
        .char_indices()
        .nth(position.col.saturating_sub(1))
        .map_or(text.len(), |(at, _)| line + at)
}

/// The text of any one value, without the space and the comments around it. A value is kept as
/// text so that a number never becomes a float.
#[derive(Clone, Copy)]
pub(crate) struct Raw<'a>(pub &'a str);

impl<'de: 'a, 'a> Deserialize<'de> for Raw<'a> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = <&RawValue>::deserialize(deserializer)?.get_ron();
        let is_space = |c: char| c.is_whitespace() || matches!(c, '\u{200e}' | '\u{200f}');
        let bare = match text.contains('/') {
            true => outline::without_outer_comments(text),
            false => text,
        };
        Ok(Self(bare.trim_matches(is_space)))
    }
}

#[cfg(test)]
mod tests {
    use super::from_str;
    use crate::sheet::Row;

    #[test]
    fn comments_around_a_cell_are_not_part_of_it() {
        let plain = r#"(of: Clock, min: 9, typ: Assumed("1/2", "why"), unit: MHz)"#;
        let commented = r#"(of: Clock, min: /* a */ 9 /* b */, typ: Assumed(/* c */ "1/2" // d
            , "why") /* e */, unit: MHz /* f */ // g
        ) // The file ends without a line feed."#;
        let [plain, commented] = [plain, commented].map(|text| from_str::<Row>(text).unwrap());
        assert_eq!(format!("{commented:?}"), format!("{plain:?}"));
    }

    #[test]
    fn a_hash_is_named_where_it_stands() {
        for text in [
            "(of: Clock, # a comment\n)",
            "(of: Clock, min: 9 # a comment\n)",
        ] {
            let stop = from_str::<Row>(text).unwrap_err();
            assert_eq!(stop.code, ron::Error::UnexpectedChar('#'));
            assert_eq!(Some(stop.offset), text.find('#'));
        }
    }
}
