//! Operating ranges against absolute maxima, and rows that name no rail.

use std::collections::{HashMap, HashSet};

use crate::cell::Round;
use crate::sheet::{Block, Column, Columns, Of, Placed};
use crate::{Diagnostic, LintLog, suggest};

/// What an operating row and its absolute maximum have in common.
fn subject<'a>(row: &Placed<'a>) -> Option<(Of, Option<&'a str>)> {
    let fits =
        row.unit.value.dimension.is_some_and(|dimension| {
            row.of == Of::Other || row.of.dimensions().contains(&dimension)
        });
    match row.of {
        _ if row.overruled.is_some() || !fits => None,
        Of::Supply | Of::Other => Some((row.of.clone(), Some(row.row.symbol.as_deref()?))),
        // A backlight driver's inputs often take more than the panel's logic.
        Of::InputLow | Of::InputHigh if row.block == Block::Backlight => None,
        Of::InputLow | Of::InputHigh => Some((Of::InputVoltage, None)),
        _ => Some((row.of.clone(), None)),
    }
}

pub(super) fn within_absolute_maxima(rows: &[Placed<'_>], report: &mut LintLog<'_>) {
    let mut maxima: HashMap<_, Vec<&Placed<'_>>> = HashMap::new();
    for row in rows.iter().filter(|row| row.block == Block::AbsoluteMaxima) {
        subject(row)
            .into_iter()
            .for_each(|subject| maxima.entry(subject).or_default().push(row));
    }
    for row in rows.iter().filter(|row| {
        matches!(
            row.block,
            Block::Electrical | Block::Environment | Block::Backlight
        )
    }) {
        let Some(ratings) = subject(row).and_then(|subject| maxima.get(&subject)) else {
            continue;
        };
        let ratings = || {
            ratings
                .iter()
                .take(16)
                .filter(|rating| rating.unit.value.dimension == row.unit.value.dimension)
        };
        // Of several ratings, such as those of two groups of inputs, any one may be this row's.
        let outside = row.cells().into_iter().find_map(|(field, cell)| {
            let value = row.value(cell, -12, Round::Nearest)?;
            let first = ratings().next()?;
            let breaks_all = ratings().all(|rating| broken_bound(rating, value).is_some());
            Some((
                field,
                cell,
                first,
                broken_bound(first, value).filter(|_| breaks_all)?,
            ))
        });
        let Some((field, cell, rating, bound)) = outside else {
            continue;
        };
        let (label, figure, unit) = (row.label(), &cell.value.text, &row.unit.value.name);
        let message =
            format!("{label} {field} {figure} {unit} is outside the absolute maximum rating");
        let note = format!(
            "its {} is {} {}",
            bound.field, bound.cell.value.text, rating.unit.value.name
        );
        let hint = "check both rows and their units; if the sheet contradicts itself, mark one \
                    with Corrected(..) or `overruled`";
        let diagnostic = Diagnostic::error(message)
            .located(report.locate(row.at.field(field)))
            .note(note, report.locate(rating.at.field(bound.field)));
        report.push(diagnostic.hint(hint));
    }
}

/// The bound of a rating that a value in picovolts or picoamperes lies beyond.
fn broken_bound<'a>(rating: &Placed<'a>, value: i128) -> Option<Column<'a>> {
    let Columns { min, max, .. } = rating.row.by_meaning();
    let bound = |column: Column<'_>| rating.value(column.cell, -12, Round::Nearest);
    if bound(min).is_some_and(|min| value < min) {
        return Some(min);
    }
    bound(max).is_some_and(|max| value > max).then_some(max)
}

pub(super) fn rails(rows: &[Placed<'_>], report: &mut LintLog<'_>) {
    let known: Vec<&str> = rows
        .iter()
        .filter(|row| row.of == Of::Supply)
        .filter_map(|row| row.row.symbol.as_deref())
        .collect();
    let set: HashSet<&str> = known.iter().copied().collect();
    for row in rows {
        let (Of::SupplyCurrent(rail) | Of::Ripple(rail) | Of::Rise(rail) | Of::Fall(rail)) =
            &row.of
        else {
            continue;
        };
        if !set.contains(rail.as_str()) && !report.is_full() {
            let hint = if known.is_empty() {
                "add one to `electrical`, with no cells if the sheet gives none".to_owned()
            } else {
                suggest(rail, &known)
            };
            report.error(
                row.at.field("of"),
                format!("no `Supply` row has the symbol `{rail}`"),
                hint,
            );
        }
    }
}
