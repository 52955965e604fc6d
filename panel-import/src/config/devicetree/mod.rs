//! Reads the timings of a device tree, from source or a blob, as each one's driver would.

mod allwinner;
mod binding;
mod blob;
mod drivers;
mod figures;
mod link;
mod site;
mod source;
mod tree;

use panel_spec::Diagnostic;

pub use self::binding::binding_notation;
pub(super) use self::figures::PROPERTIES;
use self::tree::Tree;
use super::{Found, Place};
use crate::syntax::place::Fault;
use crate::{Content, Options};

pub(crate) fn is_blob(content: &Content) -> bool {
    content.bytes().starts_with(&blob::MAGIC) || content.has_extension(&["dtb", "dtbo"])
}

pub(super) fn is_named_as_source(content: &Content) -> bool {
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
        || ["hactive", "hsync-len", "lcd_x"]
            .iter()
            .any(|name| is_followed_by(name, '<'))
}

pub(crate) fn read_blob(content: &Content, options: &Options) -> Result<Found, Diagnostic> {
    let file = Place::File(content.name().into());
    if !content.bytes().starts_with(&blob::MAGIC) {
        let message = "the blob is damaged, or is not one: it does not start with d0 0d fe ed";
        return Err(file.fault(message).into());
    }
    let tree = blob::read(content.bytes(), &file)?;
    Ok(timings(tree, &file, options, Vec::new())?)
}

pub(crate) fn read_source(content: &Content, options: &Options) -> Result<Found, Diagnostic> {
    let mut warnings = Vec::new();
    let text = super::source(content)?;
    let tree = source::read(text, content.path_on_disk(), &mut warnings)?;
    let file = Place::File(content.name().into());
    Ok(timings(tree, &file, options, warnings)?)
}

fn timings(
    mut tree: Tree,
    file: &Place,
    options: &Options,
    mut warnings: Vec<Fault>,
) -> Result<Found, Fault> {
    tree.apply_fragments()?;
    let entries = binding::entries(&tree, options, &mut warnings)?;
    if !entries.is_empty() {
        return Found::new(entries, &warnings);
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
