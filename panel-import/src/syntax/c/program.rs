//! What a C file sets: the fields of its structures, and its constants.
//!
//! No code is run. Each setting keeps the block and the `#if` branch that it stands in, which tell
//! whether it certainly applies to a value, belongs to another one, or leaves a doubt.

use std::collections::{BTreeMap, HashMap};

use crate::syntax::cpp::{BranchId, Token, Unit};
use crate::syntax::place::Place;

/// Of one field or name. Beyond that, its value counts as unknown.
pub const MAX_SETTINGS: usize = 64;

pub type BlockId = usize;
pub const FILE: BlockId = 0;

pub struct Program<'a> {
    pub unit: &'a Unit,
    /// The value of a constant from a header that is not at hand.
    pub(super) library: fn(&str) -> Option<u64>,
    pub variables: Vec<Variable<'a>>,
    /// The block around each block. A `case`, and the lone statement of an `if`, count as blocks.
    pub parents: Vec<BlockId>,
    /// Every declaration of each name, with its value if it is a constant.
    pub declarations: HashMap<&'a str, Vec<(BranchId, Option<u64>)>>,
}

pub struct Variable<'a> {
    pub name: Token,
    /// The last word of its type, if it is declared here.
    pub kind: &'a str,
    /// Whether it is the body of a macro that the file offers and does not use.
    pub is_unused_macro: bool,
    /// By path, such as `timings.flags.de_idle_high`, `2.clock` or `hactive.1`. The whole is ``.
    pub settings: BTreeMap<String, Vec<Assignment<'a>>>,
}

#[derive(Clone, Copy)]
pub struct Assignment<'a> {
    /// Later settings have higher numbers.
    pub order: usize,
    pub at: Token,
    pub block: BlockId,
    /// False within an initialiser.
    pub is_statement: bool,
    pub content: Assigned<'a>,
}

#[derive(Clone, Copy)]
pub enum Assigned<'a> {
    /// A list in braces, which zeroes the fields that it leaves out.
    Braces,
    /// Never empty.
    Expression(&'a [Token]),
    /// The result of `+=` or the like.
    Computed,
}

impl<'a> Program<'a> {
    pub fn text(&self, token: Token) -> &'a str {
        self.unit.files.text(token)
    }

    pub fn place(&self, token: Token) -> Place {
        self.unit.files.place(token, token)
    }

    /// A block and those around it, from the inside out.
    pub fn lineage(&self, block: BlockId) -> impl Iterator<Item = BlockId> {
        std::iter::successors(Some(block), |&id| (id != FILE).then(|| self.parents[id]))
    }

    /// Whether `outer` has been made whenever the code around `inner` runs.
    pub fn encloses(&self, outer: &Assignment, inner: &Assignment) -> bool {
        self.lineage(inner.block).any(|id| id == outer.block)
            && self.unit.encloses(outer.at.branch, inner.at.branch)
    }

    /// The value of a `const` or `constexpr` that is the only thing of its name.
    pub fn constant(&self, name: Token) -> Option<u64> {
        let Some(all) = self.declarations.get(self.text(name)) else {
            return (self.library)(self.text(name));
        };
        let mut rivals = all
            .iter()
            .filter(|(branch, _)| !self.unit.excludes(*branch, name.branch));
        let &(branch, value) = rivals.next().filter(|_| rivals.next().is_none())?;
        value.filter(|_| all.len() < MAX_SETTINGS && self.unit.encloses(branch, name.branch))
    }

    pub fn has_word(&self, is_wanted: impl Fn(&str) -> bool) -> bool {
        self.unit
            .tokens
            .iter()
            .any(|&token| is_wanted(self.text(token)))
    }
}

/// The items of a list, none of them empty.
pub fn split_at_commas<'a>(
    unit: &'a Unit,
    tokens: &'a [Token],
) -> impl Iterator<Item = &'a [Token]> {
    let mut depth = 0;
    let is_separator = move |&token: &Token| {
        let text = unit.files.text(token);
        depth += i32::from(matches!(text, "{" | "(")) - i32::from(matches!(text, "}" | ")"));
        depth == 0 && text == ","
    };
    tokens.split(is_separator).filter(|item| !item.is_empty())
}
