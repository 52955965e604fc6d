//! The built-in boards. A look-up goes by file name, and parses nothing.

use panel_datasheets::BOARDS;

use super::library::key;
use super::{FileKind, Files, extends};
use crate::{Diagnostic, Error, Source, suggest};

/// The names of the built-in boards, in order.
pub fn names() -> impl Iterator<Item = &'static str> {
    BOARDS.iter().map(|file| file.name)
}

/// The board's own name and its text. The name may have any letter case.
pub(super) fn find(name: &str) -> Option<(&'static str, Source)> {
    let wanted = key(name);
    let file = BOARDS.iter().find(|file| key(file.name) == wanted)?;
    let source = Source::new(format!("datasheets/{}", file.path), file.text);
    Some((file.name, source))
}

/// The whole text of the board of this name, with what it takes from a base.
pub fn source(name: &str) -> Option<Result<Source, Error>> {
    let (_, source) = find(name)?;
    Some(extends::complete(
        FileKind::Board,
        source,
        &mut Files::default(),
    ))
}

pub(super) fn not_found(name: &str) -> Error {
    let error = Diagnostic::error(format!("there is no built-in board `{name}`"));
    let all = "`panel-gen list --boards` shows them all, and a path that ends in .ron names a file \
               of your own";
    let hints = similar(name).into_iter().chain([all.to_owned()]);
    Error::input(hints.fold(error, Diagnostic::hint))
}

/// Names the boards that may be meant. A shop's name for a board, such as `ESP32-8048S043C`, has
/// the model among other words, so the boards that share most of its words are taken.
pub(super) fn similar(name: &str) -> Option<String> {
    let all: Vec<&str> = names().collect();
    let misspelt = suggest(name, &all);
    let name = name.to_ascii_lowercase();
    let words = name.split(['-', '_', ' ']).take(16);
    let words: Vec<&str> = words.filter(|word| word.len() >= 5).collect();
    let shared = |board: &str| {
        let is_shared = |word: &&&str| {
            let mut own = board.split('-').filter(|own| own.len() >= 5);
            **word != "esp32" && own.any(|own| word.starts_with(own) || own.starts_with(**word))
        };
        words.iter().filter(is_shared).count()
    };
    let most = all.iter().map(|board| shared(board)).max()?;
    let nearest = all.iter().filter(|board| shared(board) == most);
    let nearest: Vec<String> = nearest.map(|board| format!("`{board}`")).collect();
    match misspelt.strip_prefix("did you mean ") {
        _ if most > 0 => Some(format!(
            "built-in boards of a similar name: {}",
            nearest.join(", ")
        )),
        Some(board) => Some(format!("did you mean the board {board}")),
        None => None,
    }
}
