//! The words by which datasheets name their sections, columns, rows, units and pins.
//!
//! A list is one string, in lower case and with a space between its entries. Those of `columns`,
//! `power`, `timing` and `units` are matched as whole words, with [`is_in`]. The others are looked for
//! inside a [`key`], with [`mentions`], since sheets space such words out and wrap them.

pub(super) mod columns;
pub mod pins;
pub mod power;
pub mod ratings;
pub mod sections;
pub mod sizes;
pub(super) mod timing;
pub mod units;

/// Whether `word` is an entry of a list.
pub fn is_in(list: &str, word: &str) -> bool {
    list.contains(word) && list.split(' ').any(|entry| entry == word)
}

/// Whether any of the words is an entry of a list.
pub fn has_any(words: &[String], list: &str) -> bool {
    words.iter().any(|word| is_in(list, word))
}

/// Text in lower case with no spaces.
pub fn key(text: &str) -> String {
    let mut key: String = text.split_whitespace().collect();
    key.make_ascii_lowercase();
    key
}

/// Whether an entry of a list stands anywhere in a key.
pub fn mentions(key: &str, list: &str) -> bool {
    list.split(' ').any(|entry| key.contains(entry))
}
