//! The types that `panel_macros::panel!` expands to: no `std`, allocation, floats or `unsafe`.
//!
//! Start at [`Panel`]. Everything is `Copy` and every function is `const`, so what firmware does
//! not use costs it nothing.
//!
//! ```
//! use panel_core::{Axis, Hertz, Timing};
//!
//! const VGA: Timing = Timing {
//!     pixel_clock: Hertz::new(25_175_000),
//!     h: Axis { active: 640, front_porch: 16, sync: 96, back_porch: 48 },
//!     v: Axis { active: 480, front_porch: 10, sync: 2, back_porch: 33 },
//! };
//! assert_eq!(VGA.h.total(), 800);
//! assert_eq!(VGA.refresh_rate().millihertz(), 59_940);
//! ```
#![no_std]
#![warn(missing_docs)]

/// Declares a struct that can grow a field, with hidden ways to make one outside this crate.
macro_rules! record {
    ($(#[$meta:meta])* $name:ident { $($(#[$doc:meta])* $field:ident: $kind:ty,)* }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub struct $name {
            $($(#[$doc])* pub $field: $kind,)*
        }

        impl $crate::blank::Blank for $name {
            const BLANK: Self = Self { $($field: $crate::blank::Blank::BLANK),* };
        }

        impl $name {
            #[doc(hidden)]
            pub const __BLANK: Self = $crate::blank::Blank::BLANK;
            #[doc(hidden)]
            pub const __FIELDS: &[&str] = &[$(stringify!($field)),*];

            #[doc(hidden)]
            #[allow(clippy::too_many_arguments)]
            pub const fn __new($($field: $kind),*) -> Self {
                Self { $($field),* }
            }
        }
    };
}

/// Declares plain enums, which the `serde` feature reads and writes by their variants' names.
macro_rules! kinds {
    ($($item:item)*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize))]
        #[cfg_attr(feature = "deserialize", derive(serde::Deserialize))]
        $item
    )*};
}

mod blank;
mod dsi;
mod gpio;
pub mod hal;
mod init;
mod inputs;
mod limit;
mod panel;
mod pins;
mod power;
mod signal;
mod timing;
mod units;

pub use dsi::{Dsi, DsiFormat, DsiMode};
pub use gpio::{ColorOrder, Gpio};
pub use init::{Init, InitBus, InitCommand, InitLink, Packet};
pub use inputs::{Rule, Signals};
pub use limit::{Basis, Bound, Constraint, Limit, Quantity, Relation, Violation, Waiver};
pub use panel::{ClockSetting, Clocking, Panel, Size};
pub use pins::{Connector, Level, Pin, PinRole, Scan, Setting, Strap};
pub use power::{
    Action, Backlight, BacklightKind, DeratingPoint, DimmingPoint, Power, Step, Supply,
};
pub use signal::{Active, Bus, Edge, Link, LvdsMapping, Mode, Polarity};
pub use timing::{Axis, Timing};
pub use units::{
    BitsPerSecond, Celsius, Hertz, Microamps, Micrometres, Microseconds, Millihertz, Millivolts,
    Percent, Picoseconds, Rating,
};
