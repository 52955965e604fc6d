//! Parses tokens, with no more knowledge of types than the file itself gives.

mod expressions;
mod statements;
mod types;

use super::MAX_DEPTH;
use super::declarations::Types;
use crate::syntax::cpp::{Files, Gap, Kind, Token};
use crate::syntax::place::{Fault, excerpt};

pub(super) struct Parser<'a, 't> {
    files: &'a Files,
    types: &'t mut Types<'a>,
    pub rest: &'a [Token],
    /// Where an error at the end points.
    last: Token,
    depth: usize,
}

impl<'a, 't> Parser<'a, 't> {
    /// `start` stands before the tokens, which may be none.
    pub fn new(
        files: &'a Files,
        types: &'t mut Types<'a>,
        start: Token,
        rest: &'a [Token],
    ) -> Self {
        Self {
            files,
            types,
            rest,
            last: start,
            depth: 0,
        }
    }

    fn here(&self) -> Token {
        self.rest.first().copied().unwrap_or(self.last)
    }

    pub fn peek(&self, at: usize) -> &'a str {
        self.rest
            .get(at)
            .map_or("", |&token| self.files.text(token))
    }

    fn is_name(&self, at: usize) -> bool {
        self.rest
            .get(at)
            .is_some_and(|token| token.kind == Kind::Name)
    }

    fn skip(&mut self, count: usize) {
        let (taken, rest) = self.rest.split_at(count.min(self.rest.len()));
        self.last = taken.last().copied().unwrap_or(self.last);
        self.rest = rest;
    }

    /// Whether an operator comes next, of which each character is a token.
    fn sees(&self, symbol: &str) -> bool {
        (0..symbol.len()).all(|at| {
            self.peek(at) == &symbol[at..=at] && (at == 0 || self.rest[at].gap == Gap::None)
        })
    }

    /// Takes a word or an operator, if it comes next.
    pub fn eat(&mut self, text: &str) -> bool {
        let length = match self.peek(0) == text {
            true => 1,
            false if !self.is_name(0) && self.sees(text) => text.len(),
            false => 0,
        };
        self.skip(length);
        length > 0
    }

    fn expect(&mut self, text: &str) -> Result<(), Fault> {
        self.eat(text)
            .then_some(())
            .ok_or_else(|| self.unexpected())
    }

    fn name(&mut self) -> Result<Token, Fault> {
        let name = self
            .is_name(0)
            .then(|| self.here())
            .ok_or_else(|| self.unexpected())?;
        self.skip(1);
        Ok(name)
    }

    fn unexpected(&self) -> Fault {
        let text = excerpt(self.files.text(self.here()));
        self.files
            .fault(self.here(), format!("`{text}` is not understood here"))
    }

    /// Goes one level down the tree.
    fn descend(&mut self) -> Result<(), Fault> {
        self.depth += 1;
        let too_deep = || {
            self.files.fault(
                self.here(),
                format!("this is nested more than {MAX_DEPTH} deep"),
            )
        };
        (self.depth <= MAX_DEPTH).then_some(()).ok_or_else(too_deep)
    }

    /// Parses one level down, and then comes back up however far that went.
    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T, Fault>) -> Result<T, Fault> {
        let depth = self.depth;
        self.descend()?;
        let parsed = parse(self);
        self.depth = depth;
        parsed
    }

    /// Takes the bracket that comes next with all that it holds, and gives the latter.
    pub fn group(&mut self) -> Result<&'a [Token], Fault> {
        let mut depth = 0;
        let length = self.rest.iter().position(|&token| {
            depth += nesting(self.files.text(token));
            depth <= 0
        });
        let inner = self
            .rest
            .get(1..length.unwrap_or(0))
            .ok_or_else(|| self.unexpected())?;
        self.skip(inner.len() + 2);
        Ok(inner)
    }
}

pub(super) fn nesting(symbol: &str) -> isize {
    isize::from(matches!(symbol, "(" | "[" | "{")) - isize::from(matches!(symbol, ")" | "]" | "}"))
}
