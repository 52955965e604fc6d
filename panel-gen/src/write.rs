//! Writes files so that no reader ever sees a part of one.

use std::collections::HashSet;
use std::fs;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use panel_spec::{Diagnostic, Error};
use tempfile::{Builder, TempPath};

fn failed(path: &Path, error: &io::Error) -> Error {
    Error::input(Diagnostic::error(format!(
        "cannot write {}: {error}",
        path.display()
    )))
}

/// The text of a regular file, with LF line ends. A file that is far longer than the `length` which
/// it is compared with is read only in part.
pub(crate) fn existing(path: &Path, length: usize) -> Option<String> {
    fs::metadata(path).ok().filter(fs::Metadata::is_file)?;
    let enough = 2 * length as u64 + (1 << 20);
    let mut bytes: Vec<u8> = Vec::with_capacity(length + 1);
    let file = fs::File::open(path).ok()?;
    file.take(enough).read_to_end(&mut bytes).ok()?;
    Some(String::from_utf8_lossy(&bytes).replace("\r\n", "\n"))
}

/// Whether a file already holds a text.
pub(crate) fn is_current(path: &Path, text: &str) -> bool {
    existing(path, text.len()).is_some_and(|old| old == text)
}

/// Brings files up to date. All are staged before any is replaced, so a full disk changes none.
pub(crate) fn all(files: &[(PathBuf, &str)], inputs: &[PathBuf]) -> Result<(), Error> {
    let inputs = inputs.iter().filter_map(|input| input.canonicalize().ok());
    let inputs: HashSet<PathBuf> = inputs.collect();
    let mut staged: Vec<(TempPath, PathBuf)> = Vec::new();
    // Pipes and devices cannot be replaced, so they are written to directly, and last.
    let mut streams: Vec<(&Path, &str)> = Vec::new();
    for (path, text) in files.iter().filter(|(path, text)| !is_current(path, text)) {
        // If the path is a link, the file behind it is replaced and the link stays.
        let real = path.canonicalize().unwrap_or_else(|_| path.clone());
        match fs::metadata(path).ok() {
            Some(old) if old.is_dir() => {
                return Err(failed(path, &io::ErrorKind::IsADirectory.into()));
            }
            Some(old) if !old.is_file() => streams.push((path, text)),
            _ if inputs.contains(&real) => {
                return Err(failed(path, &io::Error::other("it is an input")));
            }
            old => {
                let copy = stage(&real, text, old.map(|old| old.permissions()));
                staged.push((copy.map_err(|error| failed(path, &error))?, real));
            }
        }
    }
    for (copy, path) in staged {
        copy.persist(&path)
            .map_err(|error| failed(&path, &error.error))?;
    }
    for (path, text) in streams {
        fs::write(path, text).map_err(|error| failed(path, &error))?;
    }
    Ok(())
}

/// Writes a file that must not exist yet.
#[cfg(feature = "cli")]
pub(crate) fn new(path: &Path, text: &str) -> Result<(), Error> {
    let written = stage(path, text, None).and_then(|temporary| {
        temporary
            .persist_noclobber(path)
            .map_err(|error| error.error)
    });
    written.map_err(|error| match error.kind() {
        io::ErrorKind::AlreadyExists if path.symlink_metadata().is_ok() => Error::input(
            Diagnostic::error(format!("{} already exists", path.display()))
                .hint("it was left as it is; choose another name"),
        ),
        _ => failed(path, &error),
    })
}

/// A complete copy under a hidden name, in the folder where the file will be.
fn stage(path: &Path, text: &str, permissions: Option<fs::Permissions>) -> io::Result<TempPath> {
    let folder = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    let fill = |mut file: &fs::File| {
        file.write_all(text.as_bytes())?;
        permissions
            .clone()
            .map_or(Ok(()), |permissions| file.set_permissions(permissions))
    };
    let mut builder = Builder::new();
    builder.prefix(".panel-gen-");

    // A file without a name vanishes if the process is killed while it is written.
    #[cfg(target_os = "linux")]
    {
        use rustix::fs::{AtFlags, CWD, Mode, OFlags};
        use std::os::fd::AsRawFd;
        if let Ok(file) = rustix::fs::open(
            folder,
            OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC,
            Mode::from_raw_mode(0o666),
        )
        .map(fs::File::from)
        {
            fill(&file)?;
            let own = format!("/proc/self/fd/{}", file.as_raw_fd());
            if let Ok(named) = builder.make_in(folder, |name| {
                Ok(rustix::fs::linkat(
                    CWD,
                    &own,
                    CWD,
                    name,
                    AtFlags::SYMLINK_FOLLOW,
                )?)
            }) {
                return Ok(named.into_temp_path());
            }
        }
    }
    let named = builder.make_in(folder, |name| fs::File::create_new(name))?;
    fill(named.as_file())?;
    Ok(named.into_temp_path())
}
