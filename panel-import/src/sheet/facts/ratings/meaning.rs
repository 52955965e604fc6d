//! What a rating's name, symbol, unit and figures suggest that it bounds.

use panel_spec::cell::Dimension;
use panel_spec::sheet::Of;

use super::light::Light;
use super::{Fate, Home, Rating, Reading, Scope, Topic, rail, values};
use crate::draft::{Draft, Row, Value};
use crate::sheet::facts::flat::{key, mentions};
use crate::sheet::facts::pattern::Pattern;
use crate::sheet::table::wording::words;
use crate::sheet::vocabulary::has_any;
use crate::sheet::vocabulary::ratings::*;

pub(super) fn read(mut rating: Rating, light: Light, draft: &Draft) -> Reading {
    // `1.8/2.8` is two typical voltages. `ranges` gives the second a row of its own.
    let other_typical = rating
        .cells
        .typ
        .split_once('/')
        .map(|(a, b)| (a.trim().to_owned(), b.trim().to_owned()));
    let other_typical = other_typical
        .filter(|_| rating.measures(Dimension::Voltage))
        .map(|(first, second)| {
            rating.cells.typ = first;
            second
        });
    let (is_absolute, is_of_light) = (is_absolute(&rating), is_of_light(&rating));
    let meaning = meaning(&rating, is_absolute, is_of_light.then_some(light), draft);
    let home = match (is_absolute, is_of_light) {
        (true, _) => Home::AbsoluteMaxima,
        (false, true) => Home::Backlight,
        (false, false) => Home::Electrical,
    };
    let is_understood = meaning.is_some();
    let (of, symbol) = meaning.unwrap_or_default();
    let is_temperature = matches!(of, Of::OperatingTemperature | Of::StorageTemperature);
    let mut row = Row {
        of,
        symbol,
        name: rating.name.clone(),
        unit: rating.unit.name.clone(),
        assumed: rating.assumed.clone(),
        place: Some(rating.place.clone()),
        ..Row::default()
    };
    let filled = values::fill(&mut row, &rating, is_absolute && !is_temperature);
    let has_values = [&row.min, &row.typ, &row.max]
        .iter()
        .any(|it| !it.is_blank());
    let wanted = match &row.of {
        Of::Other => [(VOLTAGE, Dimension::Voltage), (CURRENT, Dimension::Current)]
            .into_iter()
            .filter(|(names, _)| mentions(&key(&rating.name), names))
            .map(|(_, dimension)| dimension)
            .collect(),
        of => of.dimensions().to_vec(),
    };
    let fate = match filled {
        _ if !is_understood => Fate::Comment,
        Err(why) => Fate::Doubt(why),
        Ok(()) if !has_values => Fate::Comment,
        Ok(()) if rating.unit.name.is_empty() => Fate::Doubt("it has no unit".to_owned()),
        Ok(()) if !wanted.is_empty() && !wanted.iter().any(|it| rating.measures(*it)) => {
            Fate::Doubt(format!(
                "`{}` is not a unit that it can have",
                rating.unit.name
            ))
        }
        Ok(()) => Fate::Row,
    };
    Reading {
        home: if is_temperature {
            Home::Environment
        } else {
            home
        },
        other_typical: other_typical.and_then(|text| values::value(&rating, &text)),
        rating,
        row,
        fate,
        is_of_light,
    }
}

/// No supply works from the ground to above it, and an absolute maximum has no typical value.
fn is_absolute(rating: &Rating) -> bool {
    let number = |text: &str| {
        values::value(rating, text)
            .as_ref()
            .and_then(Value::billionths)
    };
    let cells = rating.cells.map(|text| number(text));
    let is_rail = rail(&rating.symbol, rating.is_from_picture).is_some_and(|it| it != "VCOM");
    let is_supply = rating.measures(Dimension::Voltage)
        && (is_rail || mentions(&key(&rating.name), SUPPLY))
        && !mentions(&key(&rating.name), NOT_A_RAIL);
    let spans_zero = cells
        .min
        .zip(cells.max)
        .is_some_and(|(min, max)| min < 0 && max > 0);
    let has_typical = rating.has_typical_column && cells.typ.is_some();
    is_supply && spans_zero
        || rating.scope == Scope::Absolute && !has_typical
        || rating.key.contains("absolute")
}

pub(super) fn is_of_light(rating: &Rating) -> bool {
    // Not the end of a word such as "controlled".
    static LED: Pattern = Pattern::new(r"L ?E ?D|Led|\bled");
    !rating.measures(Dimension::Temperature)
        && (rating.topic == Topic::Backlight
            || rating.name.contains(['L', 'l']) && LED.matches(&rating.name)
            || mentions(&key(&rating.name), LIGHT)
            || mentions(&key(&rating.symbol), "led bl"))
}

/// The row's kind and symbol. `light` is the backlight, if the row is about that. What its LEDs
/// take is `Other` until [`Light::settle`] has seen all such rows.
fn meaning(
    rating: &Rating,
    is_absolute: bool,
    light: Option<Light>,
    draft: &Draft,
) -> Option<(Of, String)> {
    let (name, symbol) = (key(&rating.name), rating.symbol.clone());
    if has_any(&words(&rating.name), "tp ctp touch") {
        return None;
    } else if rating.measures(Dimension::Temperature) {
        return Some((temperature(&name)?, symbol));
    } else if rating.measures(Dimension::Hours) {
        let symbol = symbol.trim_matches('-').to_owned();
        return name.contains("life").then_some((Of::Lifetime, symbol));
    }
    let is_driven = light.is_none_or(|it| it == Light::Driver && !name.contains("bar"));
    if let Some(rail) = supplied_rail(rating, &name, light.is_some(), draft).filter(|_| is_driven) {
        return Some((Of::Supply, rail));
    } else if light.is_none() {
        return companion(rating, &name, is_absolute);
    }
    let is_electrical = [Dimension::Voltage, Dimension::Current]
        .iter()
        .any(|it| rating.measures(*it))
        || rating.unit.dimension.is_none()
            && (mentions(&name, VOLTAGE) || mentions(&name, CURRENT));
    (is_electrical && (is_absolute || !mentions(&name, NOT_THE_LOAD)))
        .then_some((Of::Other, symbol))
}

fn temperature(name: &str) -> Option<Of> {
    match (
        mentions(name, OPERATION) && !name.contains("nonoperat") && !name.contains("non-operat"),
        mentions(name, STORAGE),
    ) {
        (true, false) if !name.contains("glasssurfacetemp") => Some(Of::OperatingTemperature),
        (false, true) => Some(Of::StorageTemperature),
        _ => None,
    }
}

/// The name of the rail whose voltage a row gives. It is empty if the row has no symbol.
fn supplied_rail(rating: &Rating, name: &str, is_of_light: bool, draft: &Draft) -> Option<String> {
    let is_called_supply = mentions(name, SUPPLY);
    // A row with another unit is in doubt, if its name shows it to be a voltage.
    let is_voltage = rating.measures(Dimension::Voltage)
        || mentions(name, VOLTAGE) && !mentions(name, CURRENT)
        || rating.unit.dimension.is_none() && is_called_supply && !mentions(name, "current consum");
    if !is_voltage {
        return None;
    }
    let is_pin = |pin: &&crate::draft::Pin| pin.name.eq_ignore_ascii_case(&rating.symbol);
    let rail = match rail(&rating.symbol, rating.is_from_picture) {
        // VIN is also the usual symbol for the level at any input.
        Some(rail)
            if rail == "VIN" && (!is_called_supply || name.contains("logic")) && !is_of_light =>
        {
            None
        }
        Some(rail) => Some(rail),
        None if !is_called_supply || is_of_light => None,
        None if rating.symbol.is_empty() => rating.measures(Dimension::Voltage).then(String::new),
        None => draft.pins().find(is_pin).map(|pin| pin.name.to_uppercase()),
    }?;
    // Sheets list VCOM, which the board must make, among the input signals.
    (!mentions(name, NOT_A_RAIL) || rail == "VCOM" && name.contains("input")).then_some(rail)
}

/// The rows that go with the rails: their currents, and the levels and the rating of the inputs.
fn companion(rating: &Rating, name: &str, is_absolute: bool) -> Option<(Of, String)> {
    let symbol = rating.symbol.to_uppercase();
    let of = match (rating.unit.dimension?, is_absolute, symbol.as_str()) {
        (Dimension::Voltage, ..) if mentions(name, OF_A_PAIR) || name.contains("output") => None,
        (Dimension::Voltage, false, _) if rating.topic == Topic::Lanes => None,
        (Dimension::Voltage, false, "VIH") if rating.unit.name == "V" => Some(Of::InputHigh),
        (Dimension::Voltage, false, "VIL") if rating.unit.name == "V" => Some(Of::InputLow),
        (Dimension::Voltage, true, _) => {
            let is_named = name.contains("input") && mentions(name, "logic signal digital");
            // Nothing but an input is rated a little above a rail.
            let above = rating.cells.max.split_once('+');
            let is_above_rail = above.is_some_and(|(base, _)| rail(base, false).is_some());
            (is_named || is_above_rail).then_some(Of::InputVoltage)
        }
        (Dimension::Current, false, _) if !mentions(&rating.key, NOT_IN_USE) => {
            // The current of VDD is IDD or IVDD.
            let rest = symbol.strip_prefix('I')?;
            let rail = rail(rest, false).or_else(|| rail(&format!("V{rest}"), false));
            rail.filter(|_| rating.unit.exponent >= -3)
                .map(Of::SupplyCurrent)
        }
        _ => None,
    }?;
    // The inputs' rating may have the symbol of the rail that it is counted from.
    let is_borrowed = symbol != "VIN" && rail(&symbol, false).is_some();
    Some((
        of,
        if is_borrowed {
            String::new()
        } else {
            rating.symbol.clone()
        },
    ))
}
