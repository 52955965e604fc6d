//! What a datasheet demands of a timing, and the one function that judges it.

use crate::{Axis, Timing};

kinds! {
    /// Something that can be worked out from a [`Timing`]. Horizontal ones count pixels, and
    /// vertical ones lines.
    #[non_exhaustive]
    pub enum Quantity {
        /// The pixel clock, in Hz.
        PixelClock,
        /// The time of one line, in picoseconds.
        LinePeriod,
        /// Frames a second, in millihertz.
        RefreshRate,
        /// The visible width.
        HActive,
        /// The horizontal front porch.
        HFrontPorch,
        /// The HSYNC pulse.
        HSync,
        /// The horizontal back porch, without the pulse.
        HBackPorch,
        /// From HSYNC's leading edge to the first pixel.
        HSyncPlusBack,
        /// All of a line that is not visible.
        HBlanking,
        /// A whole line.
        HTotal,
        /// The DE pulse, which is the visible width.
        DeWidth,
        /// From VSYNC's leading edge to the end of the next HSYNC pulse. The leading edges are
        /// taken to coincide, so this is the HSYNC pulse.
        VSyncToHSyncEnd,
        /// The visible height.
        VActive,
        /// The vertical front porch.
        VFrontPorch,
        /// The VSYNC pulse.
        VSync,
        /// The vertical back porch, without the pulse.
        VBackPorch,
        /// From VSYNC's leading edge to the first line.
        VSyncPlusBack,
        /// All of a frame that is not visible.
        VBlanking,
        /// A whole frame.
        VTotal,
    }

    /// How a quantity must compare with its bound.
    #[non_exhaustive]
    pub enum Relation {
        /// Not below it.
        AtLeast,
        /// Not above it.
        AtMost,
        /// Equal to it.
        Exactly,
        /// A multiple of it, as the parts of a dual-link line are of 2.
        MultipleOf,
    }

    /// Where a value comes from.
    #[non_exhaustive]
    pub enum Basis {
        /// The datasheet prints it.
        Printed,
        /// The datasheet prints it in parentheses.
        Provisional,
        /// It follows from what is printed.
        Derived,
        /// It is not printed, or its meaning is not.
        Assumed,
        /// The datasheet prints something else, by mistake.
        Corrected,
        /// It was read from a picture, and nobody has compared it with the datasheet.
        Unverified,
    }
}

impl Quantity {
    /// Whether this is a part of a frame, counted in lines.
    pub const fn is_vertical(self) -> bool {
        use Quantity::*;
        matches!(
            self,
            VActive | VFrontPorch | VSync | VBackPorch | VSyncPlusBack | VBlanking | VTotal
        )
    }

    /// How often a count holds its axis's active part, front porch, sync and back porch.
    /// `None` for the clock, the line period and the refresh rate.
    #[doc(hidden)]
    pub const fn parts(self) -> Option<[i64; 4]> {
        use Quantity::*;
        Some(match self {
            PixelClock | LinePeriod | RefreshRate => return None,
            HActive | DeWidth | VActive => [1, 0, 0, 0],
            HFrontPorch | VFrontPorch => [0, 1, 0, 0],
            HSync | VSyncToHSyncEnd | VSync => [0, 0, 1, 0],
            HBackPorch | VBackPorch => [0, 0, 0, 1],
            HSyncPlusBack | VSyncPlusBack => [0, 0, 1, 1],
            HBlanking | VBlanking => [0, 1, 1, 1],
            HTotal | VTotal => [1, 1, 1, 1],
        })
    }

    /// Its value in a timing, to the nearest whole unit. It is 0 where it would divide by 0.
    pub const fn of(self, timing: &Timing) -> i64 {
        match self.exact(timing) {
            (_, 0) => 0,
            (numerator, denominator) => ((numerator + denominator / 2) / denominator) as i64,
        }
    }

    const fn axis(self, timing: &Timing) -> &Axis {
        if self.is_vertical() {
            &timing.v
        } else {
            &timing.h
        }
    }

    /// Its value as a fraction.
    const fn exact(self, timing: &Timing) -> (i128, i128) {
        let hz = timing.pixel_clock.hz() as i128;
        match (self, self.parts()) {
            (_, Some(parts)) => (weigh(self.axis(timing), parts) as i128, 1),
            (Self::LinePeriod, _) => (timing.h.total() as i128 * 1_000_000_000_000, hz),
            (Self::RefreshRate, _) => (hz * 1000, timing.clocks_per_frame() as i128),
            _ => (hz, 1),
        }
    }
}

const fn weigh(axis: &Axis, [active, front, sync, back]: [i64; 4]) -> i64 {
    active * axis.active as i64
        + front * axis.front_porch as i64
        + sync * axis.sync as i64
        + back * axis.back_porch as i64
}

record! {
    /// A constant plus multiples of the parts of the bounded quantity's axis. On a line of 640
    /// pixels, `TH-664` is −24 plus each part once.
    #[cfg_attr(feature = "serde", derive(serde::Serialize))]
    Bound {
        /// In the quantity's unit.
        constant: i64,
        /// Times the front porch.
        front_porch: i8,
        /// Times the sync pulse.
        sync: i8,
        /// Times the back porch.
        back_porch: i8,
    }
}

impl Bound {
    /// The number, if the bound is not a formula.
    pub const fn fixed(&self) -> Option<i64> {
        if self.front_porch == 0 && self.sync == 0 && self.back_porch == 0 {
            Some(self.constant)
        } else {
            None
        }
    }
}

record! {
    /// One condition on a timing.
    #[cfg_attr(feature = "serde", derive(serde::Serialize))]
    Constraint {
        /// What is bounded.
        quantity: Quantity,
        /// How.
        relation: Relation,
        /// By what.
        bound: Bound,
    }
}

impl Constraint {
    /// A condition whose bound is a plain number in the quantity's unit.
    pub const fn new(quantity: Quantity, relation: Relation, bound: i64) -> Self {
        Self {
            quantity,
            relation,
            bound: Bound::__new(bound, 0, 0, 0),
        }
    }

    /// The bound as a number, with a formula worked out for this timing.
    pub const fn bound_for(&self, timing: &Timing) -> i64 {
        let Bound {
            constant,
            front_porch,
            sync,
            back_porch,
        } = self.bound;
        let parts = [0, front_porch as i64, sync as i64, back_porch as i64];
        constant.saturating_add(weigh(self.quantity.axis(timing), parts))
    }

    /// Judges a timing exactly: nothing is rounded.
    pub const fn holds(&self, timing: &Timing) -> bool {
        let (value, denominator) = self.quantity.exact(timing);
        let bound = self.bound_for(timing) as i128 * denominator;
        match self.relation {
            Relation::AtLeast => value >= bound,
            Relation::AtMost => value <= bound,
            Relation::Exactly => value == bound,
            Relation::MultipleOf => bound != 0 && value % bound == 0,
        }
    }
}

record! {
    /// A condition, with the datasheet row that sets it.
    Limit {
        /// The row's symbol, such as `TH`. Empty if it has none.
        symbol: &'static str,
        /// The condition in words, with its section.
        text: &'static str,
        /// Whether it is printed or assumed.
        basis: Basis,
        /// The condition.
        constraint: Constraint,
    }
}

record! {
    /// A row of the datasheet that the board lets the timing break.
    Waiver {
        /// The row's symbol, such as `Fclk`.
        symbol: &'static str,
        /// Why, if a board file says so.
        reason: Option<&'static str>,
        /// What the row demands.
        limits: &'static [Limit],
    }
}

/// A limit that a timing breaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Violation {
    /// The limit.
    pub limit: &'static Limit,
    /// The timing's value, in the quantity's unit.
    pub value: i64,
    /// The bound that it passes.
    pub bound: i64,
}

impl core::fmt::Display for Violation {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        write!(
            f,
            "{}: found {} against {}",
            self.limit.text, self.value, self.bound
        )
    }
}

impl core::error::Error for Violation {}
