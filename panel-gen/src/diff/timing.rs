//! Whether A's timing is legal on B, and otherwise the nearest timing that suits both.

use panel_core::{Basis, Constraint, Quantity, Relation, Timing};
use panel_spec::Resolved;
use panel_spec::timing::{Aims, Limit, Owner, Problem, amount, noun, summary};

use super::point::{Points, Severity::*, Topic};
use crate::report::words;

/// Gives the timing nearest to A's that suits both panels.
pub(super) fn compare(a: &Resolved, b: &Resolved, points: &mut Points) -> Option<Timing> {
    let [size_of_a, size_of_b] = [a, b].map(|panel| panel.setup().resolution);
    let show = |(width, height): &(u16, u16)| format!("{width}x{height}");
    let sizes = [Some(size_of_a), Some(size_of_b)];
    points.compare(Topic::Timing, "resolution", sizes, show, |_, _| {
        (Fails, "no timing suits both")
    });
    if size_of_a != size_of_b {
        return None;
    }

    let limits = b.rules.limits.iter();
    let broken = limits.filter(|limit| !limit.constraint.holds(&a.timing));
    let mut notes: Vec<String> = broken.map(|limit| breach(limit, &a.timing)).collect();
    let (shared, judgement) = if notes.is_empty() {
        // Where A's timing is off B's typical value, on a side that B's row leaves open.
        let doubts = b.rules.unbounded(&a.timing).into_iter();
        notes.extend(doubts.map(|doubt| format!("{}: {}", doubt.message, doubt.hints.join("; "))));
        let judgement = if a.timing == b.timing {
            (Same, "A's timing is legal on B")
        } else if notes.is_empty() {
            (Harmless, "A's timing is legal on B")
        } else {
            (
                Unknown,
                "A's timing breaks none of B's limits, but some are missing",
            )
        };
        (Some(a.timing), judgement)
    } else {
        let shared = nearest_for_both(a, b, &mut notes);
        (shared, (Fails, "A's timing is not legal on B:"))
    };
    let values = [a, b].map(|panel| Some(summary(&panel.timing)));
    let point = points.add(Topic::Timing, "timing", values, judgement);
    point.notes.extend(notes);
    shared
}

/// `- fclk: the pixel clock is 9 MHz, and must be at least 10 MHz`.
fn breach(limit: &Limit, timing: &Timing) -> String {
    let constraint = &limit.constraint;
    let quantity = constraint.quantity;
    let found = amount(quantity, quantity.of(timing));
    let bound = amount(quantity, constraint.bound_for(timing));
    // The judgement is exact, but the two figures may round to the same text.
    let nearly = match constraint.relation {
        _ if found != bound => "",
        Relation::AtLeast => "just under ",
        _ => "just over ",
    };
    let mut text = "- ".to_owned();
    if !limit.symbol.is_empty() {
        text += &format!("{}: ", limit.symbol);
    }
    let (noun, demand) = (noun(quantity), limit.demand());
    text += &format!("the {noun} is {nearly}{found}, and must be {demand}");
    if constraint.bound.fixed().is_none() {
        text += &format!(", here {bound}");
    }
    if matches!(limit.basis, Basis::Assumed | Basis::Unverified) {
        text += &format!(" ({})", words(&limit.basis));
    }
    text
}

/// Solves for the limits of both panels and of A's board, and says in `notes` what came of it.
fn nearest_for_both(a: &Resolved, b: &Resolved, notes: &mut Vec<String>) -> Option<Timing> {
    let has_clock_tree = a.clocking.as_ref().is_some_and(|it| it.source_hz.is_some());
    let mut of_board = a.board_limits.clone();
    // A clock tree only aims at the board's `clock`. Without one, the board has no other clock.
    let is_listed = |limit: &Limit| limit.owner == Owner::Board && limit.symbol == "clock";
    if let Some(clock) = a.board.clock
        && !has_clock_tree
        && !of_board.iter().any(is_listed)
    {
        let fixed = Constraint::new(Quantity::PixelClock, Relation::Exactly, clock.0.into());
        of_board.push(Limit::new(Owner::Board, "clock", fixed));
    }
    let mut limits = Vec::new();
    for (owner, own) in [
        ("A", &a.rules.limits),
        ("the board", &of_board),
        ("B", &b.rules.limits),
    ] {
        limits.extend(own.iter().map(|limit| Limit {
            symbol: format!("{owner}'s {}", limit.symbol).trim_end().to_owned(),
            ..limit.clone()
        }));
    }
    let problem = Problem {
        limits,
        aims: Aims::near(&a.timing, a.setup().resolution),
        refresh: None,
    };
    match problem.solve(None) {
        Ok(shared) => {
            notes.push(format!("this timing suits both: {}", summary(&shared)));
            if has_clock_tree && shared.pixel_clock != a.timing.pixel_clock {
                let doubt =
                    "its clock is not A's: `panel-gen solve` says whether the board can make it";
                notes.push(doubt.to_owned());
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
