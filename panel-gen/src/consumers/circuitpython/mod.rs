//! CircuitPython's `dotclockframebuffer`.
//!
//! Its Espressif port gives both syncs the level of `hsync_idle_low`, rounds the width up, and takes
//! each colour from its least significant line, whatever its documentation says.

#[cfg(feature = "read")]
pub(crate) mod read;
mod start;
pub(crate) mod write;

use panel_core::hal::Flags;
use panel_spec::clock::Software;

use crate::consumers::common::esp32::names::field_names;

const NAME: &str = "CircuitPython";
pub(crate) const SOFTWARE: Software = Software::OnEspIdf(NAME);

const FIGURES: [&str; 9] = field_names("frequency", "width", "height");
/// Of HSYNC, VSYNC, DE and the clock.
const FLAG_NAMES: [&str; 4] = [
    "hsync_idle_low",
    "vsync_idle_low",
    "de_idle_high",
    "pclk_active_high",
];
/// ESP-IDF's, except that the clock's is set for a panel that samples on the rising edge.
const FLAGS: Flags = Flags {
    clock: Flags::RASPBERRY_PI.clock,
    ..Flags::ESP_IDF
};
/// A line on the wire has a multiple of this many pixels.
const WIDTH_STEP: u16 = 16;

/// In a command's count, this says that a delay follows the data.
const DELAY_BIT: u8 = 0x80;
/// The delay that the byte 255 stands for.
const LONG_DELAY_MS: u16 = 500;
/// The reset pulse of `ioexpander_send_init_sequence`, and the wait that follows.
const RESET_MS: (u16, u16) = (10, 100);

/// What a module calls the pins that it drives by code of its own.
const RESET_PIN: &str = "RESET_PIN";
const ENABLE_PIN: &str = "PANEL_ENABLE_PIN";
const BACKLIGHT_PIN: &str = "BACKLIGHT_PIN";
/// The chip select, the clock, the data and D/C.
const INIT_PINS: [&str; 4] = [
    "INIT_SELECT_PIN",
    "INIT_CLOCK_PIN",
    "INIT_DATA_PIN",
    "INIT_DC_PIN",
];

fn boolean(is_set: bool) -> &'static str {
    if is_set { "True" } else { "False" }
}
