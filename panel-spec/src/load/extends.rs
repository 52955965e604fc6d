//! Completes a datasheet or a board file that `extends` another.

use std::sync::Arc;

use super::{FileKind, Files, boards, folder_of, library};
use crate::sheet::Datasheet;
use crate::text::{parse, top_level_keys};
use crate::{At, Board, Diagnostic, Error, Source};

/// These say which part a file describes, so each file has its own.
const OWN_TO_A_DATASHEET: [&str; 9] = [
    "format",
    "part",
    "suffix",
    "extends",
    "vendor",
    "vendor_prefix",
    "kernel_compatible",
    "description",
    "source",
];
const OWN_TO_A_BOARD: [&str; 2] = ["format", "extends"];

/// A longer chain is taken to be a circle.
const MAX_BASES: usize = 4;

/// The file with the fields that it takes from its base. One that has no base comes back as it is.
pub(super) fn complete(kind: FileKind, source: Source, files: &mut Files) -> Result<Source, Error> {
    complete_within(MAX_BASES, kind, source, files)
}

fn complete_within(
    bases: usize,
    kind: FileKind,
    mut source: Source,
    files: &mut Files,
) -> Result<Source, Error> {
    let Some(name) = source.string_field("extends") else {
        return Ok(source);
    };
    let base = read_base(bases, kind, name, &source, files).map_err(|mut error| {
        for diagnostic in error.diagnostics.iter_mut() {
            let place = || Box::new(source.locate(At::top("extends")));
            diagnostic.location.get_or_insert_with(place);
        }
        error
    })?;
    match kind {
        FileKind::Board => source.inherit(&base, &OWN_TO_A_BOARD),
        _ => inherit_sheet(&mut source, &base)?,
    }
    Ok(source)
}

fn inherit_sheet(source: &mut Source, base: &Arc<Source>) -> Result<(), Error> {
    let has = |field: &str| top_level_keys(&source.text).any(|key| key == field);
    let adds_rules = has("more_rules");
    if adds_rules && has("rules") {
        let error = Diagnostic::error("this file has both `rules` and `more_rules`")
            .located(Some(source.locate(At::top("more_rules"))))
            .hint("`rules` replace those of the base, and `more_rules` add to them");
        return Err(Error::finding(error));
    }
    let mut own = OWN_TO_A_DATASHEET.to_vec();
    own.extend(adds_rules.then_some("rules"));
    // They are about the base's own tables.
    own.extend(has("timing").then_some("excluded_modes"));
    source.inherit(base, &own);
    source.join_list(base, "more_rules", "rules");
    Ok(())
}

fn read_base(
    bases: usize,
    kind: FileKind,
    name: &str,
    heir: &Source,
    files: &mut Files,
) -> Result<Arc<Source>, Error> {
    let Some(bases) = bases.checked_sub(1) else {
        let message = format!("more than {MAX_BASES} files extend each other");
        let hint = "check that no file leads back to itself";
        return Err(Error::finding(Diagnostic::error(message).hint(hint)));
    };
    let base = match kind {
        _ if Files::is_path(name) => files.read_regular(&folder_of(&heir.name).join(name))?,
        FileKind::Board => match boards::find(name) {
            Some((_, source)) => source,
            None if library::find(name).is_ok() => return Err(wrong_kind(kind, name)),
            None => return Err(boards::not_found(name)),
        },
        _ => return library::find(name).map(|sheet| sheet.source),
    };
    if FileKind::of(&base) != kind {
        return Err(wrong_kind(kind, &base.name));
    }
    let base = complete_within(bases, kind, base, files)?;
    // Fields cannot be told apart in a file whose syntax is broken.
    match kind {
        FileKind::Board => drop(parse::<Board>(&base)?),
        _ => drop(parse::<Datasheet>(&base)?),
    }
    Ok(Arc::new(base))
}

fn wrong_kind(wanted: FileKind, name: &str) -> Error {
    Error::finding(match wanted {
        FileKind::Board => Diagnostic::error(format!("{name} is not a board")).hint(
            "a board names its panel as `panel`, and a datasheet that extends another needs its \
             own `part`",
        ),
        _ => Diagnostic::error(format!("{name} is not a datasheet")),
    })
}
