//! Solves a board's problem on its controller's clock tree.

use panel_core::{Quantity, Relation, Timing};

use super::zephyr::Forced;
use super::{Controller, sources};
use crate::clock::{ClockStep, MAX_SETTINGS, Node, Route, TooLarge, Tree, best};
use crate::resolve::Request;
use crate::timing::{Owner, Problem, Setup, mhz};
use crate::{At, Diagnostic, Error};

/// To keep a stage above its advised floor, the clock may be off by one part in this many. It may
/// be further off only if the board asks for none, and the datasheet has a limit on that side.
const ADVICE_IS_WORTH_ONE_IN: u32 = 10;

pub(super) struct Search<'a> {
    pub controller: &'a Controller,
    pub setup: &'a Setup,
    /// `None` where any clock can be had, or the board fixes it.
    pub tree: Option<&'a Tree>,
    /// Why software leaves the tree less freedom than the chip has.
    pub forced: Option<&'static Forced>,
}

impl Search<'_> {
    /// The timing, and the settings for its clock.
    pub fn solve(
        &self,
        request: &mut Request<'_>,
        problem: &Problem,
    ) -> Result<(Timing, Option<Route>), Error> {
        // Even where the board's clock is only a wish, it must be legal itself.
        let mut exact = problem.clone();
        exact.limits.extend(request.fixed_clock());
        let ideal = exact
            .solve(None)
            .map_err(|refusal| self.refuse(request, &exact, refusal))?;
        let Some(tree) = self.tree else {
            return Ok((ideal, None));
        };
        let too_large = |TooLarge| self.too_large();
        // As a fixed clock does, the board's clock counts for more than its refresh rate.
        let by_clock = Problem {
            refresh: problem.refresh.filter(|_| request.board.clock.is_none()),
            ..problem.clone()
        };
        let clock_of = |tree: &Tree| -> Result<Option<u32>, Error> {
            let timing = best(&by_clock, tree).map_err(too_large)?;
            Ok(timing.map(|timing| timing.pixel_clock.hz()))
        };
        let mut clock = clock_of(tree)?;
        let is_as_asked = clock.is_some() && clock == request.board.clock.map(|clock| clock.0);
        if let Some(advised) = tree.as_advised().filter(|_| !is_as_asked) {
            let ideal_hz = ideal.pixel_clock.hz();
            let is_near = |hz: u32| hz.abs_diff(ideal_hz) <= ideal_hz / ADVICE_IS_WORTH_ONE_IN;
            let is_vouched_for = |hz: u32| {
                let side = if hz > ideal_hz {
                    Relation::AtMost
                } else {
                    Relation::AtLeast
                };
                let mut own = problem
                    .limits
                    .iter()
                    .filter(|it| it.owner == Owner::Datasheet);
                request.board.clock.is_none()
                    && own.any(|it| {
                        (it.constraint.quantity, it.constraint.relation)
                            == (Quantity::PixelClock, side)
                    })
            };
            clock = clock_of(&advised)?
                .filter(|&hz| is_near(hz) || is_vouched_for(hz))
                .or(clock);
        }
        let Some(timing) = clock.and_then(|clock| problem.find(Some(&[clock]))) else {
            return Err(self
                .unreachable(request, problem, tree)
                .map_err(too_large)?);
        };
        let hz = timing.pixel_clock.hz();
        if let Some(wanted) = request
            .board
            .clock
            .map(|clock| clock.0)
            .filter(|&wanted| wanted != hz)
        {
            let message = format!("the pixel clock is {}, not {}", mhz(hz), mhz(wanted));
            let hint = format!(
                "that is the nearest legal clock that {} can make from {}",
                self.controller.name(),
                sources(tree)
            );
            request
                .warnings
                .push(request.blame("clock", Diagnostic::warning(message).hint(hint)));
        }
        let route = tree.route(hz).map_err(too_large)?;
        for warning in route.iter().flat_map(|route| against_advice(tree, route)) {
            request.warnings.push(request.blame("controller", warning));
        }
        Ok((timing, route))
    }

    /// The best timing for another problem, for a hint.
    pub fn find(&self, problem: &Problem) -> Option<Timing> {
        self.tree
            .map_or_else(|| problem.find(None), |tree| best(problem, tree).ok()?)
    }

    fn too_large(&self) -> Error {
        let stages = At::top("clock").field("stages");
        Error::finding(
            Diagnostic::error(format!(
                "the clock tree of {} has more than {MAX_SETTINGS} settings to try",
                self.controller.name()
            ))
            .located(Some(self.controller.source.locate(stages)))
            .hint(
                "give stages their `output` ranges, narrow their factors, \
                 or fix some in the board's `dividers`",
            ),
        )
    }
}

/// A warning for each stage whose output is below the floor that its file advises.
fn against_advice(tree: &Tree, route: &Route) -> Vec<Diagnostic> {
    let warn = |(node, step): (&Node, &ClockStep)| {
        let advice = node.stage.advised.as_ref()?;
        let output = u32::try_from(step.output_hz)
            .ok()
            .filter(|&hz| hz < advice.min.0)?;
        let message = format!(
            "{} gives {}, which is below {}: {}",
            node.stage.name,
            mhz(output),
            mhz(advice.min.0),
            advice.risk
        );
        Some(Diagnostic::warning(message).hint("another `clock` or source clock may avoid that"))
    };
    tree.nodes
        .iter()
        .zip(&route.steps)
        .filter_map(warn)
        .collect()
}
