//! Lays settled timings out as a draft's tables, and proves that the file gives them back.

use panel_core::{Basis, Quantity};
use panel_spec::sheet::Of;
use panel_spec::timing::{amount, noun};

use super::alternatives::Alternative;
use super::entry::Entry;
use super::grid::Passage;
use super::meaning::Meaning;
use super::survey;
use crate::draft::{Draft, Item, Question, Row, Table};
use crate::sheet::document::Place;

/// One table for each of the sheet's tables and modes. A comment stays with the row above it.
pub(super) fn tables(
    timing: &Alternative,
    surveyed: &[survey::Table],
    has_several_sizes: bool,
) -> Vec<Table> {
    let mut tables: Vec<(usize, Table)> = Vec::new();
    let mut current = None;
    let mut waiting = Vec::new();
    for entry in &timing.entries {
        let rows = rows(entry);
        if rows.is_empty() {
            waiting.push(Item::Comment(entry.passage.text.clone()));
        } else {
            let is_its_table = |(index, table): &(usize, Table)| {
                *index == entry.table && table.modes == entry.modes
            };
            current = tables.iter().position(is_its_table).or(Some(tables.len()));
            if current == Some(tables.len()) {
                let source = surveyed.get(entry.table);
                let table = Table {
                    title: source.and_then(|table| table.title.clone()),
                    modes: entry.modes.clone(),
                    resolution: has_several_sizes.then_some(timing.resolution),
                    variant: timing.variant.clone(),
                    items: Vec::new(),
                    place: Some(
                        source
                            .map_or(&entry.passage.place, |table| &table.place)
                            .clone(),
                    ),
                };
                tables.push((entry.table, table));
            }
            waiting.extend(rows.into_iter().map(|row| Item::Row(Box::new(row))));
        }
        if let Some(current) = current.filter(|&current| tables[current].0 == entry.table) {
            tables[current].1.items.append(&mut waiting);
        }
    }
    if let Some(current) = current {
        tables[current].1.items.append(&mut waiting);
    }
    let mut tables: Vec<Table> = tables.into_iter().map(|(_, table)| table).collect();
    // The first mode that a file names is its default.
    tables.sort_by_key(|table| {
        let default = timing.default_mode;
        default.is_some_and(|mode| table.modes.first() != Some(&mode))
    });
    tables
}

/// The file's rows for an entry. One that has none is a comment.
fn rows(entry: &Entry) -> Vec<Row> {
    let kinds = match &entry.meaning {
        _ if !entry.has_values() && !entry.is_open() => return Vec::new(),
        Meaning::Unrelated => return Vec::new(),
        Meaning::Signal(kinds) if kinds[0].is_signal() && !is_sound_quality(entry) => {
            return Vec::new();
        }
        Meaning::Signal(kinds) => kinds.to_vec(),
        Meaning::Count(axis, Some(role)) => vec![axis.of(*role)],
        Meaning::Rate(of) => vec![of.clone()],
        Meaning::Override => vec![entry.row.of.clone()],
        Meaning::Count(_, None) | Meaning::Duration(..) | Meaning::Unknown => vec![Of::Other],
    };
    let row = |of| Row {
        of,
        unit: entry.unit.name.clone(),
        ..entry.row.clone()
    };
    kinds.into_iter().map(row).collect()
}

/// A row of signal quality cannot change the timing, so one that lint would refuse is a comment.
fn is_sound_quality(entry: &Entry) -> bool {
    let numbers: Vec<f64> = [entry.min(), entry.typical(), entry.max()]
        .into_iter()
        .flatten()
        .collect();
    let is_duty = entry.unit.name == "%";
    let range = if is_duty { 1.0..=100.0 } else { 1e-10..=1e-6 };
    numbers.is_sorted()
        && numbers
            .iter()
            .all(|number| *number == 0.0 || range.contains(number))
}

/// Puts text that gave no row into the tables, as a comment after the nearest row above it.
pub(super) fn add_comments(tables: &mut [Table], passages: &[&Passage]) {
    let position = |place: &Place| (place.page, place.area.top as i64);
    for passage in passages {
        let own = position(&passage.place);
        let of_row = |row: &Row| row.place.as_ref().map(position);
        let nearest_above = |table: &&mut Table| {
            table
                .rows()
                .filter_map(of_row)
                .filter(|row| *row <= own)
                .max()
        };
        let Some(table) = tables.iter_mut().rev().max_by_key(nearest_above) else {
            return;
        };
        let is_below = |item: &Item| matches!(item, Item::Row(row) if of_row(row) > Some(own));
        let at = table
            .items
            .iter()
            .position(is_below)
            .unwrap_or(table.items.len());
        table.items.insert(at, Item::Comment(passage.text.clone()));
    }
}

/// Asks if the limits move the file's timing away from a typical value, since one of them is then
/// misread or misprinted. A file that does not resolve at all is left to lint.
pub(super) fn check_result(draft: &Draft) -> Option<Question> {
    let text = Draft {
        part: "PANEL".to_owned(),
        ..draft.clone()
    }
    .to_string();
    let panel = crate::lint("panel.ron", &text).ok()?;
    let is_missed = |typical: &&panel_spec::timing::Typical| {
        let is_rate = matches!(
            typical.quantity,
            Quantity::LinePeriod | Quantity::RefreshRate
        );
        let is_clock = typical.quantity == Quantity::PixelClock;
        let slack = if is_clock {
            typical.value / 100
        } else {
            i64::from(panel.bus.is_some_and(|bus| bus.clocks_per_pixel() > 1))
        };
        let is_preference = typical.basis == Basis::Assumed && !is_clock;
        !is_rate
            && !is_preference
            && (typical.quantity.of(&panel.timing) - typical.value).abs() > slack
    };
    let missed = panel.rules.typicals.iter().find(is_missed)?;
    let quantity = missed.quantity;
    Some(Question {
        what: format!(
            "the typical {} is {}, but the limits of the rows make it {}",
            noun(quantity),
            amount(quantity, missed.value),
            amount(quantity, quantity.of(&panel.timing))
        ),
        edit: "correct the limit that is wrong, or accept the nearest legal timing, then delete \
            this line"
            .to_owned(),
        place: None,
    })
}
