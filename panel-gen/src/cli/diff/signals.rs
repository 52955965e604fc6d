//! The bus, the mode, the polarities and the timing.

use panel_core::{Basis, Bus, LvdsMapping, Mode, Timing};
use panel_spec::Resolved;
use panel_spec::names::Named;
use panel_spec::timing::{Aims, Limit, Owner, Problem, summary};

use super::finding::{Findings, SAME, Severity::*, Topic, UNKNOWN};
use crate::check::violation::{
    Signal, Violation, has_clock_tree, limits, of_limits, signals, unbounded,
};
use panel_import::config::ExistingTiming;

/// Gives the timing nearest to A's that suits both panels.
pub(super) fn compare(a: &Resolved, b: &Resolved, findings: &mut Findings) -> Option<Timing> {
    interface(a, b, findings);
    polarities(a, b, findings);
    let sizes = [a, b].map(|panel| Some(panel.setup().resolution));
    let show = |(width, height): &(u16, u16)| format!("{width}x{height}");
    findings.compare(Topic::Timing, "resolution", sizes, show, |_, _| {
        (Fails, "no timing suits both")
    });
    if sizes[0] == sizes[1] {
        timing(a, b, findings)
    } else {
        None
    }
}

/// Why a panel in mode `b` lacks a signal on a board that drives mode `a`.
pub(super) fn missing(a: Mode, b: Mode) -> Option<&'static str> {
    match (
        b.uses_syncs() && !a.uses_syncs(),
        b.uses_de() && !a.uses_de(),
    ) {
        (true, _) => Some("B needs HSYNC and VSYNC, which A does not"),
        (_, true) => Some("B needs DE, which A does not"),
        _ => None,
    }
}

fn interface(a: &Resolved, b: &Resolved, findings: &mut Findings) {
    let buses = [a.bus, b.bus];
    let is_vague = buses
        .iter()
        .flatten()
        .any(|bus| bus.lvds_mapping() == Some(LvdsMapping::Unknown));
    let is_parallel = |bus| {
        matches!(
            bus,
            Bus::Rgb565 | Bus::Rgb666 | Bus::Rgb666Padded | Bus::Rgb888
        )
    };
    let judgement = match a.bus.zip(b.bus) {
        None => UNKNOWN,
        Some((a, b)) if is_vague && std::mem::discriminant(&a) == std::mem::discriminant(&b) => {
            (Unknown, "an LVDS mapping is missing")
        }
        Some((a, b)) if a == b => SAME,
        Some((a, b)) if is_parallel(a) && is_parallel(b) => {
            (Depends, "each colour must be wired from its top bit down")
        }
        Some(_) => (Fails, "the controller must send another format"),
    };
    findings.add(
        Topic::Interface,
        "bus",
        buses.map(|bus| bus.map(|bus| bus.name().to_owned())),
        judgement,
    );

    findings.compare(
        Topic::Interface,
        "mode",
        [Some(a.mode), Some(b.mode)],
        |mode| mode.name().to_owned(),
        |&a, &b| {
            missing(a, b).map_or((Harmless, "B needs no signal that A does not"), |why| {
                (Fails, why)
            })
        },
    );

    let needs = [a, b].map(|panel| panel.sheet.data.interface.needs_init.as_deref());
    let judgement = match needs {
        [None, None] => return,
        [None, Some(_)] => (Fails, "B shows nothing until it is set up"),
        [Some(_), None] => (Harmless, ""),
        [Some(_), Some(_)] => (Unknown, "the files do not hold the sequences"),
    };
    findings.add(
        Topic::Interface,
        "init sequence",
        needs.map(|text| Some(text.unwrap_or("none").to_owned())),
        judgement,
    );
}

fn polarities(a: &Resolved, b: &Resolved, findings: &mut Findings) {
    let [of_a, of_b] = [a, b].map(|panel| signals(panel, &ExistingTiming::default()));
    let show = |signal: &Signal| {
        let mark = if signal.evidence.as_ref()?.0 == Basis::Assumed {
            " (assumed)"
        } else {
            ""
        };
        Some(format!("{}{mark}", signal.describe(signal.required)))
    };
    for b in &of_b {
        // A signal that only B reads is a difference of mode or bus.
        let Some(a) = of_a.iter().find(|a| a.name == b.name) else {
            continue;
        };
        let values = [a, b].map(show);
        let judgement = match &values {
            [Some(_), Some(_)] if a.required == b.required => SAME,
            [Some(_), Some(_)] => (Fails, "the controller's setting must change"),
            _ => UNKNOWN,
        };
        findings.add(Topic::Interface, b.name, values, judgement);
    }
}

fn timing(a: &Resolved, b: &Resolved, findings: &mut Findings) -> Option<Timing> {
    let values = [a, b].map(|panel| Some(summary(&panel.timing)));
    let violations = of_limits(b, &b.rules.limits, &a.timing);
    if violations.is_empty() {
        let doubts: Vec<String> = unbounded(b, &a.timing).collect();
        let judgement = match (a.timing == b.timing, doubts.is_empty()) {
            (true, _) => (Same, "A's timing is legal on B"),
            (false, true) => (Harmless, "A's timing is legal on B"),
            (false, false) => (
                Unknown,
                "A's timing breaks none of B's limits, but some are missing",
            ),
        };
        findings
            .add(Topic::Timing, "timing", values, judgement)
            .notes
            .extend(doubts);
        return Some(a.timing);
    }

    let notes = &mut findings
        .add(
            Topic::Timing,
            "timing",
            values,
            (Fails, "A's timing is not legal on B:"),
        )
        .notes;
    notes.extend(violations.iter().map(describe));
    let named = |side: &str, limit: &Limit| {
        let owner = if limit.owner == Owner::Datasheet {
            side
        } else {
            "the board"
        };
        Limit {
            symbol: format!("{owner}'s {}", limit.symbol).trim_end().to_owned(),
            ..limit.clone()
        }
    };
    let of_a = limits(a).into_iter().map(|limit| named("A", &limit));
    let limits = of_a
        .chain(b.rules.limits.iter().map(|limit| named("B", limit)))
        .collect();
    let problem = Problem {
        limits,
        aims: Aims::near(&a.timing, a.setup().resolution),
        refresh: None,
    };
    match problem.solve(None) {
        Ok(shared) => {
            notes.push(format!("this timing suits both: {}", summary(&shared)));
            if has_clock_tree(a) && shared.pixel_clock != a.timing.pixel_clock {
                notes.push(
                    "its clock is not A's: `panel-gen solve` says whether the board can make it"
                        .to_owned(),
                );
            }
            Some(shared)
        }
        Err(refusal) => {
            notes.push("no timing suits both, since these conflict:".to_owned());
            notes.extend(refusal.conflict.iter().map(|limit| format!("- {limit}")));
            None
        }
    }
}

fn describe(violation: &Violation) -> String {
    let Violation {
        symbol,
        subject,
        found,
        required,
        basis,
        ..
    } = violation;
    let row = symbol
        .as_ref()
        .map(|symbol| format!("{symbol}: "))
        .unwrap_or_default();
    let mark = if *basis == Basis::Assumed {
        " (assumed)"
    } else {
        ""
    };
    format!("- {row}the {subject} is {found}, and must be {required}{mark}")
}
