//! A Linux overlay, with a `panel-dpi` or `panel-lvds` node or one for a driver of our own.

mod backlight;
mod driver;
mod graph;
mod node;
mod parent;
mod supply;

use panel_core::{Bus, Link, LvdsMapping};
use panel_spec::board::DeviceTree;
use panel_spec::names::Named;
use panel_spec::resolve::Topic;
use panel_spec::sheet::{Of, Phase};
use panel_spec::{Diagnostic, Resolved};
use serde::Serialize;

use self::backlight::BacklightNodes;
pub(crate) use self::driver::Binding;
use self::graph::Graph;
pub(crate) use self::node::Node;
use self::supply::Supply;
use super::delays::{self, Abilities};
use super::driver::Driver;
use super::{compatible, limits, needs_own_driver};
use crate::consumers::common::properties::{self, Number};
use crate::page::{Kept, Page, template};
use crate::text::{comment, wrap};

#[derive(Serialize)]
struct Overlay {
    /// The source of each top-level node.
    nodes: Vec<String>,
}

/// The nodes that depend on which driver takes the panel.
struct PanelNodes {
    /// Regulators, for the root of the tree.
    added: Vec<Node>,
    /// The panel, or the bus that holds it.
    panel: Node,
    /// Whether that overrides a node of the board, and is not new.
    is_override: bool,
    /// Other overrides.
    changed: Vec<Node>,
}

pub(crate) fn render(page: &mut Page<'_>) -> Result<String, Diagnostic> {
    if Driver::has_overlay(page.panel) {
        overlay(page, driver::nodes)
    } else {
        overlay(page, generic_nodes)
    }
}

/// The overlay for another driver than ours, which has the rails and the lines of `driver`.
pub(crate) fn render_for(
    page: &mut Page<'_>,
    driver: &Driver<'_>,
    tree: &DeviceTree,
    binding: Binding,
) -> Result<String, Diagnostic> {
    overlay(page, |page, label, backlight| {
        binding.nodes(page, driver, tree, label, backlight)
    })
}

fn overlay(
    page: &mut Page<'_>,
    nodes: impl FnOnce(&mut Page<'_>, &str, Option<&BacklightNodes>) -> Result<PanelNodes, Diagnostic>,
) -> Result<String, Diagnostic> {
    let (panel, tree) = (page.panel, &page.panel.device_tree);
    let label = panel.prefix.to_ascii_lowercase();
    let backlight = tree
        .backlight
        .as_ref()
        .map(|pwm| BacklightNodes::new(panel, pwm, &label))
        .transpose()?;
    let PanelNodes {
        mut added,
        panel: panel_node,
        is_override,
        mut changed,
    } = nodes(page, &label, backlight.as_ref())?;
    name_backlight(page);
    if let Some(backlight) = backlight {
        added.extend(backlight.added);
        changed.extend(backlight.changed);
    }
    changed.extend(
        tree.enable
            .iter()
            .map(|node| Node::new(properties::reference(node)).enabled()),
    );
    if is_override {
        changed.insert(0, panel_node);
    } else {
        added.push(panel_node);
    }
    let root = (!added.is_empty()).then(|| Node::new("&{/}").holding(added));
    let nodes = root
        .iter()
        .chain(&changed)
        .map(|node| node.lines().join("\n"))
        .collect();
    page.render(template!("overlay.dtso.tera"), &Overlay { nodes })
}

/// For `panel-dpi` or `panel-lvds`.
fn generic_nodes(
    page: &mut Page<'_>,
    label: &str,
    backlight: Option<&BacklightNodes>,
) -> Result<PanelNodes, Diagnostic> {
    let (panel, tree) = (page.panel, &page.panel.device_tree);
    let mapping = data_mapping(panel)?;
    let supply = Supply::new(panel, label);
    let graph = Graph::new(panel, tree, label, page.warnings)?;
    name_what_is_dropped(page);

    let title = tree
        .replace
        .as_deref()
        .map_or("panel".to_owned(), properties::reference);
    let panel_node = Node::new(title)
        .comment(notes(panel))
        .with(panel_properties(panel, mapping, &supply, backlight))
        .holding([Node::new("panel-timing").with(timing(panel))])
        .holding(graph.input);

    Ok(PanelNodes {
        added: Vec::from_iter(supply.added),
        panel: panel_node,
        is_override: tree.replace.is_some(),
        changed: graph.outputs.into_iter().chain(supply.changed).collect(),
    })
}

/// `None` for a parallel panel.
fn data_mapping(panel: &Resolved) -> Result<Option<&'static str>, Diagnostic> {
    match panel.link() {
        Link::Parallel => return Ok(None),
        Link::SerialRgb => {
            let error = Diagnostic::error(
                "panel-dpi cannot state a serial RGB bus, so Linux would drive a parallel one",
            );
            return Err(error.hint("use --target linux-panel-simple"));
        }
        Link::Edp | Link::Dsi => return Err(needs_own_driver(panel)),
        Link::Lvds | Link::DualLvds => {}
    }
    let mapping = match panel.bus.and_then(Bus::lvds_mapping) {
        Some(LvdsMapping::Vesa24) => "vesa-24",
        Some(LvdsMapping::Jeida24) => "jeida-24",
        Some(LvdsMapping::Jeida18) => "jeida-18",
        _ => {
            let error = Diagnostic::error(
                "panel-lvds needs the data mapping, and the file does not give it",
            );
            return Err(error.hint("write Vesa24, Jeida24 or Jeida18 in its `bus`"));
        }
    };
    if panel.active_area.is_none() {
        let error =
            Diagnostic::error("panel-lvds needs the panel's size, and the file does not give it");
        return Err(error.hint("add `mechanics: (active_area_mm: (WIDTH, HEIGHT))`"));
    }
    Ok(Some(mapping))
}

fn panel_properties(
    panel: &Resolved,
    mapping: Option<&str>,
    supply: &Supply,
    backlight: Option<&BacklightNodes>,
) -> Vec<String> {
    let tree = &panel.device_tree;
    let driver = if mapping.is_some() {
        "panel-lvds"
    } else {
        "panel-dpi"
    };
    let mut lines = vec![format!(
        "compatible = \"{}\", \"{driver}\";",
        compatible::of(&panel.sheet.data)
    )];
    lines.extend(
        supply
            .label
            .iter()
            .map(|label| format!("power-supply = <&{label}>;")),
    );
    lines.extend(
        tree.enable_gpio
            .iter()
            .map(|gpio| properties::gpio("enable-gpios", gpio)),
    );
    lines.extend(backlight.map(|backlight| format!("backlight = <&{}>;", backlight.label)));
    lines.extend(mapping.map(|mapping| format!("data-mapping = \"{mapping}\";")));
    let size = panel
        .active_area
        .map(|area| (area.width.mm(), area.height.mm()));
    // In a replaced node, 0 means unknown, and hides the old panel's size.
    if let Some((width, height)) = size.or(tree.replace.as_ref().map(|_| (0, 0))) {
        lines.extend([
            format!("width-mm = <{width}>;"),
            format!("height-mm = <{height}>;"),
        ]);
    }
    lines
}

fn timing(panel: &Resolved) -> Vec<String> {
    let mut numbers = properties::timing(panel);
    let [hsync, vsync, de, clock] = properties::polarity(panel);
    numbers.extend([hsync, vsync, de]);
    if panel.link().has_clock_edge() {
        let syncs = Number::new("syncclk-active", clock.value, "");
        numbers.push(clock);
        // An overlay cannot delete the old panel's `syncclk-active`, so it overrides that.
        numbers.extend(panel.device_tree.replace.as_ref().map(|_| syncs));
    }
    properties::lines(&numbers)
}

fn name_what_is_dropped(page: &mut Page<'_>) {
    let (panel, tree) = (page.panel, &page.panel.device_tree);
    if panel.link() == Link::Parallel
        && let Some(bus) = panel.wiring.or(panel.bus).filter(|bus| *bus != Bus::Rgb888)
    {
        page.must(format!(
            "Set the bus format ({}) at the controller, or use linux-panel-simple.",
            bus.name()
        ));
    }
    limits::check(page, "this overlay");
    page.states(&[Topic::Supplies, Topic::Size]);
    let backlight = tree.backlight.as_ref();
    let abilities = Abilities {
        supply: tree.supply.is_some(),
        backlight_delays: backlight.is_some_and(|pwm| pwm.enable_gpio.is_some()),
        off_time: false,
    };
    abilities.declare(page);
    if !abilities.supply {
        page.rules
            .explain(Phase::On, "The overlay names no switched supply");
    }
}

fn name_backlight(page: &mut Page<'_>) {
    let panel = page.panel;
    if let Some(pwm) = &panel.device_tree.backlight {
        page.warnings.extend(backlight::enable_warning(panel, pwm));
        // `BacklightNodes::new` refuses a frequency outside this row.
        page.rules.keep(|row| {
            if row.of == Of::PwmFrequency {
                Kept::All
            } else {
                Kept::Nothing
            }
        });
    }
}

/// The comment above the panel's node.
fn notes(panel: &Resolved) -> Vec<String> {
    let mut notes: Vec<String> = Vec::new();
    // The head steers a panel that needs commands to the kernel's own driver.
    if let (Some(known), false) = (&panel.sheet.data.kernel_compatible, panel.needs_init()) {
        notes.push(format!(
            "Linux has a timing of its own for {known}, and with that compatible would not \
             use this one."
        ));
    }
    let tree = &panel.device_tree;
    if panel.link() == Link::DualLvds && tree.even_link.is_none() && tree.replace.is_none() {
        notes.push(
            "Dual link: one port stands for both, so the controller must be told to split the \
             pixels. For ports with dual-lvds-odd-pixels and dual-lvds-even-pixels, give even_link \
             in a board file."
                .to_owned(),
        );
    }
    notes
        .iter()
        .flat_map(|note| wrap(&comment(note), 64, ""))
        .collect()
}
