//! Initializers for the structures of vendors' C drivers. They are macros, so a header needs no
//! vendor header until it is used, and suits every chip family that has the structure.

use panel_core::hal::{Bits, Flags, Misfit};
use panel_core::{Link, Polarity, Timing};
use panel_spec::Diagnostic;
use serde::Serialize;

use crate::page::{Page, Template, board_wiring};

/// `controller` is the built-in controller that keeps a timing within the driver's limits.
pub(crate) fn refusal(misfit: Misfit, controller: &str) -> Diagnostic {
    let error = Diagnostic::error(misfit.to_string());
    match misfit.value {
        Some(_) => error.hint(format!(
            "if the panel allows a timing that fits, `--controller {controller}` finds it"
        )),
        None => error,
    }
}

#[derive(Serialize)]
struct Header<T> {
    /// What only this driver needs.
    driver: T,
    timing: Timing,
    polarity: Polarity,
    bits: Bits,
    lvds: bool,
    serial: bool,
}

pub(crate) fn render<T: Serialize>(
    page: &mut Page<'_>,
    template: Template<'_>,
    flags: Flags,
    driver: T,
) -> Result<String, Diagnostic> {
    board_wiring::drop_all_but(page, &[]);
    let panel = page.panel;
    let (lvds, serial) = match panel.link() {
        Link::Lvds | Link::DualLvds => (true, false),
        Link::SerialRgb => (false, true),
        Link::Parallel | Link::Edp | Link::Dsi => (false, false),
    };
    let header = Header {
        driver,
        timing: panel.timing,
        polarity: panel.polarity,
        bits: flags.write(&panel.polarity),
        lvds,
        serial,
    };
    page.render(template, &header)
}
