//! The frame buffer's `fb.modes`, and `fbset`.

#[cfg(feature = "read")]
pub(super) mod read;
