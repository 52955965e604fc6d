//! A MIPI DSI link.

use crate::{BitsPerSecond, Hertz, Rating};

kinds! {
    /// How a pixel is packed on a DSI link, by Linux's `MIPI_DSI_FMT_` names.
    pub enum DsiFormat {
        /// 24 bits.
        Rgb888,
        /// 18 bits, loosely packed into 24.
        Rgb666,
        /// 18 bits.
        Rgb666Packed,
        /// 16 bits.
        Rgb565,
    }

    /// How a DSI link sends the picture.
    pub enum DsiMode {
        /// Video, with each line sent faster than it is shown.
        Burst,
        /// Video at the pixel rate, with packets for the start and the end of each sync pulse.
        SyncPulses,
        /// Video at the pixel rate, with a packet for the start of each sync pulse.
        SyncEvents,
        /// Writes into the panel's own memory. No panel resolves to this.
        Command,
    }
}

impl DsiFormat {
    /// The bits that one pixel takes on the wire.
    pub const fn bits_per_pixel(self) -> u8 {
        match self {
            Self::Rgb888 | Self::Rgb666 => 24,
            Self::Rgb666Packed => 18,
            Self::Rgb565 => 16,
        }
    }

    /// The rate at which each of 1 or more lanes just keeps up with a pixel clock, rounded up.
    pub const fn least_lane_rate(self, pixel_clock: Hertz, lanes: u8) -> BitsPerSecond {
        let bits = pixel_clock.hz() as u64 * self.bits_per_pixel() as u64;
        BitsPerSecond::new(bits.div_ceil(if lanes == 0 { 1 } else { lanes as u64 }))
    }
}

record! {
    /// One DSI link in video mode, uncompressed.
    Dsi {
        /// The data lanes in use, from 1 to 4.
        lanes: u8,
        /// The pixel format.
        format: DsiFormat,
        /// Burst, or one of the two sync modes.
        mode: DsiMode,
        /// Whether a transmission ends with an EoT packet.
        eot: bool,
        /// Whether the clock lane must keep running between transmissions.
        continuous_clock: bool,
        /// Whether commands travel in low-power mode.
        low_power_commands: bool,
        /// The rate of each lane, which is twice the frequency of the clock lane.
        lane_rate: BitsPerSecond,
        /// What the datasheet says of that rate.
        lane_rate_limits: Rating<BitsPerSecond>,
    }
}
