//! The file formats of panel-gen: reading, linting and resolving.
//!
//! Each module uses only those after it: `constant`, `load`, `lint`, `resolve`, `clock`, `timing`,
//! `format`, `text`.
//!
//! This crate is internal to `panel-macros` and `panel-gen`, which pin its exact version. Use
//! those.
#![doc(hidden)]

pub mod clock;
pub mod constant;
pub mod format;
mod lint;
pub mod load;
pub mod resolve;
mod text;
pub mod timing;

pub use format::board::{Board, Choices};
pub use format::sheet::Sheet;
pub use format::{board, cell, dcs, dsi, init, names, sheet};
pub use load::Files;
pub use load::{FileKind, Input, library};
pub use resolve::Resolved;
pub use text::{At, Diagnostic, Error, LintLog, Location, MAX_FILE_BYTES, Source, suggest};
#[cfg(feature = "generator")]
pub use text::{Child, Splice};
