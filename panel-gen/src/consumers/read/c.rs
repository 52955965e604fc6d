//! What the readers of C and C++ libraries share.

use panel_import::display::{
    FoundAxis, FoundDisplay, FoundSequence, FoundTiming, Notation, Unseen,
};
use panel_import::syntax::c::{Expression, Program, Structure};
use panel_import::syntax::cause;
use panel_import::syntax::cpp::{self, Kind, Language, Token, Unit};
use panel_import::syntax::place::{Fault, excerpt};
use panel_import::{Content, Options, vendor};
use panel_spec::Diagnostic;

/// One library's way to set a display up.
pub(crate) struct Dialect {
    /// What a file must define for it.
    pub name: &'static str,
    /// Text that such a file has.
    pub signs: &'static [&'static str],
    pub displays: fn(&Content, &Program, &Options) -> Result<Vec<FoundDisplay>, Fault>,
}

pub(crate) fn preprocess(content: &Content, options: &Options) -> Result<Unit, Diagnostic> {
    Ok(cpp::run_among(
        content.decoded()?,
        content.path_on_disk(),
        &options.companions,
        Language::C,
    )?)
}

/// The constants of ESP-IDF and Arduino that pins are given by.
pub(crate) fn library_constant(name: &str) -> Option<u64> {
    match name {
        "GPIO_NUM_NC" | "GFX_NOT_DEFINED" => Some((-1_i64).cast_unsigned()),
        _ => name.strip_prefix("GPIO_NUM_")?.parse().ok(),
    }
}

/// Sends the commands of a table. `elsewhere` says where it is, if the file does not have it.
pub(crate) fn send_table(
    sequence: &mut FoundSequence,
    content: &Content,
    table: &str,
    elsewhere: &str,
) {
    let shown = excerpt(table);
    let unseen = match vendor::named(content, table) {
        Ok(Some(part)) => return sequence.send_all(part),
        Ok(None) => Unseen {
            table: Some(table.to_owned()),
            what: format!("`{shown}` is sent, which is {elsewhere}"),
            ..Unseen::default()
        },
        Err(error) => Unseen {
            what: format!("`{shown}` is sent, and cannot be read"),
            fault: Some(
                error
                    .diagnostics
                    .first()
                    .cloned()
                    .unwrap_or_else(|| cause(error)),
            ),
            ..Unseen::default()
        },
    };
    sequence.send_unseen(unseen);
}

/// An axis from the fields with its front porch, sync and back porch.
pub(crate) fn axis(fields: &Structure, active: u32, names: [&str; 3]) -> Result<FoundAxis, Fault> {
    let [front, sync, back] = names.map(|name| fields.number(name));
    Ok(FoundAxis::new(active, front?, sync?, back?))
}

/// The clock in the only macro whose name ends so, as the generated headers give it.
pub(crate) fn clock_macro(program: &Program, suffix: &str) -> Option<Result<u32, Fault>> {
    let mut macros = program
        .unit
        .macros()
        .filter(|(name, _)| name.ends_with(suffix));
    let (_, tokens) = macros
        .next()
        .filter(|(_, body)| !body.is_empty() && macros.next().is_none())?;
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
