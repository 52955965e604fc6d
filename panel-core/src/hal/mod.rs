//! Each display controller's own sums, field widths and polarities.
//!
//! The conversion macros, the solver, `panel-gen`'s targets and its readers share these, so they
//! cannot disagree. Nothing here is stable: use the macros.
#![doc(hidden)]

mod driver;
mod esp;
mod flags;
mod ltdc;
mod macros;

pub use driver::{Driver, FieldLimit};
pub use esp::{Esp, EspAxis};
pub use flags::{Bits, EdgeFlag, Flags, LevelFlag};
pub use ltdc::{Ltdc, LtdcAxis};

/// Why a controller cannot take a panel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Misfit {
    /// The controller's limit, in words.
    pub limit: &'static str,
    /// The number that is outside it, if the limit is on a number.
    pub value: Option<u64>,
}

impl Misfit {
    const fn because(limit: &'static str) -> Self {
        Self { limit, value: None }
    }
}

impl core::fmt::Display for Misfit {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.write_str(self.limit)?;
        self.value
            .map_or(Ok(()), |value| write!(f, ", not {value}"))
    }
}

/// The value, or a panic that names the limit. In a constant, that is a compile error.
#[track_caller]
pub const fn fitted<T: Copy>(result: Result<T, Misfit>) -> T {
    match result {
        Ok(value) => value,
        Err(misfit) => panic!("{}", misfit.limit),
    }
}
