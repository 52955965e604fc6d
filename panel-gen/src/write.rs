//! Writes files so that no reader ever sees a part of one.

use std::borrow::Cow;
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

/// What a file is to hold.
#[derive(Clone, Copy)]
pub(crate) enum Content<'a> {
    /// It equals a file that differs only in its line ends.
    Text(&'a str),
    Binary(&'a [u8]),
}

impl<'a> From<&'a str> for Content<'a> {
    fn from(text: &'a str) -> Self {
        Self::Text(text)
    }
}

impl<'a> Content<'a> {
    pub fn bytes(self) -> &'a [u8] {
        match self {
            Self::Text(text) => text.as_bytes(),
            Self::Binary(bytes) => bytes,
        }
    }

    /// The form in which it is compared, and shown in a diff.
    pub fn lines(self) -> Cow<'a, str> {
        match self {
            Self::Text(text) => text.into(),
            Self::Binary(bytes) => hex_dump(bytes).into(),
        }
    }

    /// What a file holds now, in the form of [`lines`](Self::lines).
    pub fn lines_on_disk(self, path: &Path) -> Option<String> {
        match self {
            Self::Text(text) => existing(path, text.len()),
            Self::Binary(bytes) => read_to_compare(path, bytes.len()).map(|old| hex_dump(&old)),
        }
    }

    /// Whether a file already holds it.
    pub fn is_at(self, path: &Path) -> bool {
        let on_disk = self.lines_on_disk(path);
        on_disk.is_some_and(|old| old == self.lines())
    }
}

/// Lines of 16 bytes, such as `00 ff ff`.
pub(crate) fn hex_dump(bytes: &[u8]) -> String {
    let line = |bytes: &[u8]| {
        let digits: Vec<String> = bytes.iter().map(|byte| format!("{byte:02x}")).collect();
        digits.join(" ") + "\n"
    };
    bytes.chunks(16).map(line).collect()
}

/// The bytes of a regular file. A file that is far longer than the `length` which it is compared
/// with is read only in part.
fn read_to_compare(path: &Path, length: usize) -> Option<Vec<u8>> {
    fs::metadata(path).ok().filter(fs::Metadata::is_file)?;
    let enough = 2 * length as u64 + (1 << 20);
    let mut bytes: Vec<u8> = Vec::with_capacity(length + 1);
    let file = fs::File::open(path).ok()?;
    file.take(enough).read_to_end(&mut bytes).ok()?;
    Some(bytes)
}

/// The text of a regular file, with LF line ends, as far as [`read_to_compare`] reads it.
pub(crate) fn existing(path: &Path, length: usize) -> Option<String> {
    let bytes = read_to_compare(path, length)?;
    Some(String::from_utf8_lossy(&bytes).replace("\r\n", "\n"))
}

/// Brings files up to date. All are staged before any is replaced, so a full disk changes none.
#[cfg(feature = "cli")]
pub(crate) fn all<'a>(
    files: &[(PathBuf, impl Into<Content<'a>> + Copy)],
    inputs: &[PathBuf],
) -> Result<(), Error> {
    all_after(files, inputs, |_| Ok(()))
}

/// The same as `all`. Once all are staged, `before_replacing` gets the index of each file that
/// exists and is about to be replaced. If it fails, none is.
pub(crate) fn all_after<'a>(
    files: &[(PathBuf, impl Into<Content<'a>> + Copy)],
    inputs: &[PathBuf],
    mut before_replacing: impl FnMut(usize) -> io::Result<()>,
) -> Result<(), Error> {
    let mut replaced: Vec<usize> = Vec::new();
    let inputs = inputs.iter().filter_map(|input| input.canonicalize().ok());
    let inputs: HashSet<PathBuf> = inputs.collect();
    let mut staged: Vec<(TempPath, PathBuf)> = Vec::new();
    // Pipes and devices cannot be replaced, so they are written to directly, and last.
    let mut streams: Vec<(&Path, &[u8])> = Vec::new();
    for (index, &(ref path, content)) in files.iter().enumerate() {
        let content: Content<'a> = content.into();
        if content.is_at(path) {
            continue;
        }
        let bytes = content.bytes();
        // If the path is a link, the file behind it is replaced and the link stays.
        let real = path.canonicalize().unwrap_or_else(|_| path.clone());
        match fs::metadata(path).ok() {
            Some(old) if old.is_dir() => {
                return Err(failed(path, &io::ErrorKind::IsADirectory.into()));
            }
            Some(old) if !old.is_file() => streams.push((path, bytes)),
            _ if inputs.contains(&real) => {
                return Err(failed(path, &io::Error::other("it is an input")));
            }
            old => {
                replaced.extend(old.as_ref().map(|_| index));
                let copy = stage(&real, bytes, old.map(|old| old.permissions()));
                staged.push((copy.map_err(|error| failed(path, &error))?, real));
            }
        }
    }
    for index in replaced {
        before_replacing(index).map_err(|error| failed(&files[index].0, &error))?;
    }
    for (copy, path) in staged {
        copy.persist(&path)
            .map_err(|error| failed(&path, &error.error))?;
    }
    for (path, bytes) in streams {
        fs::write(path, bytes).map_err(|error| failed(path, &error))?;
    }
    Ok(())
}

/// Writes a file that must not exist yet.
#[cfg(feature = "cli")]
pub(crate) fn new(path: &Path, content: impl AsRef<[u8]>) -> Result<(), Error> {
    let written = stage(path, content.as_ref(), None).and_then(|temporary| {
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
fn stage(path: &Path, bytes: &[u8], permissions: Option<fs::Permissions>) -> io::Result<TempPath> {
    let folder = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    let fill = |mut file: &fs::File| {
        file.write_all(bytes)?;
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

/// The path from the root, with no links, of which the last parts need not exist yet.
#[cfg(feature = "cli")]
pub(crate) fn real_path(path: &Path) -> PathBuf {
    match (path.canonicalize(), path.parent(), path.file_name()) {
        (Ok(real), ..) => real,
        (_, Some(parent), Some(name)) => real_path(&Path::new(".").join(parent)).join(name),
        _ => path.to_owned(),
    }
}
