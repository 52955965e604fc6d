//! Makes each formula's symbols those of the rows, or asks.

use panel_spec::cell::Content;

use crate::draft::Value;
use crate::sheet::table::alternatives::Alternative;
use crate::sheet::table::entry::{CORRECT_ROW, Entry, Proof};
use crate::sheet::table::meaning::{Meaning, Role};

pub(super) fn check(timing: &mut Alternative) {
    let is_row = |entry: &&Entry| {
        entry.has_values()
            && !matches!(
                entry.meaning,
                Meaning::Unrelated | Meaning::Duration(..) | Meaning::Signal(_)
            )
    };
    let symbols: Vec<String> = timing
        .entries
        .iter()
        .filter(is_row)
        .map(|entry| entry.row.symbol.trim_start_matches("1/").to_owned())
        .collect();
    for entry in timing
        .entries
        .iter_mut()
        .filter(|entry| entry.meaning != Meaning::Unrelated)
    {
        let is_rate = matches!(entry.meaning, Meaning::Rate(_));
        let row = &mut entry.row;
        let mut faults = [&mut row.min, &mut row.typ, &mut row.max]
            .map(|value| respell(value, &symbols, is_rate).err());
        match (faults.iter_mut().find_map(Option::take), &entry.meaning) {
            (None, _) => {}
            (Some(_), Meaning::Signal(kinds)) if kinds[0].is_signal() => {
                entry.meaning = Meaning::Unrelated
            }
            (Some(_), Meaning::Duration(..)) => {}
            (Some(fault), _) => entry.ask(&fault, CORRECT_ROW),
        }
    }
}

/// Sheets write one symbol in several cases, as in `thw + tHBP`.
fn respell(value: &mut Value, symbols: &[String], is_rate: bool) -> Result<(), String> {
    let Content::Formula(formula) = value.entry.content.clone() else {
        return Ok(());
    };
    if is_rate {
        return Err(format!("`{}` is not a number", value.entry.text));
    }
    for (_, name) in formula
        .terms
        .iter()
        .filter(|(_, name)| !symbols.contains(name))
    {
        let own = symbols
            .iter()
            .find(|symbol| symbol.eq_ignore_ascii_case(name));
        let own =
            own.ok_or_else(|| format!("`{name}` is neither a number nor the symbol of a row"))?;
        let text = value.entry.to_string();
        let pieces = text.split_inclusive(|c: char| !c.is_alphanumeric() && c != '_');
        let respelt = pieces.map(|piece| {
            let word = piece.trim_matches(|c: char| !c.is_alphabetic());
            if word == name {
                piece.replace(name, own)
            } else {
                piece.to_owned()
            }
        });
        value.entry = Value::printed(&respelt.collect::<String>()).entry;
    }
    Ok(())
}

/// A formula that takes the other parts from the total shows what a blanking or a back porch
/// covers.
pub(super) fn read_definitions(timing: &mut Alternative) {
    let role_of = |symbol: &str| {
        let mut own = timing
            .entries
            .iter()
            .filter(|entry| entry.row.symbol == symbol);
        own.find_map(Entry::count).map(|(_, role)| role)
    };
    let mut shown = Vec::new();
    for entry in timing.entries.iter().filter(|entry| entry.is_sure()) {
        let (Some((axis, own)), Content::Formula(formula)) =
            (entry.count(), &entry.row.typ.entry.content)
        else {
            continue;
        };
        let roles = formula
            .terms
            .iter()
            .filter_map(|(_, symbol)| role_of(symbol));
        let roles: Vec<Role> = roles.chain([own]).collect();
        let has = |role| roles.contains(&role);
        let (from, to) = match (has(Role::Back), has(Role::Pulse)) {
            _ if !has(Role::Period) || !has(Role::Active) => continue,
            (true, true) if has(Role::Front) => (Role::Back, Role::Back),
            (true, false) if has(Role::Front) => (Role::Back, Role::PulsePlusBack),
            _ if own == Role::Blank && roles.len() == 3 => (Role::Blank, Role::Blank),
            _ => continue,
        };
        shown.push((axis, from, to, entry.modes.clone()));
    }
    for (axis, from, to, modes) in shown {
        let is_meant = |entry: &&mut Entry| {
            entry.count() == Some((axis, from)) && entry.modes == modes && entry.is_sure()
        };
        for entry in timing.entries.iter_mut().filter(is_meant) {
            entry.meaning = Meaning::Count(axis, Some(to));
            entry.confirm(Proof::Plausible);
        }
    }
}
