//! Judges a DSI link: its rate, and the clock and porches that its host really sends.

use panel_core::{Basis, Bus, DsiMode, Timing};
use panel_import::display::FoundTiming;
use panel_spec::cell::{Fact, FromRaw};
use panel_spec::clock::dsi::{Ask, Made};
use panel_spec::dsi::{Host, MAX_LANES, Stated, mbps};
use panel_spec::names::Named;
use panel_spec::resolve::{Dsi, LinkFault};
use panel_spec::timing::summary;
use panel_spec::{Resolved, load};

use super::configuration::Values;
use super::violation::Violation;
use super::{limits, reservation};

/// A clock counts as changed beyond one part in this many.
const TOLERANCE: u32 = 200;

#[derive(Default)]
pub(super) struct Judgement {
    pub violations: Vec<Violation>,
    pub reservations: Vec<String>,
    pub cautions: Vec<String>,
    /// What is not judged.
    pub gaps: Vec<String>,
}

/// The panel's link as the configuration sets it up, on the host that the user or the file names.
fn link(panel: &Resolved, values: &Values) -> Option<Dsi> {
    let (own, stated) = (panel.dsi.as_ref()?, &values.stated);
    let lanes = match stated.bus {
        Some(Bus::Dsi(lanes @ 1..=MAX_LANES)) => lanes,
        Some(Bus::Dsi(0)) | None => own.lanes,
        Some(_) => return None,
    };
    // A host that cannot drive the panel at all is not in the resolved panel.
    let of_file = || {
        let is_named = panel.clocking.is_none() && !values.host.is_controller_assumed;
        let name = values.host.controller.filter(|_| is_named)?;
        load::controller::dsi_host(name, panel.board.source_clock.map(|source| source.0))
    };
    Some(Dsi {
        lanes,
        format: stated.dsi.format.unwrap_or(own.format),
        mode: stated.dsi.mode.unwrap_or(own.mode),
        host: own.host.clone().or_else(of_file),
        ..own.clone()
    })
}

/// Whether a configuration for this host must state the lane rate.
fn takes_a_rate(host: Host) -> bool {
    match host {
        Host::Esp32p4 | Host::Stm32h7 => true,
        Host::Vc4 | Host::Rp1 | Host::RockchipVendor | Host::RockchipMainline => false,
    }
}

pub(super) fn judge(panel: &Resolved, values: &Values) -> Judgement {
    let mut judgement = Judgement {
        violations: unsupported(&values.stated),
        ..Judgement::default()
    };
    let Some(link) = link(panel, values).filter(|_| judgement.violations.is_empty()) else {
        return judgement;
    };
    let (timing, board) = (&values.timing, &panel.board);
    let stated = values.stated.dsi.lane_rate;
    let mut ask = link.ask(*timing, stated.or(board.lane_rate.map(|rate| rate.0)));
    let host = link.host.as_ref();
    if ask.lane_rate.is_none() && host.is_none_or(|host| takes_a_rate(host.kind)) {
        let least = mbps(link.least_rate(timing.pixel_clock));
        let gap = format!("the lane rate: not given; it must be at least {least}");
        judgement.gaps.push(gap);
        ask.lane_rate = Some(link.rate_for(board, timing));
    }
    let waivers = panel.waivers.iter().filter(|it| it.lane_rate.is_some());
    let waived = waivers.map(|it| format!("the waived row {}", it.describe(timing)));
    judgement.gaps.extend(waived);
    let faults = match (host, ask.lane_rate) {
        (Some(host), _) => {
            let all = host.kind.send(&ask).into_iter().flatten();
            all.for_each(|made| judgement.note_change(panel, &ask, &made));
            host.faults(&link, &ask, &limits::all(panel))
        }
        (None, rate) => {
            let gap =
                "the clock and the porches that the DSI host makes, which `--controller` judges";
            judgement.gaps.push(gap.to_owned());
            let faults = rate.map(|rate| link.rate_faults(&ask, timing, rate));
            faults.unwrap_or_default()
        }
    };
    for fault in faults {
        match fault.is_fatal {
            true => judgement.violations.push(violation(&fault)),
            false => judgement.cautions.push(fault.to_string()),
        }
    }
    judgement
        .cautions
        .extend(differences(panel, &values.stated.dsi));
    judgement
}

impl Judgement {
    /// Says what the panel gets where that is another timing than the configuration's.
    fn note_change(&mut self, panel: &Resolved, ask: &Ask, made: &Made) {
        let (
            asked,
            Made {
                software, timing, ..
            },
        ) = (ask.timing.pixel_clock.hz(), made);
        let is_clock_kept = timing.pixel_clock.hz().abs_diff(asked) <= asked / TOLERANCE;
        if is_clock_kept && timing.h == ask.timing.h {
            return;
        }
        let gets = summary(timing);
        self.cautions
            .push(format!("under {software}, the panel gets {gets}"));
        if reservation::of(panel, &ask.timing).is_none() {
            let far = reservation::of(panel, timing);
            self.reservations
                .extend(far.map(|it| format!("under {software}, {it}")));
        }
    }
}

fn violation(fault: &LinkFault) -> Violation {
    let symptom = "there is no picture, or it is torn or shifted";
    Violation {
        owner: fault.owner,
        basis: Basis::Derived,
        ..Violation::in_words(fault.subject, &fault.found, &fault.required, symptom)
    }
}

fn unsupported(stated: &FoundTiming) -> Vec<Violation> {
    let features = [
        (stated.dsi.mode == Some(DsiMode::Command), "command mode"),
        (
            stated.dsi.compressed == Some(true),
            "Display Stream Compression (DSC)",
        ),
        (
            matches!(stated.bus, Some(Bus::Dsi(lanes)) if lanes > MAX_LANES),
            "two links",
        ),
    ];
    let violation = |feature: &str| {
        let required = "uncompressed video mode on one link, since nothing else is supported";
        Violation::in_words("DSI link", feature, required, "it cannot be judged")
    };
    let used = features.into_iter().filter(|(is_used, _)| *is_used);
    used.map(|(_, feature)| violation(feature)).collect()
}

/// Where the configuration differs from what the panel's file states. Most driver ICs take either.
fn differences(panel: &Resolved, stated: &Stated) -> Vec<String> {
    fn differs<T: FromRaw + Copy + PartialEq>(
        what: &str,
        found: Option<T>,
        own: Option<Fact<T>>,
        name: fn(T) -> &'static str,
    ) -> Option<String> {
        let own = own.filter(|own| own.basis() != Basis::Assumed)?.value;
        let (found, own) = (name(found.filter(|&found| found != own)?), name(own));
        Some(format!("{what} is {found}, and the panel's file has {own}"))
    }
    let link = panel.described_dsi();
    let switch = |is_on| if is_on { "on" } else { "off" };
    let (clock, low_power) = (stated.continuous_clock, stated.low_power_commands);
    let all = [
        differs(
            "the DSI pixel format",
            stated.format,
            link.format,
            Named::name,
        ),
        differs("the DSI video mode", stated.mode, link.mode, Named::name),
        differs("EoT", stated.eot, link.eot, switch),
        differs("the continuous clock", clock, link.continuous_clock, switch),
        differs(
            "low power for commands",
            low_power,
            link.low_power_commands,
            switch,
        ),
    ];
    all.into_iter().flatten().collect()
}

/// Gives `wanted` a lane rate that suits its timing, if the one that it states does not.
pub(super) fn mend(panel: &Resolved, timing: &Timing, wanted: &mut FoundTiming) {
    let (Some(own), Some(rate)) = (&panel.dsi, wanted.dsi.lane_rate) else {
        return;
    };
    let link = Dsi {
        format: wanted.dsi.format.unwrap_or(own.format),
        ..own.clone()
    };
    let ask = link.ask(*timing, Some(rate));
    let faults = match &link.host {
        Some(host) => host.faults(&link, &ask, &[]),
        None => link.rate_faults(&ask, timing, rate),
    };
    if faults.iter().any(|fault| fault.is_fatal) {
        wanted.dsi.lane_rate = Some(link.rate_for(&panel.board, timing));
    }
}
