//! What a consumer refuses, whatever the panel. Its writer runs the same functions as `check`.

use panel_core::Timing;
use panel_spec::timing::Limit;
use panel_spec::{Diagnostic, Resolved};

pub(crate) struct Limits {
    /// As the notation of a display that was read names them.
    pub of: &'static str,
    /// Each says why the consumer does not start with a timing, if it does not.
    pub refusals: &'static [fn(&Timing) -> Option<String>],
    pub other_height: Option<OtherHeight>,
}

/// How a consumer drives a panel whose own height it refuses.
pub(crate) struct OtherHeight {
    /// Whether a frame of the first height may be meant for a panel of the second.
    pub stands_for: fn(u16, u16) -> bool,
    /// The panel's timing with a height that it takes.
    pub fitted: fn(&Resolved) -> Result<Timing, Diagnostic>,
    /// Whether a limit does not hold for a frame that is higher than the panel.
    pub gives_way: fn(&Limit) -> bool,
}
