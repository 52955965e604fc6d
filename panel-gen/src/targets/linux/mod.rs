//! Targets for Linux.

mod compatible;
mod delays;
pub(super) mod dts;
pub(super) mod modeline;
pub(super) mod panel_simple;
pub(super) mod properties;
pub(super) mod raspberry_pi;
