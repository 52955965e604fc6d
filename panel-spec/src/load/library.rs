//! The built-in datasheets. A look-up goes by file name, and parses only the one that it finds.

use std::sync::Arc;

use panel_datasheets::{BOARD_PANELS, File, PANELS};

use super::{FileKind, Files, boards, extends};
use crate::{Diagnostic, Error, Sheet, Source, names};

/// The built-in parts, in upper case and without their suffixes.
pub fn parts() -> impl Iterator<Item = String> {
    PANELS.iter().map(|file| file.name.to_ascii_uppercase())
}

/// Every built-in datasheet, in the order of their parts.
pub fn all() -> Result<Vec<Sheet>, Error> {
    Error::collect(parts().map(|part| find(&part)))
}

/// A Rust identifier spells `-` and `.` as `_`.
pub(super) fn key(name: &str) -> String {
    name.to_ascii_lowercase().replace(['_', '.'], "-")
}

/// The files whose part the name starts with. The rest of the name may be a suffix, such as `-G20`.
/// Longer parts come first. The boards' own panels are found by name, and are in no list.
fn candidates(name: &str) -> impl Iterator<Item = &'static File> {
    let wanted = key(name);
    PANELS
        .iter()
        .chain(BOARD_PANELS)
        .rev()
        .filter(move |file| wanted.starts_with(&key(file.name)))
}

/// The part of this name, in any letter case, with its own suffix or with none. Built-in files are
/// linted by the tests, and not again on each use.
pub fn find(name: &str) -> Result<Sheet, Error> {
    let mut close: Option<String> = None;
    for file in candidates(name) {
        let source = Source::new(format!("datasheets/{}", file.path), file.text);
        let source = extends::complete(FileKind::Datasheet, source, &mut Files::default())?;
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
    Err(Error::input(not_found(name, close)))
}

/// `same_part` is a built-in part that differs from the name only in its suffix.
fn not_found(name: &str, same_part: Option<String>) -> Diagnostic {
    let mut error = Diagnostic::error(format!("there is no built-in panel `{name}`"));
    let piece = names::stem(name);
    let holds_piece = |file: &&File| piece.len() >= 3 && file.name.contains(&piece);
    let quoted = |file: &File| format!("`{}`", file.name.to_ascii_uppercase());
    let holders: Vec<String> = PANELS.iter().filter(holds_piece).map(quoted).collect();
    if super::controller::source(name).is_ok() {
        error = error.hint(format!(
            "`{name}` is a controller: name a panel, and add `--controller {name}`"
        ));
    } else if let Some((board, _)) = boards::find(name) {
        error = error.hint(format!(
            "`{board}` is a board, on which a board file builds with `extends: \"{board}\"`"
        ));
    } else if same_part.is_none() && holders.len() > 1 {
        error = error.hint(format!(
            "it is part of several names: {}",
            holders.join(", ")
        ));
    } else if let Some(part) = same_part.or_else(|| nearest(&piece)) {
        error = error.hint(format!("the nearest name is `{part}`"));
    } else if let Some(boards) = boards::similar(name) {
        error = error.hint(boards);
    }
    error.hint(
        "`panel-gen list` shows them all, and a path that ends in .ron names a file of your own",
    )
}

/// The part that a name is a piece of, or a misspelling of. People shorten a part to its start, as
/// in `TCG104`, so the name is also compared with a start of its own length.
fn nearest(name: &str) -> Option<String> {
    let name = name.get(..64).unwrap_or(name);
    let rank = |file: &File| {
        let is_piece = name.len() >= 3 && file.name.contains(name);
        let start = file.name.get(..name.len()).unwrap_or(file.name);
        let to_whole = strsim::osa_distance(name, file.name);
        let edits = strsim::osa_distance(name, start).min(to_whole);
        let is_close = name.len() >= 3 && edits <= name.len().div_ceil(4);
        (is_piece || is_close).then_some((!is_piece, edits, to_whole))
    };
    let ranked = PANELS
        .iter()
        .filter_map(|file| Some((rank(file)?, file.name)));
    ranked.min().map(|(_, part)| part.to_ascii_uppercase())
}
