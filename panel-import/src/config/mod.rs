//! Readers for the timings that users already have: device trees and modelines.

mod binding;
mod blob;
pub(crate) mod drafts;
mod dts;
pub(crate) mod kernel;
mod model;
mod modeline;
mod place;
#[cfg(test)]
mod tests;
mod tree;
pub(crate) mod videomode;

use std::rc::Rc;

use panel_spec::{Diagnostic, Error, Source};

use crate::{Content, Options};
pub use binding::PROPERTIES;
pub use model::{Axis, Entry, ExistingTiming, Found, Triplet};
use place::Fault;
pub use place::Place;

const MAX_WARNINGS: usize = 10;

/// Reads one modeline.
pub fn read_modeline(text: &str) -> Result<ExistingTiming, Diagnostic> {
    Ok(modeline::single(&Rc::new(Source::new("--modeline", text)))?)
}

pub(crate) fn is_blob(content: &Content) -> bool {
    content.bytes().starts_with(&blob::MAGIC) || content.has_extension(&["dtb", "dtbo"])
}

pub(crate) fn is_named_as_tree(content: &Content) -> bool {
    content.has_extension(&["dts", "dtsi", "dtso", "overlay"])
}

pub(crate) fn is_tree_source(content: &Content) -> bool {
    let signs = ["/dts-v1/", "panel-timing", "display-timings", "hactive"];
    is_named_as_tree(content) || signs.iter().any(|sign| content.text().contains(sign))
}

pub(crate) fn has_modelines(content: &Content) -> bool {
    let has_any = |source| !modeline::entries(&source).is_ok_and(|found| found.is_empty());
    !is_named_as_tree(content) && content.source().is_ok_and(has_any)
}

pub(crate) fn read_modelines(content: &Content, _: &Options) -> Result<Found, Diagnostic> {
    Ok(Found {
        entries: modeline::entries(&content.source().map_err(cause)?)?,
        warnings: Vec::new(),
    })
}

pub(crate) fn read_blob(content: &Content, _: &Options) -> Result<Found, Diagnostic> {
    let file = Place::File(content.name().into());
    if !content.bytes().starts_with(&blob::MAGIC) {
        return Err(file
            .fault("the blob is damaged, or is not one: it does not start with d0 0d fe ed")
            .into());
    }
    of_tree(blob::read(content.bytes(), &file)?, &file, Vec::new())
}

pub(crate) fn read_tree_source(content: &Content, _: &Options) -> Result<Found, Diagnostic> {
    let mut warnings = Vec::new();
    let source = content.source().map_err(cause)?;
    let tree = dts::read(source, content.path_on_disk(), &mut warnings)?;
    of_tree(tree, &Place::File(content.name().into()), warnings)
}

fn of_tree(
    mut tree: tree::Tree,
    file: &Place,
    mut warnings: Vec<Fault>,
) -> Result<Found, Diagnostic> {
    tree.apply_fragments()?;
    let entries = binding::entries(&tree, &mut warnings)?;
    if entries.is_empty() {
        return Err(no_timing(file, warnings.first().or(tree.first_unexpanded())).into());
    }
    Ok(Found {
        entries,
        warnings: warnings
            .iter()
            .take(MAX_WARNINGS)
            .map(Fault::warning)
            .collect(),
    })
}

/// Why a file could not be read. Its hints are left out, since they are about datasheets.
pub(crate) fn cause(error: Error) -> Diagnostic {
    Diagnostic::error(
        error
            .diagnostics
            .into_iter()
            .map(|diagnostic| diagnostic.message)
            .collect::<String>(),
    )
}

/// Blames the first part of the input that could not be read, if there is one.
fn no_timing(file: &Place, unread: Option<&Fault>) -> Fault {
    match unread {
        Some(fault) => fault.clone().prefixed("no timing found, and "),
        None => file.fault("no timing found: the tree has no `panel-timing` or `display-timings` node").hint(
            "a panel that is named only by its `compatible` has its timing in the kernel's driver; \
             check the modeline in /sys/kernel/debug/dri/*/state",
        ),
    }
}
