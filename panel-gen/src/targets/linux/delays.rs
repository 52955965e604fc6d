//! A power sequence as the four delays that Linux knows, in milliseconds.

use panel_spec::resolve::{Power, Wait};
use panel_spec::sheet::Step;

use crate::text::{comment, wrap};

/// Each is 0 where the datasheet asks for no wait.
pub(super) struct Delays {
    /// From the supply to the signals.
    pub prepare: u64,
    /// From the signals to the backlight.
    pub enable: u64,
    /// From the end of the backlight to the end of the signals.
    pub disable: u64,
    /// From the end of the supply to its return.
    pub unprepare: u64,
}

impl Delays {
    /// Linux lights the backlight last and puts it out first, whether or not the sheet lists it.
    pub fn of(power: &Power) -> Self {
        let place = |waits: &[Wait], step: Step| waits.iter().position(|wait| wait.action == step);
        let between = |waits: &[Wait], from: Option<usize>, to: Option<usize>| {
            let waits = from
                .zip(to)
                .and_then(|(from, to)| waits.get(from + 1..=to))
                .unwrap_or_default();
            waits
                .iter()
                .filter_map(|wait| wait.min_wait)
                .map(|wait| u64::from(wait.us()))
                .sum::<u64>()
                .div_ceil(1000)
        };
        let (on, off) = (&power.on[..], &power.off[..]);
        Self {
            prepare: between(on, Some(0), place(on, Step::Signals)),
            enable: between(
                on,
                place(on, Step::Signals),
                place(on, Step::Backlight).or(on.len().checked_sub(1)),
            ),
            disable: between(
                off,
                place(off, Step::Backlight).or(Some(0)),
                place(off, Step::Signals),
            ),
            unprepare: power.off_time.map_or(0, |time| time.ms_ceil().into()),
        }
    }
}

/// Comment lines that give the order, if it has more to it than one supply, the signals and the backlight.
pub(super) fn longer_sequence(power: &Power) -> Vec<String> {
    let steps = || power.on.iter().map(|wait| &wait.action);
    let simple = matches!(
        steps()
            .filter(|step| !matches!(step, Step::Signals | Step::Backlight))
            .collect::<Vec<_>>()[..],
        [] | [Step::Supply(_)]
    );
    let order: Vec<String> = steps().map(ToString::to_string).collect();
    let text = format!(
        "The driver switches one supply and one enable line together. The board must see to the rest of the power-on order: {}.",
        order.join(", ")
    );
    if simple {
        Vec::new()
    } else {
        wrap(&comment(&text), 64, "")
    }
}
