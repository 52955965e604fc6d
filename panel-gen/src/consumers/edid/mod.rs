//! EDID blocks.

mod limits;
#[cfg(feature = "read")]
pub(super) mod read;
pub(crate) mod write;
