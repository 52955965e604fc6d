//! How far a timing is from each limit.

use panel_core::{Basis, Quantity, Relation, Timing};
use panel_spec::Resolved;
use panel_spec::timing::{Limit, Owner};
use serde::Serialize;

/// One limit, and how far the timing is from it. Numbers are in the unit of its [`Quantity`].
#[derive(Clone, Debug, Serialize)]
pub struct Margin<'a> {
    #[serde(skip)]
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub(super) limit: &'a Limit,
    owner: Owner,
    symbol: &'a str,
    section: Option<&'a str>,
    basis: Basis,
    quantity: Quantity,
    relation: Relation,
    bound: i64,
    value: i64,
    margin: i64,
    approximate: bool,
    memory: Option<&'a str>,
}

impl<'a> Margin<'a> {
    /// The datasheet's symbol, the controller's name or the board's field.
    pub fn symbol(&self) -> &'a str {
        self.symbol
    }

    /// What is limited.
    pub fn quantity(&self) -> Quantity {
        self.quantity
    }

    /// How the value must compare with the bound.
    pub fn relation(&self) -> Relation {
        self.relation
    }

    /// The bound, with any formula worked out for this timing.
    pub fn bound(&self) -> i64 {
        self.bound
    }

    /// The timing's value.
    pub fn value(&self) -> i64 {
        self.value
    }

    /// How far the value may move before it breaks the limit. It is negative for a broken one,
    /// which is then approximate, or is for a memory that the board does not name.
    pub fn margin(&self) -> i64 {
        self.margin
    }

    /// Whether breaking the limit is only a warning.
    pub fn is_approximate(&self) -> bool {
        self.approximate
    }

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
    let binding = panel.rules.limits.iter().chain(panel.hardware_limits());
    let binding = binding.map(|limit| Margin::new(limit, &panel.timing));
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
