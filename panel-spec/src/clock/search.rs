//! Finds the best timing among the clocks that a tree can make, without listing them all.

use panel_core::{Constraint, Quantity, Relation, Timing};

use super::{TooLarge, Tree};
use crate::timing::{CLOSE_ENOUGH, Limit, Owner, Problem, Refusal};

/// What [`Problem::find`] would give with every clock of the tree. It lists only those in a window
/// around the aim, which widens until no clock outside it could be better.
pub(crate) fn best(problem: &Problem, tree: &Tree) -> Result<Option<Timing>, TooLarge> {
    let Some((lowest_legal, highest_legal)) = problem.clock_range() else {
        return Ok(None);
    };
    let aim = problem.aims.clock;
    let mut start = aim.clamp(lowest_legal, highest_legal);
    let mut reach = start / 1024 + 1;
    if tree.is_fine() {
        // Such a tree can often make the very clock that is best of all. If it cannot, the window
        // starts as narrow as it can, at the nearest clock that there is.
        if let Some(ideal) = problem.find(None) {
            let hz = ideal.pixel_clock.hz();
            if !tree.clocks(hz, hz)?.is_empty() {
                return Ok(Some(ideal));
            }
        }
        start = tree.nearest(start).unwrap_or(start);
        reach = 1;
    }
    loop {
        let radius = aim.abs_diff(start).saturating_add(reach);
        let low = aim.saturating_sub(radius).max(lowest_legal);
        let high = aim.saturating_add(radius).min(highest_legal);
        let found = problem.find(Some(&tree.clocks(low, high)?));
        let rivals = match &found {
            Some(timing) => rivals(problem, timing),
            None => Some((lowest_legal, highest_legal)),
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
            Constraint::new(Quantity::RefreshRate, Relation::AtLeast, wanted - reach),
            Constraint::new(Quantity::RefreshRate, Relation::AtMost, wanted + reach),
        ]
    };
    let is_within = |reach: i64| within(reach).iter().all(|side| side.holds(timing));
    if is_within(CLOSE_ENOUGH) {
        return None;
    }
    // The error is rounded to a millihertz. A rival must be within the next narrower window.
    let error = (Quantity::RefreshRate.of(timing) - wanted).abs();
    let narrower = if is_within(error) { error - 1 } else { error };
    let mut better = problem.clone();
    let limits = within(narrower).map(|side| Limit::new(Owner::Board, "refresh", side));
    better.limits.extend(limits);
    better.clock_range()
}

/// Why no clock of the tree has a legal timing. With it come the clocks in the legal range and the
/// nearest on each side, sorted.
pub(crate) fn refusal(
    problem: &Problem,
    tree: &Tree,
) -> Result<(Option<Refusal>, Vec<u32>), TooLarge> {
    let (low, high) = problem.clock_range().unwrap_or((1, u32::MAX));
    let mut around = tree.clocks(low, high)?;
    around.extend(tree.at_or_below(low.saturating_sub(1))?);
    around.extend(tree.at_or_above(high.saturating_add(1))?);
    around.sort_unstable();
    around.dedup();

    // Limits that conflict among these clocks may hold at one that is further away.
    let refusal = problem.solve(Some(&around)).err();
    let conflict = refusal.as_ref().map(|refusal| refusal.conflict.clone());
    let only_the_conflict = Problem {
        limits: conflict.unwrap_or_default(),
        aims: problem.aims.clone(),
        refresh: None,
    };
    if best(&only_the_conflict, tree)?.is_none() {
        return Ok((refusal, around));
    }
    let every_clock = tree.clocks(1, u32::MAX)?;
    Ok((problem.solve(Some(&every_clock)).err(), around))
}
