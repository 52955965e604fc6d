//! Says which rails the user supplies, and gives each one name in all tables and at its pins.
//!
//! Sheets also list the rails that a module or a chip makes for itself. And they may call one
//! rail VDD where they give its range, VCC where they give its rating, and Vin at the pin.

use panel_core::PinRole;
use panel_spec::sheet::Of;

use super::light::Light;
use super::{Fate, Home, Reading, meaning, stated};
use crate::draft::{Draft, Mark, Pin};
use crate::sheet::facts::flat::{Part, each_row, key, mentions};
use crate::sheet::facts::pattern::Pattern;
use crate::sheet::facts::pins;
use crate::sheet::vocabulary::ratings::{RAIL, RAIL_USES};

/// A rail's name in capitals, if the symbol is one.
pub(in crate::sheet::facts) fn rail(symbol: &str, is_from_picture: bool) -> Option<String> {
    static NAMES: Pattern = Pattern::new(RAIL);
    // A small DD is read as any two round letters.
    static MISREAD: Pattern = Pattern::new(r"^([AD]?V)[PDOB]{2}$");
    // As in `VDDIO1.8V`.
    static VOLTAGE: Pattern = Pattern::new(r"_?\d\.\d+V?$");
    let mut symbol = key(symbol.contains(['V', 'v']).then_some(symbol)?).to_uppercase();
    if symbol.contains('.') {
        symbol = VOLTAGE.replace(&symbol, "");
    }
    if is_from_picture {
        symbol = MISREAD.replace(&symbol, "${1}DD");
    }
    let found = NAMES.captures(&symbol)?;
    Some(found.iter().skip(1).flatten().next()?.as_str().to_owned())
}

pub(super) fn rail_of(pin: &Pin) -> Option<String> {
    rail(pin.name.split('(').next()?, false)
}

/// Whether a rail drives the glass. Such a rail goes by one name, and the logic's by many.
fn is_bias(rail: &str) -> bool {
    mentions(rail, "VG VCOM AV VS")
}

/// A rail's row that is in doubt still takes its pin, so that no other row does.
fn is_rail_in(home: Home, reading: &Reading) -> bool {
    reading.home == home && reading.row.of == Of::Supply && reading.fate != Fate::Comment
}

fn distinct(names: impl Iterator<Item = String>) -> Vec<String> {
    let mut names: Vec<String> = names.collect();
    names.sort();
    names.dedup();
    names
}

/// A row for a rail that the user does not supply becomes `Other`.
pub(super) fn settle(readings: &mut Vec<Reading>, draft: &mut Draft, parts: &[Part]) {
    let unnumbered = draft.connectors.is_empty().then(|| pins::unnumbered(parts));
    let remark = match (draft.connectors.first_mut(), unnumbered.flatten()) {
        (Some(connector), _) => by_pins(readings, &mut connector.pins),
        (None, Some((_, mut pins))) => by_pins(readings, &mut pins),
        (None, None) => without_pins(readings, parts),
    };
    draft.comments.extend(remark.map(|it| ("electrical", it)));
    add_those_at_pins(readings, draft);
    settle_maxima(readings, draft, Home::Electrical);
    settle_maxima(readings, draft, Home::Backlight);
    // What is in doubt about a rail that nobody supplies does not matter.
    let is_unsupplied = |it: &&mut Reading| it.row.of == Of::Other && !it.is_of_light;
    for reading in readings.iter_mut().filter(is_unsupplied) {
        if reading.fate != Fate::Row || reading.row.symbol.is_empty() {
            reading.fate = Fate::Comment;
        }
    }
}

/// A chip's description of its pins gives some rails as outputs, or as a capacitor's.
fn without_pins(readings: &mut [Reading], parts: &[Part]) -> Option<String> {
    let rows = each_row(parts).filter(|(part, _)| part.is_table);
    let outputs = rows.filter_map(|(_, row)| match &row.fields[..] {
        [name, way, ..] if matches!(&*way.text, "O" | "PO" | "Output" | "C") => {
            rail(&name.text, row.is_from_picture)
        }
        _ => None,
    });
    let outputs: Vec<String> = outputs.collect();
    let has_a_name = readings
        .iter()
        .any(|it| is_rail_in(Home::Electrical, it) && !it.row.symbol.is_empty());
    for reading in readings.iter_mut().filter(|it| it.row.of == Of::Supply) {
        let symbol = &reading.row.symbol;
        if outputs.contains(symbol)
            || mentions(symbol, "VGH VGL VCOM")
            || symbol.is_empty() && has_a_name
        {
            reading.row.of = Of::Other;
        } else if symbol.is_empty() && reading.home == Home::Electrical {
            reading.doubt("neither a symbol nor a pin names its rail");
        }
    }
    let rails = readings
        .iter()
        .filter(|it| it.is(Home::Electrical, &Of::Supply));
    let remark = "No pin table was read, so check that the board supplies each of these rails.";
    (rails.count() > 1).then(|| remark.to_owned())
}

/// Which of the [`RAIL_USES`] a rail's name and description give it.
fn use_of(name: &str, description: &str) -> Option<usize> {
    let [name, description] = [name, description].map(key);
    let of = |text: &str| RAIL_USES.iter().position(|words| mentions(text, words));
    of(&name).or(of(&description))
}

/// Pairs the rails and the supply pins that match nothing by name: first those that are alone in
/// their use, and then the one of each that is left.
fn by_pins(readings: &mut [Reading], pins: &mut [Pin]) -> Option<String> {
    let rows = readings
        .iter()
        .filter(|it| is_rail_in(Home::Electrical, it));
    let rails = distinct(rows.map(|it| it.row.symbol.clone()));
    for pin in pins.iter_mut().filter(|pin| pin.role == PinRole::Other) {
        if rails.contains(&pin.name.to_uppercase()) {
            pin.role = PinRole::Supply;
        }
    }
    let name_of = |pin: &Pin| rail_of(pin).unwrap_or_else(|| pin.name.to_uppercase());
    let at_pins = distinct(pins.iter().map(name_of));
    let logic: Vec<&String> = rails.iter().filter(|rail| !is_bias(rail)).collect();
    let mut spare_rails: Vec<(String, Option<usize>)> = Vec::new();
    for rail in logic.iter().filter(|rail| !at_pins.contains(rail)) {
        let row = readings
            .iter()
            .find(|it| is_rail_in(Home::Electrical, it) && it.row.symbol == **rail);
        spare_rails.push((
            (*rail).clone(),
            use_of(rail, row.map_or("", |it| &it.row.name)),
        ));
    }
    let mut spare_pins: Vec<(String, Option<usize>)> = Vec::new();
    for pin in pins.iter().filter(|pin| pin.role == PinRole::Supply) {
        let name = name_of(pin);
        if !is_bias(&name) && !rails.contains(&name) && spare_pins.iter().all(|it| it.0 != name) {
            spare_pins.push((name.clone(), use_of(&name, &pin.note)));
        }
    }
    let has_no_pin_at_all = spare_pins.is_empty() && spare_rails.len() == logic.len();
    let mut supplied = at_pins;
    if spare_pins.len() == 1 {
        leave_out_tied_rails(&mut spare_rails, readings, spare_pins[0].1);
    }
    for wanted in (0..RAIL_USES.len()).map(Some).chain([None]) {
        let only = |spare: &[(String, Option<usize>)]| {
            let mut all = (0..spare.len()).filter(|at| wanted.is_none() || spare[*at].1 == wanted);
            all.next().filter(|_| all.next().is_none())
        };
        let Some((rail, pin)) = only(&spare_rails).zip(only(&spare_pins)) else {
            continue;
        };
        let ((rail, _), (name, _)) = (spare_rails.remove(rail), spare_pins.remove(pin));
        if rail.is_empty() {
            let rows = readings
                .iter_mut()
                .filter(|it| is_rail_in(Home::Electrical, it));
            for Reading { row, .. } in rows.filter(|it| it.row.symbol.is_empty()) {
                row.assumed = Some(format!(
                    "printed with no symbol; {name} is the one pin for it"
                ));
                row.symbol.clone_from(&name);
            }
            continue;
        }
        let named = pins.iter_mut().filter(|pin| name_of(pin) == name);
        named.for_each(|pin| rename(pin, &rail));
        supplied.push(rail);
    }
    for Reading { row, .. } in readings
        .iter_mut()
        .filter(|it| is_rail_in(Home::Electrical, it))
    {
        // The supply pins' names were not understood, if none of them is a rail.
        let may_have_a_pin = has_no_pin_at_all && !is_bias(&row.symbol);
        if row.symbol.is_empty() || !supplied.contains(&row.symbol) && !may_have_a_pin {
            row.of = Of::Other;
        }
    }
    let (name, _) = spare_pins.first().filter(|_| !spare_rails.is_empty())?;
    Some(format!(
        "No rail is called {name}, as a supply pin is. Give that pin's row `of: Supply`."
    ))
}

/// A module with one supply pin may tie its I/O rail to it, if that rail takes the main one's
/// voltage. The pin is then the main rail's.
fn leave_out_tied_rails(
    spare: &mut Vec<(String, Option<usize>)>,
    readings: &[Reading],
    pins_use: Option<usize>,
) {
    const IO: Option<usize> = Some(0);
    let row = |name: &str| {
        readings
            .iter()
            .find(|it| it.is(Home::Electrical, &Of::Supply) && it.row.symbol == name)
    };
    let (io, main): (Vec<_>, Vec<_>) = spare.iter().cloned().partition(|it| it.1 == IO);
    let volts = main.first().and_then(|it| row(&it.0)?.typical());
    let takes = |name: &str| {
        row(name)
            .zip(volts)
            .is_some_and(|(row, volts)| row.figures().len() > 1 && row.allows(volts))
    };
    if pins_use != IO && main.len() == 1 && io.iter().all(|it| takes(&it.0)) {
        *spare = main;
    }
}

fn rename(pin: &mut Pin, rail: &str) {
    let why = format!(
        "printed as {}; {rail} is the one such rail with no pin",
        pin.name
    );
    pin.name = rail.to_owned();
    pin.name_mark = Some(match &pin.name_mark {
        Some(Mark::Unverified(read)) => Mark::Unverified(format!("{read}, and {why}")),
        _ => Mark::Assumed(why),
    });
}

/// A rail with no row takes the voltage that the pin table gives it.
fn add_those_at_pins(readings: &mut Vec<Reading>, draft: &Draft) {
    let Some(connector) = draft.connectors.first() else {
        return;
    };
    let place = connector.place.clone().unwrap_or_default();
    for pin in connector
        .pins
        .iter()
        .filter(|pin| pin.role == PinRole::Supply)
    {
        let has_row = |rail: &String| {
            readings.iter().any(|it| {
                it.row.symbol == *rail
                    && it.home != Home::AbsoluteMaxima
                    && it.fate != Fate::Comment
            })
        };
        let rail = rail_of(pin).filter(|rail| !has_row(rail));
        let rating = rail.and_then(|rail| stated::at_pin(pin, &rail, &place));
        readings.extend(rating.map(|rating| meaning::read(rating, Light::Unknown, draft)));
    }
}

/// Settles the absolute maxima of the rails in `home`.
fn settle_maxima(readings: &mut [Reading], draft: &Draft, home: Home) {
    let is_of_light = home == Home::Backlight;
    let role = match is_of_light {
        true => PinRole::BacklightSupply,
        false => PinRole::Supply,
    };
    let at_pins = distinct(
        draft
            .pins()
            .filter(|pin| pin.role == role)
            .filter_map(rail_of),
    );
    let operating = readings
        .iter()
        .filter(|it| it.home == home && it.fate != Fate::Comment);
    let (rails, own): (Vec<Reading>, Vec<Reading>) =
        operating.cloned().partition(|it| it.row.of == Of::Supply);
    let is_among = |rows: &[Reading], name: &str| rows.iter().any(|it| it.row.symbol == name);
    let maxima = readings
        .iter_mut()
        .filter(|it| is_rail_in(Home::AbsoluteMaxima, it) && it.is_of_light == is_of_light);
    let has_nothing_to_tell_by = rails.is_empty() && at_pins.is_empty();
    let (known, mut spare): (Vec<&mut Reading>, Vec<&mut Reading>) = maxima.partition(|it| {
        let symbol = &it.row.symbol;
        !symbol.is_empty()
            && (is_among(&rails, symbol) || at_pins.contains(symbol) || has_nothing_to_tell_by)
    });
    spare.iter_mut().for_each(|it| it.row.of = Of::Other);

    let is_rated = |rail: &str| known.iter().any(|it| it.row.symbol == rail);
    let mut unrated: Vec<&Reading> = rails.iter().collect();
    unrated.retain(|it| !is_bias(&it.row.symbol) && !is_rated(&it.row.symbol));
    unrated.dedup_by_key(|it| it.row.symbol.clone());
    // A rating may as well be that of a rail with no pin.
    let has_rival = own.iter().any(|it| {
        let symbol = &it.row.symbol;
        it.row.of == Of::Other
            && !is_of_light
            && !is_bias(symbol)
            && spare.iter().all(|it| it.row.symbol != *symbol)
    });
    let ([rail], false) = (&unrated[..], has_rival) else {
        return;
    };
    let highest = |it: &Reading| it.figures().into_iter().reduce(f64::max);
    spare.retain(|it| {
        let admits = highest(it)
            .zip(highest(rail))
            .is_some_and(|(most, used)| most >= used);
        !is_bias(&it.row.symbol) && !is_among(&own, &it.row.symbol) && admits
    });
    if let [Reading { row, .. }] = &mut spare[..] {
        let printed = match row.symbol.as_str() {
            "" => "with no symbol".to_owned(),
            symbol => format!("as {symbol}"),
        };
        let name = &rail.row.symbol;
        row.assumed = Some(format!(
            "printed {printed}; {name} is the one rail with no rating"
        ));
        (row.of, row.symbol) = (Of::Supply, name.clone());
    }
}
