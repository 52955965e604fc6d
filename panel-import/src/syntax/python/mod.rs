//! The literals of a Python file. No code is run, so a name has a value only if it is set once.

mod lex;
mod parse;
mod term;

use std::cell::Cell;
use std::collections::HashMap;
use std::rc::Rc;

use panel_spec::Source;

pub use self::parse::Statement;
pub use self::term::{Item, Term, TermKind};
use super::place::{Fault, excerpt};

/// Of names that stand for other names.
const MAX_DEPTH: usize = 32;
/// Bounds time and memory, since a name may stand for many copies of another.
const MAX_STEPS: usize = 1_000_000;

pub struct Module {
    pub statements: Vec<Statement>,
    /// The statements that set each name.
    assignments: HashMap<String, Vec<usize>>,
    steps: Cell<usize>,
}

impl Module {
    pub fn read(source: &Rc<Source>) -> Result<Self, Fault> {
        let statements = parse::statements(source)?;
        let mut assignments: HashMap<String, Vec<usize>> = HashMap::new();
        for (index, statement) in statements.iter().enumerate() {
            if let Some(name) = statement.name() {
                assignments.entry(name.to_owned()).or_default().push(index);
            }
        }
        Ok(Self {
            statements,
            assignments,
            steps: Cell::new(0),
        })
    }

    /// Every term, each before those within it.
    pub fn terms(&self) -> Vec<&Term> {
        let mut all = Vec::new();
        for statement in &self.statements {
            statement.value.collect(&mut all);
        }
        all
    }

    /// The value that a name stands for. Any other term, and a name that is not set here, is itself.
    pub fn resolved<'a>(&'a self, mut term: &'a Term) -> Result<&'a Term, Fault> {
        for _ in 0..MAX_DEPTH {
            self.spend(term, 1)?;
            let TermKind::Name(name) = &term.kind else {
                return Ok(term);
            };
            term = match self.assignments.get(name).map(Vec::as_slice) {
                None => return Ok(term),
                Some(&[only]) if !self.statements[only].is_change => &self.statements[only].value,
                Some(_) => {
                    let message = format!("`{}` is set more than once", excerpt(name));
                    return Err(term.place.fault(message));
                }
            };
        }
        Err(term.place.fault("this name stands for itself"))
    }

    fn spend(&self, term: &Term, steps: usize) -> Result<(), Fault> {
        self.steps.set(self.steps.get() + steps);
        match self.steps.get() > MAX_STEPS {
            true => Err(term
                .place
                .fault("the file's values are too large to work out")),
            false => Ok(()),
        }
    }

    pub fn number(&self, term: &Term) -> Result<u32, Fault> {
        let number = self.whole(term, 0)?;
        u32::try_from(number).map_err(|_| {
            term.place
                .fault("this is negative, or does not fit in 32 bits")
        })
    }

    fn whole(&self, term: &Term, depth: usize) -> Result<i64, Fault> {
        let unknown = || {
            term.place
                .fault("this is not a whole number that the file gives")
        };
        let value = self.resolved(term)?;
        match (&value.kind, value.items()) {
            (TermKind::Number(number), _) => Ok(*number),
            _ if depth == MAX_DEPTH => Err(unknown()),
            (_, [only]) if matches!(value.function(), Some("const" | "int")) => {
                self.whole(&only.value, depth + 1)
            }
            (TermKind::Chain(operator, _), [first, rest @ ..]) => {
                rest.iter()
                    .try_fold(self.whole(&first.value, depth + 1)?, |left, item| {
                        let right = self.whole(&item.value, depth + 1)?;
                        operate(left, operator, right).ok_or_else(unknown)
                    })
            }
            _ => Err(unknown()),
        }
    }

    /// The value of a literal of bytes, of `bytes(...)`, or of a sum of those.
    pub fn bytes(&self, term: &Term) -> Result<Vec<u8>, Fault> {
        let mut bytes = Vec::new();
        self.add_bytes(term, 0, &mut bytes).map(|()| bytes)
    }

    fn add_bytes(&self, term: &Term, depth: usize, bytes: &mut Vec<u8>) -> Result<(), Fault> {
        let value = self.resolved(term)?;
        let is_joined = matches!(value.kind, TermKind::Chain("+", _))
            || matches!(value.function(), Some("bytes" | "bytearray"));
        match &value.kind {
            TermKind::Bytes(own) => {
                self.spend(term, own.len())?;
                bytes.extend(own);
            }
            TermKind::List(items) => {
                for Item { value, .. } in items {
                    let byte = u8::try_from(self.number(value)?);
                    bytes.push(byte.map_err(|_| value.place.fault("this is wider than a byte"))?);
                }
            }
            _ if is_joined && depth < MAX_DEPTH => {
                for item in value.items() {
                    self.add_bytes(&item.value, depth + 1, bytes)?;
                }
            }
            _ => return Err(term.place.fault("these are not bytes that the file gives")),
        }
        Ok(())
    }
}

fn operate(left: i64, operator: &str, right: i64) -> Option<i64> {
    match operator {
        "+" => left.checked_add(right),
        "-" => left.checked_sub(right),
        "*" => left.checked_mul(right),
        "|" => Some(left | right),
        _ => left.checked_mul(2_i64.checked_pow(right.try_into().ok()?)?),
    }
}

impl Statement {
    /// The name that it sets.
    pub fn name(&self) -> Option<&str> {
        match &self.target.as_ref()?.kind {
            TermKind::Name(name) => Some(name),
            _ => None,
        }
    }

    /// The key in `name["key"] = value`.
    pub fn key(&self) -> Option<&str> {
        let [.., subscript] = self.target.as_ref()?.items() else {
            return None;
        };
        match subscript.value.items() {
            [
                Item {
                    value:
                        Term {
                            kind: TermKind::Text(key),
                            ..
                        },
                    ..
                },
            ] => Some(key),
            _ => None,
        }
    }
}
