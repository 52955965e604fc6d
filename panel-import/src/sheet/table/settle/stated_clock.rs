//! Takes the clock from a sentence that says what a table's typical values are for.

use panel_spec::cell::Unit;
use panel_spec::sheet::Of;

use super::Sheet;
use super::rates::{Rates, STATED_SLACK, is_near};
use crate::draft::Value;
use crate::sheet::table::alternatives::Alternative;
use crate::sheet::table::entry::Entry;
use crate::sheet::table::grid::Passage;
use crate::sheet::table::meaning::Meaning;
use crate::sheet::table::titles;
use crate::sheet::table::wording::{has_any, words};

const CLOCK: &str = "clock clk dclk pclk dotclk";
const LIMITS: &str = "max maximum min minimum least most up above below over under than exceed not";
/// A page's footer and the next one's header may stand within a sentence.
const MOST_LINES_BETWEEN: usize = 8;

/// The clock counts only if it and the totals give the sentence's refresh rate, or a usual one.
pub(super) fn take(timing: &mut Alternative, sheet: &Sheet<'_>) {
    let rates = Rates::of(timing, timing.modes()[0]);
    let (Some(line), Some(frame)) = (rates.line, rates.frame) else {
        return;
    };
    let mut tables = sheet
        .tables_of(timing)
        .filter(|table| table.sets.len() == 1);
    let found = tables.find_map(|table| {
        let notes: Vec<&Passage> = sheet.notes_of(table).collect();
        (0..notes.len()).find_map(|at| {
            let mhz = typical_clock(&notes[at].text, timing.resolution)?;
            let refresh = refresh_rate(&notes[at..]);
            let implied = mhz.parse::<f64>().ok()? * 1e6 / (line * frame);
            let is_borne_out = match refresh.and_then(|hz| hz.parse().ok()) {
                Some(stated) => is_near(implied, stated, STATED_SLACK),
                None => (50.0..=70.0).contains(&implied),
            };
            is_borne_out.then_some((notes[at], mhz, refresh))
        })
    });
    let first = timing.entries.iter().find(|entry| entry.count().is_some());
    let Some(((passage, mhz, refresh), table)) = found.zip(first.map(|entry| entry.table)) else {
        return;
    };
    let row = |of, figure: &str, unit| {
        let mut entry = Entry::comment(table, passage);
        (entry.meaning, entry.unit) = (Meaning::Rate(of), Unit::parse(unit));
        entry.row.typ = Value::printed(figure);
        entry.remark("from a sentence under the table");
        entry
    };
    timing.entries.push(row(Of::Clock, mhz, "MHz"));
    let refresh = refresh.filter(|_| rates.refresh.is_none());
    timing
        .entries
        .extend(refresh.map(|hz| row(Of::RefreshRate, hz, "Hz")));
}

fn typical_clock(text: &str, resolution: (u32, u32)) -> Option<&str> {
    let mhz = only_figure_in(text, "MHz")?;
    let words = words(text);
    let is_typical = has_any(&words, "typical typ") && !has_any(&words, LIMITS);
    let is_for_this_panel = titles::resolution(text).is_none_or(|own| own == resolution)
        && titles::is_foreign(text) != Some(true);
    (is_typical && has_any(&words, CLOCK) && is_for_this_panel).then_some(mhz)
}

/// The figure in Hz of the sentence that starts on the first of these lines.
fn refresh_rate<'a>(lines: &[&'a Passage]) -> Option<&'a str> {
    let (first, rest) = lines.split_first()?;
    let rest = rest.iter().take(MOST_LINES_BETWEEN + 1);
    let mut rest =
        rest.filter(|line| !first.text.ends_with('.') && line.text.starts_with(char::is_lowercase));
    only_figure_in(&first.text, "Hz")
        .or_else(|| rest.find_map(|line| only_figure_in(&line.text, "Hz")))
}

/// The one figure that stands before this unit, unless it ends a range or a choice.
fn only_figure_in<'a>(text: &'a str, unit: &str) -> Option<&'a str> {
    let is_of_a_figure = |c: char| c.is_ascii_digit() || c == '.';
    let mut figures = text.match_indices(unit).filter_map(|(at, _)| {
        let before = text[..at].trim_end();
        let (rest, figure) = before.split_at(before.trim_end_matches(is_of_a_figure).len());
        (!figure.is_empty()).then_some((rest.trim_end(), figure))
    });
    let (before, figure) = figures.next()?;
    let is_one_of_two = ["-", "–", "~", "/", " to", " or"]
        .iter()
        .any(|sign| before.ends_with(sign));
    let has_decimal_comma = before
        .strip_suffix(',')
        .is_some_and(|whole| whole.ends_with(is_of_a_figure));
    (figures.next().is_none() && !is_one_of_two && !has_decimal_comma).then_some(figure)
}
