//! Reads device-tree source.
//!
//! The kernel's headers are not at hand, so most boards have values that cannot be evaluated.
//! Those are stored as unknown, and become errors only if they are needed.

mod parse;
mod value;

use std::path::Path;
use std::rc::Rc;

use panel_spec::Source;

pub use self::value::Vocabulary;
use super::tree::Tree;
use crate::syntax::cpp::{self, Language};
use crate::syntax::place::Fault;

/// Builds the tree. `path` and `given` locate the files that `source` includes.
pub fn read(
    source: Rc<Source>,
    path: Option<&Path>,
    given: &[Source],
    vocabulary: Vocabulary,
    warnings: &mut Vec<Fault>,
) -> Result<Tree, Fault> {
    let unit = cpp::run_among(source, path, given, Language::DeviceTree)?;
    warnings.extend(unit.missed_includes.iter().cloned());
    parse::tree(&unit, vocabulary, warnings)
}
