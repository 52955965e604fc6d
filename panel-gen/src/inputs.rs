//! Expands what a user names into single panels.

use std::fs;
use std::path::{Path, PathBuf};

use panel_spec::{Diagnostic, Error, FileKind, Files, Input, Source, library, load};

/// A built-in part or board, one file or one text.
#[derive(Clone, Debug)]
pub(crate) struct Item {
    name: PathBuf,
    origin: Origin,
    /// Whether it came from a folder or from `--all`, and not by its own name.
    pub is_bulk: bool,
    /// A file that it names, as it will be once it is saved.
    pub pending: Option<Source>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Origin {
    BuiltIn,
    File,
    Text(String),
}

/// What an item turned out to be.
pub(crate) enum Loaded {
    Panel(Box<Input>),
    Controller(Source),
}

impl Loaded {
    fn into_panel(self) -> Result<Input, Error> {
        match self {
            Self::Panel(input) => Ok(*input),
            Self::Controller(source) => Input::from_source(source, Files::default()),
        }
    }
}

impl Item {
    fn built_in() -> impl Iterator<Item = Self> {
        library::parts().map(|part| Self {
            name: part.into(),
            origin: Origin::BuiltIn,
            is_bulk: true,
            pending: None,
        })
    }

    /// A bare word is a built-in part or board, unless there is none and a file has that name.
    pub fn named(name: &Path) -> Self {
        let text = name.to_string_lossy();
        let is_file = Files::is_path(&text) || (name.exists() && !load::is_built_in(&text));
        let origin = if is_file {
            Origin::File
        } else {
            Origin::BuiltIn
        };
        Self {
            name: name.to_owned(),
            origin,
            is_bulk: false,
            pending: None,
        }
    }

    pub fn from_text(name: &Path, text: String) -> Self {
        Self {
            name: name.to_owned(),
            origin: Origin::Text(text),
            is_bulk: false,
            pending: None,
        }
    }

    pub fn is_built_in(&self) -> bool {
        self.origin == Origin::BuiltIn
    }

    pub fn load(&self) -> Result<Loaded, Error> {
        let name = self.name.to_string_lossy();
        let mut files = self
            .pending
            .clone()
            .map(Files::with_pending)
            .unwrap_or_default();
        let panel = |input: Input| Loaded::Panel(Box::new(input));
        let source = match &self.origin {
            Origin::BuiltIn => return Input::load(&name, files).map(panel),
            Origin::File => files.read(&self.name)?,
            Origin::Text(text) => Source::decode(&name, text.as_bytes().to_vec())?,
        };
        match FileKind::of(&source) {
            FileKind::Controller => Ok(Loaded::Controller(source)),
            FileKind::Datasheet | FileKind::Board => Input::from_source(source, files).map(panel),
        }
    }

    /// The panel. `None` for a controller file that lies in a folder of panels.
    pub fn panel(&self) -> Result<Option<Input>, Error> {
        match self.load()? {
            Loaded::Controller(_) if self.is_bulk => Ok(None),
            loaded => loaded.into_panel().map(Some),
        }
    }

    /// The panel. A controller file is an error.
    pub fn only_panel(&self) -> Result<Input, Error> {
        self.load()?.into_panel()
    }

    pub fn name(&self) -> std::path::Display<'_> {
        self.name.display()
    }
}

/// The items of some names, and the folders that were listed to find them.
#[derive(Default)]
pub(crate) struct Listing {
    pub items: Vec<Item>,
    pub folders: Vec<PathBuf>,
}

impl Listing {
    /// Replaces each folder by the files in it, and adds the built-in parts if they are wanted.
    pub fn new(named: impl IntoIterator<Item = Item>, with_built_in: bool) -> Result<Self, Error> {
        let mut listing = Self::default();
        for item in named {
            let (name, before) = (&item.name, listing.items.len());
            if !(item.origin == Origin::File && name.is_dir()) {
                listing.items.push(item);
                continue;
            }
            listing.walk(name)?;
            if listing.items.len() == before {
                return Err(Error::input(Diagnostic::error(format!(
                    "{} holds no .ron file",
                    name.display()
                ))));
            }
        }
        if with_built_in {
            listing.items.extend(Item::built_in());
        }
        Ok(listing)
    }

    /// Hidden entries are passed over, and links to folders too, since they may form a loop.
    fn walk(&mut self, folder: &Path) -> Result<(), Error> {
        let entries =
            fs::read_dir(folder).and_then(|entries| entries.collect::<Result<Vec<_>, _>>());
        let mut entries = entries.map_err(|error| {
            Error::input(Diagnostic::error(format!(
                "cannot read {}: {error}",
                folder.display()
            )))
        })?;
        entries.sort_by_cached_key(fs::DirEntry::file_name);
        self.folders.push(folder.to_owned());
        for entry in entries
            .iter()
            .filter(|entry| !entry.file_name().to_string_lossy().starts_with('.'))
        {
            let path = entry.path();
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                self.walk(&path)?;
            } else if is_ron_file(&path) {
                self.items.push(Item {
                    name: path,
                    origin: Origin::File,
                    is_bulk: true,
                    pending: None,
                });
            }
        }
        Ok(())
    }
}

/// A pipe or a device is no such file, since reading it could wait for ever. A broken link counts
/// as one, so that it is reported.
fn is_ron_file(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    let is_special = fs::metadata(path).is_ok_and(|metadata| !metadata.is_file());
    extension.eq_ignore_ascii_case("ron") && !is_special
}
