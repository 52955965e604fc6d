//! The legal timing that is nearest to a given one, and the edits that lead to it.

use panel_core::{Constraint, Quantity, Relation, Timing};
use panel_import::display::{FoundTiming, Notation, Signal};
use panel_spec::Resolved;
use panel_spec::board::Frequency;
use panel_spec::cell::Decimal;
use panel_spec::timing::{Aims, Limit, Owner, Problem, TimingView};
use serde::Serialize;

use super::configuration::Values;
use super::judge::Judge;
use super::memory::{self, Ceiling};
use super::{consumer, dsi, limits, link, polarity};

#[derive(Clone, Debug, Serialize)]
pub(super) struct Nearest {
    #[serde(flatten, serialize_with = "TimingView::of")]
    pub timing: Timing,
    pub modeline: String,
    /// The format that `changes` are in.
    pub format: &'static str,
    pub changes: Vec<String>,
    /// The flags without which it is not legal, since the chip cannot keep those rows.
    pub waivers: Vec<String>,
}

impl Nearest {
    pub fn new(judge: &Judge, panel: &Resolved, values: &Values, notation: &Notation) -> Self {
        let ceiling = Ceiling::of(panel, values);
        let waived = ceiling
            .as_ref()
            .map(|it| it.out_of_reach(panel, values))
            .unwrap_or_default();
        let mut limits = [limits::all(panel), format_limits(notation)].concat();
        limits.retain(|limit| waived.iter().all(|row| row.constraint != limit.constraint));
        limits.extend(ceiling.map(|ceiling| ceiling.limit));
        let aim = consumer::as_the_panel_counts(panel, values);
        // The tree gives only clocks that keep every row.
        let judge = Some(judge).filter(|_| limits::has_clock_steps(panel) && waived.is_empty());
        let timing = consumer::fitted(panel, values, search(judge, panel, &aim, limits, notation));
        let mut waivers: Vec<String> = waived.iter().map(memory::waiver).collect();
        waivers.dedup();
        let mut wanted = FoundTiming {
            clock_hz: timing.pixel_clock.hz().into(),
            h: timing.h.into(),
            v: timing.v.into(),
            scan_flags: Vec::new(),
            ..values.stated.clone()
        };
        link::mend(panel, &mut wanted);
        dsi::mend(panel, &timing, &mut wanted);
        let requirements = polarity::requirements(panel, values);
        let violated = requirements
            .iter()
            .filter(|each| each.is_violated(&values.stated));
        violated.for_each(|requirement| requirement.mend(&mut wanted));
        let changes = notation.changes(&values.stated, &wanted);
        // A modeline stands alone, so it also gets the syncs that the configuration leaves out.
        let known = requirements.iter().filter(|each| each.evidence.is_some());
        known.for_each(|requirement| requirement.mend(&mut wanted));
        Self {
            timing,
            modeline: modeline(&timing, &wanted),
            format: notation.name,
            changes,
            waivers,
        }
    }
}

/// The nearest legal timing that the format can hold, at a clock that the board can make.
fn search(
    judge: Option<&Judge>,
    panel: &Resolved,
    timing: &Timing,
    limits: Vec<Limit>,
    notation: &Notation,
) -> Timing {
    let problem = |limits| Problem {
        limits,
        aims: Aims::near(timing, panel.setup().resolution),
        refresh: None,
    };
    let solve = |problem: Problem| {
        let ideal = problem.find(None)?;
        let Some(judge) = judge else {
            return problem.find(Some(&notation.clocks_around(ideal.pixel_clock.hz())));
        };
        let aim = Some(Frequency(ideal.pixel_clock.hz()));
        let fitted = judge.vary(panel, |board| (board.clock, board.refresh) = (aim, None))?;
        problem.find(Some(&[fitted.timing.pixel_clock.hz()]))
    };
    // The panel's own timing meets its limits, if not those of the format.
    solve(problem(limits)).unwrap_or(panel.timing)
}

fn format_limits(notation: &Notation) -> Vec<Limit> {
    use Quantity::{HBackPorch, HFrontPorch, HSync, VBackPorch, VFrontPorch, VSync};
    let limits = |largest: u16| {
        [
            HFrontPorch,
            HSync,
            HBackPorch,
            VFrontPorch,
            VSync,
            VBackPorch,
        ]
        .map(|quantity| {
            let constraint = Constraint::new(quantity, Relation::AtMost, largest.into());
            Limit::new(Owner::Controller, notation.name, constraint)
        })
    };
    notation
        .largest_porch
        .into_iter()
        .flat_map(limits)
        .collect()
}

fn modeline(timing: &Timing, wanted: &FoundTiming) -> String {
    let mut line = Decimal::from_scaled(timing.pixel_clock.hz().into(), -6).to_string();
    for axis in [timing.h, timing.v] {
        let (start, end) = (axis.sync_start(), axis.sync_end());
        line += &format!(" {} {start} {end} {}", axis.active, axis.total());
    }
    for (name, signal) in [("hsync", Signal::HSync), ("vsync", Signal::VSync)] {
        if let Some(is_high) = wanted.levels[signal].known() {
            line += &format!(" {}{name}", if is_high { '+' } else { '-' });
        }
    }
    line
}
