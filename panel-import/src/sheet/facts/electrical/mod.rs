//! Says what each rating bounds, and puts it in its place in the draft.

mod companions;
mod values;

use panel_core::{BacklightKind, PinRole};
use panel_spec::sheet::Of;

pub(super) use self::companions::drop_unattached;
use super::flat::{Found, has_any, key};
use super::pattern::Pattern;
use super::rails::rail;
use super::ratings::{Rating, Source, Topic};
use crate::draft::{Backlight, Draft, Item, Row, Table, Value};

const LIGHT: [&str; 7] = [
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

/// A rating that is understood.
pub(super) struct Reading {
    pub home: Home,
    /// It has no values if they are in doubt.
    pub row: Row,
    pub is_in_doubt: bool,
    /// The row as the sheet has it, and its page.
    pub printed: String,
    /// Whether it is about the backlight.
    pub is_of_light: bool,
}

/// The ratings that are understood, each kind and symbol once. `draft` has its connectors.
pub(super) fn read(ratings: &[Found<Rating>], draft: &Draft) -> Vec<Reading> {
    let light = Light::of(ratings, draft);
    let mut readings: Vec<Reading> = Vec::new();
    for found in ratings
        .iter()
        .filter(|found| found.value.topic != Topic::Other)
    {
        let Some((home, of, symbol)) = meaning(found, light) else {
            continue;
        };
        let read = values::row(found, of.clone(), symbol.clone());
        let (is_in_doubt, printed) = (read.is_none(), values::printed(found, &symbol));
        let row = read.unwrap_or(Row {
            of,
            symbol,
            ..Row::default()
        });
        let is_of_light = is_of_light(&found.value);
        let is_same = |other: &&Reading| {
            (other.home, other.is_of_light, &other.row.of) == (home, is_of_light, &row.of)
                && (other.row.symbol == row.symbol || !matches!(row.of, Of::Supply | Of::Other))
                && !other.is_in_doubt
        };
        // A table may repeat the driver chip's temperatures, where the module's are narrower.
        let is_new = readings.iter().find(is_same).is_none_or(|first| {
            found.value.source == Source::Statement && is_narrower(&row, &first.row)
                // A rail has a current for each pattern on the screen.
                || matches!(row.of, Of::SupplyCurrent(_))
        });
        if is_new {
            readings.push(Reading {
                home,
                row,
                is_in_doubt,
                printed,
                is_of_light,
            });
        }
    }
    readings
}

/// Whether a range is narrower than another at either end.
fn is_narrower(row: &Row, other: &Row) -> bool {
    let is_below = |low: &Value, high: &Value| {
        let both = low.billionths().zip(high.billionths());
        both.is_some_and(|(low, high)| low < high)
    };
    is_below(&other.min, &row.min) || is_below(&row.max, &other.max)
}

fn is_of_light(rating: &Rating) -> bool {
    // Not the end of a word such as "controlled".
    static LED: Pattern = Pattern::new(r"L ?E ?D|Led|\bled");
    rating.unit != "°C"
        && (rating.topic == Topic::Backlight
            || LED.matches(&rating.name)
            || has_any(&key(&rating.name), &LIGHT)
            || has_any(&key(&rating.symbol), &["led", "bl"]))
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
    let is_light = is_of_light(rating);
    if rating.unit == "h" {
        let symbol = symbol.trim_matches('-').to_owned();
        return name
            .contains("life")
            .then_some((Home::Backlight, Of::Lifetime, symbol));
    }
    let is_called_supply = has_any(&name, &["supply", "power"]) && !name.contains("logic");
    let rail = match rail(&symbol, found.is_from_picture) {
        // VIN is also the usual symbol for the level at any input.
        Some(rail) if rail == "VIN" && !is_called_supply && !is_light => None,
        None if rating.is_absolute && is_called_supply && matches!(&*symbol, "" | "-") => {
            Some(String::new())
        }
        rail => rail,
    };
    // Sheets list VCOM, which the board must make, among the input signals.
    let rail = rail.filter(|rail| {
        rating.unit == "V"
            && (!has_any(&name, &NOT_A_RAIL) || rail == "VCOM" && name.contains("input"))
    });
    match (rail, is_light, rating.is_absolute) {
        (Some(rail), false, false) => Some((Home::Electrical, Of::Supply, rail)),
        (Some(rail), false, true) => Some((Home::AbsoluteMaxima, Of::Supply, rail)),
        (Some(rail), true, false) if light == Light::Driver && !name.contains("bar") => {
            Some((Home::Backlight, Of::Supply, rail))
        }
        (Some(rail), true, true) if light == Light::Driver => {
            Some((Home::AbsoluteMaxima, Of::Supply, rail))
        }
        (_, true, true) => {
            let is_current = |of: &Of| matches!(of, Of::LedCurrent | Of::LampCurrent);
            let of = light_meaning(rating, &name, light).filter(is_current);
            Some((Home::AbsoluteMaxima, of.unwrap_or(Of::Other), symbol))
        }
        (_, true, false) => Some((
            Home::Backlight,
            light_meaning(rating, &name, light)?,
            symbol,
        )),
        (None, false, _) => {
            let (home, of) = companions::meaning(rating, &name, &symbol)?;
            // The inputs' rating may have the symbol of the rail that it is counted from.
            let is_borrowed =
                symbol.to_uppercase() != "VIN" && self::rail(&symbol, false).is_some();
            Some((home, of, if is_borrowed { String::new() } else { symbol }))
        }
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
