//! Takes what other tables add to a timing: a clock in the electrical table, limits in the AC
//! characteristics, and set-up and hold times.

use panel_spec::sheet::Of;

use super::rates::{Rates, STATED_SLACK, is_near};
use crate::sheet::table::alternatives::{Alternative, Counts};
use crate::sheet::table::entry::Entry;
use crate::sheet::table::meaning::{Axis, Meaning, Role};
use crate::sheet::table::survey::Table;
use crate::sheet::table::wording::{has_any, words};
use crate::sheet::table::{Remarks, cells, titles};

/// Words that only the picture's own signals have.
const SIGNALS: &str = "dclk pclk dotclk clkin fdclk fpclk fdotclk rxfclk hsync vsync hsd vsd hs \
    vs de den enab horizontal vertical";
/// Words that show the same of a frequency or a period.
const RATES: &str = "pixel dot main lvds frame refresh";

/// A bus of at most this many wires takes several clocks for a pixel.
const NARROW_BUS: u32 = 9;

/// The rows of those tables that are about the picture's signals, on a bus like this timing's.
pub(super) fn rows<'a>(
    timing: &Alternative,
    tables: &[&'a Table],
    remarks: &mut Remarks,
) -> Vec<&'a Entry> {
    let names_a_signal = |entry: &Entry| {
        let words = words(&entry.passage.text);
        match entry.meaning {
            Meaning::Unrelated | Meaning::Unknown => {
                entry.is_unread_time && has_any(&words, SIGNALS)
            }
            Meaning::Rate(_) => {
                (entry.is_sure() || limits_of_clock(entry).is_some())
                    && (has_any(&words, SIGNALS) || has_any(&words, RATES))
            }
            _ => has_any(&words, SIGNALS),
        }
    };
    let tables = tables
        .iter()
        .filter(|table| !table.is_foreign && table.entries().any(names_a_signal));
    let mut rows = Vec::new();
    for table in tables {
        let mut own: Vec<&Entry> = table.entries().filter(|row| row.has_values()).collect();
        leave_out_other_bus(&mut own, timing.counts == Counts::Colours, remarks);
        rows.extend(own);
    }
    rows
}

/// A table may give its rows twice, with notes such as `16-bit bus` and `6-bit bus`.
fn leave_out_other_bus(rows: &mut Vec<&Entry>, is_narrow: bool, remarks: &mut Remarks) {
    let width = |row: &Entry| titles::most_bits(&row.row.note);
    let suits = |bits: u32| (bits <= NARROW_BUS) == is_narrow;
    let widths = || rows.iter().filter_map(|row| Some((*row, width(row)?)));
    let other = widths().find(|(_, bits)| !suits(*bits));
    if let Some((first, bits)) = other.filter(|_| widths().any(|(_, bits)| suits(bits))) {
        let place = &first.passage.place;
        let omitted = format!("{place}: the rows for a bus of {bits} bits");
        remarks.omitted.push(omitted);
        rows.retain(|row| width(row).is_none_or(suits));
    }
}

/// A clock's row without its typical cell, if that has a second figure, as `13.5(10.8)` has.
fn limits_of_clock(entry: &Entry) -> Option<Entry> {
    if !entry.is_clock() || entry.doubt.is_some() {
        return None;
    }
    let (first, second) = entry.row.typ.entry.text.split_once('(')?;
    let limits = entry.min()?..=entry.max()?;
    let is_within = |figure: &str| {
        let (figure, _) = cells::value(figure.trim_matches([' ', ')']));
        cells::magnitude(&figure, &entry.unit).is_some_and(|value| limits.contains(&value))
    };
    if !is_within(first) || !is_within(second) {
        return None;
    }
    let mut entry = entry.clone();
    entry.set_typical_aside();
    entry.row.question = None;
    Some(entry)
}

/// Names each row of those tables that may bound the pixel clock, and was not understood.
pub(super) fn name_unread_clocks(timing: &Alternative, tables: &[&Table], remarks: &mut Remarks) {
    let is_unread = |entry: &&Entry| {
        // Any time with an unknown name passes for a period, in doubt.
        let is_clock =
            entry.meaning == Meaning::Rate(Of::Clock) || entry.is_clock() && entry.doubt.is_none();
        is_clock
            && entry.has_values()
            && !entry.is_sure()
            && has_any(&words(&entry.passage.text), SIGNALS)
            && !(has_typical_clock(timing) && limits_of_clock(entry).is_some())
    };
    let tables = tables.iter().filter(|table| !table.is_foreign);
    for entry in tables.flat_map(|table| table.entries()).filter(is_unread) {
        remarks.leave_out(&entry.passage, "it was not understood");
    }
}

/// Whether a row gives the typical clock, or is a question about it.
pub(super) fn has_typical_clock(timing: &Alternative) -> bool {
    timing.entries.iter().any(|entry| {
        entry.is_clock() && entry.doubt.is_none() && (entry.typical().is_some() || entry.is_open())
    })
}

/// The row for this timing's modes, unless it is for another mode or resolution.
fn adopted(timing: &Alternative, entry: &Entry) -> Option<Entry> {
    let modes = timing.modes();
    let mut entry = entry.clone();
    let had_modes = !entry.modes.is_empty();
    entry.modes.retain(|mode| modes.contains(&Some(*mode)));
    let is_for_other_mode = had_modes && entry.modes.is_empty() && !modes.contains(&None);
    let is_for_other_size = entry
        .resolution
        .is_some_and(|size| size != timing.resolution);
    (!is_for_other_mode && !is_for_other_size).then_some(entry)
}

/// Takes a typical clock from another table, if the timing has none.
pub(super) fn take_clock(timing: &mut Alternative, others: &[&Entry]) {
    if has_typical_clock(timing) {
        return;
    }
    let clocks = others
        .iter()
        .filter(|entry| entry.is_clock() && entry.is_sure() && entry.typical().is_some());
    let mut clocks: Vec<Entry> = clocks.filter_map(|entry| adopted(timing, entry)).collect();
    clocks.sort_by_key(|entry| entry.meaning != Meaning::Rate(Of::Clock));
    let Some((first, rest)) = clocks.split_first_mut() else {
        return;
    };
    let differs = |other: &&mut Entry| {
        other
            .hertz()
            .zip(first.hertz())
            .is_some_and(|(a, b)| !is_near(a, b, 0.03))
    };
    if let Some(other) = rest.iter_mut().find(differs) {
        let why = format!(
            "{} gives another clock, `{}`",
            other.passage.place, other.passage.text
        );
        first.ask(
            &why,
            "write the pixel clock in this row, and delete its `question`",
        );
    }
    timing.entries.push(first.clone());
}

/// Takes the limits that the timing lacks, if they allow its typical values. The other rows of a
/// table of set-up and hold times become comments.
pub(super) fn take_limits(
    timing: &mut Alternative,
    others: &[&Entry],
    per_clock: f64,
    remarks: &mut Remarks,
) {
    let rates = Rates::of(timing, timing.modes()[0]);
    let is_quality = |row: &&Entry| row.is_unread_time || matches!(row.meaning, Meaning::Signal(_));
    for rows in others.chunk_by(|a, b| a.table == b.table) {
        let keeps_comments = rows.iter().any(is_quality);
        for other in rows {
            let is_taken = |own: &Entry| own.passage.place == other.passage.place;
            if timing.entries.iter().any(is_taken) {
                continue;
            }
            let Some(entry) = adopted(timing, other) else {
                continue;
            };
            let sure = match entry.is_sure() {
                true => Some(entry),
                false => limits_of_clock(&entry).filter(|_| has_typical_clock(timing)),
            };
            let limit = sure.and_then(|entry| as_limit(timing, entry, &rates, per_clock, remarks));
            let comment = keeps_comments.then(|| Entry {
                is_unread_time: other.is_unread_time,
                ..Entry::comment(other.table, &other.passage)
            });
            timing.entries.extend(limit.or(comment));
        }
    }
}

/// What a row adds to the timing.
fn as_limit(
    timing: &Alternative,
    mut entry: Entry,
    rates: &Rates,
    per_clock: f64,
    remarks: &mut Remarks,
) -> Option<Entry> {
    let expected = match &entry.meaning {
        Meaning::Rate(of) => rates.implied(of, per_clock),
        Meaning::Count(axis, Some(Role::Pulse)) => {
            timing.typical(timing.modes()[0], *axis, Role::Pulse)
        }
        Meaning::Signal([Of::DeWidth]) => Some(timing.active(Axis::H)),
        Meaning::Signal(_) => return Some(entry),
        _ => return None,
    };
    let same = || {
        timing
            .entries
            .iter()
            .filter(|own| own.meaning == entry.meaning)
    };
    let adds_min = entry
        .min()
        .is_some_and(|min| same().all(|own| own.min().is_none_or(|own| own < min)));
    let adds_max = entry
        .max()
        .is_some_and(|max| same().all(|own| own.max().is_none_or(|own| own > max)));
    let is_formula = entry
        .values()
        .iter()
        .any(|value| !value.is_blank() && !cells::is_number(&value.entry.text));
    let is_new_rate = same().next().is_none() && matches!(entry.meaning, Meaning::Rate(_));
    let adds_typical = is_new_rate && expected.is_none();
    if is_formula || !(adds_min || adds_max || adds_typical) {
        return None;
    }
    let fits_own_limits = same().all(|own| {
        own.min()
            .is_none_or(|min| entry.max().is_none_or(|max| min <= max))
    });
    if !fits_own_limits || expected.is_some_and(|value| !entry.allows(value, 0.0)) {
        remarks.leave_out(
            &entry.passage,
            "it contradicts the timing table's typical values",
        );
        return None;
    }
    // A second typical clock could displace the timing table's.
    let typicals = entry.typical().zip(expected).filter(|_| !entry.is_clock());
    let agrees = is_new_rate && typicals.is_some_and(|(own, all)| is_near(all, own, STATED_SLACK));
    if !adds_typical && !agrees && !entry.row.is_exact {
        entry.set_typical_aside();
    }
    entry.may_be_merged = false;
    entry.lacks_typical = false;
    Some(entry)
}
