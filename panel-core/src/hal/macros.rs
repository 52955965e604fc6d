//! Conversions to the types of other crates.
//!
//! They are macros so that each type is looked up in the caller's crate, at the caller's version
//! and with the caller's chip feature. The crates' names have no leading `::`, so that
//! `use other as name;` can stand in for a renamed or re-exported one.

/// Converts a constant [`Panel`](crate::Panel) to embassy-stm32's `ltdc::LtdcConfiguration`.
///
/// `data_enable_polarity` comes out as the opposite of the panel's, because the register holds
/// the polarity of blanking. A timing that the LTDC cannot hold is a compile error.
///
/// ```text
/// ltdc.init(&embassy_ltdc_config!(LCD));
/// ```
#[macro_export]
macro_rules! embassy_ltdc_config {
    ($panel:expr $(,)?) => {
        const {
            let $crate::Panel {
                timing,
                polarity,
                bus,
                ..
            } = $panel;
            let ltdc = $crate::hal::fitted($crate::hal::Ltdc::new(&timing, &polarity, bus));
            use embassy_stm32::ltdc::PolarityActive::{ActiveHigh, ActiveLow};
            use embassy_stm32::ltdc::PolarityEdge::{FallingEdge, RisingEdge};
            embassy_stm32::ltdc::LtdcConfiguration {
                active_width: timing.h.active,
                active_height: timing.v.active,
                h_back_porch: timing.h.back_porch,
                h_front_porch: timing.h.front_porch,
                v_back_porch: timing.v.back_porch,
                v_front_porch: timing.v.front_porch,
                h_sync: timing.h.sync,
                v_sync: timing.v.sync,
                h_sync_polarity: if ltdc.bits.hsync {
                    ActiveHigh
                } else {
                    ActiveLow
                },
                v_sync_polarity: if ltdc.bits.vsync {
                    ActiveHigh
                } else {
                    ActiveLow
                },
                data_enable_polarity: if ltdc.bits.de { ActiveHigh } else { ActiveLow },
                pixel_clock_polarity: if ltdc.bits.clock {
                    FallingEdge
                } else {
                    RisingEdge
                },
            }
        }
    };
}

/// Converts a constant [`Panel`](crate::Panel) to embedded-display-controller's
/// `DisplayConfiguration`, as the STM32 HALs read it: each polarity is a raw LTDC register bit.
///
/// A timing that the LTDC cannot hold is a compile error.
///
/// ```text
/// ltdc.init(display_controller_config!(LCD));
/// ```
#[macro_export]
macro_rules! display_controller_config {
    ($panel:expr $(,)?) => {
        const {
            let $crate::Panel {
                timing,
                polarity,
                bus,
                ..
            } = $panel;
            let ltdc = $crate::hal::fitted($crate::hal::Ltdc::new(&timing, &polarity, bus));
            embedded_display_controller::DisplayConfiguration {
                active_width: timing.h.active,
                active_height: timing.v.active,
                h_back_porch: timing.h.back_porch,
                h_front_porch: timing.h.front_porch,
                v_back_porch: timing.v.back_porch,
                v_front_porch: timing.v.front_porch,
                h_sync: timing.h.sync,
                v_sync: timing.v.sync,
                h_sync_pol: ltdc.bits.hsync,
                v_sync_pol: ltdc.bits.vsync,
                not_data_enable_pol: ltdc.bits.de,
                pixel_clock_pol: ltdc.bits.clock,
            }
        }
    };
}

/// Converts a constant [`Panel`](crate::Panel) to esp-hal's `lcd_cam::lcd::dpi::FrameTiming`.
///
/// Its "blank front porch" is the sync plus the *back* porch. A timing that the ESP32-S3 cannot
/// hold is a compile error. [`esp_hal_dpi_config!`](crate::esp_hal_dpi_config) adds the clock and
/// the polarities.
///
/// ```text
/// const TIMING: FrameTiming = esp_hal_frame_timing!(LCD);
/// ```
#[macro_export]
macro_rules! esp_hal_frame_timing {
    ($panel:expr $(,)?) => {
        const {
            let esp = $crate::hal::fitted($crate::hal::Esp::for_esp_hal(&$panel));
            esp_hal::lcd_cam::lcd::dpi::FrameTiming {
                horizontal_total_width: esp.h.total as usize,
                horizontal_blank_front_porch: esp.h.sync_plus_back as usize,
                horizontal_active_width: esp.h.active as usize,
                vertical_total_height: esp.v.total as usize,
                vertical_blank_front_porch: esp.v.sync_plus_back as usize,
                vertical_active_height: esp.v.active as usize,
                vsync_width: esp.v.sync as usize,
                hsync_width: esp.h.sync as usize,
                hsync_position: 0,
            }
        }
    };
}

/// Converts a constant [`Panel`](crate::Panel) to esp-hal's `lcd_cam::lcd::dpi::Config`, with the
/// timing, the frequency, the clock's phase and the idle levels. The data format is left to you.
///
/// A timing that the ESP32-S3 cannot hold is a compile error. So is a pixel clock that esp-hal
/// would round to one outside the panel's limits. The result is not a constant, because esp-hal's
/// builder is not `const`.
///
/// ```text
/// let config = esp_hal_dpi_config!(LCD).with_format(format);
/// ```
#[macro_export]
macro_rules! esp_hal_dpi_config {
    ($panel:expr $(,)?) => {{
        let timing = $crate::esp_hal_frame_timing!($panel);
        let (frequency, bits) = const {
            let panel: $crate::Panel = $panel;
            let esp = $crate::hal::fitted($crate::hal::Esp::for_esp_hal(&panel));
            let frequency = $crate::hal::fitted(esp.esp_hal_frequency(&panel));
            (
                frequency,
                $crate::hal::Flags::ESP_HAL.write(&panel.polarity),
            )
        };
        {
            use esp_hal::gpio::Level;
            use esp_hal::lcd_cam::lcd::{ClockMode, Phase, Polarity, dpi};
            let level = |high| if high { Level::High } else { Level::Low };
            let phase = if bits.clock {
                Phase::ShiftHigh
            } else {
                Phase::ShiftLow
            };
            dpi::Config::default()
                .with_timing(timing)
                .with_frequency(esp_hal::time::Rate::from_hz(frequency))
                .with_clock_mode(ClockMode {
                    polarity: Polarity::IdleLow,
                    phase,
                })
                .with_hsync_idle_level(level(bits.hsync))
                .with_vsync_idle_level(level(bits.vsync))
                .with_de_idle_level(level(bits.de))
        }
    }};
}

/// A [`Panel`](crate::Panel)'s pixel clock as fugit's `HertzU32`.
///
/// ```text
/// const PIXEL_CLOCK: fugit::HertzU32 = fugit_pixel_clock!(LCD);
/// ```
#[macro_export]
macro_rules! fugit_pixel_clock {
    ($panel:expr $(,)?) => {
        fugit::HertzU32::from_raw($panel.timing.pixel_clock.hz())
    };
}

/// A [`Panel`](crate::Panel)'s refresh rate as fugit's `Rate<u32, 1, 1000>`, which counts
/// millihertz.
///
/// ```text
/// const REFRESH: fugit::Rate<u32, 1, 1000> = fugit_refresh_rate!(LCD);
/// ```
#[macro_export]
macro_rules! fugit_refresh_rate {
    ($panel:expr $(,)?) => {
        fugit::Rate::<u32, 1, 1000>::from_raw($panel.refresh_rate().millihertz())
    };
}

/// A [`Panel`](crate::Panel)'s resolution as embedded-graphics' `Size`.
///
/// ```text
/// const SCREEN: Size = embedded_graphics_size!(LCD);
/// ```
#[macro_export]
macro_rules! embedded_graphics_size {
    ($panel:expr $(,)?) => {{
        let $crate::Timing { h, v, .. } = $panel.timing;
        embedded_graphics::geometry::Size::new(h.active as u32, v.active as u32)
    }};
}
