//! An initializer for `elcdif_rgb_mode_config_t`, and the settings of the video PLL.

use panel_core::Bus;
use panel_core::hal::{Driver, Flags};
use panel_spec::Diagnostic;
use serde::Serialize;

use crate::consumers::common::hal::{self, refusal};
use crate::consumers::common::pll::VideoPll;
use crate::page::{Page, template};

#[derive(Serialize)]
struct Elcdif {
    /// The data pins that the controller drives, or 0 where the files do not say.
    data_pins: u8,
    pll: Option<VideoPll>,
}

pub(crate) fn render(page: &mut Page<'_>) -> Result<String, Diagnostic> {
    let panel = page.panel;
    Driver::Elcdif
        .check(&panel.timing, panel.bus)
        .map_err(|misfit| refusal(misfit, "imxrt-elcdif"))?;
    let data_pins = match panel.wiring.or(panel.bus) {
        Some(Bus::Gray8) => 8,
        Some(Bus::Rgb565) => 16,
        Some(Bus::Rgb666) => 18,
        Some(Bus::Rgb888) => 24,
        _ => 0,
    };
    let pll = panel.clocking.as_ref().and_then(VideoPll::of);
    if pll.is_none() {
        page.must(
            "Set the video PLL for the pixel clock. With the controller imxrt-elcdif, this file \
             does.",
        );
    }
    let driver = Elcdif { data_pins, pll };
    hal::render(page, template!("nxp_elcdif.h.tera"), Flags::ELCDIF, driver)
}
