//! Changes fields of a RON file, and leaves every other byte of it as it is.

#[cfg(feature = "edit")]
mod values;

use std::fs;
use std::io::{self, Write};
use std::ops::Range;
use std::path::Path;

use panel_spec::{Diagnostic, Error, Source, Splice};

#[cfg(feature = "edit")]
pub(crate) use self::values::comment_lines;

const INDENT: &str = "    ";

/// A file as the code units of its encoding, so that it is never decoded and encoded again.
#[derive(Clone)]
pub(crate) struct Edit {
    pub name: String,
    bytes: Vec<u8>,
    /// The bytes of one unit.
    width: usize,
    /// Which of them holds an ASCII character.
    low_byte: usize,
    /// One ASCII character for each unit, with a space for any other, and LF for a lone CR.
    outline: String,
    line_end: &'static str,
}

impl Edit {
    pub fn open(path: &Path) -> Result<Self, Error> {
        Ok(Self::of_bytes(path, Source::read_bytes(path)?))
    }

    pub fn of_bytes(path: &Path, bytes: Vec<u8>) -> Self {
        let (width, low_byte) = match bytes[..] {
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
            name: path.display().to_string(),
            bytes,
            width,
            low_byte,
            outline,
            line_end,
        }
    }

    /// The text as it now is.
    pub fn source(&self) -> Result<Source, Error> {
        Source::decode(&self.name, self.bytes.clone())
    }

    pub fn has(&self, path: &[&str]) -> bool {
        matches!(Splice::find(&self.outline, path), Some(Splice::Replace(_)))
    }

    /// Adds or replaces a field. `field` runs from its name to its comma. `None` if the file has no
    /// place for it.
    pub fn set(&mut self, path: &[&str], field: &str) -> Option<()> {
        match Splice::find(&self.outline, path)? {
            Splice::Replace(old) => self.put(old, field),
            Splice::Append { .. } => self.append(&path[..path.len() - 1], field)?,
        }
        Some(())
    }

    /// Adds a field or an item, with its comma, at the end of the value at a path.
    pub fn append(&mut self, path: &[&str], item: &str) -> Option<()> {
        let Splice::Append {
            missing_comma,
            closing,
        } = Splice::end_of(&self.outline, path)?
        else {
            return None;
        };
        let line_start = self.outline[..closing].rfind('\n').map_or(0, |at| at + 1);
        let before = &self.outline[line_start..closing];
        let margin = &before[..before.len() - before.trim_start_matches([' ', '\t']).len()];
        let line = format!("{margin}{INDENT}{item}\n");
        if margin == before && line_start > 0 {
            self.put(line_start..line_start, &line);
        } else {
            self.put(closing..closing, &format!("\n{line}{margin}"));
        }
        if let Some(end) = missing_comma {
            self.put(end..end, ",");
        }
        Some(())
    }

    /// Removes the items of a top-level list that start with this text, and the list if that
    /// empties it.
    #[cfg(feature = "cli")]
    pub fn remove_items(&mut self, list: &str, start: &str) {
        let items = Splice::items(&self.outline, &[list]);
        let is_meant = |item: &Range<usize>| self.outline[item.clone()].starts_with(start);
        let meant: Vec<_> = items
            .iter()
            .filter(|item| is_meant(item))
            .cloned()
            .collect();
        match Splice::find(&self.outline, &[list]) {
            Some(Splice::Replace(whole)) if !meant.is_empty() && meant.len() == items.len() => {
                self.remove(whole)
            }
            _ => meant.into_iter().rev().for_each(|item| self.remove(item)),
        }
    }

    /// Removes each comment that has a line to itself and starts with this text.
    pub fn remove_comments(&mut self, start: &str) {
        let start = format!("// {start}");
        let places: Vec<usize> = self
            .outline
            .match_indices(&start)
            .map(|(at, _)| at)
            .collect();
        for at in places.into_iter().rev() {
            let rest = &self.outline[at..];
            if self.outline[..at]
                .trim_end_matches([' ', '\t'])
                .ends_with('\n')
            {
                self.remove(at..at + rest.find(['\r', '\n']).unwrap_or(rest.len()));
            }
        }
    }

    /// Takes the lines along, if nothing else is on them.
    fn remove(&mut self, range: Range<usize>) {
        let before = self.outline[..range.start].trim_end_matches([' ', '\t']);
        let after = self.outline[range.end..].trim_start_matches([' ', '\t', '\r']);
        match after.strip_prefix('\n').filter(|_| before.ends_with('\n')) {
            Some(next_line) => self.put(before.len()..self.outline.len() - next_line.len(), ""),
            None => self.put(range, ""),
        }
    }

    /// Puts text in place of a range of units. What is not ASCII is escaped, as a string takes it,
    /// unless the file shows that it is in UTF-8.
    fn put(&mut self, units: Range<usize>, text: &str) {
        let is_utf8 =
            self.width == 1 && !self.bytes.is_ascii() && str::from_utf8(&self.bytes).is_ok();
        let escaped = |it: char| match it.is_ascii() || is_utf8 {
            true => it.to_string(),
            false => it.escape_unicode().to_string(),
        };
        let text: String = text.chars().map(escaped).collect();
        let written = text.replace('\n', self.line_end);
        let (width, low_byte) = (self.width, self.low_byte);
        let encoded = written.bytes().flat_map(|character| {
            (0..width).map(move |at| if at == low_byte { character } else { 0 })
        });
        self.bytes
            .splice(units.start * width..units.end * width, encoded);
        let outlined = if self.line_end == "\r" {
            &text
        } else {
            &written
        };
        let ascii = |byte: u8| if byte.is_ascii() { byte.into() } else { ' ' };
        let outlined: String = outlined.bytes().map(ascii).collect();
        self.outline.replace_range(units, &outlined);
    }

    pub fn save(&self, path: &Path) -> Result<(), Error> {
        replace(path, &self.bytes).map_err(|error| {
            Error::input(Diagnostic::error(format!(
                "cannot write {}: {error}",
                self.name
            )))
        })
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
