//! Modes that have no legal timing, and tables that cannot be resolved.

use panel_core::Quantity;

use super::typicals;
use crate::resolve::PowerSchedule;
use crate::sheet::{Block, Datasheet, Interface, Placed};
use crate::timing::{Aims, Problem, Refusal, Rules, Setup, constraints, is_exact};
use crate::{At, Diagnostic, LintLog, Sheet};

// These bound the resolver's work, whatever a file holds.
const MAX_TABLES: usize = 64;
const MAX_SETUPS: usize = 64;
const MAX_ROWS: usize = 256;
const MAX_FORMULAS: usize = 32;
/// Explaining a refusal is a search of its own, and further setups mostly share the rows.
const MAX_REFUSALS: usize = 4;

/// Whether the resolutions and the number of tables allow the timing to be resolved.
pub(super) fn tables(sheet: &Datasheet, report: &mut LintLog<'_>) -> bool {
    for (block, at, tables) in sheet.tables() {
        for (at, table) in at.each(tables) {
            for (field, given) in [
                ("modes", !table.modes.is_empty()),
                ("resolution", table.resolution.is_some()),
                ("variant", table.variant.is_some()),
                ("interface", table.interface.is_some()),
            ] {
                if given && block != Block::Timing {
                    report.error(
                        at.field(field),
                        format!("`{field}` has no effect outside `timing`"),
                        "say it in the table's `condition`",
                    );
                }
            }
        }
    }
    let before = report.errors();
    let sizes = At::top("timing")
        .each(&sheet.timing)
        .filter_map(|(at, table)| {
            let own_bus = table.interface.as_ref().and_then(Interface::bus);
            let (field, size) = match table.resolution {
                Some(size) => ("resolution", size),
                None => own_bus.map(|_| ("interface", sheet.resolution))?,
            };
            Some((at.field(field), size, own_bus.or(sheet.bus())))
        });
    for (at, (width, height), bus) in
        sizes.chain([(At::top("resolution"), sheet.resolution, sheet.bus())])
    {
        let step = bus.map_or(1, |bus| u16::from(bus.pixels_per_clock()));
        if width == 0 || height == 0 {
            report.error(
                at,
                "a resolution cannot be 0",
                "write (width, height) in pixels",
            );
        } else if width % step != 0 {
            report.error(
                at,
                "a dual-link panel cannot have an odd width",
                "write the whole panel's (width, height) in pixels",
            );
        }
    }
    let is_excluded = |setup: &Setup| sheet.excluded_modes.contains(&setup.mode);
    if sheet.timing.len() <= MAX_TABLES && Setup::all(sheet).iter().any(is_excluded) {
        let hint = "a part needs at least one of the modes that its timing tables name";
        report.error(At::top("excluded_modes"), "this leaves no mode", hint);
    }
    if sheet.timing.len() > MAX_TABLES || Setup::all(sheet).len() > MAX_SETUPS {
        report.error(
            At::top("timing"),
            format!(
                "there are more than {MAX_TABLES} timing tables, or combinations of mode, \
                     variant and resolution"
            ),
            "give each part a file of its own",
        );
    }
    report.errors() == before
}

/// Lints each setup. A fault that only some of them have names those.
pub(super) fn each(sheet: &Sheet, faulty: &[At], with_power: bool, report: &mut LintLog<'_>) {
    let setups = Setup::all(&sheet.data);
    let mut found: Vec<(Diagnostic, Vec<&Setup>)> = Vec::new();
    let mut refusals = 0;
    for setup in &setups {
        let Some(rules) = rules(sheet, setup, faulty, report) else {
            continue;
        };
        let mut own = typicals::check(sheet, setup, &rules, report);
        if !own.iter().any(|diagnostic| diagnostic.is_error) && refusals < MAX_REFUSALS {
            let (aims, _) = Aims::new(sheet, setup, &rules, None, None);
            let problem = Problem {
                limits: rules.limits,
                aims,
                refresh: None,
            };
            match problem.solve(None) {
                Ok(timing) if with_power => own.extend(PowerSchedule::new(sheet, &timing).err()),
                Ok(_) => {}
                Err(refusal) => {
                    refusals += 1;
                    report.push(no_timing(setup, &refusal, report));
                }
            }
        }
        for diagnostic in own {
            match found.iter_mut().find(|(known, _)| *known == diagnostic) {
                Some((_, setups)) => setups.push(setup),
                None => found.push((diagnostic, vec![setup])),
            }
        }
    }
    for (mut diagnostic, own) in found {
        if own.len() < setups.len() {
            let names: Vec<String> = own.iter().take(4).map(ToString::to_string).collect();
            let more = if own.len() > names.len() {
                " and others"
            } else {
                ""
            };
            diagnostic.message += &format!(", for {}{more}", names.join(" and "));
        }
        report.push(diagnostic);
    }
}

fn no_timing(setup: &Setup, refusal: &Refusal, report: &LintLog<'_>) -> Diagnostic {
    let mut diagnostic = refusal.diagnostic(&format!("there is no legal timing for {setup}"));
    // The first limit's place becomes the error's own.
    let first = diagnostic
        .notes
        .iter_mut()
        .find_map(|(_, place)| place.take());
    diagnostic
        .located(first.or_else(|| report.locate(At::top("timing"))))
        .hint(format!(
            "check these rows against the sheet; {}",
            typicals::SETTLE
        ))
}

fn rules(sheet: &Sheet, setup: &Setup, faulty: &[At], report: &mut LintLog<'_>) -> Option<Rules> {
    let rows = setup.rows(&sheet.data);
    let formulas = rows
        .iter()
        .flat_map(|row| row.row.cells())
        .filter(|(_, cell)| cell.formula().is_some())
        .count();
    if rows.len() > MAX_ROWS || formulas > MAX_FORMULAS {
        report.error(
            At::top("timing"),
            format!("{setup} has more than {MAX_ROWS} rows or {MAX_FORMULAS} formulas"),
            "give each table its `modes` or `resolution`",
        );
        return None;
    }
    if faulty.is_empty() && !has_rows(&rows, setup, report) {
        return None;
    }
    let rules = Rules::without(sheet, setup, faulty);
    for (at, fault) in &rules.faults {
        report.error(*at, &fault.message, &fault.hint);
    }
    let mut formulas = rules.limits.clone();
    formulas.retain(|limit| limit.constraint.bound.fixed().is_none());
    let involved = (0..formulas.len()).find(|&last| {
        !is_exact(
            formulas[last].constraint.quantity.is_vertical(),
            &constraints(&formulas[..=last]),
        )
    });
    if let Some((_, at)) = involved.and_then(|last| formulas[last].place.as_ref()) {
        report.error(
            *at,
            "this formula ties the porches together in a way that cannot be resolved exactly",
            "replace it with numbers that satisfy it, as Derived(\"value\", \"how\")",
        );
    }
    (rules.faults.is_empty() && involved.is_none()).then_some(rules)
}

/// Whether any row gives a timing. An axis that none covers is a warning, since it may be half of a
/// table.
fn has_rows(rows: &[Placed<'_>], setup: &Setup, report: &mut LintLog<'_>) -> bool {
    use Quantity::*;
    let applied = rows.iter().filter(|row| {
        row.overruled.is_none() && row.cells().iter().any(|(_, cell)| !cell.is_absent())
    });
    let given: Vec<Quantity> = applied.filter_map(|row| row.of.quantity()).collect();
    if given.is_empty() {
        let hint = "add the sheet's timing rows, each with its `of`, such as `of: HTotal`";
        report.error(
            At::top("timing"),
            format!("no row gives a timing for {setup}"),
            hint,
        );
        return false;
    }
    let blanking = || {
        given
            .iter()
            .filter(|quantity| !matches!(quantity, PixelClock | HActive | DeWidth | VActive))
    };
    for (name, is_vertical) in [("horizontal", false), ("vertical", true)] {
        if !blanking()
            .any(|quantity| (quantity.is_vertical() || *quantity == RefreshRate) == is_vertical)
        {
            report.warning(
                At::top("timing"),
                format!("no row gives the {name} timing for {setup}"),
                "its porches and sync are made up, and nothing shows that the panel takes them: \
                 add the sheet's rows",
            );
        }
    }
    true
}
