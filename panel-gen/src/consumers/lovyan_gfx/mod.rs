//! The LovyanGFX library.

pub(super) mod write;
