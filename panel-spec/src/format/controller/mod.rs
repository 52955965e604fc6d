//! A controller file. `docs/controllers.md` describes every field.

mod factors;

use std::fmt;
use std::sync::Arc;

use panel_core::Quantity;
use panel_core::hal::Driver;
use serde::de::{self, Visitor};
use serde::{Deserialize, Deserializer};

pub(crate) use self::factors::Factors;
use crate::Source;
use crate::board::Frequency;
use crate::dsi::{Host, LaneRate};

type Hz = Frequency<0>;

/// A controller that has passed its lints, with the text that it was read from.
pub(crate) struct Controller {
    pub source: Arc<Source>,
    pub data: ControllerFile,
}

impl Controller {
    pub fn name(&self) -> &str {
        &self.data.controller
    }

    /// The file's `driver`. Files of release 0.1 have none, and are known by their names.
    pub fn driver(&self) -> Driver {
        let name = self.name().to_ascii_lowercase();
        let words = [
            ("ltdc", Driver::Ltdc),
            ("elcdif", Driver::Elcdif),
            ("esp32s3", Driver::Esp32s3),
        ];
        let mut named = words.into_iter().filter(|(word, _)| name.contains(word));
        match (self.data.driver, named.next(), named.next()) {
            (Some(driver), ..) | (None, Some((_, driver)), None) => driver,
            (None, ..) => Driver::Other,
        }
    }
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ControllerFile {
    /// `parse` judges it.
    #[serde(rename = "format")]
    _format: u32,
    pub controller: String,
    #[serde(default)]
    pub aliases: Vec<String>,
    pub description: Option<String>,
    pub driver: Option<Driver>,
    /// The built-in controller that stands for the same chip's DSI port.
    pub for_dsi: Option<String>,
    /// For a controller that is a DSI port.
    pub dsi: Option<DsiPort>,
    pub data_pins: Option<DataPins>,
    pub gpio: Option<GpioPins>,
    #[serde(default)]
    pub limits: Vec<LimitRow>,
    pub clock: Option<Clock>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct DataPins {
    pub max: u8,
    /// Whether it can send the three colours of a pixel one after another.
    #[serde(default)]
    pub serial: bool,
    pub source: String,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct DsiPort {
    pub host: Host,
    pub lanes: u8,
    pub min_rate: LaneRate,
    pub max_rate: LaneRate,
    pub usual: Option<UsualPort>,
    pub source: String,
    #[serde(default)]
    pub notes: Vec<String>,
}

/// What every chip or board of the family has. More draws a warning.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct UsualPort {
    pub lanes: Option<u8>,
    pub max_rate: Option<LaneRate>,
    /// Those that have no more, to follow "at most 2 lanes".
    pub on: String,
}

/// The GPIO numbers that a board may use.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct GpioPins {
    pub pins: Factors,
    #[serde(default)]
    pub taken: Vec<TakenPins>,
    pub source: String,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct TakenPins {
    pub pins: Factors,
    /// What takes them.
    pub by: String,
    /// They are taken only on a board with one of these memories, if any is named.
    #[serde(default)]
    pub memories: Vec<String>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct LimitRow {
    pub of: Quantity,
    pub min: Option<Amount>,
    pub max: Option<Amount>,
    /// It applies only to a board that names this memory.
    pub memory: Option<String>,
    /// Breaking it is a warning.
    #[serde(default)]
    pub approximate: bool,
    pub source: String,
}

/// `4096` or `"90 MHz"`.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Amount {
    Count(u32),
    Hertz(u32),
}

impl Amount {
    pub fn value(self) -> u32 {
        let (Self::Count(value) | Self::Hertz(value)) = self;
        value
    }
}

impl<'de> Deserialize<'de> for Amount {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(AmountVisitor)
    }
}

struct AmountVisitor;

impl Visitor<'_> for AmountVisitor {
    type Value = Amount;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a whole number, or a frequency such as \"90 MHz\"")
    }

    fn visit_u64<E: de::Error>(self, count: u64) -> Result<Amount, E> {
        u32::try_from(count)
            .map(Amount::Count)
            .map_err(|_| E::custom("this number is too large; leave out a limit that never binds"))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Amount, E> {
        match text.trim().parse() {
            Ok(count) => self.visit_u64(count),
            Err(_) => {
                Hz::deserialize(de::value::StrDeserializer::new(text)).map(|hz| Amount::Hertz(hz.0))
            }
        }
    }
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Clock {
    pub input: Option<ClockInput>,
    /// Only settings that give a whole number of hertz count.
    #[serde(default)]
    pub whole_hertz: bool,
    pub stages: Vec<Stage>,
    /// What to mind when the settings are used.
    #[serde(default)]
    pub notes: Vec<String>,
}

impl Clock {
    pub fn default_source(&self) -> Option<u32> {
        Some(self.input.as_ref()?.default?.0)
    }

    /// The source clocks among which the driver chooses by itself.
    pub fn drivers_sources(&self) -> Vec<u32> {
        let sources = self.input.iter().flat_map(|input| &input.driver_picks);
        sources.map(|source| source.0).collect()
    }

    /// The source clocks to choose from, if they are a list.
    pub fn listed_sources(&self) -> impl Iterator<Item = u32> {
        self.input
            .iter()
            .flat_map(|input| &input.one_of)
            .map(|source| source.0)
    }

    /// The lowest and the highest source clock.
    pub fn source_range(&self) -> (u32, u32) {
        let (min, max) = self
            .input
            .as_ref()
            .map_or((None, None), |input| (input.min, input.max));
        (
            min.map_or(1, |min| min.0),
            max.map_or(u32::MAX, |max| max.0),
        )
    }

    pub fn takes(&self, source: u32) -> bool {
        let ((min, max), mut listed) = (self.source_range(), self.listed_sources().peekable());
        (min..=max).contains(&source)
            && (listed.peek().is_none() || listed.any(|each| each == source))
    }
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ClockInput {
    pub default: Option<Hz>,
    /// For a tree that starts from clocks inside the chip.
    #[serde(default)]
    pub one_of: Vec<Hz>,
    /// In place of the other figures, for a driver that takes whichever source suits the clock.
    #[serde(default)]
    pub driver_picks: Vec<Hz>,
    pub min: Option<Hz>,
    pub max: Option<Hz>,
    pub source: String,
}

/// One divider or multiplier.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Stage {
    pub name: String,
    pub divide: Option<Factors>,
    pub multiply: Option<Factors>,
    #[serde(default)]
    pub stored: Stored,
    pub fraction: Option<Fraction>,
    /// The output must be in one of these, if there are any.
    #[serde(default)]
    pub output: Vec<Band>,
    /// A floor for the output that settings keep to where they can. One below it draws a warning.
    pub advised: Option<Advice>,
    /// The setting that takes the `value` of the first band that fits.
    pub selects: Option<String>,
    pub source: String,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Advice {
    pub min: Hz,
    /// What may happen below it.
    pub risk: String,
}

impl Stage {
    /// The lints see to it that a stage has exactly one of its two lists.
    pub fn factors(&self) -> Option<&Factors> {
        self.divide.as_ref().or(self.multiply.as_ref())
    }
}

/// How a setting's value stands for its factor.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
pub(crate) enum Stored {
    #[default]
    Plain,
    MinusOne,
    Log2,
}

impl Stored {
    pub fn value(self, factor: u32) -> u32 {
        match self {
            Self::Plain => factor,
            Self::MinusOne => factor - 1,
            Self::Log2 => factor.ilog2(),
        }
    }

    pub fn factor(self, value: u32) -> Option<u32> {
        match self {
            Self::Plain => Some(value),
            Self::MinusOne => value.checked_add(1),
            Self::Log2 => 1_u32.checked_shl(value),
        }
    }
}

/// A part below 1 that is added to a stage's factor.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Fraction {
    pub numerator: String,
    pub numerators: Factors,
    pub denominator: String,
    pub denominators: Factors,
    /// Whether the stage's highest factor takes no fraction, as in "2 to 64 in eighths".
    #[serde(default)]
    pub capped: bool,
}

/// A range for a stage's output, which may hold only for some inputs.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Band {
    pub min: Option<Hz>,
    pub max: Option<Hz>,
    pub input_min: Option<Hz>,
    pub input_max: Option<Hz>,
    pub value: Option<u32>,
}
