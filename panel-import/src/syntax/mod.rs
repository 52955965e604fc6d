//! Source text as tokens, trees and values. Nothing here knows of displays.

pub mod c;
pub mod cpp;
pub mod devicetree;
pub mod machine;
pub mod number;
pub mod place;
pub mod python;
pub mod yaml;

use panel_spec::{Diagnostic, Error};

/// Why a file could not be read. Its hints are left out, since they are about datasheets.
pub fn cause(error: Error) -> Diagnostic {
    let messages = error.diagnostics.into_iter().map(|each| each.message);
    Diagnostic::error(messages.collect::<String>())
}
