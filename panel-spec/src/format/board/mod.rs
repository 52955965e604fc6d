//! A board file: one product's choices. `docs/boards.md` describes every field.

mod choices;
pub mod device_tree;
mod zephyr;

use panel_core::{Bus, Edge, Mode, Quantity, Scan};
use serde::de::{Error as _, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};

pub use choices::{Choices, parse_clock};
pub use device_tree::DeviceTree;
pub use zephyr::ZephyrRelease;

use crate::cell::parse_frequency;

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Board {
    pub format: u32,
    /// A built-in part, or a path from the board file's folder.
    pub panel: String,
    /// Names the output files and their macros, in place of the part.
    pub name: Option<String>,
    pub mode: Option<Mode>,
    pub resolution: Option<(u16, u16)>,
    pub variant: Option<String>,
    pub bus: Option<Bus>,
    pub controller: Option<String>,
    pub source_clock: Option<Frequency<0>>,
    #[serde(default)]
    pub dividers: Dividers,
    pub memory: Option<String>,
    pub clock: Option<Frequency<0>>,
    pub refresh: Option<Frequency<-3>>,
    #[serde(default)]
    pub pinned: Pinned,
    pub sample_edge: Option<Edge>,
    pub wiring: Option<Bus>,
    pub scan: Option<Scan>,
    /// The board runs this release of Zephyr, and has the clock that Zephyr makes.
    pub zephyr: Option<ZephyrRelease>,
    #[serde(default)]
    pub device_tree: DeviceTree,
}

/// Text such as `"25 MHz"`, held as a whole number of 10^`EXPONENT` Hz.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Frequency<const EXPONENT: i32>(pub u32);

impl<'de, const EXPONENT: i32> Deserialize<'de> for Frequency<EXPONENT> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        parse_frequency(&String::deserialize(deserializer)?, EXPONENT)
            .map(Self)
            .map_err(|fault| D::Error::custom(format!("{}; {}", fault.message, fault.hint)))
    }
}

/// Settings of the clock tree that the board fixes: `{"PLLM": 25}`.
#[derive(Clone, Debug, Default)]
pub struct Dividers(pub Vec<(String, u32)>);

/// A map of `ron`'s would let the last of two equal keys win in silence.
impl<'de> Deserialize<'de> for Dividers {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'de> Visitor<'de> for Dividers {
    type Value = Self;

    fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("a map such as {\"PLLM\": 25}")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some((name, value)) = map.next_entry::<String, u32>()? {
            if self.0.iter().any(|(known, _)| *known == name) {
                return Err(A::Error::custom(format!(
                    "`{name}` is given twice; keep one of the two"
                )));
            }
            if self.0.len() == 64 {
                return Err(A::Error::custom(
                    "there are more than 64 dividers; no clock tree has so many",
                ));
            }
            self.0.push((name, value));
        }
        Ok(self)
    }
}

/// Parts of the timing that the board fixes.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Pinned {
    pub h_front_porch: Option<u16>,
    pub h_sync: Option<u16>,
    pub h_back_porch: Option<u16>,
    pub h_total: Option<u16>,
    pub v_front_porch: Option<u16>,
    pub v_sync: Option<u16>,
    pub v_back_porch: Option<u16>,
    pub v_total: Option<u16>,
}

impl Pinned {
    /// Each value that is given, with its field and its quantity.
    pub fn values(&self) -> impl Iterator<Item = (&'static str, Quantity, u16)> {
        [
            ("h_front_porch", Quantity::HFrontPorch, self.h_front_porch),
            ("h_sync", Quantity::HSync, self.h_sync),
            ("h_back_porch", Quantity::HBackPorch, self.h_back_porch),
            ("h_total", Quantity::HTotal, self.h_total),
            ("v_front_porch", Quantity::VFrontPorch, self.v_front_porch),
            ("v_sync", Quantity::VSync, self.v_sync),
            ("v_back_porch", Quantity::VBackPorch, self.v_back_porch),
            ("v_total", Quantity::VTotal, self.v_total),
        ]
        .into_iter()
        .filter_map(|(field, quantity, value)| Some((field, quantity, value?)))
    }
}
