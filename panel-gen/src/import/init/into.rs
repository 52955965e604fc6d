//! Adds an `init` block to a file that exists, and leaves every other byte of it as it is.

use std::path::Path;

use panel_core::Link;
use panel_import::vendor::Block;
use panel_spec::{At, Choices, Diagnostic, Error, Files, Input, Resolved, Source};

use crate::splice::Edit;

/// How the comments start that an import leaves in the place of `init`.
pub(crate) const INIT_SKELETON: [&str; 3] = [
    "To do: add the init sequence",
    "`panel-gen import INIT-FILE --into",
    "init: (bus: ",
];

fn load(source: Source) -> Result<Input, Error> {
    Input::from_source(source, Files::default())
}

pub(super) fn resolve(file: &Edit) -> Result<Resolved, Error> {
    load(file.source()?)?.resolve(&Choices::default())
}

/// The link of the panel that a datasheet or board file is for, if it names one.
pub(super) fn link(path: &Path) -> Option<Link> {
    let input = load(Source::read(path).ok()?).ok()?;
    let chosen = input
        .resolve(&Choices::default())
        .ok()
        .and_then(|panel| panel.bus);
    chosen.or(input.sheet.data.bus()).map(|bus| bus.link())
}

/// Why a file cannot take a field.
pub(super) fn unplaced(file: &Edit) -> Error {
    let unknown = Diagnostic::error(format!("{} has no place for the block", file.name));
    let unknown = unknown.hint("leave out --into to print the block, and paste it in");
    file.source()
        .and_then(load)
        .err()
        .unwrap_or(Error::input(unknown))
}

pub(super) fn set_block(file: &mut Edit, block: &Block, may_replace: bool) -> Result<(), Error> {
    if file.has(&["init"]) && !may_replace {
        let error = Diagnostic::error(format!("{} already has an init sequence", file.name))
            .located(Some(file.source()?.locate(At::top("init"))))
            .hint("it was left as it is; replace it with --force");
        return Err(Error::input(error));
    }
    if file.source()?.text.contains(INIT_SKELETON[0]) {
        INIT_SKELETON
            .iter()
            .for_each(|start| file.remove_comments(start));
    }
    file.set(&["init"], block.to_string().trim())
        .ok_or_else(|| unplaced(file))
}

/// Adds a block to a file that passes lint with it, and gives the warnings that it then has.
pub(super) fn add_block(
    block: &Block,
    path: &Path,
    may_replace: bool,
) -> Result<Vec<Diagnostic>, Error> {
    let old = Edit::open(path)?;
    let left_alone = |error: Error, hint: &str| {
        let outcome = Diagnostic::error(format!("{} was left as it is", old.name)).hint(hint);
        error.and(Error::finding(outcome))
    };
    let mut file = old.clone();
    set_block(&mut file, block, may_replace)?;

    let input =
        file.source()
            .and_then(load)
            .map_err(|error| match old.source().and_then(load) {
                Err(own) => left_alone(
                    own,
                    "correct it first, or leave out --into to print the block",
                ),
                Ok(_) => left_alone(error, "with this block it would not load"),
            })?;
    let read_back = match input.board_source {
        Some(_) => &input.board.init,
        None => &input.sheet.data.init,
    };
    if read_back.as_ref() != Some(&block.init) {
        return Err(unplaced(&old));
    }
    let panel = resolve(&file).map_err(|error| {
        let hint = "with this block it would not pass lint; leave out --into to print the block \
                    and correct it by hand, or name a board file that chooses the resolution and \
                    mode";
        left_alone(error, hint)
    })?;
    file.save(path)?;
    Ok(panel.warnings)
}
