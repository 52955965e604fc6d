//! A Zephyr overlay for an STM32 LTDC or an NXP eLCDIF.

use panel_core::Bus;
use panel_core::hal::{Ltdc, Misfit, check_elcdif};
use panel_spec::names::Named;
use panel_spec::{Diagnostic, Resolved};
use serde::Serialize;

use super::linux::properties;
use crate::targets::page::{Page, template};

#[derive(Serialize)]
struct Overlay {
    node: String,
    is_ltdc: bool,
    width: u16,
    height: u16,
    pixel_format: &'static str,
    /// eLCDIF only.
    bus_width: Option<u8>,
    wiring: Vec<String>,
    timing: Vec<String>,
}

pub(crate) fn render(page: &mut Page<'_>) -> Result<String, Diagnostic> {
    let (panel, tree) = (page.panel, &page.panel.device_tree);
    let is_ltdc = is_ltdc(panel)?;
    let bus_width = bus_width(panel, is_ltdc)?;

    let mut timing = properties::timing(panel);
    timing.retain(|number| !number.name.ends_with("active"));
    // The drivers truncate in silence, and a user's own controller file may lack their limits.
    let misfit = |misfit: Misfit| {
        Diagnostic::error(misfit.to_string()).hint("add that limit to the controller's file")
    };
    let [hsync, vsync, mut de, mut clock] = properties::polarity(panel);
    if is_ltdc {
        // The driver copies each property into its register bit, and these two bits mean the opposite.
        let ltdc = Ltdc::new(&panel.timing, &panel.polarity, panel.bus).map_err(misfit)?;
        (de.value, clock.value) = (ltdc.depol.into(), ltdc.pcpol.into());
    } else {
        check_elcdif(&panel.timing, panel.bus).map_err(misfit)?;
    }
    timing.extend([hsync, vsync, de, clock]);

    let enable = tree
        .enable_gpio
        .as_ref()
        .filter(|_| is_ltdc)
        .map(|gpio| properties::gpio("disp-on-gpios", gpio));
    let left_out = [
        ("supply", tree.supply.is_some()),
        ("enable_gpio", tree.enable_gpio.is_some() && !is_ltdc),
        ("backlight", tree.backlight.is_some()),
        ("enable", !tree.enable.is_empty()),
    ];
    page.warnings.extend(
        left_out
            .into_iter()
            .filter(|(_, given)| *given)
            .map(|(field, _)| {
                Diagnostic::warning(format!(
                    "the Zephyr overlay leaves out the board's `{field}`"
                ))
                .hint("add it to the board's own Zephyr tree")
            }),
    );
    let overlay = Overlay {
        node: properties::reference(tree.attach.as_deref().unwrap_or(if is_ltdc {
            "ltdc"
        } else {
            "lcdif"
        })),
        is_ltdc,
        width: panel.timing.h.active,
        height: panel.timing.v.active,
        // LTDC always puts out 24 bits, and Kconfig chooses its framebuffer. For eLCDIF this is the framebuffer.
        pixel_format: if bus_width == Some(16) {
            "RGB_565"
        } else {
            "RGB_888"
        },
        bus_width,
        wiring: properties::pinctrl(&tree.pinctrl)
            .into_iter()
            .chain(enable)
            .collect(),
        timing: properties::lines(&timing),
    };
    page.render(template!("zephyr.overlay.tera"), &overlay)
}

/// The controller's name tells the driver, so that a user's own controller file serves too.
fn is_ltdc(panel: &Resolved) -> Result<bool, Diagnostic> {
    let hint = "name a controller with `ltdc` or `elcdif` in its name: stm32h7-ltdc, stm32f7-ltdc or imxrt-elcdif";
    let Some(clocking) = &panel.clocking else {
        return Err(Diagnostic::error(
            "Zephyr's drivers read the polarities differently, so it needs a controller",
        )
        .hint(hint));
    };
    let name = clocking.controller.to_ascii_lowercase();
    match (name.contains("ltdc"), name.contains("elcdif")) {
        (true, false) => Ok(true),
        (false, true) => Ok(false),
        _ => Err(Diagnostic::error(format!(
            "no Zephyr driver is known for {}",
            clocking.controller
        ))
        .hint(hint)),
    }
}

fn bus_width(panel: &Resolved, is_ltdc: bool) -> Result<Option<u8>, Diagnostic> {
    let hint = "say what the controller drives with --wiring rgb565, rgb666 or rgb888";
    match panel.wiring.or(panel.bus) {
        None | Some(Bus::Rgb565 | Bus::Rgb666 | Bus::Rgb666Padded | Bus::Rgb888) if is_ltdc => {
            Ok(None)
        }
        Some(bus @ (Bus::Rgb565 | Bus::Rgb666 | Bus::Rgb888)) => Ok(Some(bus.bits_per_pixel())),
        Some(bus) => Err(Diagnostic::error(format!(
            "Zephyr's driver cannot put out {}",
            bus.name()
        ))
        .hint(hint)),
        None => Err(Diagnostic::error(
            "eLCDIF needs the width of the bus, and the file gives none",
        )
        .hint(hint)),
    }
}
