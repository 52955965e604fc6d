//! Expands what a user names into single panels.

use std::fs;
use std::path::{Path, PathBuf};

use panel_spec::{Diagnostic, Error, FileKind, Files, Input, Source, library};

/// A built-in part or one file.
pub(crate) struct Item {
    name: PathBuf,
    is_file: bool,
    /// Whether it came from a folder or from `--all`, and not by its own name.
    pub is_bulk: bool,
}

/// What an item turned out to be.
pub(crate) enum Loaded {
    Panel(Box<Input>),
    Controller(Source),
}

impl Item {
    pub fn built_in() -> impl Iterator<Item = Self> {
        library::parts().map(|part| Self {
            name: part.into(),
            is_file: false,
            is_bulk: true,
        })
    }

    /// A bare word is a built-in part, unless there is none and a file has that name.
    pub fn named(name: &Path) -> Self {
        let text = name.to_string_lossy();
        let is_file = Files::is_path(&text) || (name.exists() && library::find(&text).is_err());
        Self {
            name: name.to_owned(),
            is_file,
            is_bulk: false,
        }
    }

    pub fn load(&self) -> Result<Loaded, Error> {
        let mut files = Files::default();
        let input = if self.is_file {
            let source = files.read(&self.name)?;
            if FileKind::of(&source) == FileKind::Controller {
                return Ok(Loaded::Controller(source));
            }
            Input::from_source(source, files)
        } else {
            Input::load(&self.name.to_string_lossy(), files)
        };
        input.map(|input| Loaded::Panel(Box::new(input)))
    }

    /// The panel. `None` for a controller file that lies in a folder of panels.
    pub fn panel(&self) -> Result<Option<Input>, Error> {
        match self.load()? {
            Loaded::Panel(input) => Ok(Some(*input)),
            Loaded::Controller(_) if self.is_bulk => Ok(None),
            Loaded::Controller(source) => Input::from_source(source, Files::default()).map(Some),
        }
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
    pub fn new(names: &[PathBuf]) -> Result<Self, Error> {
        let mut listing = Self::default();
        for name in names {
            let (item, before) = (Item::named(name), listing.items.len());
            if !(item.is_file && name.is_dir()) {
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
            } else if path
                .extension()
                .is_some_and(|extension| extension.eq_ignore_ascii_case("ron"))
            {
                self.items.push(Item {
                    name: path,
                    is_file: true,
                    is_bulk: true,
                });
            }
        }
        Ok(())
    }
}
