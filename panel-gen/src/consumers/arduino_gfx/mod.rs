//! The Arduino_GFX library.

#[cfg(feature = "read")]
pub(super) mod read;
pub(super) mod write;
