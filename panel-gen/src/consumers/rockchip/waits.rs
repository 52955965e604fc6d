//! Fits a panel's power steps into the one order that the driver has.

use crate::consumers::linux::driver::{Action, Plan};

/// All in microseconds.
#[derive(Default)]
pub(super) struct Waits {
    pub prepare: u64,
    pub reset: u64,
    pub init: u64,
    /// No property holds this one, nor `after_exit`: each is the delay of a last row.
    pub after_init: u64,
    pub enable: u64,
    pub disable: u64,
    pub after_exit: u64,
    pub unprepare: u64,
    /// For power-on and for power-off, whether the driver's order is the panel's.
    pub is_exact: [bool; 2],
}

/// The driver's steps at power-on. It switches the supply and the enable pin with no wait between.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Stage {
    Power,
    Reset,
    Released,
    Commands,
    Video,
}

impl Waits {
    pub fn of(plan: &Plan) -> Self {
        let mut waits = Self::default();
        waits.is_exact = [waits.fit_power_on(plan), waits.fit_power_off(plan)];
        waits
    }

    fn fit_power_on(&mut self, plan: &Plan) -> bool {
        let is_reset = |line: usize| plan.lines[line].is_reset();
        // The commands go out before the video starts, wherever the panel has them.
        let late = plan.enable.iter().position(|it| *it == Action::Init);
        let (early, rest) = plan.enable.split_at(late.map_or(0, |place| place + 1));
        let before_video = [&plan.prepare, early].concat();
        let is_release = |it: &Action| matches!(*it, Action::Line(line, false) if is_reset(line));
        let release = before_video.iter().rposition(is_release);
        let all = before_video.iter().map(Some).chain([None]);

        let mut is_exact = late.is_none();
        let mut reached: Option<Stage> = None;
        for (place, action) in all.chain(rest.iter().map(Some)).enumerate() {
            let stage = match action.copied() {
                Some(Action::Wait(time)) => {
                    let is_pulse = release == Some(place + 1);
                    *self.after(if is_pulse {
                        Some(Stage::Reset)
                    } else {
                        reached
                    }) += time;
                    continue;
                }
                None => Stage::Video,
                Some(Action::Init) => Stage::Commands,
                _ if release == Some(place) => Stage::Released,
                // A line that is only put to rest before the supply comes is there already.
                Some(Action::Line(line, is_active))
                    if reached.is_none() && is_active == is_reset(line) =>
                {
                    continue;
                }
                Some(Action::Line(line, true)) if is_reset(line) => Stage::Reset,
                Some(Action::SupplyOn(_) | Action::Line(_, true)) => {
                    is_exact &= reached.is_none() || self.prepare + self.reset == 0;
                    Stage::Power
                }
                Some(Action::Line(_, false) | Action::SupplyOff(_) | Action::Exit) => {
                    is_exact = false;
                    continue;
                }
            };
            if reached > Some(stage) {
                is_exact = false;
            } else {
                reached = Some(stage);
            }
        }
        is_exact
    }

    fn after(&mut self, stage: Option<Stage>) -> &mut u64 {
        match stage {
            None | Some(Stage::Power) => &mut self.prepare,
            Some(Stage::Reset) => &mut self.reset,
            Some(Stage::Released) => &mut self.init,
            Some(Stage::Commands) => &mut self.after_init,
            Some(Stage::Video) => &mut self.enable,
        }
    }

    /// The driver asserts the reset, and switches the enable pin and the supply off, all at once.
    fn fit_power_off(&mut self, plan: &Plan) -> bool {
        let mut is_exact = true;
        for action in &plan.disable {
            match action {
                Action::Wait(time) => self.disable += time,
                other => is_exact &= *other == Action::Exit,
            }
        }
        let (mut has_begun, mut is_unpowered) = (false, false);
        for action in &plan.unprepare {
            match action {
                Action::Wait(time) if has_begun => self.unprepare += time,
                Action::Wait(time) => self.after_exit += time,
                other => {
                    let is_supply = matches!(other, Action::SupplyOff(_));
                    is_exact &= self.unprepare == 0 && (is_supply || !is_unpowered);
                    (has_begun, is_unpowered) = (true, is_supply);
                }
            }
        }
        is_exact
    }
}
