//! Zephyr's display drivers.

pub(super) mod write;
