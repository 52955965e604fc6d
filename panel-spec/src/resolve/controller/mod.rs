//! Finds a timing that suits the board's controller, and the settings for its clock.

mod advice;
mod limits;
mod search;
mod tree;
mod wiring;

use panel_core::{Bus, Quantity, Timing};
use serde::Serialize;

pub use self::limits::Guide;
use self::search::Search;
use super::Job;
use crate::clock::{ClockSetting, ClockStep};
use crate::format::controller::Controller;
use crate::timing::{Limit, Problem, Setup, amount};
use crate::{Diagnostic, Error};

/// How a controller makes the pixel clock.
#[derive(Clone, Debug, Serialize)]
pub struct Clocking {
    pub controller: String,
    pub source_hz: Option<u32>,
    /// The settings of all `steps`.
    pub settings: Vec<ClockSetting>,
    #[serde(skip)]
    pub steps: Vec<ClockStep>,
    #[serde(skip)]
    pub description: Option<String>,
    #[serde(skip)]
    pub notes: Vec<String>,
    /// The controller's limits that the timing did not have to keep.
    #[serde(skip)]
    pub guides: Vec<Guide>,
}

pub(crate) struct Fit {
    pub timing: Timing,
    /// The problem's limits and the controller's.
    pub limits: Vec<Limit>,
    pub clocking: Clocking,
}

fn mhz(hz: u32) -> String {
    amount(Quantity::PixelClock, hz.into())
}

/// A choice that makes no sense: a finding in a board file, and wrong usage in a flag.
fn misuse(job: &Job<'_>, field: &'static str, message: String, hint: impl Into<String>) -> Error {
    let error = job.refuse(field, message, hint);
    Error {
        is_finding: error.diagnostics.iter().any(|each| each.location.is_some()),
        ..error
    }
}

/// Solves a problem on the board's controller.
pub(crate) fn fit(
    job: &mut Job<'_>,
    controller: Controller,
    setup: &Setup,
    bus: Option<Bus>,
    mut problem: Problem,
) -> Result<Fit, Error> {
    let per_pixel = job
        .board
        .wiring
        .or(bus)
        .map_or(1, Bus::clocks_per_pixel)
        .into();
    let ((limits, guides), tree) = match (
        wiring::check(job, &controller, bus),
        limits::of(job, &controller, per_pixel),
        tree::of_board(job, &controller, per_pixel),
    ) {
        (Ok(()), Ok(limits), Ok(tree)) => (limits, tree),
        (wiring, limits, tree) => {
            let errors = [wiring.err(), limits.err(), tree.err()]
                .into_iter()
                .flatten();
            return Err(errors.reduce(Error::and).expect("one of the three failed"));
        }
    };
    problem.limits.extend(limits);
    let search = Search {
        controller: &controller,
        setup,
        tree: tree.as_ref(),
    };
    let (timing, steps) = search.solve(job, &problem)?;
    let warnings: Vec<Diagnostic> = guides
        .iter()
        .filter_map(|guide| search.warn(job, &problem, &timing, guide, &guides))
        .collect();
    job.warnings.extend(warnings);
    let source_hz = tree.map(|tree| tree.source);
    let clocking = Clocking {
        source_hz,
        settings: steps
            .iter()
            .flat_map(|step| step.settings.clone())
            .collect(),
        notes: source_hz
            .and(controller.data.clock)
            .map(|clock| clock.notes)
            .unwrap_or_default(),
        steps,
        guides,
        controller: controller.data.controller,
        description: controller.data.description,
    };
    Ok(Fit {
        timing,
        limits: problem.limits,
        clocking,
    })
}
