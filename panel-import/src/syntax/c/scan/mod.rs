//! Goes through the tokens of a C or C++ file once, and notes each initialiser and assignment.

mod initialiser;

use std::collections::{BTreeMap, HashMap};

use super::expression::Expression;
use super::program::{Assigned, Assignment, BlockId, FILE, MAX_SETTINGS, Program, Variable};
use crate::syntax::cpp::{Gap, Kind, Token, Unit};
use crate::syntax::place::Fault;

const MAX_BLOCK_DEPTH: usize = 64;
/// Of one side of an assignment. No part of a timing takes more.
const MAX_EXPRESSION_TOKENS: usize = 256;
const MAX_PATH_BYTES: usize = 256;

/// `library` gives the value of a constant from a header that is not at hand.
pub fn program(unit: &Unit, library: fn(&str) -> Option<u64>) -> Result<Program<'_>, Fault> {
    let mut scanner = Scanner {
        program: Program {
            unit,
            library,
            variables: Vec::new(),
            parents: vec![FILE],
            declarations: HashMap::new(),
        },
        tokens: &unit.tokens,
        open: Vec::new(),
        known: HashMap::new(),
        statement: 0,
        order: 0,
    };
    let mut at = 0;
    while at < unit.tokens.len() {
        at = scanner.step(at)?;
    }
    scanner.open.clear();
    for (name, body) in &unit.unused_initialisers {
        scanner.unused_macro(*name, body)?;
    }
    Ok(scanner.program)
}

struct OpenBlock {
    id: BlockId,
    is_case: bool,
}

struct Scanner<'a> {
    program: Program<'a>,
    tokens: &'a [Token],
    open: Vec<OpenBlock>,
    /// The index of each variable, by its block and name.
    known: HashMap<(BlockId, &'a str), usize>,
    /// Where the current statement starts.
    statement: usize,
    order: usize,
}

/// A field of a variable, and the block in which it is being set.
struct Destination {
    variable: usize,
    path: String,
    block: BlockId,
    is_statement: bool,
}

impl Destination {
    fn field(&self, name: &str) -> Self {
        let dot = if self.path.is_empty() { "" } else { "." };
        let path = self.path.chars().chain(dot.chars()).chain(name.chars());
        Self {
            path: path.take(MAX_PATH_BYTES).collect(),
            ..*self
        }
    }
}

impl<'a> Scanner<'a> {
    fn text(&self, at: usize) -> &'a str {
        self.tokens
            .get(at)
            .map_or("", |&token| self.program.text(token))
    }

    /// The text of the token that stands `back` before `at`.
    fn before(&self, at: usize, back: usize) -> &'a str {
        at.checked_sub(back).map_or("", |at| self.text(at))
    }

    fn is_name(&self, at: usize) -> bool {
        self.tokens
            .get(at)
            .is_some_and(|token| token.kind == Kind::Name)
    }

    fn block(&self) -> BlockId {
        self.open.last().map_or(FILE, |open| open.id)
    }

    fn new_block(&mut self) -> BlockId {
        self.program.parents.push(self.block());
        self.program.parents.len() - 1
    }

    fn enter(&mut self, at: usize, is_case: bool) -> Result<(), Fault> {
        if self.open.len() == MAX_BLOCK_DEPTH {
            let message = format!("blocks are nested more than {MAX_BLOCK_DEPTH} deep");
            return Err(self.program.place(self.tokens[at]).fault(message));
        }
        let id = self.new_block();
        self.open.push(OpenBlock { id, is_case });
        Ok(())
    }

    /// Reads what starts at `at`, and gives where to go on.
    fn step(&mut self, at: usize) -> Result<usize, Fault> {
        match self.text(at) {
            "{" if self.text(at + 1) == "." => {
                // `return {...}`, `Type name{...}` or a compound literal.
                let name = (at.saturating_sub(2)..at)
                    .rev()
                    .find(|&at| self.is_name(at));
                let variable = self.new_variable(self.tokens[name.unwrap_or(at)], "");
                let target = self.whole(variable);
                return self.initialiser_at(at, &target);
            }
            "{" => self.enter(at, false)?,
            "}" => {
                self.open.pop_if(|open| open.is_case);
                self.open.pop();
            }
            "case" | "default" => {
                self.open.pop_if(|open| open.is_case);
                self.enter(at, true)?;
            }
            "=" if self.text(at + 1) == "=" => return Ok(at + 2),
            "=" => return self.assignment(at),
            "," | ")" | ";" if at > 0 && self.declared_kind(at - 1).is_some() => {
                self.declare(self.tokens[at - 1], None);
            }
            _ => {}
        }
        if matches!(self.text(at), "{" | "}" | ";" | ":") {
            self.statement = at + 1;
        }
        Ok(at + 1)
    }

    /// The last word of the type that stands before the name at `at`, if that is a declaration.
    fn declared_kind(&self, at: usize) -> Option<&'a str> {
        let mut earlier = (at.saturating_sub(4)..at).rev();
        let kind = earlier.find(|&at| !matches!(self.text(at), "*" | "&" | "const"))?;
        let is_type = !matches!(
            self.text(kind),
            "return" | "else" | "goto" | "new" | "delete"
        );
        // `a * b)` is a product, so a pointer counts only where it is initialised.
        let is_plain = kind + 1 == at || self.before(at, 1) == "const" || self.text(at + 1) == "=";
        (self.is_name(at) && self.is_name(kind) && is_type && is_plain).then(|| self.text(kind))
    }

    fn declare(&mut self, name: Token, value: Option<u64>) {
        let text = self.program.text(name);
        let all = self.program.declarations.entry(text).or_default();
        if all.len() < MAX_SETTINGS {
            all.push((name.branch, value));
        }
    }

    fn new_variable(&mut self, name: Token, kind: &'a str) -> usize {
        self.program.variables.push(Variable {
            name,
            kind,
            is_unused_macro: false,
            settings: BTreeMap::new(),
        });
        self.program.variables.len() - 1
    }

    /// The variable that the name at `at` declares or refers to. One that is not initialised here
    /// is taken anew in each function, since two functions may set it up for two panels.
    fn variable(&mut self, at: usize, kind: Option<&'a str>) -> usize {
        let name = self.text(at);
        let mut blocks = self.program.lineage(self.block());
        let home = match kind {
            Some(_) => self.block(),
            None => blocks
                .find(|&block| self.known.contains_key(&(block, name)))
                .unwrap_or(self.open.first().map_or(FILE, |open| open.id)),
        };
        drop(blocks);
        if let Some(&variable) = self.known.get(&(home, name)) {
            return variable;
        }
        let variable = self.new_variable(self.tokens[at], kind.unwrap_or_default());
        self.known.insert((home, name), variable);
        variable
    }

    fn whole(&self, variable: usize) -> Destination {
        Destination {
            variable,
            path: String::new(),
            block: self.block(),
            is_statement: false,
        }
    }

    /// The names of `a.b->c[1].d` that ends before `end`: where `a` stands, and the rest.
    fn left_side(&self, mut end: usize) -> Option<(usize, Vec<&'a str>)> {
        let floor = end.saturating_sub(MAX_EXPRESSION_TOKENS);
        let is_attribute = |word: &str| word.starts_with("__") || word == "PROGMEM";
        while end > floor && is_attribute(self.before(end, 1)) {
            end -= 1;
        }
        let mut fields = Vec::new();
        while end > floor {
            if self.before(end, 1) == "]" {
                end = (floor..end).rev().find(|&at| self.text(at) == "[")?;
                fields.push(self.text(end + 1));
                continue;
            }
            let name = Some(end - 1).filter(|&at| self.is_name(at))?;
            end = match (self.before(name, 2), self.before(name, 1)) {
                (_, ".") => name - 1,
                ("-", ">") => name - 2,
                _ => {
                    fields.reverse();
                    return Some((name, fields));
                }
            };
            fields.push(self.text(name));
        }
        None
    }

    /// The value that starts at `first`. Of `a = b = 5`, that is the 5.
    fn right_side(&self, first: usize) -> Assigned<'a> {
        let (mut start, mut depth) = (first, 0);
        let last = (first + MAX_EXPRESSION_TOKENS).min(self.tokens.len());
        for at in first..=last {
            let is_alone = || self.text(at + 1) != "=" && self.is_name(at - 1);
            match self.text(at) {
                ";" | "," | ")" | "}" | "" if depth == 0 && at > start => {
                    return Assigned::Expression(&self.tokens[start..at]);
                }
                "(" => depth += 1,
                ")" => depth -= 1,
                "=" if depth == 0 && is_alone() => start = at + 1,
                _ => {}
            }
        }
        Assigned::Computed
    }

    fn assignment(&mut self, equals: usize) -> Result<usize, Fault> {
        let is_compound = self.tokens[equals].gap == Gap::None
            && matches!(
                self.before(equals, 1),
                "+" | "-" | "*" | "/" | "%" | "|" | "&" | "^"
            );
        let Some((root, fields)) = self.left_side(equals - usize::from(is_compound)) else {
            return Ok(equals + 1);
        };
        let kind = self.declared_kind(root);
        let variable = self.variable(root, kind);
        let mut target = self.whole(variable);
        // What follows the name in a declaration is the length of an array.
        for field in fields.iter().filter(|_| kind.is_none()) {
            target = target.field(field);
        }
        let first_word = self.text(self.statement);
        if kind.is_none() && matches!(first_word, "if" | "else" | "for" | "while") {
            target.block = self.new_block();
        }
        if let Some(length) = self.cast_before_braces(&self.tokens[equals + 1..]) {
            return self.initialiser_at(equals + 1 + length, &target);
        }
        let content = match is_compound {
            true => Assigned::Computed,
            false => self.right_side(equals + 1),
        };
        if kind.is_some() {
            self.declare(self.tokens[root], self.constant_value(root, content));
        }
        target.is_statement = true;
        self.set(&target, self.tokens[root], content);
        Ok(equals + 1)
    }

    fn constant_value(&self, name: usize, content: Assigned<'a>) -> Option<u64> {
        let Assigned::Expression(tokens) = content else {
            return None;
        };
        let mut specifiers =
            (self.statement.max(name.saturating_sub(6))..name).map(|at| self.text(at));
        // A constant in a list of parameters is only a default.
        let is_constant = specifiers
            .clone()
            .any(|word| matches!(word, "const" | "constexpr"))
            && !specifiers.any(|word| matches!(word, "(" | ","));
        let value = || Expression::new(&self.program, tokens).bits(&[]).ok();
        is_constant.then(value).flatten()
    }

    fn set(&mut self, target: &Destination, at: Token, content: Assigned<'a>) {
        self.order += 1;
        let variable = &mut self.program.variables[target.variable];
        let settings = variable.settings.entry(target.path.clone()).or_default();
        if settings.len() < MAX_SETTINGS {
            settings.push(Assignment {
                order: self.order,
                at,
                block: target.block,
                is_statement: target.is_statement,
                content,
            });
        }
    }
}
