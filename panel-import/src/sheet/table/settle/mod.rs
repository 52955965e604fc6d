//! Settles what each row of a timing means, from the sheet's own arithmetic, and asks where that
//! is not enough.

mod conditions;
mod edid;
mod elsewhere;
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
use panel_spec::cell::{Decimal, Unit};
use panel_spec::sheet::Of;

use super::Remarks;
use super::alternatives::Alternative;
use super::entry::Entry;
use super::grid::{Kind, Passage, Piece};
use super::meaning::{Axis, Meaning};
use super::survey::Table;
use super::titles;
use crate::draft::{Mark, Value};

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
    notes::read_sums_in_cells(timing);
    read_notes(timing, sheet, remarks);
    formulas::check(timing);
    formulas::read_definitions(timing);
    for mode in timing.modes() {
        for axis in Axis::BOTH {
            sums::settle(timing, mode, axis);
        }
    }
    notes::match_overrides(timing);
    unsettled::mark(timing);
    conditions::weigh(timing);

    let other_tables = if is_default {
        &sheet.other_tables[..]
    } else {
        &[]
    };
    let others = elsewhere::rows(timing, other_tables, remarks);
    elsewhere::take_clock(timing, &others);
    if is_default && !elsewhere::has_typical_clock(timing) {
        stated_clock::take(timing, sheet);
    }
    elsewhere::name_unread_clocks(timing, other_tables, remarks);
    let stated = match (sheet.bus, timing.bus) {
        (Some(Bus::Lvds(mapping)), Some(Bus::DualLvds(_))) => Some(Bus::DualLvds(mapping)),
        (stated, titled) => stated.or(titled),
    };
    let factors: Vec<f64> = timing
        .modes()
        .into_iter()
        .map(|mode| rates::check(timing, mode, stated))
        .collect();
    let per_clock = factors[0];
    unsettled::ask_about_back_porches(timing, per_clock);
    let (bus, mark) = links::bus(timing, per_clock, stated);
    elsewhere::take_limits(timing, &others, per_clock, remarks);
    gaps::ask_about_doubts(timing);
    pictures::mark(timing);
    if let Some(hz) = sheet.clock_hz.filter(|_| is_default) {
        let per_pixel = timing.counts.per_pixel() / per_clock;
        set_clock(timing, (f64::from(hz) * per_pixel).round() as i128);
    }
    let search = gaps::Search {
        pieces: sheet.pieces,
        may_hide_a_clock: sheet.may_hide_a_clock,
    };
    for mode in timing.modes() {
        gaps::ask_about_absences(timing, mode, &search, remarks);
    }
    if Link::of(bus) == Link::DualLvds {
        links::to_one_link(timing, per_clock);
    }
    let has_own_porches = timing.has_porches(None);
    if is_default {
        edid::take_porches(timing, sheet.pieces, remarks);
    }
    modes::assign(timing, sheet, has_own_porches);
    if sheet.has_de_pin == Some(false) {
        modes::do_without_de(timing, remarks);
    }
    (bus, mark)
}

/// Reads the text among and under the rows of each of the timing's tables.
fn read_notes(timing: &mut Alternative, sheet: &Sheet<'_>, remarks: &mut Remarks) {
    let mut tables: Vec<usize> = timing.entries.iter().map(|entry| entry.table).collect();
    tables.dedup();
    let mut in_rows: Vec<Entry> = Vec::new();
    for entry in timing
        .entries
        .iter()
        .filter(|entry| entry.count().is_some() && !entry.row.note.is_empty())
    {
        let passage = Passage {
            text: entry.row.note.clone(),
            ..entry.passage.clone()
        };
        if in_rows
            .iter()
            .all(|other| other.passage.text != passage.text)
        {
            in_rows.push(Entry {
                modes: entry.modes.clone(),
                ..Entry::comment(entry.table, &passage)
            });
        }
    }
    for note in &in_rows {
        notes::read_convention(timing, &note.passage);
        notes::read_rules(timing, note, "");
    }
    for table in tables {
        let rows = timing.entries.iter().filter(|entry| entry.table == table);
        let modes: Vec<_> = rows.map(|entry| entry.modes.clone()).collect();
        let pieces = &sheet.pieces[sheet.tables[table].pieces.clone()];
        for (at, piece) in pieces
            .iter()
            .enumerate()
            .filter(|(_, piece)| matches!(piece.kind, Kind::Text))
        {
            let mut note = Entry::comment(table, &piece.passage);
            if modes.windows(2).all(|pair| pair[0] == pair[1]) {
                note.modes = modes.first().cloned().unwrap_or_default();
            } else {
                note.modes = notes::modes_of_its_symbols(timing, &piece.passage.text);
            }
            notes::read_convention(timing, &piece.passage);
            notes::read_all_fixed(timing, &note);
            let next_line = pieces.get(at + 1).map_or("", |next| &next.passage.text);
            let has_rule = notes::read_rules(timing, &note, next_line);
            if has_rule {
                timing
                    .modes_in_notes
                    .extend(titles::modes(&piece.passage.text));
            } else if titles::is_footnote(&piece.passage.text) {
                remarks.unread_notes.push(piece.passage.clone());
            }
        }
    }
}

/// Makes the user's clock the typical one. The sheet's limits stay.
fn set_clock(timing: &mut Alternative, hz: i128) {
    let is_rate =
        |entry: &&mut Entry| matches!(entry.meaning, Meaning::Rate(_)) && !entry.row.is_exact;
    for entry in timing.entries.iter_mut().filter(is_rate) {
        entry.set_typical_aside();
    }
    let Some(first) = timing.entries.first() else {
        return;
    };
    let mut entry = Entry::comment(first.table, &Default::default());
    (entry.meaning, entry.unit, entry.row.place) =
        (Meaning::Rate(Of::Clock), Unit::parse("MHz"), None);
    let mark = Mark::Assumed("given with --clock".to_owned());
    entry.row.typ = Value::marked(&Decimal::from_scaled(hz, -6).to_string(), mark);
    timing.entries.insert(0, entry);
}
