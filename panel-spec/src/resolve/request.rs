//! Applies a board's choices to a datasheet, and places an error at the choice that causes it.

use std::sync::Arc;

use panel_core::{Bus, Constraint, Link, Quantity, Relation, Timing};

use super::remarks::Remarks;
use crate::names::Named;
use crate::timing::{
    Aims, AxisNames, HORIZONTAL, Limit, Owner, Problem, Refusal, Rules, Setup, VERTICAL, amount,
};
use crate::{At, Board, Choices, Diagnostic, Error, Sheet, Source};

/// A datasheet with the choices to make for it, and the warnings so far.
pub(crate) struct Request<'a> {
    /// The built-in part, or the input file's name without its folder.
    pub name: &'a str,
    pub sheet: &'a Arc<Sheet>,
    pub choices: &'a Choices,
    /// The board file's fields, with the choices applied.
    pub board: Board,
    pub board_source: Option<&'a Arc<Source>>,
    pub warnings: Vec<Diagnostic>,
}

impl<'a> Request<'a> {
    /// Where a top-level field of the board stands, unless a flag overrides it.
    fn place(&self, field: &'static str) -> Option<(Arc<Source>, At)> {
        self.board_source
            .cloned()
            .filter(|_| !self.choices.has(field))
            .map(|source| (source, At::top(field)))
    }

    /// Puts a diagnostic at a top-level field of the board, or at the argument that overrides it.
    pub fn blame(&self, field: &'static str, diagnostic: Diagnostic) -> Diagnostic {
        let location = self.place(field).map(|(source, at)| source.locate(at));
        Diagnostic {
            choice: Some(field),
            ..diagnostic.located(location)
        }
    }

    pub fn refuse(&self, field: &'static str, message: String, hint: impl Into<String>) -> Error {
        Error::finding(self.blame(field, Diagnostic::error(message).hint(hint)))
    }

    pub(super) fn setup(&self) -> Result<Setup, Error> {
        let sheet = &self.sheet.data;
        let size = |(width, height): (u16, u16)| format!("{width}x{height}");
        type Describe<'a> = &'a dyn Fn(&Setup) -> Option<String>;
        let filters: [(&'static str, Option<String>, Describe<'_>); 3] = [
            ("resolution", self.board.resolution.map(size), &|setup| {
                Some(size(setup.resolution))
            }),
            ("variant", self.board.variant.clone(), &|setup| {
                setup.variant.clone()
            }),
            (
                "mode",
                self.board.mode.map(|mode| mode.name().to_owned()),
                &|setup| Some(setup.mode.name().to_owned()),
            ),
        ];
        let mut setups = Setup::all(sheet);
        for (field, wanted, describe) in filters {
            let Some(wanted) = wanted else { continue };
            let mut known: Vec<String> = setups.iter().filter_map(describe).collect();
            setups.retain(|setup| describe(setup).as_ref() == Some(&wanted));
            if setups.is_empty() {
                known.sort_unstable();
                known.dedup();
                let hint = if known.is_empty() {
                    format!("it has no {field}s")
                } else {
                    format!("it has: {}", known.join(", "))
                };
                return Err(self.refuse(
                    field,
                    format!("{} has no {field} `{wanted}`", sheet.part),
                    hint,
                ));
            }
        }
        let bus = self.board.lanes.map(Bus::Dsi).or(self.board.bus);
        let has_the_bus = |setup: &Setup| setup.bus.is_some() && setup.bus == bus;
        if setups.iter().any(has_the_bus) {
            setups.retain(has_the_bus);
        }
        Ok(setups.swap_remove(0))
    }

    /// Whether the panel is on the controller's own DSI port.
    pub fn drives_dsi(&self) -> bool {
        let printed = || self.setup().ok()?.printed_bus(&self.sheet.data);
        Link::of(self.board.wiring.or(self.board.bus).or_else(printed)) == Link::Dsi
    }

    /// The limit that the board's `clock` sets when nothing has to make that clock.
    pub fn fixed_clock(&self) -> Option<Limit> {
        let constraint = Constraint::new(
            Quantity::PixelClock,
            Relation::Exactly,
            self.board.clock?.0.into(),
        );
        Some(Limit {
            place: self.place("clock"),
            ..Limit::new(Owner::Board, "clock", constraint)
        })
    }

    /// The `binding` limits and the pinned values, with aims from all the `printed` rows. The
    /// board's `clock` is only an aim so far.
    pub(super) fn problem(
        &self,
        setup: &Setup,
        printed: &Rules,
        binding: &Rules,
        remarks: &mut Remarks,
    ) -> Problem {
        let refresh = self.board.refresh.map(|refresh| refresh.0);
        let (aims, chosen) = Aims::new(
            self.sheet,
            setup,
            printed,
            self.board.clock.map(|clock| clock.0),
            refresh,
        );
        // Of an axis's three parts and its total, any three leave nothing to choose.
        let is_pinned = |axis: &&AxisNames| {
            let pinned = self.board.pinned.values();
            let is_vertical = axis.total.is_vertical();
            pinned
                .filter(|(_, of, _)| of.is_vertical() == is_vertical)
                .count()
                >= 3
        };
        let axes = [&HORIZONTAL, &VERTICAL].into_iter();
        let settled: Vec<String> = axes.filter(is_pinned).map(AxisNames::split).collect();
        for remark in chosen {
            if !settled.contains(&remark.subject) {
                remarks.push(remark);
            }
        }
        let pinned = self
            .board
            .pinned
            .values()
            .map(|(field, quantity, value)| Limit {
                place: self
                    .place("pinned")
                    .map(|(source, at)| (source, at.field(field))),
                ..Limit::new(
                    Owner::Board,
                    field,
                    Constraint::new(quantity, Relation::Exactly, value.into()),
                )
            });
        Problem {
            limits: binding.limits.iter().cloned().chain(pinned).collect(),
            aims,
            refresh,
        }
    }

    pub(super) fn solve_without_controller(
        &self,
        setup: &Setup,
        problem: &mut Problem,
    ) -> Result<Timing, Error> {
        let board = &self.board;
        let needs_one = [
            ("source_clock", board.source_clock.is_some()),
            ("memory", board.memory.is_some()),
            ("dividers", !board.dividers.0.is_empty()),
        ];
        if let Some((field, _)) = needs_one.into_iter().find(|(_, given)| *given) {
            let error = self.refuse(
                field,
                format!("`{field}` needs a controller"),
                "name one, or give the pixel clock itself as `clock`",
            );
            return Err(Error {
                is_finding: !self.choices.has(field),
                ..error
            });
        }

        problem.limits.extend(self.fixed_clock());
        problem
            .solve(None)
            .map_err(|refusal| Error::finding(self.no_timing(setup, &refusal)))
    }

    pub fn no_timing(&self, setup: &Setup, refusal: &Refusal) -> Diagnostic {
        let diagnostic = refusal.diagnostic(&format!(
            "{} has no legal timing for {setup}",
            self.sheet.data.part
        ));
        let culprit = if refusal
            .conflict
            .iter()
            .any(|limit| limit.owner == Owner::Board && limit.symbol == "clock")
        {
            Some("clock")
        } else if refusal.needs_clocks {
            Some("source_clock")
        } else {
            refusal
                .conflict
                .iter()
                .any(|limit| limit.owner == Owner::Controller)
                .then_some("controller")
        };
        let mut diagnostic = Diagnostic {
            choice: culprit,
            ..diagnostic
        };
        let clocks = [self.board.clock, self.board.source_clock];
        if let Some(slow) = clocks.into_iter().flatten().find(|clock| clock.0 < 1000) {
            let hz = slow.0;
            let hint = format!("a bare number counts hertz: did you mean \"{hz} MHz\"?");
            diagnostic = diagnostic.hint(hint);
        }
        diagnostic
    }

    /// Warns where a legal timing is not what was asked for, or is legal only for want of a limit.
    pub(super) fn warn_of_risks(&mut self, rules: &Rules, timing: &Timing) {
        let achieved = Quantity::RefreshRate.of(timing);
        if let Some(wanted) = self
            .board
            .refresh
            .map(|refresh| i64::from(refresh.0))
            .filter(|wanted| (wanted - achieved).abs() * 200 > *wanted)
        {
            let [wanted, achieved] =
                [wanted, achieved].map(|rate| amount(Quantity::RefreshRate, rate));
            self.warnings.push(self.blame(
                "refresh",
                Diagnostic::warning(format!(
                    "no legal timing has {wanted}; the nearest has {achieved}"
                )),
            ));
        }
        self.warnings.extend(rules.unbounded(timing));
    }
}
