//! Turns a controller's rows into limits on a timing.

use std::sync::Arc;

use panel_core::{Constraint, Relation};

use super::{Controller, misuse};
use crate::resolve::Job;
use crate::timing::{Limit, Owner};
use crate::{At, Error, suggest};

/// A limit that does not bind: it is approximate, or it is for a memory that the board does not name.
#[derive(Clone, Debug)]
pub struct Guide {
    pub limit: Limit,
    pub approximate: bool,
    pub memory: Option<String>,
}

/// The limits that bind, and the others. A controller counts its own clocks, `per_pixel` to a pixel.
pub(super) fn of(
    job: &Job<'_>,
    controller: &Controller,
    per_pixel: u32,
) -> Result<(Vec<Limit>, Vec<Guide>), Error> {
    let rows = &controller.data.limits;
    let mut memories: Vec<&str> = rows
        .iter()
        .filter_map(|row| row.memory.as_deref())
        .collect();
    memories.dedup();
    if let Some(memory) = job
        .board
        .memory
        .as_deref()
        .filter(|memory| !memories.contains(memory))
    {
        let hint = if memories.is_empty() {
            "its file has no limit for any memory, so leave this out".to_owned()
        } else {
            suggest(memory, &memories)
        };
        return Err(misuse(
            job,
            "memory",
            format!("{} has no memory `{memory}`", controller.name()),
            hint,
        ));
    }
    let (mut binding, mut guides): (Vec<Limit>, Vec<Guide>) = (Vec::new(), Vec::new());
    for (at, row) in At::top("limits").each(rows) {
        let scale = if row.of.is_vertical() { 1 } else { per_pixel };
        let min = row
            .min
            .map(|min| ("min", Relation::AtLeast, min.value().div_ceil(scale)));
        let max = row
            .max
            .map(|max| ("max", Relation::AtMost, max.value() / scale));
        for (field, relation, bound) in min.into_iter().chain(max) {
            let symbol = row
                .memory
                .as_ref()
                .map_or(controller.name().to_owned(), |memory| {
                    format!("{} with {memory}", controller.name())
                });
            let limit = Limit {
                why: Some(row.source.clone()),
                place: Some((Arc::clone(&controller.source), at.field(field))),
                ..Limit::new(
                    Owner::Controller,
                    symbol,
                    Constraint::new(row.of, relation, bound.into()),
                )
            };
            if !row.approximate && (row.memory.is_none() || row.memory == job.board.memory) {
                binding.push(limit);
            } else {
                guides.push(Guide {
                    limit,
                    approximate: row.approximate,
                    memory: row.memory.clone(),
                });
            }
        }
    }
    Ok((binding, guides))
}
