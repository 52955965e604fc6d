//! The limits on the signals' edges and levels, worked out for this clock and these supplies.

use panel_core::{Percent, Picoseconds, Rating};
use panel_spec::Resolved;
use panel_spec::resolve::Wire;

use super::figures::{picoseconds, range, rating, volts};
use crate::report::{Table, Value, cells};

fn limits(time: Rating<Picoseconds>) -> Value {
    range(time.min, time.max, picoseconds).into()
}

pub(super) fn setup_and_hold(panel: &Resolved) -> Table {
    let mut lines = Vec::new();
    for wire in Wire::ALL {
        let name = if wire == Wire::Data {
            "Data"
        } else {
            wire.words()[0]
        };
        let (setup, hold) = panel.signals.of(wire);
        let [setup, hold] = [setup, hold].map(limits);
        if !(setup.text.is_empty() && hold.text.is_empty()) {
            lines.push(cells![name, setup, hold]);
        }
    }
    let columns = ["Signal", "Steady before the edge", "Steady after the edge"];
    Table::new("Set-up and hold", &columns, lines)
}

pub(super) fn clock_and_levels(panel: &Resolved) -> Table {
    let signals = &panel.signals;
    let duty = rating(signals.clock_duty, |share: Percent| {
        format!("{} %", share.percent())
    });
    let facts = [
        ("Clock high", limits(signals.clock_high)),
        ("Clock low", limits(signals.clock_low)),
        ("Clock duty", duty.into()),
        ("VSYNC's edge after HSYNC's", limits(signals.sync_skew)),
        ("Input low", rating(signals.input_low, volts).into()),
        ("Input high", rating(signals.input_high, volts).into()),
        (
            "Input, absolute maximum",
            rating(signals.input_abs, volts).into(),
        ),
    ];
    let table = Table::facts("Clock shape and logic levels", facts);
    let note = "Formulas are worked out at this clock and at the typical supply. Where several \
                rows bound one thing, the tightest counts.";
    let note = (!table.lines.is_empty()).then_some(note);
    table.notes(note)
}
