//! The calls of a C or C++ file, with their arguments.

use std::ops::Range;

use super::expression::Expression;
use super::program::{Program, split_at_commas};
use crate::syntax::cpp::{Kind, Token};
use crate::syntax::place::Fault;

/// Of one function.
const MAX_CALLS: usize = 256;
/// Many times what the longest constructor takes.
const MAX_CALL_TOKENS: usize = 4096;

pub struct Call<'p> {
    pub name: Token,
    /// The index of that token.
    pub position: usize,
    /// The variable that it constructs, or that its result is assigned to.
    pub variable: Option<&'p str>,
    /// `Err` if an open condition decides which arguments there are.
    pub arguments: Result<Vec<Expression<'p>>, Fault>,
}

impl<'a> Program<'a> {
    /// The calls of a function or constructor, in either form: `f(...)` and `Class variable(...)`.
    pub fn calls(&self, function: &str) -> Result<Vec<Call<'_>>, Fault> {
        let tokens = &self.unit.tokens[..];
        let text = |at: usize| tokens.get(at).map_or("", |&token| self.text(token));
        let mut calls = Vec::new();
        for at in (0..tokens.len()).filter(|&at| text(at) == function) {
            let (open, variable) = match (text(at + 1), text(at + 2)) {
                ("(", _) => (at + 1, self.assigned_variable(&tokens[..at])),
                (variable, "(") if tokens[at + 1].kind == Kind::Name => (at + 2, Some(variable)),
                _ => continue,
            };
            if calls.len() == MAX_CALLS {
                let message = format!("`{function}` is called more than {MAX_CALLS} times");
                return Err(self.place(tokens[at]).fault(message));
            }
            let reach = &tokens[open..tokens.len().min(open + MAX_CALL_TOKENS)];
            let inner = &reach[1..self.unit.files.closing(reach)?];
            let is_prototype = matches!(inner, [kind, name, ..] if kind.kind == Kind::Name
                && (name.kind == Kind::Name || self.text(*kind) == "Arduino_ESP32RGBPanel"));
            if !is_prototype {
                calls.push(Call {
                    name: tokens[at],
                    position: at,
                    variable,
                    arguments: self.arguments(tokens[at], inner),
                });
            }
        }
        Ok(calls)
    }

    /// The tokens between the innermost braces around a call.
    pub fn block_around(&self, call: &Call) -> Range<usize> {
        let tokens = &self.unit.tokens;
        let edge = |positions: &mut dyn Iterator<Item = usize>, inward: &str, outward: &str| {
            let mut depth = 0;
            for at in positions {
                let text = self.text(tokens[at]);
                depth += i32::from(text == inward) - i32::from(text == outward);
                if depth < 0 {
                    return Some(at);
                }
            }
            None
        };
        let start = edge(&mut (0..call.position).rev(), "}", "{");
        let end = edge(&mut (call.position..tokens.len()), "{", "}");
        start.unwrap_or(0)..end.unwrap_or(tokens.len())
    }

    fn assigned_variable(&self, before: &[Token]) -> Option<&'a str> {
        let words = before.iter().rev().map(|&token| self.text(token));
        let mut words = words.skip_while(|&word| word == "new");
        words.next().filter(|&word| word == "=")?;
        words.next()
    }

    fn arguments(&self, name: Token, tokens: &'a [Token]) -> Result<Vec<Expression<'_>>, Fault> {
        let other = tokens.iter().find(|token| token.branch != name.branch);
        if let Some(doubt) = other.and_then(|token| self.unit.doubt_of(token.branch)) {
            return Err(doubt);
        }
        let items = split_at_commas(self.unit, tokens);
        Ok(items.map(|item| Expression::new(self, item)).collect())
    }
}
