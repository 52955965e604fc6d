//! Rendered files, before they are written.

#[cfg(feature = "cli")]
pub(crate) mod delivery;
#[cfg(feature = "cli")]
mod depfile;
mod foreign;

use std::path::{Path, PathBuf};

use panel_spec::Diagnostic;

use crate::Error;
use crate::write::{self, Content};

#[derive(Clone, Debug)]
pub(crate) enum Body {
    Text(String),
    /// The text of a user's template, which need not have our mark.
    OfTemplate(String),
    Binary {
        bytes: Vec<u8>,
        hex: String,
    },
}

impl Body {
    pub fn binary(bytes: Vec<u8>) -> Self {
        let hex = write::hex_dump(&bytes);
        Self::Binary { bytes, hex }
    }
}

/// One rendered file.
#[derive(Clone, Debug)]
pub struct File {
    pub(crate) name: String,
    pub(crate) body: Body,
    /// It only goes with another file of its target, as a Makefile does.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub(crate) is_extra: bool,
}

impl File {
    /// Its name, such as `tcg104vglabann.h`. It has no folder, unless it is one of the files of the
    /// target `linux-driver` and several panels were named.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its content, with LF line ends. For a binary file, which only the target `edid` gives, it is
    /// the bytes in hexadecimal, 16 to a line.
    pub fn text(&self) -> &str {
        match &self.body {
            Body::Text(text) | Body::OfTemplate(text) | Body::Binary { hex: text, .. } => text,
        }
    }

    /// Its content as it is written, whether it is text or binary.
    ///
    /// ```
    /// let output = panel_gen::Generator::new().panel("AT070TN92").target("edid").render()?;
    /// let block = &output.files()[0];
    /// assert_eq!(block.bytes().len(), 128);
    /// assert!(block.text().starts_with("00 ff ff ff"));
    /// # Ok::<(), panel_gen::Error>(())
    /// ```
    pub fn bytes(&self) -> &[u8] {
        self.content().bytes()
    }

    pub(crate) fn placed(&self, path: PathBuf) -> Placed<'_> {
        let is_ours = match self.body {
            Body::Text(_) | Body::Binary { .. } => foreign::is_generated,
            Body::OfTemplate(_) => |_: &[u8]| true,
        };
        Placed {
            path,
            content: self.content(),
            is_ours,
        }
    }

    pub(crate) fn content(&self) -> Content<'_> {
        match &self.body {
            Body::Text(text) | Body::OfTemplate(text) => Content::Text(text),
            Body::Binary { bytes, .. } => Content::Binary(bytes),
        }
    }
}

/// A file's content and where it goes.
pub(crate) struct Placed<'a> {
    pub path: PathBuf,
    pub content: Content<'a>,
    /// Whether a file that starts with these bytes may be replaced with no copy kept.
    pub is_ours: fn(&[u8]) -> bool,
}

/// Brings files up to date, and gives a warning for each that it kept under another name.
fn write_placed(
    files: &[Placed<'_>],
    inputs: &[PathBuf],
) -> Result<Vec<Diagnostic>, panel_spec::Error> {
    let contents: Vec<_> = files
        .iter()
        .map(|file| (file.path.clone(), file.content))
        .collect();
    let mut kept: Vec<Diagnostic> = Vec::new();
    write::all_after(&contents, inputs, |index| {
        kept.extend(foreign::keep(&files[index])?);
        Ok(())
    })?;
    Ok(kept)
}

/// All that a [`Generator`](crate::Generator) rendered.
#[derive(Clone, Debug, Default)]
pub struct Output {
    pub(crate) files: Vec<File>,
    pub(crate) inputs: Vec<PathBuf>,
    pub(crate) warnings: Vec<Diagnostic>,
}

impl Output {
    /// The files, by panel and then by target.
    pub fn files(&self) -> &[File] {
        &self.files
    }

    /// Every file and folder that was read.
    pub fn inputs(&self) -> &[PathBuf] {
        &self.inputs
    }

    /// The warnings, as the command would print them.
    pub fn warnings(&self) -> Vec<String> {
        self.warnings.iter().map(ToString::to_string).collect()
    }

    /// Writes the files into a folder, which is made if need be, and gives their paths. Each is
    /// replaced atomically, and one that is up to date is not touched. A file that panel-gen did
    /// not write is first copied to its name plus `.orig`, unless a template's output replaces it.
    pub fn write_to(&self, folder: impl AsRef<Path>) -> Result<Vec<PathBuf>, Error> {
        self.write(folder.as_ref()).map(|(paths, _)| paths)
    }

    /// The same, with a warning for each file that was kept under another name.
    pub(crate) fn write(&self, folder: &Path) -> Result<(Vec<PathBuf>, Vec<Diagnostic>), Error> {
        let files = self.placed(folder);
        let kept = write_placed(&files, &self.inputs).map_err(Error)?;
        Ok((files.into_iter().map(|file| file.path).collect(), kept))
    }

    pub(crate) fn placed(&self, folder: &Path) -> Vec<Placed<'_>> {
        self.files
            .iter()
            .map(|file| file.placed(folder.join(&file.name)))
            .collect()
    }
}
