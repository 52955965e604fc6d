//! What a file defines. A definition that cannot be parsed is an error only when it is used.

use std::collections::HashMap;
use std::rc::Rc;

use super::parse::{Parser, nesting};
use super::tree::{Base, Node, Statement, Type, Variable};
use crate::syntax::cpp::{Token, Unit};
use crate::syntax::place::Fault;

pub(super) struct Record<'a> {
    pub is_union: bool,
    pub fields: Vec<(&'a str, Type<'a>)>,
}

#[derive(Default)]
pub(super) struct Types<'a> {
    pub records: Vec<Rc<Record<'a>>>,
    /// The index of each record, by its tag.
    pub tags: HashMap<&'a str, usize>,
    pub aliases: HashMap<&'a str, Type<'a>>,
    /// Each enumerator, as the last value that was written and how far it stands after that.
    pub constants: HashMap<&'a str, (Option<Rc<Node<'a>>>, i64)>,
}

pub(super) struct Function<'a> {
    pub result: Type<'a>,
    pub parameters: Vec<(Option<Token>, Type<'a>)>,
    pub body: Vec<Statement<'a>>,
}

#[derive(Clone)]
pub(super) enum Definition<'a> {
    Function(Rc<Function<'a>>),
    Variable(Rc<Variable<'a>>),
    Faulty(Fault),
}

#[derive(Default)]
pub(super) struct Declarations<'a> {
    pub types: Types<'a>,
    pub definitions: HashMap<&'a str, Definition<'a>>,
    variables: Vec<Rc<Variable<'a>>>,
}

impl<'a> Declarations<'a> {
    pub fn of(unit: &'a Unit) -> Self {
        let mut declarations = Self::default();
        let mut rest = &unit.tokens[..];
        while !rest.is_empty() {
            // A header's `extern "C" {` and its `}` stand around declarations, and are none.
            let start: Vec<&str> = rest.iter().take(3).map(|&it| unit.files.text(it)).collect();
            let skipped = match start[..] {
                ["extern", "\"C\"", "{"] => 3,
                ["}", ..] => 1,
                _ => 0,
            };
            if skipped > 0 {
                rest = &rest[skipped..];
                continue;
            }
            let (one, after) = rest.split_at(length(unit, rest));
            declarations.add(unit, one);
            rest = after;
        }
        declarations
    }

    pub fn variables_of(&self, structure: &str) -> Vec<Token> {
        let is_one = |it: &&Rc<Variable<'_>>| matches!(it.kind.base, Base::Record(tag, _) if tag == structure);
        self.variables
            .iter()
            .filter(is_one)
            .map(|it| it.name)
            .collect()
    }

    fn add(&mut self, unit: &'a Unit, tokens: &'a [Token]) -> Option<()> {
        let mut parser = Parser::new(&unit.files, &mut self.types, tokens[0], tokens);
        let is_alias = parser.eat("typedef");
        let specifiers = parser.specifiers().ok()?;
        let declarators = parser.rest;
        let (name, kind) = parser.declarator(specifiers.clone()).ok()?;
        let name = unit.files.text(name?);
        let defined = if is_alias {
            self.types.aliases.insert(name, kind);
            return None;
        } else if parser.peek(0) == "(" {
            // A prototype defines nothing.
            tokens
                .last()
                .filter(|last| unit.files.text(**last) == "}")?;
            function(&mut parser, kind).map(|it| vec![(name, Definition::Function(Rc::new(it)))])
        } else {
            parser.rest = declarators;
            parser.variables(&specifiers).map(|variables| {
                let variables = variables
                    .into_iter()
                    .map(Rc::new)
                    .inspect(|it| self.variables.push(it.clone()));
                variables
                    .map(|it| (unit.files.text(it.name), Definition::Variable(it)))
                    .collect()
            })
        };
        let undecided = tokens.iter().find(|token| token.branch != tokens[0].branch);
        let has_twin = matches!(
            self.definitions.get(name),
            Some(Definition::Function(_) | Definition::Faulty(_))
        );
        let doubt = undecided
            .or(tokens.first().filter(|_| has_twin))
            .and_then(|token| unit.doubt_of(token.branch));
        match doubt.map_or(defined, Err) {
            Ok(defined) => self.definitions.extend(defined),
            Err(fault) => drop(self.definitions.insert(name, Definition::Faulty(fault))),
        }
        Some(())
    }
}

fn function<'a>(parser: &mut Parser<'a, '_>, result: Type<'a>) -> Result<Function<'a>, Fault> {
    let mut parameters = Vec::new();
    parser.eat("(");
    while !parser.eat(")") {
        let specifiers = parser.specifiers()?;
        let (name, mut kind) = parser.declarator(specifiers)?;
        // A parameter that is written as an array is a pointer.
        kind.pointers += kind.lengths.drain(..).count();
        parameters.push((name, kind));
        parser.eat(",");
    }
    let body = parser.block()?;
    Ok(Function {
        result,
        parameters,
        body,
    })
}

/// The tokens of the first declaration: up to its semicolon, or to the end of a function's body.
fn length(unit: &Unit, tokens: &[Token]) -> usize {
    let (mut depth, mut is_function, mut has_value, mut before) = (0, false, false, "");
    let end = tokens.iter().position(|&token| {
        let text = unit.files.text(token);
        has_value |= depth == 0 && text == "=";
        is_function |= depth == 0 && text == "{" && before == ")" && !has_value;
        (depth, before) = (depth + nesting(text), text);
        depth <= 0 && (text == ";" || is_function)
    });
    end.map_or(tokens.len(), |end| end + 1)
}
