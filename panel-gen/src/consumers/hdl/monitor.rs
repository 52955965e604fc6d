//! A Verilog module that measures a design's wires and holds them to the datasheet.

use panel_spec::Diagnostic;
use panel_spec::resolve::Topic;
use serde::Serialize;

use super::checks::Checks;
use super::{ControlWire, wires, without_pragmas};
use crate::page::{Kept, Page, template};

/// Nothing here comes from the resolved timing but the resolution.
#[derive(Serialize)]
struct Monitor {
    width: u16,
    height: u16,
    clocks_per_pixel: u8,
    /// Whether a serializer or a bridge stands between the wires and the panel.
    is_lvds: bool,
    samples_on_falling: bool,
    hsync: ControlWire,
    vsync: ControlWire,
    de: ControlWire,
    checks: Checks,
}

pub(crate) fn render(page: &mut Page<'_>) -> Result<String, Diagnostic> {
    let panel = page.panel;
    let [hsync, vsync, de] = wires(panel);
    page.is_companion = true;
    page.states(&[Topic::Signals, Topic::Misprint]);
    // The file lists, by itself, the signal limits that it does not judge.
    page.rules.keep(|row| {
        if row.of.is_signal() {
            Kept::All
        } else {
            Kept::Nothing
        }
    });
    let monitor = Monitor {
        width: panel.timing.h.active,
        height: panel.timing.v.active,
        clocks_per_pixel: panel.bus.map_or(1, |bus| bus.clocks_per_pixel()),
        is_lvds: !panel.link().has_clock_edge(),
        samples_on_falling: panel.polarity.samples_on_falling_edge(),
        hsync,
        vsync,
        de,
        checks: Checks::of(panel),
    };
    Ok(without_pragmas(
        &page.render(template!("monitor.v.tera"), &monitor)?,
        "//",
    ))
}
