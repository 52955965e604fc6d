//! A Linux overlay with a `panel-dpi` or `panel-lvds` node.

mod backlight;
mod graph;

use panel_core::{Bus, LvdsMapping};
use panel_spec::names::Named;
use panel_spec::sheet::Step;
use panel_spec::{Diagnostic, Resolved};
use serde::Serialize;

use super::properties::{self, Number};
use super::{compatible, delays};
use crate::targets::page::{Page, template};
use crate::text::{comment, wrap};

#[derive(Serialize)]
struct Overlay {
    /// Starts each label that the overlay adds.
    label: String,
    /// The node to override, in place of a new `/panel`.
    replace: Option<String>,
    own_supply: Option<OwnSupply>,
    backlight: Option<backlight::Backlight>,
    /// Comment lines above the panel.
    notes: Vec<String>,
    properties: Vec<String>,
    timing: Vec<String>,
    graph: graph::Graph,
    enable: Vec<String>,
}

/// A regulator that is always on, for a board that names none.
#[derive(Serialize)]
struct OwnSupply {
    microvolts: Option<i64>,
}

pub(crate) fn render(page: &mut Page<'_>) -> Result<String, Diagnostic> {
    let (panel, tree) = (page.panel, &page.panel.device_tree);
    let label = panel.prefix.to_ascii_lowercase();
    let mapping = data_mapping(panel)?;
    let backlight = tree
        .backlight
        .as_ref()
        .map(|pwm| backlight::Backlight::new(panel, pwm, &label))
        .transpose()?;
    // A panel that is replaced may have a switched supply, which must stay.
    let own_supply = (tree.supply.is_none() && tree.replace.is_none()).then(|| own_supply(panel));
    let supply = tree
        .supply
        .clone()
        .or(own_supply.as_ref().map(|_| format!("{label}_supply")));

    let driver = if mapping.is_some() {
        "panel-lvds"
    } else {
        "panel-dpi"
    };
    let properties = [
        Some(format!(
            "compatible = \"{}\", \"{driver}\";",
            compatible::of(&panel.sheet.data)
        )),
        supply.map(|supply| format!("power-supply = <&{supply}>;")),
        tree.enable_gpio
            .as_ref()
            .map(|gpio| properties::gpio("enable-gpios", gpio)),
        backlight
            .as_ref()
            .map(|backlight| format!("backlight = <&{}>;", backlight.label)),
        mapping.map(|mapping| format!("data-mapping = \"{mapping}\";")),
        // In a replaced node, 0 (unknown) hides the old panel's size.
        size(panel, "width-mm", |area| area.width.mm()),
        size(panel, "height-mm", |area| area.height.mm()),
    ];
    let overlay = Overlay {
        replace: tree.replace.as_deref().map(properties::reference),
        own_supply,
        backlight,
        notes: notes(panel, driver),
        properties: properties.into_iter().flatten().collect(),
        timing: timing(panel, mapping.is_some()),
        graph: graph::Graph::new(panel, &label, page.warnings)?,
        enable: tree
            .enable
            .iter()
            .map(|node| properties::reference(node))
            .collect(),
        label,
    };
    page.render(template!("overlay.dtso.tera"), &overlay)
}

/// `None` for a parallel panel.
fn data_mapping(panel: &Resolved) -> Result<Option<&'static str>, Diagnostic> {
    let Some(bus) = panel.bus else {
        return Ok(None);
    };
    if bus.clocks_per_pixel() > 1 {
        return Err(Diagnostic::error(
            "panel-dpi cannot state a serial RGB bus, so Linux would drive a parallel one",
        )
        .hint("use --target linux-panel-simple"));
    }
    let mapping = match bus.lvds_mapping() {
        None => return Ok(None),
        Some(LvdsMapping::Vesa24) => "vesa-24",
        Some(LvdsMapping::Jeida24) => "jeida-24",
        Some(LvdsMapping::Jeida18) => "jeida-18",
        Some(_) => {
            return Err(Diagnostic::error(
                "panel-lvds needs the data mapping, and the file does not give it",
            )
            .hint("write Vesa24, Jeida24 or Jeida18 in its `bus`"));
        }
    };
    if panel.active_area.is_none() {
        return Err(Diagnostic::error(
            "panel-lvds needs the panel's size, and the file does not give it",
        )
        .hint("add `mechanics: (active_area_mm: (WIDTH, HEIGHT))`"));
    }
    Ok(Some(mapping))
}

fn size(panel: &Resolved, name: &str, side: fn(panel_core::Size) -> u32) -> Option<String> {
    let millimetres = panel.active_area.map(side).or(panel
        .device_tree
        .replace
        .as_ref()
        .map(|_| 0))?;
    Some(format!("{name} = <{millimetres}>;"))
}

/// It stands for the rail that comes up first.
fn own_supply(panel: &Resolved) -> OwnSupply {
    let first = panel.power.on.iter().find_map(|wait| match &wait.action {
        Step::Supply(name) => panel.supplies.iter().find(|rail| rail.name == *name),
        _ => None,
    });
    let typical = first
        .or(panel.supplies.first())
        .and_then(|rail| rail.voltage.typ);
    let microvolts = typical.map(|voltage| i64::from(voltage.mv()) * 1000);
    OwnSupply {
        microvolts: microvolts.filter(|microvolts| (1..=i32::MAX.into()).contains(microvolts)),
    }
}

fn timing(panel: &Resolved, is_lvds: bool) -> Vec<String> {
    let mut numbers = properties::timing(panel);
    let [hsync, vsync, de, clock] = properties::polarity(panel);
    numbers.extend([hsync, vsync, de]);
    // LVDS has no edge to choose. An overlay cannot delete the old panel's `syncclk-active`.
    if !is_lvds {
        let syncs = panel
            .device_tree
            .replace
            .as_ref()
            .map(|_| Number::new("syncclk-active", clock.value, ""));
        numbers.extend([clock].into_iter().chain(syncs));
    }
    properties::lines(&numbers)
}

/// What the node cannot say.
fn notes(panel: &Resolved, driver: &str) -> Vec<String> {
    let delays = delays::Delays::of(&panel.power);
    let bus = panel
        .wiring
        .or(panel.bus)
        .filter(|bus| driver == "panel-dpi" && *bus != Bus::Rgb888);
    let has_delays = [
        delays.prepare,
        delays.enable,
        delays.disable,
        delays.unprepare,
    ]
    .iter()
    .any(|&ms| ms > 0);
    let missing: Vec<String> = [
        bus.map(|bus| format!("the bus format ({})", bus.name())),
        has_delays.then(|| "power delays".to_owned()),
    ]
    .into_iter()
    .flatten()
    .collect();
    let missing = (!missing.is_empty()).then(|| {
        format!(
            "{driver} cannot state {}: see panel-gen's linux-panel-simple target.",
            missing.join(" or ")
        )
    });
    let known = panel.sheet.data.kernel_compatible.as_ref().map(|known| {
        format!("Linux has a timing of its own for {known}, and with that compatible would not use this one.")
    });
    let tree = &panel.device_tree;
    let is_one_port = tree.even_link.is_none() && tree.replace.is_none();
    let links = (is_one_port && panel.bus.is_some_and(|bus| bus.pixels_per_clock() == 2)).then(|| {
        "Dual link: one port stands for both, so the controller must be told to split the pixels. For ports with \
         dual-lvds-odd-pixels and dual-lvds-even-pixels, give even_link in a board file."
            .to_owned()
    });
    let texts = [known, links, missing].into_iter().flatten();
    let mut lines: Vec<String> = texts
        .flat_map(|text| wrap(&comment(&text), 64, ""))
        .collect();
    lines.extend(delays::longer_sequence(&panel.power));
    lines
}
