//! The built-in panels, boards and controllers, as `panel-gen list` shows them.

pub(crate) mod boards;

use panel_core::{Bus, Link, Mode};
use panel_spec::load::controller::{self, ControllerEntry};
use panel_spec::names::Named;
use panel_spec::sheet::{Datasheet, Setting, Transcription};
use panel_spec::timing::Setup;
use panel_spec::{Diagnostic, Error, library, suggest};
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

/// What a panel or a board must have to be listed.
pub(crate) struct Filter<'a> {
    /// Each must be in its part, its vendor, its description, its base or its compatible.
    pub words: &'a [String],
    pub resolution: Option<(u16, u16)>,
    /// A bus such as `rgb666`, or a family such as `rgb` or `lvds`.
    pub bus: Option<&'a str>,
}

impl Filter<'_> {
    /// The buses that `bus` names. Without it there are none.
    fn buses(&self) -> Result<Vec<Bus>, Error> {
        self.bus.map_or(Ok(Vec::new()), buses_called)
    }

    fn passes(&self, sheet: &Datasheet, wanted_buses: &[Bus]) -> bool {
        let name = Some(sheet.full_name());
        let (vendor, compatible) = (&sheet.vendor, &sheet.kernel_compatible);
        let texts = [
            &name,
            vendor,
            &sheet.description,
            &sheet.extends,
            compatible,
        ];
        let setups = Setup::all(sheet);
        let has_size = |size| setups.iter().any(|setup| setup.resolution == size);
        let printed = setups.iter().filter_map(|setup| setup.printed_bus(sheet));
        let strapped = sheet.straps.iter().filter_map(|strap| match strap.selects {
            Setting::Bus(bus) => Some(bus),
            _ => None,
        });
        let mut buses = printed.chain(strapped);
        has_words(texts.into_iter().flatten(), self.words)
            && self.resolution.is_none_or(has_size)
            && (self.bus.is_none() || buses.any(|bus| wanted_buses.contains(&bus)))
    }
}

/// Whether each word is in one of the texts, in any letter case.
fn has_words<'a>(texts: impl Iterator<Item = &'a String>, words: &[String]) -> bool {
    let texts: Vec<String> = texts.map(|text| text.to_lowercase()).collect();
    let mut words = words.iter().map(|word| word.to_lowercase());
    words.all(|word| texts.iter().any(|text| text.contains(&word)))
}

/// The buses of a name or of a family. `lvds` includes those with two links.
fn buses_called(name: &str) -> Result<Vec<Bus>, Error> {
    let wanted = name.to_ascii_lowercase().replace('_', "-");
    let in_family = |bus: Bus| match bus.link() {
        Link::Parallel => ["rgb", "parallel"].contains(&wanted.as_str()),
        Link::SerialRgb => wanted == "serial-rgb",
        Link::Lvds => wanted == "lvds",
        Link::DualLvds => ["lvds", "dual-lvds"].contains(&wanted.as_str()),
        Link::Edp => wanted == "edp",
        Link::Dsi => wanted == "dsi",
    };
    let all = Bus::NAMES.iter().map(|&(_, bus)| bus);
    let buses: Vec<Bus> = all
        .filter(|&bus| bus.name() == wanted || in_family(bus))
        .collect();
    if buses.is_empty() {
        let names: Vec<&str> = Bus::NAMES.iter().map(|&(name, _)| name).collect();
        let error = Diagnostic::error(format!("`{name}` is not a bus"))
            .hint(suggest(name, &names))
            .hint("the families are rgb, serial-rgb, lvds, dual-lvds, edp and dsi");
        return Err(Error::input(error));
    }
    Ok(buses)
}

pub(crate) fn entries(filter: &Filter<'_>) -> Result<Vec<Entry>, Error> {
    let buses = filter.buses()?;
    let sheets = library::all()?.into_iter().map(|sheet| sheet.data);
    let found = sheets.filter(|sheet| filter.passes(sheet, &buses));
    Ok(found.map(Entry::new).collect())
}

/// The controllers that have each word in a name or in their description.
pub(crate) fn controllers(words: &[String]) -> Result<Vec<ControllerEntry>, Error> {
    let mut entries = controller::entries()?;
    entries.retain(|entry| {
        let texts = entry.aliases.iter().chain(&entry.description);
        has_words(texts.chain([&entry.controller]), words)
    });
    Ok(entries)
}

pub(crate) fn controllers_text(entries: &[ControllerEntry]) -> String {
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
