//! Reads the timings of a device tree, from source or a blob, as each one's driver would.

pub(crate) mod allwinner;
mod binding;
pub(crate) mod driver;
mod figures;
pub(crate) mod link;
pub(crate) mod sequence;
pub(crate) mod site;

use panel_import::display::{Displays, FoundDisplay, MAX_DISPLAYS, too_many};
use panel_import::syntax::devicetree::source::{self, Vocabulary};
use panel_import::syntax::devicetree::{NodeId, ROOT, Tree, blob};
use panel_import::syntax::place::{Fault, Place};
use panel_import::{Content, Options};
use panel_spec::Diagnostic;

pub(crate) use self::binding::binding_notation;
use self::driver::TreeDriver;
use crate::consumers::common::dsi_flags;
use crate::consumers::formats::panel_nodes;
use crate::consumers::linux::media_bus;

const VOCABULARY: Vocabulary = Vocabulary {
    constant: |name| media_bus::code(name).or(dsi_flags::constant(name)),
    is_needed: |name| figures::is_read(name) || panel_nodes().any(|it| it.signs.contains(&name)),
};

/// A vendor's binding in which one node describes a whole panel.
pub(crate) struct Panels {
    /// The properties that show it, and that it cannot do without.
    pub signs: &'static [&'static str],
    /// Adds its panels, or adds to the displays of their timings.
    pub complete: fn(&Tree, &Options, &mut Vec<FoundDisplay>) -> Result<(), Fault>,
}

/// The nodes that have one of these properties, in the tree's order.
pub(crate) fn nodes_with(tree: &Tree, properties: &[&str]) -> Result<Vec<NodeId>, Fault> {
    let (mut found, mut open) = (Vec::new(), vec![ROOT]);
    while let Some(id) = open.pop() {
        open.extend(tree.children(id).into_iter().rev());
        if properties.iter().any(|name| tree[id].has(name)) {
            found.push(id);
        }
    }
    match found.get(MAX_DISPLAYS) {
        Some(&extra) => Err(too_many(&tree[extra].place)),
        None => Ok(found),
    }
}

pub(crate) fn is_blob(content: &Content) -> bool {
    content.bytes().starts_with(&blob::MAGIC) || content.has_extension(&["dtb", "dtbo"])
}

pub(crate) fn is_named_as_source(content: &Content) -> bool {
    content.has_extension(&["dts", "dtsi", "dtso", "overlay"])
}

pub(crate) fn is_source(content: &Content) -> bool {
    let text = content.text();
    let is_followed_by = |name: &str, sign: char| {
        let mut rests = text.split(name).skip(1);
        rests.any(|rest| rest.trim_start_matches([' ', '\t', '=']).starts_with(sign))
    };
    is_named_as_source(content)
        || text.contains("/dts-v1/")
        || ["panel-timing", "display-timings"]
            .iter()
            .any(|node| is_followed_by(node, '{'))
        || ["hactive", "hsync-len", "lcd_x", "qcom,mdss-dsi-panel-width"]
            .iter()
            .any(|name| is_followed_by(name, '<'))
}

pub(crate) fn read_blob(
    content: &Content,
    drivers: &[&'static TreeDriver],
    options: &Options,
) -> Result<Displays, Diagnostic> {
    let file = Place::File(content.name().into());
    if !content.bytes().starts_with(&blob::MAGIC) {
        let message = "the blob is damaged, or is not one: it does not start with d0 0d fe ed";
        return Err(file.fault(message).into());
    }
    let tree = blob::read(content.bytes(), &file)?;
    Ok(timings(tree, &file, drivers, options, Vec::new())?)
}

pub(crate) fn read_source(
    content: &Content,
    drivers: &[&'static TreeDriver],
    options: &Options,
) -> Result<Displays, Diagnostic> {
    let mut warnings = Vec::new();
    let text = content.decoded()?;
    let tree = source::read(
        text,
        content.path_on_disk(),
        &options.companions,
        VOCABULARY,
        &mut warnings,
    )?;
    let file = Place::File(content.name().into());
    Ok(timings(tree, &file, drivers, options, warnings)?)
}

fn timings(
    mut tree: Tree,
    file: &Place,
    drivers: &[&'static TreeDriver],
    options: &Options,
    mut warnings: Vec<Fault>,
) -> Result<Displays, Fault> {
    tree.apply_fragments()?;
    let mut displays = binding::displays(&tree, drivers, options, &mut warnings)?;
    for panels in panel_nodes() {
        (panels.complete)(&tree, options, &mut displays)?;
    }
    if !displays.is_empty() {
        return Displays::new(displays, &warnings);
    }
    Err(match warnings.first().or(tree.first_unexpanded()) {
        Some(unread) => unread.clone().prefixed("no timing found, and "),
        None => file
            .fault("no timing found: the tree has no `panel-timing` or `display-timings` node")
            .hint(
                "a panel that is named only by its `compatible` has its timing in the kernel's \
                 driver; check that C file, or the modeline in /sys/kernel/debug/dri/*/state",
            ),
    })
}
