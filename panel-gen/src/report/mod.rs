//! A panel as tables of text, which `show` prints and the bring-up sheet lays out.

mod align;
mod board;
mod caveats;
mod details;
pub(crate) mod dsi;
mod gauge;
mod pins;
mod resolved;
mod rows;
mod table;
#[cfg(feature = "cli")]
pub(crate) mod text;

use panel_spec::Resolved;

pub(crate) use align::{block, columns};
pub(crate) use pins::Pins;
pub(crate) use table::{Line, Table, Value, cells};

/// How to read the cells.
pub(crate) const LEGEND: &str = "(n) is provisional, as printed. = n is a fixed value. \
    A blank cell is one that the datasheet does not give.";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Topic {
    Warnings,
    Assumptions,
    Resolved,
    Gpio,
    Init,
    Straps,
    Timing,
    Power,
    Connectors,
    AbsoluteMaxima,
    Environment,
    Electrical,
    Backlight,
    Optics,
    Construction,
    Quality,
    Notes,
    OtherAssumptions,
    Source,
}

impl Topic {
    pub fn title(self) -> &'static str {
        match self {
            Self::Warnings => "Warnings",
            Self::OtherAssumptions => "Other assumptions and corrections",
            Self::Assumptions => "Assumptions and corrections",
            Self::Resolved => "Resolved timing",
            Self::Gpio => "GPIO",
            Self::Init => "Init sequence",
            Self::Straps => "Straps",
            Self::Timing => "Timing tables",
            Self::Power => "Power sequence",
            Self::Connectors => "Pins",
            Self::AbsoluteMaxima => "Absolute maxima",
            Self::Environment => "Environment",
            Self::Electrical => "Electrical characteristics",
            Self::Backlight => "Backlight",
            Self::Optics => "Optics",
            Self::Construction => "Construction and mechanics",
            Self::Quality => "Lot code, warranty and quality",
            Self::Notes => "Notes",
            Self::Source => "Source",
        }
    }
}

pub(crate) struct Section {
    pub topic: Topic,
    pub tables: Vec<Table>,
}

/// All that is known of a resolved panel.
pub(crate) struct Document {
    /// The vendor and the part.
    pub title: String,
    pub description: Option<String>,
    /// The specification and the choices made.
    pub summary: Table,
    /// Those that have something to show. Warnings, the timing and its assumptions come first.
    pub sections: Vec<Section>,
}

impl Section {
    fn new(topic: Topic, tables: Vec<Table>) -> Self {
        Self {
            topic,
            tables: Table::finish_all(tables),
        }
    }
}

impl Document {
    pub fn new(panel: &Resolved) -> Self {
        let sheet = &panel.sheet.data;
        let transcribed = transcribed(panel);
        let others = caveats::elsewhere(panel, &transcribed);
        let mut sections = vec![
            Section::new(Topic::Warnings, caveats::warnings(panel, &transcribed)),
            Section::new(Topic::Resolved, resolved::timing(panel)),
            Section::new(Topic::Assumptions, vec![caveats::relied_on(panel)]),
            Section::new(Topic::Gpio, Vec::from_iter(board::gpio(panel))),
            Section::new(
                Topic::Init,
                panel.init.iter().flat_map(board::init).collect(),
            ),
        ];
        sections.extend(transcribed);
        sections.push(Section::new(Topic::OtherAssumptions, vec![others]));
        sections.push(Section::new(Topic::Source, details::source(sheet)));
        sections.retain(|section| !section.tables.is_empty());
        Self {
            title: join([sheet.vendor.clone(), Some(sheet.full_name())], " "),
            description: sheet.description.clone(),
            summary: resolved::summary(panel).finish(),
            sections,
        }
    }
}

/// The datasheet's own tables.
fn transcribed(panel: &Resolved) -> Vec<Section> {
    let sheet = &panel.sheet.data;
    let connectors = sheet.connectors.iter().flat_map(pins::connector);
    let backlight = sheet.backlight.iter().flat_map(rows::backlight);
    vec![
        Section::new(Topic::Straps, vec![pins::straps(panel)]),
        Section::new(Topic::Timing, rows::timing(sheet)),
        Section::new(Topic::Power, rows::power(&sheet.power)),
        Section::new(Topic::Connectors, connectors.collect()),
        Section::new(Topic::AbsoluteMaxima, rows::tables(&sheet.absolute_maxima)),
        Section::new(Topic::Environment, rows::tables(&sheet.environment)),
        Section::new(Topic::Electrical, rows::tables(&sheet.electrical)),
        Section::new(Topic::Backlight, backlight.collect()),
        Section::new(Topic::Optics, rows::tables(&sheet.optics)),
        Section::new(Topic::Construction, details::construction(sheet)),
        Section::new(Topic::Quality, details::quality(sheet)),
        Section::new(Topic::Notes, vec![Table::remarks("", &sheet.notes)]),
    ]
}

/// The parts that are there and not empty.
pub(crate) fn join(parts: impl IntoIterator<Item = Option<String>>, between: &str) -> String {
    parts
        .into_iter()
        .flatten()
        .filter(|part| !part.is_empty())
        .collect::<Vec<_>>()
        .join(between)
}

pub(crate) fn capital(text: &str) -> String {
    let mut rest = text.chars();
    rest.next()
        .into_iter()
        .flat_map(char::to_uppercase)
        .chain(rest)
        .collect()
}

/// A variant's name as words: `ActiveLow` is `active low`.
pub(crate) fn words(variant: &impl std::fmt::Debug) -> String {
    let name = format!("{variant:?}");
    let spaced: String = name
        .chars()
        .flat_map(|c| c.is_uppercase().then_some(' ').into_iter().chain([c]))
        .collect();
    spaced.trim_start().to_lowercase()
}

/// `section 8-1`, or a name such as `EDID appendix` as it is.
fn place(section: &str) -> String {
    if section.starts_with(|c: char| c.is_ascii_digit()) {
        format!("section {section}")
    } else {
        section.to_owned()
    }
}

/// `Inspection (section 12)`, or as much of that as there is.
fn heading(title: &str, section: &Option<String>) -> String {
    match section {
        Some(section) if title.is_empty() => capital(&place(section)),
        Some(section) => format!("{title} ({})", place(section)),
        None => title.to_owned(),
    }
}
