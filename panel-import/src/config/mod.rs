//! Readers for the timings that users already have: device trees, firmware and boot settings.
//!
//! Each undoes its consumer's sums and inverted flags, and gives what reaches the wire.

pub(crate) mod c;
pub(crate) mod devicetree;
pub(crate) mod drafts;
pub(crate) mod edid;
pub(crate) mod esphome;
pub(crate) mod fb_modes;
mod media_bus;
mod model;
pub(crate) mod modeline;
mod notation;
pub(crate) mod raspberry_pi;
mod signal;
#[cfg(test)]
mod tests;
pub(crate) mod u_boot;
pub(crate) mod videomode;

use std::rc::Rc;

use panel_spec::{Diagnostic, Source};

pub use crate::syntax::place::Place;
pub use devicetree::binding_notation;
pub use model::{Axis, Entry, ExistingTiming, Found, Triplet};
pub use notation::Notation;
pub use signal::{Level, Levels, Signal};

use crate::Content;
use crate::syntax::cause;

/// Reads one modeline.
pub fn read_modeline(text: &str) -> Result<ExistingTiming, Diagnostic> {
    Ok(modeline::single(&Rc::new(Source::new("--modeline", text)))?)
}

fn source(content: &Content) -> Result<Rc<Source>, Diagnostic> {
    content.source().map_err(cause)
}
