//! The file that `panel-gen new` writes for a user to start from.

use std::path::Path;

use panel_spec::{Error, library, load::controller, names};

use crate::write;

/// The part in `datasheet.ron`.
const PLACEHOLDER: &str = "MYPANEL";
const LONGEST_PART: usize = 64;

/// Writes a short example datasheet, or a copy of the built-in panel or controller `from`. It never
/// overwrites a file.
pub(crate) fn create(file: &Path, from: Option<&str>) -> Result<(), Error> {
    let text = match from {
        Some(name) => built_in(name)?,
        None => example(file),
    };
    write::new(file, &text)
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
    let source = match library::find(name) {
        Ok(sheet) => sheet.source,
        Err(no_panel) => controller::source(name).map_err(|error| no_panel.and(error))?,
    };
    Ok(source.without_field("extends"))
}
