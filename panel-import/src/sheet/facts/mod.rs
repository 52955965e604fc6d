//! Reads what a datasheet says beside its timing, and joins the two in one draft.
//!
//! The resolution and the bus are read first, since they decide how the timing is understood. A
//! fact that is in doubt, or that lint would refuse, becomes a comment and never stops the import.

mod drawings;
mod flat;
mod identity;
mod init;
mod link;
mod pattern;
mod pin_names;
mod pins;
mod polarity;
mod power;
mod ratings;
mod roles;
mod sizes;
#[cfg(test)]
mod tests;
mod vet;

use panel_spec::sheet::Of;
use panel_spec::{Diagnostic, Error};

use self::flat::{Found, Part};
use self::link::Link;
use crate::draft::{Connector, Mark, Question, Table, ToDo};
use crate::sheet::document::Document;
use crate::sheet::table::{self, Known, Stop, grid};
use crate::{Candidate, Content, Draft, Import, Options};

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

/// What the pictures of a document might still add.
pub struct Wanted {
    pub timing: Lack,
    pub pins: bool,
    pub ratings: bool,
    pub resolution: bool,
}

/// The timing that a document gives as it stands. Reading its pictures may give more.
pub struct Attempt {
    parts: Vec<Part>,
    resolution: Option<Found<(u32, u32)>>,
    link: Option<Found<Link>>,
    connectors: Vec<Connector>,
    pin_remarks: Vec<String>,
    draft: Result<Draft, Stop>,
    /// Whether a sheet with no timing table is taken to have none. With `--pages` it may well have.
    is_all_read: bool,
    warnings: Vec<Diagnostic>,
}

impl Attempt {
    /// `timing_is_text` keeps the pictures, which were then read for other facts, out of the timing.
    pub fn new(
        content: &Content,
        document: &Document,
        options: &Options,
        timing_is_text: bool,
    ) -> Self {
        let mut pieces = grid::pieces(document);
        let parts = flat::parts(&pieces);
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
        pieces.retain(|piece| {
            let is_chosen = piece
                .passage
                .place
                .page
                .is_none_or(|page| options.has_page(page));
            is_chosen && !(timing_is_text && piece.passage.is_from_picture)
        });
        let draft = table::read(
            &content.name(),
            None,
            (document, &pieces),
            &known,
            &mut warnings,
        );
        let given = options.resolution.map(|value| Found {
            value,
            place: Default::default(),
            is_from_picture: false,
        });
        let resolution = resolution
            .filter(|it| known.resolution == Some(it.value))
            .or(given);
        Self {
            parts,
            resolution,
            link,
            connectors,
            pin_remarks,
            draft,
            is_all_read: options.pages.is_empty(),
            warnings,
        }
    }

    pub fn wanted(&self) -> Wanted {
        Wanted {
            timing: self.lack(),
            pins: self.connectors.is_empty(),
            ratings: !ratings::are_printed(&self.parts),
            resolution: self.resolution.is_none(),
        }
    }

    fn lack(&self) -> Lack {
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
        let (mut draft, no_table) = match self.draft {
            Ok(draft) => (draft, None),
            Err(Stop::NoTable(why)) if self.is_all_read => {
                let resolution = self.resolution.as_ref().map(|found| found.value);
                (without_timing(resolution, &document), Some(why))
            }
            Err(stop) => return Err(Error::input(stop.into())),
        };
        add_identity(&mut draft, &self.parts, content.stem());
        let resolution = self.resolution.filter(|it| it.value == draft.resolution);
        if let Some(found) = resolution.filter(|found| found.place.page.is_some()) {
            let text = format!("The resolution is stated on {}.", found.place);
            draft.comments.push(("resolution", text));
        }
        if let Some(found) = &self.link {
            add_link(&mut draft, found);
        }
        sizes::add(&mut draft, &self.parts);
        if self.pin_remarks.iter().any(|it| !it.starts_with("Pin ")) && self.connectors.is_empty() {
            draft.doubts.push(ToDo {
                field: "connectors",
                what: "add the pins, whose table was not read whole".to_owned(),
                pages: pins::pages(&self.parts),
            });
        }
        draft.comments.extend(
            self.pin_remarks
                .into_iter()
                .map(|text| ("connectors", text)),
        );
        if self.connectors.is_empty() {
            link::assume_widest_rgb(&mut draft, &self.parts);
        }
        vet::add_connectors(&mut draft, self.connectors);
        ratings::add(&mut draft, &self.parts);
        // A document that gives none of these is no datasheet.
        let is_empty =
            draft.resolution == (0, 0) && draft.connectors.is_empty() && draft.rails().is_empty();
        if let Some(why) = no_table.filter(|_| is_empty) {
            return Err(Error::input(why));
        }
        polarity::add(&mut draft, &self.parts);
        let drawn = drawings::find(&self.parts, &document, &timing_pages(&draft));
        (draft.leads.waveforms, draft.leads.power) = (drawn.timing, drawn.power);
        draft.leads.lvds_mapping = link::mapping_pages(&self.parts, &draft);
        power::add(&mut draft, &self.parts);
        let is_whole_sheet = super::pdf::recognises(content);
        init::add(
            &mut draft,
            &self.parts,
            &content.file_name(),
            is_whole_sheet,
        );
        name_unverified_pins(&mut draft);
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

/// The draft of a sheet that has no timing table.
fn without_timing(resolution: Option<(u32, u32)>, document: &Document) -> Draft {
    let mut question = Question::no_timing();
    for unread in document.pages.iter().filter_map(|it| it.unread.as_ref()) {
        question.what += &format!(", but {unread}");
    }
    Draft {
        is_datasheet: true,
        resolution: resolution.unwrap_or_default(),
        questions: vec![question],
        ..Draft::default()
    }
}

fn name_unverified_pins(draft: &mut Draft) {
    let is_seen = |it: &&Connector| {
        it.pins
            .iter()
            .any(|pin| pin.name_mark.as_ref().is_some_and(Mark::is_unverified))
    };
    let seen = draft.connectors.iter().filter(is_seen);
    let mut pages: Vec<u32> = seen.filter_map(|it| it.place.as_ref()?.page).collect();
    pages.dedup();
    draft.doubts.extend((!pages.is_empty()).then(|| ToDo {
        field: "connectors",
        what: "compare the pins that are marked `Unverified` with their picture".to_owned(),
        pages,
    }));
}

impl Options {
    /// Whether the timing may be on this page. The other facts are taken from every page, so that
    /// a table for another resolution is still noticed.
    pub(crate) fn has_page(&self, number: u32) -> bool {
        self.pages.is_empty() || self.pages.iter().any(|range| range.contains(&number))
    }
}
