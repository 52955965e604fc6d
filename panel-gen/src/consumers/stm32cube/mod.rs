//! STM32Cube's HAL.

mod dsi;
#[cfg(feature = "read")]
mod rcc;
#[cfg(feature = "read")]
pub(super) mod read;
pub(super) mod write;
