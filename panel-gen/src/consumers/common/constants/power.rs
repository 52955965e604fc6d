//! The waits of the power sequence as constants.

use panel_core::Microseconds;
use panel_spec::Resolved;
use panel_spec::resolve::Wait;
use panel_spec::sheet::{Phase, Step};

use super::{Constants, signed};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum DelayUnit {
    Microseconds,
    PixelClocks,
}

impl DelayUnit {
    fn suffix(self) -> &'static str {
        match self {
            Self::Microseconds => "US",
            Self::PixelClocks => "CLOCKS",
        }
    }

    /// A minimum is rounded up.
    fn at_least(self, wait: Microseconds, panel: &Resolved) -> i64 {
        match self {
            Self::Microseconds => wait.us().into(),
            Self::PixelClocks => panel.clocks_in(wait) as i64,
        }
    }

    /// A maximum is rounded down.
    fn at_most(self, wait: Microseconds, panel: &Resolved) -> i64 {
        let hz = u64::from(panel.timing.pixel_clock.hz());
        match self {
            Self::Microseconds => wait.us().into(),
            Self::PixelClocks => (u64::from(wait.us()) * hz / 1_000_000) as i64,
        }
    }
}

/// `SIGNALS`, `RESET high`, and `RESET high 2` for a step that comes again.
fn step_name(waits: &[Wait], index: usize) -> String {
    let step = &waits[index].action;
    let name = match step {
        Step::Supply(rail) => signed(rail),
        other => other.to_string(),
    };
    match waits[..index]
        .iter()
        .filter(|earlier| earlier.action == *step)
        .count()
    {
        0 => name,
        earlier => format!("{name} {}", earlier + 1),
    }
}

impl Constants {
    /// Adds the waits, such as `POWER_ON_SIGNALS_MIN_US`.
    pub fn add_power(&mut self, panel: &Resolved, unit: DelayUnit) {
        let (power, suffix) = (&panel.power, unit.suffix());
        for (phase, waits) in [(Phase::On, &power.on), (Phase::Off, &power.off)] {
            let phase = phase.name();
            let order: Vec<String> = waits.iter().map(|wait| wait.action.to_string()).collect();
            self.group(&match unit {
                DelayUnit::PixelClocks => format!("The waits at power-{phase}, in pixel clocks"),
                DelayUnit::Microseconds if order.is_empty() => format!("Power {phase}"),
                DelayUnit::Microseconds => {
                    format!(
                        "Power {phase}: {}. Each wait comes before its step.",
                        order.join(", ")
                    )
                }
            });
            for (index, wait) in waits.iter().enumerate() {
                let step = format!("POWER_{phase}_{}", step_name(waits, index));
                let note = wait.symbols.join(", ");
                let min = wait.min_wait.map(|min| unit.at_least(min, panel));
                let max = wait.max_wait.map(|max| unit.at_most(max, panel));
                self.add::<i64>(&format!("{step}_MIN_{suffix}"), min, &note);
                self.add::<i64>(&format!("{step}_MAX_{suffix}"), max, &note);
                if unit == DelayUnit::Microseconds {
                    self.add::<u16>(&format!("{step}_MIN_FRAMES"), wait.min_frames, &note);
                }
            }
        }
        let off_time = power.off_time.map(|time| unit.at_least(time, panel));
        self.add::<i64>(
            &format!("POWER_OFF_TIME_MIN_{suffix}"),
            off_time,
            "before power returns",
        );
        if unit == DelayUnit::Microseconds && power.unknown.is_some() {
            self.group("The power sequence is not known. That does not mean that there is none.");
            self.flag("POWER_SEQUENCE_UNKNOWN", true, "");
        }
    }
}
