//! The register fields of an STM32's LTDC.

use super::{Bits, Driver, Flags, Misfit};
use crate::{Axis, Bus, Polarity, Timing};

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
    /// The sums of an axis whose sync is at least 1.
    pub const fn new(axis: &Axis) -> Self {
        let sync = (axis.sync as u32).saturating_sub(1);
        let back_porch = sync + axis.back_porch as u32;
        let active = back_porch + axis.active as u32;
        Self {
            sync,
            back_porch,
            active,
            total: active + axis.front_porch as u32,
        }
    }

    /// Undoes the sums. `None` if they do not ascend, or a part is too long for an [`Axis`].
    pub fn to_axis(self) -> Option<Axis> {
        let between = |start: u32, end: u32| u16::try_from(end.checked_sub(start)?).ok();
        Some(Axis {
            sync: between(0, self.sync)?.checked_add(1)?,
            back_porch: between(self.sync, self.back_porch)?,
            active: between(self.back_porch, self.active)?,
            front_porch: between(self.active, self.total)?,
        })
    }
}

#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Ltdc {
    pub h: LtdcAxis,
    pub v: LtdcAxis,
    /// See [`Flags::LTDC`].
    pub bits: Bits,
}

impl Ltdc {
    pub const fn new(
        timing: &Timing,
        polarity: &Polarity,
        bus: Option<Bus>,
    ) -> Result<Self, Misfit> {
        if let Err(misfit) = Driver::Ltdc.check(timing, bus) {
            return Err(misfit);
        }
        Ok(Self {
            h: LtdcAxis::new(&timing.h),
            v: LtdcAxis::new(&timing.v),
            bits: Flags::LTDC.write(polarity),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sums_are_undone_unless_they_descend() {
        let sums = LtdcAxis {
            sync: 95,
            back_porch: 143,
            active: 783,
            total: 799,
        };
        let vga = Axis {
            active: 640,
            front_porch: 16,
            sync: 96,
            back_porch: 48,
        };
        assert_eq!(sums.to_axis(), Some(vga));
        assert_eq!(LtdcAxis { total: 782, ..sums }.to_axis(), None);
    }
}
