//! Finds the mistakes in datasheet, board and controller files.
//!
//! ```
//! use panel_gen::{PanelSource, lint::lint};
//!
//! let board = r#"(format: 1, panel: "TCG104VGLABANN", clock: "99 MHz")"#;
//! let error = lint(&PanelSource::from_text("board.ron", board)).unwrap_err();
//! assert!(error.is_finding());
//! assert!(lint(&PanelSource::named("TCG104VGLABANN")).is_ok());
//! ```

use std::path::Path;

use panel_spec::{Choices, Sheet, load::controller};

use crate::inputs::{Item, Listing, Loaded};
use crate::{Diagnostic, Error, PanelSource};

/// What was found in one file or built-in part.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Linted {
    /// The file's path, or the part.
    pub name: String,
    /// As [`lint`] gives it.
    pub result: Result<Vec<Diagnostic>, Error>,
}

/// Gives the warnings of a datasheet, a board or a controller. If it has an error, that holds all
/// its diagnostics.
pub fn lint(source: &PanelSource) -> Result<Vec<Diagnostic>, Error> {
    let choices = source.choices().map_err(Error)?;
    warnings(
        &source.item,
        (!source.choices.is_empty()).then_some(choices),
    )
}

/// Does what `panel-gen lint` does: lints each named file, folder or part in turn, and then the
/// built-in parts if they are wanted.
pub fn each<P: AsRef<Path>>(
    names: &[P],
    with_built_in: bool,
) -> Result<impl Iterator<Item = Linted> + use<P>, Error> {
    let named = names.iter().map(|name| Item::named(name.as_ref()));
    let items = Listing::new(named, with_built_in).map_err(Error)?.items;
    Ok(items.into_iter().map(|item| Linted {
        name: item.name().to_string(),
        result: warnings(&item, None),
    }))
}

fn warnings(item: &Item, choices: Option<Choices>) -> Result<Vec<Diagnostic>, Error> {
    let warnings = match item.load().map_err(Error)? {
        Loaded::Controller(source) => controller::lint(source),
        // A built-in part is loaded without its lints, to save time, so it is read again here.
        Loaded::Panel(input)
            if item.is_built_in() && input.board_source.is_none() && choices.is_none() =>
        {
            Sheet::read((*input.sheet.source).clone()).map(|(_, warnings)| warnings)
        }
        Loaded::Panel(input) => input
            .resolve(&choices.unwrap_or_default())
            .map(|panel| panel.warnings),
    };
    Ok(warnings
        .map_err(Error)?
        .into_iter()
        .map(Diagnostic)
        .collect())
}
