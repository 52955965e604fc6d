//! Connectors and straps.

use std::collections::HashMap;

use panel_core::{Basis, PinRole};
use panel_spec::Resolved;
use panel_spec::names::Named;
use panel_spec::sheet::{Connector, Datasheet, Pin, Setting};

use super::{Line, Table, Value, cells, heading, join, words};

/// Finds a panel's pins. Each comes with its number, such as `12`, or `3 of CN2` on any connector
/// but the first.
pub(crate) struct Pins<'a> {
    all: Vec<(String, &'a Pin)>,
    by_name: HashMap<&'a str, Vec<usize>>,
}

impl<'a> Pins<'a> {
    pub fn new(sheet: &'a Datasheet) -> Self {
        let mut pins = Self {
            all: Vec::new(),
            by_name: HashMap::new(),
        };
        for (index, connector) in sheet.connectors.iter().enumerate() {
            for pin in &connector.pins {
                let number = if index == 0 {
                    pin.pin.to_string()
                } else {
                    format!("{} of {}", pin.pin, connector.name)
                };
                pins.by_name
                    .entry(&pin.name.value)
                    .or_default()
                    .push(pins.all.len());
                pins.all.push((number, pin));
            }
        }
        pins
    }

    /// The numbers of the pins of this name.
    pub fn named(&self, name: &str) -> impl Iterator<Item = &str> {
        self.by_name
            .get(name)
            .into_iter()
            .flatten()
            .map(|&index| self.all[index].0.as_str())
    }

    /// The number and the name of each pin that has this role.
    pub fn with_role(&self, role: PinRole) -> impl Iterator<Item = (&str, &str)> {
        let pins = self.all.iter().filter(move |(_, pin)| pin.is == role);
        pins.map(|(number, pin)| (number.as_str(), pin.name.value.as_str()))
    }
}

fn role(role: PinRole) -> String {
    match role {
        PinRole::HSync | PinRole::VSync | PinRole::De | PinRole::Lvds => {
            format!("{role:?}").to_uppercase()
        }
        _ => words(&role).replace('(', " bit ").replace(')', ""),
    }
}

pub(super) fn connector(connector: &Connector) -> [Table; 2] {
    let facts = [
        ("Title", connector.title.as_ref().into()),
        ("Part", (&connector.part).into()),
        ("Maker", (&connector.maker).into()),
        ("Mates with", connector.mates.join(" or ").into()),
        ("Pitch", Value::from(&connector.pitch_mm).within("", " mm")),
    ];
    let pins = connector.pins.iter();
    let pins = pins.map(|pin| {
        cells![
            pin.pin.to_string(),
            &pin.name,
            role(pin.is),
            pin.io.as_ref().map(words),
            &pin.note
        ]
    });
    let title = heading(&format!("Connector {}", connector.name), &connector.section);
    let facts = Table::facts(&title, facts);
    let title = if facts.lines.is_empty() {
        title
    } else {
        String::new()
    };
    [
        facts,
        Table::new(title, &["Pin", "Name", "Role", "I/O", "Note"], pins)
            .numeric(0..=0)
            .with_remarks()
            .notes(&connector.notes),
    ]
}

fn setting(setting: &Setting) -> String {
    match setting {
        Setting::Scan(scan) => format!("{} scan", scan.name()),
        Setting::Mode(mode) => format!("{} mode", mode.name()),
        Setting::Resolution(width, height) => format!("{width}x{height}"),
        Setting::Bus(bus) => format!("{} bus", bus.name()),
        Setting::SampleEdge(edge) => format!("sampling on the {} edge", edge.name()),
        Setting::HSync(active) => format!("HSYNC active {}", words(active)),
        Setting::VSync(active) => format!("VSYNC active {}", words(active)),
        Setting::De(active) => format!("DE active {}", words(active)),
        Setting::Other(what) => what.clone(),
    }
}

pub(super) fn straps(panel: &Resolved) -> Table {
    let pins = Pins::new(&panel.sheet.data);
    // The resolved panel lists the same straps, one pin at a time.
    let mut resolved = panel.straps.iter();
    let lines = panel.sheet.data.straps.iter().map(|strap| {
        let chosen = resolved
            .by_ref()
            .take(strap.pins.len())
            .filter(|pin| pin.chosen)
            .count()
            > 0;
        let levels = strap.pins.iter().map(|(name, level)| {
            let number = pins
                .named(name)
                .next()
                .map(|number| format!("(pin {number})"));
            Some(join([Some(name.clone()), number, Some(words(level))], " "))
        });
        let selects =
            Value::from(setting(&strap.selects)).marked(Basis::Assumed, strap.assumed.as_ref());
        Line {
            chosen,
            ..cells![
                selects,
                chosen.then_some("yes"),
                join(levels, ", "),
                &strap.note
            ]
            .into()
        }
    });
    Table::new("", &["Selects", "Chosen", "Levels", "Note"], lines).with_remarks()
}
