//! What the readers of C and C++ libraries share.

use panel_import::display::{FoundAxis, FoundDisplay, FoundTiming, Notation};
use panel_import::syntax::c::{Expression, Program, Structure};
use panel_import::syntax::cpp::{self, Kind, Language, Token, Unit};
use panel_import::syntax::place::{Fault, excerpt};
use panel_import::{Content, Options};
use panel_spec::Diagnostic;

/// One library's way to set a display up.
pub(crate) struct Dialect {
    /// What a file must define for it.
    pub name: &'static str,
    /// Text that such a file has.
    pub signs: &'static [&'static str],
    pub displays: fn(&Program, &Options) -> Result<Vec<FoundDisplay>, Fault>,
}

pub(crate) fn preprocess(content: &Content) -> Result<Unit, Diagnostic> {
    Ok(cpp::run(
        content.decoded()?,
        content.path_on_disk(),
        Language::C,
    )?)
}

/// An axis from the fields with its front porch, sync and back porch.
pub(crate) fn axis(fields: &Structure, active: u32, names: [&str; 3]) -> Result<FoundAxis, Fault> {
    let [front, sync, back] = names.map(|name| fields.number(name));
    Ok(FoundAxis::new(active, front?, sync?, back?))
}

/// The clock in the only macro whose name ends so, as the generated headers give it.
pub(crate) fn clock_macro(program: &Program, suffix: &str) -> Option<Result<u32, Fault>> {
    let tokens = program
        .unit
        .macro_ending(suffix)
        .filter(|body| !body.is_empty())?;
    Some(Expression::new(program, tokens).number())
}

/// The display whose timing a structure holds.
pub(crate) fn display(
    structure: &Structure,
    notation: Notation,
    timing: Result<FoundTiming, Fault>,
) -> FoundDisplay {
    let (name, at) = (structure.name(), structure.anchor());
    FoundDisplay {
        in_use: !structure.variable.is_unused_macro,
        ..display_at(structure.program, &name, at, notation, timing)
    }
}

/// A display that is named after a variable, and after the condition that it stands under.
pub(crate) fn display_at(
    program: &Program,
    name: &str,
    at: Token,
    notation: Notation,
    timing: Result<FoundTiming, Fault>,
) -> FoundDisplay {
    let condition = program.unit.condition(at.branch);
    let operands = condition
        .iter()
        .skip(2)
        .filter(|token| token.kind == Kind::Name);
    let words = operands
        .map(|&token| program.text(token))
        .filter(|&word| word != "defined");
    let name = excerpt(name);
    let full_name = match condition {
        [] => name.clone(),
        line => format!("{name} under {}", excerpt(&program.unit.files.join(line))),
    };
    FoundDisplay {
        labels: words.take(8).map(excerpt).chain([name]).collect(),
        ..FoundDisplay::new(full_name, program.place(at), notation, timing)
    }
}
