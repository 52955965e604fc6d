//! The panel's node for the driver that the target `linux-driver` writes.

use panel_spec::board::DeviceTree;
use panel_spec::resolve::Dsi;
use panel_spec::{Diagnostic, Resolved, dsi};

use super::super::bus_format;
use super::super::driver::{Driver, Host, Rail};
use super::PanelNodes;
use super::backlight::BacklightNodes;
use super::graph::Graph;
use super::node::Node;
use super::parent::Parent;
use super::supply::always_on;
use crate::consumers::common::properties::gpio;
use crate::page::Page;
use crate::text::listed;

/// What one driver wants in the panel's node, beside the bus, the wiring and the port.
pub(crate) struct Binding {
    pub compatible: String,
    pub properties: Vec<String>,
    pub children: Vec<Node>,
}

pub(super) fn nodes(
    page: &mut Page<'_>,
    label: &str,
    backlight: Option<&BacklightNodes>,
) -> Result<PanelNodes, Diagnostic> {
    let panel = page.panel;
    let driver = Driver::of(panel)?;
    page.must(format!(
        "Install the module {}, which the target linux-driver writes.",
        driver.names.module
    ));
    let tree = match driver.host {
        Host::Dsi(link) => with_dsi_host(page, link),
        Host::Spi3Wire | Host::Spi4Wire | Host::I2c(_) | Host::Platform => {
            // The driver states the format, and so keeps the colour order where it can.
            bus_format::of(page)?;
            panel.device_tree.clone()
        }
    };
    let binding = Binding {
        compatible: driver.names.compatible.clone(),
        properties: Vec::new(),
        children: Vec::new(),
    };
    let nodes = binding.nodes(page, &driver, &tree, label, backlight)?;
    driver.declare(page);
    Ok(nodes)
}

impl Binding {
    pub(super) fn nodes(
        self,
        page: &mut Page<'_>,
        driver: &Driver<'_>,
        tree: &DeviceTree,
        label: &str,
        backlight: Option<&BacklightNodes>,
    ) -> Result<PanelNodes, Diagnostic> {
        let panel = page.panel;
        let parent = Parent::new(page, driver, tree, label)?;
        let graph = Graph::new(panel, tree, label, page.warnings)?;
        if tree.attach.is_none() && tree.replace.is_none() {
            page.must("Link the panel to a display controller: --attach does that.");
        }
        name_what_is_not_wired(page, driver);

        let mut added: Vec<Node> = Vec::new();
        let mut wiring: Vec<String> = Vec::new();
        for rail in &driver.plan.rails {
            let regulator = rail.regulator.clone().unwrap_or_else(|| {
                let (label, node) = unswitched(panel, label, rail);
                added.push(node);
                label
            });
            wiring.push(format!("{}-supply = <&{regulator}>;", rail.property));
        }
        for line in &driver.plan.lines {
            let property = format!("{}-gpios", line.property);
            wiring.extend(line.gpio.iter().map(|it| gpio(&property, it)));
        }
        wiring.extend(backlight.map(|it| format!("backlight = <&{}>;", it.label)));

        let node = Node::new(&parent.title)
            .with([format!("compatible = \"{}\";", self.compatible)])
            .with(parent.properties)
            .with(wiring)
            .with(self.properties)
            .holding(self.children)
            .holding(graph.input);
        let mut outermost = match parent.bus {
            Some(bus) => bus
                .with(lane_rate(panel))
                .numbering_children()
                .holding([node]),
            None => node,
        };
        // A DSI host is both the panel's parent and the other end of its link.
        let outputs = graph.outputs.into_iter();
        let changed = outputs.filter_map(|it| outermost.absorb(it)).collect();
        Ok(PanelNodes {
            added,
            panel: outermost,
            is_override: parent.is_override,
            changed,
        })
    }
}

/// The board's block, with what its controller implies.
fn with_dsi_host(page: &mut Page<'_>, link: &Dsi) -> DeviceTree {
    let panel = page.panel;
    let mut tree = panel.device_tree.clone();
    if tree.replace.is_some() {
        return tree;
    }
    match link.host.as_ref().map(|host| host.kind) {
        // The one display connector of a Pi 4, and the second of a Pi 5.
        Some(dsi::Host::Vc4 | dsi::Host::Rp1) => drop(tree.attach.get_or_insert("dsi1".to_owned())),
        Some(_) => drop(tree.port.get_or_insert("ports/port@1".to_owned())),
        None if tree.port.is_none() => page.must(
            "Check that the host's output is `port`, as on a Raspberry Pi. Most others need \
             port: \"ports/port@1\" in a board file's `device_tree`.",
        ),
        None => {}
    }
    tree
}

/// Only Rockchip's own kernel lets a tree set the lane rate.
fn lane_rate(panel: &Resolved) -> Option<String> {
    let host = panel.dsi.as_ref()?.host.as_ref()?;
    let rate = host.setting(dsi::ROCKCHIP_LANE_RATE)?;
    Some(format!("rockchip,lane-rate = <{rate}>;"))
}

/// The label and the node of a regulator for a rail that the board does not switch.
fn unswitched(panel: &Resolved, label: &str, rail: &Rail) -> (String, Node) {
    let rated = panel.supplies.iter().find(|it| it.name == rail.name);
    let name = format!("{}-{}", label.replace('_', "-"), rail.property);
    let label = name.replace('-', "_");
    let node = always_on(&label, &name, rated.and_then(|it| it.voltage.typ));
    (label, node)
}

/// The driver goes through its steps all the same, and the board must make up for them.
fn name_what_is_not_wired(page: &mut Page<'_>, driver: &Driver<'_>) {
    let rails = driver.plan.rails.iter().filter(|it| it.regulator.is_none());
    let rails: Vec<String> = rails.map(Rail::words).collect();
    if !rails.is_empty() {
        page.must(format!(
            "Have {} on, in the datasheet's order, or give `supplies` in a board file's \
             `device_tree`. The overlay has no switch there.",
            listed(&rails)
        ));
    }
    for line in driver.plan.lines.iter().filter(|it| it.gpio.is_none()) {
        let field = if line.is_reset() {
            "reset_gpio"
        } else {
            "gpios"
        };
        page.must(format!(
            "Have the board drive the {} pin, or give `{field}` in a board file's `device_tree`.",
            line.name
        ));
    }
    let tree = &page.panel.device_tree;
    if tree.backlight.is_none() && tree.replace.is_none() {
        page.must(
            "Light the backlight yourself, or give `backlight` in a board file's `device_tree`.",
        );
    }
}
