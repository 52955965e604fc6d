//! A source with its includes and macros replaced, and the conditions that stayed open.

use std::ops::Range;

use super::lex::{Files, Token};
use super::macros::Macros;
use crate::syntax::place::{Fault, Place};

/// A branch of an `#if` that may or may not be built. `None` is text that certainly is.
pub type BranchId = Option<u32>;

pub(super) struct Branch {
    pub parent: BranchId,
    /// The same for all branches of one `#if`.
    pub conditional: usize,
    /// Its own `#if`, `#elif` or `#else`.
    pub line: Vec<Token>,
    pub fault: Fault,
}

pub struct Unit {
    pub start: Place,
    pub files: Files,
    pub tokens: Vec<Token>,
    /// The name and expansion of each C macro that holds an initialiser and is never used, as in a
    /// header that offers timings.
    pub unused_initialisers: Vec<(Token, Vec<Token>)>,
    /// Included files that were not found, other than C headers.
    pub missed_includes: Vec<Fault>,
    pub(super) macros: Macros,
    pub(super) branches: Vec<Branch>,
}

impl Unit {
    /// A branch and those around it, from the inside out.
    fn lineage(&self, id: BranchId) -> impl Iterator<Item = (u32, &Branch)> {
        let branch = |id: u32| (id, &self.branches[id as usize]);
        std::iter::successors(id.map(branch), move |(_, inner)| inner.parent.map(branch))
    }

    pub(super) fn depth(&self, id: BranchId) -> usize {
        self.lineage(id).count()
    }

    /// Why it is not known whether all of these tokens count.
    pub fn doubt(&self, tokens: Range<usize>) -> Option<Fault> {
        let tokens = &self.tokens[tokens.start..tokens.end.min(self.tokens.len())];
        self.doubt_of(tokens.iter().find_map(|token| token.branch))
    }

    /// Why it is not known whether a branch is built.
    pub fn doubt_of(&self, id: BranchId) -> Option<Fault> {
        let (_, branch) = self.lineage(id).next()?;
        Some(branch.fault.clone())
    }

    /// Whether `outer` is built whenever `inner` is.
    pub fn encloses(&self, outer: BranchId, inner: BranchId) -> bool {
        outer.is_none() || self.lineage(inner).any(|(id, _)| Some(id) == outer)
    }

    /// Whether two branches are never built together.
    pub fn excludes(&self, one: BranchId, other: BranchId) -> bool {
        self.lineage(one).any(|(id, branch)| {
            self.lineage(other)
                .any(|(other_id, other)| other.conditional == branch.conditional && other_id != id)
        })
    }

    /// The directive that opens a branch.
    pub fn condition(&self, id: BranchId) -> &[Token] {
        let innermost = self.lineage(id).next();
        innermost.map_or(&[], |(_, branch)| &branch.line)
    }

    /// The condition under which a macro was defined, if that is why it was not expanded.
    pub fn macro_doubt(&self, name: &str) -> Option<Fault> {
        self.doubt_of(self.macros.doubt_of(name))
    }

    /// The name and the body of each macro that is certainly defined at the end, in no order.
    pub fn macros(&self) -> impl Iterator<Item = (&str, &[Token])> {
        self.macros.bodies()
    }
}
