//! Reads device-tree source, with the part of the C preprocessor that board files use.
//!
//! The kernel's headers are not at hand, so most boards have values that cannot be evaluated.
//! Those are stored as unknown, and become errors only if a timing needs them.

mod expr;
mod lex;
mod macros;
mod parse;
mod preprocess;
mod value;

use std::path::Path;
use std::rc::Rc;

use panel_spec::Source;

use super::place::{Fault, excerpt};
use super::tree::Tree;
use lex::{Files, Token};

const COMPILE_IT: &str =
    "give the compiled .dtb, or the output of `cpp -nostdinc -undef -x assembler-with-cpp -I ...`";

/// Builds the tree. `path` locates the files that `source` includes.
pub(super) fn read(
    source: Rc<Source>,
    path: Option<&Path>,
    warnings: &mut Vec<Fault>,
) -> Result<Tree, Fault> {
    let unit = preprocess::run(source, path, warnings)?;
    parse::tree(&unit)
}

fn unknown_macro(files: &Files, name: Token) -> Fault {
    files
        .fault(
            name,
            format!(
                "the macro `{}` cannot be evaluated",
                excerpt(files.text(name))
            ),
        )
        .hint(COMPILE_IT)
}
