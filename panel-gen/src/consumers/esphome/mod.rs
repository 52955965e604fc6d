//! ESPHome's display components.

pub(crate) mod limits;
#[cfg(feature = "read")]
pub(super) mod read;
pub(super) mod write;
