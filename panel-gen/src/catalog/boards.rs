//! The built-in boards, as `panel-gen list` shows them.

use panel_core::Bus;
use panel_spec::load::boards;
use panel_spec::{Error, Files, Input};
use serde::Serialize;

use super::{Filter, has_words};
use crate::report::columns;

/// One built-in board. Its serialized form is an item of `list --boards --json`.
#[derive(Serialize)]
pub(crate) struct BoardEntry {
    board: String,
    vendor: Option<String>,
    description: Option<String>,
    panel: String,
    controller: Option<String>,
    resolution: (u16, u16),
    /// What the controller drives.
    wiring: Option<Bus>,
}

impl BoardEntry {
    fn load(name: &str) -> Result<Self, Error> {
        let Input { board, sheet, .. } = Input::load(name, Files::default())?;
        Ok(Self {
            board: name.to_owned(),
            vendor: board.vendor,
            description: board.description,
            panel: sheet.data.part.clone(),
            controller: board.controller,
            resolution: board.resolution.unwrap_or(sheet.data.resolution),
            wiring: board.wiring.or(board.bus).or(sheet.data.bus()),
        })
    }
}

/// The boards that pass. A word may also be in a board's panel or its controller.
pub(crate) fn entries(filter: &Filter<'_>) -> Result<Vec<BoardEntry>, Error> {
    let buses = filter.buses()?;
    let mut entries = Error::collect(boards::names().map(BoardEntry::load))?;
    entries.retain(|entry| {
        let optional = [&entry.vendor, &entry.description, &entry.controller];
        let texts = optional.into_iter().flatten();
        has_words(texts.chain([&entry.board, &entry.panel]), filter.words)
            && filter
                .resolution
                .is_none_or(|size| size == entry.resolution)
            && (filter.bus.is_none() || entry.wiring.is_some_and(|bus| buses.contains(&bus)))
    });
    Ok(entries)
}

/// The entries as a table.
pub(crate) fn text(entries: &[BoardEntry]) -> String {
    let titles = "BOARD PIXELS CONTROLLER DESCRIPTION";
    let mut rows = vec![titles.split(' ').map(str::to_owned).collect()];
    for entry in entries {
        let (width, height) = entry.resolution;
        rows.push(vec![
            entry.board.clone(),
            format!("{width}x{height}"),
            entry.controller.clone().unwrap_or_default(),
            entry.description.clone().unwrap_or_default(),
        ]);
    }
    columns(&rows)
}
