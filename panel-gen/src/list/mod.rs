//! The built-in panels, boards and controllers, as `panel-gen list` shows them, and the targets.
//!
//! ```
//! use panel_gen::list::{self, Filter};
//!
//! let found = list::panels(&Filter::default().word("kyocera").resolution(640, 480))?;
//! assert!(found.iter().any(|panel| panel.part == "TCG104VGLABANN"));
//! # Ok::<(), panel_gen::Error>(())
//! ```

mod boards;
#[cfg(feature = "cli")]
pub(crate) mod text;

use panel_core::{Bus, Link, Mode};
use panel_spec::load::controller;
use panel_spec::names::Named;
use panel_spec::sheet::{Datasheet, Setting, Transcription};
use panel_spec::timing::Setup;
use panel_spec::{Diagnostic, Error, library, suggest};
use serde::Serialize;

pub use self::boards::{BoardEntry, boards};
use crate::consumers;

/// One built-in panel. Its serialized form is an item of `list --json`.
#[derive(Clone, Debug, Serialize)]
pub struct PanelEntry {
    /// Its name, without the suffix.
    pub part: String,
    /// Its ordering suffix.
    pub suffix: Option<String>,
    /// Its maker.
    pub vendor: Option<String>,
    /// One line about it.
    pub description: Option<String>,
    /// The default width and height.
    pub resolution: (u16, u16),
    /// The default bus.
    pub bus: Option<Bus>,
    /// The default comes first.
    pub modes: Vec<Mode>,
    transcription: Transcription,
}

/// One built-in controller. Its serialized form is an item of `list --controllers --json`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ControllerEntry {
    /// Its name.
    pub controller: String,
    /// Its other names.
    pub aliases: Vec<String>,
    /// One line about it.
    pub description: Option<String>,
}

/// One kind of output.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct TargetEntry {
    /// Its name after `--target`.
    pub target: &'static str,
    /// One line about it.
    pub description: &'static str,
}

/// What a panel or a board must have to be listed. By default, all pass.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Filter {
    pub(crate) words: Vec<String>,
    pub(crate) resolution: Option<(u16, u16)>,
    pub(crate) bus: Option<String>,
}

impl Filter {
    /// A word that must be in its name, its vendor, its description, its base or its compatible.
    pub fn word(mut self, word: impl Into<String>) -> Self {
        self.words.push(word.into());
        self
    }

    /// A resolution that it must have.
    pub fn resolution(mut self, width: u16, height: u16) -> Self {
        self.resolution = Some((width, height));
        self
    }

    /// A bus such as `rgb666`, or a family such as `rgb` or `lvds`.
    pub fn bus(mut self, name: impl Into<String>) -> Self {
        self.bus = Some(name.into());
        self
    }

    /// The buses that `bus` names. Without it there are none.
    fn buses(&self) -> Result<Vec<Bus>, Error> {
        self.bus.as_deref().map_or(Ok(Vec::new()), buses_called)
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
        has_words(texts.into_iter().flatten(), &self.words)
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

/// The built-in panels that pass.
pub fn panels(filter: &Filter) -> Result<Vec<PanelEntry>, crate::Error> {
    let buses = filter.buses().map_err(crate::Error)?;
    let sheets = library::all()
        .map_err(crate::Error)?
        .into_iter()
        .map(|sheet| sheet.data);
    let found = sheets.filter(|sheet| filter.passes(sheet, &buses));
    Ok(found.map(PanelEntry::new).collect())
}

/// The built-in controllers that have each of the filter's words in a name or in their description.
pub fn controllers(filter: &Filter) -> Result<Vec<ControllerEntry>, crate::Error> {
    let all = controller::entries().map_err(crate::Error)?.into_iter();
    let entries = all.map(|it| ControllerEntry {
        controller: it.controller,
        aliases: it.aliases,
        description: it.description,
    });
    let passes = |entry: &ControllerEntry| {
        let texts = entry.aliases.iter().chain(&entry.description);
        has_words(texts.chain([&entry.controller]), &filter.words)
    };
    Ok(entries.filter(passes).collect())
}

/// Every target of [`Generator`](crate::Generator).
pub fn targets() -> Vec<TargetEntry> {
    let entry = |target: &consumers::Target| TargetEntry {
        target: target.name,
        description: target.about,
    };
    consumers::all().map(entry).collect()
}

impl PanelEntry {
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
