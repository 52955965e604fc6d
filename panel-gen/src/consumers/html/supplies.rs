//! What the board must supply to the panel and to its backlight.

use panel_core::{BacklightKind, Hertz, Millivolts, Percent, PinRole};
use panel_spec::Resolved;
use panel_spec::resolve::BacklightRatings;

use super::figures::{amps, frequency, rating, times, volts, watts};
use crate::report::{Pins, Table, Value, cells, join, words};

type Facts = Vec<(&'static str, Value)>;

pub(super) fn rails(panel: &Resolved, pins: &Pins<'_>) -> Table {
    let given = |text: String| {
        if text.is_empty() {
            "not given".to_owned()
        } else {
            text
        }
    };
    let lines = panel.supplies.iter().map(|rail| {
        cells![
            rail.name.as_str(),
            pins.named(&rail.name).collect::<Vec<_>>().join(", "),
            given(rating(rail.voltage, volts)),
            given(rating(rail.current, amps)),
            rating(rail.ripple, |ripple: Millivolts| format!(
                "{} mV",
                ripple.mv()
            )),
            rating(rail.abs, volts),
        ]
    });
    let mut missing = Vec::new();
    if panel.supplies.is_empty() {
        missing.push("The transcription gives no supply voltage.");
    }
    if panel.power.on.is_empty() && panel.power.off.is_empty() {
        missing.push(
            "The transcription gives no power sequence. Look for one in the datasheet's drawings.",
        );
    }
    let columns = [
        "Rail",
        "Pins",
        "Voltage",
        "Current",
        "Ripple",
        "Absolute maximum",
    ];
    Table::new("Supplies", &columns, lines).notes(missing)
}

pub(super) fn backlight(panel: &Resolved, pins: &Pins<'_>) -> Table {
    let Some(light) = &panel.backlight else {
        return Table::default();
    };
    let facts = match light.kind {
        BacklightKind::LedStrings => led_strings(light, pins),
        BacklightKind::Cfl => lamp(light, pins),
        _ => led_driver(light, pins),
    };
    Table::facts("What the board must supply", facts)
}

/// `AN1 (1), AN2 (2)`.
fn wires(pins: &Pins<'_>, role: PinRole) -> Value {
    let wires = pins
        .with_role(role)
        .map(|(number, name)| format!("{name} ({number})"));
    wires.collect::<Vec<_>>().join(", ").into()
}

fn rate(light: &BacklightRatings) -> Value {
    rating(light.frequency, |rate: Hertz| {
        frequency(rate.hz().into(), 1)
    })
    .into()
}

fn derating(light: &BacklightRatings) -> Value {
    let points = light.derating.iter().map(|point| {
        let (current, degrees) = (amps(point.max_current), point.temperature.degrees());
        format!("≤ {current} at {degrees} °C")
    });
    points.collect::<Vec<_>>().join(", ").into()
}

fn led_strings(light: &BacklightRatings, pins: &Pins<'_>) -> Facts {
    let (current, voltage) = (light.current.typ, light.voltage);
    let several = light.count.filter(|&count| count > 1);
    let total_current = current
        .zip(several)
        .map(|(current, count)| times(current, count));
    let power = |voltage: Option<Millivolts>, when: &str| {
        Some(format!(
            "{} {when}",
            watts(voltage?, current?, light.count?)
        ))
    };
    let powers = [
        power(voltage.typ, "typical"),
        power(voltage.max, "at the highest voltage"),
    ];
    vec![
        ("Source", "a constant current for each string".into()),
        ("Current of a string", rating(light.current, amps).into()),
        (
            "Absolute maximum of a string",
            light.abs_max_current.map(amps).into(),
        ),
        ("Derating", derating(light)),
        (
            "Uneven light below",
            light.even_min_current.map(amps).into(),
        ),
        ("Current in all", total_current.into()),
        ("Voltage of a string", rating(voltage, volts).into()),
        ("Power in all", join(powers, ", ").into()),
        ("PWM", rate(light)),
        ("Anodes", wires(pins, PinRole::Anode)),
        ("Cathodes", wires(pins, PinRole::Cathode)),
    ]
}

fn lamp(light: &BacklightRatings, pins: &Pins<'_>) -> Facts {
    let start = Value::from(light.start_voltage.map(volts)).within("up to ", ", before any margin");
    let margin = rating(light.inverter_margin, |share: Percent| {
        format!("{} %", share.percent())
    });
    vec![
        (
            "Source",
            "an inverter, whose output is a dangerous voltage".into(),
        ),
        ("RMS current of a tube", rating(light.current, amps).into()),
        (
            "Absolute maximum of a tube",
            light.abs_max_current.map(amps).into(),
        ),
        ("Derating", derating(light)),
        (
            "Uneven light below",
            light.even_min_current.map(amps).into(),
        ),
        ("RMS voltage of a tube", rating(light.voltage, volts).into()),
        ("RMS voltage to start", start),
        (
            "Inverter with no load",
            rating(light.inverter_voltage, volts).into(),
        ),
        (
            "Inverter's margin",
            Value::from(margin).within("", " of the voltage to start"),
        ),
        ("Frequency", rate(light)),
        ("High-voltage side", wires(pins, PinRole::LampHot)),
        ("Low-voltage side", wires(pins, PinRole::LampCold)),
    ]
}

fn led_driver(light: &BacklightRatings, pins: &Pins<'_>) -> Facts {
    let rail = light.supply.as_ref();
    let enable = light
        .enable
        .map(|level| format!("active {}", words(&level)));
    vec![
        ("Source", "a voltage for the built-in driver".into()),
        (
            "Voltage",
            rail.map(|rail| rating(rail.voltage, volts)).into(),
        ),
        (
            "Absolute maximum",
            rail.map(|rail| rating(rail.abs, volts)).into(),
        ),
        (
            "Current",
            rail.map(|rail| rating(rail.current, amps)).into(),
        ),
        ("Enable", enable.into()),
        ("Input low", rating(light.input_low, volts).into()),
        ("Input high", rating(light.input_high, volts).into()),
        ("PWM", rate(light)),
        ("Supply", wires(pins, PinRole::BacklightSupply)),
        ("Ground", wires(pins, PinRole::BacklightGround)),
        ("Control", wires(pins, PinRole::BacklightControl)),
    ]
}
