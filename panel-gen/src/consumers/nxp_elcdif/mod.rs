//! The eLCDIF driver of NXP's SDK.

pub(super) mod write;
