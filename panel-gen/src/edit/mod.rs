//! Finishes a panel and its board, one change at a time. `panel-gen edit` serves a page over this.
//!
//! The RON files are all that an [`Editor`] knows. A change replaces only the bytes of the value
//! that it names, and what is left to do is read from the text again after each.
//!
//! ```
//! use panel_gen::edit::{Change, Editor};
//! use serde_json::json;
//!
//! let folder = tempfile::tempdir()?;
//! let file = folder.path().join("mine.ron");
//! std::fs::write(&file, r#"(format: 1, part: "MINE", extends: "AT070TN92") // Mine."#)?;
//!
//! let mut editor = Editor::open(&[&file], None)?;
//! let at = "panel.vendor".to_owned();
//! editor.apply(&[Change::Set { at, value: json!("Acme") }])?;
//! assert!(editor.generate("c")?.files()[0].text().contains("MINE_"));
//! editor.save()?;
//! assert!(std::fs::read_to_string(&file)?.ends_with(r#"vendor: "Acme") // Mine."#));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod change;
mod document;
mod open;
mod pictures;
mod server;
mod skeleton;
mod tree;
mod view;

use std::collections::VecDeque;
use std::path::{Path, PathBuf};

use panel_spec::Diagnostic;

pub use self::change::Change;
use self::document::Document;
use self::pictures::Cuts;
pub use self::pictures::{Cut, Pictures};
pub use self::server::Server;
use self::skeleton::Leads;
use crate::text::shell_word;
use crate::{Error, Generator, Output, PanelSource};

/// Older changes cannot be undone.
const MOST_UNDONE: usize = 200;

/// A panel file and its board, with changes that are not saved yet.
pub struct Editor {
    /// Nothing is written outside it.
    folder: PathBuf,
    panel: Document,
    board: Option<Document>,
    /// The texts of both before each change, the oldest first.
    history: VecDeque<(Document, Option<Document>)>,
    /// Counts the changes after which an index may name another item.
    layout: u64,
    /// What was said as the inputs were read.
    notices: Vec<Diagnostic>,
    leads: Leads,
    cuts: Cuts,
    pictures: Option<Pictures>,
}

impl Editor {
    /// Opens what [`Importer`](crate::import::Importer) takes, or a panel file, a board file or
    /// both. Beside those, a PDF or a screenshot is only shown. A PDF that cannot be imported gives
    /// an empty panel to type into.
    ///
    /// Files are written only in `folder`. Without one, that is the folder of the first panel or
    /// board file, or else the current one.
    pub fn open(files: &[impl AsRef<Path>], folder: Option<&Path>) -> Result<Self, Error> {
        let files: Vec<&Path> = files.iter().map(AsRef::as_ref).collect();
        open::editor(&files, folder).map_err(Error)
    }

    /// Makes all of the changes, or none. One that leaves a mistake in the file is no error here:
    /// the [view](Self::view) has lint's message for it.
    pub fn apply(&mut self, changes: &[Change]) -> Result<(), Error> {
        let before = (self.panel.clone(), self.board.clone());
        let done = changes.iter().try_for_each(|change| self.make(change));
        if let Err(error) = done.and_then(|()| self.tidy()) {
            (self.panel, self.board) = before;
            return Err(Error(error));
        }
        self.layout += u64::from(changes.iter().any(Change::moves_items));
        if self.history.len() == MOST_UNDONE {
            self.history.pop_front();
        }
        self.history.push_back(before);
        Ok(())
    }

    /// Takes the last call of [`apply`](Self::apply) back, even if it has been saved since. A board
    /// file that has been saved stays.
    pub fn undo(&mut self) {
        let Some((panel, board)) = self.history.pop_back() else {
            return;
        };
        self.layout += 1;
        self.panel.text = panel.text;
        match (&mut self.board, board) {
            (Some(now), Some(then)) => now.text = then.text,
            (now, _) => *now = now.take().filter(Document::is_on_disk),
        }
    }

    /// Reads each file again that has changed on disk, and drops its unsaved changes.
    pub fn reload(&mut self) -> Result<(), Error> {
        self.layout += 1;
        self.history.clear();
        let mut documents = [&mut self.panel].into_iter().chain(&mut self.board);
        documents.try_for_each(Document::reload).map_err(Error)
    }

    /// The files that differ from what is on disk.
    pub fn unsaved(&self) -> Vec<&Path> {
        let unsaved = self.documents().filter(|it| !it.is_saved());
        unsaved.map(Document::path).collect()
    }

    /// Writes each file that was edited, atomically. If a file has changed on disk since it was
    /// read, none is written.
    pub fn save(&mut self) -> Result<(), Error> {
        let checked = self.documents().map(|it| it.check_disk(&self.folder));
        panel_spec::Error::collect(checked).map_err(Error)?;
        let mut documents = [&mut self.panel].into_iter().chain(&mut self.board);
        documents.try_for_each(Document::save).map_err(Error)
    }

    /// The board as it now stands, or the panel if there is none, to lint, solve or check.
    pub fn source(&self) -> PanelSource {
        match (&self.board, self.panel.source()) {
            (Some(board), Ok(panel)) => {
                board.panel_source().with_panel_text(panel.name, panel.text)
            }
            _ => self.panel.panel_source(),
        }
    }

    /// Renders one target from the files as they now stand.
    pub fn generate(&self, target: &str) -> Result<Output, Error> {
        Generator::new()
            .source(self.source())
            .target(target)
            .render()
    }

    /// The panel's bring-up sheet, whatever its board says. It has the drawings.
    pub fn bring_up_sheet(&self) -> Result<Output, Error> {
        let generator = Generator::new().source(self.panel.panel_source());
        generator.target("html").render()
    }

    /// Saves, and writes a target's files into the folder. Gives their paths.
    pub fn write_output(&mut self, target: &str) -> Result<Vec<PathBuf>, Error> {
        let output = self.generate(target)?;
        for file in output.files() {
            document::check_within(&self.folder.join(file.name()), &self.folder).map_err(Error)?;
        }
        self.save()?;
        output.write_to(&self.folder)
    }

    /// The command that does what [`write_output`](Self::write_output) does.
    pub fn command(&self, target: &str) -> String {
        let word = |path: &Path| shell_word(&path.to_string_lossy());
        let file = word(self.board.as_ref().unwrap_or(&self.panel).path());
        let folder = word(&document::or_current(&self.folder));
        let target = shell_word(target);
        format!("panel-gen generate {file} --target {target} --out-dir {folder}")
    }

    /// The pages of the datasheet, if one was named.
    pub fn pictures(&self) -> Option<&Pictures> {
        self.pictures.as_ref()
    }

    fn documents(&self) -> impl Iterator<Item = &Document> {
        [&self.panel].into_iter().chain(&self.board)
    }
}

fn refusal(message: impl Into<String>, hint: impl Into<String>) -> panel_spec::Error {
    panel_spec::Error::input(Diagnostic::error(message).hint(hint))
}
