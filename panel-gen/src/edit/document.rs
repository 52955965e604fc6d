//! One RON file: its text as edited, and what the disk held.

use std::path::{Path, PathBuf};

use panel_spec::{Error, Source, load};

use super::refusal;
use crate::splice::Edit;
use crate::{PanelSource, write};

#[derive(Clone)]
pub(super) struct Document {
    pub text: Edit,
    /// As last read or written. `None` for a new file.
    on_disk: Option<Vec<u8>>,
    /// Why it cannot be changed.
    pub lock: Option<String>,
}

impl Document {
    pub fn new(path: &Path, text: &str) -> Self {
        Self {
            text: Edit::of_bytes(path, text.as_bytes().to_vec()),
            on_disk: None,
            lock: None,
        }
    }

    /// A file outside `folder` is only shown.
    pub fn read(path: &Path, folder: &Path) -> Result<Self, Error> {
        if path.metadata().is_ok_and(|it| !it.is_file()) {
            let message = format!("{} is not a regular file", path.display());
            return Err(refusal(message, "name a panel or a board file"));
        }
        let text = Edit::open(path)?;
        text.source()?;
        let outside = format!(
            "it lies outside {}; name a folder that holds it with --out-dir",
            or_current(folder).display()
        );
        Ok(Self {
            on_disk: Some(text.bytes().to_vec()),
            text,
            lock: check_within(path, folder).err().map(|_| outside),
        })
    }

    pub fn built_in(part: &str, text: &str) -> Self {
        let advice = format!("`panel-gen new FILE --from {part}` makes a copy to edit");
        Self {
            on_disk: Some(text.as_bytes().to_vec()),
            lock: Some(format!("it is built in; {advice}")),
            ..Self::new(Path::new(part), text)
        }
    }

    pub fn path(&self) -> &Path {
        Path::new(&self.text.name)
    }

    pub fn source(&self) -> Result<Source, Error> {
        self.text.source()
    }

    /// The text, followed by the fields that it takes from its base.
    pub fn completed(&self) -> Result<Source, Error> {
        load::completed(self.source()?)
    }

    pub fn panel_source(&self) -> PanelSource {
        match self.source() {
            Ok(source) if self.lock.is_none() => PanelSource::from_text(source.name, source.text),
            _ => PanelSource::named(self.path()),
        }
    }

    pub fn is_on_disk(&self) -> bool {
        self.on_disk.is_some()
    }

    pub fn is_saved(&self) -> bool {
        self.on_disk.as_deref() == Some(self.text.bytes())
    }

    pub fn has_changed_on_disk(&self) -> bool {
        match (&self.on_disk, self.path().symlink_metadata()) {
            (_, Err(_)) => false,
            (None, Ok(_)) => true,
            (Some(old), Ok(_)) => {
                self.lock.is_none()
                    && !(self.path().is_file()
                        && Source::read_bytes(self.path()).is_ok_and(|now| now == *old))
            }
        }
    }

    pub fn check_disk(&self, folder: &Path) -> Result<(), Error> {
        if self.has_changed_on_disk() {
            return Err(refusal(
                format!(
                    "{} has changed on disk, so nothing was saved",
                    self.text.name
                ),
                "move it away and save again, or read it again and lose the changes made here",
            ));
        }
        match self.lock {
            Some(_) => Ok(()),
            None => check_within(self.path(), folder),
        }
    }

    pub fn save(&mut self) -> Result<(), Error> {
        let exists = self.path().symlink_metadata().is_ok();
        if self.lock.is_some() || (exists && self.is_saved()) {
            return Ok(());
        } else if exists && self.is_on_disk() {
            self.text.save(self.path())?;
        } else {
            write::new(self.path(), self.text.bytes())?;
        }
        self.on_disk = Some(self.text.bytes().to_vec());
        Ok(())
    }

    pub fn reload(&mut self) -> Result<(), Error> {
        if self.has_changed_on_disk() {
            let folder = self.path().parent().unwrap_or(Path::new(""));
            *self = Self::read(self.path(), folder)?;
        }
        Ok(())
    }
}

pub(super) fn or_current(folder: &Path) -> PathBuf {
    match folder.as_os_str().is_empty() {
        true => PathBuf::from("."),
        false => folder.to_owned(),
    }
}

/// Refuses a path that leads out of the folder, as a link may.
pub(super) fn check_within(path: &Path, folder: &Path) -> Result<(), Error> {
    if write::real_path(path).starts_with(write::real_path(&or_current(folder))) {
        return Ok(());
    }
    Err(refusal(
        format!(
            "{} leads out of {}",
            path.display(),
            or_current(folder).display()
        ),
        "nothing was written; only that folder is written to",
    ))
}

/// A path in the folder that no file has: `STEM.ron`, or else `STEM-2.ron` and so on.
pub(super) fn free_path(folder: &Path, stem: &str) -> PathBuf {
    let mut path = folder.join(format!("{stem}.ron"));
    for number in 2.. {
        if path.symlink_metadata().is_err() {
            break;
        }
        path = folder.join(format!("{stem}-{number}.ron"));
    }
    path
}
