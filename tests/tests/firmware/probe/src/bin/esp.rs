//! Reports what the conversions put in esp-hal's types.
#![no_std]
#![no_main]

use esp_hal::gpio::Level;
use esp_hal::lcd_cam::lcd::Phase;
use esp_hal::lcd_cam::lcd::dpi::FrameTiming;
use panel_core::{Bus, Hertz, Panel, esp_hal_dpi_config, esp_hal_frame_timing};

include!(env!("ESP_HAL_TYPES"));

const SERIAL: Panel = {
    let mut panel = probe::VGA;
    panel.bus = Some(Bus::SerialRgb888);
    panel.timing.h.sync = 40;
    panel.timing.pixel_clock = Hertz::new(8_000_000);
    panel
};

const _: FrameTiming = esp_hal_frame_timing!(probe::VGA);

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    for config in probe::each_panel!(esp_hal_dpi_config)
        .into_iter()
        .chain([esp_hal_dpi_config!(SERIAL)])
    {
        let t = config.timing();
        let h = [
            t.hsync_width,
            t.horizontal_blank_front_porch,
            t.horizontal_active_width,
            t.horizontal_total_width,
        ];
        let v = [
            t.vsync_width,
            t.vertical_blank_front_porch,
            t.vertical_active_height,
            t.vertical_total_height,
        ];
        let idle = [
            config.hsync_idle_level(),
            config.vsync_idle_level(),
            config.de_idle_level(),
        ];
        probe::report(&[config.frequency().as_hz(), t.hsync_position as u32]);
        probe::report(&h.map(|count| count as u32));
        probe::report(&v.map(|count| count as u32));
        probe::report(&idle.map(|level| (level == Level::High).into()));
        probe::report(&[(config.clock_mode().phase == Phase::ShiftHigh).into()]);
    }
    probe::exit(0)
}
