//! Completes a datasheet file that `extends` another.

use std::path::Path;
use std::sync::Arc;

use super::{FileKind, Files, library};
use crate::sheet::Datasheet;
use crate::text::parse;
use crate::{At, Diagnostic, Error, Source};

/// These say which part a file describes, so each file has its own.
const NEVER_INHERITED: [&str; 9] = [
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

/// A longer chain is taken to be a circle.
const MAX_BASES: usize = 4;

/// The file with the fields that it takes from its base. One that has no base comes back as it is.
pub(super) fn complete(source: Source, files: &mut Files) -> Result<Source, Error> {
    complete_within(MAX_BASES, source, files)
}

fn complete_within(bases: usize, mut source: Source, files: &mut Files) -> Result<Source, Error> {
    let Some(name) = source.string_field("extends") else {
        return Ok(source);
    };
    let base = read_base(bases, name, &source, files).map_err(|mut error| {
        for diagnostic in error.diagnostics.iter_mut() {
            let place = || Box::new(source.locate(At::top("extends")));
            diagnostic.location.get_or_insert_with(place);
        }
        error
    })?;
    source.inherit(&base, &NEVER_INHERITED);
    Ok(source)
}

fn read_base(
    bases: usize,
    name: &str,
    heir: &Source,
    files: &mut Files,
) -> Result<Arc<Source>, Error> {
    let Some(bases) = bases.checked_sub(1) else {
        let message = format!("more than {MAX_BASES} files extend each other");
        let hint = "check that no file leads back to itself";
        return Err(Error::finding(Diagnostic::error(message).hint(hint)));
    };
    if !Files::is_path(name) {
        return library::find(name).map(|sheet| sheet.source);
    }
    let folder = Path::new(&heir.name).parent().unwrap_or(Path::new(""));
    let base = files.read(&folder.join(name))?;
    if FileKind::of(&base) != FileKind::Datasheet {
        let message = format!("{} is not a datasheet", base.name);
        return Err(Error::finding(Diagnostic::error(message)));
    }
    let base = complete_within(bases, base, files)?;
    // Fields cannot be told apart in a file whose syntax is broken.
    parse::<Datasheet>(&base)?;
    Ok(Arc::new(base))
}
