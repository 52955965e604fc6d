//! The C preprocessor, as far as it can run without the build's headers and flags.
//!
//! It serves device-tree source and C alike.

pub mod expr;
mod lex;
mod macros;
mod preprocess;
mod unit;

pub use lex::{Files, Gap, Kind, Token};
pub use preprocess::{run, run_among, run_fully};
pub use unit::{BranchId, Unit};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    DeviceTree,
    /// C or C++.
    C,
}

impl Language {
    /// How to get a source in which nothing is hidden.
    pub fn hint(self) -> &'static str {
        match self {
            Self::DeviceTree => {
                "give the compiled .dtb, or the output of \
                 `cpp -nostdinc -undef -x assembler-with-cpp -I ...`"
            }
            Self::C => {
                "`#define` or `#undef` the name at the top of a copy of the file, \
                 or give the output of the compiler's `-E`"
            }
        }
    }
}
