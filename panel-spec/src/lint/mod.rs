//! Finds the mistakes of a transcription. A lint is one function, listed in [`run`].

pub(crate) mod board;
mod cells;
pub(crate) mod chip;
pub(crate) mod controller;
mod init;
mod interface;
mod mechanics;
mod pages;
mod pins;
mod power;
mod questions;
mod ratings;
mod setups;
mod symbols;
mod typicals;

use crate::sheet::{Block, Placed};
use crate::{At, LintLog, Sheet, names};

pub(crate) fn run(sheet: &Sheet, report: &mut LintLog<'_>) {
    let data = &sheet.data;
    let rows = data.rows();
    // What the other lints would find mostly follows from an open question, and would bury it.
    if questions::report(data, &rows, report) {
        return;
    }
    let faulty = timing_rows(&rows, report);
    // A row with an unreadable field is among the faulty ones, but a lost row or table would change
    // the timing. Rows are three levels below `timing`: a table, its `rows`, and one of them.
    let is_resolvable = setups::tables(data, report)
        && report.is_intact(At::top("timing"), 3)
        && report.is_intact(At::top("interface").field("bus"), 0)
        && interface::buses(data, report);

    let before = report.errors();
    rows.iter()
        .filter(|row| row.block == Block::Power)
        .for_each(|row| cells::row(row, report));
    power::check(data, &rows, report);
    let power_is_sound =
        report.errors() == before && report.is_intact(At::top("power"), usize::MAX);

    rows.iter()
        .filter(|row| !matches!(row.block, Block::Timing | Block::Power))
        .for_each(|row| cells::row(row, report));
    cells::outside_rows(data, report);
    identity(sheet, report);
    init::of_sheet(data, report);
    mechanics::sizes(data, report);
    ratings::within_absolute_maxima(&rows, report);
    pins::duplicates(data, report);
    pins::forbidden_straps(data, report);
    if report.is_whole() {
        symbols::other(&rows, report);
        ratings::rails(&rows, report);
        interface::polarities(data, report);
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
fn timing_rows(rows: &[Placed<'_>], report: &mut LintLog<'_>) -> Vec<At> {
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
fn name(name: &str, at: At, report: &mut LintLog<'_>) {
    if !(1..=64).contains(&names::stem(name).len()) {
        report.error(
            at,
            "this name cannot name a file or a macro",
            "it needs from 1 to 64 ASCII letters and digits",
        );
    }
}

fn identity(
    Sheet {
        source,
        data: sheet,
    }: &Sheet,
    report: &mut LintLog<'_>,
) {
    name(&sheet.part, At::top("part"), report);
    // The base is found before the file is parsed, by the plain text of this field.
    if sheet.extends.as_deref() != source.string_field("extends") {
        let hint = "write it in plain quotes, with `/` between folders";
        report.error(At::top("extends"), "this name cannot be followed", hint);
    }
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
