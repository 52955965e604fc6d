//! Reads a panel's timing from the tables of a datasheet, and never guesses.
//!
//! 1. `input` makes a document of text or a workbook. PDFs and pictures come as one.
//! 2. `grid` sorts each table's cells into names, symbol, values and unit. The other facts of a
//!    datasheet are read from its pieces too.
//! 3. `survey` reads each row's label with `meaning`, and each table's titles.
//! 4. `alternatives` joins the tables into timings, and `choose` keeps this panel's.
//! 5. `settle` decides between readings by the sheet's own arithmetic.
//! 6. `assemble` lays the rows out.
//!
//! Every row of a timing table ends as one of three things: a row that was understood, a comment
//! if it cannot affect the timing, or an open question, which makes lint refuse the file.

mod alternatives;
mod assemble;
pub(crate) mod cells;
mod choose;
mod entry;
mod files;
pub(super) mod grid;
mod input;
pub(super) mod meaning;
mod remarks;
mod settle;
mod survey;
pub(super) mod titles;
pub(crate) mod wording;

use panel_core::Bus;
use panel_spec::{Diagnostic, Source};

use self::entry::Entry;
pub(crate) use self::files::{import_text, import_workbook, recognises_text, recognises_workbook};
use self::grid::Piece;
use self::meaning::Meaning;
use self::remarks::{Remarks, notes, to_warnings, unused_text};
use self::survey::Table;
pub use self::titles::resolution;
use crate::draft::Draft;
use crate::sheet::document::Document;

const MAX_ROWS: usize = 500;

/// What is known about the panel before its timing tables are read.
#[derive(Clone, Debug, Default)]
pub struct Known {
    /// The user's `--resolution`, or else the one that the sheet states for the part.
    pub resolution: Option<(u32, u32)>,
    /// The bus that the sheet states, with its link count.
    pub bus: Option<Bus>,
    /// The user's `--clock`: the whole panel's pixel clock.
    pub clock_hz: Option<u32>,
    /// Whether the connector has a DE pin. `None` if its pins leave that open.
    pub has_de_pin: Option<bool>,
}

/// The three columns of a table.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Triple<T> {
    pub min: T,
    pub typ: T,
    pub max: T,
}

impl<T> Triple<T> {
    pub fn map<'a, U>(&'a self, each: impl Fn(&'a T) -> U) -> Triple<U> {
        Triple {
            min: each(&self.min),
            typ: each(&self.typ),
            max: each(&self.max),
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &T> {
        [&self.min, &self.typ, &self.max].into_iter()
    }
}

/// Why a document gives no timing.
#[derive(Debug)]
pub(super) enum Stop {
    /// No table has one.
    NoTable(Diagnostic),
    Other(Diagnostic),
}

impl From<Stop> for Diagnostic {
    fn from(stop: Stop) -> Self {
        let (Stop::NoTable(why) | Stop::Other(why)) = stop;
        why
    }
}

/// The timing in `pieces`, which are those of `document`. `source` is its text, if it is a text
/// file.
pub(super) fn read(
    name: &str,
    source: Option<&Source>,
    (document, pieces): (&Document, &[Piece]),
    known: &Known,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Draft, Stop> {
    let unread: Vec<&String> = document
        .pages
        .iter()
        .filter_map(|page| page.unread.as_ref())
        .collect();
    let is_pasted = document.pages.iter().all(|page| page.number.is_none());
    let tables = survey::tables(pieces);
    let (timing_tables, other_tables) = sort_tables(&tables, is_pasted);
    if timing_tables.is_empty() {
        let has_heading = is_pasted && !tables.is_empty();
        return Err(Stop::NoTable(no_timing(name, has_heading, &unread)));
    }
    let rows = timing_tables.iter().flat_map(|table| table.entries());
    if rows
        .filter(|entry| entry.meaning != Meaning::Unrelated)
        .count()
        > MAX_ROWS
    {
        let message = format!("{name} has more than {MAX_ROWS} timing rows");
        let hint = "import only the tables or pages of one panel";
        return Err(Stop::Other(Diagnostic::error(message).hint(hint)));
    }

    let stated = || {
        pieces
            .iter()
            .find_map(|piece| titles::stated_resolution(&piece.passage.text))
    };
    let known = Known {
        resolution: known.resolution.or_else(|| stated().filter(|_| is_pasted)),
        ..known.clone()
    };
    let mut remarks = Remarks::default();
    let all = alternatives::group(&timing_tables, known.resolution);
    let mut timings = choose::for_the_panel(all, &known, is_pasted, &mut remarks);
    let Some(resolution) = timings.first().map(|timing| timing.resolution) else {
        return Err(Stop::Other(no_resolution(name, pieces)));
    };
    let has_clock =
        |entry: &Entry| entry.is_clock() && entry.is_sure() && entry.typical().is_some();
    let sheet = settle::Sheet {
        pieces,
        tables: &tables,
        other_tables,
        bus: known.bus,
        has_de_pin: known.has_de_pin,
        clock_hz: known.clock_hz,
        may_hide_a_clock: !unread.is_empty()
            || timings
                .iter()
                .flat_map(|timing| &timing.entries)
                .any(has_clock),
    };
    let mut draft = Draft {
        is_datasheet: true,
        resolution,
        ..Draft::default()
    };
    for (index, timing) in timings.iter_mut().enumerate() {
        let (bus, mark) = settle::settle(timing, &sheet, index == 0, &mut remarks);
        if index == 0 {
            (draft.interface.bus, draft.interface_marks.bus) = (bus, mark);
        } else if bus.is_some_and(|bus| Some(bus.link()) != draft.interface.bus.map(Bus::link))
            && let Some(row) = timing.first_row(Entry::is_clock)
        {
            let edit = "delete this table, or import it on its own";
            row.ask("this table is for another bus than the first", edit);
        }
    }
    choose::name_variants(&mut timings, &mut remarks);

    let has_several_sizes = timings.iter().any(|timing| timing.resolution != resolution);
    for timing in &timings {
        draft
            .tables
            .extend(assemble::tables(timing, &tables, has_several_sizes));
    }
    let entries: Vec<&Entry> = timings.iter().flat_map(|timing| &timing.entries).collect();
    let comments = if is_pasted {
        unused_text(pieces, &entries)
    } else {
        notes(pieces, &tables, &entries)
    };
    assemble::add_comments(&mut draft.tables, &comments);
    warnings.extend(unread.into_iter().map(Diagnostic::warning));
    warnings.extend(to_warnings(&remarks, &entries, source));
    (draft.questions, draft.omitted) = (remarks.questions, remarks.omitted);
    draft.doubts = remarks.to_do;
    if draft.open_questions().next().is_none() {
        draft.questions.extend(assemble::check_result(&draft));
    }
    Ok(draft)
}

/// The tables that give a timing, and the others. If none has counts, those with rates give it.
fn sort_tables(tables: &[Table], is_pasted: bool) -> (Vec<&Table>, Vec<&Table>) {
    let is_timing_row = |entry: &Entry| match entry.meaning {
        Meaning::Count(..) | Meaning::Rate(_) => {
            entry.doubt.is_none() && (entry.has_values() || entry.is_open())
        }
        _ => false,
    };
    let timing_rows = |table: &Table| table.entries().filter(|entry| is_timing_row(entry)).count();
    let has_counts = tables.iter().any(Table::gives_timing);
    let most = tables
        .iter()
        .filter(|table| !table.is_foreign)
        .map(timing_rows)
        .max()
        .unwrap_or(0);
    let least = if is_pasted { 1 } else { 3 };
    tables.iter().partition(|table| match has_counts {
        // Whoever pastes a table with a faulty timing row means it to be read.
        true => {
            table.gives_timing()
                || is_pasted
                    && !table.is_foreign
                    && table
                        .entries()
                        .any(|entry| is_timing_row(entry) && entry.is_open())
        }
        false => !table.is_foreign && timing_rows(table) == most.max(least),
    })
}

/// A driver IC's sheet lists the resolutions that it can drive, and its timing is for all of them.
fn no_resolution(name: &str, pieces: &[Piece]) -> Diagnostic {
    const LIST_LINES: usize = 12;
    let listed = |at: usize| {
        let passage = &pieces[at].passage;
        passage
            .text
            .to_lowercase()
            .contains("resolution")
            .then_some(())?;
        let mut sizes: Vec<String> = Vec::new();
        for piece in pieces[at..].iter().take(LIST_LINES) {
            let size = titles::resolution(&piece.passage.text);
            let size = size.map(|(width, height)| format!("{width}x{height}"));
            sizes.extend(size.filter(|size| !sizes.contains(size)));
        }
        (!sizes.is_empty()).then_some((&passage.place, sizes))
    };
    let longest = (0..pieces.len()).rev().filter_map(listed);
    let message = match longest.max_by_key(|(_, sizes)| sizes.len()) {
        Some((place, sizes)) => format!(
            "{name} does not say which resolution its timing is for: {place} names {}",
            sizes.join(", ")
        ),
        None => format!("{name} does not give the resolution"),
    };
    Diagnostic::error(message).hint("give your panel's, as in `--resolution 800x480`")
}

fn no_timing(name: &str, has_heading: bool, unread: &[&String]) -> Diagnostic {
    if has_heading {
        return Diagnostic::error(format!("no timing row of {name} was understood"))
            .hint("`panel-gen new FILE` writes a datasheet to fill in");
    }
    let error = Diagnostic::error(format!("{name} has no timing table"));
    let usual = "a timing table has a heading such as `Item, Symbol, Min, Typ, Max, Unit`, and \
        rows for the lengths or the porches of a line and a frame";
    match unread {
        [] => error.hint(usual),
        _ => unread.iter().fold(error, |error, why| error.hint(*why)),
    }
}

#[cfg(test)]
mod tests;
