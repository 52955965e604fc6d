//! All that is said of one timing.

use std::collections::HashSet;

use panel_core::{Mode, Timing};
use panel_import::display::Notation;
use panel_spec::timing::{Limit, Setup, TimingView};
use panel_spec::{Error, Resolved};
use serde::Serialize;

use super::configuration::{Given, Values};
use super::judge::Judge;
use super::nearest::Nearest;
use super::violation::{self, Violation};
use super::{consumer, dsi, findings, memory, not_judged, reservation, sequence};

/// The judgement of one timing.
#[derive(Clone, Debug, Serialize)]
pub struct Verdict {
    pub(super) name: Option<String>,
    pub(super) place: Option<String>,
    #[serde(flatten)]
    pub(super) setup: Setup,
    #[serde(serialize_with = "TimingView::of")]
    pub(super) timing: Timing,
    legal: bool,
    pub(super) violations: Vec<Violation>,
    pub(super) reservations: Vec<String>,
    pub(super) cautions: Vec<String>,
    pub(super) waived: Vec<String>,
    pub(super) other_modes: Vec<OtherMode>,
    pub(super) not_judged: Vec<String>,
    /// `None` if the timing is legal as it is.
    pub(super) nearest: Option<Nearest>,
}

impl Verdict {
    /// What the configuration calls the timing, such as the path of its node.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The timing as it was read, with its consumer's sums undone.
    pub fn timing(&self) -> Timing {
        self.timing
    }

    /// Whether it has no violation.
    pub fn is_legal(&self) -> bool {
        self.legal
    }

    /// The limits and polarities that it breaks.
    pub fn violations(&self) -> &[Violation] {
        &self.violations
    }

    /// Why it may show no picture although it breaks no limit, in words: a rate that is far from
    /// typical where the datasheet has no limit, or an init sequence that cannot be seen.
    pub fn reservations(&self) -> &[String] {
        &self.reservations
    }

    /// What is at odds, though boards are known to work with it, in words.
    pub fn cautions(&self) -> &[String] {
        &self.cautions
    }

    /// The rows that it breaks and that the user has waived, in words. They are no violations.
    pub fn waived(&self) -> &[String] {
        &self.waived
    }

    /// What the verdict does not cover, in words.
    pub fn not_judged(&self) -> &[String] {
        &self.not_judged
    }

    /// The nearest legal timing, unless this one is legal.
    pub fn nearest(&self) -> Option<Timing> {
        Some(self.nearest.as_ref()?.timing)
    }

    /// The settings that lead to the nearest legal timing, in the configuration's own format.
    pub fn changes(&self) -> &[String] {
        self.nearest
            .as_ref()
            .map_or(&[], |nearest| &nearest.changes)
    }
}

/// The same timing in another mode or variant of the panel.
#[derive(Clone, Debug, Serialize)]
pub(super) struct OtherMode {
    pub mode: Mode,
    pub variant: Option<String>,
    pub legal: bool,
    pub text: String,
}

impl Judge<'_> {
    pub fn verdict(&self, given: &Given, values: &Values) -> Result<Verdict, Error> {
        let panel = self.panel(values)?;
        let violations = findings::find(&panel, values, &given.notation);
        let nearest = || Nearest::new(self, &panel, values, &given.notation);
        let mut sequence = sequence::judge(&panel, values);
        sequence.cautions.extend(consumer::caution(&panel, values));
        sequence.cautions.extend(memory::caution(&panel, values));
        let link = dsi::judge(&panel, values);
        sequence.cautions.extend(link.cautions);
        Ok(Verdict {
            reservations: reservation::of(&panel, &values.timing)
                .into_iter()
                .chain(sequence.gap)
                .chain(link.reservations)
                .collect(),
            cautions: sequence.cautions,
            name: given.name.clone(),
            place: given.place.as_ref().map(ToString::to_string),
            setup: panel.setup(),
            timing: values.timing,
            legal: violations.is_empty(),
            waived: waived(&panel, &values.timing),
            other_modes: self.other_modes(&panel, values, &given.notation),
            not_judged: [not_judged::list(&panel, values), link.gaps].concat(),
            nearest: (!violations.is_empty()).then(nearest),
            violations,
        })
    }

    fn other_modes(
        &self,
        panel: &Resolved,
        values: &Values,
        notation: &Notation,
    ) -> Vec<OtherMode> {
        let own = panel.setup();
        // Each mode comes once, however many buses have it.
        let mut seen = HashSet::from([(own.mode, own.variant)]);
        let others = Setup::all(&panel.sheet.data).into_iter();
        let judge = |Setup { mode, variant, .. }| {
            let other = self.vary(panel, |board| {
                (board.mode, board.variant) = (Some(mode), Option::clone(&variant))
            })?;
            let violations = findings::find(&other, values, notation);
            Some(OtherMode {
                mode,
                variant,
                legal: violations.is_empty(),
                text: violation::brief(&violations),
            })
        };
        others
            .filter(|other| other.resolution == own.resolution)
            .filter(|other| seen.insert((other.mode, other.variant.clone())))
            .filter_map(judge)
            .collect()
    }
}

fn waived(panel: &Resolved, timing: &Timing) -> Vec<String> {
    let is_broken = |limit: &Limit| !limit.constraint.holds(timing);
    let needed = panel
        .waivers
        .iter()
        .filter(|waiver| waiver.limits.iter().any(is_broken));
    needed.map(|waiver| waiver.describe(timing)).collect()
}
