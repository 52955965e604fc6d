//! Keeps a file that panel-gen did not write, before one of ours takes its name.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use panel_spec::Diagnostic;

use super::Placed;
use crate::consumers::edid;
use crate::page::MARK;

/// The mark stands in the comment at the top, which no release made as long as this.
const START_BYTES: u64 = 1 << 20;

/// Whether a file that starts with these bytes is the output of one of our targets.
pub(super) fn is_generated(start: &[u8]) -> bool {
    let is_marked = |line: &str| {
        line.trim_start_matches([' ', '*', '/', '#', '-', ';'])
            .starts_with(MARK)
    };
    edid::write::is_ours(start) || String::from_utf8_lossy(start).lines().any(is_marked)
}

/// Copies what is at the file's path, if that has content and is not ours.
pub(super) fn keep(file: &Placed<'_>) -> io::Result<Option<Diagnostic>> {
    let mut start: Vec<u8> = Vec::new();
    File::open(&file.path)?
        .take(START_BYTES)
        .read_to_end(&mut start)?;
    let is_whole = (start.len() as u64) < START_BYTES;
    if (is_whole && start.trim_ascii().is_empty()) || (file.is_ours)(&start) {
        return Ok(None);
    }
    let copy = copy_beside(&file.path)?;
    let message = format!(
        "panel-gen did not write {}, so it is kept as {}",
        file.path.display(),
        copy.display()
    );
    let hint = "to leave such a file where it is, choose another --out-dir or -o";
    Ok(Some(Diagnostic::warning(message).hint(hint)))
}

/// Copies a file to the first of `NAME.orig`, `NAME.orig.2` and so on that is free.
fn copy_beside(path: &Path) -> io::Result<PathBuf> {
    let mut number = 1_u64;
    loop {
        let mut name = path.as_os_str().to_owned();
        name.push(".orig");
        if number > 1 {
            name.push(format!(".{number}"));
        }
        match File::create_new(&name) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => number += 1,
            created => {
                let mut copy = created?;
                copy.set_permissions(fs::metadata(path)?.permissions())?;
                io::copy(&mut File::open(path)?, &mut copy)?;
                // The original goes next, so this must be on the disk.
                copy.sync_all()?;
                return Ok(name.into());
            }
        }
    }
}
