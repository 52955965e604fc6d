//! What an oscilloscope should read.

use panel_core::{Active, Level, Link, PinRole};
use panel_spec::Resolved;
use panel_spec::names::Named;

use super::figures::{frequency, period, time};
use super::levels;
use crate::report::{Pins, Table, Value, cells, words};

/// The level at which a chosen strap holds a signal's pin.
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
    vec![
        signals(panel, pins),
        intervals(panel, pins),
        levels::setup_and_hold(panel),
        levels::clock_and_levels(panel),
    ]
}

/// HSYNC, VSYNC or DE. Its times are in pixel clocks.
struct Pulse {
    name: &'static str,
    role: PinRole,
    active: Active,
    is_read: bool,
    period: u64,
    length: u64,
}

fn pulses(panel: &Resolved) -> [Pulse; 3] {
    let (timing, polarity, mode) = (&panel.timing, &panel.polarity, panel.mode);
    let line = u64::from(timing.h.total());
    [
        Pulse {
            name: "HSYNC",
            role: PinRole::HSync,
            active: polarity.hsync,
            is_read: mode.uses_syncs(),
            period: line,
            length: timing.h.sync.into(),
        },
        Pulse {
            name: "VSYNC",
            role: PinRole::VSync,
            active: polarity.vsync,
            is_read: mode.uses_syncs(),
            period: timing.clocks_per_frame(),
            length: u64::from(timing.v.sync) * line,
        },
        Pulse {
            name: "DE",
            role: PinRole::De,
            active: polarity.de,
            is_read: mode.uses_de(),
            period: line,
            length: timing.h.active.into(),
        },
    ]
}

fn signals(panel: &Resolved, pins: &Pins<'_>) -> Table {
    let timing = &panel.timing;
    let hz = u64::from(timing.pixel_clock.hz());
    let wire_hz = panel.bus.map_or(hz, |bus| bus.clock_hz(timing.pixel_clock));
    let (clock_shape, note) = match panel.link() {
        Link::Parallel | Link::SerialRgb => {
            let edge = panel.polarity.sample_edge.name();
            (format!("data must be steady at the {edge} edge"), None)
        }
        Link::Lvds | Link::DualLvds => {
            let bit = period(wire_hz * 7, 1);
            let note = "HSYNC, VSYNC and DE travel within the LVDS data. Probe them before the \
                        transmitter.";
            (
                format!("each lane carries 7 bits a clock, of {bit} each"),
                Some(note),
            )
        }
        Link::Edp | Link::Dsi => {
            let note = "This link sends packets, so none of these signals is on the panel's \
                        connector. They can be probed only at the input of a bridge.";
            ("the pixel clock, and not the link's".to_owned(), Some(note))
        }
    };
    let probe = |role: PinRole| {
        let pin = pins
            .with_role(role)
            .next()
            .filter(|_| panel.link().has_clock_edge());
        Value::from(pin.map(|(number, name)| format!("{name} ({number})")))
    };
    let mut lines = vec![cells![
        "Clock",
        probe(PinRole::Clock),
        frequency(wire_hz, 1),
        period(wire_hz, 1),
        clock_shape
    ]];
    for pulse in pulses(panel) {
        if let Some(level) = tied(panel, pins, pulse.role) {
            lines.push(cells![pulse.name, probe(pulse.role), "", "", held(level)]);
            continue;
        }
        let mut shape = format!(
            "{} for {}",
            words(&pulse.active),
            time(timing, pulse.length)
        );
        if pulse.role == PinRole::De {
            shape += &format!(", in bursts of {}", timing.v.active);
        }
        if !pulse.is_read {
            shape += "; not read in this mode";
        }
        let (rate, every) = (frequency(hz, pulse.period), time(timing, pulse.period));
        lines.push(cells![pulse.name, probe(pulse.role), rate, every, shape]);
    }
    let columns = ["Signal", "Pin", "Frequency", "Period", "Shape"];
    let table = Table::new("Signals", &columns, lines);
    table.numeric(2..=3).with_remarks().notes(note)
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
    let mut lines = Vec::new();
    for (from, to, clocks, can_be_seen) in intervals {
        if can_be_seen {
            lines.push(cells![from, to, time(timing, clocks), clocks.to_string()]);
        }
    }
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
