//! Writes files so that no reader ever sees a part of one.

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

/// The text of an existing regular file, with LF line ends, as far as it could match `length` bytes.
pub(crate) fn existing(path: &Path, length: usize) -> Option<String> {
    let mut bytes: Vec<u8> = Vec::with_capacity(length + 1);
    fs::metadata(path).ok().filter(fs::Metadata::is_file)?;
    fs::File::open(path)
        .ok()?
        .take(2 * length as u64 + (1 << 20))
        .read_to_end(&mut bytes)
        .ok()?;
    Some(String::from_utf8_lossy(&bytes).replace("\r\n", "\n"))
}

/// Brings files up to date. All are staged before any is replaced, so a full disk changes none.
pub(crate) fn all(files: &[(PathBuf, &str)], inputs: &[PathBuf]) -> Result<(), Error> {
    let mut staged: Vec<(TempPath, PathBuf)> = Vec::new();
    let mut streams: Vec<&(PathBuf, &str)> = Vec::new();
    let inputs: std::collections::HashSet<PathBuf> = inputs
        .iter()
        .filter_map(|input| input.canonicalize().ok())
        .collect();
    for file @ (path, text) in files
        .iter()
        .filter(|(path, text)| existing(path, text.len()).as_deref() != Some(text))
    {
        let old = fs::metadata(path).ok();
        // A link is followed and kept.
        let real = old
            .as_ref()
            .and_then(|_| path.canonicalize().ok())
            .unwrap_or_else(|| path.clone());
        match old {
            Some(old) if old.is_dir() => {
                return Err(failed(path, &io::ErrorKind::IsADirectory.into()));
            }
            Some(old) if !old.is_file() => streams.push(file),
            _ if inputs.contains(&real) => {
                return Err(failed(path, &io::Error::other("it is an input")));
            }
            _ => staged.push((
                stage(&real, text, old.map(|old| old.permissions()))
                    .map_err(|error| failed(path, &error))?,
                real,
            )),
        }
    }
    staged.into_iter().try_for_each(|(temporary, path)| {
        temporary
            .persist(&path)
            .map_err(|error| failed(&path, &error.error))
    })?;
    streams
        .into_iter()
        .try_for_each(|(path, text)| fs::write(path, text).map_err(|error| failed(path, &error)))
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
