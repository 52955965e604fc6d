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

use std::path::Path;
use std::rc::Rc;

use panel_spec::{Diagnostic, Error, Source};

pub use binding::PROPERTIES;
pub use model::{Axis, Entry, ExistingTiming, Found, Triplet};
use place::Fault;
pub use place::Place;

const MAX_WARNINGS: usize = 10;

/// Reads a blob, device-tree source or modelines. A file with no timing is an error.
pub fn read_file(path: &Path) -> Result<Found, Diagnostic> {
    read_bytes(path, &Source::read_bytes(path).map_err(cause)?)
}

/// Reads one modeline.
pub fn read_modeline(text: &str) -> Result<ExistingTiming, Diagnostic> {
    Ok(modeline::single(&Rc::new(Source::new("--modeline", text)))?)
}

fn read_bytes(path: &Path, bytes: &[u8]) -> Result<Found, Diagnostic> {
    let name = path.display().to_string();
    let file = Place::File(name.as_str().into());
    let extension = path
        .extension()
        .and_then(|text| text.to_str())
        .unwrap_or_default()
        .to_ascii_lowercase();
    let mut warnings = Vec::new();
    let mut tree = if bytes.starts_with(&blob::MAGIC) {
        blob::read(bytes, &file)?
    } else if matches!(extension.as_str(), "dtb" | "dtbo") {
        return Err(file
            .fault("the blob is damaged, or is not one: it does not start with d0 0d fe ed")
            .into());
    } else {
        let source = Rc::new(Source::decode(&name, bytes.to_vec()).map_err(cause)?);
        let is_tree = matches!(extension.as_str(), "dts" | "dtsi" | "dtso" | "overlay");
        if !is_tree {
            let entries = modeline::entries(&source)?;
            if !entries.is_empty() {
                return Ok(Found {
                    entries,
                    warnings: Vec::new(),
                });
            }
            if !source.text.contains(';') {
                return Err(file
                    .fault("no timing found: the file holds neither a device tree nor a modeline")
                    .into());
            }
        }
        dts::read(source, path, &mut warnings)?
    };
    tree.apply_fragments()?;
    let entries = binding::entries(&tree, &mut warnings)?;
    if entries.is_empty() {
        return Err(no_timing(&file, warnings.first().or(tree.first_unexpanded())).into());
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
fn cause(error: Error) -> Diagnostic {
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
