//! The lists as tables.

use panel_spec::names::Named;

use super::{BoardEntry, ControllerEntry, PanelEntry};
use crate::report::{columns, words};

pub(crate) fn controllers(entries: &[ControllerEntry]) -> String {
    let mut rows = vec![
        ["CONTROLLER", "ALSO", "DESCRIPTION"]
            .map(str::to_owned)
            .into(),
    ];
    for entry in entries {
        let description = entry.description.clone().unwrap_or_default();
        rows.push(vec![
            entry.controller.clone(),
            entry.aliases.join(", "),
            description,
        ]);
    }
    columns(&rows)
}

pub(crate) fn panels(entries: &[PanelEntry]) -> String {
    let titles = "PART SUFFIX VENDOR PIXELS BUS MODES TRANSCRIPTION";
    let mut rows = vec![titles.split(' ').map(str::to_owned).collect()];
    rows.extend(entries.iter().map(row));
    columns(&rows)
}

fn row(panel: &PanelEntry) -> Vec<String> {
    let (width, height) = panel.resolution;
    let modes: Vec<&str> = panel.modes.iter().map(|mode| mode.name()).collect();
    vec![
        panel.part.clone(),
        panel.suffix.clone().unwrap_or_default(),
        panel.vendor.clone().unwrap_or_default(),
        format!("{width}x{height}"),
        panel.bus.map(Named::name).unwrap_or_default().to_owned(),
        modes.join(", "),
        words(&panel.transcription),
    ]
}

pub(crate) fn boards(entries: &[BoardEntry]) -> String {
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
