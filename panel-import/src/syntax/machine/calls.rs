//! Calls of the file's own functions, and of the library's.

use super::declarations::Definition;
use super::execute::Flow;
use super::memory::Value;
use super::tree::{Form, Node};
use super::{Call, Library, Machine};
use crate::syntax::cpp::Token;
use crate::syntax::place::Fault;

impl<'a> Machine<'a> {
    pub(super) fn call_node(
        &mut self,
        function: &Node<'a>,
        arguments: &[Node<'a>],
        library: &mut dyn Library<'a>,
    ) -> Result<Value<'a>, Fault> {
        let (at, callee) = (function.at, self.value(function, library)?);
        let is_idle = matches!(function.form, Form::Name(name) if library.is_idle(name));
        if is_idle && !matches!(callee, Value::Function(_)) {
            return Ok(Value::Success(at));
        }
        let arguments = arguments.iter().map(|it| self.value(it, library));
        let arguments = arguments.collect::<Result<_, _>>()?;
        match (&callee, &function.form) {
            (Value::Unknown(_), Form::Name(name))
                if self.locals.iter().all(|(own, _)| own != name) =>
            {
                library.call(
                    &Call {
                        name,
                        at,
                        arguments,
                    },
                    self,
                )
            }
            _ => self.call(&callee, arguments, at, library),
        }
    }

    /// Calls a function by its pointer.
    pub fn call(
        &mut self,
        callee: &Value<'a>,
        arguments: Vec<Value<'a>>,
        at: Token,
        library: &mut dyn Library<'a>,
    ) -> Result<Value<'a>, Fault> {
        let definition = match callee {
            Value::Function(name) => self.declarations.definitions.get(name).cloned(),
            _ => None,
        };
        let function = match definition {
            Some(Definition::Function(function)) => function,
            Some(Definition::Faulty(fault)) => return Err(fault),
            _ => {
                return match callee {
                    Value::Function(name) => library.call(
                        &Call {
                            name,
                            at,
                            arguments,
                        },
                        self,
                    ),
                    _ => Err(self.not_known(callee, at)),
                };
            }
        };
        let mut locals = Vec::new();
        for ((name, kind), value) in function.parameters.iter().zip(arguments) {
            let cell = self.allocate(kind, at, library)?;
            self.store(cell, value, at, library)?;
            locals.extend(name.map(|name| (self.files.text(name), cell)));
        }
        let outer = std::mem::replace(&mut self.locals, locals);
        let flow = self.block(&function.body, 0, at, library);
        self.locals = outer;
        let value = match flow? {
            Flow::Return(value) => value,
            Flow::Next => Value::Number(0),
            Flow::Break | Flow::Continue | Flow::Goto(_) => {
                return Err(self
                    .files
                    .fault(at, "this function jumps to a place that cannot be followed"));
            }
        };
        let result = self.allocate(&function.result, at, library)?;
        self.store(result, value, at, library)?;
        Ok(self.memory.get(result))
    }
}
