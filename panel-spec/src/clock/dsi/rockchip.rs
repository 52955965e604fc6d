//! `dw-mipi-dsi-rockchip.c` and `dw-mipi-dsi.c`, in Rockchip's kernel and in Linux 6.12.

use panel_core::{Axis, BitsPerSecond, Constraint, DsiMode, Quantity, Relation, Timing};

use super::{
    Ask, BYTE_CLOCK_NAMES, Failure, MEGA, Made, Outcome, fitting, megabits, nearest, settings,
};
use crate::dsi::{ROCKCHIP_LANE_RATE, mbps};

const VENDOR: &str = "Rockchip's kernel";
pub(super) const MAINLINE: &str = "mainline Linux";

/// Mainline takes 1000 Mbps in place of a rate from this on.
const MAINLINE_END_MBPS: u64 = 1500;
/// The fewest byte clocks of a sync or a back porch, on 1 to 4 lanes.
const SHORTEST: [u64; 4] = [10, 5, 4, 3];

/// The picture's rate, from the clock rounded up to whole megahertz.
fn picture_mbps(ask: &Ask) -> u64 {
    ask.khz().div_ceil(1000) * (ask.bits() / ask.lanes())
}

pub(super) fn vendor_rate(ask: &Ask) -> BitsPerSecond {
    match ask.mode {
        DsiMode::Burst => megabits(picture_mbps(ask) * 10 / 9),
        _ => megabits(picture_mbps(ask)),
    }
}

pub(super) fn mainline_rate(ask: &Ask) -> BitsPerSecond {
    megabits(picture_mbps(ask) * 10 / 8)
}

/// The byte clocks in a pixel, as a fraction.
fn bytes_per_pixel(ask: &Ask, rate: BitsPerSecond) -> (u64, u64) {
    match ask.mode {
        DsiMode::Burst => ((rate.bps() / MEGA).max(1) * 125, ask.khz()),
        _ => (ask.bits(), 8 * ask.lanes()),
    }
}

fn shortest(ask: &Ask) -> u64 {
    let index = usize::from(ask.lanes.saturating_sub(1));
    SHORTEST.get(index).copied().unwrap_or_default()
}

/// Rounds each interval up to byte clocks. What a short one gains, the front porch loses.
fn made(software: &'static str, ask: &Ask, rate: BitsPerSecond) -> Outcome {
    let (bytes, pixels) = bytes_per_pixel(ask, rate);
    let count = |interval: u64| (interval * bytes).div_ceil(pixels);
    let stretched = |interval: u16| match count(interval.into()) < shortest(ask) {
        true => u16::try_from(nearest(shortest(ask) * pixels, bytes)).unwrap_or(u16::MAX),
        false => interval,
    };
    let h = ask.timing.h;
    let (sync, back_porch) = (stretched(h.sync), stretched(h.back_porch));
    let blanking = i64::from(h.total()) - i64::from(h.active);
    let front_porch = blanking - i64::from(sync) - i64::from(back_porch);
    let failure = |_| Failure {
        software,
        subject: "horizontal front porch",
        what: format!(
            "stretches the sync to {sync} and the back porch to {back_porch} pixels, which leaves \
             a front porch of {front_porch}"
        ),
        required: format!("at least {} pixels", i64::from(h.front_porch) - front_porch),
    };
    let h = Axis {
        front_porch: u16::try_from(front_porch).map_err(failure)?,
        sync,
        back_porch,
        ..h
    };
    let counts = ask.intervals().map(|it| count(it).max(shortest(ask)));
    Ok(Made {
        software,
        lane_rate: rate,
        timing: Timing { h, ..ask.timing },
        settings: settings(BYTE_CLOCK_NAMES.into_iter().zip(fitting(software, counts)?)),
    })
}

pub(super) fn vendor(ask: &Ask) -> Outcome {
    let own = vendor_rate(ask);
    let rate = ask.lane_rate.map_or(own, |it| megabits(it.bps() / MEGA));
    let mut made = made(VENDOR, ask, rate)?;
    if rate != own {
        let forced = settings([(ROCKCHIP_LANE_RATE, rate.bps() / MEGA)]);
        made.settings.splice(..0, forced);
    }
    Ok(made)
}

pub(super) fn mainline(ask: &Ask) -> Outcome {
    let rate = mainline_rate(ask);
    if rate >= megabits(MAINLINE_END_MBPS) {
        return Err(Failure {
            software: MAINLINE,
            subject: "lane rate",
            what: format!("wants {}, and falls back to 1000 Mbps", mbps(rate)),
            required: format!("below {MAINLINE_END_MBPS} Mbps"),
        });
    }
    made(MAINLINE, ask, rate)
}

/// The sync and the back porch that are long enough not to be stretched.
pub(super) fn shortest_intervals(ask: &Ask) -> Vec<Constraint> {
    let rate = ask.lane_rate.unwrap_or_else(|| vendor_rate(ask));
    let (bytes, pixels) = bytes_per_pixel(ask, rate);
    let least = shortest(ask).saturating_sub(1) * pixels / bytes + 1;
    let least = i64::try_from(least).unwrap_or(i64::MAX);
    let at_least = |quantity| Constraint::new(quantity, Relation::AtLeast, least);
    [Quantity::HSync, Quantity::HBackPorch].map(at_least).into()
}
