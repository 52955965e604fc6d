//! Finds the best timing among the clocks that a tree can make, without listing them all.

use panel_core::{Constraint, Quantity, Relation, Timing};

use super::{TooLarge, Tree};
use crate::timing::{CLOSE_ENOUGH, Limit, Owner, Problem, Refusal};

/// What [`Problem::find`] would give with every clock of the tree. It lists only those in a window
/// around the aim, which widens until no clock outside it could be better.
pub(crate) fn best(problem: &Problem, tree: &Tree<'_>) -> Result<Option<Timing>, TooLarge> {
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
pub(crate) fn refusal(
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
