//! One Python expression.

use crate::syntax::place::Place;

#[derive(Debug)]
pub struct Term {
    pub kind: TermKind,
    pub place: Place,
}

#[derive(Debug)]
pub enum TermKind {
    /// Also `True` and `False`.
    Number(i64),
    Text(String),
    Bytes(Vec<u8>),
    /// With its dots, as in `board.IO4`.
    Name(String),
    /// A list or a tuple.
    List(Vec<Item>),
    Map(Vec<Item>),
    Call(String, Vec<Item>),
    /// Operands with one and the same operator between them.
    Chain(&'static str, Vec<Item>),
    /// Anything else, with the terms that are in it.
    Other(Vec<Item>),
}

/// An element, an argument or an entry.
#[derive(Debug)]
pub struct Item {
    /// A keyword, or a key that is a string. `*` and `**` unpack the value.
    pub key: Option<String>,
    pub value: Term,
}

impl Term {
    pub fn items(&self) -> &[Item] {
        match &self.kind {
            TermKind::List(items)
            | TermKind::Map(items)
            | TermKind::Call(_, items)
            | TermKind::Chain(_, items)
            | TermKind::Other(items) => items,
            _ => &[],
        }
    }

    /// The last entry or keyword argument of this name.
    pub fn get(&self, key: &str) -> Option<&Self> {
        let item = self
            .items()
            .iter()
            .rfind(|item| item.key.as_deref() == Some(key));
        item.map(|item| &item.value)
    }

    /// What it calls, without the module or object before it.
    pub fn function(&self) -> Option<&str> {
        match &self.kind {
            TermKind::Call(name, _) => name.rsplit('.').next(),
            _ => None,
        }
    }

    pub(super) fn collect<'a>(&'a self, all: &mut Vec<&'a Self>) {
        all.push(self);
        for item in self.items() {
            item.value.collect(all);
        }
    }
}
