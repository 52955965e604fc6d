//! Keeps a fact that fails lint from blocking a right timing.

use panel_core::PinRole;
use panel_spec::sheet::Of;
use panel_spec::{Files, Input, Source};

use super::electrical::{self, Home};
use super::flat::Part;
use super::{rails, ratings};
use crate::draft::{Connector, Draft, Item, Row, Table, Value};

/// Adds the connectors and the ratings. One that lint refuses becomes a comment.
pub(super) fn add(draft: &mut Draft, connectors: Vec<Connector>, parts: &[Part]) {
    let mut trial = with_plain_timing(draft);
    if objection(&trial).is_some() {
        return;
    }
    for connector in connectors {
        let mut candidates = [connector.clone(), without_signals(connector)].into_iter();
        let mut objections = Vec::new();
        let passed = candidates.find(|candidate| {
            let why = attempt(&mut trial, |trial| trial.connectors.push(candidate.clone())).err();
            let has_passed = why.is_none();
            objections.extend(why);
            has_passed
        });
        if let Some(why) = objections.first() {
            let what = if passed.is_some() {
                "Some pins' functions are"
            } else {
                "A pin table is"
            };
            draft
                .comments
                .push(("connectors", format!("{what} left out, as {why}.")));
        }
    }

    let ratings = &ratings::read(parts);
    let mut readings = electrical::read(ratings, &trial);
    let remark = rails::settle(&mut readings, &mut trial.connectors, parts);
    electrical::drop_unattached(&mut readings);
    draft
        .comments
        .extend(remark.map(|text| ("electrical", text)));

    let mut read: Vec<(Home, Row)> = Vec::new();
    let mut left_out: Vec<(Home, String)> = Vec::new();
    for reading in readings {
        if reading.is_in_doubt {
            let text = format!("Left out, as its values are in doubt: {}", reading.printed);
            left_out.push((reading.home, text));
        } else {
            read.push((reading.home, reading.row));
        }
    }
    // An operating range outranks a rating that contradicts it.
    // And a rail comes before the rows that name it.
    read.sort_by_key(|(home, row)| (*home == Home::AbsoluteMaxima, names_a_rail(row)));
    let add = |trial: &mut Draft, (home, row): &(Home, Row)| {
        electrical::add(trial, *home, row.clone(), ratings)
    };
    if attempt(&mut trial, |trial| {
        read.iter().for_each(|each| add(trial, each))
    })
    .is_err()
    {
        for each in &read {
            if let Err(why) = attempt(&mut trial, |trial| add(trial, each)) {
                let (home, row) = each;
                let (name, symbol, place) = (
                    &row.name,
                    &row.symbol,
                    row.place.clone().unwrap_or_default(),
                );
                left_out.push((
                    *home,
                    format!("Left out, as {why}: {name} | {symbol} ({place})"),
                ));
            }
        }
    }
    draft.comments.extend(
        left_out
            .into_iter()
            .map(|(home, text)| (home.field(), text)),
    );
    draft.connectors = trial.connectors;
    draft.electrical = trial.electrical;
    draft.absolute_maxima = trial.absolute_maxima;
    draft.environment = trial.environment;
    draft.backlight = trial.backlight;
}

fn names_a_rail(row: &Row) -> bool {
    matches!(row.of, Of::SupplyCurrent(_)) || row.min.is_formula() || row.max.is_formula()
}

/// Makes a change, unless lint objects to it.
fn attempt(draft: &mut Draft, change: impl FnOnce(&mut Draft)) -> Result<(), String> {
    let mut changed = draft.clone();
    change(&mut changed);
    match objection(&changed) {
        Some(why) => Err(why),
        None => {
            *draft = changed;
            Ok(())
        }
    }
}

fn objection(draft: &Draft) -> Option<String> {
    let source = Source::new("", draft.to_string());
    let refusal = Input::from_source(source, Files::default()).err()?;
    let first_error = refusal.diagnostics.into_iter().find(|each| each.is_error);
    first_error.map(|error| error.message)
}

/// A draft with the same bus and resolution, whose timing lint has nothing to say about.
fn with_plain_timing(draft: &Draft) -> Draft {
    let total = |of, count: u32, unit: &str| {
        Item::Row(Box::new(Row {
            of,
            typ: Value::printed(&(count + 40).to_string()),
            unit: unit.to_owned(),
            ..Row::default()
        }))
    };
    let (width, height) = draft.resolution;
    let table = Table {
        items: vec![
            total(Of::HTotal, width, "pixel"),
            total(Of::VTotal, height, "line"),
        ],
        ..Table::default()
    };
    Draft {
        part: "TRIAL".to_owned(),
        resolution: draft.resolution,
        interface: draft.interface,
        tables: vec![table],
        ..Draft::default()
    }
}

/// A connector on which a misprinted name cannot double or lose a signal.
fn without_signals(mut connector: Connector) -> Connector {
    use PinRole::{Blue, Clock, De, Green, HSync, Red, VSync};
    let roles: Vec<PinRole> = connector.pins.iter().map(|pin| pin.role).collect();
    for pin in &mut connector.pins {
        let is_doubled = roles.iter().filter(|role| **role == pin.role).count() > 1;
        match pin.role {
            Red(_) | Green(_) | Blue(_) => pin.role = PinRole::Other,
            Clock | HSync | VSync | De if is_doubled => pin.role = PinRole::Other,
            _ => {}
        }
    }
    connector
}
