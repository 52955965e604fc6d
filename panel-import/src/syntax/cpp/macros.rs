//! `#define` and its expansion. A macro that is not understood stays in the text as a name.

use std::cell::Cell;
use std::collections::{BTreeSet, HashMap};

use super::BranchId;
use super::lex::{Files, Gap, Kind, Token};
use crate::syntax::place::Fault;

const MAX_DEPTH: usize = 64;

struct Definition {
    name: Token,
    parameters: Option<HashMap<String, usize>>,
    /// Whether the last parameter takes all the arguments that are left.
    is_variadic: bool,
    body: Vec<Token>,
    is_used: Cell<bool>,
}

enum Macro {
    Defined(Definition),
    /// Defined with `#`, `##` or `...`, which are not evaluated.
    Opaque,
    Undefined,
    /// Defined or undefined under a condition that cannot be decided.
    Doubtful(BranchId),
}

#[derive(Default)]
pub(super) struct Macros {
    /// Whether a macro with `...` is expanded. Without that, its calls keep their telling name.
    pub expands_variadics: bool,
    known: HashMap<String, Macro>,
    /// Each change, with what it replaced, so that leaving a branch can undo it.
    journal: Vec<(String, Option<Macro>)>,
}

impl Macros {
    /// Whether the input has settled that `name` is defined, or that it is not.
    pub fn is_defined(&self, name: &str) -> Option<bool> {
        match self.known.get(name) {
            Some(Macro::Defined(_) | Macro::Opaque) => Some(true),
            Some(Macro::Undefined) => Some(false),
            Some(Macro::Doubtful(_)) => None,
            None => (name == "__DTS__").then_some(true),
        }
    }

    pub fn is_mentioned(&self, name: &str) -> bool {
        self.known.contains_key(name)
    }

    fn set(&mut self, name: &str, state: Macro) {
        let before = self.known.insert(name.to_owned(), state);
        self.journal.push((name.to_owned(), before));
    }

    pub fn undefine(&mut self, name: &str) {
        self.set(name, Macro::Undefined);
    }

    pub fn doubt(&mut self, name: &str, branch: BranchId) {
        self.set(name, Macro::Doubtful(branch));
    }

    pub fn doubt_of(&self, name: &str) -> BranchId {
        match self.known.get(name) {
            Some(&Macro::Doubtful(branch)) => branch,
            _ => None,
        }
    }

    /// The number of changes so far.
    pub fn mark(&self) -> usize {
        self.journal.len()
    }

    /// Undoes the changes since `mark`, and gives the names that they touched.
    pub fn undo(&mut self, mark: usize) -> Vec<String> {
        let mut names = Vec::new();
        for (name, before) in self.journal.drain(mark..).rev() {
            match before {
                Some(state) => self.known.insert(name.clone(), state),
                None => self.known.remove(&name),
            };
            names.push(name);
        }
        names
    }

    fn definition(&self, name: &str) -> Option<&Definition> {
        match self.known.get(name) {
            Some(Macro::Defined(definition)) => Some(definition),
            _ => None,
        }
    }

    pub fn bodies(&self) -> impl Iterator<Item = (&str, &[Token])> {
        let names = self.known.keys();
        names.filter_map(|name| Some((name.as_str(), &self.definition(name)?.body[..])))
    }

    /// The name and expansion of each macro since `mark` that sets fields and has not been used.
    pub fn unused_initialisers(
        &self,
        files: &Files,
        mark: usize,
    ) -> Result<Vec<(Token, Vec<Token>)>, Fault> {
        let mut seen = BTreeSet::new();
        let names = self.journal[mark..].iter().map(|(name, _)| name);
        let definitions = names
            .filter(|name| seen.insert(*name))
            .filter_map(|name| self.definition(name));
        let mut found = Vec::new();
        for definition in definitions.filter(|definition| !definition.is_used.get()) {
            let mut body = definition.body.clone();
            if !body.iter().any(|&token| files.text(token) == "=") {
                continue;
            }
            // A parameter must not be taken for a macro or a constant of the same name.
            for token in &mut body {
                let is_parameter = |names: &HashMap<_, _>| names.contains_key(files.text(*token));
                if definition.parameters.as_ref().is_some_and(is_parameter) {
                    token.kind = Kind::Parameter;
                }
            }
            let mut expanded = Vec::new();
            self.expand(files, &body, &mut expanded)?;
            for token in &mut expanded {
                token.branch = definition.name.branch;
            }
            found.push((definition, expanded));
        }
        // One of them may be a part of another.
        let outermost = found.into_iter().filter(|(each, _)| !each.is_used.get());
        Ok(outermost.map(|(each, body)| (each.name, body)).collect())
    }

    /// `rest` is what follows the name in its `#define`.
    pub fn define(&mut self, files: &Files, name: Token, rest: &[Token]) -> Result<(), Fault> {
        let (list, body) = match rest.first() {
            Some(&open) if open.gap == Gap::None && files.text(open) == "(" => {
                let close = files.closing(rest)?;
                (Some(&rest[1..close]), &rest[close + 1..])
            }
            _ => (None, rest),
        };
        let has =
            |tokens: &[Token], symbol| tokens.iter().any(|&token| files.text(token) == symbol);
        let dots = list.and_then(|list| list.iter().position(|&token| files.text(token) == "."));
        let mut body = body.to_vec();
        if dots.is_some() && self.expands_variadics {
            // `, ##rest` only drops its comma if there is no rest, as every comma before one does here.
            let is_paste = |it: &[Token]| {
                it.iter()
                    .map(|&token| files.text(token))
                    .eq([",", "#", "#"])
            };
            while let Some(at) = body.windows(3).position(is_paste) {
                files.spend(name)?;
                body.drain(at + 1..at + 3);
            }
        }
        let definition = if has(&body, "#") || (dots.is_some() && !self.expands_variadics) {
            Macro::Opaque
        } else {
            let name_of = |&name: &Token| match files.text(name) {
                "." => "__VA_ARGS__".to_owned(),
                name => name.to_owned(),
            };
            let names = |list: &[Token]| {
                let named = &list[..dots.map_or(list.len(), |at| at + 1)];
                named.iter().step_by(2).map(name_of).zip(0..).collect()
            };
            Macro::Defined(Definition {
                name,
                parameters: list.map(names),
                is_variadic: dots.is_some(),
                body,
                is_used: Cell::new(false),
            })
        };
        self.set(files.text(name), definition);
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
            let is_called = rest.first().is_some_and(|&next| files.text(next) == "(");
            let definition = self.macros.definition(name).filter(|definition| {
                token.kind == Kind::Name
                    && !self.active.contains(&name)
                    && (definition.parameters.is_none() || is_called)
            });
            let Some(definition) = definition else {
                out.push(token);
                continue;
            };
            definition.is_used.set(true);
            let (parameters, body) = (&definition.parameters, &definition.body);
            if depth == MAX_DEPTH {
                return Err(files.fault(
                    token,
                    format!("macros are nested more than {MAX_DEPTH} deep"),
                ));
            }
            let mut arguments = Vec::new();
            if let Some(parameters) = parameters {
                let close = files.closing(rest)?;
                let most = if definition.is_variadic {
                    parameters.len()
                } else {
                    usize::MAX
                };
                arguments = self.arguments(&rest[1..close], most, depth)?;
                if definition.is_variadic && arguments.len() + 1 == most {
                    arguments.push(Vec::new());
                }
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
                let is_after_comma = replacement
                    .last()
                    .is_some_and(|&last| files.text(last) == ",");
                if definition.is_variadic && is_after_comma && argument.is_some_and(Vec::is_empty) {
                    replacement.pop();
                }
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

    /// Splits a call's arguments at their commas, into no more than `most`, and expands each.
    fn arguments(
        &mut self,
        tokens: &[Token],
        most: usize,
        depth: usize,
    ) -> Result<Vec<Vec<Token>>, Fault> {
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
        tokens.splitn(most, is_separator).map(expand).collect()
    }
}

/// A replacement is spaced like the name that it replaces.
fn set_gap(tokens: &mut [Token], at: usize, gap: Gap) {
    if let Some(token) = tokens.get_mut(at) {
        token.gap = gap;
    }
}
