//! Pin numbers as macros.

use std::collections::HashMap;

use panel_core::PinRole;
use panel_spec::names;
use panel_spec::sheet::{Connector, Pin};

use crate::consumers::common::constants::{Constants, signed};

/// A signal has the same name on every panel, whatever its sheet calls it.
fn name(pin: &Pin) -> String {
    match pin.is {
        PinRole::Clock => "CK".to_owned(),
        PinRole::HSync => "HSYNC".to_owned(),
        PinRole::VSync => "VSYNC".to_owned(),
        PinRole::De => "DE".to_owned(),
        PinRole::Red(bit) => format!("R{bit}"),
        PinRole::Green(bit) => format!("G{bit}"),
        PinRole::Blue(bit) => format!("B{bit}"),
        _ => printed(pin),
    }
}

fn printed(pin: &Pin) -> String {
    Some(names::word(&signed(&pin.name.value)))
        .filter(|name| !name.is_empty())
        .unwrap_or_else(|| pin.pin.to_string())
}

/// `PIN_CK` on the first connector and `PIN_CN2_AN1` on the others. Pins that share a name are
/// told apart by their numbers: `PIN_GND_15`.
pub(super) fn add(out: &mut Constants, connectors: &[Connector]) {
    for (index, connector) in connectors.iter().enumerate() {
        let part = connector
            .part
            .as_ref()
            .map(|part| format!(" ({part})"))
            .unwrap_or_default();
        out.group(&format!("Pins of {}{part}", connector.name));
        let start = if index == 0 {
            "PIN".to_owned()
        } else {
            format!("PIN_{}", connector.name)
        };
        let pins: Vec<(&Pin, String)> = connector
            .pins
            .iter()
            .filter(|pin| pin.is != PinRole::NotConnected)
            .map(|pin| (pin, name(pin)))
            .collect();
        let mut counts: HashMap<&str, usize> = HashMap::new();
        pins.iter()
            .for_each(|(_, name)| *counts.entry(name).or_default() += 1);
        for (pin, name) in &pins {
            let number = if counts[name.as_str()] > 1 {
                format!("_{}", pin.pin)
            } else {
                String::new()
            };
            let note = if *name == pin.name.value {
                ""
            } else {
                &pin.name.value
            };
            out.add::<u16>(&format!("{start}_{name}{number}"), pin.pin, note);
        }
    }
}
