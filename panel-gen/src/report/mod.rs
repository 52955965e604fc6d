//! A panel as tables of text, which `show` prints and the bring-up sheet lays out.

#[cfg(feature = "cli")]
mod align;
mod details;
mod pins;
mod rows;
mod setup;
mod table;
#[cfg(feature = "cli")]
pub(crate) mod text;

use panel_spec::Resolved;
use panel_spec::sheet::Datasheet;

#[cfg(feature = "cli")]
pub(crate) use align::{block, columns};
pub(crate) use pins::Pins;
pub(crate) use table::{Line, Table, Value, cells};

/// How to read the cells.
pub(crate) const LEGEND: &str = "(n) is provisional, as printed. = n is a fixed value. A blank cell is one that the datasheet does not give.";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Topic {
    Assumptions,
    Resolved,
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
    Source,
}

impl Topic {
    pub fn title(self) -> &'static str {
        match self {
            Self::Assumptions => "Assumptions and corrections",
            Self::Resolved => "Resolved timing",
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
    /// None is empty. The resolved timing and the assumptions come first.
    pub sections: Vec<Section>,
}

impl Document {
    pub fn new(panel: &Resolved) -> Self {
        let sheet: &Datasheet = &panel.sheet.data;
        let mut sections: Vec<Section> = [
            (Topic::Resolved, setup::timing(panel)),
            (Topic::Straps, vec![pins::straps(panel)]),
            (Topic::Timing, rows::timing(sheet)),
            (Topic::Power, rows::power(&sheet.power)),
            (
                Topic::Connectors,
                sheet.connectors.iter().flat_map(pins::connector).collect(),
            ),
            (Topic::AbsoluteMaxima, rows::tables(&sheet.absolute_maxima)),
            (Topic::Environment, rows::tables(&sheet.environment)),
            (Topic::Electrical, rows::tables(&sheet.electrical)),
            (
                Topic::Backlight,
                sheet.backlight.iter().flat_map(rows::backlight).collect(),
            ),
            (Topic::Optics, rows::tables(&sheet.optics)),
            (Topic::Construction, details::construction(sheet)),
            (Topic::Quality, details::quality(sheet)),
            (Topic::Notes, vec![Table::facts("", []).notes(&sheet.notes)]),
            (Topic::Source, details::source(sheet)),
        ]
        .into_iter()
        .map(|(topic, tables)| Section {
            topic,
            tables: Table::finish_all(tables),
        })
        .collect();
        let tables = Table::finish_all(setup::assumptions(panel, &sections[1..]));
        sections.insert(
            1,
            Section {
                topic: Topic::Assumptions,
                tables,
            },
        );
        sections.retain(|section| !section.tables.is_empty());
        Self {
            title: join([sheet.vendor.clone(), Some(sheet.full_name())], " "),
            description: sheet.description.clone(),
            summary: setup::summary(panel).finish(),
            sections,
        }
    }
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
