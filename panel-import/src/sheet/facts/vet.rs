//! Keeps a fact that fails lint from blocking a right timing.

use panel_core::PinRole;
use panel_spec::sheet::Of;
use panel_spec::{Files, Input, Source};

use crate::draft::{Connector, Draft, Item, Row, Table, ToDo, Value};

/// Adds the connectors. One that lint refuses loses its signals, or becomes a comment.
pub(super) fn add_connectors(draft: &mut Draft, connectors: Vec<Connector>) {
    for connector in connectors {
        let mut trial = with_plain_timing(draft);
        let mut objection_to = |connector: &Connector| {
            trial.connectors = [&draft.connectors[..], std::slice::from_ref(connector)].concat();
            objection(&trial)
        };
        let Some(why) = objection_to(&connector) else {
            draft.connectors.push(connector);
            continue;
        };
        let pages = connector.place.iter().filter_map(|it| it.page).collect();
        let plain = Some(without_signals(connector)).filter(|it| objection_to(it).is_none());
        let what = match plain {
            Some(_) => "Some pins' functions are",
            None => "A pin table is",
        };
        draft.connectors.extend(plain);
        let text = format!("{what} left out, as {why}.");
        draft.comments.push(("connectors", text));
        draft.doubts.push(ToDo {
            field: "connectors",
            what: "complete the pins".to_owned(),
            pages,
        });
    }
}

pub(super) fn objection(draft: &Draft) -> Option<String> {
    let source = Source::new("", draft.to_string());
    let refusal = Input::from_source(source, Files::default()).err()?;
    let first_error = refusal.diagnostics.into_iter().find(|each| each.is_error);
    first_error.map(|error| error.message)
}

/// A draft with the same bus and resolution, whose timing lint has nothing to say about.
pub(super) fn with_plain_timing(draft: &Draft) -> Draft {
    let total = |of, count: u32, unit: &str| {
        Item::Row(Box::new(Row {
            of,
            typ: Value::printed(&(count + 40).to_string()),
            unit: unit.to_owned(),
            ..Row::default()
        }))
    };
    let (width, height) = Some(draft.resolution)
        .filter(|size| *size != (0, 0))
        .unwrap_or((64, 64));
    let table = Table {
        items: vec![
            total(Of::HTotal, width, "pixel"),
            total(Of::VTotal, height, "line"),
        ],
        ..Table::default()
    };
    Draft {
        part: "TRIAL".to_owned(),
        resolution: (width, height),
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
