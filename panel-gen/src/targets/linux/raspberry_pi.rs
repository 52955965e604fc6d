//! Parameters of Raspberry Pi OS's `vc4-kms-dpi-generic` overlay, as lines for `config.txt`.

use panel_core::Bus;
use panel_spec::Diagnostic;
use panel_spec::names::Named;
use panel_spec::timing::TimingView;
use serde::Serialize;

use crate::targets::page::{Page, template};

#[derive(Serialize)]
struct Config {
    #[serde(serialize_with = "TimingView::of")]
    timing: panel_core::Timing,
    inverted: Vec<&'static str>,
    /// RGB666 is the overlay's default, and has no parameter.
    format: Option<&'static str>,
    bus: &'static str,
    gpios: &'static str,
    /// 0 is unknown. Left out, the size would be that of the overlay's own panel.
    size: [u32; 2],
}

pub(crate) fn render(page: &mut Page<'_>) -> Result<String, Diagnostic> {
    let panel = page.panel;
    let hint = "say what the Pi drives with --wiring rgb565, rgb666, rgb666-padded or rgb888";
    let bus = panel.wiring.or(panel.bus).ok_or_else(|| {
        Diagnostic::error("the bus decides which GPIOs are driven, and the file gives none")
            .hint(hint)
    })?;
    let (format, gpios) = match bus {
        Bus::Rgb565 => (Some("rgb565"), "0-19"),
        Bus::Rgb666 => (None, "0-21"),
        Bus::Rgb666Padded => (Some("rgb666-padhi"), "0-9, 12-17 and 20-25"),
        Bus::Rgb888 => (Some("rgb888"), "0-27"),
        _ => {
            return Err(Diagnostic::error(format!(
                "a Raspberry Pi's DPI drives parallel RGB, not {}",
                bus.name()
            ))
            .hint(format!("if the board converts it, {hint}")));
        }
    };
    // Each parameter sets its property to 0, from a default of 1.
    let names = ["hsync-invert", "vsync-invert", "de-invert", "pixclk-invert"];
    let polarity = names.into_iter().zip(super::properties::polarity(panel));
    let config = Config {
        timing: panel.timing,
        inverted: polarity
            .filter(|(_, property)| property.value == 0)
            .map(|(name, _)| name)
            .collect(),
        format,
        bus: bus.name(),
        gpios,
        size: panel
            .active_area
            .map_or([0, 0], |area| [area.width.mm(), area.height.mm()]),
    };
    page.render(template!("raspberry_pi.txt.tera"), &config)
}
