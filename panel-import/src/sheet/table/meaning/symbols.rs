//! What the usual symbols stand for.

use super::{Axis, Role, Subject};
use crate::sheet::table::wording::is_in;

/// In lower case, without the `t` and the `h` or `v` that they start with.
const AXIS_SYMBOLS: [(&str, Role); 6] = [
    (
        "d disp a act active adr display size res valid",
        Role::Active,
    ),
    ("f fp fpd frontporch", Role::Front),
    ("p pw w sw sa spw lw synclen wh", Role::Pulse),
    ("bp bpd backporch", Role::Back),
    ("b bl bk blk blank blanking", Role::Blank),
    ("t total tot cycle period", Role::Period),
];

const H: Subject = Subject::Scan(Axis::H);
const V: Subject = Subject::Scan(Axis::V);

const WHOLE_SYMBOLS: [(&str, Subject, Role); 20] = [
    (
        "fclk fdclk fpclk fck fc fcph dclk pclk dotclk fdotclk fdck fclkin rxfclk 1/tc 1/tclk \
         1/tclock 1/tcph 1/tdclk",
        Subject::Clock,
        Role::Rate,
    ),
    (
        "tc tclk tcph tcoh tdclk tpclk tdotclk tclock",
        Subject::Clock,
        Role::Period,
    ),
    ("th", H, Role::Period),
    ("tv", V, Role::Period),
    ("fh 1/th", H, Role::Rate),
    ("fv 1/tv", V, Role::Rate),
    ("twh", H, Role::Pulse),
    ("twv", V, Role::Pulse),
    ("twha", H, Role::Active),
    ("twva", V, Role::Active),
    ("tep", Subject::De, Role::Pulse),
    ("tcwh", Subject::Clock, Role::Duty),
    ("thst", H, Role::Setup),
    ("thhd", H, Role::Hold),
    ("tvst", V, Role::Setup),
    ("tvhd", V, Role::Hold),
    ("tdsu tpds", Subject::Data, Role::Setup),
    ("tdhd tpdh", Subject::Data, Role::Hold),
    ("tesu tdest", Subject::De, Role::Setup),
    ("tehd tdehd", Subject::De, Role::Hold),
];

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
