//! X11 modelines.

pub(super) mod write;
