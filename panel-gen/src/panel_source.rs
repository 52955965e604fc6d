//! Names a panel, and the choices that are made for it.

use std::path::Path;

use panel_spec::{Choices, Error, Input, Resolved, Source};

use crate::inputs::Item;

/// A panel to solve, check or compare: a built-in part, a file or a text, with any choices.
///
/// Mistakes are reported by the call that takes it.
#[derive(Clone, Debug)]
#[must_use]
pub struct PanelSource {
    pub(crate) item: Item,
    pub(crate) choices: Vec<(String, String)>,
}

impl PanelSource {
    /// A built-in part, or the path of a datasheet or board file.
    pub fn named(name: impl AsRef<Path>) -> Self {
        Self {
            item: Item::named(name.as_ref()),
            choices: Vec::new(),
        }
    }

    /// The text of a datasheet or board file. Diagnostics call it `name`.
    pub fn from_text(name: impl AsRef<Path>, text: impl Into<String>) -> Self {
        Self {
            item: Item::from_text(name.as_ref(), text.into()),
            choices: Vec::new(),
        }
    }

    /// Makes a choice by the name of its flag, such as `choice("source-clock", "25MHz")`.
    pub fn choice(mut self, name: impl Into<String>, value: impl Into<String>) -> Self {
        self.choices.push((name.into(), value.into()));
        self
    }

    /// Takes this text for the datasheet file that a board names, which need not exist. `path` is
    /// the board's folder, joined with its `panel`.
    pub fn with_panel_text(mut self, path: impl AsRef<Path>, text: impl Into<String>) -> Self {
        self.item.pending = Some(Source::new(path.as_ref().display().to_string(), text));
        self
    }

    pub(crate) fn choices(&self) -> Result<Choices, Error> {
        parse_choices(&self.choices)
    }

    pub(crate) fn load(&self) -> Result<Input, Error> {
        self.item.only_panel()
    }

    pub(crate) fn resolve(&self) -> Result<Resolved, Error> {
        let choices = self.choices()?;
        self.load()?.resolve(&choices)
    }
}

/// Reads pairs of a flag's name and its value.
pub(crate) fn parse_choices(pairs: &[(String, String)]) -> Result<Choices, Error> {
    let mut choices = Choices::default();
    Error::collect(
        pairs
            .iter()
            .map(|(name, value)| choices.set(&name.replace('-', "_"), value)),
    )?;
    Ok(choices)
}
