//! The LovyanGFX library.

#[cfg(feature = "read")]
pub(super) mod read;
pub(super) mod write;
