//! The display controllers that have code of their own here, and the one list of their limits.

use super::Misfit;
use crate::{Bus, Link, Quantity, Timing};

kinds! {
    /// The `driver` of a controller file.
    pub enum Driver {
        /// The LTDC of an STM32.
        Ltdc,
        /// NXP's eLCDIF.
        Elcdif,
        /// LCD_CAM of an ESP32-S3.
        Esp32s3,
        /// LCD_CAM of an ESP32-P4.
        Esp32p4,
        /// The DPI output of a Raspberry Pi, under Linux.
        RaspberryPi,
        /// None of those: the file itself says all that is known.
        Other,
    }
}

/// The values that one of a driver's fields can hold. Horizontal counts and the clock are those of
/// the clock wire, which has three periods to a pixel of serial RGB.
#[derive(Clone, Copy, Debug)]
pub struct FieldLimit {
    pub of: Quantity,
    pub min: u32,
    pub max: u32,
    /// Where the figures come from.
    pub source: &'static str,
    /// The whole limit as a sentence, since a compile error cannot be formatted.
    sentence: &'static str,
}

macro_rules! limits {
    ($owner:literal:
     $($of:ident $what:literal $min:literal ..= $max:literal, $source:literal;)*) => {
        &[$(FieldLimit {
            of: Quantity::$of,
            min: $min,
            max: $max,
            source: $source,
            sentence: concat!($owner, " takes ", $what, " of ", $min, " to ", $max),
        }),*]
    };
}

/// Each register holds a running sum minus one, so the totals bound every other field.
const LTDC: &[FieldLimit] = limits! { "the LTDC":
    HTotal "a horizontal total" 1..=4096, "STM32Cube: TotalWidth is 12 bits, minus one";
    VTotal "a vertical total" 1..=2048, "STM32Cube: TotalHeigh is 11 bits, minus one";
    HSync "a horizontal sync" 1..=4096, "STM32Cube: HorizontalSync is the width minus one";
    VSync "a vertical sync" 1..=2048, "STM32Cube: VerticalSync is the height minus one";
};

/// The registers are wider than the SDK's structure, which every driver fills in.
const ELCDIF: &[FieldLimit] = limits! { "NXP's eLCDIF driver":
    HFrontPorch "a horizontal front porch" 0..=255, "fsl_elcdif.h: hfp is a uint8_t";
    HSync "a horizontal sync" 0..=255, "fsl_elcdif.h: hsw is a uint8_t";
    HBackPorch "a horizontal back porch" 0..=255, "fsl_elcdif.h: hbp is a uint8_t";
    VFrontPorch "a vertical front porch" 0..=255, "fsl_elcdif.h: vfp is a uint8_t";
    VSync "a vertical sync" 0..=255, "fsl_elcdif.h: vsw is a uint8_t";
    VBackPorch "a vertical back porch" 0..=255, "fsl_elcdif.h: vbp is a uint8_t";
};

/// Both chips have the same registers.
macro_rules! lcd_cam_limits {
    ($chip:literal, $clock_source:literal) => {
        limits! { $chip:
            HTotal "a horizontal total" 1..=4096, "LCD_HT_WIDTH is 12 bits, minus one";
            VTotal "a vertical total" 1..=1024, "LCD_VT_HEIGHT is 10 bits, minus one";
            HSync "a horizontal sync" 1..=128, "LCD_HSYNC_WIDTH is 7 bits, minus one";
            VSync "a vertical sync" 1..=128, "LCD_VSYNC_WIDTH is 7 bits, minus one";
            HSyncPlusBack "a horizontal sync plus back porch" 1..=2048,
                "LCD_HB_FRONT is 11 bits, minus one";
            VSyncPlusBack "a vertical sync plus back porch" 1..=256,
                "LCD_VB_FRONT is 8 bits, minus one";
            PixelClock "a clock in Hz" 1..=40000000, $clock_source;
        }
    };
}

const ESP32S3: &[FieldLimit] =
    lcd_cam_limits!("the ESP32-S3", "ESP32-S3 datasheet, LCD controller");
const ESP32P4: &[FieldLimit] =
    lcd_cam_limits!("the ESP32-P4", "ESP-IDF's RGB LCD guide, for 16 data lines");

/// What esp-hal asks beyond the chip.
pub(super) const ESP_HAL: &[FieldLimit] = limits! { "esp-hal":
    VSyncPlusBack "a vertical sync plus back porch" 1..=255,
        "esp-hal 1.2, dpi.rs: it is cast to u8 before the one is taken off";
};

impl Driver {
    /// The limits that a timing must keep to suit all of the software for this controller.
    pub fn limits(self) -> impl Iterator<Item = &'static FieldLimit> {
        let of_software = match self {
            Self::Esp32s3 => ESP_HAL,
            Self::Ltdc | Self::Elcdif | Self::Esp32p4 | Self::RaspberryPi | Self::Other => &[],
        };
        self.fields().iter().chain(of_software)
    }

    const fn fields(self) -> &'static [FieldLimit] {
        match self {
            Self::Ltdc => LTDC,
            Self::Elcdif => ELCDIF,
            Self::Esp32s3 => ESP32S3,
            Self::Esp32p4 => ESP32P4,
            Self::RaspberryPi | Self::Other => &[],
        }
    }

    /// Whether it can drive a panel with this bus, and its fields can hold the timing. An LVDS
    /// panel is taken to have a transmitter, which needs no software.
    pub const fn check(self, timing: &Timing, bus: Option<Bus>) -> Result<(), Misfit> {
        let is_delta = matches!(bus, Some(Bus::SerialRgb888Delta));
        let reason = match (self, Link::of(bus)) {
            (Self::Other, _) | (_, Link::Parallel | Link::Lvds | Link::DualLvds) => None,
            (_, Link::Edp) => Some("an eDP panel takes packets, and this output is parallel RGB"),
            (_, Link::Dsi) => Some("a DSI panel takes packets, and this output is parallel RGB"),
            (Self::Ltdc, Link::SerialRgb) => Some("the LTDC cannot drive serial RGB"),
            (Self::Elcdif, Link::SerialRgb) => Some("NXP's eLCDIF driver cannot drive serial RGB"),
            // Its target goes by the board's wiring, which may convert.
            (Self::RaspberryPi, Link::SerialRgb) => None,
            (Self::Esp32s3, Link::SerialRgb) if is_delta => {
                Some("the ESP32-S3 cannot drive delta serial RGB")
            }
            (Self::Esp32p4, Link::SerialRgb) if is_delta => {
                Some("the ESP32-P4 cannot drive delta serial RGB")
            }
            (Self::Esp32s3 | Self::Esp32p4, Link::SerialRgb) => None,
        };
        match reason {
            Some(reason) => Err(Misfit::because(reason)),
            None => check_fields(self.fields(), timing, bus),
        }
    }
}

/// Periods of the clock wire in one pixel.
pub(super) const fn clocks_per_pixel(bus: Option<Bus>) -> u32 {
    match bus {
        Some(bus) => bus.clocks_per_pixel() as u32,
        None => 1,
    }
}

/// Fails at the first field that cannot hold its value.
pub(super) const fn check_fields(
    mut fields: &[FieldLimit],
    timing: &Timing,
    bus: Option<Bus>,
) -> Result<(), Misfit> {
    while let [field, rest @ ..] = fields {
        let scale = if field.of.is_vertical() {
            1
        } else {
            clocks_per_pixel(bus)
        };
        let value = field.of.of(timing) as u64 * scale as u64;
        if value < field.min as u64 || value > field.max as u64 {
            return Err(Misfit {
                limit: field.sentence,
                value: Some(value),
            });
        }
        fields = rest;
    }
    Ok(())
}
