//! Reads device-tree source.
//!
//! The kernel's headers are not at hand, so most boards have values that cannot be evaluated.
//! Those are stored as unknown, and become errors only if a timing needs them.

mod parse;
mod value;

use std::path::Path;
use std::rc::Rc;

use panel_spec::Source;

use super::tree::Tree;
use crate::syntax::cpp::{self, Language};
use crate::syntax::place::Fault;

/// Builds the tree. `path` locates the files that `source` includes.
pub(super) fn read(
    source: Rc<Source>,
    path: Option<&Path>,
    warnings: &mut Vec<Fault>,
) -> Result<Tree, Fault> {
    let unit = cpp::run(source, path, Language::DeviceTree)?;
    warnings.extend(unit.missed_includes.iter().cloned());
    parse::tree(&unit, warnings)
}
