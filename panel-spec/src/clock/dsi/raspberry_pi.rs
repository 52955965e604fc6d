//! Linux's `vc4_dsi.c` on a Raspberry Pi 4, and `rp1_dsi_dsi.c` on a Pi 5.

use panel_core::{BitsPerSecond, Constraint, DsiFormat, Quantity, Relation, Timing};

use super::{
    Ask, BYTE_CLOCK_NAMES, Failure, MEGA, Made, Outcome, fitting, hertz, nearest, settings,
};
use crate::dsi::mbps;

const VC4: &str = "Linux's vc4";
/// PLLD, which other blocks share, so that only a whole divider follows it.
const PLLD_HZ: u64 = 3000 * MEGA;
const VC4_DIVIDERS: std::ops::RangeInclusive<u64> = 1..=255;

const RP1: &str = "Linux's rp1-dsi";
const CRYSTAL_HZ: u64 = 50 * MEGA;
/// These keep the PLL's input from 5 to 40 MHz.
const RP1_DIVIDERS: std::ops::RangeInclusive<u64> = 2..=10;
/// The multiplier is even, and half of it is below this.
const RP1_HALF_MULTIPLIERS: u64 = 150;
const RP1_MAX_KHZ: u64 = 200_000;

pub(super) fn vc4_rates() -> impl Iterator<Item = u64> {
    VC4_DIVIDERS.map(|divider| PLLD_HZ / divider)
}

pub(super) fn rp1_rates() -> impl Iterator<Item = u64> {
    let of = |n: u64| (1..RP1_HALF_MULTIPLIERS).map(move |half| 2 * half * CRYSTAL_HZ / n);
    RP1_DIVIDERS.flat_map(of)
}

/// The clock of each rate, rounded down to the kilohertz of a mode. One that was rounded up would
/// get the Pi 4's next faster rate.
pub(super) fn clocks(rates: impl Iterator<Item = u64>, lanes: u8, format: DsiFormat) -> Vec<u32> {
    let hz = |rate: u64| rate * u64::from(lanes) / u64::from(format.bits_per_pixel());
    rates
        .map(|rate| hertz(hz(rate) / 1000 * 1000).hz())
        .collect()
}

/// Takes the next rate at or above the picture's, and keeps the line time by the front porch.
pub(super) fn vc4(ask: &Ask) -> Outcome {
    let per_pixel = ask.bits() / ask.lanes();
    let wanted = ask.khz() * 1000 * per_pixel;
    let divider = (PLLD_HZ / wanted).clamp(*VC4_DIVIDERS.start(), *VC4_DIVIDERS.end());
    let rate = PLLD_HZ / divider;
    let hz = rate / per_pixel;
    let total = hz / 1000 * ask.intervals()[2] / ask.khz();
    Ok(Made {
        software: VC4,
        lane_rate: BitsPerSecond::new(rate),
        timing: ask.with_total(VC4, hz, total)?,
        settings: settings([("PLLD_DSI_DIV", divider)]),
    })
}

/// Takes the PLL's nearest rate, and makes the pixel clock follow it. The porches stay.
pub(super) fn rp1(ask: &Ask) -> Outcome {
    let byte_clock = ask.bits() * 125 * ask.khz().min(RP1_MAX_KHZ) / ask.lanes();
    let wanted = 8 * byte_clock.clamp(10 * MEGA, 187_500_000);
    let setting = |n: u64| {
        let half = nearest(n * wanted, 2 * CRYSTAL_HZ);
        (half < RP1_HALF_MULTIPLIERS).then_some((2 * half * CRYSTAL_HZ / n, 2 * half, n))
    };
    let all = RP1_DIVIDERS.filter_map(setting);
    let best = all.min_by_key(|(rate, ..)| rate.abs_diff(wanted));
    let Some((rate, m, n)) = best.filter(|(rate, ..)| 64 * rate.abs_diff(wanted) < wanted) else {
        return Err(Failure {
            software: RP1,
            subject: "pixel clock",
            what: format!(
                "finds no PLL setting near {}",
                mbps(BitsPerSecond::new(wanted))
            ),
            required: "one whose lane rate is within 1/64 of a step of the PLL".to_owned(),
        });
    };
    let bytes = |pixels: u64| pixels * ask.bits() / (8 * ask.lanes());
    let counts = fitting(RP1, ask.intervals().map(bytes))?;
    let counts = BYTE_CLOCK_NAMES.into_iter().zip(counts);
    Ok(Made {
        software: RP1,
        lane_rate: BitsPerSecond::new(rate),
        timing: Timing {
            pixel_clock: hertz(rate * ask.lanes() / ask.bits()),
            ..ask.timing
        },
        settings: settings([("PLL_M", m), ("PLL_N", n)].into_iter().chain(counts)),
    })
}

/// The Pi 5 cuts off the part of an interval that is less than a byte clock.
pub(super) fn whole_byte_clocks(ask: &Ask) -> Vec<Constraint> {
    let is_whole = |pixels: &u8| (u64::from(*pixels) * ask.bits()).is_multiple_of(8 * ask.lanes());
    let step = (1..=32).find(is_whole).filter(|&step| step > 1);
    let parts = [Quantity::HFrontPorch, Quantity::HSync, Quantity::HBackPorch];
    let of_step = |step: u8| parts.map(|it| Constraint::new(it, Relation::MultipleOf, step.into()));
    step.into_iter().flat_map(of_step).collect()
}
