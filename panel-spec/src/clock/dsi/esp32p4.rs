//! ESP-IDF's `mipi_dsi_hal.c`, before and after release 5.5.3.

use panel_core::{BitsPerSecond, Timing};

use super::{
    Ask, BYTE_CLOCK_NAMES, Failure, MEGA, Made, Outcome, fitting, hertz, nearest, settings,
};
use crate::dsi::mbps;
use crate::timing::mhz;

const NEWER: &str = "ESP-IDF from 5.5.3";
const OLDER: &str = "ESP-IDF up to 5.5.2";

/// PLL_F240M, the default source of the pixel clock, and the only one that ESPHome uses.
const SOURCE_HZ: u64 = 240 * MEGA;
const MAX_DIVIDER: u64 = 256;
/// The PHY's reference before revision 3 of the chip, and from it on.
const REFERENCES_MHZ: [u64; 2] = [20, 40];
/// Either reference makes every multiple of this exactly.
pub(super) const EXACT_STEP_MBPS: u64 = 10;

/// The older driver takes whole megahertz, so a clock counts only if those give its divider.
pub(super) fn clocks() -> Vec<u32> {
    let both_agree = |&divider: &u64| 240 / (240 / divider) == divider;
    let dividers = (1..=240).filter(both_agree);
    dividers
        .map(|divider| hertz(nearest(SOURCE_HZ, divider)).hz())
        .collect()
}

/// The highest rate of `reference × M / N` that is not above the wanted one. The driver passes over
/// an N whose M is odd, and so may find none.
fn pll(reference_mhz: u64, wanted: BitsPerSecond) -> Option<BitsPerSecond> {
    let reference = reference_mhz * MEGA;
    let rate = |n: u64| {
        let m = wanted.bps() * n / reference;
        (m > 0 && m.is_multiple_of(2)).then(|| BitsPerSecond::new(reference * m / n))
    };
    (1..=reference_mhz / 5).filter_map(rate).max()
}

/// The lower of the rates that the two revisions make.
fn lane_rate(software: &'static str, wanted: BitsPerSecond) -> Result<BitsPerSecond, Failure> {
    let [older, newer] = REFERENCES_MHZ.map(|reference| pll(reference, wanted));
    older.min(newer).ok_or_else(|| Failure {
        software,
        subject: "lane rate",
        what: format!("finds no PLL setting for {}, and aborts", mbps(wanted)),
        required: format!("a multiple of {EXACT_STEP_MBPS} Mbps"),
    })
}

fn divider(software: &'static str, ask: &Ask, divider: u64) -> Result<u64, Failure> {
    match divider {
        1..=MAX_DIVIDER => Ok(divider),
        _ => Err(Failure {
            software,
            subject: "pixel clock",
            what: format!("finds no divider for {}", mhz(ask.hz())),
            required: "240 MHz divided by 1 to 240".to_owned(),
        }),
    }
}

fn made(
    software: &'static str,
    lane_rate: BitsPerSecond,
    timing: Timing,
    divider: u64,
    byte_clocks: [u64; 3],
) -> Outcome {
    let counts = BYTE_CLOCK_NAMES.into_iter();
    let counts = counts.zip(fitting(software, byte_clocks)?);
    Ok(Made {
        software,
        lane_rate,
        timing,
        settings: settings([("DPI_DIV", divider)].into_iter().chain(counts)),
    })
}

/// Takes the nearest divider, and keeps the line time by changing the front porch.
fn newer(ask: &Ask, wanted: BitsPerSecond) -> Outcome {
    let rate = lane_rate(NEWER, wanted)?;
    let divider = divider(NEWER, ask, nearest(SOURCE_HZ, ask.hz()))?;
    let total = nearest(SOURCE_HZ * ask.intervals()[2], divider * ask.hz());
    let timing = ask.with_total(NEWER, nearest(SOURCE_HZ, divider), total)?;
    let bytes = |pixels: u64| nearest(pixels * rate.bps(), 8 * ask.hz());
    made(NEWER, rate, timing, divider, ask.intervals().map(bytes))
}

/// Takes whole megahertz, rounds the divider down, and keeps the porches.
fn older(ask: &Ask, wanted: BitsPerSecond) -> Outcome {
    let rate = lane_rate(OLDER, BitsPerSecond::new(wanted.bps() / MEGA * MEGA))?;
    let divider = divider(OLDER, ask, 240u64.checked_div(ask.hz() / MEGA).unwrap_or(0))?;
    let timing = Timing {
        pixel_clock: hertz(nearest(SOURCE_HZ, divider)),
        ..ask.timing
    };
    let bytes = |pixels: u16| u64::from(pixels) * (rate.bps() / MEGA) / (8 * (240 / divider));
    let h = &ask.timing.h;
    let parts = [h.sync, h.back_porch, h.active, h.front_porch].map(bytes);
    let byte_clocks = [parts[0], parts[1], parts.iter().sum()];
    made(OLDER, rate, timing, divider, byte_clocks)
}

pub(super) fn send(ask: &Ask) -> Vec<Outcome> {
    let least = || {
        ask.format
            .least_lane_rate(ask.timing.pixel_clock, ask.lanes)
    };
    let wanted = ask.lane_rate.unwrap_or_else(least);
    vec![newer(ask, wanted), older(ask, wanted)]
}
