//! The links between the panel and its controller.

use panel_spec::board::device_tree::Port;
use panel_spec::{Diagnostic, Resolved};
use serde::Serialize;

use super::properties::{pinctrl, reference};

#[derive(Serialize)]
pub(super) struct Graph {
    /// The panel's ports: none, one, or those for odd and even pixels.
    inputs: Vec<Input>,
    outputs: Vec<Output>,
}

#[derive(Serialize)]
struct Input {
    label: String,
    remote: Option<String>,
}

/// A controller to enable.
#[derive(Serialize)]
struct Output {
    node: String,
    pinctrl: Vec<String>,
    link: Option<Link>,
}

#[derive(Serialize)]
struct Link {
    grouped: bool,
    number: Option<u32>,
    /// The port's node name.
    name: String,
    label: String,
    remote: String,
}

impl Graph {
    pub fn new(
        panel: &Resolved,
        label: &str,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Self, Diagnostic> {
        let tree = &panel.device_tree;
        let is_dual = panel.bus.is_some_and(|bus| bus.pixels_per_clock() == 2);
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
        let ends: &[&str] = match (&tree.replace, &tree.attach) {
            (Some(_), _) => &[],
            (None, Some(_)) if tree.even_link.is_some() => &["_odd", "_even"],
            (None, None) if panel.bus.is_none_or(|bus| bus.lvds_mapping().is_none()) => &[],
            (None, _) => &[""],
        };
        let name = |side: &str, end: &str| format!("{label}_{side}{end}");
        let input = |end: &&str| Input {
            label: name("in", end),
            remote: tree.attach.as_ref().map(|_| name("out", end)),
        };
        let inputs = ends.iter().map(input).collect();

        let Some(controller) = &tree.attach else {
            if tree.port.is_some() || tree.even_link.is_some() || !tree.pinctrl.default.is_empty() {
                return Err(Diagnostic::error(
                    "`port`, `even_link` and `pinctrl` belong to a controller, and none is named",
                )
                .hint("add `attach` to the `device_tree` block, or pass --attach"));
            }
            return Ok(Self {
                inputs,
                outputs: Vec::new(),
            });
        };
        if tree.replace.is_none() {
            warnings.extend(risks(panel, controller, is_dual));
        }
        let link = |port: &Option<String>, end: Option<&&str>| {
            let Port { grouped, number } =
                port.as_deref().and_then(Port::parse).unwrap_or_default();
            let node = number.map_or("port".to_owned(), |number| format!("port@{number:x}"));
            end.map(|end| Link {
                grouped,
                number,
                name: node,
                label: name("out", end),
                remote: name("in", end),
            })
        };
        let first = Output {
            node: reference(controller),
            pinctrl: pinctrl(&tree.pinctrl),
            link: link(&tree.port, ends.first()),
        };
        let second = tree.even_link.as_ref().map(|even| Output {
            node: reference(even.attach.as_ref().unwrap_or(controller)),
            pinctrl: Vec::new(),
            link: link(&even.port, ends.get(1)),
        });
        Ok(Self {
            inputs,
            outputs: [first].into_iter().chain(second).collect(),
        })
    }
}

/// Ways in which a new link can merge and validate, and still give no picture.
fn risks(panel: &Resolved, controller: &str, is_dual: bool) -> impl Iterator<Item = Diagnostic> {
    let tree = &panel.device_tree;
    let pins = tree.pinctrl.default.is_empty().then(|| {
        Diagnostic::warning(format!("the overlay gives {controller} no pinctrl state, so its pins may not be driven")).hint(
            "unless the board's tree has one or the pins are dedicated, add `pinctrl` to a board file's `device_tree`",
        )
    });
    let link = (is_dual && tree.even_link.is_none()).then(|| {
        Diagnostic::warning(format!("the panel has two LVDS links, and the overlay gives {controller} one port")).hint(
            "that suits a controller with a dual-channel property of its own; any other needs `even_link` in a board file",
        )
    });
    pins.into_iter().chain(link)
}
