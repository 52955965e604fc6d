//! The clocks that a controller's tree can make, and the best timing among them.

mod search;
mod tree;
mod walk;

use serde::Serialize;

pub(crate) use search::{best, refusal};
pub(crate) use tree::Tree;
pub(crate) use walk::{MAX_SETTINGS, TooLarge};

#[derive(Clone, Debug, Serialize)]
pub struct ClockSetting {
    pub name: String,
    pub value: u32,
}

/// One stage of the clock tree, as it is set.
#[derive(Clone, Debug)]
pub struct ClockStep {
    pub settings: Vec<ClockSetting>,
    /// Such as `x 67` or `/ (3 + 11/63)`.
    pub operation: String,
    pub output_hz: u64,
}
