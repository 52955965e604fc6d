//! Tells a page which rules the driver keeps, and what it has had to assume.

use panel_spec::Resolved;
use panel_spec::dsi::mbps;
use panel_spec::resolve::{Dsi, Topic};
use panel_spec::sheet::{Of, Phase, Placed, Step};

use super::super::{delays, limits};
use super::{Driver, Host};
use crate::page::{Extra, Kept, Page};
use crate::text::listed;

impl Driver<'_> {
    /// For the driver's source and for its overlay, which keep the rules together.
    pub fn declare(&self, page: &mut Page<'_>) {
        for phase in Phase::BOTH {
            Self::declare_power(page, phase);
        }
        self.declare_the_rest(page);
    }

    /// For a driver that takes the steps of this phase in the plan's order.
    pub fn declare_power(page: &mut Page<'_>, phase: Phase) {
        let panel = page.panel;
        page.rules.keep(|row| {
            let own = row.of.delay().map_or(Phase::Off, |(own, ..)| own);
            if own == phase && keeps_minimum(panel, row) {
                Kept::Minimum
            } else {
                Kept::Nothing
            }
        });
        if !is_backlight_moved(panel, phase) {
            page.rules.keep_order(phase);
        }
        page.rules
            .explain(phase, "Linux can wait for a minimum, but keeps no maximum");
    }

    pub fn declare_the_rest(&self, page: &mut Page<'_>) {
        let panel = page.panel;
        page.states(&[Topic::Size]);
        page.rules.keep_extra(Extra::InitSequence);
        page.rules.keep_extra(Extra::ExitSequence);
        if let Host::Dsi(link) = self.host {
            page.rules.keep_dsi();
            name_lane_rate(page, link);
        }
        if !panel.timing.pixel_clock.hz().is_multiple_of(1000) {
            page.not_kept(
                "the pixel clock's fraction of a kilohertz, which a DRM mode cannot hold",
            );
        }
        if let Some(known) = &panel.sheet.data.kernel_compatible {
            page.must(format!(
                "See whether Linux's own driver for \"{known}\" already serves."
            ));
        }
        self.name_what_is_assumed(page);
        delays::name_early_signals(page);
        limits::name_am335x(page);
    }

    fn name_what_is_assumed(&self, page: &mut Page<'_>) {
        let on = page.panel.sheet.data.power.steps(Phase::On);
        let rails = self.plan.rails.iter().map(|rail| rail.name.clone());
        let unplaced: Vec<String> = rails
            .filter(|it| !on.contains(&Step::Supply(it.clone())))
            .collect();
        if self.plan.rails.len() > 1 && !unplaced.is_empty() {
            page.must(format!(
                "Check the order of the rails: the files do not place {}.",
                listed(&unplaced)
            ));
        }
        if !self.plan.assumed.is_empty() {
            page.must(format!(
                "Check the reset, for which the files lack a time. Assumed: {}.",
                listed(&self.plan.assumed)
            ));
        }
    }
}

/// A panel's driver has no say in it. Only for a known host has it been held against the panel.
fn name_lane_rate(page: &mut Page<'_>, link: &Dsi) {
    if link.host.is_some() {
        return;
    }
    page.not_kept(format!(
        "the lane rate of {}, since the host's driver chooses its own",
        mbps(link.lane_rate)
    ));
    let limits = link.lane_rate_limits;
    if limits.min.or(limits.max).is_some() {
        page.must("Check the host's lane rate against the panel's limits: --controller does that.");
    }
}

/// Linux lights the backlight last and puts it out first, wherever the sheet has it.
fn is_backlight_moved(panel: &Resolved, phase: Phase) -> bool {
    let steps = panel.sheet.data.power.steps(phase);
    let end = match phase {
        Phase::On => steps.last(),
        Phase::Off => steps.first(),
    };
    steps.contains(&Step::Backlight) && end != Some(&Step::Backlight)
}

fn keeps_minimum(panel: &Resolved, row: &Placed<'_>) -> bool {
    match row.of.delay() {
        Some((Phase::On, from, _)) => *from != Step::Backlight,
        Some((Phase::Off, _, to)) => *to != Step::Backlight,
        None => row.of == Of::OffTime && panel.power.off_time.is_some(),
    }
}
