//! From bytes on disk to typed values, and from a value back to its place in the file.

mod diagnostic;
mod outline;
mod parse;
mod read;
mod report;
mod source;
#[cfg(feature = "generator")]
mod splice;

pub use diagnostic::{Diagnostic, Error, Location, suggest};
pub use outline::At;
pub(crate) use outline::top_level_keys;
pub(crate) use parse::{Parsed, parse};
pub(crate) use read::{Raw, from_str};
pub use report::LintLog;
pub use source::{MAX_FILE_BYTES, Source};
#[cfg(feature = "generator")]
pub use {outline::Child, splice::Splice};
