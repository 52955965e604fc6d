//! Runs the functions of one C file, against a [`Library`] that stands for everything outside it.
//!
//! A driver reaches its commands through descriptors, tables, loops and its own macros, so running
//! it is the one way to know what it sends. The headers are not there: what they would define is
//! [`Value::Unknown`], and the run stops where such a value decides anything. Nothing reaches the
//! real machine, and steps, depth and memory are bounded.

mod calls;
mod declarations;
mod evaluate;
mod execute;
mod initialise;
mod memory;
mod parse;
#[cfg(test)]
mod tests;
mod tree;

use std::collections::HashMap;

use self::declarations::Declarations;
pub use self::memory::{CellId, Memory, Value};
use crate::syntax::cpp::{Files, Token, Unit};
use crate::syntax::place::Fault;

/// A real driver takes a few hundred thousand, for all its panels together.
const MAX_STEPS: usize = 5_000_000;
/// Of calls, statements and expressions together.
const MAX_DEPTH: usize = 100;

/// A call of a function that the file does not define.
pub struct Call<'a> {
    pub name: &'a str,
    pub at: Token,
    pub arguments: Vec<Value<'a>>,
}

pub trait Library<'a> {
    /// The value of a name that the file does not define.
    fn constant(&self, name: &str) -> Option<i64>;

    fn call(&mut self, call: &Call<'a>, machine: &mut Machine<'a>) -> Result<Value<'a>, Fault>;

    /// Whether a call can be left out with no effect, as a log message can.
    fn is_idle(&self, name: &str) -> bool;
}

pub struct Machine<'a> {
    pub files: &'a Files,
    pub memory: Memory<'a>,
    declarations: Declarations<'a>,
    globals: HashMap<&'a str, CellId>,
    /// The variables of the running function, the innermost last.
    locals: Vec<(&'a str, CellId)>,
    steps: usize,
    depth: usize,
}

impl<'a> Machine<'a> {
    pub fn new(unit: &'a Unit) -> Self {
        Self {
            files: &unit.files,
            memory: Memory::default(),
            declarations: Declarations::of(unit),
            globals: HashMap::new(),
            locals: Vec::new(),
            steps: 0,
            depth: 0,
        }
    }

    /// Forgets every value, for another run. The steps that were taken still count.
    pub fn restart(&mut self) {
        (self.memory, self.globals, self.locals, self.depth) = Default::default();
    }

    /// The global variables whose type is this structure, or an array of it, in the file's order.
    pub fn globals_of(&self, structure: &str) -> Vec<Token> {
        self.declarations.variables_of(structure)
    }

    /// Whether the file defines a function or a variable of this name.
    pub fn defines(&self, name: &str) -> bool {
        self.declarations.definitions.contains_key(name)
    }

    /// The bytes that a call is given by a pointer and a length.
    pub fn bytes(&self, pointer: &Value<'a>, length: i64, at: Token) -> Result<Vec<u8>, Fault> {
        let bytes = usize::try_from(length)
            .ok()
            .and_then(|length| self.memory.bytes(pointer, length));
        let message = format!("this sends {length} bytes, and its data has fewer that are known");
        bytes.ok_or_else(|| self.files.fault(at, message))
    }

    /// An unknown function may fill any number or buffer that it is pointed to.
    pub fn forget_what_may_be_filled(&mut self, call: &Call<'a>) {
        for pointer in &call.arguments {
            let cells = self.memory.cells_from(pointer).to_vec();
            self.steps += cells.len();
            for cell in cells {
                if self.memory.is_integer(cell) {
                    self.memory.put(cell, Value::Unknown(call.at));
                }
            }
        }
    }

    /// Counts a step, and runs it one level deeper.
    fn nested<T>(
        &mut self,
        at: Token,
        step: impl FnOnce(&mut Self) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        self.steps += 1;
        if self.steps > MAX_STEPS || self.depth >= MAX_DEPTH || self.memory.is_full() {
            return Err(self.files.fault(
                at,
                "this code runs too long, too deep or on too much data to be followed",
            ));
        }
        self.depth += 1;
        let result = step(self);
        self.depth -= 1;
        result
    }
}
