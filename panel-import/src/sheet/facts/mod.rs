//! Reads what a datasheet says beside its timing, and joins the two in one draft.
//!
//! The resolution and the bus are read first, since they decide how the timing is understood. A
//! fact that is in doubt, or that lint would refuse, becomes a comment and never stops the import.

mod drawings;
mod electrical;
mod flat;
mod identity;
mod link;
mod pattern;
mod pin_names;
mod pins;
mod polarity;
mod power;
mod rails;
mod ratings;
mod roles;
mod sizes;
mod temperatures;
#[cfg(test)]
mod tests;
mod vet;

use panel_spec::sheet::Of;
use panel_spec::{Diagnostic, Error};

pub use self::drawings::Drawings;
use self::flat::{Found, Part};
use self::link::Link;
use crate::draft::{Connector, Mark, Question, Table};
use crate::sheet::document::Document;
use crate::sheet::table::{self, Known};
use crate::{Candidate, Content, Draft, Import, Options};

/// The pages that the user must read for what the draft could not take from text.
pub fn drawings(document: &Document, draft: &Draft) -> Drawings {
    drawings::find(&flat::parts(document), document, &timing_pages(draft))
}

fn timing_pages(draft: &Draft) -> Vec<u32> {
    draft
        .tables
        .iter()
        .filter_map(|table| table.place.as_ref()?.page)
        .collect()
}

/// What a picture might still add to a timing.
#[derive(PartialEq, Eq)]
pub enum Lack {
    Nothing,
    /// The clock, to the tables on these pages.
    Clock(Vec<u32>),
    /// The rows of a line, of a frame or of both.
    Timing,
}

/// The timing that a document gives as it stands. Reading its pictures may give more.
pub struct Attempt {
    parts: Vec<Part>,
    resolution: Option<Found<(u32, u32)>>,
    link: Option<Found<Link>>,
    connectors: Vec<Connector>,
    pin_remarks: Vec<String>,
    draft: Result<Draft, Diagnostic>,
    warnings: Vec<Diagnostic>,
}

impl Attempt {
    pub fn new(content: &Content, document: &Document, options: &Options) -> Self {
        let parts = flat::parts(document);
        let resolution = sizes::resolution(&parts);
        let (connectors, pin_remarks) = pins::connectors(&parts);
        let link = link::read(&parts, &connectors);
        let known = Known {
            resolution: options
                .resolution
                .or(resolution.as_ref().map(|found| found.value)),
            bus: link.as_ref().and_then(|found| found.value.bus()),
            clock_hz: options.clock_hz,
            has_de_pin: connectors.first().and_then(roles::has_de_pin),
        };
        let mut warnings = Vec::new();
        let chosen = (!options.pages.is_empty()).then(|| {
            let pages = document.pages.iter();
            let pages =
                pages.filter(|page| page.number.is_none_or(|number| options.has_page(number)));
            Document {
                pages: pages.cloned().collect(),
            }
        });
        let timing_pages = chosen.as_ref().unwrap_or(document);
        let draft = table::read_document(&content.name(), timing_pages, &known, &mut warnings);
        Self {
            parts,
            resolution,
            link,
            connectors,
            pin_remarks,
            draft,
            warnings,
        }
    }

    pub fn lack(&self) -> Lack {
        use Of::*;
        let Ok(draft) = &self.draft else {
            return Lack::Timing;
        };
        let has = |kinds: &[Of]| {
            draft
                .tables
                .iter()
                .flat_map(Table::rows)
                .any(|row| kinds.contains(&row.of))
        };
        let across = [
            HTotal,
            HBlanking,
            HFrontPorch,
            HBackPorch,
            HSyncPlusBack,
            LinePeriod,
        ];
        let down = [
            VTotal,
            VBlanking,
            VFrontPorch,
            VBackPorch,
            VSyncPlusBack,
            FramePeriod,
        ];
        if !has(&across) || !has(&down) {
            Lack::Timing
        } else if !has(&[
            Clock,
            ClockPeriod,
            LinePeriod,
            LineRate,
            FramePeriod,
            RefreshRate,
        ]) {
            Lack::Clock(timing_pages(draft))
        } else {
            Lack::Nothing
        }
    }

    /// Adds the other facts to the timing. `document` is the one that was attempted.
    pub fn finish(
        self,
        content: &Content,
        document: Document,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Import, Error> {
        warnings.extend(self.warnings);
        let mut draft = self.draft.map_err(Error::input)?;
        add_identity(&mut draft, &self.parts, content.stem());
        if let Some(found) = self
            .resolution
            .filter(|found| found.value == draft.resolution)
        {
            draft.comments.push((
                "resolution",
                format!("The resolution is stated on {}.", found.place),
            ));
        }
        if let Some(found) = &self.link {
            add_link(&mut draft, found);
        }
        sizes::add(&mut draft, &self.parts);
        draft.comments.extend(
            self.pin_remarks
                .into_iter()
                .map(|text| ("connectors", text)),
        );
        if self.connectors.is_empty() {
            link::assume_widest_rgb(&mut draft, &self.parts);
        }
        vet::add(&mut draft, self.connectors, &self.parts);
        polarity::add(&mut draft, &self.parts);
        let drawn = drawings::find(&self.parts, &document, &timing_pages(&draft));
        (draft.power.on, draft.power.off) = power::order(&self.parts, &draft).unwrap_or_default();
        add_drawings(&mut draft, &drawn);
        let candidate = Candidate {
            name: content.file_name(),
            compatible: None,
            draft: Ok(draft),
        };
        Ok(Import {
            candidates: vec![candidate],
            is_table: true,
            document: Some(document),
        })
    }
}

fn add_identity(draft: &mut Draft, parts: &[Part], file_stem: String) {
    let mut taken = |field: &'static str, what: &str, found: Option<Found<String>>| {
        let found = found?;
        let how = if found.is_from_picture {
            "was read from a picture"
        } else {
            "is stated"
        };
        draft
            .comments
            .push((field, format!("The {what} {how} on {}.", found.place)));
        Some(found.value)
    };
    let part = taken("part", "part", identity::part(parts, &file_stem));
    let vendor = taken("vendor", "vendor", identity::vendor(parts));
    draft.revision = taken("source", "revision", identity::revision(parts));
    if part.is_none() {
        let text = "The sheet's own name for the part was not found.";
        draft.comments.push(("part", text.to_owned()));
    }
    (draft.part, draft.vendor) = (part.unwrap_or(file_stem), vendor);
}

fn add_link(draft: &mut Draft, found: &Found<Link>) {
    if let Link::Unsupported(name) = found.value {
        return draft.questions.push(Question {
            what: format!("the panel takes {name}, which the format has no bus for"),
            edit: "write the clock and the horizontal counts for the whole panel, \
                   and delete this line"
                .to_owned(),
            place: Some(found.place.clone()),
        });
    }
    // The timing table's own word on the bus stands.
    let bus = found.value.bus();
    if draft.interface.bus.is_some() && draft.interface.bus != bus {
        return;
    }
    let of_one_port = matches!(found.value, Link::DsiPorts(_))
        .then(|| Mark::Assumed("the lanes of one port; the connector has several".to_owned()));
    draft.interface.bus = bus;
    draft.interface_marks.bus = found.mark().or(of_one_port);
    let text = format!("The bus is from {}.", found.place);
    draft.comments.push(("interface", text));
}

fn add_drawings(draft: &mut Draft, drawn: &Drawings) {
    let interface = draft.interface;
    let is_packetized = panel_core::Link::of(interface.bus).is_packetized();
    let marks = &draft.interface_marks;
    let levels = [
        (interface.hsync_active_high, &marks.hsync),
        (interface.vsync_active_high, &marks.vsync),
        (interface.de_active_high, &marks.de),
        (interface.sample_on_falling_edge, &marks.sample_edge),
    ];
    let is_any_unsure = levels
        .iter()
        .any(|(level, mark)| level.is_none() || mark.is_some());
    if let Some(pages) = drawings::named(&drawn.timing).filter(|_| !is_packetized && is_any_unsure)
    {
        let text = format!("The polarities and the clock edge are drawn on {pages}.");
        draft.comments.push(("interface", text));
    }
    let unread = if !draft.power.on.is_empty() {
        "its waits are"
    } else {
        "the sequence is"
    };
    let pages = drawings::named(&drawn.power);
    (draft.leads.waveforms, draft.leads.power) = (drawn.timing.clone(), drawn.power.clone());
    draft.power.unknown = pages.map(|pages| format!("{unread} drawn on {pages} of the datasheet"));
}

impl Options {
    /// Whether the timing may be on this page. The other facts are taken from every page, so that
    /// a table for another resolution is still noticed.
    pub(crate) fn has_page(&self, number: u32) -> bool {
        self.pages.is_empty() || self.pages.iter().any(|range| range.contains(&number))
    }
}
