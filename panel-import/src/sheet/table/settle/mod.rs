//! Settles what each row of a timing means, from the sheet's own arithmetic, and asks where that
//! is not enough.

mod clocks;
mod conditions;
mod edid;
mod elsewhere;
mod footnotes;
mod formulas;
mod gaps;
mod links;
mod modes;
mod notes;
mod pictures;
mod rates;
mod stated_clock;
mod statements;
mod sums;
mod unsettled;

use panel_core::{Bus, Link};

use super::Remarks;
use super::alternatives::Alternative;
use super::entry::Entry;
use super::grid::{Kind, Passage, Piece};
use super::meaning::Axis;
use super::survey::Table;
use crate::draft::Mark;

/// The document around a timing.
pub(super) struct Sheet<'a> {
    pub pieces: &'a [Piece],
    pub tables: &'a [Table],
    /// The tables that give no timing of their own.
    pub other_tables: Vec<&'a Table>,
    pub bus: Option<Bus>,
    pub has_de_pin: Option<bool>,
    /// The user's pixel clock.
    pub clock_hz: Option<u32>,
    /// Whether part of the sheet could not be read, or one of its timings has a clock.
    pub may_hide_a_clock: bool,
}

impl Sheet<'_> {
    /// The tables that give a timing's counts.
    fn tables_of(&self, timing: &Alternative) -> impl Iterator<Item = &Table> + use<'_> {
        let counts = timing
            .entries
            .iter()
            .filter(|entry| entry.count().is_some());
        let mut tables: Vec<usize> = counts.map(|entry| entry.table).collect();
        tables.dedup();
        tables
            .into_iter()
            .filter_map(|table| self.tables.get(table))
    }

    /// The text among and under a table's rows.
    fn notes_of(&self, table: &Table) -> impl Iterator<Item = &Passage> {
        let pieces = self.pieces[table.pieces.clone()].iter();
        let text = pieces.filter(|piece| matches!(piece.kind, Kind::Text));
        text.map(|piece| &piece.passage)
    }
}

/// Settles one timing, and gives its bus. What the other tables say goes to the default one alone.
pub(super) fn settle(
    timing: &mut Alternative,
    sheet: &Sheet<'_>,
    is_default: bool,
    remarks: &mut Remarks,
) -> (Option<Bus>, Option<Mark>) {
    let printed = Work {
        timing,
        sheet,
        is_default,
        remarks,
        phase: Printed,
    };
    let questioned = printed.read_notes().count().clock().limit().ask();
    questioned.suit_the_format()
}

/// A timing on its way through the phases. Each step takes the phase that it relies on.
struct Work<'a, Phase> {
    timing: &'a mut Alternative,
    sheet: &'a Sheet<'a>,
    is_default: bool,
    remarks: &'a mut Remarks,
    phase: Phase,
}

/// Each row has the meaning that its label suggests.
struct Printed;

/// What the notes and the formulas say stands among the rows.
struct Noted;

/// Each count has its role, or a doubt.
struct Counted;

/// The pixel clock is known, and so is the bus that it calls for.
struct Clocked<'a> {
    wire: Wire,
    /// The rows of the other tables that are about the picture's signals.
    others: Vec<&'a Entry>,
}

/// No further row of the sheet will be added.
struct Limited(Wire);

/// Every doubt and every gap is a question.
struct Questioned(Wire);

struct Wire {
    bus: Option<Bus>,
    mark: Option<Mark>,
    /// The horizontal counts in one printed clock.
    per_clock: f64,
}

impl<'a, Phase> Work<'a, Phase> {
    fn then<Next>(self, next: impl FnOnce(Phase) -> Next) -> Work<'a, Next> {
        Work {
            timing: self.timing,
            sheet: self.sheet,
            is_default: self.is_default,
            remarks: self.remarks,
            phase: next(self.phase),
        }
    }
}

impl<'a> Work<'a, Printed> {
    fn read_notes(self) -> Work<'a, Noted> {
        notes::read_sums_in_cells(self.timing);
        footnotes::read(self.timing, self.sheet, self.remarks);
        formulas::check(self.timing);
        formulas::read_definitions(self.timing);
        self.then(|_| Noted)
    }
}

impl<'a> Work<'a, Noted> {
    fn count(self) -> Work<'a, Counted> {
        for mode in self.timing.modes() {
            for axis in Axis::BOTH {
                sums::settle(self.timing, mode, axis);
            }
        }
        notes::match_overrides(self.timing);
        unsettled::mark(self.timing);
        conditions::weigh(self.timing);
        self.then(|_| Counted)
    }
}

impl<'a> Work<'a, Counted> {
    fn clock(self) -> Work<'a, Clocked<'a>> {
        let (timing, sheet) = (&mut *self.timing, self.sheet);
        let tables: &[&Table] = if self.is_default {
            &sheet.other_tables
        } else {
            &[]
        };
        let others = elsewhere::rows(timing, tables, self.remarks);
        let stated = match (sheet.bus, timing.bus) {
            (Some(Bus::Lvds(mapping)), Some(Bus::DualLvds(_))) => Some(Bus::DualLvds(mapping)),
            (stated, titled) => stated.or(titled),
        };
        elsewhere::take_clock(timing, &others);
        if self.is_default && !elsewhere::has_typical_clock(timing) {
            stated_clock::take(timing, sheet);
        }
        elsewhere::name_unread_clocks(timing, tables, self.remarks);
        let modes = timing.modes();
        let check = |mode| {
            clocks::tell_apart(timing, mode, stated);
            rates::check(timing, mode, stated)
        };
        let factors: Vec<f64> = modes.into_iter().map(check).collect();
        let per_clock = factors[0];
        unsettled::ask_about_back_porches(timing, per_clock);
        let (bus, mark) = links::bus(timing, per_clock, stated);
        let wire = Wire {
            bus,
            mark,
            per_clock,
        };
        self.then(|_| Clocked { wire, others })
    }
}

impl<'a> Work<'a, Clocked<'a>> {
    fn limit(self) -> Work<'a, Limited> {
        let Clocked { wire, others } = &self.phase;
        elsewhere::take_limits(self.timing, others, wire.per_clock, self.remarks);
        clocks::vet_lane_rates(self.timing, wire.bus);
        self.then(|clocked| Limited(clocked.wire))
    }
}

impl<'a> Work<'a, Limited> {
    fn ask(self) -> Work<'a, Questioned> {
        gaps::ask_about_doubts(self.timing);
        pictures::mark(self.timing);
        if let Some(hz) = self.sheet.clock_hz.filter(|_| self.is_default) {
            let per_pixel = self.timing.counts.per_pixel() / self.phase.0.per_clock;
            clocks::set(self.timing, (f64::from(hz) * per_pixel).round() as i128);
        }
        let search = gaps::Search {
            pieces: self.sheet.pieces,
            may_hide_a_clock: self.sheet.may_hide_a_clock,
        };
        for mode in self.timing.modes() {
            gaps::ask_about_absences(self.timing, mode, &search, self.remarks);
        }
        self.then(|Limited(wire)| Questioned(wire))
    }
}

impl Work<'_, Questioned> {
    /// Writes the rows for one link, and gives each its modes.
    fn suit_the_format(self) -> (Option<Bus>, Option<Mark>) {
        let Questioned(wire) = self.phase;
        if Link::of(wire.bus) == Link::DualLvds {
            links::to_one_link(self.timing, wire.per_clock);
        }
        let has_own_porches = self.timing.has_porches(None);
        if self.is_default {
            edid::take_porches(self.timing, self.sheet.pieces, self.remarks);
        }
        modes::assign(self.timing, self.sheet, has_own_porches);
        if self.sheet.has_de_pin == Some(false) {
            modes::do_without_de(self.timing, self.remarks);
        }
        (wire.bus, wire.mark)
    }
}
