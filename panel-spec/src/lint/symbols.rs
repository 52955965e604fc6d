//! Formulas that name unknown symbols, or that go round in a circle.

use std::collections::{HashMap, HashSet};

use crate::cell::Unit;
use crate::sheet::{Block, Column, Placed};
use crate::{At, LintLog, suggest};

/// Whether the timing rows' formulas are sound.
pub(super) fn timing(rows: &[Placed<'_>], report: &mut LintLog<'_>) -> bool {
    check(
        rows.iter().filter(|row| row.block == Block::Timing),
        rows.iter().filter(|row| row.block == Block::Timing),
        report,
    )
}

pub(super) fn other(rows: &[Placed<'_>], report: &mut LintLog<'_>) {
    check(
        rows.iter().filter(|row| row.block != Block::Timing),
        rows.iter(),
        report,
    );
}

/// A symbol in one of the three columns.
type Node<'a> = (&'a str, usize);

fn check<'a>(
    users: impl Iterator<Item = &'a Placed<'a>>,
    owners: impl Iterator<Item = &'a Placed<'a>>,
    report: &mut LintLog<'_>,
) -> bool {
    let before = report.errors();
    let symbol = |row: &Placed<'a>| {
        row.row
            .symbol
            .as_deref()
            .map(|symbol| symbol.strip_prefix("1/").unwrap_or(symbol))
    };
    let mut known: Vec<&str> = owners.filter_map(symbol).collect();
    known.sort_unstable();
    known.dedup();
    let mut uses: Vec<(Node<'a>, Node<'a>, At)> = Vec::new();
    for row in users.filter(|row| row.overruled.is_none()) {
        let columns = row.row.by_meaning().ascending();
        for (column, Column { field, cell }) in columns.into_iter().enumerate() {
            for (_, name) in cell
                .formula()
                .into_iter()
                .flat_map(|formula| &formula.terms)
            {
                if known.binary_search(&name.as_str()).is_ok() {
                    uses.extend(
                        symbol(row).map(|own| {
                            ((own, column), (name.as_str(), column), row.at.field(field))
                        }),
                    );
                } else if !report.is_full() {
                    let is_unit = Unit::parse(name).dimension.is_some()
                        && cell.value.text.starts_with(|c: char| c.is_ascii_digit());
                    let hint = if is_unit {
                        "a cell holds no unit: that goes in the row's `unit`".to_owned()
                    } else {
                        suggest(name, &known)
                    };
                    report.error(
                        row.at.field(field),
                        format!("no row has the symbol `{name}`"),
                        hint,
                    );
                }
            }
        }
    }
    if let Some((names, at)) = cycle(&uses) {
        report.error(
            at,
            format!("these formulas define each other: {}", names.join(" -> ")),
            "write one of them as a number, or mark its row `overruled`",
        );
    }
    report.errors() == before
}

/// The first circle of uses, by a depth-first walk that needs no stack of calls.
fn cycle<'a>(uses: &[(Node<'a>, Node<'a>, At)]) -> Option<(Vec<&'a str>, At)> {
    let mut unvisited: HashMap<Node<'a>, Vec<(Node<'a>, At)>> = HashMap::new();
    for &(from, to, at) in uses {
        unvisited.entry(from).or_default().push((to, at));
    }
    for &(start, ..) in uses {
        let (mut path, mut on_path) = (vec![start], HashSet::from([start]));
        while let Some(&node) = path.last() {
            match unvisited.get_mut(&node).and_then(Vec::pop) {
                Some((next, at)) if on_path.contains(&next) => {
                    let circle = path.iter().skip_while(|&&step| step != next).take(16);
                    return Some((circle.chain([&next]).map(|(name, _)| *name).collect(), at));
                }
                Some((next, _)) => {
                    on_path.insert(next);
                    path.push(next);
                }
                None => {
                    on_path.remove(&node);
                    path.pop();
                }
            }
        }
    }
    None
}
