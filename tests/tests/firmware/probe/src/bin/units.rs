//! Reports the conversions to fugit's and embedded-graphics' types, made in constants.
#![no_std]
#![no_main]

use embedded_graphics::prelude::Size;
use panel_core::{embedded_graphics_size, fugit_pixel_clock, fugit_refresh_rate};
use probe::VGA;

const CLOCK: fugit::HertzU32 = fugit_pixel_clock!(VGA);
const REFRESH: fugit::Rate<u32, 1, 1000> = fugit_refresh_rate!(VGA);
const SIZE: Size = embedded_graphics_size!(VGA);

/// The older fugit that this HAL is built on, reached through the HAL alone.
mod through_the_hal {
    mod fugit {
        pub use stm32h7xx_hal::time::Hertz as HertzU32;
    }
    pub const CLOCK: stm32h7xx_hal::time::Hertz = panel_core::fugit_pixel_clock!(probe::VGA);
}

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    let frame: fugit::MicrosDurationU32 = REFRESH.to_duration();
    probe::report(&[
        CLOCK.to_Hz(),
        through_the_hal::CLOCK.to_Hz(),
        REFRESH.to_raw(),
        frame.as_ticks(),
    ]);
    probe::report(&[SIZE.width, SIZE.height]);
    probe::exit(0)
}
