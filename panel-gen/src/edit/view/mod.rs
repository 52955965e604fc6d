//! All that the page shows, worked out from the text of the files.

mod power;
mod questions;
mod solution;
mod sums;

use panel_core::{Bus, Mode, PinRole};
use panel_spec::{Diagnostic, Source};
use serde_json::{Value, json};

use super::document::{Document, or_current};
use super::tree::{self, items, typed};
use super::{Editor, skeleton};
use crate::solve::solve;

/// The fields of `interface` that a timing drawing shows.
pub(super) const LEVELS: [&str; 4] = ["sample_edge", "hsync", "vsync", "de"];

/// Whether a value is marked as one that a person has yet to read.
pub(super) fn is_unsure(value: &Value) -> bool {
    value["$"] == "Assumed" || value["$"] == "Unverified"
}

/// A file as it now stands, with the fields of its base.
struct Opened<'a> {
    side: &'static str,
    document: &'a Document,
    text: String,
    tree: Value,
}

impl<'a> Opened<'a> {
    fn new(side: &'static str, document: &'a Document) -> Self {
        let source = document.completed().or_else(|_| document.source());
        let text = source.map(|it: Source| it.text).unwrap_or_default();
        Self {
            side,
            document,
            tree: tree::read(&text),
            text,
        }
    }

    fn into_json(self) -> Value {
        let mut json = json!({
            "name": self.document.text.name,
            "is_saved": self.document.is_saved(),
            "has_changed_on_disk": self.document.has_changed_on_disk(),
            "lock": self.document.lock,
        });
        json["tree"] = self.tree;
        json
    }
}

impl Editor {
    /// The files as trees, lint's messages with the place of each, what is left to do, and the
    /// solved timing. Its keys are those that the page needs, and may change with any release.
    pub fn view(&self) -> Value {
        let panel = Opened::new("panel", &self.panel);
        let board = self.board.as_ref().map(|it| Opened::new("board", it));
        let files: Vec<&Opened<'_>> = [&panel].into_iter().chain(&board).collect();
        let solved = solve(&self.source());
        let diagnostics = match &solved {
            Ok(solution) => solution.warnings(),
            Err(error) => error.diagnostics(),
        };
        let messages: Vec<Value> = diagnostics
            .iter()
            .map(|it| message(&it.0, &files))
            .collect();
        let sheet = &panel.tree;
        let interface = &sheet["interface"];
        let mapping = tree::text(&tree::bare(&interface["bus"])["items"][0]);
        let has_init = files.iter().any(|it| !it.tree["init"].is_null());
        let mut view = json!({
            "layout": self.layout,
            "can_undo": !self.history.is_empty(),
            "folder": or_current(&self.folder).to_string_lossy(),
            "notices": self.notices.iter().map(|it| message(it, &[])).collect::<Vec<_>>(),
            "document": self.pictures.as_ref().map(|it| json!({ "name": it.name, "pages": it.count() })),
            "leads": self.leads,
            "messages": messages,
            "questions": questions::all(sheet, &self.cuts),
            "tables": self.tables(sheet),
            "levels": levels(sheet),
            "is_mapping_open": mapping == "Unknown",
            "is_init_open": !interface["needs_init"].is_null() && !has_init,
            "power": power::view(sheet, &panel.text),
            "other_items": skeleton::other_items(&panel.text),
            "solution": solved.ok().as_ref().map(solution::view),
        });
        view["panel"] = panel.into_json();
        view["board"] = board.map_or(Value::Null, Opened::into_json);
        view
    }

    /// Each table, connector and block that may hold a value from a picture, with its cut.
    fn tables(&self, sheet: &Value) -> Vec<Value> {
        let lists = [
            "timing",
            "electrical",
            "absolute_maxima",
            "environment",
            "backlight.tables",
            "connectors",
        ];
        let mut tables = Vec::new();
        for list in lists {
            let field = list.split('.').next().unwrap_or(list);
            let own = list.split('.').fold(sheet, |value, step| &value[step]);
            tables.extend(items(own).iter().enumerate().map(|(index, table)| {
                let sums = (field == "timing").then(|| sums::of(sheet, table));
                let cut = self.cuts.table(field, table);
                json!({ "at": format!("panel.{list}.{index}"), "cut": cut, "sums": sums })
            }));
        }
        for field in ["mechanics", "power"] {
            let cut = self.cuts.table(field, &sheet[field]);
            tables.push(json!({ "at": format!("panel.{field}"), "cut": cut }));
        }
        tables
    }
}

/// The polarities and the edge that this panel reads.
fn levels(sheet: &Value) -> Vec<Value> {
    let each = |list: &str, field: &'static str| {
        items(&sheet[list])
            .iter()
            .flat_map(move |it| items(&it[field]))
    };
    let modes: Vec<Mode> = each("timing", "modes").filter_map(typed).collect();
    // Only these roles bear on it, and most pins have others.
    let roles = each("connectors", "pins").map(|pin| &pin["is"]);
    let roles = roles.filter(|role| ["Clock", "HSync", "VSync", "De"].contains(&tree::text(role)));
    let roles: Vec<PinRole> = roles.filter_map(typed).collect();
    let bus: Option<Bus> = typed(&sheet["interface"]["bus"]);
    let level = |field: &str| {
        let value = &sheet["interface"][field];
        json!({ "field": field, "is_open": value.is_null() || is_unsure(value) })
    };
    let read = panel_import::draft::levels_read(bus, &modes, &roles);
    read.into_iter().map(level).collect()
}

/// A diagnostic, with the path of the value that it points at in one of the files.
fn message(diagnostic: &Diagnostic, files: &[&Opened<'_>]) -> Value {
    let place = diagnostic.location.as_deref();
    let at = place.and_then(|place| {
        let file = files
            .iter()
            .find(|it| it.document.text.name == place.file)?;
        let steps = tree::path_to(&file.text, place);
        Some([vec![file.side.to_owned()], steps].concat().join("."))
    });
    let notes: Vec<&String> = diagnostic.notes.iter().map(|(note, _)| note).collect();
    json!({
        "is_error": diagnostic.is_error,
        "text": diagnostic.message,
        "notes": notes,
        "hints": diagnostic.hints,
        "at": at,
        "line": place.map(|it| format!("{}, line {}", it.file, it.line)),
    })
}

/// Diagnostics that point at no field.
pub(super) fn messages(diagnostics: &[Diagnostic]) -> Value {
    diagnostics.iter().map(|it| message(it, &[])).collect()
}
