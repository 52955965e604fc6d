//! Cells such as `TH-THp-1`, `2Tc` and `0.3*VDD`.

use super::{Decimal, Fault};

const MAX_LENGTH: usize = 200;
const MAX_DEPTH: usize = 8;

/// A constant plus multiples of symbols.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Formula {
    pub constant: Decimal,
    /// A symbol may come more than once.
    pub terms: Vec<(Decimal, String)>,
}

impl Formula {
    pub fn parse(text: &str) -> Result<Self, Fault> {
        if text.len() > MAX_LENGTH {
            return Err(Fault::new(
                format!("this cell is longer than {MAX_LENGTH} characters"),
                "put words in the row's `note`",
            ));
        }
        let mut parser = Parser {
            cell: text,
            rest: text,
        };
        let formula = parser.sum(0)?;
        if !parser.rest.trim().is_empty() {
            return Err(parser.unexpected());
        }
        // `10-20` is a range, and reading it as -10 would be a guess.
        if formula.terms.is_empty() {
            return Err(Fault::new(
                format!("`{text}` is not one number"),
                "write the two ends of a range as `min` and `max`",
            ));
        }
        Ok(formula)
    }

    fn map(self, scale: impl Fn(Decimal) -> Option<Decimal>) -> Option<Self> {
        let terms = self
            .terms
            .into_iter()
            .map(|(factor, symbol)| Some((scale(factor)?, symbol)))
            .collect::<Option<_>>()?;
        Some(Self {
            constant: scale(self.constant)?,
            terms,
        })
    }
}

struct Parser<'a> {
    cell: &'a str,
    rest: &'a str,
}

impl<'a> Parser<'a> {
    fn eat(&mut self, marks: &[char]) -> bool {
        self.rest = self.rest.trim_start();
        self.rest
            .strip_prefix(marks)
            .map(|rest| self.rest = rest)
            .is_some()
    }

    fn take(&mut self, keep: impl Fn(char) -> bool) -> &'a str {
        let (word, rest) = self
            .rest
            .split_at(self.rest.find(|c| !keep(c)).unwrap_or(self.rest.len()));
        self.rest = rest;
        word
    }

    fn unexpected(&self) -> Fault {
        let hint = match self.rest.trim_start().chars().next() {
            Some('<' | '>' | '≤' | '≥' | '≦' | '≧') => {
                "leave the sign out, and put the bound in `min` or `max`"
            }
            Some('±' | '~' | '～' | '.') => "write the two ends of a range as `min` and `max`",
            Some(',') => "write decimals with a point, and no commas in a formula",
            _ => {
                "a cell holds a number, TBD or a formula such as \"TH-664\"; put words in the \
                 row's `note`"
            }
        };
        Fault::new(
            format!("`{}` is neither a number nor a formula", self.cell),
            hint,
        )
    }

    fn inexact(&self) -> Fault {
        Fault::new(
            format!("`{}` cannot be worked out exactly", self.cell),
            "a formula only adds, subtracts and scales symbols by exact decimals",
        )
    }

    fn sum(&mut self, depth: usize) -> Result<Formula, Fault> {
        let mut sum = Formula::default();
        let mut negative = !self.eat(&['+']) && self.eat(&['-']);
        loop {
            let next = self.product(depth)?;
            let next = next
                .map(|number| Some(if negative { number.negated() } else { number }))
                .ok_or_else(|| self.inexact())?;
            sum.constant = sum
                .constant
                .plus(next.constant)
                .ok_or_else(|| self.inexact())?;
            sum.terms.extend(next.terms);
            negative = self.eat(&['-']);
            if !negative && !self.eat(&['+']) {
                return Ok(sum);
            }
        }
    }

    fn product(&mut self, depth: usize) -> Result<Formula, Fault> {
        let mut left = self.factor(depth)?;
        loop {
            let divide = self.eat(&['/']);
            let lone_x = self.rest.starts_with("x ") && self.eat(&['x']);
            let implied = left.terms.is_empty() && self.rest.starts_with(char::is_alphabetic);
            if !(divide || lone_x || implied || self.eat(&['*', '×', '·'])) {
                return Ok(left);
            }
            let right = self.factor(depth)?;
            let result = match (left.terms.is_empty(), right.terms.is_empty()) {
                (_, true) if divide => left.map(|number| number.over(right.constant)),
                (_, true) => left.map(|number| number.times(right.constant)),
                (true, false) if !divide => right.map(|number| number.times(left.constant)),
                _ => None,
            };
            left = result.ok_or_else(|| self.inexact())?;
        }
    }

    fn factor(&mut self, depth: usize) -> Result<Formula, Fault> {
        if self.eat(&['(']) {
            if depth == MAX_DEPTH {
                return Err(Fault::new(
                    format!("this formula nests more than {MAX_DEPTH} deep"),
                    "multiply the parentheses out",
                ));
            }
            let inner = self.sum(depth + 1)?;
            return if self.eat(&[')']) {
                Ok(inner)
            } else {
                Err(self.unexpected())
            };
        }
        if self.rest.starts_with(char::is_alphabetic) {
            let symbol = self.take(|c| c.is_alphanumeric() || c == '_');
            return Ok(Formula {
                constant: Decimal::default(),
                terms: vec![(Decimal::ONE, symbol.to_owned())],
            });
        }
        match self.take(|c| c.is_ascii_digit() || c == '.') {
            "" => Err(self.unexpected()),
            digits => Ok(Formula {
                constant: Decimal::parse(digits)?,
                terms: Vec::new(),
            }),
        }
    }
}
