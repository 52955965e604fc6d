//! Must not compile, though no conversion here is written in a constant. One of them fails twice.
#![no_std]
#![no_main]

use panel_core::*;

include!(env!("ESP_HAL_TYPES"));

macro_rules! vga_with {
    ($($field:ident).+ = $value:expr) => {{
        let mut panel = probe::VGA;
        panel.$($field).+ = $value;
        panel
    }};
}

#[unsafe(no_mangle)]
extern "C" fn _start() {
    core::hint::black_box((
        embassy_ltdc_config!(vga_with!(timing.h.active = 3937)),
        embassy_ltdc_config!(vga_with!(bus = Some(Bus::SerialRgb888))),
        display_controller_config!(vga_with!(timing.v.sync = 0)),
        esp_hal_frame_timing!(vga_with!(timing.h.sync = 129)),
        esp_hal_dpi_config!(vga_with!(timing.v.back_porch = 254)),
        esp_hal_dpi_config!(vga_with!(timing.pixel_clock = Hertz::new(27_690_000))),
    ));
}
