//! What several consumers have in common.

pub(super) mod constants;
pub(crate) mod dsi_flags;
pub(crate) mod esp32;
pub(super) mod hal;
pub(super) mod pll;
pub(super) mod properties;
