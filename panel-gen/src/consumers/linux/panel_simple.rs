//! An entry for the kernel's `drivers/gpu/drm/panel/panel-simple.c`.

use panel_core::Link;
use panel_spec::names;
use panel_spec::resolve::Topic;
use panel_spec::{Diagnostic, Resolved};
use serde::Serialize;

use super::bus_format::{self, level};
use super::delays::{Abilities, Delays, milliseconds};
use super::{compatible, limits, needs_own_driver};
use crate::consumers::common::properties::{self, Number};
use crate::page::{Page, template};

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
    let format = bus_format::of(page)?;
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
    let entry = Entry {
        name: names::prefix(&compatible).to_ascii_lowercase(),
        compatible,
        timing: properties::timing(panel)
            .into_iter()
            .zip(TIMING_FIELDS)
            .map(|(it, name)| Number { name, ..it })
            .collect(),
        flags: flags(panel, is_lvds),
        bpc: format.map(|it| it.bpc),
        size: panel
            .active_area
            .map(|area| [area.width.mm(), area.height.mm()]),
        delays: delays(panel),
        bus_format: format.map(|it| it.name),
        bus_flags: bus_format::flags(panel),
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
pub(super) const TIMING_FIELDS: [&str; 9] = [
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

/// The flags that the kernel makes of the overlay's `panel-timing`, since it rejects that node on
/// any difference. It takes no clock edge for LVDS.
fn flags(panel: &Resolved, is_lvds: bool) -> Vec<String> {
    let polarity = &panel.polarity;
    let mut flags = vec![
        format!("DISPLAY_FLAGS_HSYNC_{}", level(polarity.hsync)),
        format!("DISPLAY_FLAGS_VSYNC_{}", level(polarity.vsync)),
        format!("DISPLAY_FLAGS_DE_{}", level(polarity.de)),
    ];
    if !is_lvds {
        let drive = if polarity.samples_on_falling_edge() {
            "POS"
        } else {
            "NEG"
        };
        flags.extend(["PIXDATA", "SYNC"].map(|what| format!("DISPLAY_FLAGS_{what}_{drive}EDGE")));
    }
    flags
}
