//! Finds the timings of a tree, and tells which of them are in use.

use std::collections::BTreeSet;

use panel_import::Options;
use panel_import::display::videomode::PROPERTIES;
use panel_import::display::{FoundDisplay, MAX_DISPLAYS, Notation, too_many};
use panel_import::syntax::devicetree::{Node, NodeId, Payload, ROOT, Tree};
use panel_import::syntax::place::Fault;

use super::allwinner;
use super::driver::{BINDING, TreeDriver, UNKNOWN};
use super::site::Site;

/// Children of the root whose properties are named after labels or after other properties.
const TABLES: [&str; 5] = [
    "aliases",
    "__symbols__",
    "__fixups__",
    "__local_fixups__",
    "__overrides__",
];

/// The properties of Linux's `panel-timing` binding.
pub(crate) fn binding_notation() -> Notation {
    BINDING.notation()
}

/// Every timing, in the tree's order, as the first driver that recognises it reads it.
pub(super) fn displays(
    tree: &Tree,
    drivers: &[&'static TreeDriver],
    options: &Options,
    warnings: &mut Vec<Fault>,
) -> Result<Vec<FoundDisplay>, Fault> {
    let mut ids = Vec::new();
    collect(tree, ROOT, &mut ids);
    if let Some(&extra) = ids.get(MAX_DISPLAYS) {
        return Err(too_many(&tree[extra].place));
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
    let display = |id: NodeId| {
        let site = Site::new(tree, id, holder(tree, id), options.controller_compatible);
        let known = drivers.iter().find(|driver| (driver.recognises)(&site));
        let driver = known.copied().unwrap_or(&UNKNOWN);
        let timing = certain(tree, id).and_then(|()| driver.read(&site, options));
        let is_enabled = !tree.lineage(id).any(|id| is_disabled(&tree[id]));
        FoundDisplay {
            init: (driver.init)(&site),
            labels: tree[id].labels.clone(),
            in_use: is_native(tree, id, warnings) && is_enabled,
            ..FoundDisplay::new(
                tree.path(id),
                tree[id].place.clone(),
                driver.notation(),
                timing,
            )
        }
    };
    Ok(ids.into_iter().map(display).collect())
}

fn collect(tree: &Tree, id: NodeId, found: &mut Vec<NodeId>) {
    let node = &tree[id];
    if node.parent == Some(ROOT) && TABLES.contains(&node.name.as_str()) {
        return;
    }
    // Many other kinds of node have a `clock-frequency`.
    let has_geometry = PROPERTIES[1..].iter().any(|&name| node.has(name));
    let is_bound = node.base_name() == "panel-timing" || list_of(tree, id).is_some();
    if has_geometry || is_bound || allwinner::is_timing(node) {
        found.push(id);
    }
    tree.children(id)
        .into_iter()
        .for_each(|child| collect(tree, child, found));
}

/// The panel or display controller that a timing belongs to. Allwinner has one node for both.
fn holder(tree: &Tree, id: NodeId) -> NodeId {
    if allwinner::is_timing(&tree[id]) {
        return id;
    }
    tree[list_of(tree, id).unwrap_or(id)].parent.unwrap_or(ROOT)
}

/// The `display-timings` node that lists this one.
fn list_of(tree: &Tree, id: NodeId) -> Option<NodeId> {
    let is_list = |node: &Node| node.base_name() == "display-timings";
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
            Payload::Unknown(fault) => (**fault).clone(),
            _ => native
                .place
                .fault("`native-mode` names a node that is not in this input"),
        });
    }
    chosen == Some(id)
}

fn is_disabled(node: &Node) -> bool {
    let status = node.string("status");
    status.is_some_and(|status| !matches!(status, "okay" | "ok"))
        || node.cell("lcd_used") == Some(0)
}

/// Fails if a condition or a macro that cannot be evaluated may delete the timing, or add to it.
fn certain(tree: &Tree, id: NodeId) -> Result<(), Fault> {
    let doubt = tree.lineage(id).find_map(|id| tree[id].doubt.as_deref());
    let doubt = doubt.or(tree[id].unexpanded.as_deref());
    doubt.cloned().map_or(Ok(()), Err)
}
