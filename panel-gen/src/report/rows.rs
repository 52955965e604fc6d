//! The tables that are made of min, typ and max rows.

use panel_core::{Active, BacklightKind, Basis};
use panel_spec::cell::Fact;
use panel_spec::names::Named;
use panel_spec::sheet::{self, Backlight, Datasheet, Interface, Of, Power, Row, Step};
use panel_spec::timing::noun;

use super::{Table, Value, capital, cells, heading, join, place, words};

/// Comes before the reason for which a row is overruled.
pub(super) const OVERRULED: &str = "the row is not applied: ";

/// What a row bounds, in words.
fn meaning(of: &Of) -> Option<String> {
    Some(match of {
        Of::Other => return None,
        Of::Rise(rail) => format!("rise time of {rail}"),
        Of::Fall(rail) => format!("fall time of {rail}"),
        Of::OnDelay(from, to) => format!("delay from {from} to {to} at power-on"),
        Of::OffDelay(from, to) => format!("delay from {from} to {to} at power-off"),
        Of::SupplyCurrent(rail) => format!("current of {rail}"),
        Of::Ripple(rail) => format!("ripple on {rail}"),
        Of::Setup => "set-up time".to_owned(),
        Of::LedCurrent | Of::LedVoltage => words(of).replace("led", "LED"),
        Of::LowestEvenCurrent => "lowest current for an even light".to_owned(),
        Of::PwmFrequency => "PWM frequency".to_owned(),
        _ => count(of).map_or_else(|| words(of), str::to_owned),
    })
}

/// The part of a line or a frame that a row bounds.
fn count(of: &Of) -> Option<&'static str> {
    of.quantity()
        .filter(|quantity| quantity.parts().is_some())
        .map(noun)
}

fn line(row: &Row) -> Vec<Value> {
    let item = row
        .name
        .clone()
        .or_else(|| meaning(&row.of).map(|meaning| capital(&meaning)))
        .unwrap_or_default();
    // A vendor's name does not tell whether a back porch includes the pulse, so a note says which
    // quantity the row is taken to be.
    let reading = count(&row.of)
        .map(str::to_owned)
        .or_else(|| meaning(&row.of).filter(|_| row.of.is_power()));
    let reading = reading.filter(|reading| !reading.eq_ignore_ascii_case(&item));
    let notes = Value::from(reading.map(|reading| format!("read as the {reading}")))
        .and("; ", &row.condition)
        .and("; ", Value::from(&row.celsius).within("at ", " °C"))
        .and("; ", &row.note)
        .and(
            "; ",
            row.descending
                .then_some("each column is one consistent set"),
        )
        .and("; ", row.section.as_deref().map(place));
    let item = Value::from(item)
        .marked(Basis::Assumed, row.assumed.as_ref())
        .marked(
            Basis::Corrected,
            row.overruled
                .as_ref()
                .map(|why| format!("{OVERRULED}{why}")),
        );
    let typ = Value::from(&row.typ).and(" ", Value::from(&row.exactly).within("= ", ""));
    cells![
        item,
        &row.symbol,
        &row.min,
        typ,
        &row.max,
        Value::new(&row.unit.value.name, &row.unit.origin),
        notes
    ]
}

pub(super) fn table(title: impl Into<String>, rows: &[Row]) -> Table {
    Table::new(
        title,
        &["Item", "Symbol", "Min", "Typ", "Max", "Unit", "Notes"],
        rows.iter().map(line),
    )
    .numeric(2..=4)
    .with_remarks()
}

pub(super) fn tables(tables: &[sheet::Table]) -> Vec<Table> {
    let convert = |each: &sheet::Table| {
        let modes = join(
            each.modes.iter().map(|mode| Some(mode.name().to_owned())),
            " and ",
        );
        let scope = [
            each.resolution
                .map(|(width, height)| format!("{width}x{height}")),
            each.variant.clone(),
            (!modes.is_empty()).then(|| format!("for {modes} mode")),
            each.condition.clone(),
        ];
        let title = heading(each.title.as_deref().unwrap_or_default(), &each.section);
        table(
            join([Some(title), Some(join(scope, ", "))], ": "),
            &each.rows,
        )
        .notes(&each.notes)
    };
    tables.iter().map(convert).collect()
}

/// Each timing table, followed by the interface that it names, and last the file's own interface.
pub(super) fn timing(sheet: &Datasheet) -> Vec<Table> {
    let mut all = Vec::new();
    for (table, printed) in tables(&sheet.timing).into_iter().zip(&sheet.timing) {
        let title = join(
            [
                Some("Interface for this table".to_owned()),
                printed.title.clone(),
            ],
            ": ",
        );
        all.push(table);
        all.extend(printed.interface.iter().map(|own| interface(&title, own)));
    }
    all.push(interface("Interface", &sheet.interface));
    all
}

fn stated<T>(fact: &Option<Fact<T>>, text: impl Fn(&T) -> String) -> Value {
    let value = fact
        .as_ref()
        .map(|fact| Value::new(text(&fact.value), &fact.origin));
    value.into()
}

fn level(fact: &Option<Fact<Active>>) -> Value {
    stated(fact, |active| format!("active {}", words(active)))
}

fn interface(title: &str, interface: &Interface) -> Table {
    let facts = [
        ("Bus", stated(&interface.bus, |bus| bus.name().to_owned())),
        ("HSYNC", level(&interface.hsync)),
        ("VSYNC", level(&interface.vsync)),
        ("DE", level(&interface.de)),
        ("Sampling edge", stated(&interface.sample_edge, words)),
        ("Init sequence", (&interface.needs_init).into()),
    ];
    Table::facts(title, facts)
}

pub(super) fn power(power: &Power) -> Vec<Table> {
    let order = |steps: &[Step]| {
        Value::from(join(
            steps.iter().map(|step| Some(step.to_string())),
            ", then ",
        ))
        .marked(
            Basis::Assumed,
            power.assumed.as_ref().filter(|_| !steps.is_empty()),
        )
    };
    vec![
        Table::facts(
            "Order",
            [
                ("Switching on", order(&power.on)),
                ("Switching off", order(&power.off)),
                ("Not known", (&power.unknown).into()),
            ],
        ),
        table(heading("Times", &power.section), &power.rows).notes(&power.notes),
    ]
}

pub(super) fn backlight(backlight: &Backlight) -> Vec<Table> {
    let (kind, count) = match backlight.kind {
        BacklightKind::LedStrings => ("bare LED strings", "Strings"),
        BacklightKind::LedDriver => ("LEDs with their own driver", "Strings"),
        BacklightKind::Cfl => ("cold-cathode lamp", "Tubes"),
        _ => ("other", "Count"),
    };
    let facts = [
        ("Kind", kind.into()),
        (count, backlight.count.map(|count| count.to_string()).into()),
        ("Enable input", level(&backlight.enable)),
        ("Inverter", (&backlight.inverter).into()),
    ];
    let points = backlight
        .dimming
        .iter()
        .map(|point| cells![&point.control_v, &point.led_ma]);
    let mut all = vec![Table::facts("", facts).notes(&backlight.notes)];
    all.extend(tables(&backlight.tables));
    all.push(Table::new("Dimming", &["Control, V", "LED current, mA"], points).numeric(0..=1));
    all
}
