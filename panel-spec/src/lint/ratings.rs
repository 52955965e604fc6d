//! Operating ranges against absolute maxima, and rows that name no rail.

use std::collections::{HashMap, HashSet};

use crate::cell::Round;
use crate::sheet::{Block, Of, Placed};
use crate::{Diagnostic, Report, suggest};

/// What an operating row and its absolute maximum have in common.
fn subject<'a>(row: &Placed<'a>) -> Option<(Of, Option<&'a str>)> {
    let fits =
        row.unit.value.dimension.is_some_and(|dimension| {
            row.of == Of::Other || row.of.dimensions().contains(&dimension)
        });
    match row.of {
        _ if row.overruled.is_some() || !fits => None,
        Of::Supply | Of::Other => Some((row.of.clone(), Some(row.row.symbol.as_deref()?))),
        Of::InputLow | Of::InputHigh => Some((Of::InputVoltage, None)),
        _ => Some((row.of.clone(), None)),
    }
}

pub(super) fn within_absolute_maxima(rows: &[Placed<'_>], report: &mut Report<'_>) {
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
        let beyond = |rating: &Placed<'_>, value: i128| {
            let bound =
                |column: usize| rating.value(rating.columns()[column].1, -12, Round::Nearest);
            [
                (0, bound(0).is_some_and(|min| value < min)),
                (2, bound(2).is_some_and(|max| value > max)),
            ]
            .into_iter()
            .find(|(_, passed)| *passed)
            .map(|(column, _)| column)
        };
        // Of several ratings, such as those of two groups of inputs, any one may be this row's.
        let outside = row.cells().into_iter().find_map(|(field, cell)| {
            let value = row.value(cell, -12, Round::Nearest)?;
            let passed: Vec<_> = ratings()
                .map(|rating| Some((rating, rating.columns()[beyond(rating, value)?])))
                .collect::<Option<_>>()?;
            Some((field, cell, *passed.first()?))
        });
        if let Some((field, cell, (rating, (side, bound)))) = outside {
            let message = format!(
                "{} {field} {} {} is outside the absolute maximum rating",
                row.label(),
                cell.value.text,
                row.unit.value.name
            );
            let note = format!(
                "its {side} is {} {}",
                bound.value.text, rating.unit.value.name
            );
            let diagnostic = Diagnostic::error(message)
                .located(report.locate(row.at.field(field)))
                .note(note, report.locate(rating.at.field(side)));
            report.push(diagnostic.hint("check both rows and their units; if the sheet contradicts itself, mark one with Corrected(..) or `overruled`"));
        }
    }
}

pub(super) fn rails(rows: &[Placed<'_>], report: &mut Report<'_>) {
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
