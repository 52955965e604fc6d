//! The values of expressions.

use super::declarations::Definition;
use super::memory::{CellId, Value};
use super::tree::{Form, Node};
use super::{Library, Machine};
use crate::syntax::cpp::Token;
use crate::syntax::place::{Fault, excerpt};

impl<'a> Machine<'a> {
    /// A global variable, which gets its initial value when it is first used.
    pub fn global(
        &mut self,
        name: &'a str,
        library: &mut dyn Library<'a>,
    ) -> Result<Option<CellId>, Fault> {
        match (
            self.globals.get(name),
            self.declarations.definitions.get(name).cloned(),
        ) {
            (Some(&cell), _) => Ok(Some(cell)),
            (_, Some(Definition::Faulty(fault))) => Err(fault),
            (_, Some(Definition::Function(_)) | None) => Ok(None),
            (_, Some(Definition::Variable(variable))) => {
                let locals = std::mem::take(&mut self.locals);
                let cell = self.allocate(&variable.kind, variable.name, library)?;
                self.globals.insert(name, cell);
                if let Some(value) = &variable.value {
                    self.fill(cell, &variable.kind, value, library)?;
                }
                self.locals = locals;
                Ok(Some(cell))
            }
        }
    }

    /// Why a value that decides something is not known.
    pub fn not_known(&self, value: &Value<'a>, at: Token) -> Fault {
        let message = match value {
            Value::Unknown(from) | Value::Success(from) => {
                format!(
                    "this depends on `{}`, whose value is not known",
                    excerpt(self.files.text(*from))
                )
            }
            _ => "this depends on a value that is not known".to_owned(),
        };
        self.files.fault(at, message)
    }

    /// The cell that an expression names. Any other value gets a cell of its own.
    fn place(&mut self, node: &Node<'a>, library: &mut dyn Library<'a>) -> Result<CellId, Fault> {
        self.nested(node.at, |machine| match &node.form {
            Form::Name(name) => {
                let local = machine
                    .locals
                    .iter()
                    .rfind(|(own, _)| own == name)
                    .map(|(_, cell)| *cell);
                let is_faulty_function = matches!(
                    machine.declarations.definitions.get(name),
                    Some(Definition::Faulty(_))
                );
                let cell = match local {
                    None if !is_faulty_function => machine.global(name, library)?,
                    local => local,
                };
                cell.map_or_else(
                    || {
                        machine
                            .constant(name, node.at, library)
                            .map(|it| machine.memory.add(it))
                    },
                    Ok,
                )
            }
            Form::Member(record, name) => {
                let record = machine.place(record, library)?;
                Ok(machine.memory.field(record, name))
            }
            Form::Unary("*", pointer) => {
                let pointer = machine.value(pointer, library)?;
                let stand_in = match (machine.memory.target(&pointer), pointer) {
                    (Some(cell), _) => return Ok(cell),
                    (_, Value::Text(text)) => {
                        Value::Number(text.first().map_or(0, |&byte| byte.into()))
                    }
                    (_, Value::Success(from) | Value::Unknown(from)) => Value::Unknown(from),
                    (_, function @ Value::Function(_)) => function,
                    _ => Value::Unknown(node.at),
                };
                Ok(machine.memory.add(stand_in))
            }
            Form::Literal(kind, items) => machine.define(kind, Some(items), node.at, library),
            Form::Type(kind) => machine.allocate(kind, node.at, library),
            _ => match machine.value(node, library)? {
                Value::Whole(cell) => Ok(cell),
                value => Ok(machine.memory.add(value)),
            },
        })
    }

    /// A name that is no variable.
    fn constant(
        &mut self,
        name: &'a str,
        at: Token,
        library: &mut dyn Library<'a>,
    ) -> Result<Value<'a>, Fault> {
        if self.declarations.definitions.contains_key(name) {
            return Ok(Value::Function(name));
        }
        let Some((start, offset)) = self.declarations.types.constants.get(name).cloned() else {
            return Ok(library
                .constant(name)
                .map_or(Value::Unknown(at), Value::Number));
        };
        let start = start.map_or(Ok(Value::Number(0)), |start| self.value(&start, library))?;
        Ok(self.binary("+", start, Value::Number(offset), at))
    }

    pub(super) fn value(
        &mut self,
        node: &Node<'a>,
        library: &mut dyn Library<'a>,
    ) -> Result<Value<'a>, Fault> {
        let at = node.at;
        self.nested(at, |machine| match &node.form {
            Form::Number(number) => Ok(Value::Number(*number)),
            Form::Text(text) => Ok(Value::Text(text.clone())),
            Form::Type(kind) => Ok(Value::Type(kind.clone())),
            Form::Name(_) | Form::Member(..) | Form::Unary("*", _) | Form::Literal(..) => machine
                .place(node, library)
                .map(|cell| machine.memory.get(cell)),
            Form::Unary(symbol, operand) => machine.unary(symbol, operand, library),
            Form::Binary(symbol @ ("&&" | "||" | ","), left, right) => {
                machine.sequenced(symbol, left, right, library)
            }
            Form::Binary(symbol, left, right) => {
                let (left, right) = (
                    machine.value(left, library)?,
                    machine.value(right, library)?,
                );
                Ok(machine.binary(symbol, left, right, at))
            }
            Form::Assign(symbol, target, value) => {
                let value = machine.value(value, library)?;
                machine
                    .assign(*symbol, target, value, library)
                    .map(|(_, new)| new)
            }
            Form::After(step, target) => machine
                .assign(Some("+"), target, Value::Number(*step), library)
                .map(|(old, _)| old),
            Form::Conditional(condition, then, otherwise) => {
                let condition = machine.value(condition, library)?;
                match truth(&condition) {
                    Some(is_true) => machine.value(if is_true { then } else { otherwise }, library),
                    None => Ok(condition),
                }
            }
            Form::Call(function, arguments) => machine.call_node(function, arguments, library),
            Form::Cast(kind, value) => machine
                .define(kind, Some(value), at, library)
                .map(|cell| machine.memory.get(cell)),
            Form::Block(statements) => machine.block_value(statements, at, library),
            Form::List(_) => Ok(Value::Unknown(at)),
        })
    }

    /// Gives the old value and the new.
    fn assign(
        &mut self,
        symbol: Option<&str>,
        target: &Node<'a>,
        value: Value<'a>,
        library: &mut dyn Library<'a>,
    ) -> Result<(Value<'a>, Value<'a>), Fault> {
        let cell = self.place(target, library)?;
        let old = self.memory.get(cell);
        let value = match symbol {
            Some(symbol) => self.binary(symbol, old.clone(), value, target.at),
            None => value,
        };
        self.store(cell, value, target.at, library)?;
        Ok((old, self.memory.get(cell)))
    }

    fn unary(
        &mut self,
        symbol: &str,
        operand: &Node<'a>,
        library: &mut dyn Library<'a>,
    ) -> Result<Value<'a>, Fault> {
        if let "&" | "sizeof" = symbol {
            let cell = self.place(operand, library)?;
            return Ok(match (symbol, self.memory.get(cell)) {
                ("&", function @ Value::Function(_)) if self.memory.parent(cell).is_none() => {
                    function
                }
                ("&", _) => Value::Pointer(cell, 0),
                (_, Value::Text(text)) if matches!(operand.form, Form::Text(_)) => {
                    Value::Number(text.len() as i64 + 1)
                }
                _ => Value::Number(self.memory.size(cell) as i64),
            });
        }
        let value = self.value(operand, library)?;
        let number = match (symbol, value.number()) {
            ("!", _) => truth(&value).map(|is_true| (!is_true).into()),
            ("-", number) => number.map(i64::wrapping_neg),
            ("~", number) => number.map(|it| !it),
            (_, number) => number,
        };
        Ok(number.map_or(unknown(&value, operand.at), Value::Number))
    }

    /// The operators that may leave their right side alone.
    fn sequenced(
        &mut self,
        symbol: &str,
        left: &Node<'a>,
        right: &Node<'a>,
        library: &mut dyn Library<'a>,
    ) -> Result<Value<'a>, Fault> {
        let first = self.value(left, library)?;
        let decisive = Some(symbol == "||");
        if symbol != "," && truth(&first) == decisive {
            return Ok(Value::Number((symbol == "||").into()));
        }
        let second = self.value(right, library)?;
        Ok(match (symbol, truth(&first), truth(&second)) {
            (",", ..) => second,
            (_, None, second) if second != decisive => first,
            (_, _, Some(is_true)) => Value::Number(is_true.into()),
            (_, _, None) => second,
        })
    }

    fn binary(&self, symbol: &str, left: Value<'a>, right: Value<'a>, at: Token) -> Value<'a> {
        let is_test = matches!(symbol, "==" | "!=" | "<" | ">" | "<=" | ">=");
        let index = |cell: CellId, offset: i64| {
            self.memory
                .cell(cell)
                .parent
                .map_or(0, |it| it.1 as i64)
                .wrapping_add(offset)
        };
        let numbers = match (&left, symbol, &right) {
            (Value::Number(a), _, Value::Number(b)) => Some((*a, *b)),
            (Value::Pointer(cell, offset), "+", Value::Number(step)) => {
                return Value::Pointer(*cell, offset.wrapping_add(*step));
            }
            (Value::Pointer(cell, offset), "-", Value::Number(step)) => {
                return Value::Pointer(*cell, offset.wrapping_sub(*step));
            }
            (Value::Text(text), "+", Value::Number(step)) => {
                let rest = usize::try_from(*step)
                    .ok()
                    .and_then(|step| text.get(step..));
                return rest.map_or(Value::Unknown(at), |rest| Value::Text(rest.into()));
            }
            (Value::Pointer(a, i), _, Value::Pointer(b, j)) => {
                let is_one_array = a == b
                    || self
                        .memory
                        .parent(*a)
                        .is_some_and(|it| Some(it) == self.memory.parent(*b));
                Some(if is_one_array {
                    (index(*a, *i), index(*b, *j))
                } else {
                    (0, 1)
                })
            }
            (Value::Function(a), _, Value::Function(b)) if is_test => Some(((a != b).into(), 0)),
            // An error is negative, and success is compared with nothing else.
            (Value::Success(_), _, Value::Number(b @ ..=0)) if is_test => Some((0, *b)),
            (Value::Success(_), "|", Value::Success(_) | Value::Number(0)) => return left,
            (Value::Number(0), "|", Value::Success(_)) => return right,
            (_, "==" | "!=", Value::Number(0)) => truth(&left).map(|is_true| (is_true.into(), 0)),
            _ => None,
        };
        let culprit = if left.number().is_some() {
            &right
        } else {
            &left
        };
        numbers
            .and_then(|(a, b)| arithmetic(symbol, a, b))
            .map_or(unknown(culprit, at), Value::Number)
    }
}

fn unknown<'a>(cause: &Value<'a>, at: Token) -> Value<'a> {
    match cause {
        Value::Unknown(from) | Value::Success(from) => Value::Unknown(*from),
        _ => Value::Unknown(at),
    }
}

/// `None` if it is not known.
pub(super) fn truth(value: &Value<'_>) -> Option<bool> {
    match value {
        Value::Number(number) => Some(*number != 0),
        Value::Success(_) => Some(false),
        Value::Unknown(_) => None,
        _ => Some(true),
    }
}

fn arithmetic(symbol: &str, a: i64, b: i64) -> Option<i64> {
    match symbol {
        "+" => Some(a.wrapping_add(b)),
        "-" => Some(a.wrapping_sub(b)),
        "*" => Some(a.wrapping_mul(b)),
        "/" => a.checked_div(b),
        "%" => a.checked_rem(b),
        "<<" => a.checked_shl(b.try_into().ok()?),
        ">>" => a.checked_shr(b.try_into().ok()?),
        "&" => Some(a & b),
        "|" => Some(a | b),
        "^" => Some(a ^ b),
        "==" => Some((a == b).into()),
        "!=" => Some((a != b).into()),
        "<" => Some((a < b).into()),
        ">" => Some((a > b).into()),
        "<=" => Some((a <= b).into()),
        ">=" => Some((a >= b).into()),
        _ => None,
    }
}
