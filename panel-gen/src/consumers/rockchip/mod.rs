//! `simple-panel-dsi`, the panel driver of Rockchip's own kernels, which takes all from the tree.
//!
//! From its `panel-simple.c`: power-on is the supply, the enable pin, `prepare-delay-ms`, the reset
//! for `reset-delay-ms`, `init-delay-ms`, the commands, the video, `enable-delay-ms` and the
//! backlight. Power-off is the backlight, `disable-delay-ms`, the video, the exit commands, the
//! reset, the enable pin, the supply and `unprepare-delay-ms`.

#[cfg(feature = "read")]
pub(super) mod read;
mod waits;
pub(super) mod write;

const INIT: &str = "panel-init-sequence";
const EXIT: &str = "panel-exit-sequence";
const FLAGS: &str = "dsi,flags";
const FORMAT: &str = "dsi,format";
const LANES: &str = "dsi,lanes";

/// The waits, in the order in which they come. Each is a property with `-delay-ms` after it.
const DELAYS: [&str; 6] = ["prepare", "reset", "init", "enable", "disable", "unprepare"];
