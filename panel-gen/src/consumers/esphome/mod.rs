//! ESPHome's display components.

pub(super) mod limits;
mod psram;
#[cfg(feature = "read")]
pub(super) mod read;
mod settings;
pub(super) mod write;
