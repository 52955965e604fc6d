//! Puts a block into a file, and leaves every other byte of it as it is.

use std::fs;
use std::io::{self, Write};
use std::ops::Range;
use std::path::Path;

use panel_spec::{At, Choices, Diagnostic, Error, Files, Input, Source, Splice};

use super::ImportedInit;

/// Gives the warnings of the file as it then is.
pub(super) fn into_file(
    imported: &ImportedInit,
    path: &Path,
    may_replace: bool,
) -> Result<Vec<Diagnostic>, Error> {
    let name = path.display().to_string();
    let old_bytes = Source::read_bytes(path)?;
    let old = Source::decode(&name, old_bytes.clone())?;
    let load = |source: Source| Input::from_source(source, Files::default());
    let left_alone = |error: Error, hint: &str| {
        let outcome = Diagnostic::error(format!("{name} was left as it is")).hint(hint);
        error.and(Error::finding(outcome))
    };
    let unplaced = || {
        let unknown = Diagnostic::error(format!("{name} has no place for the block"));
        let unknown = unknown.hint("leave out --into to print the block, and paste it in");
        load(old.clone()).err().unwrap_or(Error::input(unknown))
    };

    let units = Units::of(&old_bytes);
    let splice = Splice::find(&units.outline, "init").ok_or_else(unplaced)?;
    if matches!(splice, Splice::Replace(_)) && !may_replace {
        let error = Diagnostic::error(format!("{name} already has an init sequence"))
            .located(Some(old.locate(At::top("init"))))
            .hint("it was left as it is; replace it with --force");
        return Err(Error::input(error));
    }
    let new_bytes = units.with_block(&splice, imported.text());

    let input = Source::decode(&name, new_bytes.clone()).and_then(load);
    let input = input.map_err(|error| match load(old.clone()) {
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
    if read_back.as_ref() != Some(&imported.init) {
        return Err(unplaced());
    }
    let resolve = |input: &Input| input.resolve(&Choices::default());
    let warnings = match resolve(&input) {
        Ok(panel) => panel.warnings,
        Err(error) => {
            let hint = "with this block it would not pass lint; leave out --into to print the \
                        block and correct it by hand, or name a board file that chooses the \
                        resolution and mode";
            return Err(left_alone(error, hint));
        }
    };
    replace(path, &new_bytes).map_err(|error| {
        Error::input(Diagnostic::error(format!("cannot write {name}: {error}")))
    })?;
    Ok(warnings)
}

/// A file as the code units of its encoding, so that it is never decoded and encoded again.
struct Units<'a> {
    bytes: &'a [u8],
    /// The bytes of one unit.
    width: usize,
    /// Which of them holds an ASCII character.
    low_byte: usize,
    /// One ASCII character for each unit, with a space for any other, and LF for a lone CR.
    outline: String,
    line_end: &'static str,
}

impl<'a> Units<'a> {
    fn of(bytes: &'a [u8]) -> Self {
        let (width, low_byte) = match bytes {
            [0xFF, 0xFE, 0, 0, ..] => (4, 0),
            [0, 0, 0xFE, 0xFF, ..] => (4, 3),
            [0xFF, 0xFE, ..] | [1..=255, 0, _, 0, ..] => (2, 0),
            [0xFE, 0xFF, ..] | [0, 1..=255, 0, ..] => (2, 1),
            _ => (1, 0),
        };
        let character = |unit: &[u8]| {
            let is_narrow = (0..width).all(|at| at == low_byte || unit[at] == 0);
            let ascii = Some(unit[low_byte]).filter(|byte| is_narrow && byte.is_ascii());
            ascii.map_or(' ', char::from)
        };
        let mut outline: String = bytes.chunks_exact(width).map(character).collect();
        let first_end = outline.find(['\r', '\n']).map_or("", |at| &outline[at..]);
        let has_feed = first_end.trim_start_matches('\r').starts_with('\n');
        let line_end = match (first_end.starts_with('\r'), has_feed) {
            (true, true) => "\r\n",
            (true, false) => "\r",
            (false, _) => "\n",
        };
        if line_end == "\r" {
            outline = outline.replace('\r', "\n");
        }
        Self {
            bytes,
            width,
            low_byte,
            outline,
            line_end,
        }
    }

    fn with_block(&self, splice: &Splice, block: &str) -> Vec<u8> {
        let mut bytes = self.bytes.to_vec();
        match *splice {
            Splice::Replace(ref old) => self.put(&mut bytes, old.clone(), block.trim()),
            Splice::Append {
                missing_comma,
                closing,
            } => {
                let indent_start = self.outline[..closing].trim_end_matches([' ', '\t']).len();
                if self.outline[..indent_start].ends_with('\n') {
                    self.put(&mut bytes, indent_start..indent_start, block);
                } else {
                    self.put(&mut bytes, closing..closing, &format!("\n{block}"));
                }
                if let Some(end) = missing_comma {
                    self.put(&mut bytes, end..end, ",");
                }
            }
        }
        bytes
    }

    /// Puts ASCII text in place of a range of units.
    fn put(&self, bytes: &mut Vec<u8>, units: Range<usize>, text: &str) {
        let text = text.replace('\n', self.line_end);
        let encoded = text.bytes().flat_map(|character| {
            (0..self.width).map(move |at| if at == self.low_byte { character } else { 0 })
        });
        bytes.splice(units.start * self.width..units.end * self.width, encoded);
    }
}

/// Replaces a file in one step, with its permissions. A link stays, and its target is replaced.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let real = path.canonicalize()?;
    let old = fs::metadata(&real)?;
    if !old.is_file() || old.permissions().readonly() {
        return Err(io::Error::other("it is read-only, or not a regular file"));
    }
    let mut copy = tempfile::NamedTempFile::new_in(real.parent().unwrap_or(Path::new(".")))?;
    copy.write_all(bytes)?;
    copy.as_file().set_permissions(old.permissions())?;
    copy.persist(&real)?;
    Ok(())
}
