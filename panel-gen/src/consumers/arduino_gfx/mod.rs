//! The Arduino_GFX library.

pub(super) mod write;
