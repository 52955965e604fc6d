//! Times, rates and ratings, written as an instrument would show them.

use panel_core::{Microamps, Microseconds, Millivolts, Picoseconds, Rating, Timing};
use panel_spec::cell::{Decimal, Round};

use crate::report::join;

/// `value` in the largest unit that it reaches, to at most five digits. Each unit is 1000 times
/// the one before.
fn scaled(value: i128, units: &[&str]) -> String {
    let steps = (1..units.len())
        .take_while(|&step| value.abs() >= 1000_i128.pow(step as u32))
        .count();
    let unit = 1000_i128.pow(steps as u32);
    let places = if value.abs() < 100 * unit { 3 } else { 2 };
    let digits = Round::Nearest.divide(value * 10_i128.pow(places), unit);
    format!(
        "{} {}",
        Decimal::from_scaled(digits, -(places as i32)),
        units[steps]
    )
}

/// The time of one of `events` that happen in `seconds`.
pub(super) fn period(events: u64, seconds: u64) -> String {
    let picoseconds = Round::Nearest.divide(
        i128::from(seconds) * 1_000_000_000_000,
        events.max(1).into(),
    );
    if picoseconds == 0 {
        "0".to_owned()
    } else {
        scaled(picoseconds, &["ps", "ns", "µs", "ms", "s"])
    }
}

/// The rate of `events` that happen in `seconds`.
pub(super) fn frequency(events: u64, seconds: u64) -> String {
    scaled(
        Round::Nearest.divide(i128::from(events) * 1000, seconds.max(1).into()),
        &["mHz", "Hz", "kHz", "MHz", "GHz"],
    )
}

/// The time that a number of pixel clocks takes.
pub(super) fn time(timing: &Timing, clocks: impl Into<u64>) -> String {
    period(timing.pixel_clock.hz().into(), clocks.into())
}

pub(super) fn picoseconds(time: Picoseconds) -> String {
    format!("{} ns", Decimal::from_scaled(time.ps().into(), -3))
}

pub(super) fn delay(delay: Microseconds) -> String {
    scaled(delay.us().into(), &["µs", "ms", "s"])
}

pub(super) fn volts(voltage: Millivolts) -> String {
    format!("{} V", Decimal::from_scaled(voltage.mv().into(), -3))
}

pub(super) fn amps(current: Microamps) -> String {
    times(current, 1)
}

/// A current, a number of times over.
pub(super) fn times(current: Microamps, count: u8) -> String {
    scaled(
        i128::from(current.ua()) * i128::from(count),
        &["µA", "mA", "A"],
    )
}

/// The power of a number of loads.
pub(super) fn watts(voltage: Millivolts, current: Microamps, count: u8) -> String {
    let nanowatts = i128::from(voltage.mv()) * i128::from(current.ua()) * i128::from(count);
    scaled(Round::Nearest.divide(nanowatts, 1_000_000), &["mW", "W"])
}

/// `3 V to 3.6 V`, `≥ 3 V` or `≤ 3.6 V`.
pub(super) fn range<T>(
    min: Option<T>,
    max: Option<T>,
    write: impl Fn(T) -> String,
) -> Option<String> {
    match (min.map(&write), max.map(&write)) {
        (Some(min), Some(max)) if min == max => Some(min),
        (Some(min), Some(max)) => Some(format!("{min} to {max}")),
        (Some(min), None) => Some(format!("≥ {min}")),
        (None, max) => Some(format!("≤ {}", max?)),
    }
}

/// `3.3 V typical, 3 V to 3.6 V`, or as much of that as there is.
pub(super) fn rating<T>(rating: Rating<T>, write: impl Fn(T) -> String) -> String {
    join(
        [
            rating.typ.map(|typ| format!("{} typical", write(typ))),
            range(rating.min, rating.max, &write),
        ],
        ", ",
    )
}
