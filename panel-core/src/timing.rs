//! One exact video timing.

use crate::{Hertz, Millihertz};

/// A line in pixels, or a frame in lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Axis {
    /// The visible part.
    pub active: u16,
    /// From the end of the visible part to the sync pulse.
    pub front_porch: u16,
    /// The sync pulse.
    pub sync: u16,
    /// From the end of the sync pulse to the visible part. It never includes the pulse.
    pub back_porch: u16,
}

impl Axis {
    /// Front porch + sync + back porch.
    pub const fn blanking(&self) -> u32 {
        self.front_porch as u32 + self.sync as u32 + self.back_porch as u32
    }

    /// The whole period.
    pub const fn total(&self) -> u32 {
        self.active as u32 + self.blanking()
    }

    /// The first position of the pulse, counted from the first visible one as a modeline does.
    pub const fn sync_start(&self) -> u32 {
        self.active as u32 + self.front_porch as u32
    }

    /// The first position after the pulse.
    pub const fn sync_end(&self) -> u32 {
        self.sync_start() + self.sync as u32
    }
}

/// A pixel clock and the two axes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Timing {
    /// Whole-panel pixels a second. See [`Bus::clock_hz`](crate::Bus::clock_hz) for the wire's
    /// clock.
    pub pixel_clock: Hertz,
    /// One line.
    pub h: Axis,
    /// One frame.
    pub v: Axis,
}

impl Timing {
    /// Pixel clocks in one frame, blanking included.
    pub const fn clocks_per_frame(&self) -> u64 {
        self.h.total() as u64 * self.v.total() as u64
    }

    /// Frames a second, to the nearest millihertz. It saturates, and is 0 for an empty frame.
    pub const fn refresh_rate(&self) -> Millihertz {
        let rate = crate::Quantity::RefreshRate.of(self);
        Millihertz::new(if rate > u32::MAX as i64 {
            u32::MAX
        } else {
            rate as u32
        })
    }

    /// The size of one framebuffer, with each line rounded up to a whole byte.
    pub const fn framebuffer_bytes(&self, bits_per_pixel: u8) -> u64 {
        (self.h.active as u64 * bits_per_pixel as u64).div_ceil(8) * self.v.active as u64
    }
}
