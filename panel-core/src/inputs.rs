//! What the panel demands of the signals at its inputs.

use crate::{Level, Millivolts, Percent, Picoseconds, Rating};

record! {
    /// Limits on the edges and levels of the signals. Of several rows, the tightest counts.
    ///
    /// A formula in the clock's period is worked out at the resolved clock, and one in a supply's
    /// voltage at that supply's typical voltage.
    Signals {
        /// How long the data is steady before the sampling edge.
        data_setup: Rating<Picoseconds>,
        /// How long the data stays steady after the sampling edge.
        data_hold: Rating<Picoseconds>,
        /// The set-up time of HSYNC.
        hsync_setup: Rating<Picoseconds>,
        /// The hold time of HSYNC.
        hsync_hold: Rating<Picoseconds>,
        /// The set-up time of VSYNC.
        vsync_setup: Rating<Picoseconds>,
        /// The hold time of VSYNC.
        vsync_hold: Rating<Picoseconds>,
        /// The set-up time of DE.
        de_setup: Rating<Picoseconds>,
        /// The hold time of DE.
        de_hold: Rating<Picoseconds>,
        /// How long the clock is high.
        clock_high: Rating<Picoseconds>,
        /// How long the clock is low.
        clock_low: Rating<Picoseconds>,
        /// The share of a period in which the clock is high.
        clock_duty: Rating<Percent>,
        /// How far VSYNC's edge lags behind HSYNC's.
        sync_skew: Rating<Picoseconds>,
        /// The voltage of a logic 0.
        input_low: Rating<Millivolts>,
        /// The voltage of a logic 1.
        input_high: Rating<Millivolts>,
        /// The absolute maximum ratings of an input.
        input_abs: Rating<Millivolts>,
    }
}

/// Something that the datasheet demands in words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rule {
    /// This pin may pass through this level, but must never stay there.
    NeverHold(&'static str, Level),
    /// Anything else.
    Other(&'static str),
}
