//! What is left for the user after an import.

use std::fmt;

/// Something that the import could not read, and that does not stop the file from being used.
/// It prints as one line, with its pages.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ToDo(pub(super) panel_import::draft::ToDo);

impl ToDo {
    /// The top-level field of the panel file that it is about, such as `power`.
    pub fn field(&self) -> &str {
        self.0.field
    }

    /// What to do, without the pages.
    pub fn text(&self) -> &str {
        &self.0.what
    }

    /// The pages of the datasheet to read, counted from 1. Empty if none is known.
    pub fn pages(&self) -> &[u32] {
        &self.0.pages
    }
}

impl fmt::Display for ToDo {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
