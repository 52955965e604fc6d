//! Tells from a column's title what it holds.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use crate::sheet::table::titles;
use crate::sheet::table::wording::{is_east_asian, is_one_letter_off, outside_brackets};
use crate::sheet::vocabulary::columns::TITLES;

const MAX_TITLE_BYTES: usize = 60;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::sheet) enum Column {
    Min,
    Typ,
    Max,
    /// Cells that hold one value, or `min/typ/max`.
    Values,
    Symbol,
    Unit,
    Note,
    Name,
    Unknown,
}

/// The English words of [`TITLES`]. Every row of every table is looked up in them.
static KNOWN_WORDS: LazyLock<BTreeMap<&str, Column>> = LazyLock::new(|| {
    let entries = |&(kind, words, _): &(Column, &'static str, &str)| {
        words.split(' ').map(move |word| (word, kind))
    };
    TITLES.iter().flat_map(entries).collect()
});

impl Column {
    pub fn of(title: &str) -> Self {
        if title.len() > MAX_TITLE_BYTES {
            return Self::Unknown;
        }
        if !title.is_ascii() {
            let joined: String = title.chars().filter(|c| is_east_asian(*c)).collect();
            let is_named = |names: &str| names.split(' ').any(|name| joined.starts_with(name));
            let found = TITLES.iter().find(|(_, _, names)| is_named(names));
            if let Some((kind, ..)) = found.filter(|_| joined.chars().count() <= 4) {
                return *kind;
            }
        }
        let lower = outside_brackets(title).to_ascii_lowercase();
        let mut words: Vec<&str> = lower.split(|c: char| !c.is_ascii_alphabetic()).collect();
        words.retain(|word| !word.is_empty());
        // A narrow column breaks its title anywhere.
        if let Some((&whole, _)) = KNOWN_WORDS.get_key_value(words.concat().as_str()) {
            words = vec![whole];
        }
        if let ["rated", "value"] = words[..] {
            return Self::Values;
        }
        let Some(first) = words.first() else {
            return match title {
                "" => Self::Name,
                _ => Self::Unknown,
            };
        };
        let kind = KNOWN_WORDS.get(first).copied();
        let kind = kind.unwrap_or_else(|| Self::misspelt(first));
        words.retain(|word| !matches!(*word, "value" | "values" | "note" | "spec"));
        match kind {
            Self::Min if words.len() == 3 && words.contains(&"max") => Self::Values,
            Self::Note | Self::Name => kind,
            Self::Values if words.len() > 1 && words.contains(&"timing") => Self::Unknown,
            _ if words.len() <= 1 && kind != Self::Unknown => kind,
            _ if words.len() <= 2 && titles::resolution(title).is_some() => Self::Values,
            _ => Self::Unknown,
        }
    }

    /// The kind of a long word with one letter wrong. A bound must be spelt right.
    fn misspelt(word: &str) -> Self {
        let is_meant = |(known, kind): &(&&str, &Self)| {
            known.len() > 5
                && known.len().abs_diff(word.len()) <= 1
                && !kind.is_bound()
                && is_one_letter_off(known, word)
        };
        let meant = KNOWN_WORDS.iter().find(is_meant);
        meant.map_or(Self::Unknown, |(_, kind)| *kind)
    }

    /// A quick test for the words of a long document: whether this may title a column of values.
    pub fn may_title_values(word: &str) -> bool {
        const STARTS: [&str; 6] = ["min", "typ", "max", "val", "spe", "set"];
        let start = word.get(..3).unwrap_or_default();
        word.contains(['最', '典', '최', 'Т', 'М', 'Ｍ'])
            || STARTS.iter().any(|known| start.eq_ignore_ascii_case(known))
    }

    pub fn is_bound(self) -> bool {
        matches!(self, Self::Min | Self::Typ | Self::Max)
    }
}
