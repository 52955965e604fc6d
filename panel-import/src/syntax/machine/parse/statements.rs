//! Statements.

use super::super::tree::{Loop, Node, Statement};
use super::Parser;
use crate::syntax::place::Fault;

const KEYWORDS: [&str; 12] = [
    "if",
    "while",
    "do",
    "for",
    "switch",
    "case",
    "default",
    "goto",
    "break",
    "continue",
    "return",
    "fallthrough",
];

impl<'a> Parser<'a, '_> {
    /// Statements in braces.
    pub fn block(&mut self) -> Result<Vec<Statement<'a>>, Fault> {
        self.expect("{")?;
        let mut statements = Vec::new();
        while !self.eat("}") {
            statements.push(self.statement()?);
        }
        Ok(statements)
    }

    fn statement(&mut self) -> Result<Statement<'a>, Fault> {
        self.nested(|parser| {
            let at = parser.here();
            if let Some(keyword) = KEYWORDS.into_iter().find(|it| parser.eat(it)) {
                return parser.after_keyword(keyword);
            }
            Ok(match (parser.peek(0), parser.peek(1)) {
                ("{", _) => Statement::Block(at, parser.block()?),
                (label, ":") if parser.is_name(0) => {
                    parser.skip(2);
                    Statement::Label(label)
                }
                _ if parser.is_type(0) || (parser.is_name(0) && parser.is_name(1)) => {
                    let kind = parser.specifiers()?;
                    Statement::Declaration(parser.variables(&kind)?)
                }
                _ => parser
                    .optional(";")?
                    .map_or(Statement::Block(at, Vec::new()), Statement::Expression),
            })
        })
    }

    /// An expression that may be left out, and the symbol that ends it.
    fn optional(&mut self, end: &str) -> Result<Option<Node<'a>>, Fault> {
        let value = (self.peek(0) != end)
            .then(|| self.expression())
            .transpose()?;
        self.expect(end).map(|()| value)
    }

    fn condition(&mut self) -> Result<Node<'a>, Fault> {
        self.expect("(")?;
        self.optional(")")?.ok_or_else(|| self.unexpected())
    }

    fn after_keyword(&mut self, keyword: &str) -> Result<Statement<'a>, Fault> {
        let at = self.last;
        let repeat = |condition, step, body| {
            Statement::Loop(Box::new(Loop {
                at,
                condition,
                runs_once: keyword == "do",
                step,
                body,
            }))
        };
        Ok(match keyword {
            "if" => {
                let (condition, then) = (self.condition()?, self.statement()?);
                let otherwise = self.eat("else").then(|| self.statement()).transpose()?;
                Statement::If(condition, then.into(), otherwise.map(Box::new))
            }
            "while" => repeat(Some(self.condition()?), None, self.statement()?),
            "do" => {
                let body = self.statement()?;
                self.expect("while")?;
                let condition = self.condition()?;
                self.expect(";")?;
                repeat(Some(condition), None, body)
            }
            "for" => {
                self.expect("(")?;
                let start = self.statement()?;
                let rest = repeat(self.optional(";")?, self.optional(")")?, self.statement()?);
                Statement::Block(at, vec![start, rest])
            }
            "switch" => Statement::Switch(self.condition()?, self.block()?),
            "case" | "default" => Statement::Case(self.optional(":")?),
            "return" => Statement::Return(self.optional(";")?),
            _ => {
                let statement = match keyword {
                    "goto" => Statement::Goto(self.files.text(self.name()?)),
                    "break" => Statement::Break,
                    "continue" => Statement::Continue,
                    _ => Statement::Block(at, Vec::new()),
                };
                self.expect(";")?;
                statement
            }
        })
    }
}
