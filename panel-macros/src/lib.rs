//! [`panel!`] compiles an LCD datasheet into a `panel_core::Panel`.
#![warn(missing_docs)]

mod arguments;
mod warnings;

use panel_spec::constant::{Expression, IMPORTS};
use panel_spec::{Diagnostic, Error, Files, Input, Resolved};
use proc_macro2::{Span, TokenStream};

use arguments::Arguments;

/// Expands to a const of the type `panel_core::Panel`. The crate that uses it depends on
/// `panel-core` too.
///
/// ```
/// use panel_core::Panel;
/// use panel_macros::panel;
///
/// const LCD: Panel = panel!(TCG104VGLABANN);
/// const SVGA: Panel = panel!(TCG121SVLPBANN, mode = "sync", clock = "36MHz");
///
/// assert_eq!(LCD.timing.pixel_clock.hz(), 25_180_000);
/// assert_eq!(SVGA.timing.h.sync + SVGA.timing.h.back_porch, 216);
/// ```
///
/// The first argument is a built-in part or board, or a string with the path of a datasheet or a board file,
/// relative to `Cargo.toml`. Cargo rebuilds the crate when that file changes.
///
/// The others are `name = "value"`, with the names and values of `panel-gen`'s flags: `mode`,
/// `resolution`, `variant`, `bus`, `lanes`, `lane_rate`, `clock`, `refresh`, `controller`,
/// `source_clock`, `memory`, `supply`, `sample_edge`, `wiring`, `color_order`, `scan`, `skew`,
/// `ports` and `zephyr`. They override a board file's fields. `waive = "Fclk"` lets the timing
/// break that row of the datasheet, and may be repeated.
///
/// An unknown part, a file that fails a lint, or a choice with no legal timing is a compile error.
///
/// Warnings are printed during the build, and never fail it. With `warnings = "lint"` they are
/// `deprecated` lints instead, which a crate can deny, and `warnings = "hide"` silences them.
#[proc_macro]
pub fn panel(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    compile(input.into())
        .unwrap_or_else(|error| {
            // Several errors are several statements, which need a block to stand as an expression.
            let errors = error.into_compile_error();
            quote::quote!({ #errors })
        })
        .into()
}

fn compile(input: TokenStream) -> syn::Result<TokenStream> {
    let arguments: Arguments = syn::parse2(input)?;
    let files = Files::under(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let resolved =
        Input::load(&arguments.panel, files).and_then(|input| input.resolve(&arguments.choices));
    let resolved = resolved.map_err(|error| located(&error, |choice| arguments.span_of(choice)))?;
    let show = |warning: &Diagnostic| {
        let span = arguments.span_of(warning.choice);
        arguments.warnings.warning(warning, &arguments.panel, span)
    };
    // The const has no field for these, and a board stays dark without them.
    let duties: Vec<Diagnostic> = resolved.board.duties().map(Diagnostic::warning).collect();
    let warnings: Vec<TokenStream> = resolved.warnings.iter().chain(&duties).map(show).collect();
    expand(&resolved, &warnings)
}

/// `warnings` are statements that make the compiler warn.
fn expand(panel: &Resolved, warnings: &[TokenStream]) -> syn::Result<TokenStream> {
    // Cargo watches only the files that an expansion includes. Their bytes never reach the binary.
    let files = panel.files.iter().map(|path| path.to_string_lossy());
    let value: TokenStream = format!("{} {}", IMPORTS.concat(), Expression::of(panel)).parse()?;
    Ok(quote::quote! {
        const {
            #(const _: &[u8] = ::core::include_bytes!(#files);)*
            #(#warnings)*
            #value
        }
    })
}

/// Each error, on the token of the argument that causes it.
fn located(error: &Error, span_of: impl Fn(Option<&str>) -> Span) -> syn::Error {
    let errors = error
        .diagnostics
        .iter()
        .filter(|diagnostic| diagnostic.is_error)
        .map(|diagnostic| {
            syn::Error::new(
                span_of(diagnostic.choice),
                diagnostic.to_string().trim_start_matches("error: "),
            )
        });
    let combined = errors.reduce(|mut all, next| {
        all.combine(next);
        all
    });
    combined.unwrap_or_else(|| syn::Error::new(span_of(None), error))
}
