//! What the board must supply to the panel and to its backlight.

use panel_core::{BacklightKind, Hertz, PinRole};
use panel_spec::Resolved;

use super::figures::{amps, frequency, rating, times, volts, watts};
use crate::report::{Pins, Table, Value, cells, join};

fn list<'a>(items: impl Iterator<Item = &'a str>) -> String {
    items.collect::<Vec<_>>().join(", ")
}

pub(super) fn rails(panel: &Resolved, pins: &Pins<'_>) -> Table {
    let given = |text: String| {
        if text.is_empty() {
            "not given".to_owned()
        } else {
            text
        }
    };
    let lines = panel.supplies.iter().map(|rail| {
        let (voltage, current) = (rating(rail.voltage, volts), rating(rail.current, amps));
        cells![
            rail.name.as_str(),
            list(pins.named(&rail.name)),
            given(voltage),
            given(current)
        ]
    });
    let missing = [
        panel
            .supplies
            .is_empty()
            .then_some("The transcription gives no supply voltage."),
        (panel.power.on.is_empty() && panel.power.off.is_empty()).then_some(
            "The transcription gives no power sequence. Look for one in the datasheet's drawings.",
        ),
    ];
    Table::new("Supplies", &["Rail", "Pins", "Voltage", "Current"], lines)
        .notes(missing.into_iter().flatten())
}

pub(super) fn backlight(panel: &Resolved, pins: &Pins<'_>) -> Table {
    let Some(light) = &panel.backlight else {
        return Table::default();
    };
    let wires = |role: PinRole| {
        Value::from(join(
            pins.with_role(role)
                .map(|(number, name)| Some(format!("{name} ({number})"))),
            ", ",
        ))
    };
    let rate = rating(light.frequency, |rate: Hertz| {
        frequency(rate.hz().into(), 1)
    });
    let mut facts: Vec<(&str, Value)> = Vec::new();
    match light.kind {
        BacklightKind::LedStrings => {
            let (current, voltage) = (light.current.typ, light.voltage);
            let several = light.count.filter(|&count| count > 1);
            let power = |voltage| Some(watts(voltage, current?, light.count?));
            let powers = [
                voltage
                    .typ
                    .and_then(power)
                    .map(|power| format!("{power} typical")),
                voltage
                    .max
                    .and_then(power)
                    .map(|power| format!("{power} at the highest voltage")),
            ];
            facts.extend([
                ("Source", "a constant current for each string".into()),
                ("Current of a string", rating(light.current, amps).into()),
                (
                    "Current in all",
                    current
                        .zip(several)
                        .map(|(current, count)| times(current, count))
                        .into(),
                ),
                ("Voltage of a string", rating(voltage, volts).into()),
                ("Power in all", join(powers, ", ").into()),
                ("PWM", rate.into()),
                ("Anodes", wires(PinRole::Anode)),
                ("Cathodes", wires(PinRole::Cathode)),
            ]);
        }
        BacklightKind::Cfl => facts.extend([
            (
                "Source",
                "an inverter, whose output is a dangerous voltage".into(),
            ),
            ("RMS current of a tube", rating(light.current, amps).into()),
            ("RMS voltage of a tube", rating(light.voltage, volts).into()),
            (
                "RMS voltage to start",
                Value::from(light.start_voltage.map(volts)).within("up to ", ", before any margin"),
            ),
            ("Frequency", rate.into()),
            ("High-voltage side", wires(PinRole::LampHot)),
            ("Low-voltage side", wires(PinRole::LampCold)),
        ]),
        _ => facts.extend([
            ("Source", "a voltage for the built-in driver".into()),
            (
                "Voltage",
                light
                    .supply
                    .as_ref()
                    .map(|rail| rating(rail.voltage, volts))
                    .into(),
            ),
            (
                "Current",
                light
                    .supply
                    .as_ref()
                    .map(|rail| rating(rail.current, amps))
                    .into(),
            ),
            ("PWM", rate.into()),
            ("Supply", wires(PinRole::BacklightSupply)),
            ("Ground", wires(PinRole::BacklightGround)),
            ("Control", wires(PinRole::BacklightControl)),
        ]),
    }
    Table::facts("What the board must supply", facts)
}
