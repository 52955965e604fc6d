//! Buses and polarities that are missing, or that contradict each other.

use panel_core::{Bus, Link};

use crate::dsi::MAX_LANES;
use crate::names::Named;
use crate::sheet::{Datasheet, Interface};
use crate::timing::Setup;
use crate::{At, LintLog};

/// The file's interface and those of its timing tables.
fn all(sheet: &Datasheet) -> impl Iterator<Item = (At, &Interface)> {
    let tables = At::top("timing").each(&sheet.timing);
    let own =
        tables.filter_map(|(at, table)| Some((at.field("interface"), table.interface.as_ref()?)));
    [(At::top("interface"), &sheet.interface)]
        .into_iter()
        .chain(own)
}

/// Whether every bus is one that exists and that has a timing.
pub(super) fn buses(sheet: &Datasheet, report: &mut LintLog<'_>) -> bool {
    let before = report.errors();
    for (at, interface) in all(sheet) {
        let is_known = |bus: &Bus| Bus::NAMES.iter().any(|(_, known)| known == bus);
        if let Some(bus) = interface.bus().filter(|bus| !is_known(bus)) {
            let hint = "give the number of data lanes, or 0 if the sheet does not say";
            report.error(
                at.field("bus"),
                format!("no panel has the bus {bus:?}"),
                hint,
            );
        }
    }
    links(sheet, report);
    let setups = Setup::all(sheet);
    if let Some(own) = sheet.bus()
        && setups
            .iter()
            .all(|setup| setup.printed_bus(sheet) != Some(own))
    {
        report.error(
            At::top("interface").field("bus"),
            format!("no timing table is for the bus {}", own.name()),
            "where one table names its bus, name it in each table that is not for all buses",
        );
    }
    report.errors() == before
}

/// A `dsi` block needs a DSI bus, and lanes that one link can have.
fn links(sheet: &Datasheet, report: &mut LintLog<'_>) {
    let is_dsi = all(sheet).any(|(_, interface)| Link::of(interface.bus()) == Link::Dsi);
    for (at, interface) in all(sheet) {
        let Some(link) = &interface.dsi else { continue };
        if !is_dsi {
            let hint = "give the bus with its lanes, as in `bus: Dsi(2)`";
            report.error(at.field("dsi"), "this panel has no DSI bus", hint);
        }
        if let Some(lanes) = link.lanes.iter().find(|it| !(1..=MAX_LANES).contains(it)) {
            report.error(
                at.field("dsi").field("lanes"),
                format!("one DSI link has 1 to 4 data lanes, not {lanes}"),
                "two links are not supported",
            );
        }
    }
}

pub(super) fn polarities(sheet: &Datasheet, report: &mut LintLog<'_>) {
    let mut missing: Vec<&str> = Vec::new();
    for setup in Setup::all(sheet) {
        let merged = setup.interface(sheet);
        contradictions(sheet, &setup, &merged, report);
        let link = Link::of(merged.bus());
        let reads_syncs = setup.mode.uses_syncs() && !link.is_packetized();
        let reads_de = setup.mode.uses_de() && !link.is_packetized();
        for (usual, is_missing) in [
            ("hsync: ActiveLow", reads_syncs && merged.hsync.is_none()),
            ("vsync: ActiveLow", reads_syncs && merged.vsync.is_none()),
            ("de: ActiveHigh", reads_de && merged.de.is_none()),
            (
                "sample_edge: Falling",
                link.has_clock_edge() && merged.sample_edge.is_none(),
            ),
        ] {
            if is_missing && !missing.contains(&usual) {
                missing.push(usual);
            }
        }
    }
    if !missing.is_empty() {
        report.warning(
            At::top("interface"),
            format!("not given, and so assumed: {}", missing.join(", ")),
            "take them from the sheet's timing drawing into `interface`",
        );
    }
}

/// Tables that apply together must agree on each polarity that they name.
fn contradictions(sheet: &Datasheet, setup: &Setup, merged: &Interface, report: &mut LintLog<'_>) {
    let levels = |interface: &Interface| {
        [
            (
                "hsync",
                interface.hsync.as_ref().map(|fact| fact.value as u8),
            ),
            (
                "vsync",
                interface.vsync.as_ref().map(|fact| fact.value as u8),
            ),
            ("de", interface.de.as_ref().map(|fact| fact.value as u8)),
            (
                "sample_edge",
                interface.sample_edge.as_ref().map(|fact| fact.value as u8),
            ),
        ]
    };
    for (at, table) in At::top("timing").each(&sheet.timing) {
        let Some(own) = table.interface.as_ref().filter(|_| setup.uses(table)) else {
            continue;
        };
        for ((field, level), (_, earlier)) in levels(own).into_iter().zip(levels(merged)) {
            if level.is_some() && level != earlier {
                report.error(
                    at.field("interface").field(field),
                    format!("an earlier table gives another `{field}` for {setup}"),
                    "give each of the two its `modes`, `resolution` or `variant`",
                );
            }
        }
    }
}
