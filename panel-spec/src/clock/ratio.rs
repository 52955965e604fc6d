//! Exact frequencies, and ranges of them.

use crate::board::Frequency;

/// No node of a tree runs faster than this many Hz.
const FASTEST: u128 = 1 << 40;

/// A frequency of `top / bottom` Hz. The lints keep a tree's factors small enough for 128 bits.
#[derive(Clone, Copy)]
pub(crate) struct Ratio {
    pub top: u128,
    pub bottom: u128,
}

impl Ratio {
    pub fn whole(hz: u128) -> Self {
        Self { top: hz, bottom: 1 }
    }

    pub fn times(self, top: u128, bottom: u128) -> Self {
        Self {
            top: self.top * top,
            bottom: self.bottom * bottom,
        }
    }

    pub fn rounded(self) -> u128 {
        (self.top + self.bottom / 2) / self.bottom
    }

    pub fn truncated(self) -> Self {
        Self::whole(self.top / self.bottom)
    }

    pub fn is_whole(self) -> bool {
        self.top.is_multiple_of(self.bottom)
    }
}

/// The frequencies from `low` to `high` Hz, both included.
#[derive(Clone, Copy)]
pub(crate) struct Window {
    pub low: u128,
    pub high: u128,
}

impl Window {
    pub fn new(low: u128, high: u128) -> Self {
        Self {
            low: low.min(FASTEST),
            high: high.min(FASTEST),
        }
    }

    /// A side that is not given is open.
    pub fn between(min: Option<Frequency<0>>, max: Option<Frequency<0>>) -> Self {
        Self::new(
            min.map_or(0, |min| min.0.into()),
            max.map_or(FASTEST, |max| max.0.into()),
        )
    }

    pub fn holds(self, frequency: Ratio) -> bool {
        (self.low * frequency.bottom..=self.high * frequency.bottom).contains(&frequency.top)
    }

    pub fn is_empty(self) -> bool {
        self.low > self.high
    }

    /// The smallest window that holds both.
    pub fn span(self, other: Self) -> Self {
        Self::new(self.low.min(other.low), self.high.max(other.high))
    }

    pub fn overlap(self, other: Self) -> Self {
        Self::new(self.low.max(other.low), self.high.min(other.high))
    }
}
