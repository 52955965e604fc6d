//! What the driver of each DSI host makes of the timing and the link that it is given.

mod esp32p4;
mod raspberry_pi;
mod rockchip;
mod stm32;

use panel_core::{Axis, BitsPerSecond, Constraint, DsiFormat, DsiMode, Hertz, Timing};

use super::ClockSetting;
use crate::dsi::Host;

const MEGA: u64 = 1_000_000;

/// What a configuration hands to a host's driver.
#[derive(Clone, Copy, Debug)]
pub struct Ask {
    pub timing: Timing,
    /// From 1 to 4.
    pub lanes: u8,
    pub format: DsiFormat,
    pub mode: DsiMode,
    /// `None` leaves it to a driver that works one out.
    pub lane_rate: Option<BitsPerSecond>,
    /// The board's source clock, for a host whose PLL starts from it.
    pub source_hz: Option<u32>,
}

/// What one release of a driver puts on the link.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "generator", derive(serde::Serialize))]
pub struct Made {
    pub software: &'static str,
    #[cfg_attr(feature = "generator", serde(rename = "lane_rate_bps"))]
    pub lane_rate: BitsPerSecond,
    /// In pixels. The rounding of a porch to whole byte clocks shows only in `settings`.
    #[cfg_attr(
        feature = "generator",
        serde(serialize_with = "crate::timing::TimingView::of")
    )]
    pub timing: Timing,
    /// The PLL's factors and the counts of byte clocks, by the driver's names.
    pub settings: Vec<ClockSetting>,
}

/// Why one release of a driver makes no picture.
#[derive(Clone, Debug)]
pub struct Failure {
    pub software: &'static str,
    /// What is at fault, such as `lane rate`.
    pub subject: &'static str,
    /// What the driver does, to follow its name.
    pub what: String,
    pub required: String,
}

pub type Outcome = Result<Made, Failure>;

impl Host {
    /// One outcome for each behaviour that is in use. The first is the one that targets write for.
    pub fn send(self, ask: &Ask) -> Vec<Outcome> {
        match self {
            Self::Esp32p4 => esp32p4::send(ask),
            Self::Vc4 => vec![raspberry_pi::vc4(ask)],
            Self::Rp1 => vec![raspberry_pi::rp1(ask)],
            Self::RockchipVendor => vec![rockchip::vendor(ask), rockchip::mainline(ask)],
            Self::RockchipMainline => vec![rockchip::mainline(ask)],
            Self::Stm32h7 => vec![stm32::send(ask)],
        }
    }

    /// Whether a timing must suit that behaviour. The vendor kernel's users need no mainline.
    pub(crate) fn binds(self, software: &str) -> bool {
        self != Self::RockchipVendor || software != rockchip::MAINLINE
    }

    /// The lane rates to choose from, in ascending order. `None` if the rate follows the clock.
    pub(crate) fn rates(self, source_hz: Option<u32>) -> Option<Vec<BitsPerSecond>> {
        let in_steps = |step: u64| (1..=2500 / step).map(move |n| megabits(n * step));
        match self {
            Self::Esp32p4 => Some(in_steps(esp32p4::EXACT_STEP_MBPS).collect()),
            Self::RockchipVendor => Some(in_steps(1).collect()),
            Self::Stm32h7 => Some(source_hz.map(stm32::rates).unwrap_or_default()),
            Self::Vc4 | Self::Rp1 | Self::RockchipMainline => None,
        }
    }

    /// The pixel clocks that it makes as they are asked for, in ascending order. `None` if its
    /// clock has no steps that are known here, or is its controller file's tree.
    pub(crate) fn clocks(self, lanes: u8, format: DsiFormat) -> Option<Vec<u32>> {
        let mut clocks = match self {
            Self::Esp32p4 => esp32p4::clocks(),
            Self::Vc4 => raspberry_pi::clocks(raspberry_pi::vc4_rates(), lanes, format),
            Self::Rp1 => raspberry_pi::clocks(raspberry_pi::rp1_rates(), lanes, format),
            Self::RockchipVendor | Self::RockchipMainline | Self::Stm32h7 => return None,
        };
        clocks.sort_unstable();
        clocks.dedup();
        Some(clocks)
    }

    /// The lane rate that its driver works out by itself, if it adds a margin of its own.
    pub(crate) fn own_rate(self, ask: &Ask) -> Option<BitsPerSecond> {
        match self {
            Self::RockchipVendor => Some(rockchip::vendor_rate(ask)),
            Self::RockchipMainline => Some(rockchip::mainline_rate(ask)),
            Self::Esp32p4 | Self::Vc4 | Self::Rp1 | Self::Stm32h7 => None,
        }
    }

    /// What the porches must keep for the driver to send them as they are.
    pub(crate) fn preferences(self, ask: &Ask) -> Vec<Constraint> {
        match self {
            Self::Rp1 => raspberry_pi::whole_byte_clocks(ask),
            Self::RockchipVendor | Self::RockchipMainline => rockchip::shortest_intervals(ask),
            Self::Esp32p4 | Self::Vc4 | Self::Stm32h7 => Vec::new(),
        }
    }

    /// Whether it can send this format on this many lanes.
    pub(crate) fn sends(self, format: DsiFormat, lanes: u8) -> bool {
        match self {
            Self::Esp32p4 => matches!(format, DsiFormat::Rgb888 | DsiFormat::Rgb565),
            // Its pixel clock is the lane rate over a whole number.
            Self::Vc4 => format.bits_per_pixel().is_multiple_of(lanes),
            Self::RockchipVendor | Self::RockchipMainline => format != DsiFormat::Rgb666Packed,
            Self::Rp1 | Self::Stm32h7 => true,
        }
    }
}

impl Ask {
    fn hz(&self) -> u64 {
        self.timing.pixel_clock.hz().max(1).into()
    }

    /// The clock of a Linux mode.
    fn khz(&self) -> u64 {
        (self.hz() / 1000).max(1)
    }

    fn bits(&self) -> u64 {
        self.format.bits_per_pixel().into()
    }

    fn lanes(&self) -> u64 {
        self.lanes.into()
    }

    /// The sync, the back porch and the whole line, in pixels.
    fn intervals(&self) -> [u64; 3] {
        let h = &self.timing.h;
        [h.sync.into(), h.back_porch.into(), h.total().into()]
    }

    /// Its timing at another clock, with the front porch that makes up another total.
    fn with_total(&self, software: &'static str, hz: u64, total: u64) -> Result<Timing, Failure> {
        let h = self.timing.h;
        let rest = i64::from(h.total()) - i64::from(h.front_porch);
        let front_porch = i64::try_from(total).unwrap_or(i64::MAX) - rest;
        let failure = || Failure {
            software,
            subject: "horizontal front porch",
            what: format!(
                "makes {} of the {} that is asked for, and a front porch of {front_porch} to keep \
                 the line time",
                crate::timing::mhz(hz),
                crate::timing::mhz(self.hz())
            ),
            required: format!("0 to {} after that change", u16::MAX),
        };
        Ok(Timing {
            pixel_clock: hertz(hz),
            h: Axis {
                front_porch: u16::try_from(front_porch).map_err(|_| failure())?,
                ..h
            },
            ..self.timing
        })
    }
}

fn hertz(hz: u64) -> Hertz {
    Hertz::new(u32::try_from(hz).unwrap_or(u32::MAX))
}

fn megabits(mbps: u64) -> BitsPerSecond {
    BitsPerSecond::new(mbps * MEGA)
}

fn nearest(numerator: u64, denominator: u64) -> u64 {
    (numerator + denominator / 2) / denominator
}

fn settings<'a>(all: impl IntoIterator<Item = (&'a str, u64)>) -> Vec<ClockSetting> {
    let setting = |(name, value): (&str, u64)| ClockSetting {
        name: name.to_owned(),
        value: u32::try_from(value).unwrap_or(u32::MAX),
        note: String::new(),
    };
    all.into_iter().map(setting).collect()
}

/// The names that Synopsys gives the counts of the sync, the back porch and the line.
const BYTE_CLOCK_NAMES: [&str; 3] = ["VID_HSA_TIME", "VID_HBP_TIME", "VID_HLINE_TIME"];

/// Holds those three counts against the registers of Synopsys's host, which all but the Pi 4 have.
fn fitting(software: &'static str, byte_clocks: [u64; 3]) -> Result<[u64; 3], Failure> {
    let registers = [
        ("horizontal sync", 4095),
        ("horizontal back porch", 4095),
        ("horizontal total", 32767),
    ];
    let mut all = byte_clocks.into_iter().zip(registers);
    match all.find(|&(count, (_, most))| count > most) {
        None => Ok(byte_clocks),
        Some((count, (subject, most))) => Err(Failure {
            software,
            subject,
            what: format!("makes the {subject} {count} byte clocks, too many for its register"),
            required: format!("at most {most} byte clocks, which a lower lane rate may give"),
        }),
    }
}
