//! Runs statements.

use super::evaluate::truth;
use super::memory::Value;
use super::tree::{Form, Loop, Node, Statement};
use super::{Library, Machine};
use crate::syntax::cpp::Token;
use crate::syntax::place::Fault;

/// Where a statement leads.
pub(super) enum Flow<'a> {
    Next,
    Break,
    Continue,
    Goto(&'a str),
    Return(Value<'a>),
}

impl<'a> Machine<'a> {
    /// Runs statements from an index on, with a scope of their own.
    pub(super) fn block(
        &mut self,
        statements: &[Statement<'a>],
        mut next: usize,
        at: Token,
        library: &mut dyn Library<'a>,
    ) -> Result<Flow<'a>, Fault> {
        let outer = self.locals.len();
        let mut flow = Flow::Next;
        while let (Flow::Next, Some(statement)) = (&flow, statements.get(next)) {
            flow = self.nested(at, |machine| machine.statement(statement, library))?;
            next += 1;
            if let Flow::Goto(label) = flow
                && let Some(index) = statements
                    .iter()
                    .position(|it| matches!(it, Statement::Label(own) if *own == label))
            {
                self.steps += index;
                (flow, next) = (Flow::Next, index);
            }
        }
        self.locals.truncate(outer);
        Ok(flow)
    }

    /// The value of `({ .. })`, which is that of its last statement.
    pub(super) fn block_value(
        &mut self,
        statements: &[Statement<'a>],
        at: Token,
        library: &mut dyn Library<'a>,
    ) -> Result<Value<'a>, Fault> {
        let outer = self.locals.len();
        let mut value = Value::Number(0);
        for statement in statements {
            if let Statement::Expression(node) = statement {
                value = self.value(node, library)?;
            } else if !matches!(self.statement(statement, library)?, Flow::Next) {
                return Err(self
                    .files
                    .fault(at, "a jump out of an expression cannot be followed"));
            }
        }
        self.locals.truncate(outer);
        Ok(value)
    }

    fn statement(
        &mut self,
        statement: &Statement<'a>,
        library: &mut dyn Library<'a>,
    ) -> Result<Flow<'a>, Fault> {
        match statement {
            Statement::Expression(node) => drop(self.value(node, library)?),
            Statement::Declaration(variables) => {
                for variable in variables {
                    let cell = self.allocate(&variable.kind, variable.name, library)?;
                    self.locals.push((self.files.text(variable.name), cell));
                    self.steps += self.locals.len() / 16;
                    if let Some(value) = &variable.value {
                        self.fill(cell, &variable.kind, value, library)?;
                    }
                }
            }
            Statement::Block(at, statements) => return self.block(statements, 0, *at, library),
            Statement::If(condition, then, otherwise) => {
                let value = self.value(condition, library)?;
                let taken = match truth(&value) {
                    Some(true) => Some(then),
                    Some(false) => otherwise.as_ref(),
                    // A check of what the hardware answers is taken to pass.
                    None if otherwise.is_none() && only_gives_up(then, library) => None,
                    None => return Err(self.not_known(&value, condition.at)),
                };
                if let Some(taken) = taken {
                    return self.nested(condition.at, |machine| machine.statement(taken, library));
                }
            }
            Statement::Loop(repeated) => return self.repeat(repeated, library),
            Statement::Switch(subject, cases) => return self.switch(subject, cases, library),
            Statement::Case(_) | Statement::Label(_) => {}
            Statement::Goto(label) => return Ok(Flow::Goto(label)),
            Statement::Break => return Ok(Flow::Break),
            Statement::Continue => return Ok(Flow::Continue),
            Statement::Return(None) => return Ok(Flow::Return(Value::Number(0))),
            Statement::Return(Some(node)) => return self.value(node, library).map(Flow::Return),
        }
        Ok(Flow::Next)
    }

    fn repeat(
        &mut self,
        repeated: &Loop<'a>,
        library: &mut dyn Library<'a>,
    ) -> Result<Flow<'a>, Fault> {
        let mut is_tested = !repeated.runs_once;
        loop {
            if let Some(condition) = repeated.condition.as_ref().filter(|_| is_tested) {
                let value = self.value(condition, library)?;
                if !truth(&value).ok_or_else(|| self.not_known(&value, condition.at))? {
                    return Ok(Flow::Next);
                }
            }
            is_tested = true;
            match self.nested(repeated.at, |machine| {
                machine.statement(&repeated.body, library)
            })? {
                Flow::Next | Flow::Continue => {}
                Flow::Break => return Ok(Flow::Next),
                flow => return Ok(flow),
            }
            if let Some(step) = &repeated.step {
                self.value(step, library)?;
            }
        }
    }

    fn number(&mut self, node: &Node<'a>, library: &mut dyn Library<'a>) -> Result<i64, Fault> {
        let value = self.value(node, library)?;
        value
            .number()
            .ok_or_else(|| self.not_known(&value, node.at))
    }

    fn switch(
        &mut self,
        subject: &Node<'a>,
        cases: &[Statement<'a>],
        library: &mut dyn Library<'a>,
    ) -> Result<Flow<'a>, Fault> {
        let (wanted, mut start) = (self.number(subject, library)?, cases.len());
        self.steps += cases.len();
        for (index, statement) in cases.iter().enumerate() {
            match statement {
                Statement::Case(None) => start = index,
                Statement::Case(Some(case)) if self.number(case, library)? == wanted => {
                    start = index;
                    break;
                }
                _ => {}
            }
        }
        Ok(match self.block(cases, start, subject.at, library)? {
            Flow::Break => Flow::Next,
            flow => flow,
        })
    }
}

/// Whether a statement does no more than report a fault, and return an error.
fn only_gives_up<'a>(statement: &Statement<'a>, library: &dyn Library<'a>) -> bool {
    let is_idle = |node: &Node<'_>| match &node.form {
        Form::Call(function, _) => {
            matches!(function.form, Form::Name(name) if library.is_idle(name))
        }
        _ => false,
    };
    match statement {
        Statement::Block(_, statements) => statements.iter().all(|it| only_gives_up(it, library)),
        Statement::Expression(node) => is_idle(node),
        Statement::Return(Some(node)) => is_idle(node) || matches!(node.form, Form::Unary("-", _)),
        _ => false,
    }
}
