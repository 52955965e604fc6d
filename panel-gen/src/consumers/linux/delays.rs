//! A power sequence as Linux runs it.
//!
//! Its panel drivers know one rail, the signals and the backlight. They switch them on in that
//! order and off in the opposite one, with at most one delay between each two.

use panel_core::{Link, Microseconds};
use panel_spec::Resolved;
use panel_spec::resolve::Wait;
use panel_spec::sheet::{Of, Phase, Placed, Step};

use crate::page::{Kept, Page};

/// In microseconds. Each is 0 where the datasheet asks for no wait.
pub(super) struct Delays {
    /// From switching the supply to the signals. It includes the time in which rails rise.
    pub prepare: u64,
    /// From the signals to the backlight.
    pub enable: u64,
    /// From the end of the backlight to the end of the signals.
    pub disable: u64,
    /// From the end of the supply to its return.
    pub unprepare: u64,
}

pub(super) fn milliseconds(microseconds: u64) -> u64 {
    microseconds.div_ceil(1000)
}

pub(super) fn micros(time: Option<Microseconds>) -> u64 {
    time.map_or(0, |time| time.us().into())
}

fn total(waits: &[Wait]) -> u64 {
    waits.iter().map(|wait| micros(wait.min_wait)).sum()
}

fn place(waits: &[Wait], step: &Step) -> Option<usize> {
    waits.iter().position(|wait| wait.action == *step)
}

/// The rail that Linux switches: the first to come up.
fn main_rail(panel: &Resolved) -> Option<&str> {
    let first = panel.power.on.iter().find_map(|wait| match &wait.action {
        Step::Supply(rail) => Some(rail),
        _ => None,
    });
    first
        .or(panel.supplies.first().map(|rail| &rail.name))
        .map(String::as_str)
}

pub(super) fn rise(panel: &Resolved, name: &str) -> u64 {
    let backlight = panel
        .backlight
        .as_ref()
        .and_then(|backlight| backlight.supply.as_ref());
    let rail = panel
        .supplies
        .iter()
        .chain(backlight)
        .find(|rail| rail.name == name);
    micros(rail.and_then(|rail| rail.longest_rise()))
}

/// The time that these steps take: the wait before each, and the rise of each rail.
fn duration(panel: &Resolved, waits: &[Wait]) -> u64 {
    let rises = waits.iter().map(|wait| match &wait.action {
        Step::Supply(rail) => rise(panel, rail),
        _ => 0,
    });
    total(waits) + rises.sum::<u64>()
}

impl Delays {
    pub fn of(panel: &Resolved) -> Self {
        let (on, off) = (&panel.power.on[..], &panel.power.off[..]);
        // Where the sheet does not place the signals, they start just before the backlight.
        let after_signals = place(on, &Step::Signals).map(|signals| signals + 1);
        let split = after_signals
            .or(place(on, &Step::Backlight))
            .unwrap_or(on.len());
        let (to_signals, to_backlight) = on.split_at(split);
        // The waits around a reset and an init sequence belong to whatever sends that.
        let is_rail = |wait: &&Wait| matches!(wait.action, Step::Supply(_));
        let to_signals = match panel.needs_init() {
            true => &to_signals[..to_signals.iter().take_while(is_rail).count()],
            false => to_signals,
        };
        let main_rise = main_rail(panel).map_or(0, |rail| rise(panel, rail));
        Self {
            prepare: duration(panel, to_signals).max(main_rise),
            enable: duration(panel, to_backlight),
            disable: disable(panel, off),
            unprepare: micros(panel.power.off_time),
        }
    }
}

/// Linux has no delay after the signals end, so every wait that counts from the backlight goes
/// before them.
fn disable(panel: &Resolved, off: &[Wait]) -> u64 {
    let start = place(off, &Step::Backlight).unwrap_or(0);
    let delays = panel.sheet.data.power.delays(Phase::Off);
    let from_backlight = delays.filter(|(_, from, _)| **from == Step::Backlight);
    let ends = from_backlight.filter_map(|(_, _, to)| place(off, to));
    let signals = place(off, &Step::Signals).or(off.len().checked_sub(1));
    let last = ends.chain(signals).max().unwrap_or(0);
    total(off.get(start + 1..=last).unwrap_or_default())
}

/// What a generated file gets Linux to do.
#[derive(Clone, Copy)]
pub(super) struct Abilities {
    /// It switches the main rail, and waits `prepare` after that.
    pub supply: bool,
    /// It waits `enable` and `disable`.
    pub backlight_delays: bool,
    /// It waits `unprepare`.
    pub off_time: bool,
}

/// The three things that Linux switches, in the order in which it switches them on.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Stage {
    Supply,
    Signals,
    Backlight,
}

fn stage(panel: &Resolved, step: &Step) -> Option<Stage> {
    match step {
        Step::Supply(rail) if main_rail(panel) == Some(rail) => Some(Stage::Supply),
        Step::Signals => Some(Stage::Signals),
        Step::Backlight => Some(Stage::Backlight),
        Step::Supply(_) | Step::High(_) | Step::Low(_) | Step::Init => None,
    }
}

impl Abilities {
    /// Tells the page which power rules hold, so that it names the others.
    pub fn declare(self, page: &mut Page<'_>) {
        let panel = page.panel;
        page.rules.keep(|row| {
            if self.keeps_minimum(panel, row) {
                Kept::Minimum
            } else {
                Kept::Nothing
            }
        });
        for phase in Phase::BOTH {
            let steps = panel.sheet.data.power.steps(phase);
            if steps
                .windows(2)
                .all(|pair| self.in_order(panel, phase, &pair[0], &pair[1]).is_some())
            {
                page.rules.keep_order(phase);
            }
        }
        if self.supply {
            page.rules.explain(
                Phase::On,
                "Linux switches one rail and one enable line together, and keeps no maximum",
            );
            page.rules.explain(
                Phase::Off,
                "panel-simple drops the enable line and the rail together, a second after \
                 the signals",
            );
            name_early_signals(page);
        }
    }

    /// The stages of two steps, if Linux takes them in this order.
    fn in_order(
        self,
        panel: &Resolved,
        phase: Phase,
        from: &Step,
        to: &Step,
    ) -> Option<(Stage, Stage)> {
        let (from, to) = (stage(panel, from)?, stage(panel, to)?);
        let is_ordered = match phase {
            Phase::On => from < to,
            // A rail that nothing switches is on early enough, but never goes off.
            Phase::Off => from > to && (self.supply || to != Stage::Supply),
        };
        is_ordered.then_some((from, to))
    }

    fn keeps_minimum(self, panel: &Resolved, row: &Placed<'_>) -> bool {
        let Some((phase, from, to)) = row.of.delay() else {
            return row.of == Of::OffTime && self.off_time;
        };
        let Some(stages) = self.in_order(panel, phase, from, to) else {
            return false;
        };
        let is_zero = match row.lower().number() {
            Some(minimum) => minimum.billionths() == 0,
            None => row.typical().is_absent(),
        };
        is_zero
            || match stages {
                (Stage::Supply, _) if panel.needs_init() => false,
                (Stage::Supply, Stage::Signals) => self.supply,
                (Stage::Supply, _) => self.supply && self.backlight_delays,
                (Stage::Signals, Stage::Backlight) | (Stage::Backlight, _) => self.backlight_delays,
                // The second between these two is skipped when the system suspends.
                (Stage::Signals, _) => false,
            }
    }
}

/// In Linux 6.12 `mxsfb` and `tilcdc` start the signals with the CRTC, which is enabled before the
/// panel is prepared. `stm` and `vc4` start them with the encoder, which comes after.
pub(super) fn name_early_signals(page: &mut Page<'_>) {
    let panel = page.panel;
    let is_ordered = place(&panel.power.on, &Step::Signals).is_some_and(|signals| signals > 0);
    if let Some(rail) = main_rail(panel).filter(|_| is_ordered && panel.link() == Link::Parallel) {
        page.must(format!(
            "On i.MX6UL and AM335x, have {rail} on early: their drivers start the signals first."
        ));
    }
}
