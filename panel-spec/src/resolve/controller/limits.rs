//! Turns a controller's rows, and those of its driver, into limits on a timing.

use std::sync::Arc;

use panel_core::hal::Driver;
use panel_core::{Constraint, Quantity, Relation};

use super::{Controller, Guide, misuse};
use crate::format::controller::Amount;
use crate::resolve::Request;
use crate::timing::{Limit, Owner};
use crate::{At, Error, suggest};

#[derive(Default)]
pub(super) struct Limits {
    /// Those that bind and that the file states, itself or by naming its `driver`.
    pub stated: Vec<Limit>,
    /// Those that bind because the controller's name shows its driver.
    pub inferred: Vec<Limit>,
    pub guides: Vec<Guide>,
}

/// A range as constraints on pixels. A controller counts its own clocks, `per_pixel` to a pixel.
fn bounds(
    of: Quantity,
    (min, max): (Option<u32>, Option<u32>),
    per_pixel: u32,
) -> impl Iterator<Item = Constraint> {
    let scale = if of.is_vertical() { 1 } else { per_pixel };
    let min = min.map(|min| Constraint::new(of, Relation::AtLeast, min.div_ceil(scale).into()));
    let max = max.map(|max| Constraint::new(of, Relation::AtMost, (max / scale).into()));
    min.into_iter().chain(max)
}

/// Whether a timing that keeps `tight` is sure to keep `loose`.
fn implies(tight: &Constraint, loose: &Constraint) -> bool {
    let is_total = matches!(tight.quantity, Quantity::HTotal | Quantity::VTotal);
    let is_part_of_it = is_total
        && loose.quantity.parts().is_some()
        && loose.quantity.is_vertical() == tight.quantity.is_vertical();
    let is_same = tight.quantity == loose.quantity;
    let (tight_bound, loose_bound) = (tight.bound.constant, loose.bound.constant);
    match (tight.relation, loose.relation) {
        (Relation::AtLeast, Relation::AtLeast) => is_same && tight_bound >= loose_bound,
        (Relation::AtMost, Relation::AtMost) => {
            (is_same || is_part_of_it) && tight_bound <= loose_bound
        }
        _ => false,
    }
}

/// The driver's limits that say more than the `known` ones, and than each other.
fn of_driver(driver: Driver, symbol: &str, per_pixel: u32, known: &[Limit]) -> Vec<Limit> {
    let mut limits: Vec<Limit> = Vec::new();
    for field in driver.limits() {
        // Only a sync can be too short: the totals and the sums hold it.
        let is_sync = matches!(field.of, Quantity::HSync | Quantity::VSync);
        let min = Some(field.min).filter(|&min| is_sync && min > 0);
        for constraint in bounds(field.of, (min, Some(field.max)), per_pixel) {
            let mut others = known.iter().chain(&limits);
            if others.any(|other| implies(&other.constraint, &constraint)) {
                continue;
            }
            limits.retain(|other| !implies(&constraint, &other.constraint));
            limits.push(Limit {
                why: Some(field.source.to_owned()),
                ..Limit::new(Owner::Controller, symbol, constraint)
            });
        }
    }
    limits
}

fn check_memory(request: &Request<'_>, controller: &Controller) -> Result<(), Error> {
    let rows = controller.data.limits.iter();
    let mut memories: Vec<&str> = rows.filter_map(|row| row.memory.as_deref()).collect();
    memories.dedup();
    let Some(memory) = request.board.memory.as_deref() else {
        return Ok(());
    };
    if memories.contains(&memory) {
        return Ok(());
    }
    let hint = if memories.is_empty() {
        "its file has no limit for any memory, so leave this out".to_owned()
    } else {
        suggest(memory, &memories)
    };
    let message = format!("{} has no memory `{memory}`", controller.name());
    Err(misuse(request, "memory", message, hint))
}

pub(super) fn of(
    request: &Request<'_>,
    controller: &Controller,
    per_pixel: u32,
) -> Result<Limits, Error> {
    check_memory(request, controller)?;
    let name = controller.name();
    let mut limits = Limits::default();
    for (at, row) in At::top("limits").each(&controller.data.limits) {
        let symbol = match &row.memory {
            Some(memory) => format!("{name} with {memory}"),
            None => name.to_owned(),
        };
        let binds =
            !row.approximate && (row.memory.is_none() || row.memory == request.board.memory);
        let (min, max) = (row.min.map(Amount::value), row.max.map(Amount::value));
        for constraint in bounds(row.of, (min, max), per_pixel) {
            let field = match constraint.relation {
                Relation::AtLeast => "min",
                _ => "max",
            };
            let limit = Limit {
                why: Some(row.source.clone()),
                place: Some((Arc::clone(&controller.source), at.field(field))),
                ..Limit::new(Owner::Controller, &symbol, constraint)
            };
            if binds {
                limits.stated.push(limit);
            } else {
                limits.guides.push(Guide {
                    limit,
                    approximate: row.approximate,
                    memory: row.memory.clone(),
                });
            }
        }
    }
    let of_driver = of_driver(controller.driver(), name, per_pixel, &limits.stated);
    if controller.data.driver.is_none() {
        limits.inferred = of_driver;
        return Ok(limits);
    }
    limits
        .stated
        .extend(of_driver.into_iter().map(|limit| Limit {
            place: Some((Arc::clone(&controller.source), At::top("driver"))),
            ..limit
        }));
    Ok(limits)
}
