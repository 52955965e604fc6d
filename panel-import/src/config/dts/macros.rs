//! `#define` and its expansion. A macro that is not understood stays in the text as a name.

use std::collections::HashMap;

use super::lex::{Files, Gap, Kind, Token};
use crate::config::place::Fault;

const MAX_DEPTH: usize = 64;

enum Macro {
    Defined {
        parameters: Option<HashMap<String, usize>>,
        body: Vec<Token>,
    },
    /// Defined with `#`, `##` or `...`, which are not evaluated.
    Opaque,
    Undefined,
    /// Defined or undefined under a condition that cannot be decided.
    Doubtful,
}

#[derive(Default)]
pub(super) struct Macros(HashMap<String, Macro>);

impl Macros {
    /// Whether the input has settled that `name` is defined, or that it is not.
    pub fn is_defined(&self, name: &str) -> Option<bool> {
        match self.0.get(name) {
            Some(Macro::Defined { .. } | Macro::Opaque) => Some(true),
            Some(Macro::Undefined) => Some(false),
            Some(Macro::Doubtful) => None,
            None => (name == "__DTS__").then_some(true),
        }
    }

    pub fn is_mentioned(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    pub fn undefine(&mut self, name: &str) {
        self.0.insert(name.to_owned(), Macro::Undefined);
    }

    pub fn doubt(&mut self, name: &str) {
        self.0.insert(name.to_owned(), Macro::Doubtful);
    }

    /// `rest` is what follows the name in its `#define`.
    pub fn define(&mut self, files: &Files, name: &str, rest: &[Token]) -> Result<(), Fault> {
        let (list, body) = match rest.first() {
            Some(&open) if open.gap == Gap::None && files.text(open) == "(" => {
                let close = files.closing(rest)?;
                (Some(&rest[1..close]), &rest[close + 1..])
            }
            _ => (None, rest),
        };
        let has =
            |tokens: &[Token], symbol| tokens.iter().any(|&token| files.text(token) == symbol);
        let definition = if has(body, "#") || list.is_some_and(|list| has(list, ".")) {
            Macro::Opaque
        } else {
            let names = |list: &[Token]| {
                list.iter()
                    .step_by(2)
                    .map(|&name| files.text(name).to_owned())
                    .zip(0..)
                    .collect()
            };
            Macro::Defined {
                parameters: list.map(names),
                body: body.to_vec(),
            }
        };
        self.0.insert(name.to_owned(), definition);
        Ok(())
    }

    /// Appends `tokens` to `out`, with their macros replaced.
    pub fn expand(
        &self,
        files: &Files,
        tokens: &[Token],
        out: &mut Vec<Token>,
    ) -> Result<(), Fault> {
        Expansion {
            macros: self,
            files,
            active: Vec::new(),
        }
        .run(tokens, out, 0)
    }
}

struct Expansion<'a> {
    macros: &'a Macros,
    files: &'a Files,
    /// The macros being replaced, which do not expand within themselves.
    active: Vec<&'a str>,
}

impl Expansion<'_> {
    fn run(
        &mut self,
        mut tokens: &[Token],
        out: &mut Vec<Token>,
        depth: usize,
    ) -> Result<(), Fault> {
        let files = self.files;
        while let Some((&token, rest)) = tokens.split_first() {
            tokens = rest;
            let name = files.text(token);
            if name == "defined" {
                let operand = rest
                    .iter()
                    .take(2)
                    .position(|token| token.kind == Kind::Name)
                    .map_or(0, |at| at + 1);
                out.push(token);
                out.extend(&rest[..operand]);
                tokens = &rest[operand..];
                continue;
            }
            let found = self
                .macros
                .0
                .get(name)
                .filter(|_| !self.active.contains(&name));
            let called = rest.first().is_some_and(|&next| files.text(next) == "(");
            let (parameters, body) = match found {
                Some(Macro::Defined { parameters, body }) if parameters.is_none() || called => {
                    (parameters, body)
                }
                _ => {
                    out.push(token);
                    continue;
                }
            };
            if depth == MAX_DEPTH {
                return Err(files.fault(
                    token,
                    format!("macros are nested more than {MAX_DEPTH} deep"),
                ));
            }
            let mut arguments = Vec::new();
            if let Some(parameters) = parameters {
                let close = files.closing(rest)?;
                arguments = self.arguments(&rest[1..close], depth)?;
                tokens = &rest[close + 1..];
                if arguments.len() != parameters.len().max(1) {
                    let (takes, given) = (parameters.len(), arguments.len());
                    return Err(files.fault(
                        token,
                        format!("this macro takes {takes} arguments, not {given}"),
                    ));
                }
            }
            let mut replacement = Vec::new();
            for part in body {
                let argument = parameters
                    .as_ref()
                    .and_then(|names| arguments.get(*names.get(files.text(*part))?));
                let start = replacement.len();
                files.spend(*part)?;
                for &copy in argument.map_or(std::slice::from_ref(part), Vec::as_slice) {
                    files.spend(copy)?;
                    replacement.push(copy);
                }
                set_gap(&mut replacement, start, part.gap);
            }
            let start = out.len();
            self.active.push(name);
            self.run(&replacement, out, depth + 1)?;
            self.active.pop();
            set_gap(out, start, token.gap);
        }
        Ok(())
    }

    /// Splits a call's arguments at their commas, and expands each.
    fn arguments(&mut self, tokens: &[Token], depth: usize) -> Result<Vec<Vec<Token>>, Fault> {
        let files = self.files;
        tokens.iter().try_for_each(|&token| files.spend(token))?;
        let mut nesting = 0;
        let is_separator = |&token: &Token| {
            let text = files.text(token);
            nesting += i32::from(text == "(") - i32::from(text == ")");
            nesting == 0 && text == ","
        };
        let expand = |argument| {
            let mut expanded = Vec::new();
            self.run(argument, &mut expanded, depth + 1)
                .map(|()| expanded)
        };
        tokens.split(is_separator).map(expand).collect()
    }
}

/// A replacement is spaced like the name that it replaces.
fn set_gap(tokens: &mut [Token], at: usize, gap: Gap) {
    if let Some(token) = tokens.get_mut(at) {
        token.gap = gap;
    }
}
