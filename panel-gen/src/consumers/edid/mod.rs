//! EDID blocks.

mod limits;
pub(super) mod write;
