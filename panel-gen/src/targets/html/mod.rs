//! The bring-up sheet: one printable page with all that the bench needs.

mod connector;
mod drawing;
mod figures;
mod power;
mod scope;
mod supplies;
mod waveforms;
mod wiring;

use panel_spec::Diagnostic;
use panel_spec::names::stem;
use serde::Serialize;

use self::drawing::Drawing;
use crate::report::{Document, LEGEND, Pins, Table, Topic};
use crate::targets::page::{Page, template};

#[derive(Serialize)]
struct Sheet {
    title: String,
    description: Option<String>,
    parts: Vec<Part>,
    style: &'static str,
    legend: &'static str,
    command: String,
}

#[derive(Serialize)]
struct Part {
    id: String,
    title: &'static str,
    drawings: Vec<Drawing>,
    tables: Vec<Table>,
}

impl Part {
    /// `missing` stands in if there is nothing to show.
    fn new(
        title: &'static str,
        drawings: Vec<Drawing>,
        mut tables: Vec<Table>,
        missing: &str,
    ) -> Self {
        if drawings.is_empty() && tables.is_empty() {
            tables.push(Table::facts("", []).notes([missing]).finish());
        }
        Self {
            id: stem(title).replace('_', "-"),
            title,
            drawings,
            tables,
        }
    }
}

pub(super) fn render(page: &mut Page<'_>) -> Result<String, Diagnostic> {
    let panel = page.panel;
    let pins = Pins::new(&panel.sheet.data);
    let Document {
        title,
        description,
        summary,
        mut sections,
    } = Document::new(panel);
    // A part of the page is its own tables, and then the document's on the same topic.
    let mut tables = |own: Vec<Table>, topic: Option<Topic>| {
        let taken = sections
            .extract_if(.., |section| Some(section.topic) == topic)
            .flat_map(|section| section.tables);
        Table::finish_all(own)
            .into_iter()
            .chain(taken)
            .collect::<Vec<_>>()
    };
    let mut parts = vec![
        Part::new("", vec![], vec![summary], ""),
        Part::new(
            Topic::Assumptions.title(),
            vec![],
            tables(vec![], Some(Topic::Assumptions)),
            "Nothing is assumed or corrected.",
        ),
        Part::new(
            "Timing",
            waveforms::all(panel, &pins),
            tables(vec![], Some(Topic::Resolved)),
            "",
        ),
        Part::new(
            "On the oscilloscope",
            vec![],
            tables(scope::all(panel, &pins), None),
            "",
        ),
        Part::new(
            "Power",
            power::all(panel),
            tables(vec![supplies::rails(panel, &pins)], Some(Topic::Power)),
            "",
        ),
        Part::new(
            "Wiring",
            panel
                .sheet
                .data
                .connectors
                .iter()
                .map(connector::draw)
                .collect(),
            tables(vec![wiring::table(panel, &pins)], None),
            "",
        ),
        Part::new(
            "Straps",
            vec![],
            tables(vec![], Some(Topic::Straps)),
            "The transcription lists no straps.",
        ),
        Part::new(
            "Backlight",
            vec![],
            tables(
                vec![supplies::backlight(panel, &pins)],
                Some(Topic::Backlight),
            ),
            "The transcription does not describe the backlight.",
        ),
    ];
    parts.extend(
        sections
            .into_iter()
            .map(|section| Part::new(section.topic.title(), vec![], section.tables, "")),
    );
    let (style, command) = (include_str!("style.css"), page.command());
    let sheet = Sheet {
        title,
        description,
        parts,
        style,
        legend: LEGEND,
        command,
    };
    // HTML has no way to write most control characters.
    Ok(page
        .render(template!("sheet.html.tera"), &sheet)?
        .replace(|c: char| c.is_control() && c != '\n', " "))
}
