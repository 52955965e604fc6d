//! Zephyr's display drivers.

#[cfg(feature = "read")]
pub(super) mod read;
pub(super) mod write;
