//! A power sequence as the four callbacks of a DRM panel run it.
//!
//! At power-on, Linux calls `prepare`, starts the signals, calls `enable` and lights the backlight.
//! At power-off, it puts the backlight out, calls `disable`, ends the signals and calls `unprepare`.

use std::mem;

use panel_spec::resolve::Wait;
use panel_spec::sheet::Step;
use panel_spec::{Diagnostic, Resolved};

use super::super::delays::{micros, milliseconds, rise};
use super::wires::{self, Line, Rail, pin};

/// For a reset that the files do not time, in microseconds. The wait after it is the one that the
/// built-in driver ICs ask for before Sleep Out.
const ASSUMED_PULSE: u64 = 10_000;
const ASSUMED_RECOVERY: u64 = 120_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Action {
    /// In microseconds.
    Wait(u64),
    /// A rail, by its place in [`Plan::rails`].
    SupplyOn(usize),
    SupplyOff(usize),
    /// A line, by its place in [`Plan::lines`], and whether it becomes active.
    Line(usize, bool),
    Init,
    Exit,
}

pub(crate) struct Plan {
    pub rails: Vec<Rail>,
    pub lines: Vec<Line>,
    /// The times of the reset that the files do not give, in words.
    pub(super) assumed: Vec<String>,
    pub prepare: Vec<Action>,
    pub enable: Vec<Action>,
    pub disable: Vec<Action>,
    pub unprepare: Vec<Action>,
}

/// Each step with the wait before it.
struct Steps(Vec<(u64, Step)>);

impl Steps {
    fn of(waits: &[Wait]) -> Self {
        let step = |wait: &Wait| (micros(wait.min_wait), wait.action.clone());
        Self(waits.iter().map(step).collect())
    }

    fn has(&self, step: &Step) -> bool {
        self.0.iter().any(|(_, own)| own == step)
    }

    fn has_pin(&self, line: &Line) -> bool {
        self.has(&line.step(true)) || self.has(&line.step(false))
    }

    /// The place of the first such step, or else the end.
    fn first(&self, is_it: impl Fn(&Step) -> bool) -> usize {
        let place = self.0.iter().position(|(_, step)| is_it(step));
        place.unwrap_or(self.0.len())
    }

    /// The place after the last such step, or else the start.
    fn after(&self, is_it: impl Fn(&Step) -> bool) -> usize {
        let place = self.0.iter().rposition(|(_, step)| is_it(step));
        place.map_or(0, |place| place + 1)
    }

    /// Gives a place to all that the file's power-on sequence leaves out.
    fn on(panel: &Resolved, rails: &[Rail], lines: &[Line]) -> Self {
        let mut on = Self::of(&panel.power.on);
        if !on.has(&Step::Signals) {
            on.0.insert(on.first(|it| *it == Step::Backlight), (0, Step::Signals));
        }
        if panel.init.is_some() && !on.has(&Step::Init) {
            let is_reset = |it: &Step| {
                lines
                    .iter()
                    .any(|line| line.is_reset() && line.step(true) == *it)
            };
            let place = on.first(|it| *it == Step::Signals).max(on.after(is_reset));
            // Whatever the next step waits for, the commands wait for too.
            let wait = on.0.get_mut(place).map_or(0, |(wait, _)| mem::take(wait));
            on.0.insert(place, (wait, Step::Init));
        }
        for step in rails.iter().map(|rail| Step::Supply(rail.name.clone())) {
            if !on.has(&step) {
                on.0.insert(on.first(|it| !matches!(it, Step::Supply(_))), (0, step));
            }
        }
        let (resets, others): (Vec<&Line>, Vec<&Line>) = lines.iter().partition(|it| it.is_reset());
        for line in others.into_iter().chain(resets) {
            if on.has_pin(line) {
                continue;
            }
            let is_later = |it: &Step| {
                matches!(it, Step::Init | Step::Signals | Step::Backlight)
                    || (pin(it).is_some() && !line.is_reset())
            };
            on.0.insert(on.first(is_later), (0, line.step(true)));
        }
        on
    }

    /// A pulse of no width resets nothing, and commands that come straight after one are lost.
    /// It gives the times that it has added.
    fn time_the_reset(&mut self, panel: &Resolved, reset: &Line) -> Vec<String> {
        let mut assumed: Vec<String> = Vec::new();
        let after = self.after(|it| *it == reset.step(true));
        let (pulse, later) = self.0.split_at_mut(after);
        if let Some((width @ 0, _)) = pulse.last_mut() {
            *width = ASSUMED_PULSE;
            assumed.push(format!("a pulse of {} ms", milliseconds(*width)));
        }
        let has_own_wait = panel.init.as_ref().is_none_or(|init| init.wait_ms > 0);
        let first_wait = later
            .iter_mut()
            .find(|(wait, step)| *wait > 0 || *step == Step::Init);
        if let Some((recovery @ 0, _)) = first_wait.filter(|_| !has_own_wait) {
            *recovery = ASSUMED_RECOVERY;
            assumed.push(format!(
                "{} ms from its end to the first command",
                milliseconds(*recovery)
            ));
        }
        assumed
    }

    /// The same for power-off. A line goes back before the rails do, or it would feed the panel.
    fn off(panel: &Resolved, on: &Self, lines: &[Line]) -> Self {
        let mut off = Self::of(&panel.power.off);
        if !off.has(&Step::Signals) {
            off.0
                .insert(off.after(|it| *it == Step::Backlight), (0, Step::Signals));
        }
        let rails = on.0.iter().map(|(_, step)| step);
        let rails: Vec<&Step> = rails.filter(|it| matches!(it, Step::Supply(_))).collect();
        for (earlier, &rail) in rails.iter().enumerate() {
            if !off.has(rail) {
                off.0.insert(
                    off.first(|it| rails[..earlier].contains(&it)),
                    (0, rail.clone()),
                );
            }
        }
        for line in lines.iter().rev() {
            if !off.has_pin(line) {
                let signals = off.first(|it| *it == Step::Signals);
                let rail = off.0[signals..]
                    .iter()
                    .position(|(_, it)| rails.contains(&it));
                off.0.insert(
                    rail.map_or(signals, |it| signals + it),
                    (0, line.step(false)),
                );
            }
        }
        off
    }
}

fn wait(actions: &mut Vec<Action>, microseconds: u64) {
    match actions.last_mut() {
        _ if microseconds == 0 => {}
        Some(Action::Wait(earlier)) => *earlier += microseconds,
        _ => actions.push(Action::Wait(microseconds)),
    }
}

impl Plan {
    pub fn new(panel: &Resolved) -> Result<Self, Diagnostic> {
        let mut plan = Self {
            rails: wires::rails(panel)?,
            lines: wires::lines(panel)?,
            assumed: Vec::new(),
            prepare: Vec::new(),
            enable: Vec::new(),
            disable: Vec::new(),
            unprepare: Vec::new(),
        };
        let mut on = Steps::on(panel, &plan.rails, &plan.lines);
        if let Some(reset) = plan.lines.iter().find(|line| line.is_reset()) {
            plan.assumed = on.time_the_reset(panel, reset);
        }
        let off = Steps::off(panel, &on, &plan.lines);
        [plan.prepare, plan.enable] = plan.around_the_signals(panel, &on, true);
        [plan.disable, plan.unprepare] = plan.around_the_signals(panel, &off, false);
        // Some DSI hosts can send nothing once their video has stopped.
        if panel
            .init
            .as_ref()
            .is_some_and(|init| !init.exit.is_empty())
        {
            plan.disable.insert(0, Action::Exit);
        }
        wait(&mut plan.unprepare, micros(panel.power.off_time));
        Ok(plan)
    }

    /// The actions before the signals switch, and those after.
    fn around_the_signals(&self, panel: &Resolved, steps: &Steps, is_on: bool) -> [Vec<Action>; 2] {
        let (mut before, mut actions) = (Vec::new(), Vec::new());
        for (time, step) in &steps.0 {
            wait(&mut actions, *time);
            match step {
                Step::Signals => before = mem::take(&mut actions),
                Step::Backlight => {}
                Step::Init => {
                    let first_wait = panel.init.as_ref().map_or(0, |init| init.wait_ms);
                    wait(&mut actions, u64::from(first_wait) * 1000);
                    actions.extend(panel.init.as_ref().map(|_| Action::Init));
                }
                Step::Supply(name) => {
                    let rail = self.rails.iter().position(|rail| rail.name == *name);
                    if is_on {
                        actions.extend(rail.map(Action::SupplyOn));
                        wait(&mut actions, rise(panel, name));
                    } else {
                        actions.extend(rail.map(Action::SupplyOff));
                    }
                }
                Step::High(name) | Step::Low(name) => {
                    let is_high = matches!(step, Step::High(_));
                    let line = self.lines.iter().position(|line| line.name == *name);
                    let action =
                        |it: usize| Action::Line(it, is_high == self.lines[it].active.is_high());
                    actions.extend(line.map(action));
                }
            }
        }
        [before, actions]
    }
}
