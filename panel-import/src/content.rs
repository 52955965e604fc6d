//! The bytes of one input.

use std::cell::OnceCell;
use std::ffi::OsStr;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use panel_spec::{Diagnostic, Error, Source};

use crate::syntax::cause;

/// The size limit of every format but scanned and typeset documents.
pub const TEXT_MIB: usize = 4;
/// No reader takes more.
pub const DOCUMENT_MIB: usize = 128;

/// One input, of a format that is not known yet.
pub struct Content {
    /// Diagnostics call the input by this path.
    path: PathBuf,
    is_on_disk: bool,
    bytes: Vec<u8>,
    text: OnceCell<Result<Rc<Source>, Error>>,
}

impl Content {
    pub fn from_file(path: &Path) -> Result<Self, Error> {
        let most = (DOCUMENT_MIB << 20) as u64 + 1;
        let mut bytes = Vec::new();
        File::open(path)
            .and_then(|file| file.take(most).read_to_end(&mut bytes))
            .map_err(|error| {
                let message = format!("cannot read {}: {error}", path.display());
                Error::input(Diagnostic::error(message))
            })?;
        Ok(Self {
            is_on_disk: true,
            ..Self::from_bytes(path, bytes)
        })
    }

    /// An input from memory, for which no other file is ever opened.
    pub fn from_bytes(name: impl AsRef<Path>, bytes: impl Into<Vec<u8>>) -> Self {
        Self {
            path: name.as_ref().to_owned(),
            is_on_disk: false,
            bytes: bytes.into(),
            text: OnceCell::new(),
        }
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The decoded text, or why the input is not text.
    pub fn source(&self) -> Result<Rc<Source>, Error> {
        let decode = || {
            self.check_size(TEXT_MIB)?;
            Source::decode(&self.name(), self.bytes.clone()).map(Rc::new)
        };
        self.text.get_or_init(decode).clone()
    }

    /// As [`Self::source`], with the cause alone.
    pub fn decoded(&self) -> Result<Rc<Source>, Diagnostic> {
        self.source().map_err(cause)
    }

    /// The decoded text, for recognising a format. It is empty if the input is not text.
    pub fn text(&self) -> &str {
        match self.source().ok().and(self.text.get()) {
            Some(Ok(source)) => &source.text,
            _ => "",
        }
    }

    /// What diagnostics call the input.
    pub fn name(&self) -> String {
        self.path.display().to_string()
    }

    /// The name without its folder.
    pub fn file_name(&self) -> String {
        lossy(self.path.file_name())
    }

    /// The name without its folder and its extension.
    pub fn stem(&self) -> String {
        lossy(self.path.file_stem())
    }

    /// Whether the name ends in one of these lower-case extensions.
    pub fn has_extension(&self, extensions: &[&str]) -> bool {
        extensions.contains(&lossy(self.path.extension()).to_lowercase().as_str())
    }

    /// The file beside which includes are looked for.
    pub fn path_on_disk(&self) -> Option<&Path> {
        self.is_on_disk.then_some(&self.path)
    }

    pub(crate) fn check_size(&self, most_mib: usize) -> Result<(), Error> {
        if self.bytes.len() <= most_mib << 20 {
            return Ok(());
        }
        let message = format!("{} is larger than {most_mib} MiB", self.name());
        Err(Error::input(
            Diagnostic::error(message).hint("check that this is the file you meant"),
        ))
    }
}

fn lossy(part: Option<&OsStr>) -> String {
    part.unwrap_or_default().to_string_lossy().into_owned()
}
