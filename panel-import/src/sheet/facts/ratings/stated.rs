//! Ratings that stand outside the tables of ratings: in the general specification, in a condition,
//! in a pin's description or on the drawing.

use panel_spec::cell::{Decimal, Dimension, Unit};

use super::{Rating, Scope, Topic, rail};
use crate::draft::Pin;
use crate::sheet::document::Place;
use crate::sheet::facts::flat::{Part, Row, each_row, key, mentions, opening_pages};
use crate::sheet::facts::pattern::Pattern;
use crate::sheet::table::Triple;
use crate::sheet::vocabulary::ratings::{LIGHT, TEMPERATURE};

/// Later pages give the conditions of tests and of the warehouse.
const OPENING_PAGES: usize = 6;

/// `printed` are the rows of the tables.
pub(super) fn read(parts: &[Part], printed: &[Rating]) -> Vec<Rating> {
    let mut ratings = temperatures(opening_pages(parts, OPENING_PAGES));
    let is_operating = |rating: &Rating| {
        rating.measures(Dimension::Temperature) && key(&rating.name).contains("operat")
    };
    if !ratings.iter().chain(printed).any(is_operating) {
        ratings.extend(temperatures(parts).into_iter().filter(is_operating));
    }
    ratings.extend(each_row(parts).filter_map(|(_, row)| with_tolerance(row)));
    ratings.extend(led_current(parts, printed));
    ratings
}

fn statement(row: &Row, name: &str, [min, typ, max]: [&str; 3], unit: &str) -> Rating {
    Rating {
        name: name.to_owned(),
        cells: Triple { min, typ, max }.map(|text| (*text).to_owned()),
        has_typical_column: true,
        unit: Unit::parse(unit),
        text: row.quoted(),
        place: row.place.clone(),
        is_from_picture: row.is_from_picture,
        scope: Scope::Operating,
        ..Rating::default()
    }
}

/// The first statement such as `Storage temperature: -30 ~ 80 °C` of each kind. Its name may be
/// repeated in a second language, and its font may not name the sign for degrees.
fn temperatures(parts: &[Part]) -> Vec<Rating> {
    static RANGE: Pattern = Pattern::new(concat!(
        r"(operat|storage)[a-z]*temp[a-z]*(?:[^ -~]|[.:()])*?([-−–]\d{1,2}|0)(?:[°º˚]c|[^ -~])?",
        r"(?:~|to|〜)\+?(\d{2,3})(?:[°º˚]c|[^ -~])"
    ));
    let mut ratings: Vec<Rating> = Vec::new();
    let rows = each_row(parts).filter(|(_, row)| mentions(&row.key, TEMPERATURE));
    for (_, row) in rows.filter(|(_, row)| !mentions(&row.key, "touch ctp")) {
        for range in RANGE
            .all(&row.key)
            .iter()
            .filter_map(|it| RANGE.captures(it))
        {
            let name = match &range[1] {
                "storage" => "Storage temperature",
                _ => "Operating temperature",
            };
            if ratings.iter().all(|other| other.name != name) {
                let min = range[2].replace(['−', '–'], "-");
                ratings.push(statement(row, name, [&min, "", &range[3]], "°C"));
            }
        }
    }
    ratings
}

/// `3.3 V ± 0.3 V` as its three figures.
fn spread(typical: &str, tolerance: &str) -> Option<[String; 3]> {
    let [typical, tolerance] = [typical, tolerance].map(|it| Decimal::parse(it).ok());
    let (typical, tolerance) = (typical?.billionths(), tolerance?.billionths());
    let figures = [typical - tolerance, typical, typical + tolerance];
    Some(figures.map(|figure| Decimal::from_scaled(figure, -9).to_string()))
}

/// A line that is only `VGH 20 +/- 0.5 V`.
fn with_tolerance(row: &Row) -> Option<Rating> {
    static LINE: Pattern = Pattern::new(r"^([a-z_]+)[:=]?([+-]?[\d.]+)v?(?:±|\+/-)([\d.]+)v$");
    let could_be = row.printed.is_none() && row.key.ends_with('v');
    let found = LINE.captures(could_be.then_some(&row.key)?)?;
    let [min, typ, max] = spread(&found[2], &found[3])?;
    Some(Rating {
        symbol: rail(&found[1], row.is_from_picture)?,
        ..statement(row, "Supply voltage", [&min, &typ, &max], "V")
    })
}

/// The current at which the backlight's voltage is given, if no row gives a current.
fn led_current(parts: &[Part], printed: &[Rating]) -> Option<Rating> {
    static CURRENT: Pattern = Pattern::new(r"i(?:f|l|led)=(\d+(?:\.\d+)?)(?:[*x×](\d{1,2}))?ma");
    let of_light = |dimension| {
        printed.iter().filter(move |rating| {
            let is_of_light =
                rating.topic == Topic::Backlight || mentions(&rating.key, "led forward");
            is_of_light && rating.measures(dimension)
        })
    };
    if of_light(Dimension::Current).any(|rating| rating.scope != Scope::Absolute) {
        return None;
    }
    let is_of_voltage = |row: &Row| {
        let mut voltages = of_light(Dimension::Voltage).filter(|it| it.scope != Scope::Absolute);
        voltages.any(|it| it.place == row.place)
            || row.key.contains("vf=") && mentions(&row.key, LIGHT)
    };
    let rows = each_row(parts).filter(|(_, row)| row.key.contains("ma") && row.key.contains('='));
    rows.filter(|(_, row)| is_of_voltage(row))
        .find_map(|(_, row)| {
            let found = CURRENT.captures(&row.key)?;
            let strings = Decimal::parse(found.get(2).map_or("1", |it| it.as_str())).ok()?;
            let total = Decimal::parse(&found[1]).ok()?.times(strings)?.to_string();
            Some(Rating {
                topic: Topic::Backlight,
                assumed: Some("printed as the condition of the voltage".to_owned()),
                ..statement(row, "Forward current", ["", &total, ""], "mA")
            })
        })
}

/// The one voltage or range that a supply pin's name or description gives.
pub(super) fn at_pin(pin: &Pin, rail: &str, place: &Place) -> Option<Rating> {
    static VOLTS: Pattern = Pattern::new(concat!(
        r"(?:^|[^\w.])([+-]?\d{1,2}(?:\.\d+)?) ?",
        r"(?:V? ?(~|〜|-|to|±|\+/-) ?([+-]?\d{1,2}(?:\.\d+)?) ?)?V\b"
    ));
    let text = format!("{} {}", pin.name, pin.note);
    let [only] = VOLTS.all(&text)[..] else {
        return None;
    };
    let numbers = text.split(|c: char| !c.is_ascii_digit() && c != '.');
    let found = VOLTS.captures(only)?;
    let figure = |group: usize| found.get(group).map_or("", |it| it.as_str());
    // `1.8/2.8V` is a choice, and a limit is no typical value.
    let count = numbers.filter(|it| it.contains(char::is_numeric)).count();
    if count > 1 + usize::from(found.get(3).is_some()) || mentions(&key(&text), "max min upto") {
        return None;
    }
    let [min, typ, max] = match figure(2) {
        "" => ["", figure(1), ""].map(str::to_owned),
        "±" | "+/-" => spread(figure(1), figure(3))?,
        _ => [figure(1), "", figure(3)].map(str::to_owned),
    };
    // A negative rail's description may leave its sign out.
    let is_negative = mentions(rail, "VGL VSN AVEE VSS");
    (is_negative == figure(1).starts_with('-')).then(|| Rating {
        name: format!("Pin {}", pin.number),
        symbol: rail.to_owned(),
        cells: Triple { min, typ, max },
        has_typical_column: true,
        unit: Unit::parse("V"),
        text,
        place: place.clone(),
        is_from_picture: pin.name_mark.as_ref().is_some_and(|it| it.is_unverified()),
        scope: Scope::Operating,
        ..Rating::default()
    })
}
