//! What a file says of a MIPI DSI link. Its lanes are in the bus, and its rate is a timing row.

use panel_core::{BitsPerSecond, DsiFormat, DsiMode, Rating};
use serde::de::Error as _;
use serde::{Deserialize, Deserializer};

use crate::cell::{Decimal, Dimension, Fact, Fault, Round, Unit};

/// The most data lanes of one link.
pub const MAX_LANES: u8 = 4;

/// The property of the host's node by which Rockchip's kernel takes a lane rate, in Mbps. A host has
/// it as a setting only where the kernel's own rate is not the one to use.
pub const ROCKCHIP_LANE_RATE: &str = "rockchip,lane-rate";

/// The drivers of DSI hosts whose arithmetic is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "generator", derive(serde::Serialize))]
pub enum Host {
    Esp32p4,
    /// The Raspberry Pi 4.
    Vc4,
    /// The Raspberry Pi 5.
    Rp1,
    RockchipVendor,
    RockchipMainline,
    Stm32h7,
}

/// The field `dsi` of an interface or of a board.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(feature = "generator", derive(serde::Serialize))]
#[serde(deny_unknown_fields)]
pub struct DsiLink {
    pub format: Option<Fact<DsiFormat>>,
    pub mode: Option<Fact<DsiMode>>,
    pub eot: Option<Fact<bool>>,
    pub continuous_clock: Option<Fact<bool>>,
    pub low_power_commands: Option<Fact<bool>>,
    /// With Display Stream Compression.
    pub compressed: Option<Fact<bool>>,
    /// Every number of lanes that the panel can be set to. Empty if the source does not say.
    #[serde(default)]
    pub lanes: Vec<u8>,
}

impl DsiLink {
    /// The first one, with whatever it leaves out taken from the second.
    pub fn merged(first: Option<Self>, second: Option<Self>) -> Option<Self> {
        let (own, other) = match (first, second) {
            (Some(own), Some(other)) => (own, other),
            (own, other) => return own.or(other),
        };
        Some(Self {
            format: own.format.or(other.format),
            mode: own.mode.or(other.mode),
            eot: own.eot.or(other.eot),
            continuous_clock: own.continuous_clock.or(other.continuous_clock),
            low_power_commands: own.low_power_commands.or(other.low_power_commands),
            compressed: own.compressed.or(other.compressed),
            lanes: if own.lanes.is_empty() {
                other.lanes
            } else {
                own.lanes
            },
        })
    }
}

/// A link as a reader finds it. `None` is what its source does not say.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Stated {
    pub format: Option<DsiFormat>,
    pub mode: Option<DsiMode>,
    pub eot: Option<bool>,
    pub continuous_clock: Option<bool>,
    pub low_power_commands: Option<bool>,
    pub compressed: Option<bool>,
    pub lane_rate: Option<BitsPerSecond>,
}

impl Stated {
    /// This one, with whatever it leaves out taken from another.
    pub fn or(self, other: Self) -> Self {
        Self {
            format: self.format.or(other.format),
            mode: self.mode.or(other.mode),
            eot: self.eot.or(other.eot),
            continuous_clock: self.continuous_clock.or(other.continuous_clock),
            low_power_commands: self.low_power_commands.or(other.low_power_commands),
            compressed: self.compressed.or(other.compressed),
            lane_rate: self.lane_rate.or(other.lane_rate),
        }
    }

    /// The value of the field `dsi`, if anything but the rate is stated.
    pub fn ron(&self) -> Option<String> {
        fn field(name: &str, value: Option<impl std::fmt::Debug>) -> Option<String> {
            value.map(|value| format!("{name}: {value:?}"))
        }
        let fields = [
            field("format", self.format),
            field("mode", self.mode),
            field("eot", self.eot),
            field("continuous_clock", self.continuous_clock),
            field("low_power_commands", self.low_power_commands),
            field("compressed", self.compressed.filter(|&is| is)),
        ];
        let fields: Vec<String> = fields.into_iter().flatten().collect();
        (!fields.is_empty()).then(|| format!("({})", fields.join(", ")))
    }
}

/// `900 Mbps`, to the nearest kilobit.
pub fn mbps(rate: BitsPerSecond) -> String {
    format!("{} Mbps", Decimal::from_scaled(rate.kbps().into(), -3))
}

/// `at least 80 Mbps and at most 500 Mbps`, or as much of that as there is.
pub fn demand(limits: Rating<BitsPerSecond>) -> Option<String> {
    let sides = [("least", limits.min), ("most", limits.max)].into_iter();
    let sides = sides.filter_map(|(side, rate)| Some(format!("at {side} {}", mbps(rate?))));
    sides.reduce(|least, most| format!("{least} and {most}"))
}

/// Text such as `"900 Mbps"`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LaneRate(pub BitsPerSecond);

impl LaneRate {
    pub fn parse(text: &str) -> Result<Self, Fault> {
        let (digits, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
        let unit = Unit::parse(unit);
        if unit.dimension != Some(Dimension::BitRate) || digits.trim().is_empty() {
            return Err(Fault::new(
                format!("`{text}` is not a lane rate"),
                "write the bit rate of one lane, such as 900Mbps: twice the clock lane's frequency",
            ));
        }
        let bps = Decimal::parse(digits.trim())?.scaled(unit.exponent, Round::Nearest);
        match u64::try_from(bps) {
            Ok(bps @ 10_000_000..=10_000_000_000) => Ok(Self(BitsPerSecond::new(bps))),
            _ => Err(Fault::new(
                format!("`{text}` is out of range"),
                "a lane rate is from 10 Mbps to 10 Gbps",
            )),
        }
    }
}

impl<'de> Deserialize<'de> for LaneRate {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::parse(&String::deserialize(deserializer)?)
            .map_err(|fault| D::Error::custom(format!("{}; {}", fault.message, fault.hint)))
    }
}

pub fn parse_lanes(text: &str) -> Result<u8, Fault> {
    match text.trim().parse() {
        Ok(lanes @ 1..=MAX_LANES) => Ok(lanes),
        _ => Err(Fault::new(
            format!("`{text}` is not a number of DSI lanes"),
            "one link has 1 to 4 data lanes, and two links are not supported",
        )),
    }
}
