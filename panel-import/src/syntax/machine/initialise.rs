//! Makes variables, and gives them values.

use super::memory::{CellId, Content, Value};
use super::tree::{Base, Designator, Form, Node, Type};
use super::{Library, Machine};
use crate::syntax::cpp::Token;
use crate::syntax::place::Fault;

/// The length of an array whose length a header gives.
const UNKNOWN_LENGTH: i64 = 64;

impl<'a> Machine<'a> {
    /// A zeroed variable.
    pub fn allocate(
        &mut self,
        kind: &Type<'a>,
        at: Token,
        library: &mut dyn Library<'a>,
    ) -> Result<CellId, Fault> {
        self.nested(at, |machine| {
            let cell = machine.memory.add(Value::Number(0));
            let base = match kind.base {
                Base::Record(tag, None) => {
                    Base::Record(tag, machine.declarations.types.tags.get(tag).copied())
                }
                base => base,
            };
            let made = machine.memory.cell_mut(cell);
            (made.base, made.pointers) = (base, kind.pointers);
            if let Some(length) = kind.lengths.first() {
                made.content = Content::Array(Vec::new());
                let length = length
                    .as_ref()
                    .map(|it| machine.value(it, library))
                    .transpose()?;
                let length = length.map_or(0, |it| it.number().unwrap_or(UNKNOWN_LENGTH));
                machine.lengthen(cell, kind, length, at, library)?;
            } else if let (Base::Record(_, Some(index)), 0) = (base, kind.pointers) {
                made.content = Content::Record(Vec::new());
                for (name, kind) in &machine.declarations.types.records[index].clone().fields {
                    let field = machine.allocate(kind, at, library)?;
                    machine.memory.adopt(cell, name, field);
                }
            }
            Ok(cell)
        })
    }

    /// Adds elements to an array of this type until it has so many.
    fn lengthen(
        &mut self,
        array: CellId,
        kind: &Type<'a>,
        length: i64,
        at: Token,
        library: &mut dyn Library<'a>,
    ) -> Result<(), Fault> {
        let element = element_type(kind);
        for _ in self.children(array).len() as i64..length {
            let cell = self.allocate(&element, at, library)?;
            self.memory.adopt(array, "", cell);
        }
        Ok(())
    }

    fn children(&self, id: CellId) -> &[CellId] {
        match &self.memory.cell(id).content {
            Content::Array(elements) => elements,
            _ => &[],
        }
    }

    /// A variable with its initialiser.
    pub(super) fn define(
        &mut self,
        kind: &Type<'a>,
        value: Option<&Node<'a>>,
        at: Token,
        library: &mut dyn Library<'a>,
    ) -> Result<CellId, Fault> {
        let cell = self.allocate(kind, at, library)?;
        value.map_or(Ok(()), |value| self.fill(cell, kind, value, library))?;
        Ok(cell)
    }

    pub(super) fn fill(
        &mut self,
        cell: CellId,
        kind: &Type<'a>,
        node: &Node<'a>,
        library: &mut dyn Library<'a>,
    ) -> Result<(), Fault> {
        let items = match &node.form {
            Form::List(items) => items,
            Form::Text(text) if !kind.lengths.is_empty() => {
                self.lengthen(
                    cell,
                    kind,
                    text.len() as i64 + i64::from(self.children(cell).is_empty()),
                    node.at,
                    library,
                )?;
                for (cell, byte) in self.children(cell).to_vec().into_iter().zip(text.iter()) {
                    self.memory.put(cell, Value::Number((*byte).into()));
                }
                return Ok(());
            }
            _ if !kind.lengths.is_empty() => {
                return Err(self
                    .files
                    .fault(node.at, "this array's values need braces of their own"));
            }
            _ => {
                let value = self.value(node, library)?;
                return self.store(cell, value, node.at, library);
            }
        };
        let mut next = 0;
        for (path, item) in items {
            let (mut part, mut part_kind) = (cell, kind.clone());
            let steps: Vec<Option<&Designator<'a>>> = match path.is_empty() {
                true => vec![None],
                false => path.iter().map(Some).collect(),
            };
            for (depth, step) in steps.into_iter().enumerate() {
                let index;
                (part, part_kind, index) =
                    self.part(part, &part_kind, step, next, item.at, library)?;
                next = if depth == 0 { index + 1 } else { next };
            }
            self.nested(item.at, |machine| {
                machine.fill(part, &part_kind, item, library)
            })?;
        }
        Ok(())
    }

    /// The element or the field that a designator names, or else the one at an index. It comes
    /// with its type and its own index.
    fn part(
        &mut self,
        whole: CellId,
        kind: &Type<'a>,
        step: Option<&Designator<'a>>,
        index: usize,
        at: Token,
        library: &mut dyn Library<'a>,
    ) -> Result<(CellId, Type<'a>, usize), Fault> {
        let no_place = self.files.fault(at, "the place of this value is not known");
        if !kind.lengths.is_empty() {
            let index = match step {
                Some(Designator::Index(node)) => self
                    .value(node, library)?
                    .number()
                    .and_then(|it| it.try_into().ok()),
                Some(Designator::Field(_)) => None,
                None => Some(index),
            };
            let index: usize = index.ok_or(no_place)?;
            self.lengthen(whole, kind, (index as i64).saturating_add(1), at, library)?;
            return Ok((self.children(whole)[index], element_type(kind), index));
        }
        let record = match self.memory.cell(whole).base {
            Base::Record(_, Some(record)) if kind.pointers == 0 => {
                Some(self.declarations.types.records[record].clone())
            }
            _ => None,
        };
        let index = match (step, &record) {
            (Some(Designator::Field(name)), None) => {
                return Ok((self.memory.field(whole, name), Type::default(), 0));
            }
            (Some(Designator::Field(name)), Some(record)) => {
                record.fields.iter().position(|(own, _)| own == name)
            }
            (None, Some(record)) => Some(index).filter(|&it| it == 0 || !record.is_union),
            (None, None) if index == 0 => return Ok((whole, kind.clone(), 0)),
            // Of a header's structure, or of an array in one, the order is not known.
            (None | Some(Designator::Index(_)), None) => {
                self.memory.put(whole, Value::Unknown(at));
                return Ok((self.memory.add(Value::Number(0)), Type::default(), index));
            }
            (Some(Designator::Index(_)), Some(_)) => None,
        };
        let field = index
            .zip(record)
            .and_then(|(index, record)| Some((index, record.fields.get(index)?.clone())));
        let (index, (name, kind)) = field.ok_or(no_place)?;
        Ok((self.memory.field(whole, name), kind, index))
    }

    /// Assigns a value, as the cell's type takes it.
    pub fn store(
        &mut self,
        id: CellId,
        value: Value<'a>,
        at: Token,
        library: &mut dyn Library<'a>,
    ) -> Result<(), Fault> {
        let cell = self.memory.cell(id);
        let (base, pointers) = (cell.base, cell.pointers);
        let value = match (value, base, pointers) {
            (Value::Whole(from), ..) => return self.copy(id, from, at),
            // `{0}` leaves a structure as it is.
            (Value::Number(0), ..) if !matches!(cell.content, Content::Scalar(_)) => return Ok(()),
            (Value::Number(number), Base::Integer { bits, is_signed }, 0) => {
                Value::Number(narrowed(number, bits, is_signed))
            }
            (Value::Pointer(..), Base::Integer { bits: 1, .. }, 0) => Value::Number(1),
            (Value::Success(call), _, 1..) => {
                Value::Pointer(self.memory.add(Value::Unknown(call)), 0)
            }
            (Value::Allocated(bytes), _, 1..) => {
                let kind = Type {
                    base,
                    pointers: pointers - 1,
                    lengths: vec![None],
                };
                let array = self.allocate(&kind, at, library)?;
                self.lengthen(array, &kind, 1, at, library)?;
                let length = bytes / self.memory.size(array).max(1);
                self.lengthen(
                    array,
                    &kind,
                    length.try_into().unwrap_or(i64::MAX),
                    at,
                    library,
                )?;
                self.memory.get(array)
            }
            (value, ..) => value,
        };
        self.memory.put(id, value);
        Ok(())
    }

    pub fn copy(&mut self, to: CellId, from: CellId, at: Token) -> Result<(), Fault> {
        self.nested(at, |machine| {
            let (empty, children) = match machine.memory.cell(from).content.clone() {
                Content::Record(fields) => (Content::Record(Vec::new()), fields),
                Content::Array(cells) => (
                    Content::Array(Vec::new()),
                    cells.into_iter().map(|it| ("", it)).collect(),
                ),
                scalar @ Content::Scalar(_) => (scalar, Vec::new()),
            };
            machine.memory.cell_mut(to).content = empty;
            for (name, child) in children {
                let copy = machine.memory.add(Value::Number(0));
                let original = machine.memory.cell(child).clone();
                let made = machine.memory.cell_mut(copy);
                (made.base, made.pointers) = (original.base, original.pointers);
                machine.copy(copy, child, at)?;
                machine.memory.adopt(to, name, copy);
            }
            Ok(())
        })
    }
}

fn element_type<'a>(array: &Type<'a>) -> Type<'a> {
    Type {
        lengths: array.lengths[1..].to_vec(),
        ..*array
    }
}

fn narrowed(number: i64, bits: u32, is_signed: bool) -> i64 {
    let unused = 64 - bits;
    match (bits, is_signed) {
        (1, _) => (number != 0).into(),
        (_, true) => number << unused >> unused,
        (_, false) => (number.cast_unsigned() << unused >> unused).cast_signed(),
    }
}
