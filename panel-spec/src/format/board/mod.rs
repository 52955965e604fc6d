//! A board file: one product's choices. `docs/boards.md` describes every field.

mod choices;
mod constraints;
pub mod device_tree;
mod duties;
mod expander;
mod gpio;
mod map;
mod zephyr;

use panel_core::{Bus, ColorOrder, Edge, Mode, Quantity, Scan};
use serde::de::Error as _;
use serde::{Deserialize, Deserializer};

pub use choices::{Choices, parse_clock, parse_resolution};
pub use constraints::{Ports, Skew};
pub use device_tree::DeviceTree;
pub use duties::Duty;
pub use expander::{Expander, ExpanderChip};
pub use gpio::{Gpio, GpioPin};
pub use map::Map;
pub use zephyr::ZephyrRelease;

use crate::cell::parse_frequency;
use crate::dsi::{DsiLink, LaneRate};
use crate::init::Init;

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Board {
    pub format: u32,
    /// The built-in board or the file from which the fields that this one lacks were taken.
    pub extends: Option<String>,
    pub vendor: Option<String>,
    pub description: Option<String>,
    /// A built-in part, or a path from the board file's folder.
    pub panel: String,
    /// Names the output files and their macros, in place of the part.
    pub name: Option<String>,
    pub mode: Option<Mode>,
    pub resolution: Option<(u16, u16)>,
    pub variant: Option<String>,
    pub bus: Option<Bus>,
    /// The DSI lanes in use, in place of those of the panel's bus.
    pub lanes: Option<u8>,
    pub lane_rate: Option<LaneRate>,
    /// What this board's DSI link has in place of the panel's own.
    pub dsi: Option<DsiLink>,
    pub controller: Option<String>,
    pub source_clock: Option<Frequency<0>>,
    /// Settings of the clock tree that the board fixes: `{"PLLM": 25}`.
    #[serde(default)]
    pub dividers: Map<u32>,
    pub memory: Option<String>,
    pub clock: Option<Frequency<0>>,
    pub refresh: Option<Frequency<-3>>,
    #[serde(default)]
    pub pinned: Pinned,
    /// The rows that the timing may break, each with the reason. A flag gives an empty one.
    #[serde(default)]
    pub waive: Map<String>,
    /// The voltage that the board gives a rail, which picks one of its ranges: `{"VDD": "3.3 V"}`.
    #[serde(default)]
    pub supply: Map<String>,
    pub sample_edge: Option<Edge>,
    pub wiring: Option<Bus>,
    pub color_order: Option<ColorOrder>,
    pub gpio: Option<Gpio>,
    pub expander: Option<Expander>,
    /// What the firmware must do that no field can say, in whole sentences.
    #[serde(default)]
    pub reminders: Vec<String>,
    /// In place of the panel's own.
    pub init: Option<Init>,
    pub scan: Option<Scan>,
    pub skew: Option<Skew>,
    #[serde(default)]
    pub ports: Ports,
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
