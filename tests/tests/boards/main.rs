//! Board files.

mod agreement;
mod diagnostics;
mod suffixes;
