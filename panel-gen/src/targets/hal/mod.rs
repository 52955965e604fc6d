//! Initializers for the structures of vendors' C drivers. They are macros, so a header needs no
//! vendor header until it is used, and suits every chip family that has the structure.

use panel_core::hal::{Esp, Ltdc, Misfit, check_elcdif};
use panel_core::{Bus, Polarity, Timing};
use panel_spec::Diagnostic;
use serde::Serialize;

use crate::targets::page::{Page, Template, template};

#[derive(Serialize)]
struct Header<T> {
    /// What only this driver needs.
    driver: T,
    timing: Timing,
    polarity: Polarity,
    lvds: bool,
    serial: bool,
}

/// `controller` is the built-in controller that keeps a timing within the driver's limits.
fn render<T: Serialize>(
    page: &mut Page<'_>,
    template: Template<'_>,
    controller: &str,
    driver: Result<T, Misfit>,
) -> Result<String, Diagnostic> {
    let driver = driver.map_err(|misfit| {
        let error = Diagnostic::error(misfit.to_string());
        match misfit.value {
            Some(_) => error.hint(format!(
                "if the panel allows a timing that fits, `--controller {controller}` finds it"
            )),
            None => error,
        }
    })?;
    let panel = page.panel;
    let lvds = panel.bus.and_then(Bus::lvds_mapping).is_some();
    let serial = panel.bus.is_some_and(|bus| bus.clocks_per_pixel() > 1);
    page.render(
        template,
        &Header {
            driver,
            timing: panel.timing,
            polarity: panel.polarity,
            lvds,
            serial,
        },
    )
}

pub(super) fn stm32cube(page: &mut Page<'_>) -> Result<String, Diagnostic> {
    let ltdc = Ltdc::new(&page.panel.timing, &page.panel.polarity, page.panel.bus);
    render(page, template!("stm32cube.h.tera"), "stm32h7-ltdc", ltdc)
}

pub(super) fn esp_idf(page: &mut Page<'_>) -> Result<String, Diagnostic> {
    let esp = Esp::new(&page.panel.timing, &page.panel.polarity, page.panel.bus);
    render(page, template!("esp_idf.h.tera"), "esp32s3", esp)
}

#[derive(Serialize)]
struct Elcdif {
    /// The data pins that the controller drives, or 0 where the files do not say.
    data_pins: u8,
}

pub(super) fn nxp_elcdif(page: &mut Page<'_>) -> Result<String, Diagnostic> {
    let panel = page.panel;
    let data_pins = match panel.wiring.or(panel.bus) {
        Some(Bus::Gray8) => 8,
        Some(Bus::Rgb565) => 16,
        Some(Bus::Rgb666) => 18,
        Some(Bus::Rgb888) => 24,
        _ => 0,
    };
    let elcdif = check_elcdif(&panel.timing, panel.bus).map(|()| Elcdif { data_pins });
    render(page, template!("nxp_elcdif.h.tera"), "imxrt-elcdif", elcdif)
}
