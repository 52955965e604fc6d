//! The power sequence: its steps, those that could be added, and the waits that are not placed.

use serde_json::{Value, json};

use crate::edit::skeleton;
use crate::edit::tree::{self, items, text, word};

fn named(kind: &str, name: &str) -> Value {
    json!({ "$": kind, "items": [name] })
}

fn distinct(steps: impl IntoIterator<Item = Value>) -> Vec<Value> {
    let mut all = Vec::new();
    for step in steps {
        all.extend((!all.contains(&step)).then_some(step));
    }
    all
}

fn rails(tables: &Value) -> Vec<Value> {
    let rows = items(tables).iter().flat_map(|table| items(&table["rows"]));
    let rails = rows.filter(|row| row["of"]["$"] == "Supply");
    distinct(rails.map(|row| named("Supply", text(&row["symbol"]))))
}

/// Both levels of each pin that a sequence may drive. A file with no pins gets the usual two.
fn pin_steps(sheet: &Value) -> Vec<Value> {
    let connectors = items(&sheet["connectors"]);
    let pins = connectors.iter().flat_map(|it| items(&it["pins"]));
    let controls = pins.filter(|pin| ["Control", "BacklightControl"].contains(&text(&pin["is"])));
    let usual = ["RESET", "DISP"]
        .into_iter()
        .filter(|_| connectors.is_empty());
    let names = controls.map(|pin| text(&pin["name"])).chain(usual);
    distinct(names.flat_map(|name| ["High", "Low"].map(|level| named(level, name))))
}

pub(super) fn view(sheet: &Value, file: &str) -> Value {
    let mut usual = rails(&sheet["electrical"]);
    if usual.is_empty() {
        usual.push(named("Supply", "VDD"));
    }
    let light = rails(&sheet["backlight"]["tables"]);
    let mut offered = distinct([usual.clone(), light, pin_steps(sheet)].concat());
    let has_init = !sheet["init"].is_null() || !sheet["interface"]["needs_init"].is_null();
    offered.extend(has_init.then(|| word("Init")));
    offered.extend(["Signals", "Backlight"].map(word));

    // Where the file has no order, or only a reset pulse, the usual one is offered around that.
    let power = &sheet["power"];
    let mut off = [usual.clone(), vec![word("Signals"), word("Backlight")]].concat();
    off.reverse();
    let own = items(&power["on"]);
    usual.retain(|rail| !own.contains(rail));
    let on = [&usual[..], own, &[word("Signals"), word("Backlight")]].concat();
    let is_open = !power["unknown"].is_null();
    let is_whole = own
        .iter()
        .any(|step| ["Signals", "Backlight"].contains(&text(step)));
    let may_propose = is_open || (own.is_empty() && items(&power["off"]).is_empty());
    let waits = skeleton::waits(file).map(|wait| tree::read(&wait.row("Other")));
    json!({
        "is_open": is_open,
        "proposed": {
            "on": (may_propose && !is_whole).then_some(on),
            "off": (may_propose && power["off"].is_null()).then_some(off),
        },
        "steps": offered,
        "waits": waits.collect::<Vec<_>>(),
    })
}
