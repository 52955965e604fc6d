//! How generated code makes the structs that can grow a field.
//!
//! It starts from a blank value and sets the fields that it knows. So a file of the target `rust`
//! still compiles when a later release of this crate has more fields, which then stay blank.

use crate::*;

/// A struct literal, in which fields may be left out. Checked-in files use it, so it is as stable
/// as the documented items are.
#[doc(hidden)]
#[macro_export]
macro_rules! __record {
    ($name:ident {}) => {
        $crate::$name::__BLANK
    };
    ($name:ident { $($field:ident: $value:expr),+ $(,)? }) => {{
        let mut record = $crate::$name::__BLANK;
        $(record.$field = $value;)+
        record
    }};
}

/// The value of a field that is not set.
pub(crate) trait Blank {
    const BLANK: Self;
}

impl<T> Blank for Option<T> {
    const BLANK: Self = None;
}

impl<T> Blank for &[T] {
    const BLANK: Self = &[];
}

impl<T> Blank for Rating<T> {
    const BLANK: Self = Rating::BLANK;
}

macro_rules! blanks {
    ($($($kind:ty),+ => $value:expr;)*) => {$($(
        impl Blank for $kind {
            const BLANK: Self = $value;
        }
    )+)*};
}

// Generated code sets every field of these types, so the values mean nothing.
blanks! {
    u8, u16, u32, i8, i64 => 0;
    bool => false;
    &str => "";
    BitsPerSecond, Celsius, Microamps, Micrometres, Millivolts => Self::new(0);
    Axis => Self { active: 0, front_porch: 0, sync: 0, back_porch: 0 };
    Timing => Self { pixel_clock: Hertz::new(0), h: Blank::BLANK, v: Blank::BLANK };
    Action => Self::Signals;
    Active, Level => Self::Low;
    BacklightKind => Self::LedStrings;
    Basis => Self::Printed;
    ColorOrder => Self::Rgb;
    DsiFormat => Self::Rgb888;
    DsiMode => Self::Burst;
    Edge => Self::Rising;
    InitBus => Self::Spi3Wire;
    Mode => Self::De;
    PinRole => Self::Other;
    Quantity => Self::PixelClock;
    Relation => Self::AtLeast;
    Scan => Self::Normal;
    Setting => Self::Other("");
}
