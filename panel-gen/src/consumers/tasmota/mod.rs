//! Tasmota's `display.ini`, which its universal display driver reads (uDisplay.cpp).
//!
//! The clock is in whole megahertz, a sync's polarity is its idle level, and DE is active high.

#[cfg(feature = "read")]
pub(crate) mod read;
pub(crate) mod write;

use panel_core::hal::Flags;
use panel_spec::clock::Software;

const NAME: &str = "Tasmota";
pub(crate) const SOFTWARE: Software = Software::OnEspIdf(NAME);
const FLAGS: Flags = Flags::ESP_HAL;
const MEGAHERTZ: u32 = 1_000_000;

/// In the flags of `:B`. Without it, the first eight data pins carry a pixel's upper byte.
const SWAP_COLOR: u8 = 0x02;
/// In the flags of `:b`.
const INVERT_BACKLIGHT: u8 = 0x01;
/// In a command's count.
const DELAY_BIT: u8 = 0x80;
/// How long the pin of `:IS` is low, and the wait that follows. GPIO 0 is never driven.
const RESET_MS: (u16, u16) = (50, 200);

/// The delay after a command. Its bits overlap those that count the data.
fn delay_ms(count: u8) -> u16 {
    match count & 0xE0 {
        0x80 => 150,
        0xA0 => 10,
        0xE0 => 500,
        _ => 0,
    }
}

/// The line `:V`, of the figures that `names::field_names` lists, and of the flags for the two syncs
/// and the clock.
fn timing_line(figures: [u32; 9], [hsync, vsync, clock]: [bool; 3]) -> String {
    let [_, _, h_front, h_sync, h_back, _, v_front, v_sync, v_back] = figures;
    let [hsync, vsync, clock] = [hsync, vsync, clock].map(u8::from);
    format!(":V,{hsync},{h_front},{h_sync},{h_back},{vsync},{v_front},{v_sync},{v_back},{clock}")
}
