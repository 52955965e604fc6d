//! The bring-up sheet: one printable page with all that the bench needs.

mod connector;
mod drawing;
mod figures;
mod levels;
mod power;
mod scope;
mod supplies;
mod waveforms;
mod wiring;

use panel_spec::names::stem;
use panel_spec::{Diagnostic, Resolved};
use serde::Serialize;

use self::drawing::Drawing;
use crate::page::{Page, template};
use crate::report::{Document, LEGEND, Pins, Section, Table, Topic};

#[derive(Serialize)]
struct BringUpSheet {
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
    fn new(title: &'static str, tables: Vec<Table>) -> Self {
        Self {
            id: stem(title).replace('_', "-"),
            title,
            drawings: Vec::new(),
            tables,
        }
    }

    fn drawn(self, drawings: Vec<Drawing>) -> Self {
        Self { drawings, ..self }
    }

    /// Gives it a sentence to show if it has no table.
    fn or_say(mut self, sentence: &str) -> Self {
        if self.tables.is_empty() {
            self.tables.push(Table::remarks("", [sentence]).finish());
        }
        self
    }
}

/// Lays the page out: first what the bench needs, and then the rest of the transcription.
fn parts(panel: &Resolved, summary: Table, mut sections: Vec<Section>) -> Vec<Part> {
    let pins = Pins::new(&panel.sheet.data);
    // A part has tables of its own, followed by the document's tables on its topic.
    let mut tables = |own: Vec<Table>, topic: Topic| {
        let mut tables = Table::finish_all(own);
        for section in sections.extract_if(.., |section| section.topic == topic) {
            tables.extend(section.tables);
        }
        tables
    };
    let connectors = panel.sheet.data.connectors.iter().map(connector::draw);
    let wiring = wiring::table(panel, &pins);
    let rails = supplies::rails(panel, &pins);
    let backlight = supplies::backlight(panel, &pins);
    let mut parts = vec![
        Part::new("", vec![summary]),
        Part::new("Warnings", tables(vec![], Topic::Warnings)),
        Part::new("Timing", tables(vec![], Topic::Resolved)).drawn(waveforms::all(panel, &pins)),
        Part::new(
            Topic::Assumptions.title(),
            tables(vec![], Topic::Assumptions),
        )
        .or_say("The resolved values rest on no assumption or correction."),
        Part::new(
            "On the oscilloscope",
            Table::finish_all(scope::all(panel, &pins)),
        ),
        Part::new("Power", tables(vec![rails], Topic::Power)).drawn(power::all(panel)),
        Part::new(Topic::Init.title(), tables(vec![], Topic::Init)),
        Part::new("Wiring", tables(vec![wiring], Topic::Gpio)).drawn(connectors.collect()),
        Part::new("Straps", tables(vec![], Topic::Straps))
            .or_say("The transcription lists no straps."),
        Part::new("Backlight", tables(vec![backlight], Topic::Backlight))
            .or_say("The transcription does not describe the backlight."),
    ];
    for section in sections {
        parts.push(Part::new(section.topic.title(), section.tables));
    }
    parts.retain(|part| !part.tables.is_empty() || !part.drawings.is_empty());
    parts
}

pub(super) fn render(page: &mut Page<'_>) -> Result<String, Diagnostic> {
    // The sheet shows every row of the datasheet.
    page.rules.keep_all();
    let document = Document::new(page.panel);
    let sheet = BringUpSheet {
        title: document.title,
        description: document.description,
        parts: parts(page.panel, document.summary, document.sections),
        style: include_str!("style.css"),
        legend: LEGEND,
        command: page.command(),
    };
    let html = page.render_whole(template!("sheet.html.tera"), &sheet)?;
    // HTML has no way to write most control characters.
    Ok(html.replace(|c: char| c.is_control() && c != '\n', " "))
}
