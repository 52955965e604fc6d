//! Linux's panel drivers, and what they read from a device tree.

pub(crate) mod drivers;
pub(crate) mod kernel;
