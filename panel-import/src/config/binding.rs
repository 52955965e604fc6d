//! Finds the timings of a tree, by Linux's `panel-timing` and `display-timings` bindings and
//! Zephyr's variant of them.

use std::collections::BTreeSet;

use panel_spec::Diagnostic;

use super::place::{Fault, excerpt};
use super::tree::{MAX_NAME, Node, NodeId, Property, ROOT, Tree, Value};
use super::{Axis, Entry, ExistingTiming, Triplet};

const MAX_TIMINGS: usize = 256;

/// The properties that every timing has, in the order of [`ExistingTiming::triplets`].
pub const PROPERTIES: [&str; 9] = [
    "clock-frequency",
    "hactive",
    "hfront-porch",
    "hsync-len",
    "hback-porch",
    "vactive",
    "vfront-porch",
    "vsync-len",
    "vback-porch",
];

/// Children of the root whose properties are named after labels or after other properties.
const TABLES: [&str; 5] = [
    "aliases",
    "__symbols__",
    "__fixups__",
    "__local_fixups__",
    "__overrides__",
];

/// Every timing, in the tree's order.
pub(super) fn entries(tree: &Tree, warnings: &mut Vec<Fault>) -> Result<Vec<Entry>, Fault> {
    let mut ids = Vec::new();
    collect(tree, ROOT, &mut ids);
    if let Some(&extra) = ids.get(MAX_TIMINGS) {
        return Err(tree[extra]
            .place
            .fault(format!("the tree has more than {MAX_TIMINGS} timings")));
    }
    let ancestors: BTreeSet<NodeId> = ids
        .iter()
        .flat_map(|&id| tree.lineage(id).skip(1))
        .collect();
    warnings.extend(
        ancestors
            .into_iter()
            .filter_map(|id| tree[id].unexpanded.as_deref().cloned()),
    );
    let entry = |id: NodeId| Entry {
        name: tree.path(id),
        labels: tree[id].labels.clone(),
        in_use: is_native(tree, id, warnings) && !tree.lineage(id).any(|id| is_disabled(&tree[id])),
        place: tree[id].place.clone(),
        timing: timing(tree, id).map_err(Diagnostic::from),
    };
    Ok(ids.into_iter().map(entry).collect())
}

fn collect(tree: &Tree, id: NodeId, found: &mut Vec<NodeId>) {
    let node = &tree[id];
    if node.parent == Some(ROOT) && TABLES.contains(&node.name.as_str()) {
        return;
    }
    // Many other kinds of node have a `clock-frequency`.
    let has_geometry = PROPERTIES[1..]
        .iter()
        .any(|&name| node.properties.contains_key(name));
    if has_geometry || base_name(node) == "panel-timing" || list_of(tree, id).is_some() {
        found.push(id);
    }
    tree.children(id)
        .into_iter()
        .for_each(|child| collect(tree, child, found));
}

fn base_name(node: &Node) -> &str {
    node.name.split('@').next().unwrap_or_default()
}

/// The `display-timings` node that lists this one.
fn list_of(tree: &Tree, id: NodeId) -> Option<NodeId> {
    let is_list = |node: &Node| base_name(node) == "display-timings";
    tree[id].parent.filter(|&parent| {
        // A list that is reopened by its label shows what it is only by its `native-mode`.
        is_list(&tree[parent])
            || (tree[parent].name.starts_with('&')
                && tree[parent].properties.contains_key("native-mode")
                && !is_list(&tree[id]))
    })
}

/// Linux takes the timing that `native-mode` names, or else the first.
fn is_native(tree: &Tree, id: NodeId, warnings: &mut Vec<Fault>) -> bool {
    let Some(list) = list_of(tree, id) else {
        return true;
    };
    let is_first = tree.children(list).first() == Some(&id);
    let Some(native) = tree[list].properties.get("native-mode") else {
        return is_first;
    };
    let chosen = tree.follow(native);
    if chosen.is_none() && is_first {
        warnings.push(match &native.value {
            Value::Unknown(fault) => (**fault).clone(),
            _ => native
                .place
                .fault("`native-mode` names a node that is not in this input"),
        });
    }
    chosen == Some(id)
}

fn is_disabled(node: &Node) -> bool {
    strings(node, "status")
        .next()
        .is_some_and(|status| !matches!(status, "okay" | "ok"))
}

fn strings<'a>(node: &'a Node, name: &str) -> impl Iterator<Item = &'a str> + use<'a> {
    node.properties
        .get(name)
        .into_iter()
        .flat_map(Property::strings)
        .take(16)
}

fn timing(tree: &Tree, id: NodeId) -> Result<ExistingTiming, Fault> {
    let node = &tree[id];
    if let Some(doubt) = tree
        .lineage(id)
        .find_map(|id| tree[id].doubt.as_deref())
        .or(node.unexpanded.as_deref())
    {
        return Err(doubt.clone());
    }
    node.properties.values().try_for_each(known)?;

    let panel = &tree[tree[list_of(tree, id).unwrap_or(id)].parent.unwrap_or(ROOT)];
    let zephyr = strings(node, "compatible").any(|name| name == "zephyr,panel-timing");
    let properties = PROPERTIES.map(|name| match name {
        "hactive" if zephyr => ("width", panel.properties.get("width")),
        "vactive" if zephyr => ("height", panel.properties.get("height")),
        _ => (name, node.properties.get(name)),
    });
    let mut values = [Triplet::default(); PROPERTIES.len()];
    let mut missing = Vec::new();
    for (value, (name, property)) in values.iter_mut().zip(properties) {
        match property {
            Some(property) => *value = triplet(name, property)?,
            None => missing.push(format!("`{name}`")),
        }
    }
    if !missing.is_empty() {
        let fault = node.place.fault(format!(
            "the timing `{}` has no {}",
            excerpt(&node.name),
            missing.join(", ")
        ));
        return Err(
            fault.hint("if another file sets the rest, give the board's .dts or its compiled .dtb")
        );
    }

    let [clock_hz, ..] = values;
    let axis = |at: usize| Axis {
        active: values[at],
        front_porch: values[at + 1],
        sync: values[at + 2],
        back_porch: values[at + 3],
    };
    let inverted = if zephyr {
        zephyr_inverts(panel)
    } else {
        Some(false)
    };
    let by_driver = |level: Option<bool>| Some(level? != inverted?);
    let name = |text: &str| text.chars().take(MAX_NAME).collect();
    let millimetres = |name| panel.properties.get(name).and_then(Property::cell);
    Ok(ExistingTiming {
        clock_hz,
        h: axis(1),
        v: axis(5),
        hsync_active_high: level(node, "hsync-active")?,
        vsync_active_high: level(node, "vsync-active")?,
        de_active_high: by_driver(level(node, "de-active")?),
        // 1 drives data on the rising edge, to be sampled on the falling one.
        sample_on_falling_edge: by_driver(level(node, "pixelclk-active")?),
        scan_flags: ["interlaced", "doublescan", "doubleclk"]
            .into_iter()
            .filter(|&flag| node.properties.contains_key(flag))
            .collect(),
        compatible: strings(panel, "compatible")
            .filter(|_| panel.parent.is_some())
            .map(name)
            .collect(),
        width_mm: millimetres("width-mm"),
        height_mm: millimetres("height-mm"),
        data_mapping: strings(panel, "data-mapping").next().map(name),
    })
}

/// Zephyr's STM32 driver reads DE and the clock edge the opposite way to Linux, and its eLCDIF
/// driver does not. `None` for any other controller.
fn zephyr_inverts(controller: &Node) -> Option<bool> {
    let names =
        || strings(controller, "compatible").chain(controller.labels.iter().map(String::as_str));
    let is = |kind: &str| names().any(|name| name.ends_with(kind));
    if is("ltdc") {
        Some(true)
    } else {
        is("lcdif").then_some(false)
    }
}

fn known(property: &Property) -> Result<(), Fault> {
    match &property.value {
        Value::Unknown(fault) => Err((**fault).clone()),
        _ => Ok(()),
    }
}

fn triplet(name: &str, property: &Property) -> Result<Triplet, Fault> {
    known(property)?;
    match property.cells().as_deref() {
        Some(&[value]) => Ok(value.into()),
        Some(&[min, typ, max]) => Ok(Triplet { min, typ, max }),
        _ => Err(property.place.fault(format!(
            "`{name}` must be one number, or three: <min typ max>"
        ))),
    }
}

fn level(node: &Node, name: &str) -> Result<Option<bool>, Fault> {
    let Some(property) = node.properties.get(name) else {
        return Ok(None);
    };
    match property.cell() {
        Some(level) => Ok(Some(level != 0)),
        None => Err(property.place.fault(format!("`{name}` must be <0> or <1>"))),
    }
}
