//! Shows a panel's warnings, although stable Rust gives a macro no call for that.

use panel_spec::Diagnostic;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::LitStr;

/// The values of the argument `warnings`.
#[derive(Clone, Copy, Default)]
pub(crate) enum Show {
    /// On the compiler's standard error, which Cargo passes on. No lint level can make that an
    /// error.
    #[default]
    Print,
    /// As uses of a deprecated item, which point at the argument and follow the crate's lint
    /// levels.
    Lint,
    Hide,
}

impl Show {
    pub fn parse(value: &LitStr) -> syn::Result<Self> {
        match value.value().as_str() {
            "print" => Ok(Self::Print),
            "lint" => Ok(Self::Lint),
            "hide" => Ok(Self::Hide),
            _ => Err(syn::Error::new(
                value.span(),
                r#"expected "print", "lint" or "hide""#,
            )),
        }
    }

    /// Shows one warning, and gives any statement that the expansion needs for it.
    pub fn warning(self, warning: &Diagnostic, panel: &str, span: Span) -> TokenStream {
        match self {
            Self::Print => {
                let note = format!("in `panel!` for {panel}; `warnings = \"hide\"` silences this");
                eprintln!("{}\n", warning.clone().note(note, None));
                TokenStream::new()
            }
            Self::Lint => {
                let mut parts = vec![warning.message.as_str()];
                parts.extend(warning.hints.iter().map(String::as_str));
                let (note, item) = (parts.join("; "), Ident::new("PANEL_WARNING", span));
                quote!({
                    #[deprecated(note = #note)]
                    const #item: () = ();
                    let () = #item;
                })
            }
            Self::Hide => TokenStream::new(),
        }
    }
}
