//! Each display controller's own sums, field widths and polarities.
//!
//! The conversion macros and `panel-gen`'s C targets share these, so they cannot disagree.
//! Nothing here is stable: use the macros.
#![doc(hidden)]

mod macros;

use crate::{Axis, Bus, Polarity, Timing};

/// Why a controller cannot take a panel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Misfit {
    /// The controller's limit, in words.
    pub limit: &'static str,
    /// The number that passes it, if the limit is on a number.
    pub value: Option<u64>,
}

impl core::fmt::Display for Misfit {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.write_str(self.limit)?;
        self.value
            .map_or(Ok(()), |value| write!(f, ", not {value}"))
    }
}

/// The value, or a panic that names the limit. In a constant, that is a compile error.
#[track_caller]
pub const fn fitted<T: Copy>(result: Result<T, Misfit>) -> T {
    match result {
        Ok(value) => value,
        Err(misfit) => panic!("{}", misfit.limit),
    }
}

/// Returns a [`Misfit`] for the first value that is outside its range.
macro_rules! require {
    ($consumer:literal: $($what:literal $value:expr, $min:literal ..= $max:literal;)*) => {$(
        let value = $value as u64;
        if !matches!(value, $min..=$max) {
            let limit = concat!($consumer, " takes ", $what, " of ", $min, " to ", $max);
            return Err(Misfit { limit, value: Some(value) });
        }
    )*};
}

const fn is_serial(bus: Option<Bus>) -> bool {
    matches!(bus, Some(bus) if bus.clocks_per_pixel() > 1)
}

/// Where each part of an axis ends, counted from 0 at the start of the sync pulse.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct LtdcAxis {
    pub sync: u32,
    pub back_porch: u32,
    pub active: u32,
    pub total: u32,
}

impl LtdcAxis {
    const fn new(axis: &Axis) -> Self {
        let sync = axis.sync as u32 - 1;
        let back_porch = sync + axis.back_porch as u32;
        Self {
            sync,
            back_porch,
            active: back_porch + axis.active as u32,
            total: axis.total() - 1,
        }
    }
}

/// The register fields of an STM32's LTDC.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Ltdc {
    pub h: LtdcAxis,
    pub v: LtdcAxis,
    /// HSYNC is active high.
    pub hspol: bool,
    /// VSYNC is active high.
    pub vspol: bool,
    /// DE is high during blanking, which makes it active *low*.
    pub depol: bool,
    /// Data is driven on the falling edge.
    pub pcpol: bool,
}

impl Ltdc {
    pub const fn new(
        timing: &Timing,
        polarity: &Polarity,
        bus: Option<Bus>,
    ) -> Result<Self, Misfit> {
        if is_serial(bus) {
            return Err(Misfit {
                limit: "the LTDC cannot drive serial RGB",
                value: None,
            });
        }
        let Timing { h, v, .. } = timing;
        require! { "the LTDC":
            "a horizontal total" h.total(), 1..=4096;
            "a vertical total" v.total(), 1..=2048;
            "a horizontal sync" h.sync, 1..=4096;
            "a vertical sync" v.sync, 1..=2048;
        }
        Ok(Self {
            h: LtdcAxis::new(h),
            v: LtdcAxis::new(v),
            hspol: polarity.hsync.is_high(),
            vspol: polarity.vsync.is_high(),
            depol: !polarity.de.is_high(),
            pcpol: !polarity.samples_on_falling_edge(),
        })
    }
}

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

/// The settings of an ESP32-S3's LCD_CAM in RGB mode.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Esp {
    /// The frequency on the clock wire.
    pub pclk_hz: u32,
    pub h: EspAxis,
    pub v: EspAxis,
    pub hsync_idle_high: bool,
    pub vsync_idle_high: bool,
    pub de_idle_high: bool,
    /// The bit `LCD_CK_OUT_EDGE`: data is driven on the rising edge.
    pub ck_out_edge: bool,
}

impl Esp {
    pub const fn new(
        timing: &Timing,
        polarity: &Polarity,
        bus: Option<Bus>,
    ) -> Result<Self, Misfit> {
        let scale = match bus {
            Some(Bus::SerialRgb888Delta) => {
                return Err(Misfit {
                    limit: "the ESP32-S3 cannot drive delta serial RGB",
                    value: None,
                });
            }
            Some(bus) => bus.clocks_per_pixel() as u32,
            None => 1,
        };
        let (h, v) = (EspAxis::new(&timing.h, scale), EspAxis::new(&timing.v, 1));
        let pclk_hz = timing.pixel_clock.hz() as u64 * scale as u64;
        require! { "the ESP32-S3":
            "a horizontal total" h.total, 1..=4096;
            "a vertical total" v.total, 1..=1024;
            "a horizontal sync" h.sync, 1..=128;
            "a vertical sync" v.sync, 1..=128;
            "a horizontal sync plus back porch" h.sync_plus_back, 1..=2048;
            "a vertical sync plus back porch" v.sync_plus_back, 1..=256;
            // esp-hal doubles the frequency in a `u32`.
            "a clock in Hz" pclk_hz, 1..=2147483647;
        }
        Ok(Self {
            pclk_hz: pclk_hz as u32,
            h,
            v,
            hsync_idle_high: !polarity.hsync.is_high(),
            vsync_idle_high: !polarity.vsync.is_high(),
            de_idle_high: !polarity.de.is_high(),
            ck_out_edge: polarity.samples_on_falling_edge(),
        })
    }
}

/// Whether NXP's `elcdif_rgb_mode_config_t`, which takes a timing as it is, can hold this one.
pub const fn check_elcdif(timing: &Timing, bus: Option<Bus>) -> Result<(), Misfit> {
    if is_serial(bus) {
        return Err(Misfit {
            limit: "NXP's eLCDIF driver cannot drive serial RGB",
            value: None,
        });
    }
    let Timing { h, v, .. } = timing;
    require! { "NXP's eLCDIF driver":
        "a horizontal front porch" h.front_porch, 0..=255;
        "a horizontal sync" h.sync, 0..=255;
        "a horizontal back porch" h.back_porch, 0..=255;
        "a vertical front porch" v.front_porch, 0..=255;
        "a vertical sync" v.sync, 0..=255;
        "a vertical back porch" v.back_porch, 0..=255;
    }
    Ok(())
}
