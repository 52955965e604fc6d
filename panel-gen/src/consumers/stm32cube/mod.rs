//! STM32Cube's HAL.

pub(super) mod write;
