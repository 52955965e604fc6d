//! The settings of LCD_CAM in RGB mode, which are the same on the ESP32-S3 and the ESP32-P4.

use super::driver::{ESP_HAL, check_fields, clocks_per_pixel};
use super::{Driver, Misfit};
use crate::{Axis, Bus, Hertz, Panel, Timing};

/// An axis in periods of the clock wire, or in lines.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct EspAxis {
    pub active: u32,
    pub front_porch: u32,
    pub sync: u32,
    pub back_porch: u32,
    pub sync_plus_back: u32,
    pub total: u32,
}

impl EspAxis {
    const fn new(axis: &Axis, scale: u32) -> Self {
        let (sync, back_porch) = (axis.sync as u32 * scale, axis.back_porch as u32 * scale);
        Self {
            active: axis.active as u32 * scale,
            front_porch: axis.front_porch as u32 * scale,
            sync,
            back_porch,
            sync_plus_back: sync + back_porch,
            total: axis.total() * scale,
        }
    }
}

#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Esp {
    /// The frequency on the clock wire.
    pub pclk_hz: u32,
    pub h: EspAxis,
    pub v: EspAxis,
}

impl Esp {
    pub const fn new(timing: &Timing, bus: Option<Bus>) -> Result<Self, Misfit> {
        if let Err(misfit) = Driver::Esp32s3.check(timing, bus) {
            return Err(misfit);
        }
        let scale = clocks_per_pixel(bus);
        Ok(Self {
            pclk_hz: timing.pixel_clock.hz() * scale,
            h: EspAxis::new(&timing.h, scale),
            v: EspAxis::new(&timing.v, 1),
        })
    }

    /// The same, within what esp-hal can write to the registers.
    pub const fn for_esp_hal(panel: &Panel) -> Result<Self, Misfit> {
        match check_fields(ESP_HAL, &panel.timing, panel.bus) {
            Ok(()) => Self::new(&panel.timing, panel.bus),
            Err(misfit) => Err(misfit),
        }
    }

    /// The frequency to ask esp-hal for, unless the clock that it then makes breaks a limit that
    /// the panel's own clock keeps.
    pub const fn esp_hal_frequency(self, panel: &Panel) -> Result<u32, Misfit> {
        let scale = clocks_per_pixel(panel.bus);
        let made = Timing {
            pixel_clock: Hertz::new(esp_hal_clock(self.pclk_hz) / scale),
            ..panel.timing
        };
        let mut limits = panel.limits;
        while let [limit, rest @ ..] = limits {
            if limit.constraint.holds(&panel.timing) && !limit.constraint.holds(&made) {
                return Err(Misfit::because(
                    "the nearest clock that esp-hal makes is outside the panel's limits; \
                     give `panel!` the argument controller = \"esp32s3\"",
                ));
            }
            limits = rest;
        }
        Ok(self.pclk_hz)
    }
}

/// The clock that esp-hal 1.2 makes when it is asked for one above 0. It takes the nearest that any
/// source gives through a divider with a denominator of up to 63, and then a fixed divider of 2.
const fn esp_hal_clock(asked_hz: u32) -> u32 {
    let wanted = asked_hz as u64 * 2;
    let mut nearest = 0_u64;
    let mut sources: &[u64] = &[40_000_000, 240_000_000, 160_000_000];
    while let [source, rest @ ..] = sources {
        let mut denominator = 1;
        while denominator <= 63 {
            let scaled_source = *source * denominator;
            let scaled_divider = (scaled_source + wanted / 2) / wanted;
            if scaled_divider >= 2 * denominator && scaled_divider < 257 * denominator {
                let made = scaled_source / scaled_divider;
                if made.abs_diff(wanted) < nearest.abs_diff(wanted) {
                    nearest = made;
                }
            }
            denominator += 1;
        }
        sources = rest;
    }
    (nearest / 2) as u32
}

#[cfg(test)]
mod tests {
    #[test]
    fn esp_hal_takes_the_nearest_fraction_of_any_source() {
        // 240 MHz / (4 + 1/3) / 2, and 160 MHz / (3 + 11/63) / 2.
        assert_eq!(super::esp_hal_clock(27_692_000), 27_692_307);
        assert_eq!(super::esp_hal_clock(25_200_000), 25_200_000);
    }
}
