//! EDID blocks.

mod layout;
mod limits;
#[cfg(feature = "read")]
pub(super) mod read;
pub(crate) mod write;
