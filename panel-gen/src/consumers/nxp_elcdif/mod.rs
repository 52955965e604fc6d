//! The eLCDIF driver of NXP's SDK.

#[cfg(feature = "read")]
pub(super) mod read;
pub(super) mod write;
