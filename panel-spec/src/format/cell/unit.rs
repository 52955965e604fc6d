//! Units, in the spellings that datasheets use.

use super::{Decimal, Fault, FromRaw, plain};

/// What a unit measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dimension {
    Frequency,
    Time,
    /// Periods of the printed clock.
    Clocks,
    Pixels,
    Lines,
    Frames,
    Hours,
    Voltage,
    Current,
    Temperature,
    Percent,
    BitRate,
}

use Dimension::*;

/// The name, what it measures, its power of ten, and its other spellings in lower case.
const UNITS: &[(&str, Dimension, i32, &[&str])] = &[
    (
        "clock",
        Clocks,
        0,
        &[
            "clocks", "clk", "clks", "dclk", "dclks", "pclk", "dotclk", "ck", "clkin", "tc", "tck",
            "tclk", "tclock", "tdclk", "tpclk", "tcph", "tosc",
        ],
    ),
    (
        "line",
        Lines,
        0,
        &["lines", "h", "th", "hs", "hsync", "hsd", "thp", "tline"],
    ),
    ("pixel", Pixels, 0, &["pixels", "px", "dot", "dots"]),
    ("frame", Frames, 0, &["frames", "vsync"]),
    ("GHz", Frequency, 9, &[]),
    ("MHz", Frequency, 6, &[]),
    ("kHz", Frequency, 3, &[]),
    ("Hz", Frequency, 0, &["fps"]),
    ("Gbps", BitRate, 9, &["gb/s", "gbit/s"]),
    ("Mbps", BitRate, 6, &["mb/s", "mbit/s"]),
    ("s", Time, 0, &["sec"]),
    ("ms", Time, -3, &["msec"]),
    ("µs", Time, -6, &["us", "usec", "µsec"]),
    ("ns", Time, -9, &["nsec"]),
    ("ps", Time, -12, &[]),
    ("h", Hours, 0, &["hr", "hrs", "hour", "hours"]),
    ("V", Voltage, 0, &[]),
    ("Vrms", Voltage, 0, &[]),
    ("Vp-p", Voltage, 0, &["vpp"]),
    ("mV", Voltage, -3, &[]),
    ("mVp-p", Voltage, -3, &["mvpp"]),
    ("A", Current, 0, &[]),
    ("mA", Current, -3, &[]),
    ("mArms", Current, -3, &[]),
    ("µA", Current, -6, &["ua"]),
    ("°C", Temperature, 0, &["ºc", "degc", "c", "celsius"]),
    ("%", Percent, 0, &["percent"]),
    ("%RH", Percent, 0, &[]),
];

/// A row's unit.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Unit {
    /// The usual spelling of a known unit, or else the text as written. Empty if there is none.
    pub name: String,
    /// `None` for a unit that is only shown, such as cd/m².
    pub dimension: Option<Dimension>,
    /// Its power of ten against Hz, s, V or A.
    pub exponent: i32,
}

impl Unit {
    /// Letter case matters only between `h`, hours, and `H`, lines.
    pub fn parse(text: &str) -> Self {
        let text = text.trim();
        let known = UNITS.iter().find(|unit| unit.0 == text).or_else(|| {
            let key = plain(&text.to_lowercase()).replace([' ', '_'], "");
            UNITS.iter().find(|(name, _, _, others)| {
                name.eq_ignore_ascii_case(&key) || others.contains(&key.as_str())
            })
        });
        match known {
            Some(&(name, dimension, exponent, _)) => Self {
                name: name.to_owned(),
                dimension: Some(dimension),
                exponent,
            },
            None => Self {
                name: if text == "-" { "" } else { text }.to_owned(),
                ..Self::default()
            },
        }
    }

    /// The names of the units that measure any of these.
    pub fn names(dimensions: &[Dimension]) -> Vec<&'static str> {
        UNITS
            .iter()
            .filter(|unit| dimensions.contains(&unit.1))
            .map(|unit| unit.0)
            .collect()
    }

    /// Refuses a number like `25,180` in a unit where decimals are as likely as thousands.
    pub fn check_comma(&self, number: Decimal) -> Result<(), Fault> {
        if number.has_lone_comma()
            && [
                "GHz", "MHz", "V", "A", "W", "s", "ms", "µs", "mm", "in", "%", "%RH", "°C",
            ]
            .contains(&self.name.as_str())
        {
            let decimal = Decimal::from_scaled(number.whole().unwrap_or_default(), -3);
            let message = format!(
                "this comma is ambiguous: it may be a decimal comma, {decimal} {0}, or mean \
                 {number} {0}",
                self.name
            );
            return Err(Fault::new(message, "write a decimal point, or no comma"));
        }
        Ok(())
    }
}

impl FromRaw for Unit {
    fn from_raw(raw: &str) -> Result<Self, String> {
        if raw.chars().all(char::is_alphanumeric) {
            Ok(Self::parse(raw))
        } else {
            String::from_raw(raw).map(|text| Self::parse(&text))
        }
    }

    fn is_blank(&self) -> bool {
        self.name.is_empty()
    }
}

#[cfg(feature = "generator")]
impl serde::Serialize for Unit {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.name.serialize(serializer)
    }
}

/// Reads `25.175MHz` or `60 Hz` as a whole number of 10^`exponent` Hz, from 1 to `u32::MAX`.
/// A bare number is in Hz.
pub fn parse_frequency(text: &str, exponent: i32) -> Result<u32, Fault> {
    let invalid = || {
        Fault::new(
            format!("`{text}` is not a frequency"),
            "write a number and a unit, such as 25.175MHz or 60Hz",
        )
    };
    let (digits, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let unit = Unit::parse(if unit.is_empty() { "Hz" } else { unit });
    if unit.dimension != Some(Frequency) || digits.trim().is_empty() {
        return Err(invalid());
    }
    let number = Decimal::parse(&digits.trim().replace('_', ""))?;
    unit.check_comma(number)?;
    let (numerator, denominator) = number.fraction(unit.exponent - exponent);
    let step = Decimal::from_scaled(1, exponent);
    if numerator % denominator != 0 {
        return Err(Fault::new(
            format!("`{text}` is not a whole multiple of {step} Hz"),
            "check its unit, as in 25.175MHz, or round it",
        ));
    }
    u32::try_from(numerator / denominator)
        .ok()
        .filter(|&value| value > 0)
        .ok_or_else(|| {
            Fault::new(
                format!("`{text}` is out of range"),
                format!(
                    "it must be from {step} to {} Hz",
                    Decimal::from_scaled(u32::MAX.into(), exponent)
                ),
            )
        })
}
