//! ESPHome's display components.

pub(super) mod write;
