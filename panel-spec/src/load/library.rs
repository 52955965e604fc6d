//! The built-in datasheets. A look-up goes by file name, and parses only the one that it finds.

use std::sync::Arc;

use panel_datasheets::{File, PANELS};

use crate::{Diagnostic, Error, Sheet, Source, names};

/// The built-in parts, in upper case and without their suffixes.
pub fn parts() -> impl Iterator<Item = String> {
    PANELS.iter().map(|file| file.name.to_ascii_uppercase())
}

/// A Rust identifier spells `-` as `_`.
fn key(name: &str) -> String {
    name.to_ascii_lowercase().replace('_', "-")
}

/// Files whose part is the name, or the name less some suffix. Longer parts come first.
fn candidates(name: &str) -> impl Iterator<Item = &'static File> {
    let wanted = key(name);
    PANELS
        .iter()
        .rev()
        .filter(move |file| wanted.starts_with(&key(file.name)))
}

/// The part of this name, in any letter case, with its own suffix or with none. Built-in files are
/// linted by the tests, and not again on each use.
pub fn find(name: &str) -> Result<Sheet, Error> {
    let mut close: Option<String> = None;
    for file in candidates(name) {
        let source = Source::new(format!("datasheets/{}", file.path), file.text);
        let sheet = Sheet {
            data: crate::text::parse(&source)?.value,
            source: Arc::new(source),
        };
        if [&sheet.data.part, &sheet.data.full_name()]
            .into_iter()
            .any(|known| key(known) == key(name))
        {
            return Ok(sheet);
        }
        close.get_or_insert(sheet.data.full_name());
    }
    let close = close.or_else(|| nearest(&names::stem(name)));
    Err(Error::input(
        Diagnostic::error(format!("there is no built-in panel `{name}`"))
            .hint(format!("the nearest name is `{}`", close.unwrap_or_default()))
            .hint("`panel-gen list` shows them all, and a path that ends in .ron names a file of your own"),
    ))
}

/// People shorten a part to its start, as in `TCG104`, so a name is also compared with just that.
fn nearest(name: &str) -> Option<String> {
    let name = name.get(..64).unwrap_or(name);
    let distance = |file: &&File| {
        let [start, whole] = [file.name.get(..name.len()), None]
            .map(|start| strsim::osa_distance(name, start.unwrap_or(file.name)));
        (!file.name.contains(name), start.min(whole), whole)
    };
    PANELS
        .iter()
        .min_by_key(distance)
        .map(|file| file.name.to_ascii_uppercase())
}
