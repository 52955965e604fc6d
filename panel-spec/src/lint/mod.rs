//! Finds the slips of a transcription. A lint is one function, listed in [`run`].

pub(crate) mod board;
mod cells;
pub(crate) mod controller;
mod mechanics;
mod pins;
mod power;
mod questions;
mod ratings;
mod setups;
mod symbols;
mod typicals;

use panel_core::Link;

use crate::sheet::{Block, Datasheet, Placed};
use crate::{At, Report, Sheet, names};

pub(crate) fn run(sheet: &Sheet, report: &mut Report<'_>) {
    let data = &sheet.data;
    let rows = data.rows();
    // What the other lints would find mostly follows from an open question, and would bury it.
    if questions::report(data, &rows, report) {
        return;
    }
    let faulty = timing_rows(&rows, report);
    // Three levels down is a whole row.
    let is_resolvable = setups::tables(data, report)
        && report.is_intact(At::top("timing"), 3)
        && report.is_intact(At::top("interface").field("bus"), 0);

    let before = report.errors();
    rows.iter()
        .filter(|row| row.block == Block::Power)
        .for_each(|row| cells::row(row, report));
    power::steps(data, &rows, report);
    let power_is_sound =
        report.errors() == before && report.is_intact(At::top("power"), usize::MAX);

    rows.iter()
        .filter(|row| !matches!(row.block, Block::Timing | Block::Power))
        .for_each(|row| cells::row(row, report));
    cells::outside_rows(data, report);
    identity(data, report);
    mechanics::sizes(data, report);
    ratings::within_absolute_maxima(&rows, report);
    pins::duplicates(data, report);
    if report.is_whole() {
        symbols::other(&rows, report);
        ratings::rails(&rows, report);
        polarity(data, report);
    }
    if report.is_intact(At::top("connectors"), usize::MAX) {
        pins::colour_bits(data, report);
        pins::named_pins(data, report);
    }
    if is_resolvable && !report.is_full() {
        setups::each(sheet, &faulty, power_is_sound && faulty.is_empty(), report);
    }
}

/// Lints each timing row, and gives those with a fault. The lints across rows leave them out, since
/// they would only report that fault again.
fn timing_rows(rows: &[Placed<'_>], report: &mut Report<'_>) -> Vec<At> {
    let formulas_are_sound =
        report.is_intact(At::top("timing"), usize::MAX) && symbols::timing(rows, report);
    let is_faulty = |row: &&Placed<'_>| {
        let before = report.errors();
        cells::row(row, report);
        let has_formula = row.cells().iter().any(|(_, cell)| cell.formula().is_some());
        report.errors() > before
            || !report.is_intact(row.at, 1)
            || (has_formula && !formulas_are_sound)
    };
    rows.iter()
        .filter(|row| row.block == Block::Timing)
        .filter(is_faulty)
        .map(|row| row.at)
        .collect()
}

/// A name that files and macros are called after.
fn name(name: &str, at: At, report: &mut Report<'_>) {
    if !(1..=64).contains(&names::stem(name).len()) {
        report.error(
            at,
            "this name cannot name a file or a macro",
            "it needs from 1 to 64 ASCII letters and digits",
        );
    }
}

fn identity(sheet: &Datasheet, report: &mut Report<'_>) {
    name(&sheet.part, At::top("part"), report);
    let legal = |c: char| c.is_ascii_lowercase() || c.is_ascii_digit() || "-+.".contains(c);
    if sheet.vendor_prefix.as_ref().is_some_and(|prefix| {
        !prefix.starts_with(|c: char| c.is_ascii_alphanumeric()) || !prefix.chars().all(legal)
    }) {
        report.error(
            At::top("vendor_prefix"),
            "this is not a device-tree vendor prefix",
            "a prefix has lower-case letters, digits and hyphens, such as \"kyo\"",
        );
    }
}

fn polarity(sheet: &Datasheet, report: &mut Report<'_>) {
    let (interface, link) = (&sheet.interface, Link::of(sheet.bus()));
    if link.is_packetized() {
        return;
    }
    let modes: Vec<_> = sheet.timing.iter().flat_map(|table| &table.modes).collect();
    let syncs = modes.is_empty() || modes.iter().any(|mode| mode.uses_syncs());
    let de = modes.is_empty() || modes.iter().any(|mode| mode.uses_de());
    let parallel = link.has_clock_edge();
    let needed = [
        ("hsync: ActiveLow", syncs && interface.hsync.is_none()),
        ("vsync: ActiveLow", syncs && interface.vsync.is_none()),
        ("de: ActiveHigh", de && interface.de.is_none()),
        (
            "sample_edge: Falling",
            parallel && interface.sample_edge.is_none(),
        ),
    ];
    let missing: Vec<&str> = needed
        .into_iter()
        .filter(|(_, missing)| *missing)
        .map(|(default, _)| default)
        .collect();
    if !missing.is_empty() {
        report.warning(
            At::top("interface"),
            format!("not given, and so assumed: {}", missing.join(", ")),
            "take them from the sheet's timing drawing into `interface`",
        );
    }
}
