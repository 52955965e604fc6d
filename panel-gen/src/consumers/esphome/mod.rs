//! ESPHome's display components.

#[cfg(feature = "read")]
pub(super) mod read;
pub(super) mod write;
