//! Evaluates C integer expressions as `dtc` does: unsigned, in 64 bits, wrapping.

use super::lex::{Files, Gap, Kind, Token};
use super::unknown_macro;
use crate::config::place::{Fault, excerpt};

const MAX_DEPTH: usize = 64;

type Operation = fn(u64, u64) -> Option<u64>;

/// Binary operators and their precedence, each before any that it starts with.
const OPERATORS: [(&str, u8, Operation); 18] = [
    ("||", 1, |a, b| Some((a != 0 || b != 0).into())),
    ("&&", 2, |a, b| Some((a != 0 && b != 0).into())),
    ("|", 3, |a, b| Some(a | b)),
    ("^", 4, |a, b| Some(a ^ b)),
    ("&", 5, |a, b| Some(a & b)),
    ("==", 6, |a, b| Some((a == b).into())),
    ("!=", 6, |a, b| Some((a != b).into())),
    ("<<", 8, |a, b| Some(if b < 64 { a << b } else { 0 })),
    (">>", 8, |a, b| Some(if b < 64 { a >> b } else { 0 })),
    ("<=", 7, |a, b| Some((a <= b).into())),
    (">=", 7, |a, b| Some((a >= b).into())),
    ("<", 7, |a, b| Some((a < b).into())),
    (">", 7, |a, b| Some((a > b).into())),
    ("+", 9, |a, b| Some(a.wrapping_add(b))),
    ("-", 9, |a, b| Some(a.wrapping_sub(b))),
    ("*", 10, |a, b| Some(a.wrapping_mul(b))),
    ("/", 10, u64::checked_div),
    ("%", 10, u64::checked_rem),
];

/// Evaluates `tokens`, which is not empty. `defined` answers the operator of that name in `#if`.
pub(super) fn evaluate(
    files: &Files,
    tokens: &[Token],
    defined: &dyn Fn(&str) -> Option<bool>,
) -> Result<u64, Fault> {
    let mut expression = Expression {
        files,
        tokens,
        at: 0,
        defined,
    };
    let value = expression.conditional(0)?;
    if expression.at < tokens.len() {
        return Err(expression.unexpected());
    }
    Ok(value)
}

struct Expression<'a> {
    files: &'a Files,
    tokens: &'a [Token],
    at: usize,
    defined: &'a dyn Fn(&str) -> Option<bool>,
}

impl Expression<'_> {
    fn unexpected(&self) -> Fault {
        let token = self.tokens[self.at.min(self.tokens.len() - 1)];
        if token.kind == Kind::Name {
            return unknown_macro(self.files, token);
        }
        self.files.fault(
            token,
            format!(
                "`{}` is out of place in a number",
                excerpt(self.files.text(token))
            ),
        )
    }

    fn sees(&self, symbol: &str) -> bool {
        (0..symbol.len()).all(|index| {
            self.tokens.get(self.at + index).is_some_and(|&token| {
                self.files.text(token) == &symbol[index..=index]
                    && (index == 0 || token.gap == Gap::None)
            })
        })
    }

    fn eat(&mut self, symbol: &str) -> bool {
        let seen = self.sees(symbol);
        self.at += if seen { symbol.len() } else { 0 };
        seen
    }

    fn expect(&mut self, symbol: &str) -> Result<(), Fault> {
        if self.eat(symbol) {
            Ok(())
        } else {
            Err(self.unexpected())
        }
    }

    fn conditional(&mut self, depth: usize) -> Result<u64, Fault> {
        let condition = self.binary(0, depth)?;
        if !self.eat("?") {
            return Ok(condition);
        }
        let then = self.conditional(depth + 1)?;
        self.expect(":")?;
        let otherwise = self.conditional(depth + 1)?;
        Ok(if condition != 0 { then } else { otherwise })
    }

    fn binary(&mut self, above: u8, depth: usize) -> Result<u64, Fault> {
        let mut left = self.unary(depth)?;
        while let Some((symbol, precedence, operation)) =
            OPERATORS.iter().find(|(symbol, ..)| self.sees(symbol))
        {
            if *precedence <= above {
                break;
            }
            let operator = self.tokens[self.at];
            self.at += symbol.len();
            let right = self.binary(*precedence, depth)?;
            left = operation(left, right)
                .ok_or_else(|| self.files.fault(operator, "division by zero"))?;
        }
        Ok(left)
    }

    fn unary(&mut self, depth: usize) -> Result<u64, Fault> {
        let token = *self.tokens.get(self.at).ok_or_else(|| self.unexpected())?;
        if depth > MAX_DEPTH {
            return Err(self.files.fault(
                token,
                format!("the expression is nested more than {MAX_DEPTH} deep"),
            ));
        }
        let text = self.files.text(token);
        self.at += 1;
        match (token.kind, text) {
            (_, "-") => Ok(self.unary(depth + 1)?.wrapping_neg()),
            (_, "~") => Ok(!self.unary(depth + 1)?),
            (_, "!") => Ok((self.unary(depth + 1)? == 0).into()),
            (_, "(") => {
                let value = self.conditional(depth + 1)?;
                self.expect(")").map(|()| value)
            }
            (_, "defined") => {
                let parenthesised = self.eat("(");
                let name = self.tokens.get(self.at).map(|&name| self.files.text(name));
                let answer = name
                    .and_then(self.defined)
                    .ok_or_else(|| self.unexpected())?;
                self.at += 1;
                if parenthesised {
                    self.expect(")")?;
                }
                Ok(answer.into())
            }
            (Kind::Char, _) if text.len() == 3 => Ok(text.as_bytes()[1].into()),
            (Kind::Number, _) => literal(text).ok_or_else(|| {
                self.files
                    .fault(token, format!("`{}` is not a whole number", excerpt(text)))
            }),
            _ => {
                self.at -= 1;
                Err(self.unexpected())
            }
        }
    }
}

fn literal(text: &str) -> Option<u64> {
    let digits = text.trim_end_matches(['U', 'L', 'u', 'l']);
    match digits.strip_prefix("0x").or(digits.strip_prefix("0X")) {
        Some(hex) => u64::from_str_radix(hex, 16).ok(),
        None => u64::from_str_radix(digits, if digits.starts_with('0') { 8 } else { 10 }).ok(),
    }
}
