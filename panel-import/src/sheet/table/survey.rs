//! Finds every table of values in a document, with what its titles say and the notes under it.

use std::ops::Range;

use panel_core::{Bus, Mode};

use super::entry::{Entry, Habits};
use super::grid::{Kind, Passage, Piece, PrintedRow};
use super::meaning::{Axis, Meaning, Role};
use super::wording::{has_any, words};
use super::{cells, titles};
use crate::sheet::document::Place;

/// A title stands at most this many lines above its table.
const TITLE_LINES: usize = 6;
/// The notes of a table are at most this many lines.
const NOTE_LINES: usize = 40;

/// The rows under one heading.
#[derive(Debug)]
pub(super) struct Table {
    pub title: Option<String>,
    /// The number of its section, such as `[7, 2]`.
    pub section: Vec<u32>,
    pub place: Place,
    pub bus: Option<Bus>,
    /// Whether its title is about another interface, such as a serial port.
    pub is_foreign: bool,
    /// The pieces from its heading to the end of its notes.
    pub pieces: Range<usize>,
    /// One list for each set of columns.
    pub sets: Vec<Vec<Entry>>,
}

/// What the titles above a row say.
#[derive(Clone, Debug, Default)]
struct Context {
    section: Vec<u32>,
    title: Option<String>,
    modes: Vec<Mode>,
    resolution: Option<(u32, u32)>,
    bus: Option<Bus>,
    is_foreign: bool,
}

impl Context {
    fn take_title(&mut self, text: &str) {
        if !titles::is_title(text) {
            return;
        }
        let (modes, resolution) = (titles::modes(text), titles::resolution(text));
        let is_about_timing = has_any(&words(text), "timing timings characteristics");
        if !modes.is_empty() || is_about_timing || titles::section_number(text).is_some() {
            self.title = Some(text.trim_start_matches(['#', ' ']).to_owned());
        }
        if !modes.is_empty() {
            self.modes = modes;
        }
        self.resolution = resolution.or(self.resolution);
        let is_foreign = titles::is_foreign(text);
        self.bus = titles::bus(text).or(self.bus.filter(|_| !has_any(&words(text), "parallel")));
        self.is_foreign = is_foreign.unwrap_or(self.is_foreign && !is_about_timing);
    }
}

impl Table {
    pub fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.sets.iter().flatten()
    }

    /// Whether it gives a line's or a frame's length or porches, as against signal quality alone.
    pub fn gives_timing(&self) -> bool {
        let counts = || {
            let filled = self
                .entries()
                .filter(|entry| entry.has_values() || entry.is_open());
            filled.filter(|entry| matches!(entry.meaning, Meaning::Count(..)))
        };
        let is_blanking = |entry: &&Entry| {
            let role = entry.count().map(|(_, role)| role);
            entry.doubt.is_none() && !matches!(role, None | Some(Role::Active | Role::Pulse))
        };
        let with_typical = counts().filter(|entry| entry.typical().is_some());
        match counts().filter(is_blanking).count() {
            0 => !self.is_foreign && with_typical.count() >= 4 && self.has_counts_as_units(),
            1 => !self.is_foreign,
            _ => true,
        }
    }

    fn has_counts_as_units(&self) -> bool {
        let has_unit = |entry: &&Entry| {
            let mut units = entry.passage.text.split(" | ").map(cells::unit);
            units.any(|unit| unit == entry.unit)
        };
        let counts = self
            .entries()
            .filter(|entry| matches!(entry.meaning, Meaning::Count(..)));
        counts.filter(has_unit).count() >= 2
    }
}

pub(super) fn tables(pieces: &[Piece]) -> Vec<Table> {
    let mut tables: Vec<Table> = Vec::new();
    // The numbered sections that are open, outermost first.
    let mut sections: Vec<Context> = Vec::new();
    let mut context = Context::default();
    let mut waiting: Vec<&Passage> = Vec::new();
    let mut rows: Vec<(&Piece, Context)> = Vec::new();
    let mut is_new_section = false;
    for (at, piece) in pieces.iter().enumerate() {
        let passage = &piece.passage;
        if is_text(piece) {
            if let Some(section) = titles::section_number(&passage.text) {
                sections.retain(|outer| {
                    section.starts_with(&outer.section) && section != outer.section
                });
                context = Context {
                    section,
                    ..sections.last().cloned().unwrap_or_default()
                };
                context.take_title(&passage.text);
                sections.push(context.clone());
                waiting.clear();
                is_new_section = true;
            } else if let Some(caption) = caption_below(pieces, at, &rows, &context) {
                rows.iter_mut()
                    .for_each(|(_, context)| context.take_title(caption));
            } else {
                waiting.push(passage);
            }
            continue;
        }
        let titles = waiting.len().saturating_sub(TITLE_LINES);
        if waiting.iter().any(|line| titles::is_rgb_figure(&line.text)) {
            context.is_foreign = false;
        }
        let outer_resolution = context.resolution;
        for title in &waiting[titles..] {
            context.take_title(&title.text);
        }
        if lists_resolutions(&waiting[titles..]) {
            context.resolution = outer_resolution;
        }
        waiting.clear();
        if matches!(piece.kind, Kind::Heading) || is_new_section || tables.is_empty() {
            finish(&mut tables, &mut rows, pieces, at);
            tables.push(Table {
                title: None,
                section: context.section.clone(),
                place: passage.place.clone(),
                bus: None,
                is_foreign: false,
                pieces: at..at,
                sets: Vec::new(),
            });
            is_new_section = false;
        }
        if let (Kind::Row(_), Some(table)) = (&piece.kind, tables.last_mut()) {
            table.pieces.end = at + 1;
            rows.push((piece, context.clone()));
        }
    }
    finish(&mut tables, &mut rows, pieces, pieces.len());
    tables
}

/// Whether these lines end with a list of resolutions, whose last is no title for the table below.
fn lists_resolutions(lines: &[&Passage]) -> bool {
    let sizes = lines
        .iter()
        .rev()
        .map(|line| titles::resolution(&line.text));
    let mut sizes = sizes.skip_while(Option::is_none);
    let (last, before) = (sizes.next().flatten(), sizes.next().flatten());
    before.is_some() && before != last
}

/// Whether a piece is text, or a title that has more than one cell.
fn is_text(piece: &Piece) -> bool {
    match &piece.kind {
        Kind::Text => true,
        Kind::Heading => false,
        Kind::Row(row) => {
            let mut cells = row.sets.iter().flat_map(|set| set.cells.iter());
            let has_no_values = cells.all(String::is_empty) && row.fault.is_none();
            has_no_values && row.unit.is_empty() && !titles::modes(&piece.passage.text).is_empty()
        }
    }
}

/// The text of piece `at`, if it is the caption of the table just above it.
fn caption_below<'a>(
    pieces: &'a [Piece],
    at: usize,
    rows: &[(&Piece, Context)],
    context: &Context,
) -> Option<&'a str> {
    let is_caption = |text: &str| {
        words(text)
            .first()
            .is_some_and(|word| word.starts_with("table"))
    };
    let (last_row, _) = rows.last()?;
    let caption = &pieces[at].passage;
    let follows_row = std::ptr::eq(*last_row, &pieces[at.checked_sub(1)?]);
    let has_caption_above = context.title.as_deref().is_some_and(is_caption);
    let above = caption.place.area.top - last_row.passage.place.area.bottom;
    let next = pieces
        .get(at + 1)
        .filter(|next| next.passage.place.page == caption.place.page);
    let is_nearer =
        next.is_none_or(|next| above < next.passage.place.area.top - caption.place.area.bottom);
    let is_same_page = last_row.passage.place.page == caption.place.page;
    (follows_row && is_same_page && is_nearer && !has_caption_above && is_caption(&caption.text))
        .then_some(&caption.text)
}

/// Reads the rows of the last table, and finds the end of its notes before piece `limit`.
fn finish(tables: &mut [Table], rows: &mut Vec<(&Piece, Context)>, pieces: &[Piece], limit: usize) {
    let index = tables.len().saturating_sub(1);
    let (Some(table), Some((_, first))) = (tables.last_mut(), rows.first()) else {
        return;
    };
    (table.title, table.bus, table.is_foreign) = (first.title.clone(), first.bus, first.is_foreign);
    let printed = || {
        rows.iter()
            .filter_map(|(piece, context)| Some((piece, printed_row(piece)?, context)))
    };
    let mut all_cells = printed()
        .flat_map(|(_, row, _)| &row.sets)
        .flat_map(|set| set.cells.iter());
    let mut habits = Habits {
        uses_dashes: all_cells.any(|cell| cells::is_dash(cell)),
        axis_above: None,
    };
    let has_group = |mode| printed().any(|(_, row, _)| group_mode(row) == Some(mode));
    let has_mode_groups = has_group(Mode::De) && has_group(Mode::Sync);
    for (piece, row, context) in printed() {
        let place = &piece.passage.place;
        if place.page == table.place.page {
            table.place.area = table.place.area.union(place.area);
        }
        table
            .sets
            .resize_with(table.sets.len().max(row.sets.len()), Vec::new);
        let mut left = None;
        for (set, values) in table.sets.iter_mut().zip(&row.sets) {
            // Empty cells beside another set's may be merged with them.
            let is_empty = values.cells.iter().all(String::is_empty);
            let merged =
                left.filter(|_| is_empty && row.edges == crate::sheet::document::Edges::Separators);
            let own = super::grid::PrintedValues {
                title: values.title.clone(),
                ..merged.unwrap_or(values).clone()
            };
            left = merged.or(Some(values));
            let entry = Entry {
                modes: match group_mode(row).filter(|_| has_mode_groups) {
                    Some(mode) => vec![mode],
                    None => context.modes.clone(),
                },
                resolution: context.resolution,
                ..Entry::comment(index, &piece.passage)
            };
            let mut entry = entry.read(&with_plain_unit(row, set), &own, habits);
            // A remark may stand beside only the first of a quantity's rows.
            let above = set.last().filter(|above| {
                row.note.is_empty()
                    && above.row.name == entry.row.name
                    && above.row.symbol == entry.row.symbol
            });
            let own_strap = row
                .names
                .iter()
                .chain([&row.note])
                .find_map(|it| titles::strap(it));
            entry.strap = own_strap.or_else(|| above?.strap.clone());
            if merged.is_some() {
                entry.row.assumed =
                    Some("its empty cells are taken as merged with those to their left".to_owned());
            }
            if let Meaning::Count(axis, _) = entry.meaning {
                habits.axis_above = Some(axis);
            }
            set.push(entry);
        }
    }
    let last_page = pieces[table.pieces.end - 1].passage.place.page;
    let is_note = |piece: &&Piece| {
        let is_near = piece.passage.place.page <= last_page.map(|page| page + 1);
        is_near
            && titles::section_number(&piece.passage.text).is_none_or(|number| number.len() == 1)
    };
    let notes = pieces[table.pieces.end..limit].iter().take(NOTE_LINES);
    table.pieces.end += notes.take_while(is_note).count();
    rows.clear();
}

fn printed_row(piece: &Piece) -> Option<&PrintedRow> {
    match &piece.kind {
        Kind::Row(row) => Some(row),
        Kind::Text | Kind::Heading => None,
    }
}

/// The mode of a row whose group is just `DE` or `SYNC`. It is one only if the table has both.
fn group_mode(row: &PrintedRow) -> Option<Mode> {
    match &row.names[..] {
        [group, _, ..] => titles::mode(&group.to_lowercase()),
        _ => None,
    }
}

/// A sheet may count in the symbol of its own clock or line, such as `TDEH+TDEL`.
fn with_plain_unit(row: &PrintedRow, above: &[Entry]) -> PrintedRow {
    let is_unknown = !row.unit.is_empty() && cells::unit(&row.unit).dimension.is_none();
    let defining = above
        .iter()
        .filter(|entry| is_unknown && entry.row.symbol.eq_ignore_ascii_case(&row.unit));
    let mut plain = defining.filter_map(|entry| match entry.count() {
        Some((Axis::H, Role::Period)) => Some("line"),
        _ => entry.is_clock().then_some("clock"),
    });
    PrintedRow {
        unit: plain.next_back().unwrap_or(&row.unit).to_owned(),
        ..row.clone()
    }
}
