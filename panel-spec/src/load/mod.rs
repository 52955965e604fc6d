//! Turns what a user names (a part, a datasheet or a board) into linted data.

pub mod boards;
pub mod controller;
mod extends;
pub mod library;
#[cfg(feature = "generator")]
mod raspberry_pi;

use std::path::{Path, PathBuf};
use std::sync::Arc;

#[cfg(feature = "generator")]
pub use self::raspberry_pi::{ModelClock, RASPBERRY_PI_4, raspberry_pi_clocks};
use crate::resolve::Request;
use crate::text::{parse, top_level_keys};
use crate::{At, Board, Choices, Diagnostic, Error, LintLog, Resolved, Sheet, Source, lint};

/// Reads files, and remembers which, so that build systems can watch them.
#[derive(Clone, Debug, Default)]
pub struct Files {
    /// What relative paths start from. Messages show paths without it.
    root: PathBuf,
    pub read: Vec<PathBuf>,
    /// A file that is not written yet.
    pending: Option<Arc<Source>>,
}

impl Files {
    pub fn under(root: impl Into<PathBuf>) -> Self {
        Self {
            root: root.into(),
            ..Self::default()
        }
    }

    /// Takes this text for the file that it is named after.
    pub fn with_pending(source: Source) -> Self {
        Self {
            pending: Some(Arc::new(source)),
            ..Self::default()
        }
    }

    pub fn read(&mut self, path: &Path) -> Result<Source, Error> {
        let full = self.root.join(path);
        let bytes = Source::read_bytes(&full)?;
        self.read.push(full);
        Source::decode(&path.display().to_string(), bytes)
    }

    /// Reads a file that another file names. Nothing may ever write to a pipe or a device, and
    /// reading it would then wait for ever.
    fn read_regular(&mut self, path: &Path) -> Result<Source, Error> {
        if let Some(source) = self
            .pending
            .as_deref()
            .filter(|it| Path::new(&it.name) == path)
        {
            return Ok(source.clone());
        }
        let metadata = std::fs::metadata(self.root.join(path));
        if metadata.is_ok_and(|metadata| !metadata.is_file() && !metadata.is_dir()) {
            let message = format!("{} is a pipe or a device, not a file", path.display());
            return Err(Error::input(Diagnostic::error(message)));
        }
        self.read(path)
    }

    /// Whether a name means a file, as against something built in.
    pub fn is_path(name: &str) -> bool {
        name.contains(['/', '\\'])
            || Path::new(name)
                .extension()
                .is_some_and(|extension| extension.eq_ignore_ascii_case("ron"))
    }
}

fn folder_of(file: &str) -> &Path {
    Path::new(file).parent().unwrap_or(Path::new(""))
}

/// Whether a name is that of a built-in panel or board.
pub fn is_built_in(name: &str) -> bool {
    boards::find(name).is_some() || library::find(name).is_ok()
}

/// A datasheet or a board, followed by the fields that it takes from its base.
#[cfg(feature = "generator")]
pub fn completed(source: Source) -> Result<Source, Error> {
    extends::complete(FileKind::of(&source), source, &mut Files::default())
}

/// What a RON file describes, going by its fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileKind {
    Datasheet,
    Board,
    Controller,
}

impl FileKind {
    pub fn of(source: &Source) -> Self {
        let mut kind = Self::Datasheet;
        for key in top_level_keys(&source.text) {
            match key {
                "part" | "timing" => return Self::Datasheet,
                "panel" | "mode" | "device_tree" | "pinned" => return Self::Board,
                // A datasheet never takes its `part` from its base.
                "extends" => kind = Self::Board,
                "controller" if kind != Self::Board => kind = Self::Controller,
                _ => {}
            }
        }
        kind
    }
}

impl Sheet {
    /// Completes a datasheet from the one that it extends, and reads it.
    fn load(source: Source, files: &mut Files) -> Result<(Self, Vec<Diagnostic>), Error> {
        Self::read(extends::complete(FileKind::Datasheet, source, files)?)
    }

    /// Reads and lints a whole datasheet, and gives its warnings.
    pub fn read(source: Source) -> Result<(Self, Vec<Diagnostic>), Error> {
        let source = Arc::new(source);
        let (data, mut report) = LintLog::after(&source, parse(&source)?);
        let sheet = Self {
            source: Arc::clone(&source),
            data,
        };
        lint::run(&sheet, &mut report);
        Ok((sheet, report.finish()?))
    }
}

/// A datasheet, with the choices of a board file if there is one.
#[derive(Clone, Debug)]
pub struct Input {
    /// The built-in part or board, or the file's name without its folder.
    pub name: String,
    pub sheet: Arc<Sheet>,
    /// All defaults, unless the input is a board file.
    pub board: Board,
    pub board_source: Option<Arc<Source>>,
    pub files: Files,
    pub warnings: Vec<Diagnostic>,
}

impl Input {
    /// Loads a built-in part or board, a datasheet file or a board file.
    pub fn load(name: &str, mut files: Files) -> Result<Self, Error> {
        if Files::is_path(name) {
            let source = files.read_regular(Path::new(name))?;
            return Self::from_source(source, files);
        }
        if let Some((name, source)) = boards::find(name) {
            return Self::from_board(name.to_owned(), source, files);
        }
        let sheet = library::find(name)?;
        Ok(Self::bare(
            sheet.data.part.clone(),
            sheet,
            files,
            Vec::new(),
        ))
    }

    /// Reads a datasheet or a board. Paths in a board start from the folder of `source.name`.
    pub fn from_source(source: Source, mut files: Files) -> Result<Self, Error> {
        let name = Path::new(&source.name)
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned();
        match FileKind::of(&source) {
            FileKind::Datasheet => Sheet::load(source, &mut files)
                .map(|(sheet, warnings)| Self::bare(name, sheet, files, warnings)),
            FileKind::Board => Self::from_board(name, source, files),
            FileKind::Controller => Err(Error::input(
                Diagnostic::error(format!("{} names no panel", source.name))
                    .located(Some(source.locate(At::ROOT)))
                    .hint(
                        "a board file has `panel: \"PART\"`; \
                           a controller file goes after --controller",
                    ),
            )),
        }
    }

    /// Makes every choice, with these overriding the board file's.
    pub fn resolve(&self, choices: &Choices) -> Result<Resolved, Error> {
        let mut board = self.board.clone();
        choices.apply(&mut board);
        self.resolve_board(board, choices)
    }

    /// `board` has the choices applied already.
    pub fn resolve_board(&self, board: Board, choices: &Choices) -> Result<Resolved, Error> {
        let mut request = Request {
            name: &self.name,
            sheet: &self.sheet,
            board,
            board_source: self.board_source.as_ref(),
            choices,
            warnings: self.warnings.clone(),
        };
        let mut files = self.files.clone();
        let controller = controller::of_board(&mut request, &mut files)?;
        let panel = Resolved::new(request, controller, files.read)?;
        lint::chip::run(panel, self.board_source.as_deref())
    }

    fn bare(name: String, sheet: Sheet, files: Files, warnings: Vec<Diagnostic>) -> Self {
        Self {
            name,
            sheet: Arc::new(sheet),
            board: Board::default(),
            board_source: None,
            files,
            warnings,
        }
    }

    fn from_board(name: String, source: Source, mut files: Files) -> Result<Self, Error> {
        let source = extends::complete(FileKind::Board, source, &mut files)?;
        let (mut board, mut report): (Board, LintLog<'_>) =
            LintLog::after(&source, parse(&source)?);
        lint::board::run(&board, &mut report);
        // A path starts from the file in which it is written, which may be a base.
        let path_in = |field: &'static str, path: &str| {
            folder_of(&source.locate(At::top(field)).file).join(path)
        };
        if let Some(controller) = board
            .controller
            .as_mut()
            .filter(|controller| Files::is_path(controller))
        {
            *controller = path_in("controller", controller).display().to_string();
        }
        let sheet = if Files::is_path(&board.panel) {
            files
                .read_regular(&path_in("panel", &board.panel))
                .and_then(|source| match FileKind::of(&source) {
                    FileKind::Datasheet => Sheet::load(source, &mut files),
                    _ => Err(Error::finding(
                        Diagnostic::error(format!("{} is not a datasheet", source.name))
                            .hint("a board names a built-in part or a datasheet file"),
                    )),
                })
        } else {
            library::find(&board.panel).map(|sheet| (sheet, Vec::new()))
        };
        let sheet = sheet.map_err(|mut error| {
            for diagnostic in error
                .diagnostics
                .iter_mut()
                .filter(|diagnostic| diagnostic.location.is_none())
            {
                diagnostic.location = report.locate(At::top("panel")).map(Box::new);
            }
            error
        });
        match (report.finish(), sheet) {
            (Ok(own), Ok((sheet, warnings))) => Ok(Self {
                board,
                board_source: Some(Arc::new(source)),
                ..Self::bare(name, sheet, files, [own, warnings].concat())
            }),
            (Err(own), Err(other)) => Err(own.and(other)),
            (Err(error), _) | (_, Err(error)) => Err(error),
        }
    }
}
