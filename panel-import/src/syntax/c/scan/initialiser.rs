//! Lists in braces, with and without the names of their fields.

use super::{Destination, Scanner};
use crate::syntax::c::program::{Assigned, split_at_commas};
use crate::syntax::cpp::{Kind, Token};
use crate::syntax::place::Fault;

const MAX_INITIALISER_DEPTH: usize = 16;
const MAX_LIST_LENGTH: usize = 24;

impl<'a> Scanner<'a> {
    /// The number of tokens before the `{` of `{`, `Type{` or `(struct Type){`.
    pub(super) fn cast_before_braces(&self, tokens: &[Token]) -> Option<usize> {
        let text = |&token: &Token| self.program.text(token);
        let length = tokens.iter().take(6).position(|token| text(token) == "{")?;
        let is_type = |token: &Token| token.kind == Kind::Name || matches!(text(token), "(" | ")");
        let is_cast = match &tokens[..length] {
            [] => true,
            [name] => name.kind == Kind::Name,
            cast => text(&cast[0]) == "(" && cast.iter().all(is_type),
        };
        is_cast.then_some(length)
    }

    /// The tokens between the `{` that `tokens` starts with and its `}`.
    fn braced(&self, tokens: &'a [Token]) -> Result<&'a [Token], Fault> {
        let mut depth = 0;
        let close = tokens.iter().position(|&token| {
            let text = self.program.text(token);
            depth += i32::from(text == "{") - i32::from(text == "}");
            depth == 0
        });
        let unclosed = || {
            self.program
                .place(tokens[0])
                .fault("this `{` is never closed: is the file cut?")
        };
        Ok(&tokens[1..close.ok_or_else(unclosed)?])
    }

    pub(super) fn initialiser_at(
        &mut self,
        open: usize,
        target: &Destination,
    ) -> Result<usize, Fault> {
        let body = self.braced(&self.tokens[open..])?;
        self.initialiser(self.tokens[open], body, target, 0)?;
        Ok(open + body.len() + 2)
    }

    fn initialiser(
        &mut self,
        open: Token,
        body: &'a [Token],
        target: &Destination,
        depth: usize,
    ) -> Result<(), Fault> {
        if depth == MAX_INITIALISER_DEPTH {
            return Err(self
                .program
                .place(open)
                .fault("this field is nested too deeply"));
        }
        self.set(target, open, Assigned::Braces);
        let opaque = self.opaque_item(body);
        for (index, item) in split_at_commas(self.program.unit, body).enumerate() {
            if let Some((_, value)) = opaque.filter(|&(at, _)| at == index) {
                self.set(target, value[0], Assigned::Expression(value));
            }
            let (name, value) = self.designated(item);
            let field = || target.field(&name.clone().unwrap_or_else(|| index.to_string()));
            if let Some(length) = self.cast_before_braces(value) {
                let inner = self.braced(&value[length..])?;
                self.initialiser(item[0], inner, &field(), depth + 1)?;
                continue;
            }
            // Only short lists within a structure are read by position. Tables need not be kept.
            if name.is_some() || (depth > 0 && index < MAX_LIST_LENGTH) {
                self.set(&field(), item[0], Assigned::Expression(value));
            }
        }
        Ok(())
    }

    /// A value with no name sets some field, or is a macro that sets any number of them. This gives
    /// the last one, and how many items it may override: none, in a list that goes by position.
    fn opaque_item(&self, body: &'a [Token]) -> Option<(usize, &'a [Token])> {
        let mut has_names = false;
        let mut last = None;
        for (index, item) in split_at_commas(self.program.unit, body).enumerate() {
            let is_named = self.designated(item).0.is_some();
            let is_zero = matches!(item, &[only] if self.program.text(only) == "0");
            has_names |= is_named;
            if !is_named && !is_zero && self.cast_before_braces(item).is_none() {
                last = Some((if has_names { index } else { 0 }, item));
            }
        }
        last
    }

    /// Splits `.a.b = value` or `[2] = value`.
    fn designated(&self, item: &'a [Token]) -> (Option<String>, &'a [Token]) {
        let text = |&token: &Token| self.program.text(token);
        let equals = item.iter().take(16).position(|token| text(token) == "=");
        match equals.filter(|at| at + 1 < item.len() && matches!(text(&item[0]), "." | "[")) {
            Some(equals) => {
                let words = item[..equals]
                    .iter()
                    .filter(|token| token.kind != Kind::Symbol);
                let path = words.map(text).collect::<Vec<_>>().join(".");
                (Some(path), &item[equals + 1..])
            }
            None => (None, item),
        }
    }

    /// Reads the body of a macro that is a list in braces, or a part of one.
    pub(super) fn unused_macro(&mut self, name: Token, body: &'a [Token]) -> Result<(), Fault> {
        let fields = match self.cast_before_braces(body) {
            Some(length) => self.braced(&body[length..]).ok(),
            None => body
                .first()
                .filter(|&&first| self.program.text(first) == ".")
                .map(|_| body),
        };
        let Some(fields) = fields else {
            return Ok(());
        };
        let variable = self.new_variable(name, "");
        self.program.variables[variable].is_unused_macro = true;
        self.initialiser(name, fields, &self.whole(variable), 0)
    }
}
