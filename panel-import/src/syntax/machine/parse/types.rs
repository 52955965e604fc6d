//! Types, declarators, and the definitions of structures and enumerations.

use std::rc::Rc;

use super::super::declarations::Record;
use super::super::tree::{Base, Type, Variable};
use super::Parser;
use crate::syntax::cpp::Token;
use crate::syntax::place::Fault;

const QUALIFIERS: [&str; 7] = [
    "const", "static", "volatile", "inline", "extern", "register", "unsigned",
];

fn integer(word: &str) -> Option<Base<'static>> {
    let sized = word.trim_start_matches('_').trim_end_matches("_t");
    let (sign, bits) = sized.split_at(sized.find(|c: char| c.is_ascii_digit()).unwrap_or(0));
    let (bits, is_signed) = match (word, sign, bits.parse()) {
        (_, "u" | "uint" | "le" | "be", Ok(bits @ (8 | 16 | 32 | 64))) => (bits, false),
        (_, "s" | "int", Ok(bits @ (8 | 16 | 32 | 64))) => (bits, true),
        ("bool", ..) => (1, false),
        // The kernel is built with an unsigned `char`.
        ("char", ..) => (8, false),
        ("short", ..) => (16, true),
        ("int" | "signed", ..) => (32, true),
        ("long" | "size_t" | "ssize_t", ..) => (64, true),
        _ => return None,
    };
    Some(Base::Integer { bits, is_signed })
}

impl<'a> Parser<'a, '_> {
    /// Whether the word at an index can only start a type.
    pub(super) fn is_type(&self, at: usize) -> bool {
        let word = self.peek(at);
        QUALIFIERS.contains(&word)
            || ["struct", "union", "enum", "void", "typeof"].contains(&word)
            || integer(word).is_some()
            || self.types.aliases.contains_key(word)
            || (word.ends_with("_t")
                && self.peek(at + 1) != "("
                && (self.is_name(at + 1) || matches!(self.peek(at + 1), "*" | ")")))
    }

    /// `__maybe_unused`, `__packed` and their like.
    fn skip_attributes(&mut self) -> Result<(), Fault> {
        while self.peek(0).starts_with("__") && integer(self.peek(0)).is_none() {
            self.skip(1);
            if self.peek(0) == "(" {
                self.group()?;
            }
        }
        Ok(())
    }

    /// What stands before the declarators.
    pub fn specifiers(&mut self) -> Result<Type<'a>, Fault> {
        let (mut kind, mut is_unsigned) = (None::<Type<'a>>, false);
        let of = |base| {
            Some(Type {
                base,
                ..Type::default()
            })
        };
        loop {
            self.skip_attributes()?;
            let word = self.peek(0);
            match word {
                "struct" | "union" => kind = of(self.nested(Self::record)?),
                "typeof" => {
                    kind = self
                        .name()
                        .and_then(|_| self.group())
                        .map(|_| of(Base::Other))?
                }
                "enum" => kind = of(self.enumeration()?),
                _ if QUALIFIERS.contains(&word) => {
                    is_unsigned |= self.name().is_ok() && word == "unsigned"
                }
                // The `int` of `long int` changes nothing.
                "int" if kind.is_some() => self.skip(1),
                _ if integer(word).is_some() => {
                    kind = self.name().ok().and(integer(word)).and_then(of)
                }
                _ if self.is_name(0) && kind.is_none() && !is_unsigned => {
                    kind = self.types.aliases.get(word).cloned().or(of(Base::Other));
                    self.skip(1);
                }
                _ => break,
            }
        }
        let mut kind = kind
            .or(integer("int").and_then(of).filter(|_| is_unsigned))
            .ok_or_else(|| self.unexpected())?;
        if let Base::Integer { is_signed, .. } = &mut kind.base {
            *is_signed &= !is_unsigned;
        }
        Ok(kind)
    }

    fn tag(&mut self) -> Result<&'a str, Fault> {
        self.skip(1);
        self.skip_attributes()?;
        Ok(self.name().map_or("", |name| self.files.text(name)))
    }

    fn record(&mut self) -> Result<Base<'a>, Fault> {
        let is_union = self.peek(0) == "union";
        let tag = self.tag()?;
        if !self.eat("{") {
            return Ok(Base::Record(tag, None));
        }
        let mut fields = Vec::new();
        while !self.eat("}") {
            let kind = self.specifiers()?;
            // The fields of a member with no name are the structure's own.
            if let (";", Base::Record("", Some(index))) = (self.peek(0), kind.base) {
                fields.extend(self.types.records[index].fields.iter().cloned());
            }
            while !self.eat(";") {
                let (name, kind) = self.declarator(kind.clone())?;
                if self.eat(":") {
                    self.conditional()?;
                }
                fields.push((
                    self.files.text(name.ok_or_else(|| self.unexpected())?),
                    kind,
                ));
                self.eat(",");
            }
        }
        let index = self.types.records.len();
        self.types
            .records
            .push(Rc::new(Record { is_union, fields }));
        self.types.tags.insert(tag, index);
        Ok(Base::Record(tag, Some(index)))
    }

    fn enumeration(&mut self) -> Result<Base<'a>, Fault> {
        self.tag()?;
        if self.eat("{") {
            let (mut start, mut offset) = (None, 0);
            while !self.eat("}") {
                let name = self.name()?;
                if self.eat("=") {
                    (start, offset) = (Some(Rc::new(self.conditional()?)), 0);
                }
                self.types
                    .constants
                    .insert(self.files.text(name), (start.clone(), offset));
                offset += 1;
                self.eat(",");
            }
        }
        Ok(Base::Integer {
            bits: 64,
            is_signed: true,
        })
    }

    /// Stars, a name if there is one, and dimensions. A function's parameters are left to come.
    pub fn declarator(&mut self, mut kind: Type<'a>) -> Result<(Option<Token>, Type<'a>), Fault> {
        let is_function_pointer = self.peek(0) == "(" && self.peek(1) == "*";
        self.skip(is_function_pointer.into());
        loop {
            self.skip_attributes()?;
            match self.peek(0) {
                "*" => kind.pointers += 1,
                "const" | "volatile" => {}
                "(" if self.peek(1) == "*" => {
                    return self.nested(|parser| parser.declarator(Type::default()));
                }
                _ => break,
            }
            self.skip(1);
        }
        let name = self.name().ok();
        while self.eat("[") {
            self.descend()?;
            let length = (self.peek(0) != "]")
                .then(|| self.conditional())
                .transpose()?;
            kind.lengths.push(length.map(Rc::new));
            self.expect("]")?;
            self.depth -= 1;
        }
        if is_function_pointer {
            self.expect(")")?;
            self.group()?;
        }
        self.skip_attributes()?;
        Ok((name, kind))
    }

    pub fn type_name(&mut self) -> Result<Type<'a>, Fault> {
        let kind = self.specifiers()?;
        Ok(self.declarator(kind)?.1)
    }

    /// The declarators after the specifiers, up to and with the semicolon.
    pub fn variables(&mut self, kind: &Type<'a>) -> Result<Vec<Variable<'a>>, Fault> {
        let mut variables = Vec::new();
        while !self.eat(";") {
            let (name, kind) = self.declarator(kind.clone())?;
            let name = name.ok_or_else(|| self.unexpected())?;
            let value = self.eat("=").then(|| self.initialiser()).transpose()?;
            variables.push(Variable { name, kind, value });
            if self.peek(0) != ";" {
                self.expect(",")?;
            }
        }
        Ok(variables)
    }
}
