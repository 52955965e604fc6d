//! ESPHome's display components.

mod expander;
pub(super) mod limits;
mod psram;
#[cfg(feature = "read")]
pub(super) mod read;
mod settings;
pub(super) mod write;
