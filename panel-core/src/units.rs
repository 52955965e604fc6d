//! Whole numbers that know their unit.

macro_rules! unit {
    ($($(#[$doc:meta])* $name:ident($kind:ty).$get:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize))]
        pub struct $name($kind);

        impl $name {
            /// Wraps a plain number of this unit.
            pub const fn new(value: $kind) -> Self {
                Self(value)
            }

            /// The plain number.
            pub const fn $get(self) -> $kind {
                self.0
            }
        }
    )*};
}

unit! {
    /// A clock frequency.
    Hertz(u32).hz;
    /// A refresh rate, in thousandths of a hertz.
    Millihertz(u32).millihertz;
    /// The rate of one DSI lane.
    BitsPerSecond(u64).bps;
    /// A delay.
    Microseconds(u32).us;
    /// A time within one clock, which may be negative.
    Picoseconds(i32).ps;
    /// A share, in hundredths.
    Percent(u16).percent;
    /// A voltage, which may be negative.
    Millivolts(i32).mv;
    /// A current.
    Microamps(u32).ua;
    /// A length.
    Micrometres(u32).um;
    /// A temperature.
    Celsius(i16).degrees;
}

impl BitsPerSecond {
    /// The nearest whole number of kilobits a second.
    pub const fn kbps(self) -> u64 {
        self.0.saturating_add(500) / 1000
    }
}

impl Microseconds {
    /// Milliseconds, rounded up so that a minimum delay still holds.
    pub const fn ms_ceil(self) -> u32 {
        self.0.div_ceil(1000)
    }
}

impl Micrometres {
    /// The nearest whole millimetre.
    pub const fn mm(self) -> u32 {
        ((self.0 as u64 + 500) / 1000) as u32
    }
}

/// The three columns of a datasheet row. A blank cell is `None`, never 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Rating<T> {
    /// The minimum.
    pub min: Option<T>,
    /// The typical value.
    pub typ: Option<T>,
    /// The maximum.
    pub max: Option<T>,
}

impl<T> Rating<T> {
    /// A row that the datasheet does not have.
    pub const BLANK: Self = Self {
        min: None,
        typ: None,
        max: None,
    };
}

impl<T> Default for Rating<T> {
    fn default() -> Self {
        Self::BLANK
    }
}
