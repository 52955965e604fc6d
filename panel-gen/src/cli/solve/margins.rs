//! How far a timing is from each limit.

use panel_core::{Basis, Quantity, Relation, Timing};
use panel_spec::Resolved;
use panel_spec::timing::{Limit, Owner};
use serde::Serialize;

/// Numbers are in the quantity's unit: Hz, picoseconds, millihertz, clocks or lines.
#[derive(Serialize)]
pub(super) struct Margin<'a> {
    #[serde(skip)]
    pub limit: &'a Limit,
    owner: Owner,
    symbol: &'a str,
    section: Option<&'a str>,
    basis: Basis,
    quantity: Quantity,
    relation: Relation,
    pub bound: i64,
    pub value: i64,
    /// How far the value may move before it breaks the limit. Negative if it does.
    pub margin: i64,
    pub approximate: bool,
    memory: Option<&'a str>,
}

impl<'a> Margin<'a> {
    fn new(limit: &'a Limit, timing: &Timing) -> Self {
        let constraint = &limit.constraint;
        let (value, bound) = (constraint.quantity.of(timing), constraint.bound_for(timing));
        let margin = match constraint.relation {
            Relation::AtLeast => value.saturating_sub(bound),
            Relation::AtMost => bound.saturating_sub(value),
            _ => 0,
        };
        Self {
            limit,
            owner: limit.owner,
            symbol: &limit.symbol,
            section: limit.section.as_deref(),
            basis: limit.basis,
            quantity: constraint.quantity,
            relation: constraint.relation,
            bound,
            value,
            margin,
            approximate: false,
            memory: None,
        }
    }
}

/// The datasheet's limits, the board's and the controller's. Where the board names no memory, the
/// limits for every memory are among them.
pub(super) fn of(panel: &Resolved) -> Vec<Margin<'_>> {
    let binding = panel
        .rules
        .limits
        .iter()
        .chain(&panel.board_limits)
        .map(|limit| Margin::new(limit, &panel.timing));
    let guides = panel.clocking.iter().flat_map(|clocking| &clocking.guides);
    let memory = &panel.board.memory;
    let guides = guides
        .filter(|guide| memory.is_none() || guide.memory.is_none() || guide.memory == *memory)
        .map(|guide| Margin {
            approximate: guide.approximate,
            memory: guide.memory.as_deref(),
            ..Margin::new(&guide.limit, &panel.timing)
        });
    binding.chain(guides).collect()
}
