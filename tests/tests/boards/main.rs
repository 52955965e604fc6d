//! Board files.

mod agreement;
mod diagnostics;
mod suffixes;
mod waivers;
mod wiring;
