//! What a panel's driver tells the controller of a parallel or LVDS bus.

use panel_core::{Active, Bus, ColorOrder};
use panel_spec::names::Named;
use panel_spec::{Diagnostic, Resolved};

use super::media_bus;
use crate::page::{Extra, Page};

const BGR_DRIVERS: &str = "the colour order, on a controller whose driver does not know the BGR \
    bus format. vc4 knows it, and mxsfb does not.";

#[derive(Clone, Copy)]
pub(super) struct Format {
    /// What follows `MEDIA_BUS_FMT_`.
    pub name: &'static str,
    /// The bits of a colour.
    pub bpc: u8,
}

/// `None`, with a warning, where the file gives no bus.
pub(super) fn of(page: &mut Page<'_>) -> Result<Option<Format>, Diagnostic> {
    let panel = page.panel;
    // The controller sets its pins by this format, so the board's wiring comes first.
    let wiring = panel.wiring.filter(|_| panel.link().has_clock_edge());
    let Some(bus) = wiring.or(panel.bus) else {
        page.warnings.push(
            Diagnostic::warning(
                "the file gives no bus, so the kernel gets no `bus_format` and will warn or guess",
            )
            .hint("add `bus` to its `interface`, or pass --bus"),
        );
        return Ok(None);
    };
    let mut name = media_bus::name(bus, ColorOrder::Rgb).ok_or_else(|| {
        Diagnostic::error(format!(
            "the bus {} does not give the kernel a bus format",
            bus.name()
        ))
        .hint("write its mapping, Vesa24, Jeida24 or Jeida18, in the file's `bus`")
    })?;
    let bpc = if name.starts_with("RGB888") || bus == Bus::Gray8 {
        8
    } else {
        6
    };
    if let (ColorOrder::Bgr, Some(swapped)) =
        (panel.color_order, media_bus::name(bus, ColorOrder::Bgr))
    {
        name = swapped;
        page.rules.keep_extra(Extra::ColorOrder);
        page.not_kept(BGR_DRIVERS);
    }
    Ok(Some(Format { name, bpc }))
}

pub(super) fn level(active: Active) -> &'static str {
    if active.is_high() { "HIGH" } else { "LOW" }
}

/// The `DRM_BUS_FLAG_` constants. LVDS has no clock edge.
pub(super) fn flags(panel: &Resolved) -> Vec<String> {
    let polarity = &panel.polarity;
    let mut flags = vec![format!("DRM_BUS_FLAG_DE_{}", level(polarity.de))];
    if panel.link().has_clock_edge() {
        let edge = if polarity.samples_on_falling_edge() {
            "NEG"
        } else {
            "POS"
        };
        flags.extend(
            ["PIXDATA", "SYNC"].map(|what| format!("DRM_BUS_FLAG_{what}_SAMPLE_{edge}EDGE")),
        );
    }
    flags
}
