//! The built-in panels, as `panel-gen list` shows them.

use panel_core::{Bus, Mode};
use panel_spec::names::Named;
use panel_spec::sheet::{Datasheet, Transcription};
use panel_spec::timing::Setup;
use panel_spec::{Error, library};
use serde::Serialize;

use crate::report::{columns, words};

/// One built-in panel. Its serialized form is an item of `list --json`.
#[derive(Serialize)]
pub(crate) struct Entry {
    part: String,
    suffix: Option<String>,
    vendor: Option<String>,
    description: Option<String>,
    resolution: (u16, u16),
    bus: Option<Bus>,
    /// The default comes first.
    modes: Vec<Mode>,
    transcription: Transcription,
}

pub(crate) fn entries() -> Result<Vec<Entry>, Error> {
    let sheets = Error::collect(library::parts().map(|part| library::find(&part)))?;
    let entries = sheets.into_iter().map(|sheet| Entry::new(sheet.data));
    Ok(entries.collect())
}

/// The entries as a table.
pub(crate) fn text(entries: &[Entry]) -> String {
    let titles = "PART SUFFIX VENDOR PIXELS BUS MODES TRANSCRIPTION";
    let mut rows = vec![titles.split(' ').map(str::to_owned).collect()];
    rows.extend(entries.iter().map(Entry::row));
    columns(&rows)
}

impl Entry {
    fn new(sheet: Datasheet) -> Self {
        Self {
            bus: sheet.bus(),
            modes: modes(&sheet),
            transcription: sheet.source.transcription,
            part: sheet.part,
            suffix: sheet.suffix,
            vendor: sheet.vendor,
            description: sheet.description,
            resolution: sheet.resolution,
        }
    }

    fn row(&self) -> Vec<String> {
        let (width, height) = self.resolution;
        let modes: Vec<&str> = self.modes.iter().map(|mode| mode.name()).collect();
        vec![
            self.part.clone(),
            self.suffix.clone().unwrap_or_default(),
            self.vendor.clone().unwrap_or_default(),
            format!("{width}x{height}"),
            self.bus.map(Named::name).unwrap_or_default().to_owned(),
            modes.join(", "),
            words(&self.transcription),
        ]
    }
}

/// The modes that `--mode` can select while every other choice keeps its default.
fn modes(sheet: &Datasheet) -> Vec<Mode> {
    let setups = Setup::all(sheet);
    let Some(default) = setups.first() else {
        return Vec::new();
    };
    let differs_only_in_mode = |setup: &&Setup| {
        let mode = setup.mode;
        **setup
            == Setup {
                mode,
                ..default.clone()
            }
    };
    let alternatives = setups.iter().filter(differs_only_in_mode);
    alternatives.map(|setup| setup.mode).collect()
}
