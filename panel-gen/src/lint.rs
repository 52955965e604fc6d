//! Finds the mistakes in datasheet, board and controller files.

use std::path::PathBuf;

use panel_spec::{Choices, Diagnostic, Error, Sheet, load::controller};

use crate::inputs::{Item, Listing, Loaded};

/// What was found in one file or built-in part.
pub(crate) struct Linted {
    pub name: String,
    /// Its warnings, or else all its diagnostics if one is an error.
    pub result: Result<Vec<Diagnostic>, Error>,
}

/// Lints each named file, folder or part in turn, and then the built-in parts if they are wanted.
pub(crate) fn each(
    names: &[PathBuf],
    with_built_in: bool,
) -> Result<impl Iterator<Item = Linted>, Error> {
    let named = names.iter().map(|name| Item::named(name));
    let items = Listing::new(named, with_built_in)?.items;
    Ok(items.into_iter().map(|item| Linted {
        name: item.name().to_string(),
        result: warnings(&item),
    }))
}

fn warnings(item: &Item) -> Result<Vec<Diagnostic>, Error> {
    match item.load()? {
        Loaded::Controller(source) => controller::lint(source),
        // A built-in part is loaded without its lints, to save time, so it is read again here.
        Loaded::Panel(input) if input.files.read.is_empty() && input.board_source.is_none() => {
            let (_, warnings) = Sheet::read((*input.sheet.source).clone())?;
            Ok(warnings)
        }
        Loaded::Panel(input) => Ok(input.resolve(&Choices::default())?.warnings),
    }
}
