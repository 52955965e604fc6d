//! What an oscilloscope should read.

use panel_core::{Active, Level, Millivolts, PinRole};
use panel_spec::Resolved;
use panel_spec::cell::{Cell, Round};
use panel_spec::names::Named;
use panel_spec::sheet::{Block, Of, Row};

use super::figures::{frequency, period, range, time, volts};
use crate::report::{Pins, Table, Value, capital, cells, join, words};

/// The level at which a strap of this setup holds a signal's pin.
pub(super) fn tied(panel: &Resolved, pins: &Pins<'_>, role: PinRole) -> Option<Level> {
    let usual: &[&str] = match role {
        PinRole::HSync => &["HSYNC", "HS"],
        PinRole::VSync => &["VSYNC", "VS"],
        PinRole::De => &["DE"],
        _ => &[],
    };
    // A file without connectors can only call the pin by a usual name.
    let name = pins.with_role(role).next().map(|(_, name)| name);
    let is_it = |pin: &str| {
        name.map_or_else(
            || usual.contains(&pin.to_uppercase().as_str()),
            |name| name == pin,
        )
    };
    panel
        .straps
        .iter()
        .find(|strap| strap.chosen && is_it(&strap.pin))
        .map(|strap| strap.level)
}

pub(super) fn held(level: Level) -> String {
    if level == Level::Open {
        "left open".to_owned()
    } else {
        format!("tied {}", words(&level))
    }
}

pub(super) fn all(panel: &Resolved, pins: &Pins<'_>) -> Vec<Table> {
    vec![signals(panel, pins), intervals(panel, pins), levels(panel)]
}

fn signals(panel: &Resolved, pins: &Pins<'_>) -> Table {
    let (timing, polarity, mode) = (&panel.timing, &panel.polarity, panel.mode);
    let (hz, line) = (
        u64::from(timing.pixel_clock.hz()),
        u64::from(timing.h.total()),
    );
    let is_lvds = panel.bus.is_some_and(|bus| bus.lvds_mapping().is_some());
    let probe = |role: PinRole| {
        Value::from(
            pins.with_role(role)
                .next()
                .filter(|_| !is_lvds)
                .map(|(number, name)| format!("{name} ({number})")),
        )
    };
    let wire_hz = panel.bus.map_or(hz, |bus| bus.clock_hz(timing.pixel_clock));
    let edges = match is_lvds {
        true => format!(
            "each lane carries 7 bits a clock, of {} each",
            period(wire_hz * 7, 1)
        ),
        false => format!(
            "data must be steady at the {} edge",
            polarity.sample_edge.name()
        ),
    };
    let mut lines = vec![cells![
        "Clock",
        probe(PinRole::Clock),
        frequency(wire_hz, 1),
        period(wire_hz, 1),
        edges
    ]];
    let mut add = |name: &str,
                   role: PinRole,
                   active: Active,
                   is_read: bool,
                   [every, pulse]: [u64; 2],
                   more: &str| {
        lines.push(match tied(panel, pins, role) {
            Some(level) => cells![name, probe(role), "", "", held(level)],
            None => {
                let unread = if is_read {
                    ""
                } else {
                    "; not read in this mode"
                };
                let shape = format!(
                    "{} for {}{more}{unread}",
                    words(&active),
                    time(timing, pulse)
                );
                cells![
                    name,
                    probe(role),
                    frequency(hz, every),
                    time(timing, every),
                    shape
                ]
            }
        });
    };
    let frame = [timing.clocks_per_frame(), u64::from(timing.v.sync) * line];
    add(
        "HSYNC",
        PinRole::HSync,
        polarity.hsync,
        mode.uses_syncs(),
        [line, timing.h.sync.into()],
        "",
    );
    add(
        "VSYNC",
        PinRole::VSync,
        polarity.vsync,
        mode.uses_syncs(),
        frame,
        "",
    );
    let burst = format!(", in bursts of {}", timing.v.active);
    add(
        "DE",
        PinRole::De,
        polarity.de,
        mode.uses_de(),
        [line, timing.h.active.into()],
        &burst,
    );
    let note = is_lvds.then_some(
        "HSYNC, VSYNC and DE travel within the LVDS data. Probe them before the transmitter.",
    );
    Table::new(
        "Signals",
        &["Signal", "Pin", "Frequency", "Period", "Shape"],
        lines,
    )
    .numeric(2..=3)
    .with_remarks()
    .notes(note)
}

/// Times between two signals, which show a porch that is wrong.
fn intervals(panel: &Resolved, pins: &Pins<'_>) -> Table {
    let timing = &panel.timing;
    let (h, v, line) = (timing.h, timing.v, u64::from(timing.h.total()));
    let lead = u64::from(h.sync) + u64::from(h.back_porch);
    let is_running = |role| tied(panel, pins, role).is_none();
    let intervals = [
        (
            "HSYNC's leading edge",
            "the first pixel of a line",
            lead,
            is_running(PinRole::HSync),
        ),
        (
            "The end of a line's pixels",
            "HSYNC's leading edge",
            h.front_porch.into(),
            is_running(PinRole::HSync),
        ),
        (
            "VSYNC's leading edge",
            "the first pixel of a frame",
            (u64::from(v.sync) + u64::from(v.back_porch)) * line + lead,
            is_running(PinRole::VSync),
        ),
        (
            "The end of a line's pixels",
            "the next line's first",
            h.blanking().into(),
            true,
        ),
        (
            "The end of a frame's pixels",
            "the next frame's first",
            u64::from(v.blanking()) * line + u64::from(h.blanking()),
            true,
        ),
    ];
    let lines = intervals.into_iter().filter(|interval| interval.3);
    let lines = lines
        .map(|(from, to, clocks, _)| cells![from, to, time(timing, clocks), clocks.to_string()]);
    let note = is_running(PinRole::VSync)
        .then_some("VSYNC's leading edge is taken to coincide with one of HSYNC's.");
    Table::new(
        "Between the cursors",
        &["From", "To", "Time", "Pixel clocks"],
        lines,
    )
    .numeric(2..=3)
    .notes(note)
}

/// A voltage cell, with each rail in its formula at its typical voltage.
fn voltage(panel: &Resolved, row: &Row, cell: &Cell) -> Option<Millivolts> {
    let exponent = row.unit.value.exponent + 3;
    let millivolts = match cell.formula() {
        None => cell.number()?.scaled(exponent, Round::Nearest),
        Some(formula) => formula.terms.iter().try_fold(
            formula.constant.scaled(exponent, Round::Nearest),
            |sum, (factor, name)| {
                let rail = panel
                    .supplies
                    .iter()
                    .find(|rail| rail.name == *name)?
                    .voltage
                    .typ?;
                Some(
                    sum + Round::Nearest
                        .divide(factor.billionths() * i128::from(rail.mv()), 1_000_000_000),
                )
            },
        )?,
    };
    millivolts.try_into().ok().map(Millivolts::new)
}

fn levels(panel: &Resolved) -> Table {
    let rows = panel.sheet.data.rows();
    let rows = rows.iter().filter(|row| {
        row.block == Block::Electrical
            && matches!(row.of, Of::InputLow | Of::InputHigh)
            && row.overruled.is_none()
    });
    let lines = rows.filter_map(|row| {
        let [min, _, max] = row
            .columns()
            .map(|(_, cell)| Some(cell).filter(|cell| !cell.is_absent()));
        let write =
            |cell: &Cell| voltage(panel, row, cell).map_or_else(|| cell.value.to_string(), volts);
        let has_formula = [min, max]
            .into_iter()
            .flatten()
            .any(|cell| cell.formula().is_some());
        let printed = range(min, max, |cell| cell.value.to_string()).filter(|_| has_formula);
        let notes = join(
            [
                printed.map(|printed| format!("{printed}, at the typical supply")),
                row.condition.clone(),
            ],
            "; ",
        );
        Some(cells![
            capital(&words(&row.of)),
            row.label(),
            range(min, max, write)?,
            notes
        ])
    });
    Table::new(
        "Logic levels",
        &["Level", "Symbol", "Voltage", "Notes"],
        lines,
    )
    .with_remarks()
}
