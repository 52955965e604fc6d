//! The panel's regulator, which is also where an overlay can make Linux wait for the rail.

use panel_core::Millivolts;
use panel_spec::Resolved;

use super::delays::Delays;
use super::limits::common_voltage;
use super::node::Node;

pub(super) struct Supply {
    /// What the panel's `power-supply` refers to. A replaced panel may keep its own.
    pub label: Option<String>,
    /// A regulator for the root of the tree, where the board names none.
    pub added: Option<Node>,
    /// An override of the board's regulator.
    pub changed: Option<Node>,
}

impl Supply {
    pub fn new(panel: &Resolved, label: &str) -> Self {
        let (tree, delays) = (&panel.device_tree, Delays::of(panel));
        match (&tree.supply, &tree.replace) {
            (Some(supply), _) => Self {
                label: Some(supply.clone()),
                added: None,
                changed: (delays.prepare > 0).then(|| waiting(supply, delays.prepare)),
            },
            (None, Some(_)) => Self {
                label: None,
                added: None,
                changed: None,
            },
            (None, None) => {
                let label = format!("{label}_supply");
                Self {
                    added: Some(fixed(panel, &label, &delays)),
                    label: Some(label),
                    changed: None,
                }
            }
        }
    }
}

/// Every kind of regulator takes this property, and only a fixed one takes `startup-delay-us`.
fn waiting(label: &str, microseconds: u64) -> Node {
    let comment = [
        "The panel's rail must have risen before the signals start. This",
        "replaces the regulator's own delay: keep whichever is longer.",
    ];
    Node::new(format!("&{label}"))
        .comment(comment.map(str::to_owned).into())
        .with([format!(
            "regulator-enable-ramp-delay = <{}>;",
            cell(microseconds)
        )])
}

/// A regulator with no switch, which Linux takes to be always on. A cell holds no negative voltage.
pub(super) fn always_on(label: &str, name: &str, voltage: Option<Millivolts>) -> Node {
    let microvolts = voltage.and_then(|it| it.mv().checked_mul(1000));
    let limits = microvolts
        .filter(|&it| it > 0)
        .into_iter()
        .flat_map(|microvolts| {
            ["min", "max"].map(|end| format!("regulator-{end}-microvolt = <{microvolts}>;"))
        });
    Node::new(format!("{label}: regulator-{name}"))
        .with(["compatible = \"regulator-fixed\";"])
        .with([format!("regulator-name = \"{name}\";")])
        .with(limits)
}

/// It has no voltage where the rails differ, since the node does not say which of them it is.
fn fixed(panel: &Resolved, label: &str, delays: &Delays) -> Node {
    let mut node = always_on(label, "panel", common_voltage(panel));
    let waits = [
        ("startup-delay-us", delays.prepare),
        ("off-on-delay-us", delays.unprepare),
    ];
    for (name, wait) in waits.into_iter().filter(|(_, wait)| *wait > 0) {
        node = node
            .comment(vec![
                "Linux applies the delays once this has the gpio that switches it.".to_owned(),
            ])
            .with([format!("{name} = <{}>;", cell(wait))]);
    }
    node
}

/// One cell holds over an hour, which is more than any sequence that passes the lints adds up to
/// at a usual refresh rate.
fn cell(microseconds: u64) -> u32 {
    u32::try_from(microseconds).unwrap_or(u32::MAX)
}
