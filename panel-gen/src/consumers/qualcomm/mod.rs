//! Qualcomm's MDSS panels, as the device trees of its phones' kernels describe them.

#[cfg(feature = "read")]
pub(super) mod read;
