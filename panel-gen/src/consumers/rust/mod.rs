//! A Rust source file with the const that `panel!` gives. It needs only `panel-core`.

use panel_spec::Diagnostic;
use panel_spec::constant::{Expression, IMPORTS};
use serde::Serialize;

use crate::page::{Page, template};

/// rustfmt's usual width, less the indent in the template.
const WIDTH: usize = 96;

#[derive(Serialize)]
struct Module {
    imports: [&'static str; 2],
    lines: Vec<String>,
}

pub(super) fn render(page: &mut Page<'_>) -> Result<String, Diagnostic> {
    page.rules.keep_constants();
    let module = Module {
        imports: IMPORTS,
        lines: Expression::of(page.panel).lines(WIDTH),
    };
    page.render(template!("module.rs.tera"), &module)
}
