//! Reads one printed value or unit.

use panel_spec::cell::{Content, Decimal, Entry, Round, Unit};

use super::wording::{has_any, is_in, outside_brackets};
use crate::sheet::vocabulary::units::{PER, SPELLINGS, STARTS_OF_CLOCKS, UNRELATED};

/// Whether a cell says that there is no value.
pub(in crate::sheet) fn is_dash(text: &str) -> bool {
    let is_stroke = |c| "-_ー一─━ｰ/~. ".contains(c);
    !text.is_empty() && text.chars().all(is_stroke)
        || ["n/a", "na"]
            .iter()
            .any(|none| text.eq_ignore_ascii_case(none))
}

pub(in crate::sheet) fn is_number(text: &str) -> bool {
    let could_be = text.starts_with(|c: char| c.is_ascii_digit() || "(+-.".contains(c));
    could_be && matches!(value(text).0.content, Content::Number(_))
}

/// Whether a cell holds a number or a dash.
pub(in crate::sheet) fn is_figure(text: &str) -> bool {
    is_number(text) || is_dash(text)
}

/// A cell's value without its footnote mark, and the unit that follows it in the cell.
pub(in crate::sheet) fn value(text: &str) -> (Entry, Option<Unit>) {
    if is_dash(text) {
        return (Entry::default(), None);
    }
    let entry = Entry::parse(without_exponent(text).as_deref().unwrap_or(text));
    if matches!(
        entry.content,
        Content::Number(_) | Content::Blank | Content::Tbd
    ) {
        return (entry, None);
    }
    let Some((figure, rest)) = split_figure(text) else {
        return (entry, None);
    };
    let rest = rest.trim();
    if is_footnote_mark(rest) {
        return (Entry::parse(figure), None);
    }
    let unit = unit(rest);
    match unit.dimension {
        Some(_) => (Entry::parse(figure), Some(unit)),
        None => (entry, None),
    }
}

/// `800` for a spreadsheet's `8.00E+02`. `1.06E+03` has lost its last digit, and stays unread.
fn without_exponent(text: &str) -> Option<String> {
    let (mantissa, exponent) = text.split_once(['E', 'e'])?;
    let exponent: i32 = exponent.parse().ok().filter(|it| (-6..=9).contains(it))?;
    let mantissa = Decimal::parse(mantissa).ok()?;
    let number = Decimal::from_scaled(mantissa.scaled(exponent + 9, Round::Nearest), -9);
    (i32::from(mantissa.places()) >= exponent).then(|| number.to_string())
}

/// Splits a leading `33.3` or `(33.3)` from what follows it.
fn split_figure(text: &str) -> Option<(&str, &str)> {
    let end = match text.strip_prefix('(') {
        Some(inside) => inside.find(')')? + 2,
        None => {
            let sign = usize::from(text.starts_with(['+', '-']));
            sign + text[sign..].find(|c: char| !c.is_ascii_digit() && !".,".contains(c))?
        }
    };
    let (figure, rest) = text.split_at(end);
    let digits = figure.trim_matches(['(', ')']);
    (!digits.is_empty() && Decimal::looks_like(digits)).then_some((figure, rest))
}

/// Whether text is `*`, `*1`, `(1)`, `1)`, `(Note 2)` or `¹`. A bare `1` could be a digit of the
/// value, and `*2` could double it, so that one is no mark.
fn is_footnote_mark(text: &str) -> bool {
    let lower = text.to_lowercase().replace("note", "※");
    let is_sign = |c| "*※注()[]¹²³⁴⁵⁾†".contains(c);
    let digits = lower.chars().filter(char::is_ascii_digit).count();
    let is_made_of_marks = lower
        .chars()
        .all(|c| is_sign(c) || c.is_ascii_digit() || " .,".contains(c));
    is_made_of_marks && lower.contains(is_sign) && digits <= 1 && text != "*2"
}

/// The unit in a cell, whatever brackets and footnote marks stand around it.
pub(in crate::sheet) fn unit(text: &str) -> Unit {
    let bare = |text: &str| spelt(text.trim_matches(['[', ']', '(', ')', '.', '*', ' ']));
    let whole = bare(text);
    if whole.dimension.is_some() || whole.name.is_empty() {
        return whole;
    }
    let unmarked = text
        .rsplit_once(' ')
        .filter(|(_, mark)| is_footnote_mark(mark));
    let shorter = match unmarked {
        Some((unit, _)) => bare(unit),
        None => bare(&outside_brackets(text)),
    };
    if shorter.dimension.is_some() {
        shorter
    } else {
        whole
    }
}

fn spelt(text: &str) -> Unit {
    let key = text.to_lowercase().replace([' ', '_'], "");
    // `mA/string` is a current still.
    let each = key.split_once('/').filter(|(_, of)| is_in(PER, of));
    let (text, key) = each.map_or((text, &*key), |(unit, _)| (unit, unit));
    let names_a_clock = ["clk", "clks", "clkin", "clock", "clocks"]
        .iter()
        .filter_map(|ending| key.strip_suffix(ending))
        .any(|start| is_in(STARTS_OF_CLOCKS, start));
    let spelling = SPELLINGS.iter().find(|(_, others)| is_in(others, key));
    Unit::parse(match spelling {
        _ if is_dash(text) => "",
        _ if names_a_clock => "clock",
        Some((unit, _)) => unit,
        None => text,
    })
}

/// Whether a unit that the format does not know is still no count, rate or period.
pub(in crate::sheet) fn is_unrelated_unit(unit: &str) -> bool {
    let words = super::wording::words(unit);
    words.first().is_some_and(|word| is_in(UNRELATED, word)) || has_any(&words, "bit bits")
}

/// A number in hertz, seconds or counts.
pub(crate) fn magnitude(entry: &Entry, unit: &Unit) -> Option<f64> {
    match entry.content {
        Content::Number(number) => {
            // One division of whole numbers, so that a count comes out exact.
            let (numerator, denominator) = number.fraction(unit.exponent);
            Some(numerator as f64 / denominator as f64)
        }
        _ => None,
    }
}
