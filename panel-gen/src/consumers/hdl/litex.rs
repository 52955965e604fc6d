//! Timings for LiteX's `VideoTimingGenerator`, and a PHY with the panel's polarities.

use panel_core::{Bus, Link};
use panel_spec::Diagnostic;
use panel_spec::resolve::Wire;
use panel_spec::timing::TimingView;
use serde::Serialize;

use super::{ControlWire, wires};
use crate::page::{Page, template};

/// Its counters have 12 bits.
const TOTAL_MAX: u32 = 4096;

#[derive(Serialize)]
struct Module {
    timing: TimingView,
    /// Only names the timing.
    refresh_hz: u32,
    has_phy: bool,
    samples_on_falling: bool,
    has_unused_wire: bool,
    wires: [ControlWire; 3],
}

pub(crate) fn render(page: &mut Page<'_>) -> Result<String, Diagnostic> {
    let panel = page.panel;
    let timing = TimingView::new(&panel.timing);
    for (name, axis) in [("horizontal", &timing.h), ("vertical", &timing.v)] {
        if axis.total > TOTAL_MAX {
            return Err(Diagnostic::error(format!(
                "the {name} total is {}, and LiteX's 12-bit counters allow at most {TOTAL_MAX}",
                axis.total
            )));
        }
        // It ends a pulse when its counter equals the sync's end, and the counter stops at total -
        // 1.
        if axis.parts.back_porch == 0 {
            return Err(Diagnostic::error(format!(
                "the {name} back porch is 0, so LiteX would never end the sync pulse"
            ))
            .hint("if the datasheet allows it, pin a back porch of at least 1 in a board file"));
        }
    }
    let wires = wires(panel);
    let has_phy = match panel.link() {
        Link::Parallel => panel.bus != Some(Bus::Gray8),
        Link::SerialRgb | Link::Lvds | Link::DualLvds | Link::Edp | Link::Dsi => false,
    };
    if !has_phy {
        page.drop_polarities(&Wire::ALL);
    }
    let module = Module {
        timing,
        refresh_hz: timing.refresh_millihertz.saturating_add(500) / 1000,
        has_phy,
        samples_on_falling: panel.polarity.samples_on_falling_edge(),
        has_unused_wire: wires.iter().any(|wire| !wire.is_used),
        wires,
    };
    page.render(template!("litex.py.tera"), &module)
}
