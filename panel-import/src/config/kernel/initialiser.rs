//! Finds the `struct TYPE NAME = { ... }` definitions of a C file and evaluates their fields.

use std::ops::Range;

use super::tokens::{Kind, Token};
use crate::Problem;

/// How deep braces or parentheses may nest.
const MAX_DEPTH: usize = 16;
const MAX_STRUCT_BYTES: usize = 8 << 10;

/// One initialised variable.
pub(super) struct Definition<'a> {
    /// The tag after `struct`.
    pub kind: &'a str,
    pub name: Token<'a>,
    /// The elements of an array, or the one value of a plain variable.
    pub elements: Result<Vec<Fields<'a>>, Problem>,
}

/// The fields of one struct value. Nested ones have dotted names, such as `size.width`, and
/// positional ones their index, such as `hactive.1`.
#[derive(Clone)]
pub(super) struct Fields<'a> {
    pub span: Range<usize>,
    fields: Vec<(String, Expression<'a>)>,
}

/// The tokens of one field's value; never empty.
#[derive(Clone, Copy)]
pub(super) struct Expression<'a>(&'a [Token<'a>]);

/// Every struct definition in `tokens`. One that cannot be read does not hide the others.
pub(super) fn definitions<'a>(tokens: &'a [Token<'a>]) -> Result<Vec<Definition<'a>>, Problem> {
    let mut found = Vec::new();
    let mut rest = tokens;
    while let Some(open) = rest
        .windows(2)
        .position(|w| w[0].text == "=" && w[1].text == "{")
    {
        let (before, after) = (&rest[..open], &rest[open + 1..]);
        let (body, tail) = braced(after).ok_or_else(|| {
            Problem::new(
                "this `{` is never closed: is the file cut?",
                after[0].span(),
            )
        })?;
        if let Some((kind, name, is_array)) = declaration(before) {
            let elements = if is_array {
                elements(body)
            } else {
                Fields::new(body, name.span()).map(|fields| vec![fields])
            };
            found.push(Definition {
                kind,
                name,
                elements,
            });
        }
        rest = tail;
    }
    Ok(found)
}

/// The struct tag and the name that `tokens` end by declaring, and whether it is an array.
fn declaration<'a>(tokens: &[Token<'a>]) -> Option<(&'a str, Token<'a>, bool)> {
    let start = tokens
        .iter()
        .rposition(|t| matches!(t.text, "struct" | ";"))?;
    let [keyword, kind, rest @ ..] = &tokens[start..] else {
        return None;
    };
    let name = rest
        .iter()
        .find(|t| t.text != "const" && !t.text.starts_with("__"))?;
    (keyword.text == "struct" && name.kind == Kind::Word)
        .then(|| (kind.text, *name, rest.iter().any(|t| t.text == "[")))
}

/// Splits `{ body } tail`.
fn braced<'a>(tokens: &'a [Token<'a>]) -> Option<(&'a [Token<'a>], &'a [Token<'a>])> {
    if tokens.first()?.text != "{" {
        return None;
    }
    let mut depth = 0;
    let close = tokens.iter().position(|token| {
        depth += i32::from(token.text == "{") - i32::from(token.text == "}");
        depth == 0
    })?;
    Some((&tokens[1..close], &tokens[close + 1..]))
}

/// The comma-separated items between a pair of braces.
fn items<'a>(body: &'a [Token<'a>]) -> impl Iterator<Item = &'a [Token<'a>]> {
    let mut depth = 0;
    body.split(move |token| {
        depth += i32::from(matches!(token.text, "{" | "("));
        depth -= i32::from(matches!(token.text, "}" | ")"));
        depth == 0 && token.text == ","
    })
    .filter(|item| !item.is_empty())
}

fn elements<'a>(body: &'a [Token<'a>]) -> Result<Vec<Fields<'a>>, Problem> {
    // Only a directive between the elements is harmless: each element is read on its own.
    items(body)
        .filter_map(|item| Some(&item[item.iter().position(|t| t.kind != Kind::Directive)?..]))
        .map(|item| match braced(item) {
            Some((body, tail)) if tail.iter().all(|t| t.kind == Kind::Directive) => {
                Fields::new(body, item[0].span())
            }
            _ => Err(Expression(item).unreadable("an element in braces")),
        })
        .collect()
}

impl<'a> Fields<'a> {
    fn new(body: &'a [Token<'a>], span: Range<usize>) -> Result<Self, Problem> {
        if let Some(directive) = body.iter().find(|token| token.kind == Kind::Directive) {
            return Err(Problem::new(
                "its values depend on the preprocessor: remove the branch that your kernel does not build",
                directive.span(),
            ));
        }
        if body
            .last()
            .is_some_and(|last| last.span().end - body[0].start > MAX_STRUCT_BYTES)
        {
            return Err(Problem::new(
                "this value is too long to describe a panel",
                span,
            ));
        }
        let mut fields = Fields {
            span,
            fields: Vec::new(),
        };
        fields.collect(body, "", 0)?;
        Ok(fields)
    }

    fn collect(
        &mut self,
        body: &'a [Token<'a>],
        prefix: &str,
        depth: usize,
    ) -> Result<(), Problem> {
        for (index, item) in items(body).enumerate() {
            let (name, value) = match item.iter().position(|token| token.text == "=") {
                Some(equals) if item[0].text == "." && equals + 1 < item.len() => (
                    item[1..equals].iter().map(|t| t.text).collect(),
                    &item[equals + 1..],
                ),
                _ => (index.to_string(), item),
            };
            let path = format!("{prefix}{name}");
            if depth >= MAX_DEPTH {
                return Err(Problem::new(
                    "this field is nested too deeply",
                    item[0].span(),
                ));
            }
            match braced(value) {
                Some((inner, [])) => self.collect(inner, &format!("{path}."), depth + 1)?,
                _ => self.fields.push((path, Expression(value))),
            }
        }
        Ok(())
    }

    /// Removes a field and returns its value: the last one, if it is given twice, as in C.
    pub fn take(&mut self, name: &str) -> Option<Expression<'a>> {
        self.fields
            .extract_if(.., |(path, _)| path == name)
            .last()
            .map(|(_, value)| value)
    }

    /// Removes a numeric field. One that is not given is 0, as in C.
    pub fn number(&mut self, name: &str) -> Result<u32, Problem> {
        self.take(name).map_or(Ok(0), |value| value.number())
    }

    /// The fields that nobody took.
    pub fn rest(&self) -> impl Iterator<Item = (&str, Expression<'a>)> {
        self.fields
            .iter()
            .map(|(path, value)| (path.as_str(), *value))
    }
}

impl<'a> Expression<'a> {
    pub fn span(&self) -> Range<usize> {
        self.0[0].start..self.0[self.0.len() - 1].span().end
    }

    /// The value as written, without spaces; cut if it is too long to show.
    pub fn text(&self) -> String {
        self.0
            .iter()
            .flat_map(|token| token.text.chars())
            .take(200)
            .collect()
    }

    fn unreadable(&self, expected: &str) -> Problem {
        Problem::new(format!("`{}` is not {expected}", self.text()), self.span())
    }

    /// The content of a string literal.
    pub fn string(&self) -> Option<&'a str> {
        let [token] = self.0 else { return None };
        token.text.strip_prefix('"')?.strip_suffix('"')
    }

    /// The variable in `&name`, `name` or `&name[0]`.
    pub fn reference(&self) -> Result<&'a str, Problem> {
        let tokens = if self.0[0].text == "&" {
            &self.0[1..]
        } else {
            self.0
        };
        match tokens {
            [name] => Ok(name.text),
            [name, index @ ..] if Expression(index).text() == "[0]" => Ok(name.text),
            _ => Err(self.unreadable("the address of a variable")),
        }
    }

    /// The names in `A | B | C`.
    pub fn flags(&self) -> Result<Vec<String>, Problem> {
        let names = self
            .0
            .iter()
            .filter(|t| !matches!(t.text, "|" | "(" | ")" | "0"));
        names
            .map(|&name| match name.kind {
                Kind::Word => Ok(name.text.to_owned()),
                _ => Err(self.unreadable("a list of flags joined by `|`")),
            })
            .collect()
    }

    /// The value of integer literals joined by `+ - * /` and parentheses.
    pub fn number(&self) -> Result<u32, Problem> {
        let mut rest = self.0;
        sum(&mut rest, 0)
            .filter(|_| rest.is_empty())
            .and_then(|value| u32::try_from(value).ok())
            .ok_or_else(|| {
                self.unreadable(
                    "plain arithmetic that gives a 32-bit count (macros are not expanded)",
                )
            })
    }
}

fn eat(tokens: &mut &[Token], text: &str) -> bool {
    let found = tokens.first().is_some_and(|token| token.text == text);
    *tokens = &tokens[usize::from(found)..];
    found
}

fn sum(tokens: &mut &[Token], depth: usize) -> Option<i64> {
    let mut value = product(tokens, depth)?;
    loop {
        value = if eat(tokens, "+") {
            value.checked_add(product(tokens, depth)?)?
        } else if eat(tokens, "-") {
            value.checked_sub(product(tokens, depth)?)?
        } else {
            return Some(value);
        };
    }
}

fn product(tokens: &mut &[Token], depth: usize) -> Option<i64> {
    let mut value = operand(tokens, depth)?;
    loop {
        value = if eat(tokens, "*") {
            value.checked_mul(operand(tokens, depth)?)?
        } else if eat(tokens, "/") {
            value.checked_div(operand(tokens, depth)?)?
        } else {
            return Some(value);
        };
    }
}

fn operand(tokens: &mut &[Token], depth: usize) -> Option<i64> {
    if depth < MAX_DEPTH && eat(tokens, "(") {
        return sum(tokens, depth + 1).filter(|_| eat(tokens, ")"));
    }
    let literal = tokens.split_off_first()?.text.to_ascii_lowercase();
    let digits = literal.trim_end_matches(['u', 'l']);
    match digits.strip_prefix("0x") {
        Some(hex) => i64::from_str_radix(hex, 16).ok(),
        None if digits.starts_with('0') => i64::from_str_radix(digits, 8).ok(),
        None => digits.parse().ok(),
    }
}
