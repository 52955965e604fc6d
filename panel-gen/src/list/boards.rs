//! The built-in boards, as `panel-gen list` shows them.

use panel_core::Bus;
use panel_spec::load::boards;
use panel_spec::{Error, Files, Input};
use serde::Serialize;

use super::{Filter, has_words};

/// One built-in board. Its serialized form is an item of `list --boards --json`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct BoardEntry {
    /// Its name.
    pub board: String,
    /// Its maker.
    pub vendor: Option<String>,
    /// One line about it.
    pub description: Option<String>,
    /// Its panel's part.
    pub panel: String,
    /// Its controller's name.
    pub controller: Option<String>,
    /// The width and the height.
    pub resolution: (u16, u16),
    /// What the controller drives.
    pub wiring: Option<Bus>,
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

/// The built-in boards that pass. A word may also be in a board's panel or its controller.
pub fn boards(filter: &Filter) -> Result<Vec<BoardEntry>, crate::Error> {
    let buses = filter.buses().map_err(crate::Error)?;
    let mut entries =
        Error::collect(boards::names().map(BoardEntry::load)).map_err(crate::Error)?;
    entries.retain(|entry| {
        let optional = [&entry.vendor, &entry.description, &entry.controller];
        let texts = optional.into_iter().flatten();
        has_words(texts.chain([&entry.board, &entry.panel]), &filter.words)
            && filter
                .resolution
                .is_none_or(|size| size == entry.resolution)
            && (filter.bus.is_none() || entry.wiring.is_some_and(|bus| buses.contains(&bus)))
    });
    Ok(entries)
}
