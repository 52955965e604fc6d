//! A controller's DSI port, and what is wrong with what it really sends.

use panel_core::{BitsPerSecond, DsiFormat, Timing};

use super::Dsi;
use super::lanes::count;
use crate::clock::ClockSetting;
use crate::clock::dsi::{Ask, Made};
use crate::dsi::{Host, mbps};
use crate::format::controller::{Controller, DsiPort};
use crate::names::Named;
use crate::timing::{Limit, Owner, amount, mhz, noun};

/// The packets of a line besides its pixels: two syncs, and the headers and sums of four long ones.
const OVERHEAD_BYTES: u64 = 32;
/// A file may state any rate, and the drivers' sums stay within 64 bits up to this one.
const BEYOND_ANY_LANE: BitsPerSecond = BitsPerSecond::new(1_000_000_000_000);

/// The host of a link.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "generator", derive(serde::Serialize))]
pub struct DsiHost {
    pub kind: Host,
    /// What each release of its driver makes of the resolved panel. Targets write for the first.
    pub made: Vec<Made>,
    #[cfg_attr(feature = "generator", serde(skip))]
    pub controller: String,
    #[cfg_attr(feature = "generator", serde(skip))]
    pub(super) port: DsiPort,
    #[cfg_attr(feature = "generator", serde(skip))]
    pub source_hz: Option<u32>,
}

/// One thing that is wrong with a link as it reaches the panel.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LinkFault {
    /// Such as `lane rate`.
    pub subject: &'static str,
    /// What happens, as a sentence without its full stop.
    pub found: String,
    pub required: String,
    pub owner: Owner,
    /// False where it holds only for other software or chips, or boards are known to work with it.
    pub is_fatal: bool,
}

impl LinkFault {
    fn new(owner: Owner, subject: &'static str, found: String, required: String) -> Self {
        Self {
            subject,
            found,
            required,
            owner,
            is_fatal: true,
        }
    }

    fn fatal_if(self, is_fatal: bool) -> Self {
        Self {
            is_fatal: self.is_fatal && is_fatal,
            ..self
        }
    }
}

impl std::fmt::Display for LinkFault {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            f,
            "{}; the {} must be {}",
            self.found, self.subject, self.required
        )
    }
}

impl DsiHost {
    pub(crate) fn of(controller: &Controller, source_hz: Option<u32>) -> Option<Self> {
        let port = controller.data.dsi.clone()?;
        Some(Self {
            kind: port.host,
            made: Vec::new(),
            controller: controller.name().to_owned(),
            port,
            source_hz,
        })
    }

    /// The PLL's factors and the counts of byte clocks that a target writes.
    pub fn settings(&self) -> &[ClockSetting] {
        self.made.first().map_or(&[], |made| &made.settings)
    }

    pub fn setting(&self, name: &str) -> Option<u32> {
        let setting = self.settings().iter().find(|it| it.name == name)?;
        Some(setting.value)
    }

    /// How its driver differs from what a description of the link may say.
    pub fn notes(&self) -> &[String] {
        &self.port.notes
    }

    /// Whether its driver makes only some pixel clocks, and another of any other.
    pub fn has_clock_steps(&self) -> bool {
        self.kind.clocks(1, DsiFormat::Rgb888).is_some()
    }

    pub(super) fn rate_range(&self) -> std::ops::RangeInclusive<BitsPerSecond> {
        self.port.min_rate.0..=self.port.max_rate.0
    }

    /// What it cannot do at any clock: too many lanes, or a format that it lacks.
    pub(super) fn misfit(&self, lanes: u8, format: DsiFormat) -> Option<LinkFault> {
        let (name, most) = (&self.controller, self.port.lanes);
        let (subject, found, required) = if lanes > most {
            let found = format!("{} are too many for {name}", count(lanes));
            ("DSI lanes", found, format!("at most {most}"))
        } else if !self.kind.sends(format, lanes) {
            let known = DsiFormat::NAMES.iter();
            let known = known.filter(|(_, other)| self.kind.sends(*other, lanes));
            let known: Vec<&str> = known.map(|(name, _)| *name).collect();
            let found = format!("{name} cannot send {} on {}", format.name(), count(lanes));
            ("DSI pixel format", found, known.join(" or "))
        } else {
            return None;
        };
        Some(LinkFault::new(Owner::Controller, subject, found, required))
    }

    /// Where only some of its chips or boards reach this far.
    fn doubt(&self, lanes: u8, rate: BitsPerSecond) -> Option<LinkFault> {
        let usual = self.port.usual.as_ref()?;
        let too_many = usual.lanes.filter(|&most| lanes > most);
        let too_fast = usual.max_rate.filter(|most| rate > most.0);
        let (subject, found, most) = match (too_many, too_fast) {
            (Some(most), _) => ("DSI lanes", count(lanes), most.to_string()),
            (_, Some(most)) => ("lane rate", mbps(rate), mbps(most.0)),
            _ => return None,
        };
        let found = format!("not every {} takes {found}", self.controller);
        let required = format!("at most {most} {}", usual.on);
        Some(LinkFault::new(Owner::Controller, subject, found, required).fatal_if(false))
    }

    /// All that is wrong with what its driver makes of a request. Of `limits`, only those count
    /// that the request itself keeps.
    pub fn faults(&self, link: &Dsi, ask: &Ask, limits: &[Limit]) -> Vec<LinkFault> {
        if let Some(misfit) = self.misfit(ask.lanes, ask.format) {
            return vec![misfit];
        }
        let mut faults: Vec<LinkFault> = Vec::new();
        for outcome in self.kind.send(ask) {
            let (software, found) = match outcome {
                Ok(made) => (made.software, self.of_made(link, ask, &made, limits)),
                Err(it) => {
                    let found = format!("{} {}", it.software, it.what);
                    let fault = LinkFault::new(Owner::Controller, it.subject, found, it.required);
                    (it.software, vec![fault])
                }
            };
            for fault in found {
                let fault = fault.fatal_if(self.kind.binds(software));
                // Releases that go wrong alike are named once.
                let is_alike = |it: &LinkFault| it.required == fault.required;
                if !faults.iter().any(is_alike) {
                    faults.push(fault);
                }
            }
        }
        faults
    }

    fn of_made(&self, link: &Dsi, ask: &Ask, made: &Made, limits: &[Limit]) -> Vec<LinkFault> {
        let Made {
            software, timing, ..
        } = made;
        let under = |fault: LinkFault| LinkFault {
            found: format!("under {software}, {}", fault.found),
            ..fault
        };
        let mut faults = link.rate_faults(ask, timing, made.lane_rate);
        let range = self.rate_range();
        if !range.contains(&made.lane_rate) {
            let found = format!("the lane rate is {}", mbps(made.lane_rate));
            let (min, max) = (mbps(*range.start()), mbps(*range.end()));
            let required = format!("{min} to {max} on {}", self.controller);
            faults.push(LinkFault::new(
                Owner::Controller,
                "lane rate",
                found,
                required,
            ));
        }
        // A sync that grows to a few byte clocks is what Rockchip's own boards run with.
        let is_stretch = timing.pixel_clock == ask.timing.pixel_clock;
        let is_newly_broken = |limit: &&Limit| {
            let holds = |timing| limit.constraint.holds(timing);
            limit.owner != Owner::Board && holds(&ask.timing) && !holds(timing)
        };
        faults.extend(limits.iter().filter(is_newly_broken).map(|limit| {
            let quantity = limit.constraint.quantity;
            let value = amount(quantity, quantity.of(timing));
            let found = format!("the {} is {value}", noun(quantity));
            let required = match limit.symbol.as_str() {
                "" => limit.demand(),
                symbol => format!("{} ({symbol})", limit.demand()),
            };
            LinkFault::new(limit.owner, noun(quantity), found, required).fatal_if(!is_stretch)
        }));
        let faults = faults.into_iter().map(under);
        faults
            .chain(self.doubt(ask.lanes, made.lane_rate))
            .collect()
    }
}

impl Dsi {
    /// The request that these values make of a host.
    pub fn ask(&self, timing: Timing, lane_rate: Option<BitsPerSecond>) -> Ask {
        Ask {
            timing,
            lanes: self.lanes,
            format: self.format,
            mode: self.mode,
            lane_rate: lane_rate.map(|rate| rate.min(BEYOND_ANY_LANE)),
            source_hz: self.host.as_ref().and_then(|host| host.source_hz),
        }
    }

    /// Holds a lane rate against the panel's limits, and against the timing that it must carry.
    pub fn rate_faults(&self, ask: &Ask, timing: &Timing, rate: BitsPerSecond) -> Vec<LinkFault> {
        let fault = |owner, found, required| LinkFault::new(owner, "lane rate", found, required);
        let is = format!("the lane rate is {}", mbps(rate));
        let broken = self.limit_broken_by(rate);
        let mut faults = Vec::from_iter(broken.map(|it| fault(Owner::Datasheet, is.clone(), it)));
        let least = ask.format.least_lane_rate(timing.pixel_clock, ask.lanes);
        let hz = u64::from(timing.pixel_clock.hz());
        let pixel_bits = u64::from(timing.h.active) * u64::from(ask.format.bits_per_pixel());
        let line_bits = u128::from(pixel_bits + 8 * OVERHEAD_BYTES);
        let lane_pixels = u128::from(ask.lanes) * u128::from(timing.h.total());
        let with_packets = (line_bits * u128::from(hz)).div_ceil(lane_pixels.max(1));
        let with_packets = BitsPerSecond::new(u64::try_from(with_packets).unwrap_or(u64::MAX));
        let (format, lanes) = (ask.format.name(), count(ask.lanes));
        if rate.kbps() < least.kbps() {
            let found = format!(
                "{is}, which cannot carry {} of {format} on {lanes}",
                mhz(hz)
            );
            let required = format!("at least {}", mbps(least));
            faults.push(fault(Owner::Controller, found, required));
        } else if rate < with_packets {
            let found = format!("{is}, which leaves a line no room for its packet headers");
            let required = format!("at least {} with this blanking", mbps(with_packets));
            faults.push(fault(Owner::Controller, found, required).fatal_if(false));
        }
        faults
    }
}
