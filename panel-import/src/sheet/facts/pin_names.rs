//! The numbers and the names in the cells of a pin table.

use std::ops::RangeInclusive;

use super::flat::key;
use super::pattern::Pattern;
use super::ratings::rail;

/// More than any panel's connector has. A driver chip's list of pads is longer.
const MOST_PINS: u16 = 200;
const DASHES: [char; 5] = ['-', '~', '–', '—', '〜'];

/// The numbers of a cell such as `7`, `5-12` or `1, 2`.
pub(super) fn numbers(text: &str) -> Option<Vec<u16>> {
    let range = |text: &str| -> Option<RangeInclusive<u16>> {
        let (first, last) = text.split_once(DASHES).unwrap_or((text, text));
        let last = last.trim_start_matches(DASHES);
        let (first, last) = (first.trim().parse().ok()?, last.trim().parse().ok()?);
        (1 <= first && first <= last && last <= MOST_PINS).then_some(first..=last)
    };
    let ranges: Option<Vec<_>> = text.split([',', '、']).take(16).map(range).collect();
    Some(ranges?.into_iter().flatten().collect())
}

/// Parts a cell such as `ENA (switches the light on)` into the name and the remark after it.
pub(super) fn name_and_remark(cell: &str, is_from_picture: bool) -> (String, String) {
    static FOOTNOTE: Pattern = Pattern::new(r"(?i) \((?:note ?|\*)?\d\)");
    static SPACED_BIT: Pattern = Pattern::new(r"^([RGB]) (\d)$");
    let cell = FOOTNOTE.replace(cell, "");
    let (name, remark) = cell.split_at(cell.find(" (").unwrap_or(cell.len()));
    let name = SPACED_BIT.replace(unbracketed(name), "$1$2");
    let name = match key(&name).as_str() {
        "noconnection" | "noconnect" | "notconnected" => "NC".to_owned(),
        _ if is_from_picture => without_misreadings(&name),
        _ => name,
    };
    (name, unbracketed(remark.trim()).to_owned())
}

/// The text inside one pair of brackets that encloses all of it, or else the text.
fn unbracketed(text: &str) -> &str {
    let inside = |(open, close): (char, char)| {
        let inside = text.strip_prefix(open)?.strip_suffix(close)?;
        (!inside.is_empty() && !inside.contains(close)).then_some(inside)
    };
    let mut pairs = [('(', ')'), ('[', ']')].into_iter();
    pairs.find_map(inside).unwrap_or(text)
}

/// Specks and the remains of rules are read as punctuation, and a zero as a letter. The signs
/// that a name may have, as in `/RESET`, `LED+` and `CS#`, stay.
fn without_misreadings(name: &str) -> String {
    static MISREAD_ZERO: Pattern = Pattern::new(r"\b([RGB])[Oo]\b");
    let is_speck = |letter: char, signs: &str| !letter.is_alphanumeric() && !signs.contains(letter);
    let bare = name
        .trim_start_matches(|letter| is_speck(letter, "/#+-(["))
        .trim_end_matches(|letter| is_speck(letter, "#*+-−–—)]>"));
    let name = MISREAD_ZERO.replace(if bare.is_empty() { name } else { bare }, "${1}0");
    let is_misread = rail(&name, false).is_none();
    rail(&name, true).filter(|_| is_misread).unwrap_or(name)
}

/// A name for each of `count` pins: `R0-R7` and `B[7:0]` are counted through, and others repeat.
pub(super) fn spread(name: &str, count: usize) -> Vec<String> {
    static RANGE: Pattern = Pattern::new(concat!(
        r"^([A-Za-z_]+)[\[<(]?(\d{1,2})",
        r"(?:[-~:–—〜]+|\.{2,3})[A-Za-z_]*(\d{1,2})[\]>)]?$"
    ));
    let counted = RANGE.captures(&name.replace(' ', "")).and_then(|range| {
        let (first, last): (usize, usize) = (range[2].parse().ok()?, range[3].parse().ok()?);
        let bit = |step: usize| {
            if first < last {
                first + step
            } else {
                first - step
            }
        };
        let names = (0..count).map(|step| format!("{}{}", &range[1], bit(step)));
        (first.abs_diff(last) + 1 == count).then(|| names.collect())
    });
    counted.unwrap_or_else(|| vec![name.to_owned(); count])
}
