//! Finds the best timing among the clocks that a tree can make, without listing them all.

use panel_core::{Constraint, Quantity, Relation, Timing};

use super::tree::Tree;
use super::walk::{MAX_SETTINGS, TooLarge};
use super::{ClockStep, Controller, mhz};
use crate::resolve::Job;
use crate::timing::{CLOSE_ENOUGH, Limit, Owner, Problem, Refusal, Setup};
use crate::{At, Diagnostic, Error};

pub(super) struct Search<'a> {
    pub controller: &'a Controller,
    pub setup: &'a Setup,
    /// `None` where any clock can be had, or the board fixes it.
    pub tree: Option<&'a Tree<'a>>,
}

impl Search<'_> {
    /// The timing, and the settings for its clock.
    pub fn solve(
        &self,
        job: &mut Job<'_>,
        problem: &Problem,
    ) -> Result<(Timing, Vec<ClockStep>), Error> {
        // Even where the board's clock is only a wish, it must be legal itself.
        let mut exact = problem.clone();
        exact.limits.extend(job.fixed_clock());
        let ideal = exact
            .solve(None)
            .map_err(|refusal| self.refuse(job, &exact, refusal))?;
        let Some(tree) = self.tree else {
            return Ok((ideal, Vec::new()));
        };
        let too_large = |TooLarge| self.too_large();
        // As a fixed clock does, the board's clock counts for more than its refresh rate.
        let by_clock = Problem {
            refresh: problem.refresh.filter(|_| job.board.clock.is_none()),
            ..problem.clone()
        };
        let clock = best(&by_clock, tree)
            .map_err(too_large)?
            .map(|timing| timing.pixel_clock.hz());
        let Some(timing) = clock.and_then(|clock| problem.find(Some(&[clock]))) else {
            return Err(self.unreachable(job, problem, tree).map_err(too_large)?);
        };
        let hz = timing.pixel_clock.hz();
        if let Some(wanted) = job
            .board
            .clock
            .map(|clock| clock.0)
            .filter(|&wanted| wanted != hz)
        {
            let message = format!("the pixel clock is {}, not {}", mhz(hz), mhz(wanted));
            let hint = format!(
                "that is the nearest legal clock that {} can make from {}",
                self.controller.name(),
                mhz(tree.source)
            );
            job.warnings
                .push(job.blame("clock", Diagnostic::warning(message).hint(hint)));
        }
        Ok((timing, tree.steps(hz).map_err(too_large)?))
    }

    /// The best timing for another problem, for a hint.
    pub fn find(&self, problem: &Problem) -> Option<Timing> {
        self.tree
            .map_or_else(|| problem.find(None), |tree| best(problem, tree).ok()?)
    }

    fn too_large(&self) -> Error {
        Error::finding(
            Diagnostic::error(format!(
                "the clock tree of {} has more than {MAX_SETTINGS} settings to try",
                self.controller.name()
            ))
            .located(Some(self.controller.source.locate(At::top("clock").field("stages"))))
            .hint("give stages their `output` ranges, narrow their factors, or fix some in the board's `dividers`"),
        )
    }
}

/// What [`Problem::find`] would give with every clock of the tree. It lists only those in a window
/// around the aim, which widens until no clock outside it could be better.
pub(super) fn best(problem: &Problem, tree: &Tree<'_>) -> Result<Option<Timing>, TooLarge> {
    let Some(legal) = problem.clock_range() else {
        return Ok(None);
    };
    let aim = problem.aims.clock;
    let start = aim.clamp(legal.0, legal.1);
    let mut reach = start / 1024 + 1;
    loop {
        let radius = aim.abs_diff(start).saturating_add(reach);
        let (low, high) = (
            aim.saturating_sub(radius).max(legal.0),
            aim.saturating_add(radius).min(legal.1),
        );
        let found = problem.find(Some(&tree.clocks(low, high)?));
        let rivals = match &found {
            Some(timing) => rivals(problem, timing),
            None => Some(legal),
        };
        if rivals.is_none_or(|(first, last)| low <= first && last <= high) {
            return Ok(found);
        }
        reach = reach.saturating_mul(4);
    }
}

/// The range of the clocks that could beat a timing although they are further from the aim: those
/// that might come nearer to the wanted refresh rate.
fn rivals(problem: &Problem, timing: &Timing) -> Option<(u32, u32)> {
    let wanted = i64::from(problem.refresh?);
    let within = |reach: i64| {
        [
            (Relation::AtLeast, wanted - reach),
            (Relation::AtMost, wanted + reach),
        ]
        .map(|(relation, bound)| Constraint::new(Quantity::RefreshRate, relation, bound))
    };
    let keeps = |reach: i64| {
        within(reach)
            .iter()
            .all(|constraint| constraint.holds(timing))
    };
    if keeps(CLOSE_ENOUGH) {
        return None;
    }
    let error = (Quantity::RefreshRate.of(timing) - wanted).abs();
    let mut better = problem.clone();
    better.limits.extend(
        within(error - i64::from(keeps(error)))
            .map(|constraint| Limit::new(Owner::Board, "refresh", constraint)),
    );
    better.clock_range()
}

/// Why no clock of the tree has a legal timing, with the sorted clocks in and around the legal range.
pub(super) fn refusal(
    problem: &Problem,
    tree: &Tree<'_>,
) -> Result<(Option<Refusal>, Vec<u32>), TooLarge> {
    let legal = problem.clock_range().unwrap_or((1, u32::MAX));
    let ((mut low, mut high), mut reach) = (legal, legal.1 / 1024 + 1);
    let around = loop {
        let clocks = tree.clocks(low, high)?;
        let lacks_below = low > 1 && clocks.first().is_none_or(|&first| first >= legal.0);
        let lacks_above = high < u32::MAX && clocks.last().is_none_or(|&last| last <= legal.1);
        if !lacks_below && !lacks_above {
            break clocks;
        }
        low = if lacks_below {
            low.saturating_sub(reach).max(low / 2).max(1)
        } else {
            low
        };
        high = if lacks_above {
            high.saturating_add(reach)
        } else {
            high
        };
        reach = reach.saturating_mul(2);
    };
    // Limits that conflict among these clocks may hold at one that is further away.
    let refusal = problem.solve(Some(&around)).err();
    let limits = refusal
        .iter()
        .flat_map(|refusal| refusal.conflict.clone())
        .collect();
    if best(
        &Problem {
            limits,
            aims: problem.aims.clone(),
            refresh: None,
        },
        tree,
    )?
    .is_none()
    {
        return Ok((refusal, around));
    }
    Ok((
        problem.solve(Some(&tree.clocks(1, u32::MAX)?)).err(),
        around,
    ))
}
