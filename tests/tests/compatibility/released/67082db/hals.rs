//! Calls each HAL macro. The modules stand in for the crates, with the items that the released
//! macros name, so a macro that comes to need any other item fails here.

use panel_core::*;

use crate::VGA;

mod embassy_stm32 {
    pub mod ltdc {
        #[derive(Debug, PartialEq)]
        pub enum PolarityActive { ActiveLow, ActiveHigh }
        #[derive(Debug, PartialEq)]
        pub enum PolarityEdge { FallingEdge, RisingEdge }
        #[allow(dead_code)]
        pub struct LtdcConfiguration {
            pub active_width: u16, pub active_height: u16, pub h_back_porch: u16, pub h_front_porch: u16,
            pub v_back_porch: u16, pub v_front_porch: u16, pub h_sync: u16, pub v_sync: u16,
            pub h_sync_polarity: PolarityActive, pub v_sync_polarity: PolarityActive,
            pub data_enable_polarity: PolarityActive, pub pixel_clock_polarity: PolarityEdge,
        }
    }
}

mod embedded_display_controller {
    #[allow(dead_code)]
    pub struct DisplayConfiguration {
        pub active_width: u16, pub active_height: u16, pub h_back_porch: u16, pub h_front_porch: u16,
        pub v_back_porch: u16, pub v_front_porch: u16, pub h_sync: u16, pub v_sync: u16,
        pub h_sync_pol: bool, pub v_sync_pol: bool, pub not_data_enable_pol: bool, pub pixel_clock_pol: bool,
    }
}

#[allow(dead_code)]
mod esp_hal {
    pub mod gpio {
        pub enum Level { Low, High }
    }
    pub mod time {
        pub struct Rate(pub u32);
        impl Rate {
            pub fn from_hz(hz: u32) -> Self { Self(hz) }
        }
    }
    pub mod lcd_cam {
        pub mod lcd {
            pub enum Phase { ShiftLow, ShiftHigh }
            pub enum Polarity { IdleLow }
            pub struct ClockMode { pub polarity: Polarity, pub phase: Phase }
            pub mod dpi {
                use super::super::super::{gpio::Level, time::Rate};
                pub struct FrameTiming {
                    pub horizontal_total_width: usize, pub horizontal_blank_front_porch: usize, pub horizontal_active_width: usize,
                    pub vertical_total_height: usize, pub vertical_blank_front_porch: usize, pub vertical_active_height: usize,
                    pub vsync_width: usize, pub hsync_width: usize, pub hsync_position: usize,
                }
                #[derive(Default)]
                pub struct Config { pub hz: u32 }
                impl Config {
                    pub fn with_timing(self, _: FrameTiming) -> Self { self }
                    pub fn with_frequency(self, rate: Rate) -> Self { Self { hz: rate.0 } }
                    pub fn with_clock_mode(self, _: super::ClockMode) -> Self { self }
                    pub fn with_hsync_idle_level(self, _: Level) -> Self { self }
                    pub fn with_vsync_idle_level(self, _: Level) -> Self { self }
                    pub fn with_de_idle_level(self, _: Level) -> Self { self }
                }
            }
        }
    }
}

mod fugit {
    pub struct Rate<T, const N: u32, const D: u32>(pub T);
    impl<const N: u32, const D: u32> Rate<u32, N, D> {
        pub const fn from_raw(raw: u32) -> Self { Self(raw) }
    }
    pub type HertzU32 = Rate<u32, 1, 1>;
}

mod embedded_graphics {
    pub mod geometry {
        pub struct Size(pub u32, pub u32);
        impl Size {
            pub const fn new(width: u32, height: u32) -> Self { Self(width, height) }
        }
    }
}

/// The panel's sheet has 25.18 MHz, 800 clocks a line, 525 lines and an active-high DE.
pub fn convert() {
    let ltdc = embassy_ltdc_config!(VGA);
    assert_eq!((ltdc.active_width, ltdc.data_enable_polarity), (640, embassy_stm32::ltdc::PolarityActive::ActiveLow));
    let controller = display_controller_config!(VGA);
    assert_eq!((controller.active_height, controller.not_data_enable_pol), (480, false));
    let frame = esp_hal_frame_timing!(VGA);
    assert_eq!((frame.horizontal_total_width, frame.vertical_total_height), (800, 525));
    assert!(esp_hal_dpi_config!(VGA).hz.abs_diff(25_180_000) < 100_000);
    assert_eq!((fugit_pixel_clock!(VGA).0, fugit_refresh_rate!(VGA).0), (25_180_000, 59_952));
    let size = embedded_graphics_size!(VGA);
    assert_eq!((size.0, size.1), (640, 480));
}
