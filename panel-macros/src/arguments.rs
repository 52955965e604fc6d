//! Parses `PART, name = "value", ...`.

use panel_spec::Choices;
use proc_macro2::{Span, TokenTree};
use syn::parse::{Parse, ParseStream};
use syn::{Ident, Lit, LitStr, Token};

use crate::warnings::Show;

pub(crate) struct Arguments {
    pub panel: String,
    pub choices: Choices,
    pub warnings: Show,
    panel_span: Span,
    /// Each argument's name, and the span of its value.
    spans: Vec<(String, Span)>,
}

impl Arguments {
    /// The token of a choice if it was given here, or else the panel's.
    pub fn span_of(&self, choice: Option<&str>) -> Span {
        self.spans
            .iter()
            .find(|(name, _)| Some(name.as_str()) == choice)
            .map_or(self.panel_span, |(_, span)| *span)
    }
}

/// A string, or a bare part such as `TCG104VGLABANN-AN50`.
fn panel(input: ParseStream<'_>) -> syn::Result<(String, Span)> {
    if input.peek(LitStr) {
        let text: LitStr = input.parse()?;
        return Ok((text.value(), text.span()));
    }
    if !input.peek(Ident) && !input.peek(Lit) {
        return Err(input.error(
            "expected a part such as TCG104VGLABANN, or a path such as \"panels/mine.ron\"",
        ));
    }
    let first: TokenTree = input.parse()?;
    let mut name = first.to_string();
    while input.parse::<Option<Token![-]>>()?.is_some() {
        name = format!("{name}-{}", input.parse::<TokenTree>()?);
    }
    Ok((name, first.span()))
}

impl Parse for Arguments {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let (panel, panel_span) = panel(input)?;
        let mut arguments = Self {
            panel,
            choices: Choices::default(),
            warnings: Show::default(),
            panel_span,
            spans: Vec::new(),
        };
        while !input.is_empty() {
            input.parse::<Token![,]>()?;
            if input.is_empty() {
                break;
            }
            let key: Ident = input.parse().map_err(|error| {
                syn::Error::new(error.span(), "expected an argument such as mode = \"sync\"")
            })?;
            let name = key.to_string();
            input.parse::<Token![=]>()?;
            let value: LitStr = input.parse().map_err(|error| {
                syn::Error::new(error.span(), format!("expected a string: {name} = \"...\""))
            })?;
            let is_repeated = arguments.spans.iter().any(|(given, _)| *given == name);
            if is_repeated && !Choices::is_repeatable(&name) {
                return Err(syn::Error::new(
                    key.span(),
                    format!("`{name}` is given twice"),
                ));
            }
            let span_of = |choice: Option<&str>| {
                if choice.is_some() {
                    value.span()
                } else {
                    key.span()
                }
            };
            if name == "warnings" {
                arguments.warnings = Show::parse(&value)?;
            } else {
                arguments
                    .choices
                    .set(&name, &value.value())
                    .map_err(|error| crate::located(&error, span_of))?;
            }
            arguments.spans.push((name, value.span()));
        }
        Ok(arguments)
    }
}
