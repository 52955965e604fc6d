//! Mends the symbols that are read from a picture, from what their rows turn out to be.

use panel_spec::sheet::Of;

use super::Subject::{Clock, Data, De, Scan};
use super::{Axis, Meaning, Role, symbols};

/// In each group, small print makes one letter pass for another.
const ALIKE: [&str; 9] = ["ceo@", "hn", "da", "vy", "ft", "fi", "lt", "li1|", "kx"];
/// The letters whose capital has the same shape.
const CASELESS: &str = "cosuvwxz";

/// The usual symbol of such a row that `read` is a misreading of. Any other symbol stays as it is,
/// unless it has a sign that no symbol has. A footnote mark is dropped. Since it runs into the
/// letters before it, only a usual symbol is kept then.
pub(in crate::sheet::table) fn mended_symbol(read: &str, meaning: &Meaning) -> String {
    let read = read.trim_matches(|c: char| "_,.;:'\"|\\".contains(c));
    let unmarked = without_footnote_mark(read);
    let usual = usual_symbols(meaning);
    if usual.is_empty() {
        return unmarked.to_owned();
    }
    if let Some(symbol) = only_one_like(unmarked, usual.iter().map(String::as_str)) {
        return in_case_of(unmarked, symbol);
    }
    if usual.contains(&unmarked.to_lowercase()) {
        return unmarked.to_owned();
    }
    let is_sum = read.contains(['+', '-']);
    let is_sound =
        |c: char| c.is_ascii_alphanumeric() || "_/+-(),".contains(c) || is_sum && c == ' ';
    let starts_soundly = read.starts_with("1/") || !read.starts_with(|c: char| c.is_ascii_digit());
    match starts_soundly && read.chars().all(is_sound) {
        true => unmarked.to_owned(),
        false => String::new(),
    }
}

/// `thp`, from `thp(2)` and from what a picture makes of that, such as `thp”)`.
fn without_footnote_mark(read: &str) -> &str {
    let read = read.trim_start_matches(['‘', '’', '“', '”']);
    let start = read.find(|c| "(‘’“”™®°?*".contains(c));
    match start.map(|at| read.split_at(at)) {
        Some((symbol, mark)) if !mark.contains(|c: char| c.is_ascii_alphabetic()) => {
            symbol.trim_end()
        }
        _ => read,
    }
}

/// The one of `symbols` that a picture may show as `read`. `None` if `read` is itself one of them.
pub(in crate::sheet::table) fn only_one_like<'a>(
    read: &str,
    symbols: impl Iterator<Item = &'a str>,
) -> Option<&'a str> {
    let mut like: Vec<&str> = symbols.filter(|symbol| looks_like(read, symbol)).collect();
    like.sort_unstable();
    like.dedup();
    match like[..] {
        [only] if !only.eq_ignore_ascii_case(read) => Some(only),
        _ => None,
    }
}

/// tesseract sometimes gives both of its guesses for a letter, as in `nh` for `h`.
fn looks_like(read: &str, symbol: &str) -> bool {
    let is_alike = |a: char, b: char| {
        a == b
            || ALIKE
                .iter()
                .any(|group| group.contains(a) && group.contains(b))
    };
    let letters = |text: &str| text.to_lowercase().chars().collect::<Vec<char>>();
    let (mut read, symbol) = (letters(read), letters(symbol));
    if read.len() == symbol.len() + 1 {
        let doubled = read
            .windows(2)
            .rposition(|pair| pair[0] != pair[1] && is_alike(pair[0], pair[1]));
        if let Some(at) = doubled {
            read.remove(at);
        }
    }
    read.len() == symbol.len() && read.iter().zip(&symbol).all(|(a, b)| is_alike(*a, *b))
}

/// `symbol` with the capitals of `read`, as far as a picture can show them.
fn in_case_of(read: &str, symbol: &str) -> String {
    let is_all_capitals = read.chars().all(|c| c.is_ascii_uppercase());
    let letter = |(at, (own, read)): (usize, (char, char))| {
        let shows_its_case = at == 0 || is_all_capitals || !CASELESS.contains(own);
        match read.is_uppercase() && shows_its_case {
            true => own.to_ascii_uppercase(),
            false => own,
        }
    };
    let pairs = symbol.chars().zip(read.chars());
    pairs.enumerate().map(letter).collect()
}

fn usual_symbols(meaning: &Meaning) -> Vec<String> {
    let of_wires = |role| {
        let wires = [Data, De, Scan(Axis::H), Scan(Axis::V)];
        let symbols = wires.map(|wire| symbols::spellings(wire, role));
        symbols.concat()
    };
    // These are usual too, but do not show by themselves what a row is.
    let with = |mut symbols: Vec<String>, more: &str| {
        symbols.extend(more.split(' ').map(str::to_owned));
        symbols
    };
    match meaning {
        Meaning::Count(axis, Some(Role::Back | Role::Blank)) => [Role::Back, Role::Blank]
            .map(|role| symbols::spellings(Scan(*axis), role))
            .concat(),
        Meaning::Count(axis, Some(role)) => symbols::spellings(Scan(*axis), *role),
        Meaning::Rate(Of::Clock) => symbols::spellings(Clock, Role::Rate),
        Meaning::Rate(Of::ClockPeriod) => with(symbols::spellings(Clock, Role::Period), "pwclk"),
        Meaning::Rate(Of::LineRate) => with(Vec::new(), "1/th"),
        Meaning::Rate(Of::RefreshRate) => with(Vec::new(), "1/tv"),
        Meaning::Signal([Of::ClockHigh]) => with(Vec::new(), "pwh pwdh tch tcwh"),
        Meaning::Signal([Of::ClockLow]) => with(Vec::new(), "pwl pwdl tcl tcwl"),
        Meaning::Signal([Of::ClockDuty]) => symbols::spellings(Clock, Role::Duty),
        Meaning::Signal([Of::Setup]) => with(of_wires(Role::Setup), "tds tdes ths tvs"),
        Meaning::Signal([Of::Hold]) => with(of_wires(Role::Hold), "tdh tdeh thh tvh"),
        _ => Vec::new(),
    }
}
