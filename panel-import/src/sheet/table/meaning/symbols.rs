//! What the usual symbols stand for.

use super::{Axis, Role, Subject};
use crate::sheet::vocabulary::is_in;
use crate::sheet::vocabulary::timing::{AXIS_SYMBOLS, H, V, WHOLE_SYMBOLS};

/// What a symbol, or a sum or difference of symbols, stands for.
pub(super) fn meaning(symbol: &str) -> Option<(Subject, Role)> {
    let symbol = symbol.to_lowercase().replace(['_', ' '], "");
    if symbol.contains('+') {
        return sum(&symbol);
    }
    let difference = symbol
        .split_once('-')
        .and_then(|(a, b)| single(a).zip(single(b)));
    match difference {
        Some(((subject, Role::Period), (other, Role::Active))) if subject == other => {
            Some((subject, Role::Blank))
        }
        _ => single(&symbol.replace('-', "")),
    }
}

/// A symbol in a sum, where `HS` can only be the pulse.
pub(in crate::sheet::table) fn term(symbol: &str) -> Option<(Axis, Role)> {
    match symbol.to_lowercase().as_str() {
        "hs" | "hsync" => Some((Axis::H, Role::Pulse)),
        "vs" | "vsync" => Some((Axis::V, Role::Pulse)),
        _ => match meaning(symbol)? {
            (_, Role::Rate | Role::Setup | Role::Hold) => None,
            (Subject::Scan(axis), role) => Some((axis, role)),
            _ => None,
        },
    }
}

/// The usual symbols for one part of a signal, in lower case.
pub(super) fn spellings(subject: Subject, role: Role) -> Vec<String> {
    let whole = WHOLE_SYMBOLS
        .iter()
        .filter(|entry| (entry.1, entry.2) == (subject, role));
    let mut all: Vec<String> = whole
        .flat_map(|(list, ..)| list.split_whitespace().map(str::to_owned))
        .collect();
    if let Subject::Scan(axis) = subject {
        let letter = if axis == Axis::H { 'h' } else { 'v' };
        let lists = AXIS_SYMBOLS.iter().filter(|(_, own)| *own == role);
        for end in lists.flat_map(|(list, _)| list.split(' ')) {
            all.extend([format!("t{letter}{end}"), format!("{letter}{end}")]);
        }
    }
    all
}

fn sum(symbol: &str) -> Option<(Subject, Role)> {
    let terms: Vec<(Axis, Role)> = symbol.split('+').map(term).collect::<Option<_>>()?;
    let (axis, _) = *terms.first()?;
    let roles: Vec<Role> = terms.iter().map(|(_, role)| *role).collect();
    let is_one_axis = terms.iter().all(|(other, _)| *other == axis);
    Some((
        Subject::Scan(axis),
        Role::of_sum(&roles).filter(|_| is_one_axis)?,
    ))
}

fn single(symbol: &str) -> Option<(Subject, Role)> {
    if let Some(&(_, subject, role)) = WHOLE_SYMBOLS.iter().find(|(list, ..)| is_in(list, symbol)) {
        return Some((subject, role));
    }
    // A bare `HP` or `VP` is the period in some sheets and the pulse in others.
    if is_in("hp vp", symbol) {
        return None;
    }
    let (subject, rest) = match symbol
        .strip_prefix('t')
        .unwrap_or(symbol)
        .split_at_checked(1)?
    {
        ("h", rest) => (H, rest),
        ("v", rest) => (V, rest),
        _ => return None,
    };
    let (_, role) = AXIS_SYMBOLS.iter().find(|(list, _)| is_in(list, rest))?;
    Some((subject, *role))
}
