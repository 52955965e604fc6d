//! Generates C headers, device-tree overlays, Verilog and more from an LCD datasheet.
//!
//! This is the library behind the `panel-gen` command. In a build script, turn the default features
//! off, which leaves out the command line and the readers of foreign formats:
//!
//! ```no_run
//! // build.rs
//! fn main() -> Result<(), panel_gen::Error> {
//!     panel_gen::Generator::new().panel("panels/mine.ron").target("c").prefix("LCD").build()?;
//!     Ok(())
//! }
//! ```
//!
//! [`Generator::render`] gives the files in memory:
//!
//! ```
//! let generator = panel_gen::Generator::new().panel("TCG104VGLABANN").target("c");
//! let output = generator.choice("clock", "24MHz").render()?;
//! assert_eq!(output.files()[0].name(), "tcg104vglabann.h");
//! assert!(output.files()[0].text().contains("24000000"));
//! # Ok::<(), panel_gen::Error>(())
//! ```
//!
//! The modules each have one call that takes a [`PanelSource`] or a text, and returns data:
//! [`lint`], [`list`], `solve` and [`diff`] always, and `check` and `import` with the feature `read`.
//! The feature `edit` adds the editor behind the local page. All fail with [`Error`].
#![warn(missing_docs)]

#[cfg(feature = "read")]
pub mod check;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod consumers;
pub mod diff;
#[cfg(feature = "edit")]
pub mod edit;
mod error;
mod generator;
#[cfg(feature = "read")]
pub mod import;
mod inputs;
pub mod lint;
pub mod list;
mod output;
mod page;
mod panel_source;
mod report;
pub mod solve;
#[cfg(feature = "read")]
mod splice;
#[cfg(feature = "cli")]
mod starter;
mod text;
mod write;

pub use error::{Diagnostic, Error};
pub use generator::Generator;
pub use output::{File, Output};
pub use panel_source::PanelSource;
