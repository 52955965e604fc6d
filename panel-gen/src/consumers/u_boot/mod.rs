//! U-Boot's mode string.

#[cfg(feature = "read")]
pub(super) mod read;
