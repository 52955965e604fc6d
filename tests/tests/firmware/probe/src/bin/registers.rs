//! Runs the real LTDC drivers against plain memory, and reports what they write there.
#![no_std]
#![no_main]

use core::mem::{ManuallyDrop, zeroed};

use embedded_display_controller::DisplayController;
use probe::each_panel;

const LTDC: u32 = 0x5000_1000;
/// SSCR, BPCR, AWCR, TWCR and GCR.
const REGISTERS: *mut [u32; 5] = (LTDC + 8) as _;

fn observe(init: impl FnOnce()) {
    unsafe { REGISTERS.write_volatile([0, 0, 0, 0, 0x2220]) };
    init();
    probe::report(&unsafe { REGISTERS.read_volatile() });
}

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    probe::map_page(LTDC);
    // The drivers' constructors need a clock tree and a Cortex-M's own instructions.
    // `init` does not.
    let mut embassy: ManuallyDrop<embassy_stm32::ltdc::Ltdc<embassy_stm32::peripherals::LTDC>> =
        unsafe { zeroed() };
    let mut h7xx: stm32h7xx_hal::ltdc::Ltdc = unsafe { zeroed() };
    for config in each_panel!(embassy_ltdc_config) {
        observe(|| embassy.init(&config));
    }
    for config in each_panel!(display_controller_config) {
        observe(|| h7xx.init(config));
    }
    probe::exit(0)
}
