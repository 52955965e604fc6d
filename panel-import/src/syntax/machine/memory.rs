//! Variables as a tree of cells, in which a pointer names a cell and not an address.

use std::rc::Rc;

use super::tree::{Base, Type};
use crate::syntax::cpp::Token;

const MAX_CELLS: usize = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CellId(usize);

#[derive(Clone, Debug)]
pub enum Value<'a> {
    Number(i64),
    Text(Rc<[u8]>),
    /// To the cell that stands so far after this one in its array.
    Pointer(CellId, i64),
    /// A whole structure.
    Whole(CellId),
    Function(&'a str),
    Type(Type<'a>),
    /// So many bytes of zeroed memory, which take the type of the pointer that they are given to.
    Allocated(usize),
    /// What an unknown function returns if all goes well: 0 in a test, or an object of which
    /// nothing is known. It is never data.
    Success(Token),
    /// With the name or the call that it comes from.
    Unknown(Token),
}

#[derive(Clone, Debug)]
pub(super) enum Content<'a> {
    Scalar(Value<'a>),
    /// The fields so far. One that a header declares is made when it is first used.
    Record(Vec<(&'a str, CellId)>),
    Array(Vec<CellId>),
}

#[derive(Clone, Debug)]
pub(super) struct Cell<'a> {
    pub content: Content<'a>,
    /// Its type, but for an array's dimensions.
    pub base: Base<'a>,
    pub pointers: usize,
    /// What holds it, and its index there.
    pub parent: Option<(CellId, usize)>,
}

#[derive(Default)]
pub struct Memory<'a> {
    cells: Vec<Cell<'a>>,
}

impl<'a> Value<'a> {
    pub fn number(&self) -> Option<i64> {
        match self {
            Self::Number(number) => Some(*number),
            _ => None,
        }
    }

    pub fn text(&self) -> Option<String> {
        match self {
            Self::Text(bytes) => Some(String::from_utf8_lossy(bytes).into_owned()),
            _ => None,
        }
    }
}

impl<'a> Memory<'a> {
    pub(super) fn is_full(&self) -> bool {
        self.cells.len() > MAX_CELLS
    }

    pub(super) fn cell(&self, id: CellId) -> &Cell<'a> {
        &self.cells[id.0]
    }

    pub(super) fn cell_mut(&mut self, id: CellId) -> &mut Cell<'a> {
        &mut self.cells[id.0]
    }

    /// A cell of no known type. If it is used as a structure, each field starts as this value.
    pub fn add(&mut self, value: Value<'a>) -> CellId {
        self.cells.push(Cell {
            content: Content::Scalar(value),
            base: Base::Other,
            pointers: 0,
            parent: None,
        });
        CellId(self.cells.len() - 1)
    }

    /// Adds a field to a structure, or an element to an array.
    pub(super) fn adopt(&mut self, parent: CellId, name: &'a str, child: CellId) {
        let index = match &mut self.cell_mut(parent).content {
            Content::Record(fields) => {
                fields.push((name, child));
                fields.len() - 1
            }
            Content::Array(elements) => {
                elements.push(child);
                elements.len() - 1
            }
            Content::Scalar(_) => return,
        };
        self.cell_mut(child).parent = Some((parent, index));
    }

    pub fn field(&mut self, record: CellId, name: &'a str) -> CellId {
        /// The field that keeps the value with which the others start.
        const BLANK: &str = "";
        let fields = match &self.cell(record).content {
            Content::Record(fields) => fields,
            Content::Array(_) => return record,
            Content::Scalar(blank) => {
                let blank = self.add(blank.clone());
                self.cell_mut(record).content = Content::Record(vec![(BLANK, blank)]);
                return self.field(record, name);
            }
        };
        let find = |name: &str| {
            fields
                .iter()
                .find(|(own, _)| *own == name)
                .map(|(_, cell)| *cell)
        };
        if let Some(field) = find(name) {
            return field;
        }
        let field = self.add(find(BLANK).map_or(Value::Number(0), |blank| self.get(blank)));
        self.adopt(record, name, field);
        field
    }

    /// An array gives a pointer to its first element.
    pub fn get(&self, id: CellId) -> Value<'a> {
        match &self.cell(id).content {
            Content::Scalar(value) => value.clone(),
            Content::Record(_) => Value::Whole(id),
            Content::Array(elements) => Value::Pointer(elements.first().copied().unwrap_or(id), 0),
        }
    }

    /// Sets a cell with no regard to its type.
    pub fn put(&mut self, id: CellId, value: Value<'a>) {
        self.cell_mut(id).content = Content::Scalar(value);
    }

    pub(super) fn is_integer(&self, id: CellId) -> bool {
        let cell = self.cell(id);
        matches!(
            (&cell.content, cell.base, cell.pointers),
            (Content::Scalar(_), Base::Integer { .. }, 0)
        )
    }

    pub(super) fn parent(&self, id: CellId) -> Option<CellId> {
        self.cell(id).parent.map(|(parent, _)| parent)
    }

    /// The cell that a pointer points to, and those after it in its array.
    pub fn cells_from<'m>(&'m self, pointer: &'m Value<'a>) -> &'m [CellId] {
        let Value::Pointer(id, offset) = pointer else {
            return &[];
        };
        let holder = self
            .cell(*id)
            .parent
            .map(|(parent, index)| (&self.cell(parent).content, index));
        let (cells, index) = match (&self.cell(*id).content, holder) {
            (_, Some((Content::Array(elements), index))) => (&elements[..], index),
            // The address of an array is that of its first element.
            (Content::Array(elements), _) => (&elements[..], 0),
            _ => (std::slice::from_ref(id), 0),
        };
        let start = isize::try_from(*offset)
            .ok()
            .and_then(|offset| index.checked_add_signed(offset));
        start
            .and_then(|start| cells.get(start..))
            .unwrap_or_default()
    }

    pub fn target(&self, pointer: &Value<'a>) -> Option<CellId> {
        self.cells_from(pointer).first().copied()
    }

    /// The value of a field of the structure that a pointer points to.
    pub fn member(&mut self, pointer: &Value<'a>, name: &'a str) -> Option<Value<'a>> {
        let field = self.field(self.target(pointer)?, name);
        Some(self.get(field))
    }

    /// The first bytes at a pointer, as a little-endian machine has them. `None` if one is unknown.
    pub(super) fn bytes(&self, pointer: &Value<'a>, count: usize) -> Option<Vec<u8>> {
        let mut bytes = Vec::new();
        if let Value::Text(text) = pointer {
            bytes = [text, &[0][..]].concat();
        }
        // A packed structure is sent as its fields, in order.
        let mut open: Vec<CellId> = self
            .cells_from(pointer)
            .iter()
            .take(count)
            .rev()
            .copied()
            .collect();
        while bytes.len() < count {
            let cell = self.cell(open.pop()?);
            match (&cell.content, cell.base) {
                (Content::Scalar(value), Base::Integer { bits, .. }) if cell.pointers == 0 => {
                    bytes.extend(&value.number()?.to_le_bytes()[..bits.div_ceil(8) as usize]);
                }
                (Content::Scalar(_), _) => return None,
                (Content::Record(fields), _) => {
                    open.extend(fields.iter().rev().map(|(_, cell)| cell))
                }
                (Content::Array(elements), _) => open.extend(elements.iter().rev()),
            }
        }
        bytes.truncate(count);
        Some(bytes)
    }

    /// Its size without padding. A pointer and what a header declares take 8 bytes.
    pub fn size(&self, id: CellId) -> usize {
        let cell = self.cell(id);
        match (&cell.content, cell.base) {
            (Content::Array(elements), _) => {
                elements.len() * elements.first().map_or(0, |first| self.size(*first))
            }
            (Content::Record(fields), Base::Record(_, Some(_))) => {
                fields.iter().map(|(_, field)| self.size(*field)).sum()
            }
            (_, Base::Integer { bits, .. }) if cell.pointers == 0 => bits.div_ceil(8) as usize,
            _ => 8,
        }
    }

    /// The innermost structure of a type that holds a cell.
    pub fn container(&self, id: CellId, kind: &Type<'a>) -> Option<CellId> {
        let is_it = |id: &CellId| match (self.cell(*id).base, kind.base) {
            (Base::Record(tag, _), Base::Record(wanted, _)) => tag == wanted,
            _ => false,
        };
        std::iter::successors(self.parent(id), |id| self.parent(*id)).find(is_it)
    }
}
