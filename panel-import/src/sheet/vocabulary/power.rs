//! The words that say what a wait of the power sequence spans. They are matched whole.

pub const SIGNALS: &str = "data signal signals lvds mipi dsi video rgb interface logic input";
pub const BACKLIGHT: &str = "backlight bl led";
pub const POWER: &str = "power supply rail lcd panel system";
pub const ON: &str = "on valid start stable stability applied";
pub const OFF: &str = "off end invalid stop";
pub const RISE: &str = "rise rising";
pub const FALL: &str = "fall falling";
pub const FILLERS: &str = "the of from time delay wait interval period source and is";
