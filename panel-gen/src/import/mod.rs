//! Turns a vendor's datasheet, or a configuration in a foreign format, into panel files.
//!
//! The format is recognised by its content. Nothing is written to disk.
//!
//! ```
//! use panel_gen::import::Importer;
//!
//! let table = "\
//! Item,Symbol,Min,Typ,Max,Unit
//! Clock frequency,fclk,8,9,12,MHz
//! Horizontal display area,Thd,,480,,DCLK
//! Horizontal period,Th,490,525,605,DCLK
//! Vertical display area,Tvd,,272,,H
//! Vertical period,Tv,275,288,335,H
//! ";
//! let imported = Importer::from_bytes("table.csv", table).part("MY043").run()?;
//! let file = &imported.files()[0];
//! assert_eq!(file.name(), "my043.ron");
//! assert!(file.is_usable());
//! assert!(file.text().contains("resolution: (480, 272)"));
//! # Ok::<(), panel_gen::Error>(())
//! ```

mod init;
mod review;
mod run;
#[cfg(feature = "cli")]
mod save;

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use panel_spec::Resolved;

pub use self::init::{ImportedInit, InitImporter};
use crate::{Diagnostic, Error};

/// What to import, and what you know about it. Mistakes are reported by [`Importer::run`].
#[must_use]
pub struct Importer {
    source: Source,
    options: panel_import::Options,
    part: Option<String>,
    compatible: Option<String>,
    wants_review: bool,
    /// Where the command will write, which diagnostics then point into.
    pub(crate) destination: Destination,
}

enum Source {
    Bytes(panel_import::Content),
    File(PathBuf),
    Modeline(String),
}

#[cfg_attr(not(feature = "cli"), allow(dead_code))]
pub(crate) enum Destination {
    Folder(PathBuf),
    File(PathBuf),
    StandardOutput,
}

impl Importer {
    /// An input in memory. Diagnostics call it `name`, and no file is opened for it.
    pub fn from_bytes(name: impl AsRef<Path>, bytes: impl Into<Vec<u8>>) -> Self {
        Self::new(Source::Bytes(panel_import::Content::from_bytes(
            name, bytes,
        )))
    }

    /// A file. The files that a device tree includes are looked for beside it.
    pub fn from_file(path: impl Into<PathBuf>) -> Self {
        Self::new(Source::File(path.into()))
    }

    /// The numbers and flags of one modeline.
    pub fn from_modeline(text: impl Into<String>) -> Self {
        Self::new(Source::Modeline(text.into()))
    }

    fn new(source: Source) -> Self {
        Self {
            source,
            options: panel_import::Options::default(),
            part: None,
            compatible: None,
            wants_review: false,
            destination: Destination::Folder(PathBuf::new()),
        }
    }

    /// Names the one imported panel.
    pub fn part(mut self, name: impl Into<String>) -> Self {
        self.part = Some(name.into());
        self
    }

    /// Takes only the panel with this device-tree compatible.
    pub fn compatible(mut self, compatible: impl Into<String>) -> Self {
        self.compatible = Some(compatible.into());
        self
    }

    /// The resolution, for a source that gives none, or the default of several.
    pub fn resolution(mut self, width: u32, height: u32) -> Self {
        self.options.resolution = Some((width, height));
        self
    }

    /// The pixel clock, for a source that gives none.
    pub fn clock_hz(mut self, hz: u32) -> Self {
        self.options.clock_hz = Some(hz);
        self
    }

    /// Takes the timing only from these pages of a PDF, counted from 1. Each call adds to them.
    pub fn pages(mut self, pages: RangeInclusive<u32>) -> Self {
        self.options.pages.push(pages);
        self
    }

    /// Calls `tell` with a line of text as each slow step starts, such as reading a picture.
    pub fn progress(mut self, tell: fn(&str)) -> Self {
        self.options.progress = Some(tell);
        self
    }

    /// Also makes [a page for checking the result](Imported::review).
    pub fn with_review(mut self) -> Self {
        self.wants_review = true;
        self
    }

    /// Reads the input. A datasheet that leaves a question open is no error here: it gives a file
    /// that is not [usable](PanelFile::is_usable) until the question is settled.
    ///
    /// A table that is a picture is read by running `tesseract`, if that is on the `PATH`.
    pub fn run(&self) -> Result<Imported, Error> {
        run::run(self).map_err(Error)
    }
}

/// The panel files that one input gave. There is at least one.
#[derive(Debug)]
pub struct Imported {
    files: Vec<PanelFile>,
    warnings: Vec<panel_spec::Diagnostic>,
    left_out: Vec<panel_spec::Diagnostic>,
    review: Option<String>,
}

impl Imported {
    /// One file for each panel.
    pub fn files(&self) -> &[PanelFile] {
        &self.files
    }

    /// What was assumed or left out while the input was read.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let all = self.warnings.iter().chain(&self.left_out);
        all.cloned().map(Diagnostic).collect()
    }

    /// A self-contained HTML page with each table's picture beside the rows that were read from
    /// it, if [`Importer::with_review`] asked for one.
    pub fn review(&self) -> Option<&str> {
        self.review.as_deref()
    }
}

/// One panel, in the datasheet format.
#[derive(Debug)]
pub struct PanelFile {
    name: String,
    text: String,
    linted: Result<Resolved, panel_spec::Error>,
}

impl PanelFile {
    /// The name to save it under, such as `at070tn83.ron`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its RON.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Whether it passes lint, with no open question, so that output can be generated from it.
    pub fn is_usable(&self) -> bool {
        self.linted.is_ok()
    }

    /// Lint's errors, open questions and warnings, with their positions in [`PanelFile::text`].
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        self.lint_messages()
            .iter()
            .cloned()
            .map(Diagnostic)
            .collect()
    }

    fn lint_messages(&self) -> &[panel_spec::Diagnostic] {
        match &self.linted {
            Ok(panel) => &panel.warnings,
            Err(error) => &error.diagnostics,
        }
    }
}
