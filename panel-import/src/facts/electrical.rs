//! Says what each rating bounds, and puts it in its place in the draft.

use panel_core::{BacklightKind, PinRole};
use panel_spec::cell::{Content, Entry};
use panel_spec::sheet::Of;

use super::flat::{Found, has_any, key};
use super::pattern::Pattern;
use super::ratings::{Rating, Topic};
use crate::draft::{Backlight, Draft, Item, Row, Table};

const LIGHT: [&str; 8] = [
    "led",
    "forward",
    "backlight",
    "back-light",
    "b/l",
    "lamp",
    "背光",
    "converter",
];
const PER_LED: [&str; 7] = [
    "eachled",
    "perled",
    "perunit",
    "/led",
    "1led",
    "oneled",
    "singleled",
];

/// Where in the file a row goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Home {
    Electrical,
    AbsoluteMaxima,
    Environment,
    Backlight,
}

/// A rail's name in capitals, if the symbol is one. `Vcc-Vss` is VCC.
pub(super) fn rail(symbol: &str, is_from_picture: bool) -> Option<String> {
    static RAIL: Pattern = Pattern::new(concat!(
        r"^((?:[ADLPT]|IO|LCD_?|LED_?|BL_?)?V_?(?:DD|CC)[A-Z0-9_]{0,4}",
        r"|VCI|VG[HL]S?|VCOM|AVEE|VS[PN]|VLED|VBL|VLCD|VIN)",
        r"(?:-(?:VSS|GND)|/\w+)?$"
    ));
    // A small DD is read as any two round letters.
    static MISREAD: Pattern = Pattern::new(r"^([AD]?V)[PDOB]{2}$");
    let mut symbol = key(symbol).to_uppercase();
    if is_from_picture {
        symbol = MISREAD.replace(&symbol, "${1}DD");
    }
    RAIL.group(&symbol).map(str::to_owned)
}

/// The rows that are understood, each kind and symbol once. `draft` has its connectors.
pub(super) fn rows(ratings: &[Found<Rating>], draft: &Draft) -> Vec<(Home, Result<Row, String>)> {
    let light = Light::of(ratings, draft);
    let mut rows: Vec<(Home, Result<Row, String>)> = Vec::new();
    for found in ratings
        .iter()
        .filter(|found| found.value.topic != Topic::Other)
    {
        let Some((home, of, symbol)) = meaning(found, light) else {
            continue;
        };
        let is_inner = home == Home::Electrical && !is_supplied(&symbol, ratings, draft);
        let of = if is_inner { Of::Other } else { of };
        let is_same = |row: &Row| {
            row.of == of && (row.symbol == symbol || !matches!(of, Of::Supply | Of::Other))
        };
        if !rows
            .iter()
            .any(|(other, row)| *other == home && row.as_ref().is_ok_and(is_same))
        {
            rows.push((home, row(found, of, symbol)));
        }
    }
    rows
}

/// Whether the user provides a rail. Sheets also list those that a module makes for itself, which
/// have no pin. A sheet may call its one logic rail VDD in a table and VCC at the pin.
fn is_supplied(symbol: &str, ratings: &[Found<Rating>], draft: &Draft) -> bool {
    let is_gate_rail = has_any(symbol, &["VGH", "VGL", "VCOM"]);
    let Some(connector) = draft.connectors.first() else {
        return !is_gate_rail;
    };
    let has_pin = |symbol: &str| {
        let mut names = connector
            .pins
            .iter()
            .filter_map(|pin| pin.name.split('(').next());
        names.any(|name| rail(name, false).is_some_and(|rail| rail == symbol))
    };
    let operating = ratings
        .iter()
        .filter(|found| !found.value.is_absolute && found.value.topic == Topic::Module);
    let mut rails = operating.filter_map(|found| rail(&found.value.symbol, found.is_from_picture));
    let is_bias = |symbol: &str| has_any(symbol, &["VG", "VCOM", "AV", "VS"]);
    has_pin(symbol) || !is_bias(symbol) && !rails.any(|rail| !is_bias(&rail) && has_pin(&rail))
}

/// What the pins and the ratings show of the backlight.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Light {
    /// One anode and one cathode, so that the printed current is that of one string.
    OneString,
    /// Several strings, or no pins to tell by.
    Strings,
    Driver,
    Lamp,
}

impl Light {
    fn of(ratings: &[Found<Rating>], draft: &Draft) -> Self {
        let pins = || {
            draft
                .connectors
                .iter()
                .flat_map(|connector| &connector.pins)
        };
        let mut cathodes: Vec<&str> = pins()
            .filter(|pin| pin.role == PinRole::Cathode)
            .map(|pin| pin.name.as_str())
            .collect();
        cathodes.dedup();
        let says = |words: &[&str]| {
            ratings
                .iter()
                .any(|found| has_any(&key(&found.value.name), words))
        };
        if says(&["lampcurrent", "lampvoltage"]) {
            Self::Lamp
        } else if cathodes.len() == 1 {
            Self::OneString
        } else if cathodes.is_empty()
            && (says(&["dimming", "converter"])
                || pins().any(|pin| pin.role == PinRole::BacklightSupply))
        {
            Self::Driver
        } else {
            Self::Strings
        }
    }
}

fn meaning(found: &Found<Rating>, light: Light) -> Option<(Home, Of, String)> {
    const NOT_A_RAIL: [&str; 8] = [
        "level",
        "ripple",
        "logicinput",
        "signal",
        "threshold",
        "rush",
        "differential",
        "output",
    ];
    let rating = &found.value;
    let (name, symbol) = (key(&rating.name), rating.symbol.replace([' ', ','], ""));
    if rating.unit == "°C" {
        let of = if has_any(&name, &["storage", "保存", "存储", "储存"]) {
            Of::StorageTemperature
        } else if has_any(&name, &["operat", "動作", "工作"]) && !name.contains("glasssurfacetemp")
        {
            Of::OperatingTemperature
        } else {
            return None;
        };
        return Some((Home::Environment, of, symbol));
    }
    let rail = rail(&symbol, found.is_from_picture).filter(|rail| {
        let is_supply =
            rail != "VIN" || has_any(&name, &["supply", "power"]) && !name.contains("logic");
        rating.unit == "V" && is_supply && !has_any(&name, &NOT_A_RAIL)
    });
    let is_light = has_any(&name, &LIGHT) || has_any(&key(&symbol), &["led", "bl"]);
    let is_light = is_light || (rating.topic == Topic::Backlight && !rating.is_absolute);
    match (rail, is_light, rating.is_absolute) {
        (Some(rail), false, false) => Some((Home::Electrical, Of::Supply, rail)),
        (Some(rail), false, true) if rating.topic == Topic::Module => {
            Some((Home::AbsoluteMaxima, Of::Supply, rail))
        }
        (Some(rail), true, false) if light == Light::Driver && !name.contains("bar") => {
            Some((Home::Backlight, Of::Supply, rail))
        }
        (Some(rail), true, true) if light == Light::Driver => {
            Some((Home::AbsoluteMaxima, Of::Supply, rail))
        }
        // Such a limit may be that of one LED, of one string or of them all.
        (_, true, true) => Some((Home::AbsoluteMaxima, Of::Other, symbol)),
        (_, true, false) => Some((
            Home::Backlight,
            light_meaning(rating, &name, light)?,
            symbol,
        )),
        _ => None,
    }
}

fn light_meaning(rating: &Rating, name: &str, light: Light) -> Option<Of> {
    const NOT_THE_LOAD: [&str; 8] = [
        "reverse", "pulse", "peak", "level", "control", "pwm", "rush", "driver",
    ];
    if has_any(name, &NOT_THE_LOAD) {
        return None;
    }
    let is_current = rating.unit.starts_with("mA");
    let is_of_string = match light {
        Light::OneString => !has_any(&rating.key, &PER_LED),
        Light::Strings => has_any(name, &["perstring", "eachstring", "perchannel"]),
        Light::Driver | Light::Lamp => false,
    };
    Some(match (light, is_current) {
        (Light::Lamp, true) => Of::LampCurrent,
        (Light::Lamp, false) if name.contains("start") => Of::LampStartVoltage,
        (Light::Lamp, false) => Of::LampVoltage,
        (_, true) if is_of_string => Of::LedCurrent,
        (_, false) if is_of_string => Of::LedVoltage,
        _ => Of::Other,
    })
}

/// The row, or its text if its values cannot be trusted.
fn row(found: &Found<Rating>, of: Of, symbol: String) -> Result<Row, String> {
    let rating = &found.value;
    // A negative rail is often printed from its smallest magnitude to its largest.
    let volts = |text: &str| text.trim_matches(['(', ')']).parse::<f64>().ok();
    let is_reversed = volts(&rating.min)
        .zip(volts(&rating.max))
        .is_some_and(|(min, max)| max < min && max < 0.0);
    let [lower, upper] = if is_reversed {
        [&rating.max, &rating.min]
    } else {
        [&rating.min, &rating.max]
    };
    let printed = [lower, &rating.typ, upper];
    let entries = printed.map(|text| Entry::parse(text));
    let is_plain = |entry: &Entry| {
        matches!(
            entry.content,
            Content::Number(_) | Content::Blank | Content::Tbd
        )
    };
    let billionths = |entry: &Entry| match entry.content {
        Content::Number(number) => Some(number.billionths()),
        _ => None,
    };
    // A rating's lower limit is often a formula of the ground, such as VSS-0.3, and is left out.
    let [min, typ, max] = &entries;
    let is_read = (is_plain(min) || rating.is_absolute) && is_plain(typ) && is_plain(max);
    let numbers: Vec<i128> = entries.iter().filter_map(billionths).collect();
    if !is_read || numbers.is_empty() || !numbers.is_sorted() {
        let values = printed.map(String::as_str).join(" | ");
        return Err(format!(
            "{} | {symbol} | {values} | {} ({})",
            rating.name, rating.unit, found.place
        ));
    }
    Ok(Row {
        of,
        name: rating.name.clone(),
        symbol,
        min: found.cell(if is_plain(min) { lower } else { "" }),
        typ: found.cell(&rating.typ),
        max: found.cell(upper),
        note: if is_reversed {
            "printed from the smallest magnitude to the largest"
        } else {
            ""
        }
        .to_owned(),
        unit: rating.unit.to_owned(),
        place: Some(found.place.clone()),
        ..Row::default()
    })
}

impl Home {
    pub fn field(self) -> &'static str {
        match self {
            Self::Electrical => "electrical",
            Self::AbsoluteMaxima => "absolute_maxima",
            Self::Environment => "environment",
            Self::Backlight => "backlight",
        }
    }
}

/// Adds a row to the table that was printed where it was.
pub(super) fn add(draft: &mut Draft, home: Home, row: Row, ratings: &[Found<Rating>]) {
    let (kind, count) = match Light::of(ratings, draft) {
        Light::OneString => (BacklightKind::LedStrings, Some(1)),
        Light::Strings => (BacklightKind::LedStrings, None),
        Light::Driver => (BacklightKind::LedDriver, None),
        Light::Lamp => (BacklightKind::Cfl, None),
    };
    let (tables, title) = match home {
        Home::Electrical => (&mut draft.electrical, "Supplies"),
        Home::AbsoluteMaxima => (&mut draft.absolute_maxima, "Absolute maxima"),
        Home::Environment => (&mut draft.environment, "Temperatures"),
        Home::Backlight => {
            let tables = Vec::new();
            (
                &mut draft
                    .backlight
                    .get_or_insert(Backlight {
                        kind,
                        count,
                        tables,
                    })
                    .tables,
                "Backlight",
            )
        }
    };
    match tables.iter_mut().find(|table| table.place == row.place) {
        Some(table) => table.items.push(Item::Row(Box::new(row))),
        None => tables.push(Table {
            title: Some(title.to_owned()),
            place: row.place.clone(),
            items: vec![Item::Row(Box::new(row))],
            ..Table::default()
        }),
    }
}
