//! An entry for the kernel's `drivers/gpu/drm/panel/panel-simple.c`.

use panel_core::{Bus, ColorOrder, Link};
use panel_spec::names::{self, Named};
use panel_spec::resolve::Topic;
use panel_spec::{Diagnostic, Resolved};
use serde::Serialize;

use super::delays::{Abilities, Delays, milliseconds};
use super::{compatible, limits, media_bus, needs_own_driver};
use crate::consumers::common::properties::{self, Number};
use crate::page::{Extra, Page, template};

const BGR_DRIVERS: &str = "the colour order, on a controller whose driver does not know the BGR \
    bus format. vc4 knows it, and mxsfb does not.";

#[derive(Serialize)]
struct Entry {
    name: String,
    compatible: String,
    timing: Vec<Number>,
    flags: Vec<String>,
    bpc: Option<u8>,
    size: Option<[u32; 2]>,
    delays: Vec<Delay>,
    bus_format: Option<&'static str>,
    bus_flags: Vec<String>,
    connector: &'static str,
}

#[derive(Serialize)]
struct Delay {
    name: &'static str,
    ms: u64,
}

pub(crate) fn render(page: &mut Page<'_>) -> Result<String, Diagnostic> {
    let panel = page.panel;
    let is_lvds = match panel.link() {
        Link::Parallel | Link::SerialRgb => false,
        Link::Lvds | Link::DualLvds => true,
        Link::Edp | Link::Dsi => return Err(needs_own_driver(panel)),
    };
    // The controller sets its pins by this format, so the board's wiring comes first.
    let bus = if is_lvds {
        panel.bus
    } else {
        panel.wiring.or(panel.bus)
    };
    let mut format = bus.map(bus_format).transpose()?;
    let is_bgr = panel.color_order == ColorOrder::Bgr;
    if let (Some((name, _)), Some(swapped)) = (
        &mut format,
        bus.and_then(|bus| media_bus::name(bus, ColorOrder::Bgr)),
    ) && is_bgr
    {
        *name = swapped;
        page.rules.keep_extra(Extra::ColorOrder);
        page.not_kept(BGR_DRIVERS);
    }
    if format.is_none() {
        page.warnings.push(
            Diagnostic::warning(
                "the file gives no bus, so the entry has no `bus_format` and the kernel will warn",
            )
            .hint("add `bus` to its `interface`, or pass --bus"),
        );
    }
    let compatible = compatible::of(&panel.sheet.data);
    Abilities {
        supply: true,
        backlight_delays: true,
        off_time: true,
    }
    .declare(page);
    if panel.link() == Link::DualLvds {
        page.must("Say in the ports of the device tree how the two links split the pixels.");
    }
    limits::check(page, "panel-simple");
    page.states(&[Topic::Size]);
    let (flags, bus_flags) = flags(panel, is_lvds);
    let entry = Entry {
        name: names::prefix(&compatible).to_ascii_lowercase(),
        compatible,
        timing: properties::timing(panel)
            .into_iter()
            .zip(FIELDS)
            .map(|(it, name)| Number { name, ..it })
            .collect(),
        flags,
        bpc: format.map(|(_, bpc)| bpc),
        size: panel
            .active_area
            .map(|area| [area.width.mm(), area.height.mm()]),
        delays: delays(panel),
        bus_format: format.map(|(name, _)| name),
        bus_flags,
        connector: if is_lvds { "LVDS" } else { "DPI" },
    };
    page.render(template!("panel_simple.c.tera"), &entry)
}

fn delays(panel: &Resolved) -> Vec<Delay> {
    let Delays {
        prepare,
        enable,
        disable,
        unprepare,
    } = Delays::of(panel);
    let named = [
        ("prepare", prepare),
        ("enable", enable),
        ("disable", disable),
        ("unprepare", unprepare),
    ];
    let needed = named.into_iter().filter(|(_, wait)| *wait > 0);
    needed
        .map(|(name, wait)| Delay {
            name,
            ms: milliseconds(wait),
        })
        .collect()
}

/// The fields of `struct display_timing`, in the order of [`properties::timing`].
const FIELDS: [&str; 9] = [
    "pixelclock",
    "hactive",
    "hfront_porch",
    "hsync_len",
    "hback_porch",
    "vactive",
    "vfront_porch",
    "vsync_len",
    "vback_porch",
];

/// What follows `MEDIA_BUS_FMT_`, and the bits of a colour.
fn bus_format(bus: Bus) -> Result<(&'static str, u8), Diagnostic> {
    let name = media_bus::name(bus, ColorOrder::Rgb).ok_or_else(|| {
        Diagnostic::error(format!(
            "the bus {} does not give the kernel a bus format",
            bus.name()
        ))
        .hint("write its mapping, Vesa24, Jeida24 or Jeida18, in the file's `bus`")
    })?;
    Ok((
        name,
        if name.starts_with("RGB888") || bus == Bus::Gray8 {
            8
        } else {
            6
        },
    ))
}

/// The timing's flags and the bus flags. The former are those that the kernel makes of the
/// overlay's `panel-timing`, since it rejects that node on any difference. It takes no clock edge
/// for LVDS.
fn flags(panel: &Resolved, is_lvds: bool) -> (Vec<String>, Vec<String>) {
    let polarity = &panel.polarity;
    let level = |active: panel_core::Active| if active.is_high() { "HIGH" } else { "LOW" };
    let mut timing = vec![
        format!("DISPLAY_FLAGS_HSYNC_{}", level(polarity.hsync)),
        format!("DISPLAY_FLAGS_VSYNC_{}", level(polarity.vsync)),
        format!("DISPLAY_FLAGS_DE_{}", level(polarity.de)),
    ];
    let mut bus = vec![format!("DRM_BUS_FLAG_DE_{}", level(polarity.de))];
    if !is_lvds {
        let (drive, sample) = if polarity.samples_on_falling_edge() {
            ("POS", "NEG")
        } else {
            ("NEG", "POS")
        };
        timing.extend(["PIXDATA", "SYNC"].map(|what| format!("DISPLAY_FLAGS_{what}_{drive}EDGE")));
        bus.extend(
            ["PIXDATA", "SYNC"].map(|what| format!("DRM_BUS_FLAG_{what}_SAMPLE_{sample}EDGE")),
        );
    }
    (timing, bus)
}
