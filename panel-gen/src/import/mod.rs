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

mod gather;
pub(crate) mod init;
pub(crate) mod review;
mod run;
#[cfg(feature = "cli")]
mod save;
mod to_do;

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use panel_spec::Resolved;

pub use self::init::{ImportedInit, InitImporter};
pub use self::to_do::ToDo;
use crate::{Diagnostic, Error};

/// What to import, and what you know about it. Mistakes are reported by [`Importer::run`].
#[must_use]
pub struct Importer {
    sources: Vec<Source>,
    pub(crate) options: panel_import::Options,
    part: Option<String>,
    compatible: Option<String>,
    timing: Option<String>,
    wants_board: bool,
    wants_review: bool,
    /// Where the command will write, which diagnostics then point into.
    pub(crate) destination: Destination,
}

enum Source {
    Bytes(PathBuf, Vec<u8>),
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
        Self::new(Source::Bytes(name.as_ref().to_owned(), bytes.into()))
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
            sources: vec![source],
            timing: None,
            wants_board: false,
            options: panel_import::Options::default(),
            part: None,
            compatible: None,
            wants_review: false,
            destination: Destination::Folder(PathBuf::new()),
        }
    }

    /// Adds a file that describes the same display, such as a sketch's header or the vendor's init
    /// code. All inputs are joined into one panel, with an open question where two disagree.
    pub fn and_file(mut self, path: impl Into<PathBuf>) -> Self {
        self.sources.push(Source::File(path.into()));
        self
    }

    /// As [`and_file`](Self::and_file), for an input in memory.
    pub fn and_bytes(mut self, name: impl AsRef<Path>, bytes: impl Into<Vec<u8>>) -> Self {
        self.sources
            .push(Source::Bytes(name.as_ref().to_owned(), bytes.into()));
        self
    }

    /// Takes only the timing of this label, name or path.
    pub fn timing(mut self, name: impl Into<String>) -> Self {
        self.timing = Some(name.into());
        self
    }

    /// Also makes [a board file](PanelFile::board) for each panel.
    pub fn with_board(mut self) -> Self {
        self.wants_board = true;
        self
    }

    /// The source of an STM32's PLLs, for a file that gives only their dividers.
    pub fn source_clock_hz(mut self, hz: u32) -> Self {
        self.options.source_clock_hz = Some(hz);
        self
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

fn usage(message: impl Into<String>, hint: impl Into<String>) -> panel_spec::Error {
    panel_spec::Error::input(panel_spec::Diagnostic::error(message).hint(hint))
}

/// The panel files that the inputs gave. There is at least one.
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

/// One panel in the datasheet format, or its board.
#[derive(Debug)]
pub struct PanelFile {
    name: String,
    text: String,
    linted: Result<Resolved, panel_spec::Error>,
    to_do: Vec<ToDo>,
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    lacks_timing: bool,
    board: Option<Box<PanelFile>>,
    /// What it was written from, which knows where on a page each row stands.
    #[cfg(feature = "edit")]
    pub(crate) draft: Option<Box<panel_import::Draft>>,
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

    /// What the import could not read, and that does not stop the file from being used.
    pub fn to_do(&self) -> &[ToDo] {
        &self.to_do
    }

    /// The board file to save beside it, if [`Importer::with_board`] asked for one. It has the pins,
    /// the colour order, the chip and the memory.
    pub fn board(&self) -> Option<&Self> {
        self.board.as_deref()
    }

    fn lint_messages(&self) -> &[panel_spec::Diagnostic] {
        match &self.linted {
            Ok(panel) => &panel.warnings,
            Err(error) => &error.diagnostics,
        }
    }
}
