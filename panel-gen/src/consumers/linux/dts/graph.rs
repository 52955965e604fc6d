//! The links between the panel and its controller.

use panel_core::Link;
use panel_spec::board::device_tree::{DeviceTree, Port};
use panel_spec::{Diagnostic, Resolved};

use super::node::Node;
use crate::consumers::common::properties::{pinctrl, reference};

pub(super) struct Graph {
    /// The panel's `port` or `ports`.
    pub input: Option<Node>,
    /// Overrides that enable the controllers and link them to the panel.
    pub outputs: Vec<Node>,
}

/// The labels at the two ends of one link.
struct Ends {
    panel: String,
    controller: String,
}

impl Ends {
    fn new(label: &str, suffix: &str) -> Self {
        Self {
            panel: format!("{label}_in{suffix}"),
            controller: format!("{label}_out{suffix}"),
        }
    }

    fn at_panel(&self) -> Node {
        endpoint(&self.panel).with([remote(&self.controller)])
    }

    fn at_controller(&self) -> Node {
        endpoint(&self.controller).with([remote(&self.panel)])
    }
}

fn endpoint(label: &str) -> Node {
    Node::new(format!("{label}: endpoint"))
}

fn remote(label: &str) -> String {
    format!("remote-endpoint = <&{label}>;")
}

fn numbered_port(number: u32) -> Node {
    Node::new(format!("port@{number:x}")).with([format!("reg = <{number}>;")])
}

/// Gives a controller the port that the board names, with this endpoint.
fn linked(controller: Node, port: Option<&str>, endpoint: Node) -> Node {
    let Port { grouped, number } = port.and_then(Port::parse).unwrap_or_default();
    let with_port = |parent: Node| match number {
        Some(number) => parent
            .numbering_children()
            .holding([numbered_port(number).holding([endpoint])]),
        None => parent.holding([Node::new("port").holding([endpoint])]),
    };
    if grouped {
        controller.holding([with_port(Node::new("ports"))])
    } else {
        with_port(controller)
    }
}

impl Graph {
    pub fn new(
        panel: &Resolved,
        tree: &DeviceTree,
        label: &str,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Self, Diagnostic> {
        let is_dual = panel.link() == Link::DualLvds;
        check(tree, is_dual)?;
        let Some(name) = &tree.attach else {
            // The binding of `panel-lvds` requires a port, even one that leads nowhere.
            let needs_port = tree.replace.is_none() && !panel.link().has_clock_edge();
            let port = Node::new("port").holding([endpoint(&Ends::new(label, "").panel)]);
            return Ok(Self {
                input: needs_port.then_some(port),
                outputs: Vec::new(),
            });
        };
        let controller = Node::new(reference(name))
            .with(pinctrl(&tree.pinctrl))
            .enabled();
        if tree.replace.is_some() {
            return Ok(Self {
                input: None,
                outputs: vec![controller],
            });
        }
        warnings.extend(risks(panel, name, is_dual));
        let Some(even_link) = &tree.even_link else {
            let ends = Ends::new(label, "");
            return Ok(Self {
                input: Some(Node::new("port").holding([ends.at_panel()])),
                outputs: vec![linked(
                    controller,
                    tree.port.as_deref(),
                    ends.at_controller(),
                )],
            });
        };
        let (odd, even) = (Ends::new(label, "_odd"), Ends::new(label, "_even"));
        let ports = [
            numbered_port(0)
                .with(["dual-lvds-odd-pixels;"])
                .holding([odd.at_panel()]),
            numbered_port(1)
                .with(["dual-lvds-even-pixels;"])
                .holding([even.at_panel()]),
        ];
        let second = Node::new(reference(even_link.attach.as_ref().unwrap_or(name))).enabled();
        Ok(Self {
            input: Some(Node::new("ports").numbering_children().holding(ports)),
            outputs: vec![
                linked(controller, tree.port.as_deref(), odd.at_controller()),
                linked(second, even_link.port.as_deref(), even.at_controller()),
            ],
        })
    }
}

fn check(tree: &DeviceTree, is_dual: bool) -> Result<(), Diagnostic> {
    if tree.even_link.is_some() && !is_dual {
        return Err(Diagnostic::error(
            "the board has an `even_link`, but the panel is not dual-link LVDS",
        ));
    }
    // A board file is linted for this, but --attach may have changed it since.
    if tree.links_clash() {
        return Err(Diagnostic::error("both links come from one port")
            .hint("attach the odd link elsewhere"));
    }
    let needs_controller =
        tree.port.is_some() || tree.even_link.is_some() || !tree.pinctrl.default.is_empty();
    if needs_controller && tree.attach.is_none() {
        let error = Diagnostic::error(
            "`port`, `even_link` and `pinctrl` belong to a controller, and none is named",
        );
        return Err(error.hint("add `attach` to the `device_tree` block, or pass --attach"));
    }
    Ok(())
}

/// Ways in which a new link can merge and validate, and still give no picture.
fn risks(panel: &Resolved, controller: &str, is_dual: bool) -> impl Iterator<Item = Diagnostic> {
    let tree = &panel.device_tree;
    // LVDS has pins of its own, unless the controller drives a transmitter.
    let is_on_gpios = Link::of(panel.wiring.or(panel.bus)).has_clock_edge();
    let pins = (is_on_gpios && tree.pinctrl.default.is_empty()).then(|| {
        Diagnostic::warning(format!(
            "the overlay gives {controller} no pinctrl state, so its pins may not be driven"
        ))
        .hint(
            "unless the board's tree has one or the pins are dedicated, add `pinctrl` to a board \
             file's `device_tree`",
        )
    });
    let link = (is_dual && tree.even_link.is_none()).then(|| {
        Diagnostic::warning(format!(
            "the panel has two LVDS links, and the overlay gives {controller} one port"
        ))
        .hint(
            "that suits a controller with a dual-channel property of its own; any other needs \
             `even_link` in a board file",
        )
    });
    pins.into_iter().chain(link)
}
