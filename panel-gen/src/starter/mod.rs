//! The file that `panel-gen new` writes for a user to start from.

mod board;

use std::path::Path;

use panel_spec::load::{boards, controller};
use panel_spec::{Error, FileKind, Source, library, names};

use crate::write;

/// The part in `datasheet.ron`.
const PLACEHOLDER: &str = "MYPANEL";
const LONGEST_PART: usize = 64;

/// What a new file starts from.
#[derive(Clone, Copy)]
pub(crate) enum Start<'a> {
    /// A short example datasheet.
    Example,
    /// A copy of a built-in panel, board or controller.
    Copy(&'a str),
    /// A board for a panel, and for a controller if one is named.
    Board(&'a str, Option<&'a str>),
}

/// Writes a file to start from, and says what kind it is. It never overwrites a file.
pub(crate) fn create(file: &Path, start: Start<'_>) -> Result<FileKind, Error> {
    let text = match start {
        Start::Example => example(file),
        Start::Copy(name) => built_in(name)?,
        Start::Board(panel, controller) => board::text(file, panel, controller)?,
    };
    write::new(file, &text)?;
    Ok(FileKind::of(&Source::new("", text)))
}

/// The example, with its part named after the file.
fn example(file: &Path) -> String {
    let text = include_str!("datasheet.ron");
    let stem = file.file_stem().unwrap_or_default().to_string_lossy();
    let part = names::stem(&stem).to_ascii_uppercase();
    if (1..=LONGEST_PART).contains(&part.len()) {
        text.replace(PLACEHOLDER, &part)
    } else {
        text.to_owned()
    }
}

fn built_in(name: &str) -> Result<String, Error> {
    if let Some(source) = boards::source(name) {
        return Ok(source?.without_field("extends"));
    }
    let source = match library::find(name) {
        Ok(sheet) => sheet.source,
        Err(no_panel) => controller::source(name).map_err(|error| no_panel.and(error))?,
    };
    Ok(source.without_field("extends"))
}
