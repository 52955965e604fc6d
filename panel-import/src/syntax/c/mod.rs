//! C and C++ as far as they can be followed without running them: what is set, and what is called.

mod call;
mod expression;
mod program;
mod scan;
mod structure;

pub use self::call::Call;
pub use self::expression::{Expression, Symbols};
pub use self::program::{Program, Variable};
pub use self::scan::program;
pub use self::structure::{Field, Structure};
