//! Encodes a property's value as `dtc` would.

use crate::syntax::cpp::{Files, Gap, Kind, Token, expr};
use crate::syntax::devicetree::tree::Payload;
use crate::syntax::place::{Fault, excerpt};

/// What the reader of a tree knows, and the syntax does not.
#[derive(Clone, Copy)]
pub struct Vocabulary {
    /// The value of a macro from a header that is not at hand.
    pub constant: fn(&str) -> Option<u32>,
    /// Whether a property matters, so that a broken line with its name cannot be passed over.
    pub is_needed: fn(&str) -> bool,
}

impl expr::Names for Vocabulary {
    fn value(&self, files: &Files, name: Token) -> Result<u64, Fault> {
        let code = (self.constant)(files.text(name)).map(u64::from);
        code.ok_or_else(|| files.unknown_macro(name))
    }
}

/// `tokens` lies between `=` and `;`, and is not empty.
pub(super) fn evaluate(files: &Files, tokens: &[Token], vocabulary: Vocabulary) -> Payload {
    let inner = match tokens {
        &[open, ref inner @ .., close] if files.text(open) == "<" && files.text(close) == ">" => {
            inner
        }
        _ => tokens,
    };
    if let Some((target, _)) = reference(files, inner).filter(|&(_, length)| length == inner.len())
    {
        return Payload::Reference(target);
    }
    let mut encoder = Encoder {
        files,
        tokens,
        vocabulary,
        at: 0,
        bytes: Vec::new(),
    };
    match encoder.list() {
        Ok(()) if tokens[0].kind == Kind::String => Payload::Text(encoder.bytes),
        Ok(()) => Payload::Bytes(encoder.bytes),
        Err(fault) => Payload::Unknown(Box::new(fault)),
    }
}

/// The target of the `&label` or `&{/path}` that `tokens` starts with, and its length in tokens.
pub(super) fn reference(files: &Files, tokens: &[Token]) -> Option<(String, usize)> {
    match *tokens {
        [ampersand, ..] if files.text(ampersand) != "&" => None,
        [_, label, ..] if label.kind == Kind::Name => Some((files.text(label).to_owned(), 2)),
        [_, brace, ref path @ ..] if files.text(brace) == "{" => {
            let mut path_tokens = path.iter().take_while(|token| token.gap == Gap::None);
            let length = path_tokens
                .position(|&token| files.text(token) == "}")
                .filter(|&length| length > 0)?;
            Some((files.join(&path[..length]), length + 3))
        }
        _ => None,
    }
}

struct Encoder<'a> {
    files: &'a Files,
    tokens: &'a [Token],
    vocabulary: Vocabulary,
    at: usize,
    bytes: Vec<u8>,
}

impl<'a> Encoder<'a> {
    /// The text of the next token that is not part of a label.
    fn peek(&mut self) -> &'a str {
        let text = |at: usize| {
            self.tokens
                .get(at)
                .map_or("", |&token| self.files.text(token))
        };
        while text(self.at + 1) == ":" {
            self.at += 2;
        }
        text(self.at)
    }

    fn eat(&mut self, text: &str) -> bool {
        let seen = self.peek() == text;
        self.at += usize::from(seen);
        seen
    }

    fn unexpected(&self) -> Fault {
        match self.tokens.get(self.at) {
            Some(&token) if token.kind == Kind::Name => self.files.unknown_macro(token),
            Some(&token) => self.files.fault(
                token,
                format!("cannot evaluate `{}` here", excerpt(self.files.text(token))),
            ),
            None => self.files.fault(
                self.tokens[self.tokens.len() - 1],
                "the value is not complete",
            ),
        }
    }

    fn list(&mut self) -> Result<(), Fault> {
        loop {
            if self.eat("/bits/") {
                let bits = self.number()?;
                if ![8, 16, 32, 64].contains(&bits) || self.peek() != "<" {
                    return Err(self.unexpected());
                }
                self.cells(bits as usize / 8)?;
            } else if self.peek() == "<" {
                self.cells(4)?;
            } else if self.eat("[") {
                self.hex_bytes()?;
            } else {
                self.string()?;
            }
            if !self.eat(",") {
                return if self.at == self.tokens.len() {
                    Ok(())
                } else {
                    Err(self.unexpected())
                };
            }
        }
    }

    fn number(&mut self) -> Result<u64, Fault> {
        let length = match self.peek() {
            "" => return Err(self.unexpected()),
            "(" => self.files.closing(&self.tokens[self.at..])? + 1,
            _ => 1,
        };
        self.at += length;
        expr::evaluate(
            self.files,
            &self.tokens[self.at - length..self.at],
            &self.vocabulary,
        )
    }

    fn cells(&mut self, size: usize) -> Result<(), Fault> {
        self.at += 1;
        while !self.eat(">") {
            let start = self.at;
            let bytes = self.number()?.to_be_bytes();
            let (high, low) = bytes.split_at(8 - size);
            // A negative number is all ones above the cell.
            if ![0, 0xff]
                .iter()
                .any(|fill| high.iter().all(|byte| byte == fill))
            {
                return Err(self.files.fault(
                    self.tokens[start],
                    format!("the number does not fit in {} bits", size * 8),
                ));
            }
            self.bytes.extend(low);
        }
        Ok(())
    }

    fn hex_bytes(&mut self) -> Result<(), Fault> {
        while !self.eat("]") {
            let digits = self.peek();
            let byte = |at| u8::from_str_radix(digits.get(at..at + 2)?, 16).ok();
            let bytes: Option<Vec<u8>> = (0..digits.len().max(1)).step_by(2).map(byte).collect();
            self.bytes.extend(bytes.ok_or_else(|| self.unexpected())?);
            self.at += 1;
        }
        Ok(())
    }

    fn string(&mut self) -> Result<(), Fault> {
        let text = self.peek();
        if self
            .tokens
            .get(self.at)
            .is_none_or(|token| token.kind != Kind::String)
        {
            return Err(self.unexpected());
        }
        let mut bytes = text[1..text.len() - 1].bytes();
        while let Some(byte) = bytes.next() {
            self.bytes
                .push(match (byte == b'\\').then(|| bytes.next()).flatten() {
                    None => byte,
                    Some(b'n') => b'\n',
                    Some(b't') => b'\t',
                    // `dtc` writes a list of strings with `\0` between them.
                    Some(b'0') => 0,
                    Some(escaped @ (b'"' | b'\'' | b'\\')) => escaped,
                    Some(_) => return Err(self.unexpected()),
                });
        }
        self.bytes.push(0);
        self.at += 1;
        Ok(())
    }
}
