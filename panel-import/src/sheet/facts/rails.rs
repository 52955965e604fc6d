//! Says which rails the user supplies, and gives each one name in all tables and at its pins.
//!
//! Sheets also list the rails that a module or a chip makes for itself. And they may call one
//! rail VDD where they give its range, VCC where they give its rating, and Vin at the pin.

use panel_core::PinRole;
use panel_spec::sheet::Of;

use super::electrical::{Home, Reading};
use super::flat::{Part, each_row, has_any, key};
use super::pattern::Pattern;
use super::pins;
use crate::draft::{Connector, Mark, Pin, Row};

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

/// A row for a rail that the user does not supply becomes `Other`. Gives a remark if it is
/// unclear which rails those are.
pub(super) fn settle(
    readings: &mut [Reading],
    connectors: &mut [Connector],
    parts: &[Part],
) -> Option<String> {
    let unnumbered = connectors.is_empty().then(|| pins::unnumbered(parts));
    let remark = match (connectors.first_mut(), unnumbered.flatten()) {
        (Some(connector), _) => settle_by_pins(readings, &mut connector.pins),
        (None, Some((_, mut pins))) => settle_by_pins(readings, &mut pins),
        (None, None) => {
            let outputs = outputs(parts);
            let is_own = |each: &&mut Reading| {
                outputs.contains(&each.row.symbol) || is_of_gates(&each.row.symbol)
            };
            let own = readings.iter_mut().filter(is_own);
            own.filter(|each| each.row.of == Of::Supply)
                .for_each(|each| each.row.of = Of::Other);
            let rails = readings
                .iter()
                .filter(|each| is_rail_in(Home::Electrical, each));
            let remark =
                "No pin table was read, so check that the board supplies each of these rails.";
            (rails.count() > 1).then(|| remark.to_owned())
        }
    };
    settle_maxima(readings, connectors, Home::Electrical);
    settle_maxima(readings, connectors, Home::Backlight);
    remark
}

/// The rails that a chip's description of its pins gives as outputs, or as a capacitor's.
fn outputs(parts: &[Part]) -> Vec<String> {
    let rows = each_row(parts).filter(|(part, _)| part.is_table);
    let outputs = rows.filter_map(|(_, row)| match &row.fields[..] {
        [name, way, ..] if matches!(&*way.text, "O" | "PO" | "Output" | "C") => {
            rail(&name.text, row.is_from_picture)
        }
        _ => None,
    });
    outputs.collect()
}

fn is_of_gates(rail: &str) -> bool {
    has_any(rail, &["VGH", "VGL", "VCOM"])
}

/// Whether a rail drives the glass. Such a rail goes by one name, and the logic's by many.
fn is_bias(rail: &str) -> bool {
    has_any(rail, &["VG", "VCOM", "AV", "VS"])
}

fn rail_of(pin: &Pin) -> Option<String> {
    rail(pin.name.split('(').next()?, false)
}

fn is_rail_in(home: Home, reading: &Reading) -> bool {
    reading.home == home && reading.row.of == Of::Supply
}

fn distinct(names: impl Iterator<Item = String>) -> Vec<String> {
    let mut names: Vec<String> = names.collect();
    names.sort();
    names.dedup();
    names
}

fn settle_by_pins(readings: &mut [Reading], pins: &mut [Pin]) -> Option<String> {
    let rails = readings
        .iter()
        .filter(|each| is_rail_in(Home::Electrical, each));
    let rails = distinct(rails.map(|each| each.row.symbol.clone()));
    let at_pins = distinct(pins.iter().filter_map(rail_of));
    let logic = || rails.iter().filter(|rail| !is_bias(rail));
    let spare_rails: Vec<&String> = logic().filter(|rail| !at_pins.contains(rail)).collect();
    let supply_pins = pins.iter().filter(|pin| pin.role == PinRole::Supply);
    let mut spare_pins = distinct(supply_pins.filter_map(rail_of));
    spare_pins.retain(|name| !is_bias(name) && !rails.contains(name));

    let mut remark = None;
    let are_spare_rails_supplied = match (&spare_rails[..], &spare_pins[..]) {
        ([rail], [name]) => {
            let named = pins
                .iter_mut()
                .filter(|pin| rail_of(pin).as_ref() == Some(name));
            named.for_each(|pin| rename(pin, rail));
            true
        }
        ([_, _, ..], [name]) => {
            remark = Some(format!(
                "No rail is called {name}, as a supply pin is. Give that pin's row `of: Supply`."
            ));
            false
        }
        _ => spare_rails.len() == logic().count(),
    };
    for Reading { row, .. } in readings
        .iter_mut()
        .filter(|each| is_rail_in(Home::Electrical, each))
    {
        let is_supplied =
            at_pins.contains(&row.symbol) || are_spare_rails_supplied && !is_bias(&row.symbol);
        if !is_supplied {
            row.of = Of::Other;
        }
    }
    remark
}

fn rename(pin: &mut Pin, rail: &str) {
    let why = format!(
        "printed as {}; {rail} is the one rail with no pin",
        pin.name
    );
    pin.name = rail.to_owned();
    pin.name_mark = Some(match &pin.name_mark {
        Some(Mark::Unverified(read)) => Mark::Unverified(format!("{read}, and {why}")),
        _ => Mark::Assumed(why),
    });
}

/// Settles the absolute maxima of the rails in `home`.
fn settle_maxima(readings: &mut [Reading], connectors: &[Connector], home: Home) {
    let is_of_light = home == Home::Backlight;
    let role = match is_of_light {
        true => PinRole::BacklightSupply,
        false => PinRole::Supply,
    };
    let pins = connectors.iter().flat_map(|connector| &connector.pins);
    let at_pins = distinct(pins.filter(|pin| pin.role == role).filter_map(rail_of));
    let operating = readings.iter().filter(|each| each.home == home);
    let (rails, own): (Vec<Row>, Vec<Row>) = operating
        .map(|each| each.row.clone())
        .partition(|row| row.of == Of::Supply);
    let is_among = |rows: &[Row], name: &str| rows.iter().any(|row| row.symbol == name);

    let maxima = readings
        .iter_mut()
        .filter(|each| is_rail_in(Home::AbsoluteMaxima, each) && each.is_of_light == is_of_light);
    let has_nothing_to_tell_by = rails.is_empty() && at_pins.is_empty();
    let (known, mut spare): (Vec<&mut Row>, Vec<&mut Row>) =
        maxima.map(|each| &mut each.row).partition(|row| {
            is_among(&rails, &row.symbol)
                || at_pins.contains(&row.symbol)
                || has_nothing_to_tell_by && !row.symbol.is_empty()
        });
    spare.iter_mut().for_each(|row| row.of = Of::Other);

    let is_rated = |rail: &Row| known.iter().any(|row| row.symbol == rail.symbol);
    let unrated: Vec<&Row> = rails
        .iter()
        .filter(|rail| !is_bias(&rail.symbol) && !is_rated(rail))
        .collect();
    let [rail] = unrated[..] else {
        return;
    };
    spare.retain(|row| !is_bias(&row.symbol) && !is_among(&own, &row.symbol) && admits(row, rail));
    if let [row] = &mut spare[..] {
        let printed = match row.symbol.as_str() {
            "" => "with no symbol".to_owned(),
            symbol => format!("as {symbol}"),
        };
        row.assumed = Some(format!(
            "printed {printed}; {} is the one rail with no rating",
            rail.symbol
        ));
        (row.of, row.symbol) = (Of::Supply, rail.symbol.clone());
    }
}

/// Whether an absolute maximum is no lower than any voltage at which a rail works.
fn admits(rating: &Row, rail: &Row) -> bool {
    let highest = |row: &Row| {
        let values = [&row.min, &row.typ, &row.max];
        values.into_iter().filter_map(|it| it.billionths()).max()
    };
    let both = highest(rating).zip(highest(rail));
    both.is_some_and(|(rating, rail)| rating >= rail)
}
