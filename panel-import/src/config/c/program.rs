//! What a C file sets: the fields of its structures, its constants, and the arguments of its calls.
//!
//! No code is run. Each setting keeps the block and the `#if` branch that it stands in, which tell
//! whether it certainly applies to a timing, belongs to another one, or leaves a doubt.

use std::collections::{BTreeMap, HashMap};

use super::value::Value;
use crate::config::model::{MAX_TIMINGS, too_many};
use crate::config::{Entry, ExistingTiming, Notation};
use crate::syntax::cpp::{BranchId, Kind, Token, Unit};
use crate::syntax::place::{Fault, Place, excerpt};

/// Of one field or name. Beyond that, its value counts as unknown.
pub(super) const MAX_SETTINGS: usize = 64;

/// Many times what the longest constructor takes.
const MAX_CALL_TOKENS: usize = 4096;

pub(super) type BlockId = usize;
pub(super) const FILE: BlockId = 0;

pub(super) struct Program<'a> {
    pub unit: &'a Unit,
    pub variables: Vec<Variable<'a>>,
    /// The block around each block. A `case`, and the lone statement of an `if`, count as blocks.
    pub parents: Vec<BlockId>,
    /// Every declaration of each name, with its value if it is a constant.
    pub declarations: HashMap<&'a str, Vec<(BranchId, Option<u64>)>>,
}

pub(super) struct Variable<'a> {
    pub name: Token,
    /// The last word of its type, if it is declared here.
    pub kind: &'a str,
    /// Whether it is the body of a macro that the file offers and does not use.
    pub is_unused_macro: bool,
    /// By path, such as `timings.flags.de_idle_high`, `2.clock` or `hactive.1`. The whole is ``.
    pub settings: BTreeMap<String, Vec<Setting<'a>>>,
}

#[derive(Clone, Copy)]
pub(super) struct Setting<'a> {
    /// Later settings have higher numbers.
    pub order: usize,
    pub at: Token,
    pub block: BlockId,
    /// False within an initialiser.
    pub is_statement: bool,
    pub content: Content<'a>,
}

#[derive(Clone, Copy)]
pub(super) enum Content<'a> {
    /// A list in braces, which zeroes the fields that it leaves out.
    Braces,
    /// Never empty.
    Expression(&'a [Token]),
    /// The result of `+=` or the like.
    Computed,
}

pub(super) struct Call<'p> {
    pub name: Token,
    /// The variable that it constructs, or that its result is assigned to.
    pub variable: Option<&'p str>,
    /// `Err` if an open condition decides which arguments there are.
    pub arguments: Result<Vec<Value<'p>>, Fault>,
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
    pub fn encloses(&self, outer: &Setting, inner: &Setting) -> bool {
        self.lineage(inner.block).any(|id| id == outer.block)
            && self.unit.encloses(outer.at.branch, inner.at.branch)
    }

    /// The value of a `const` or `constexpr` that is the only thing of its name.
    pub fn constant(&self, name: Token) -> Option<u64> {
        let all = self.declarations.get(self.text(name))?;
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

    /// The clock in the only macro whose name ends so, as the generated headers give it.
    pub fn clock_macro(&self, suffix: &str) -> Option<Result<u32, Fault>> {
        let tokens = self
            .unit
            .macro_ending(suffix)
            .filter(|body| !body.is_empty())?;
        Some(Value::new(self, tokens).number())
    }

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
            if calls.len() == MAX_TIMINGS {
                return Err(too_many(&self.place(tokens[at])));
            }
            let reach = &tokens[open..tokens.len().min(open + MAX_CALL_TOKENS)];
            let inner = &reach[1..self.unit.files.closing(reach)?];
            let is_prototype = matches!(inner, [kind, name, ..] if kind.kind == Kind::Name
                && (name.kind == Kind::Name || self.text(*kind) == "Arduino_ESP32RGBPanel"));
            if !is_prototype {
                calls.push(Call {
                    name: tokens[at],
                    variable,
                    arguments: self.arguments(tokens[at], inner),
                });
            }
        }
        Ok(calls)
    }

    fn assigned_variable(&self, before: &[Token]) -> Option<&'a str> {
        let words = before.iter().rev().map(|&token| self.text(token));
        let mut words = words.skip_while(|&word| word == "new");
        words.next().filter(|&word| word == "=")?;
        words.next()
    }

    fn arguments(&self, name: Token, tokens: &'a [Token]) -> Result<Vec<Value<'_>>, Fault> {
        let other = tokens.iter().find(|token| token.branch != name.branch);
        if let Some(doubt) = other.and_then(|token| self.unit.doubt_of(token.branch)) {
            return Err(doubt);
        }
        let items = split_at_commas(self.unit, tokens);
        Ok(items.map(|item| Value::new(self, item)).collect())
    }

    /// An entry that is named after a variable, and after the condition that it stands under.
    pub fn entry(
        &self,
        name: &str,
        at: Token,
        notation: Notation,
        timing: Result<ExistingTiming, Fault>,
    ) -> Entry {
        let condition = self.unit.condition(at.branch);
        let operands = condition
            .iter()
            .skip(2)
            .filter(|token| token.kind == Kind::Name);
        let words = operands
            .map(|&token| self.text(token))
            .filter(|&word| word != "defined");
        let name = excerpt(name);
        let full_name = match condition {
            [] => name.clone(),
            line => format!("{name} under {}", excerpt(&self.unit.files.join(line))),
        };
        Entry {
            labels: words.take(8).map(excerpt).chain([name]).collect(),
            ..Entry::new(full_name, self.place(at), notation, timing)
        }
    }
}

/// The items of a list, none of them empty.
pub(super) fn split_at_commas<'a>(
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
