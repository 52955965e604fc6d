//! What each driver's polarity flags mean on the wire. Targets write them and readers undo them
//! from this one table.

use crate::{Active, Edge, Polarity};

/// A flag for HSYNC, VSYNC or DE. It holds the active level for which the flag is set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LevelFlag(Active);

impl LevelFlag {
    pub const fn write(self, active: Active) -> bool {
        active.is_high() == self.0.is_high()
    }

    pub const fn read(self, is_set: bool) -> Active {
        if is_set == self.0.is_high() {
            Active::High
        } else {
            Active::Low
        }
    }
}

/// A flag for the clock. It holds the edge on which the panel samples when the flag is set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EdgeFlag(Edge);

impl EdgeFlag {
    pub const fn write(self, sample_edge: Edge) -> bool {
        matches!(
            (self.0, sample_edge),
            (Edge::Rising, Edge::Rising) | (Edge::Falling, Edge::Falling)
        )
    }

    /// The edge on which the panel samples.
    pub const fn read(self, is_set: bool) -> Edge {
        if is_set == self.write(Edge::Rising) {
            Edge::Rising
        } else {
            Edge::Falling
        }
    }
}

/// One driver's four flags.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Flags {
    pub hsync: LevelFlag,
    pub vsync: LevelFlag,
    pub de: LevelFlag,
    pub clock: EdgeFlag,
}

/// Which of the four flags are set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Bits {
    pub hsync: bool,
    pub vsync: bool,
    pub de: bool,
    pub clock: bool,
}

impl Flags {
    /// HSPOL, VSPOL, DEPOL and PCPOL, which Zephyr copies from its four `-active` properties.
    /// DEPOL is the level of blanking, and PCPOL drives data on the falling edge.
    pub const LTDC: Self = Self::new(Active::High, Active::Low, Edge::Rising);
    /// `hsync_idle_low`, `vsync_idle_low`, `de_idle_high` and `pclk_active_neg`.
    pub const ESP_IDF: Self = Self::new(Active::High, Active::Low, Edge::Falling);
    /// Three idle levels that are high, and `Phase::ShiftHigh`.
    pub const ESP_HAL: Self = Self::new(Active::Low, Active::Low, Edge::Falling);
    /// The three `ActiveHigh` constants and `DriveDataOnRisingClkEdge`, which Zephyr sets from its
    /// four `-active` properties.
    pub const ELCDIF: Self = Self::new(Active::High, Active::High, Edge::Falling);
    /// `hsync-invert`, `vsync-invert`, `de-invert` and `pixclk-invert`.
    pub const RASPBERRY_PI: Self = Self::new(Active::Low, Active::Low, Edge::Rising);

    const fn new(syncs: Active, de: Active, sample_edge: Edge) -> Self {
        Self {
            hsync: LevelFlag(syncs),
            vsync: LevelFlag(syncs),
            de: LevelFlag(de),
            clock: EdgeFlag(sample_edge),
        }
    }

    pub const fn write(&self, polarity: &Polarity) -> Bits {
        Bits {
            hsync: self.hsync.write(polarity.hsync),
            vsync: self.vsync.write(polarity.vsync),
            de: self.de.write(polarity.de),
            clock: self.clock.write(polarity.sample_edge),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The flags of a panel with active-low syncs and active-high DE that samples on the falling
    /// edge, as each vendor's source has them.
    #[test]
    fn each_flag_reads_back_as_it_was_written() {
        for (flags, [sync, de, clock]) in [
            (Flags::LTDC, [false, false, false]),
            (Flags::ESP_IDF, [false, false, true]),
            (Flags::ESP_HAL, [true, false, true]),
            (Flags::ELCDIF, [false, true, true]),
            (Flags::RASPBERRY_PI, [true, false, false]),
        ] {
            assert_eq!(flags.hsync.read(sync), Active::Low);
            assert_eq!(flags.vsync.read(sync), Active::Low);
            assert_eq!(flags.de.read(de), Active::High);
            assert_eq!(flags.clock.read(clock), Edge::Falling);
            for bit in [false, true] {
                assert_eq!(flags.hsync.write(flags.hsync.read(bit)), bit);
                assert_eq!(flags.de.write(flags.de.read(bit)), bit);
                assert_eq!(flags.clock.write(flags.clock.read(bit)), bit);
            }
        }
    }
}
