//! Splits Python into tokens, and decodes its literals.

use std::ops::Range;
use std::rc::Rc;

use panel_spec::Source;

use crate::syntax::place::{Fault, Place};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Lexeme {
    Name,
    /// `None` for one that is not whole, or is too large.
    Number(Option<i64>),
    Text(String),
    Bytes(Vec<u8>),
    Symbol,
    /// The end of a statement.
    End,
}

pub(super) struct Word {
    pub lexeme: Lexeme,
    pub range: Range<usize>,
}

const PAIRS: [&str; 12] = [
    "**", "//", "<<", ">>", "==", "!=", "<=", ">=", "+=", "-=", "*=", "|=",
];

pub(super) fn words(source: &Rc<Source>) -> Result<Vec<Word>, Fault> {
    let text = &source.text[..];
    let mut words = Vec::new();
    let (mut at, mut depth) = (0, 0_usize);
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let run = |is_part: fn(char) -> bool| rest.find(|c| !is_part(c)).unwrap_or(rest.len());
        let name = run(|c| c.is_alphanumeric() || c == '_');
        let (lexeme, length) = match first {
            '#' => (None, run(|c| c != '\n')),
            '\\' if rest[1..].starts_with('\n') => (None, 2),
            '\n' | ';' => ((depth == 0).then_some(Lexeme::End), 1),
            _ if first.is_whitespace() => (None, first.len_utf8()),
            '0'..='9' => {
                let length = run(|c| c.is_ascii_alphanumeric() || matches!(c, '_' | '.'));
                (Some(Lexeme::Number(number(&rest[..length]))), length)
            }
            _ if is_prefix(&rest[..name]) && rest[name..].starts_with(['"', '\'']) => {
                let here = Place::Text(source.clone(), at..at + name + 1);
                let (lexeme, length) = literal(rest, name).map_err(|why| here.fault(why))?;
                (Some(lexeme), length)
            }
            _ if name > 0 => (Some(Lexeme::Name), name),
            _ => {
                depth += usize::from("([{".contains(first));
                depth = depth.saturating_sub(")]}".contains(first).into());
                let is_pair = PAIRS.iter().any(|pair| rest.starts_with(pair));
                (
                    Some(Lexeme::Symbol),
                    if is_pair { 2 } else { first.len_utf8() },
                )
            }
        };
        let range = at..at + length;
        words.extend(lexeme.map(|lexeme| Word { lexeme, range }));
        at += length;
    }
    Ok(words)
}

fn is_prefix(letters: &str) -> bool {
    letters.len() <= 2 && letters.chars().all(|c| "bfruBFRU".contains(c))
}

fn number(text: &str) -> Option<i64> {
    let text = text.replace('_', "").to_ascii_lowercase();
    for (prefix, radix) in [("0x", 16), ("0o", 8), ("0b", 2)] {
        if let Some(digits) = text.strip_prefix(prefix) {
            return i64::from_str_radix(digits, radix).ok();
        }
    }
    text.parse().ok()
}

/// The string or bytes that `text` starts with, after a prefix of this length, and their length.
fn literal(text: &str, prefix: usize) -> Result<(Lexeme, usize), &'static str> {
    let has = |letters: [char; 2]| text[..prefix].contains(letters);
    let mark = &text[prefix..=prefix];
    let triple = mark.repeat(3);
    let quote = if text[prefix..].starts_with(&triple) {
        &triple
    } else {
        mark
    };
    let mut rest = &text.as_bytes()[prefix + quote.len()..];
    let mut bytes = Vec::new();
    while !rest.starts_with(quote.as_bytes()) {
        rest = match rest {
            [] => return Err("this string is never closed"),
            [b'\n', ..] if quote.len() == 1 => return Err("this string is never closed"),
            [b'\\', escaped, after @ ..] if has(['r', 'R']) => {
                bytes.extend([b'\\', *escaped]);
                after
            }
            [b'\\', after @ ..] => escape(after, &mut bytes)?,
            [byte, after @ ..] => {
                bytes.push(*byte);
                after
            }
        };
    }
    let lexeme = match has(['b', 'B']) {
        true => Lexeme::Bytes(bytes),
        false => Lexeme::Text(String::from_utf8_lossy(&bytes).into_owned()),
    };
    Ok((lexeme, text.len() - rest.len() + quote.len()))
}

/// Decodes what follows a backslash, and gives the rest.
fn escape<'a>(text: &'a [u8], bytes: &mut Vec<u8>) -> Result<&'a [u8], &'static str> {
    let value = |digits: &[u8], radix: u32| {
        let add = |sum: u32, &digit: &u8| Some(sum * radix + char::from(digit).to_digit(radix)?);
        digits
            .iter()
            .try_fold(0, add)
            .map(|sum| sum.to_le_bytes()[0])
    };
    let octal = text
        .iter()
        .take(3)
        .take_while(|byte| (b'0'..=b'7').contains(byte))
        .count();
    let (byte, length) = match text {
        [b'x', digits @ ..] => {
            let byte = digits.get(..2).and_then(|digits| value(digits, 16));
            (
                Some(byte.ok_or("`\\x` in this string lacks its two hexadecimal digits")?),
                3,
            )
        }
        _ if octal > 0 => (value(&text[..octal], 8), octal),
        [b'\n', ..] => (None, 1),
        [same @ (b'\\' | b'\'' | b'"'), ..] => (Some(*same), 1),
        [letter, ..] => match b"abtnvfr"
            .iter()
            .zip(7..)
            .find(|(known, _)| *known == letter)
        {
            Some((_, code)) => (Some(code), 1),
            None => (Some(b'\\'), 0),
        },
        [] => (None, 0),
    };
    bytes.extend(byte);
    Ok(&text[length..])
}
