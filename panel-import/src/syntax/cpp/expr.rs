//! Evaluates integer expressions as `dtc` does: unsigned, in 64 bits, wrapping.
//!
//! C has negative numbers, so there an operation whose result would depend on the sign is refused.

use super::Language;
use super::lex::{Files, Gap, Kind, Token};
use crate::syntax::place::{Fault, excerpt};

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

/// The integer types that a cast may name, with the largest value that each keeps.
const TYPES: [(&str, u64); 15] = [
    ("gpio_num_t", u64::MAX),
    ("int8_t", i8::MAX as u64),
    ("uint8_t", u8::MAX as u64),
    ("u8", u8::MAX as u64),
    ("int16_t", i16::MAX as u64),
    ("uint16_t", u16::MAX as u64),
    ("u16", u16::MAX as u64),
    ("int32_t", i32::MAX as u64),
    ("int", i32::MAX as u64),
    ("long", i32::MAX as u64),
    ("uint32_t", u32::MAX as u64),
    ("u32", u32::MAX as u64),
    ("unsigned", u32::MAX as u64),
    ("size_t", u32::MAX as u64),
    ("uint64_t", u64::MAX),
];

/// What the names in an expression stand for.
pub trait Names {
    fn value(&self, files: &Files, name: Token) -> Result<u64, Fault> {
        Err(files.unknown_macro(name))
    }

    /// Answers the operator `defined` of `#if`.
    fn is_defined(&self, _name: &str) -> Option<bool> {
        None
    }
}

/// Evaluates `tokens`, which is not empty.
pub fn evaluate(files: &Files, tokens: &[Token], names: &dyn Names) -> Result<u64, Fault> {
    let mut expression = Expression {
        files,
        tokens,
        at: 0,
        names,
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
    names: &'a dyn Names,
}

impl Expression<'_> {
    fn unexpected(&self) -> Fault {
        let token = self.tokens[self.at.min(self.tokens.len() - 1)];
        if token.kind == Kind::Name {
            return self.files.unknown_macro(token);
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
            let is_negative = left.max(right) > i64::MAX as u64;
            let needs_sign = matches!(*symbol, "/" | "%" | ">>" | "<" | ">" | "<=" | ">=");
            if is_negative && needs_sign && self.files.language == Language::C {
                return Err(self.files.fault(operator, "an operand is negative"));
            }
            left = operation(left, right)
                .ok_or_else(|| self.files.fault(operator, "division by zero"))?;
        }
        Ok(left)
    }

    /// Reads `(type)` or `static_cast<type>`, and gives the largest value of that type.
    fn cast(&mut self) -> Option<u64> {
        let rest = self.tokens[self.at..].iter().take(4);
        let words: Vec<&str> = rest.map(|&token| self.files.text(token)).collect();
        let (name, length) = match words[..] {
            ["(", name, ")", ..] => (name, 3),
            ["(", "unsigned", "int" | "long", ")"] => ("unsigned", 4),
            ["static_cast", "<", name, ">"] => (name, 4),
            _ => return None,
        };
        let &(_, largest) = TYPES.iter().find(|(known, _)| *known == name)?;
        self.at += length;
        Some(largest)
    }

    fn unary(&mut self, depth: usize) -> Result<u64, Fault> {
        let token = *self.tokens.get(self.at).ok_or_else(|| self.unexpected())?;
        if depth > MAX_DEPTH {
            return Err(self.files.fault(
                token,
                format!("the expression is nested more than {MAX_DEPTH} deep"),
            ));
        }
        if let Some(largest) = self.cast() {
            let value = Some(self.unary(depth + 1)?).filter(|&value| value <= largest);
            return value.ok_or_else(|| self.files.fault(token, "this cast changes the value"));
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
                    .and_then(|name| self.names.is_defined(name))
                    .ok_or_else(|| self.unexpected())?;
                self.at += 1;
                if parenthesised {
                    self.expect(")")?;
                }
                Ok(answer.into())
            }
            (Kind::Name, _) => self.names.value(self.files, token),
            (Kind::Parameter, _) => {
                let message = format!("`{}` is a parameter of this macro", excerpt(text));
                Err(self.files.fault(token, message))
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
    let text = text.to_ascii_lowercase().replace('\'', "");
    let digits = text.trim_end_matches(['u', 'l']);
    if let Some(hex) = digits.strip_prefix("0x") {
        return u64::from_str_radix(hex, 16).ok();
    }
    if let Some((mantissa, exponent)) = digits.split_once('e') {
        let scale = 10_u64.checked_pow(exponent.parse().ok()?)?;
        return mantissa.parse::<u64>().ok()?.checked_mul(scale);
    }
    u64::from_str_radix(digits, if digits.starts_with('0') { 8 } else { 10 }).ok()
}
