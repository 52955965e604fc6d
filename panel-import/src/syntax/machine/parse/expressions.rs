//! Expressions and initialisers.

use super::super::tree::{Designator, Form, Node};
use super::Parser;
use crate::syntax::cpp::{Kind, Token, expr};
use crate::syntax::place::Fault;

/// Binary operators and their precedence, each before any that it starts with.
const BINARY: [(&str, u8); 18] = [
    ("||", 1),
    ("&&", 2),
    ("|", 3),
    ("^", 4),
    ("&", 5),
    ("==", 6),
    ("!=", 6),
    ("<<", 8),
    (">>", 8),
    ("<=", 7),
    (">=", 7),
    ("<", 7),
    (">", 7),
    ("+", 9),
    ("-", 9),
    ("*", 10),
    ("/", 10),
    ("%", 10),
];
const ASSIGNMENTS: [&str; 10] = ["<<=", ">>=", "|=", "&=", "^=", "+=", "-=", "*=", "/=", "%="];
const UNARY: [&str; 7] = ["-", "+", "!", "~", "*", "&", "sizeof"];

struct NoNames;

impl expr::Names for NoNames {}

impl<'a> Parser<'a, '_> {
    pub fn expression(&mut self) -> Result<Node<'a>, Fault> {
        self.nested(|parser| {
            let mut left = parser.assignment()?;
            while parser.eat(",") {
                parser.descend()?;
                left = node(
                    left.at,
                    Form::Binary(",", left.into(), parser.assignment()?.into()),
                );
            }
            Ok(left)
        })
    }

    fn assignment(&mut self) -> Result<Node<'a>, Fault> {
        let target = self.conditional()?;
        let operator = match ASSIGNMENTS.into_iter().find(|it| self.eat(it)) {
            Some(symbol) => symbol.strip_suffix('='),
            None if self.eat("=") => None,
            None => return Ok(target),
        };
        let value = self.nested(Self::assignment)?;
        Ok(node(
            target.at,
            Form::Assign(operator, target.into(), value.into()),
        ))
    }

    pub(super) fn conditional(&mut self) -> Result<Node<'a>, Fault> {
        let condition = self.nested(|parser| parser.binary(0))?;
        if !self.eat("?") {
            return Ok(condition);
        }
        let then = self.expression()?;
        self.expect(":")?;
        let otherwise = self.nested(Self::conditional)?;
        Ok(node(
            condition.at,
            Form::Conditional(condition.into(), then.into(), otherwise.into()),
        ))
    }

    fn binary(&mut self, above: u8) -> Result<Node<'a>, Fault> {
        let mut left = self.nested(Self::unary)?;
        while let Some((symbol, precedence)) =
            BINARY.into_iter().find(|(symbol, _)| self.sees(symbol))
            && precedence > above
            && !ASSIGNMENTS.iter().any(|it| self.sees(it))
        {
            self.skip(symbol.len());
            self.descend()?;
            let right = self.nested(|parser| parser.binary(precedence))?;
            left = node(left.at, Form::Binary(symbol, left.into(), right.into()));
        }
        Ok(left)
    }

    fn unary(&mut self) -> Result<Node<'a>, Fault> {
        let at = self.here();
        if let Some(symbol) = ["++", "--"].into_iter().find(|it| self.eat(it)) {
            let (target, one) = (self.nested(Self::unary)?, node(at, Form::Number(1)));
            return Ok(node(
                at,
                Form::Assign(Some(&symbol[..1]), target.into(), one.into()),
            ));
        }
        if let Some(symbol) = UNARY.into_iter().find(|it| self.eat(it)) {
            let is_of_type = symbol == "sizeof" && self.peek(0) == "(" && self.is_type(1);
            let operand = self.nested(if is_of_type {
                Self::primary
            } else {
                Self::unary
            })?;
            return Ok(node(at, Form::Unary(symbol, operand.into())));
        }
        if self.peek(0) != "(" || !self.is_type(1) {
            let primary = self.primary()?;
            return self.postfix(primary);
        }
        self.skip(1);
        let kind = self.type_name()?;
        self.expect(")")?;
        if self.peek(0) == "{" {
            let literal = node(at, Form::Literal(kind, self.initialiser()?.into()));
            return self.postfix(literal);
        }
        Ok(node(at, Form::Cast(kind, self.nested(Self::unary)?.into())))
    }

    fn postfix(&mut self, mut left: Node<'a>) -> Result<Node<'a>, Fault> {
        let at = left.at;
        let pointee = |pointer: Node<'a>| node(at, Form::Unary("*", pointer.into()));
        while let Some(symbol) = ["(", "[", ".", "->", "++", "--"]
            .into_iter()
            .find(|it| self.eat(it))
        {
            self.descend()?;
            left = match symbol {
                "(" => node(at, Form::Call(left.into(), self.arguments()?)),
                "[" => {
                    let index = self.expression()?;
                    self.expect("]")?;
                    pointee(node(at, Form::Binary("+", left.into(), index.into())))
                }
                "." => node(at, Form::Member(left.into(), self.files.text(self.name()?))),
                "->" => node(
                    at,
                    Form::Member(pointee(left).into(), self.files.text(self.name()?)),
                ),
                _ => node(
                    at,
                    Form::After(if symbol == "++" { 1 } else { -1 }, left.into()),
                ),
            };
        }
        Ok(left)
    }

    fn arguments(&mut self) -> Result<Vec<Node<'a>>, Fault> {
        let mut arguments = Vec::new();
        while !self.eat(")") {
            arguments.push(self.assignment()?);
            if self.peek(0) != ")" {
                self.expect(",")?;
            }
        }
        Ok(arguments)
    }

    fn primary(&mut self) -> Result<Node<'a>, Fault> {
        let at = self.here();
        let form = match self.rest.first().map(|token| token.kind) {
            _ if self.is_type(0) => Form::Type(self.type_name()?),
            Some(Kind::Name) => Form::Name(self.files.text(self.name()?)),
            Some(Kind::Number | Kind::Char) => {
                self.skip(1);
                Form::Number(expr::evaluate(self.files, &[at], &NoNames)?.cast_signed())
            }
            Some(Kind::String) => {
                let mut bytes = Vec::new();
                // A header's macro may stand between the pieces of a message.
                while self.here().kind == Kind::String && !self.rest.is_empty() || self.is_name(0) {
                    bytes.extend(unescaped(self.peek(0)));
                    self.skip(1);
                }
                Form::Text(bytes.into())
            }
            _ => {
                self.expect("(")?;
                let inner = match self.peek(0) {
                    "{" => node(at, Form::Block(self.block()?)),
                    _ => self.expression()?,
                };
                self.expect(")")?;
                return Ok(inner);
            }
        };
        Ok(node(at, form))
    }

    pub(super) fn initialiser(&mut self) -> Result<Node<'a>, Fault> {
        let at = self.here();
        if !self.eat("{") {
            return self.assignment();
        }
        let mut items = Vec::new();
        while !self.eat("}") {
            let mut path = Vec::new();
            while let Some(symbol) = [".", "["].into_iter().find(|it| self.eat(it)) {
                path.push(match symbol {
                    "." => Designator::Field(self.files.text(self.name()?)),
                    _ => Designator::Index(self.conditional()?),
                });
                self.eat("]");
            }
            if !path.is_empty() {
                self.expect("=")?;
            }
            items.push((path, self.nested(Self::initialiser)?));
            if self.peek(0) != "}" {
                self.expect(",")?;
            }
        }
        Ok(node(at, Form::List(items)))
    }
}

fn node(at: Token, form: Form<'_>) -> Node<'_> {
    Node { at, form }
}

/// The bytes of a string. Only `\x` and `\0` matter, since only they are used for data.
fn unescaped(quoted: &str) -> Vec<u8> {
    let mut pieces = quoted.trim_matches('"').split('\\');
    let mut bytes = pieces.next().unwrap_or_default().as_bytes().to_vec();
    for piece in pieces {
        let (radix, most, digits) = piece
            .strip_prefix('x')
            .map_or((8, 3, piece), |it| (16, 2, it));
        let length = digits
            .chars()
            .take(most)
            .take_while(|it| it.is_digit(radix))
            .count();
        bytes.extend(u8::from_str_radix(&digits[..length], radix));
        bytes.extend(&digits.as_bytes()[length..]);
    }
    bytes
}
