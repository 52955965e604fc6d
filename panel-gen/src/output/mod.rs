//! Rendered files, before they are written.

#[cfg(feature = "cli")]
pub(crate) mod delivery;
#[cfg(feature = "cli")]
mod depfile;

use std::path::{Path, PathBuf};

use panel_spec::Diagnostic;

use crate::Error;
use crate::write::{self, Content};

#[derive(Clone, Debug)]
pub(crate) enum Body {
    Text(String),
    Binary { bytes: Vec<u8>, hex: String },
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
}

impl File {
    /// Its name, such as `tcg104vglabann.h`. It has no folder.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its content, with LF line ends. For a binary file, which only the target `edid` gives, it is
    /// the bytes in hexadecimal, 16 to a line.
    pub fn text(&self) -> &str {
        match &self.body {
            Body::Text(text) | Body::Binary { hex: text, .. } => text,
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

    pub(crate) fn content(&self) -> Content<'_> {
        match &self.body {
            Body::Text(text) => Content::Text(text),
            Body::Binary { bytes, .. } => Content::Binary(bytes),
        }
    }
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
    /// replaced atomically, and one that is up to date is not touched.
    pub fn write_to(&self, folder: impl AsRef<Path>) -> Result<Vec<PathBuf>, Error> {
        let files = self.placed(folder.as_ref());
        write::all(&files, &self.inputs).map_err(Error)?;
        Ok(files.into_iter().map(|(path, _)| path).collect())
    }

    pub(crate) fn placed(&self, folder: &Path) -> Vec<(PathBuf, Content<'_>)> {
        self.files
            .iter()
            .map(|file| (folder.join(&file.name), file.content()))
            .collect()
    }
}
