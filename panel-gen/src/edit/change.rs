//! The changes that can be made, and how each reaches the text.

use std::path::Path;

use panel_spec::load::boards;
use panel_spec::{Error, Files, MAX_FILE_BYTES, Splice, names, suggest};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::document::{Document, free_path};
use super::{Editor, refusal, skeleton, tree};
use crate::splice::Edit;

/// The fields of a built-in board that hold whichever panel is fitted.
const HARDWARE: [&str; 13] = [
    "controller",
    "source_clock",
    "dividers",
    "memory",
    "wiring",
    "color_order",
    "gpio",
    "expander",
    "reminders",
    "skew",
    "ports",
    "zephyr",
    "device_tree",
];

/// One change to the panel file or the board file.
///
/// `at` is `panel` or `board`, and then the names and indices on the way to a value, with dots
/// between them: `panel.timing.0.rows.3.typ`. The first change to `board` starts a board file.
///
/// | RON | `value` |
/// |---|---|
/// | `"text"`, `12`, `true`, `[..]` | The same in JSON |
/// | `(min: "1")` | `{"min": "1"}` |
/// | `Rising` | `{"$": "Rising"}` |
/// | `Supply("VDD")`, `(800, 480)` | `{"$": "Supply", "items": ["VDD"]}`, `{"$": "", "items": [800, 480]}` |
/// | `Corrected(to: "1", ..)` | `{"$": "Corrected", "fields": {"to": "1", ..}}` |
/// | `{"PLLM": 25}` | `{"$map": {"PLLM": 25}}` |
#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Change {
    /// Replaces a value, or adds a field.
    Set { at: String, value: Value },
    /// Adds an item to the end of a list.
    Append { at: String, value: Value },
    /// Removes a field or an item.
    Remove { at: String },
    /// Makes a row of a wait that the import left as a comment, by its index among those. `of` says
    /// what it spans.
    PlaceWait { wait: usize, of: Value },
    /// Takes the controller, the memory and the pins of a built-in board.
    UseBoard { name: String },
}

impl Change {
    pub(super) fn moves_items(&self) -> bool {
        match self {
            Self::Remove { at } => at.ends_with(|c: char| c.is_ascii_digit()),
            Self::PlaceWait { .. } => true,
            Self::Set { .. } | Self::Append { .. } | Self::UseBoard { .. } => false,
        }
    }
}

fn ron(value: &Value) -> Result<String, Error> {
    let hint = "a word has only ASCII letters, digits and `_.+-`";
    tree::ron(value).ok_or_else(|| refusal(format!("{value} cannot be written as RON"), hint))
}

impl Editor {
    pub(super) fn make(&mut self, change: &Change) -> Result<(), Error> {
        match change {
            Change::Set { at, value } => {
                if at.ends_with(".controller") && value.as_str().is_none_or(Files::is_path) {
                    return Err(names_a_file(at));
                }
                let value = ron(value)?;
                self.edit(at, |text, path| text.set_value(path, &value))
            }
            Change::Append { at, value } => {
                let value = ron(value)?;
                self.edit(at, |text, path| text.push(path, &value))
            }
            Change::Remove { at } => self.edit(at, |text, path| {
                text.remove_value(path);
                Some(())
            }),
            Change::PlaceWait { wait, of } => {
                let (of, source) = (ron(of)?, self.panel.source()?);
                self.edit("panel.power.rows", |text, path| {
                    let wait = skeleton::waits(&source.text).nth(*wait)?;
                    text.remove_comment_lines(|number, _| number == wait.comment);
                    text.push(path, &wait.row(&of))
                })
            }
            Change::UseBoard { name } => self.use_board(name),
        }
    }

    /// Removes what the import left for the user to fill in, where that is now done.
    pub(super) fn tidy(&mut self) -> Result<(), Error> {
        let is_untouched = self.panel.is_saved();
        if !is_untouched {
            let text = self.panel.source()?.text;
            skeleton::tidy(&mut self.panel.text, &text);
        }
        Ok(())
    }

    fn edit(
        &mut self,
        at: &str,
        edit: impl FnOnce(&mut Edit, &[&str]) -> Option<()>,
    ) -> Result<(), Error> {
        let no_place = || refusal(format!("there is no place `{at}`"), "load the page again");
        let steps: Vec<&str> = at.split('.').collect();
        let is_step = |step: &&str| !step.is_empty() && tree::is_word(step);
        let (document, path) = match &steps[..] {
            [_] => return Err(no_place()),
            _ if !steps.iter().all(is_step) || steps[1].parse::<usize>().is_ok() => {
                return Err(no_place());
            }
            [_, "panel" | "extends", ..] | [_, "controller", _, ..] => {
                return Err(names_a_file(at));
            }
            ["panel", path @ ..] => (&mut self.panel, path),
            ["board", path @ ..] => (self.started_board(), path),
            _ => return Err(no_place()),
        };
        if let Some(why) = &document.lock {
            let (why, hint) = why.split_once("; ").unwrap_or((why, ""));
            return Err(refusal(
                format!("{} cannot be changed: {why}", document.text.name),
                hint,
            ));
        }
        // A field replaces the base's whole, so the rest of it must come along.
        if !document.text.has(&path[..1]) {
            let whole = document.completed()?.text;
            if let Some(inherited) = Splice::entry(&whole, &path[..1]) {
                let copied = document.text.set_value(&path[..1], &whole[inherited.value]);
                copied.ok_or_else(no_place)?;
            }
        }
        edit(&mut document.text, path).ok_or_else(no_place)?;
        if document.text.bytes().len() as u64 > MAX_FILE_BYTES {
            return Err(refusal(
                "the file would be larger than 4 MiB",
                "it was left as it is",
            ));
        }
        Ok(())
    }

    fn started_board(&mut self) -> &mut Document {
        let (panel, folder) = (&self.panel, &self.folder);
        self.board.get_or_insert_with(|| {
            let path = panel.path();
            let (folder, name) = match (&panel.lock, path.parent(), path.file_name()) {
                (None, Some(own), Some(name)) => (own, Path::new(name).to_owned()),
                _ => (folder.as_path(), crate::write::real_path(path)),
            };
            let stem = names::stem(&path.file_stem().unwrap_or_default().to_string_lossy());
            let name = tree::ron(&json!(name.to_string_lossy())).unwrap_or_default();
            let text = format!("(\n    format: 1,\n    panel: {name},\n)\n");
            Document::new(&free_path(folder, &format!("{stem}-board")), &text)
        })
    }

    fn use_board(&mut self, name: &str) -> Result<(), Error> {
        let theirs = boards::source(name).ok_or_else(|| {
            let names: Vec<&str> = boards::names().collect();
            refusal(format!("there is no board `{name}`"), suggest(name, &names))
        })??;
        for field in HARDWARE {
            let value = Splice::entry(&theirs.text, &[field]).map(|it| &theirs.text[it.value]);
            self.edit(&format!("board.{field}"), |text, path| match value {
                Some(value) => text.set_value(path, value),
                None => {
                    text.remove_value(path);
                    Some(())
                }
            })?;
        }
        self.make(&Change::Set {
            at: "board.description".to_owned(),
            value: format!("The controller and the pins of {name}").into(),
        })
    }
}

/// Only the files that the user named are read.
fn names_a_file(at: &str) -> Error {
    refusal(
        format!("`{at}` would name another file, which cannot be done here"),
        "change it in a text editor",
    )
}
