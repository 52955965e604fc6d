//! The clocks that a controller's tree can make, and the best timing among them.
//!
//! `walk` goes through the settings that can give a range of clocks, `tree` asks it questions,
//! and `search` widens that range until it holds the best timing. `drivers` repeats the sums of
//! the software that works its own dividers out.

mod drivers;
pub mod dsi;
mod ratio;
mod search;
#[cfg(feature = "generator")]
mod software;
mod tree;
mod walk;

pub use drivers::{
    ESP_IDF_DEFAULT_SOURCE, LOVYAN_GFX_SOURCE, esp_idf, esphome, lovyan_gfx, zephyr_imxrt,
};
pub(crate) use drivers::{esp_idf_pixel_clock, raspberry_pi, whole_kilohertz};
pub(crate) use search::{best, refusal};
#[cfg(feature = "generator")]
pub use software::{LibraryClock, Software};
pub(crate) use tree::Tree;
pub(crate) use walk::{MAX_SETTINGS, Node, TooLarge};

#[derive(Clone, Debug)]
#[cfg_attr(feature = "generator", derive(serde::Serialize))]
pub struct ClockSetting {
    pub name: String,
    pub value: u32,
    /// What to mind when the value is handed to a vendor's library. It may be empty.
    #[cfg_attr(feature = "generator", serde(skip))]
    pub note: String,
}

/// One stage of the clock tree, as it is set.
#[derive(Clone, Debug)]
pub struct ClockStep {
    /// The stage's own setting, and then those of its fraction and its range.
    pub settings: Vec<ClockSetting>,
    /// The whole factor, however its setting stores it.
    pub factor: u32,
    /// The fraction that is added to it, which is 0/1 for a stage without one.
    pub numerator: u32,
    pub denominator: u32,
    /// Such as `x 67` or `/ (3 + 11/63)`.
    pub operation: String,
    pub output_hz: u64,
}

impl ClockStep {
    /// The name of its stage.
    pub fn name(&self) -> &str {
        self.settings.first().map_or("", |own| &own.name)
    }
}

/// One way through a tree.
#[derive(Clone, Debug)]
pub(crate) struct Route {
    pub source_hz: u32,
    pub steps: Vec<ClockStep>,
}
