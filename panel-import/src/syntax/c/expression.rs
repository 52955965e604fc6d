//! One expression of a C file.

use super::program::Program;
use crate::syntax::cpp::{Files, Kind, Token, expr};
use crate::syntax::place::{Fault, Place, excerpt};

/// Names from a library's headers, with their values.
pub type Symbols<'a> = &'a [(&'a str, u64)];

#[derive(Clone, Copy)]
pub struct Expression<'p> {
    program: &'p Program<'p>,
    /// Never empty.
    tokens: &'p [Token],
}

struct Names<'p> {
    program: &'p Program<'p>,
    symbols: Symbols<'p>,
    /// Whether a name was the reason for a failure.
    has_failed: std::cell::Cell<bool>,
}

impl expr::Names for Names<'_> {
    fn value(&self, files: &Files, name: Token) -> Result<u64, Fault> {
        let text = files.text(name);
        let mut symbols = [("false", 0), ("true", 1)].iter().chain(self.symbols);
        let symbol = symbols
            .find(|(known, _)| *known == text)
            .map(|&(_, value)| value);
        if let Some(value) = symbol.or_else(|| self.program.constant(name)) {
            return Ok(value);
        }
        self.has_failed.set(true);
        let shown = excerpt(text);
        Err(match self.program.unit.macro_doubt(text) {
            Some(doubt) => doubt.prefixed(&format!("`{shown}` is defined under a condition: ")),
            None => files
                .fault(
                    name,
                    format!("`{shown}` is not a macro or a constant of this file"),
                )
                .hint("a variable, or a macro from the build or another folder, is never guessed"),
        })
    }
}

impl<'p> Expression<'p> {
    pub fn new(program: &'p Program<'p>, tokens: &'p [Token]) -> Self {
        Self { program, tokens }
    }

    pub fn place(&self) -> Place {
        let last = self.tokens[self.tokens.len() - 1];
        self.program.unit.files.place(self.tokens[0], last)
    }

    fn words(&self) -> impl Iterator<Item = &'p str> {
        self.tokens.iter().map(|&token| self.program.text(token))
    }

    /// The value as written, without spaces. It is cut if it is too long to show.
    pub fn text(&self) -> String {
        self.words().flat_map(str::chars).take(200).collect()
    }

    /// Whether it is taken from another structure, as in `config->width`.
    pub fn is_copied(&self) -> bool {
        let text = self.text();
        self.tokens[0].kind == Kind::Name && (text.contains('.') || text.contains("->"))
    }

    /// The content of a string literal.
    pub fn string(&self) -> Option<&'p str> {
        let &[token] = self.tokens else { return None };
        self.program
            .text(token)
            .strip_prefix('"')?
            .strip_suffix('"')
    }

    /// The variable in `&name`, `name`, `&name[0]` or `(void *)&name`.
    pub fn reference(&self) -> Option<&'p str> {
        let words: Vec<&str> = self.words().take(12).collect();
        let start = words
            .iter()
            .position(|&word| word == "&")
            .map_or(0, |at| at + 1);
        match words[start..] {
            [name] | [name, "[", "0", "]"] => Some(name),
            _ => None,
        }
    }

    /// The names in `A | B | C`.
    pub fn flags(&self) -> Result<Vec<&'p str>, Fault> {
        let is_filler =
            |token: &&Token| matches!(self.program.text(**token), "|" | "(" | ")" | "0");
        let names = self.tokens.iter().filter(|token| !is_filler(token));
        let name = |&token: &Token| match token.kind {
            Kind::Name => Ok(self.program.text(token)),
            _ => Err(self.fault("is not a list of flags joined by `|`")),
        };
        names.map(name).collect()
    }

    pub fn fault(&self, what: &str) -> Fault {
        self.place()
            .fault(format!("`{}` {what}", excerpt(&self.text())))
    }

    pub fn number(&self) -> Result<u32, Fault> {
        self.number_with(&[])
    }

    pub fn number_with(&self, symbols: Symbols) -> Result<u32, Fault> {
        u32::try_from(self.bits(symbols)?)
            .map_err(|_| self.fault("is negative, or does not fit in 32 bits"))
    }

    /// A number that may be negative.
    pub fn signed(&self) -> Result<i64, Fault> {
        self.bits(&[]).map(u64::cast_signed)
    }

    /// The value in two's complement.
    pub(super) fn bits(&self, symbols: Symbols) -> Result<u64, Fault> {
        let names = Names {
            program: self.program,
            symbols,
            has_failed: false.into(),
        };
        let value = expr::evaluate(&self.program.unit.files, self.tokens, &names);
        value.map_err(|fault| match names.has_failed.get() {
            true => fault,
            false => fault.prefixed(&format!(
                "`{}` is not plain arithmetic: ",
                excerpt(&self.text())
            )),
        })
    }
}

impl Program<'_> {
    /// The macros and constants with a wanted name whose value is a known number, by name.
    pub fn named_numbers(&self, is_wanted: impl Fn(&str) -> bool) -> Vec<(&str, i64)> {
        let macros = self
            .unit
            .macros()
            .filter(|(name, body)| is_wanted(name) && !body.is_empty());
        let macros = macros
            .filter_map(|(name, body)| Some((name, Expression::new(self, body).signed().ok()?)));
        let constants = self
            .declarations
            .iter()
            .filter_map(|(&name, all)| match all[..] {
                [(None, Some(value))] if is_wanted(name) => Some((name, value.cast_signed())),
                _ => None,
            });
        let mut numbers: Vec<(&str, i64)> = macros.chain(constants).collect();
        numbers.sort_unstable();
        numbers
    }
}
