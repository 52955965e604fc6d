//! X11 modelines.

#[cfg(feature = "read")]
pub(crate) mod read;
pub(super) mod write;
