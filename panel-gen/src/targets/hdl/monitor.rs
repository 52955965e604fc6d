//! A Verilog module that measures a design's wires and holds them to the datasheet.

use panel_spec::Diagnostic;
use serde::Serialize;

use super::checks::Checks;
use super::{Wire, wires, without_pragmas};
use crate::targets::page::{Page, template};

/// Nothing here comes from the resolved timing but the resolution.
#[derive(Serialize)]
struct Monitor {
    width: u16,
    height: u16,
    clocks_per_pixel: u8,
    is_lvds: bool,
    samples_on_falling: bool,
    hsync: Wire,
    vsync: Wire,
    de: Wire,
    checks: Checks,
}

pub(crate) fn render(page: &mut Page<'_>) -> Result<String, Diagnostic> {
    let panel = page.panel;
    let [hsync, vsync, de] = wires(panel);
    let monitor = Monitor {
        width: panel.timing.h.active,
        height: panel.timing.v.active,
        clocks_per_pixel: panel.bus.map_or(1, |bus| bus.clocks_per_pixel()),
        is_lvds: super::is_lvds(panel),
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
