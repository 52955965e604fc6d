//! Builds statements from tokens. What is not a literal, a name or a call is kept as `Other`.

use std::ops::Range;
use std::rc::Rc;

use panel_spec::Source;

use super::lex::{self, Lexeme, Word};
use super::term::{Item, Term, TermKind};
use crate::syntax::place::{Fault, Place};

const MAX_DEPTH: usize = 48;
const OPERATORS: [&str; 5] = ["+", "-", "*", "|", "<<"];

pub struct Statement {
    /// What is assigned to.
    pub target: Option<Term>,
    /// Whether the target gets something else than `value`, as with `+=` or within a tuple.
    pub is_change: bool,
    pub value: Term,
}

pub(super) fn statements(source: &Rc<Source>) -> Result<Vec<Statement>, Fault> {
    let words = lex::words(source)?;
    let mut parser = Parser {
        source,
        words: &words,
        at: 0,
    };
    let mut statements = Vec::new();
    let mut is_in_tuple = false;
    while parser.at < words.len() {
        let mut value = parser.expression(0)?;
        if parser.eat(":") {
            // After a name comes its type, and after anything else the body of an `if` or the like.
            let after = parser.expression(0)?;
            if !matches!(&value.kind, TermKind::Name(name) if !["else", "try"].contains(&name.as_str()))
            {
                let head = std::mem::replace(&mut value, after);
                statements.push(Statement {
                    target: None,
                    is_change: false,
                    value: head,
                });
            }
        }
        let sign = parser.peek();
        let mut target = None;
        if sign.ends_with('=') {
            parser.at += 1;
            target = Some(std::mem::replace(&mut value, parser.expression(0)?));
        }
        let goes_on = parser.peek() == ",";
        let is_change = sign != "=" || is_in_tuple || goes_on;
        statements.push(Statement {
            target,
            is_change,
            value,
        });
        is_in_tuple = goes_on;
        parser.at += 1;
    }
    Ok(statements)
}

struct Parser<'a> {
    source: &'a Rc<Source>,
    words: &'a [Word],
    at: usize,
}

impl<'a> Parser<'a> {
    fn lexeme(&self) -> &'a Lexeme {
        self.words
            .get(self.at)
            .map_or(&Lexeme::End, |word| &word.lexeme)
    }

    fn peek(&self) -> &'a str {
        let word = self.words.get(self.at);
        word.map_or("", |word| &self.source.text[word.range.clone()])
    }

    fn eat(&mut self, symbol: &str) -> bool {
        let is_there = self.peek() == symbol;
        self.at += usize::from(is_there);
        is_there
    }

    fn place(&self, words: Range<usize>) -> Place {
        let end = self.source.text.len();
        let start = self
            .words
            .get(words.start)
            .map_or(end, |word| word.range.start);
        let last = self.words.get(words).and_then(<[Word]>::last);
        Place::Text(
            self.source.clone(),
            start..last.map_or(start, |word| word.range.end),
        )
    }

    fn term(&self, start: usize, kind: TermKind) -> Term {
        Term {
            kind,
            place: self.place(start..self.at),
        }
    }

    fn is_at_end(&self) -> bool {
        let ends = [",", ":", "=", ")", "]", "}", "+=", "-=", "*=", "|="];
        *self.lexeme() == Lexeme::End || ends.contains(&self.peek())
    }

    fn expression(&mut self, depth: usize) -> Result<Term, Fault> {
        let start = self.at;
        if depth == MAX_DEPTH {
            let message = format!("brackets are nested more than {MAX_DEPTH} deep");
            return Err(self.place(start..start + 1).fault(message));
        }
        let (mut operands, mut operators) = (Vec::new(), Vec::new());
        while !self.is_at_end() {
            match self.operand(depth)? {
                Some(value) => operands.push(Item { key: None, value }),
                None => {
                    operators.push(self.peek());
                    self.at += 1;
                }
            }
        }
        if let ([], [_]) = (&operators[..], &operands[..]) {
            return Ok(operands.remove(0).value);
        }
        let is_only = |known: &&str| operators.iter().all(|operator| operator == known);
        let operator = OPERATORS.into_iter().find(is_only);
        let kind = match operator.filter(|_| operands.len() == operators.len() + 1) {
            Some(operator) => TermKind::Chain(operator, operands),
            None => TermKind::Other(operands),
        };
        Ok(self.term(start, kind))
    }

    /// `None` at an operator.
    fn operand(&mut self, depth: usize) -> Result<Option<Term>, Fault> {
        let start = self.at;
        let kind = match (self.lexeme(), self.peek()) {
            (Lexeme::Text(_) | Lexeme::Bytes(_), _) => self.literals(),
            (Lexeme::Number(number), _) => {
                self.at += 1;
                number.map_or(TermKind::Other(Vec::new()), TermKind::Number)
            }
            (Lexeme::Name, _) => self.name_or_call(depth)?,
            (_, "(") => {
                let mut items = self.items(depth)?;
                let is_tuple = &self.source.text[self.words[self.at - 2].range.clone()] == ",";
                if !is_tuple && matches!(items[..], [Item { key: None, .. }]) {
                    return Ok(Some(items.remove(0).value));
                }
                TermKind::List(items)
            }
            (_, "[") => TermKind::List(self.items(depth)?),
            (_, "{") => TermKind::Map(self.items(depth)?),
            _ => return Ok(None),
        };
        Ok(Some(self.term(start, kind)))
    }

    /// Literals that stand side by side are one.
    fn literals(&mut self) -> TermKind {
        let (mut text, mut bytes) = (String::new(), None::<Vec<u8>>);
        loop {
            match self.lexeme() {
                Lexeme::Text(more) => text += more,
                Lexeme::Bytes(more) => bytes.get_or_insert_default().extend(more),
                _ => return bytes.map_or(TermKind::Text(text), TermKind::Bytes),
            }
            self.at += 1;
        }
    }

    fn name_or_call(&mut self, depth: usize) -> Result<TermKind, Fault> {
        let mut name = self.peek().to_owned();
        self.at += 1;
        while self.eat(".") && *self.lexeme() == Lexeme::Name {
            name.extend([".", self.peek()]);
            self.at += 1;
        }
        Ok(match name.as_str() {
            "True" => TermKind::Number(1),
            "False" => TermKind::Number(0),
            _ if self.peek() == "(" => TermKind::Call(name, self.items(depth)?),
            _ => TermKind::Name(name),
        })
    }

    /// What stands in the brackets that open here.
    fn items(&mut self, depth: usize) -> Result<Vec<Item>, Fault> {
        let open = self.at;
        self.at += 1;
        let mut items = Vec::new();
        while ![")", "]", "}"].iter().any(|close| self.eat(close)) {
            if *self.lexeme() == Lexeme::End {
                return Err(self
                    .place(open..open + 1)
                    .fault("this bracket is never closed"));
            }
            let start = self.at;
            let mut key = ["*", "**"]
                .into_iter()
                .find(|stars| self.eat(stars))
                .map(str::to_owned);
            let mut value = self.expression(depth + 1)?;
            let sign = self.peek();
            if self.eat("=") || self.eat(":") {
                key = Some(match (value.kind, sign) {
                    (TermKind::Name(name), "=") | (TermKind::Text(name), ":") => name,
                    _ => String::new(),
                });
                value = self.expression(depth + 1)?;
            }
            items.push(Item { key, value });
            if !self.eat(",") && self.at == start {
                self.at += 1;
            }
        }
        Ok(items)
    }
}
