//! All that is said of one timing.

use panel_core::{Mode, Timing};
use panel_spec::board::Frequency;
use panel_spec::cell::Decimal;
use panel_spec::timing::{Aims, Problem, Setup, TimingView};
use panel_spec::{Board, Choices, Error, Input, Resolved};
use serde::Serialize;

use super::given::Given;
use super::not_judged;
use crate::check::violation::{self, Signal, Values, Violation};
use panel_import::config::{ExistingTiming, PROPERTIES};

#[derive(Serialize)]
pub(super) struct Verdict {
    pub name: Option<String>,
    pub place: Option<String>,
    #[serde(flatten)]
    pub setup: Setup,
    #[serde(serialize_with = "TimingView::of")]
    pub timing: Timing,
    pub legal: bool,
    pub violations: Vec<Violation>,
    pub other_modes: Vec<OtherMode>,
    pub not_judged: Vec<String>,
    /// `None` if the timing is legal as it is.
    pub nearest: Option<Nearest>,
}

/// The same timing in another mode or variant of the panel.
#[derive(Serialize)]
pub(super) struct OtherMode {
    pub mode: Mode,
    pub variant: Option<String>,
    pub legal: bool,
    pub text: String,
}

#[derive(Serialize)]
pub(super) struct Nearest {
    #[serde(flatten, serialize_with = "TimingView::of")]
    pub timing: Timing,
    pub modeline: String,
    /// The device-tree statements that turn the given timing into this one.
    pub changes: Vec<String>,
}

pub(super) struct Judge<'a> {
    pub input: &'a Input,
    pub choices: &'a Choices,
}

impl Judge<'_> {
    /// The panel as chosen. Where it has several resolutions and none is chosen, the timing's.
    pub fn panel(&self, values: &Values) -> Result<Resolved, Error> {
        let mut input = self.input.clone();
        if Setup::all(&input.sheet.data)
            .iter()
            .any(|setup| setup.resolution == values.size())
        {
            input.board.resolution.get_or_insert(values.size());
        }
        input.resolve(self.choices)
    }

    pub fn verdict(&self, given: &Given, values: &Values) -> Result<Verdict, Error> {
        let panel = self.panel(values)?;
        let violations = violation::find(&panel, values);
        let best = self.nearest_timing(&panel, &values.timing);
        Ok(Verdict {
            name: given.name.clone(),
            place: given.place.as_ref().map(ToString::to_string),
            setup: panel.setup(),
            timing: values.timing,
            legal: violations.is_empty(),
            other_modes: self.other_modes(&panel, values),
            not_judged: not_judged::list(&panel, values, &best),
            nearest: (!violations.is_empty()).then(|| nearest(&panel, values, best)),
            violations,
        })
    }

    /// Resolves the panel again, with a change to the choices that it was resolved with.
    fn vary(&self, panel: &Resolved, change: impl FnOnce(&mut Board)) -> Option<Resolved> {
        let mut input = Input {
            board: panel.board.clone(),
            ..self.input.clone()
        };
        change(&mut input.board);
        input.resolve(&Choices::default()).ok()
    }

    /// The legal timing nearest to this one, at a clock that the board can make.
    fn nearest_timing(&self, panel: &Resolved, timing: &Timing) -> Timing {
        let aims = Aims::near(timing, panel.setup().resolution);
        let problem = Problem {
            limits: violation::limits(panel),
            aims,
            refresh: None,
        };
        let mut nearest = problem.find(None);
        if let Some(ideal) = nearest.filter(|_| violation::has_clock_tree(panel)) {
            let aim = Some(Frequency(ideal.pixel_clock.hz()));
            let fitted = self.vary(panel, |board| (board.clock, board.refresh) = (aim, None));
            nearest =
                fitted.and_then(|fitted| problem.find(Some(&[fitted.timing.pixel_clock.hz()])));
        }
        // The panel's own timing meets the same limits.
        nearest.unwrap_or(panel.timing)
    }

    fn other_modes(&self, panel: &Resolved, values: &Values) -> Vec<OtherMode> {
        let own = panel.setup();
        let others = Setup::all(&panel.sheet.data).into_iter();
        let judge = |Setup { mode, variant, .. }| {
            let other = self.vary(panel, |board| {
                (board.mode, board.variant) = (Some(mode), Option::clone(&variant))
            })?;
            let violations = violation::find(&other, values);
            Some(OtherMode {
                mode,
                variant,
                legal: violations.is_empty(),
                text: violation::brief(&violations),
            })
        };
        others
            .filter(|other| other.resolution == own.resolution && *other != own)
            .filter_map(judge)
            .collect()
    }
}

fn nearest(panel: &Resolved, values: &Values, timing: Timing) -> Nearest {
    let Timing { pixel_clock, h, v } = timing;
    let numbers = [h, v]
        .into_iter()
        .flat_map(|axis| [axis.active, axis.front_porch, axis.sync, axis.back_porch]);
    let numbers = std::iter::once(pixel_clock.hz()).chain(numbers.map(u32::from));
    let changed = PROPERTIES
        .into_iter()
        .zip(values.stated.triplets())
        .zip(numbers)
        .filter(|((_, old), new)| old.typ != *new);
    let mut changes: Vec<String> = changed
        .map(|((name, _), new)| format!("{name} = <{new}>;"))
        .collect();
    let signals = violation::signals(panel, &values.stated);
    let wrong = signals.iter().filter(|signal| signal.is_violated());
    changes.extend(
        wrong.map(|signal| format!("{} = <{}>;", signal.property, u8::from(signal.required))),
    );
    changes.extend(
        values
            .stated
            .scan_flags
            .iter()
            .map(|flag| format!("/delete-property/ {flag};")),
    );
    Nearest {
        timing,
        modeline: modeline(&timing, &signals, &values.stated),
        changes,
    }
}

/// A sync that the panel's file does not ask for keeps the polarity that it was given.
fn modeline(timing: &Timing, signals: &[Signal], stated: &ExistingTiming) -> String {
    let mut line = Decimal::from_scaled(timing.pixel_clock.hz().into(), -6).to_string();
    for axis in [timing.h, timing.v] {
        line += &format!(
            " {} {} {} {}",
            axis.active,
            axis.sync_start(),
            axis.sync_end(),
            axis.total()
        );
    }
    for (name, given) in [
        ("hsync", stated.hsync_active_high),
        ("vsync", stated.vsync_active_high),
    ] {
        let known = signals
            .iter()
            .find(|signal| signal.property.starts_with(name) && signal.evidence.is_some());
        if let Some(high) = known.map(|signal| signal.required).or(given) {
            line += &format!(" {}{name}", if high { '+' } else { '-' });
        }
    }
    line
}
