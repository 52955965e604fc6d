//! Targets for Linux.

mod bus_format;
mod compatible;
mod delays;
pub(super) mod driver;
pub(super) mod dts;
pub(super) mod limits;
pub(super) mod media_bus;
pub(super) mod panel_simple;
#[cfg(feature = "read")]
pub(super) mod read;

use panel_core::Link;
use panel_spec::names::Named;
use panel_spec::{Diagnostic, Resolved};

/// The refusal for an eDP or DSI panel.
fn needs_own_driver(panel: &Resolved) -> Diagnostic {
    let bus = panel.bus.map(Named::name).unwrap_or_default();
    let hint = if panel.link() == Link::Dsi {
        "--target linux-driver writes a driver for a DSI panel"
    } else {
        "an eDP panel is found by its EDID; --target modeline gives its timing"
    };
    Diagnostic::error(format!(
        "Linux's generic panels are parallel or LVDS, and the bus is {bus}"
    ))
    .hint(hint)
}
