//! The limits that a timing is held to.

use panel_core::{Constraint, Quantity, Relation};
use panel_spec::Resolved;
use panel_spec::timing::{Limit, Owner};

pub(super) fn has_tree(panel: &Resolved) -> bool {
    let clocking = panel.clocking.as_ref();
    clocking.is_some_and(|clocking| clocking.source_hz.is_some())
}

/// Whether the board makes only some pixel clocks, by its tree or by its DSI host.
pub(super) fn has_clock_steps(panel: &Resolved) -> bool {
    let host = panel.dsi.as_ref().and_then(|link| link.host.as_ref());
    has_tree(panel) || host.is_some_and(|host| host.has_clock_steps())
}

/// The limits of the datasheet, the controller and the board. A board's `clock` is one of them
/// unless a clock tree only aims at it.
pub(super) fn all(panel: &Resolved) -> Vec<Limit> {
    let mut limits = panel.rules.limits.clone();
    limits.extend(panel.hardware_limits().cloned());
    let is_clock = |limit: &Limit| limit.owner == Owner::Board && limit.symbol == "clock";
    if let Some(fixed) = panel.board.clock
        && !limits.iter().any(is_clock)
        && !has_clock_steps(panel)
    {
        let constraint = Constraint::new(Quantity::PixelClock, Relation::Exactly, fixed.0.into());
        limits.push(Limit::new(Owner::Board, "clock", constraint));
    }
    limits
}
