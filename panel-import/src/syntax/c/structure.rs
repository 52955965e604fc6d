//! One value of a C structure, put together from its initialiser and later assignments.

use std::collections::BTreeSet;

use super::expression::{Expression, Symbols};
use super::program::{Assigned, Assignment, MAX_SETTINGS, Program, Variable};
use crate::syntax::cpp::Token;
use crate::syntax::place::{Fault, Place, excerpt};

/// More than any real file holds.
const MAX_STRUCTURES: usize = 1000;

/// A variable or a part of one, as it is where its `anchor` is set. A variable that is set up in
/// two ways, under `#if` and `#else` or in two `case`s, gives two of these.
#[derive(Clone)]
pub struct Structure<'p> {
    pub program: &'p Program<'p>,
    pub variable: &'p Variable<'p>,
    /// Its path within the variable.
    path: String,
    anchor: &'p Assignment<'p>,
    /// The anchors of all the ways.
    rivals: &'p [Assignment<'p>],
}

pub enum Field<'p> {
    Expression(Expression<'p>),
    /// A structure in braces.
    Nested,
    /// Left out of an initialiser.
    Zero,
    /// Not set here, with the value that it may have come with.
    Unset(Option<Expression<'p>>),
}

impl<'p> Program<'p> {
    /// Each setting of a field whose path is wanted, as the structure that has the field, and the
    /// field's name.
    pub fn fields(
        &'p self,
        is_wanted: impl Fn(&str) -> bool + Copy,
    ) -> impl Iterator<Item = (Structure<'p>, &'p str)> {
        self.variables.iter().flat_map(move |variable| {
            let paths = variable.settings.iter();
            let wanted = paths.filter(move |(path, _)| is_wanted(split_path(path).1));
            wanted.flat_map(move |(path, rivals)| {
                let (outer, name) = split_path(path);
                let structure = move |anchor| Structure {
                    program: self,
                    variable,
                    path: outer.to_owned(),
                    anchor,
                    rivals,
                };
                // Of two settings in the same place, the later one counts.
                let is_replaced = |first: &Assignment| {
                    let is_twin = |other: &Assignment| {
                        self.encloses(other, first) && self.encloses(first, other)
                    };
                    rivals
                        .iter()
                        .any(|other| other.order > first.order && is_twin(other))
                };
                let anchors = rivals.iter().filter(move |anchor| !is_replaced(anchor));
                anchors.map(move |anchor| (structure(anchor), name))
            })
        })
    }

    /// The structures that have a field, in the file's order. Code that only copies that field from
    /// another structure is left out, unless there is nothing else.
    pub fn structures_with(&'p self, field: &str) -> Result<Vec<Structure<'p>>, Fault> {
        let all = self
            .fields(|name| name == field)
            .map(|(structure, _)| structure);
        let mut found: Vec<Structure> = all.take(MAX_STRUCTURES + 1).collect();
        if let Some(extra) = found.get(MAX_STRUCTURES) {
            let message = format!("more than {MAX_STRUCTURES} structures have a `{field}`");
            return Err(extra.place().fault(message));
        }
        found.sort_by_key(|structure| structure.anchor.order);
        let is_copy = |structure: &Structure| {
            let value = structure.value(field).ok().flatten();
            value.is_some_and(|value| value.is_copied())
        };
        if !found.iter().all(is_copy) {
            found.retain(|structure| !is_copy(structure));
        }
        Ok(found)
    }

    /// Each definition of a variable that has an initialiser.
    pub fn definitions(
        &'p self,
        variable: &'p Variable<'p>,
    ) -> impl Iterator<Item = Structure<'p>> {
        let rivals = variable.settings.get("").map_or(&[][..], Vec::as_slice);
        let braces = rivals
            .iter()
            .filter(|setting| matches!(setting.content, Assigned::Braces));
        braces.map(move |anchor| Structure {
            program: self,
            variable,
            path: String::new(),
            anchor,
            rivals,
        })
    }
}

/// `a.b.c` as `a.b` and `c`.
fn split_path(path: &str) -> (&str, &str) {
    path.rsplit_once('.').unwrap_or(("", path))
}

fn outer_path(path: &str) -> Option<&str> {
    (!path.is_empty()).then(|| split_path(path).0)
}

impl<'p> Structure<'p> {
    fn path_of(&self, field: &str) -> String {
        [&self.path, field].join(".").trim_matches('.').to_owned()
    }

    /// The variable's name, with its path.
    pub fn name(&self) -> String {
        let variable = self.program.text(self.variable.name);
        format!("{variable}.{}", self.path)
            .trim_end_matches('.')
            .to_owned()
    }

    /// The name of the field that it is, if it is a part of another structure.
    pub fn own_field(&self) -> &str {
        split_path(&self.path).1
    }

    /// Where the field that it was found by is set.
    pub fn anchor(&self) -> Token {
        self.anchor.at
    }

    pub fn place(&self) -> Place {
        self.program.place(self.anchor.at)
    }

    pub fn child(&self, field: &str) -> Self {
        Self {
            path: self.path_of(field),
            ..self.clone()
        }
    }

    pub fn parent(&self) -> Option<Self> {
        Some(Self {
            path: outer_path(&self.path)?.to_owned(),
            ..self.clone()
        })
    }

    /// Whether it is set by statements rather than in an initialiser.
    pub fn is_assigned(&self) -> bool {
        self.anchor.is_statement
    }

    /// How many blocks lie around both, or `None` if the other is not always built with this one.
    pub fn closeness(&self, other: &Self) -> Option<usize> {
        let program = self.program;
        let is_shared = |&block: &usize| program.lineage(other.anchor.block).any(|id| id == block);
        let is_built = program
            .unit
            .encloses(other.anchor.at.branch, self.anchor.at.branch);
        is_built.then(|| program.lineage(self.anchor.block).filter(is_shared).count())
    }

    /// The paths of all that is set within it, in any branch.
    pub fn paths(&self) -> BTreeSet<&'p str> {
        let prefix = if self.path.is_empty() {
            String::new()
        } else {
            format!("{}.", self.path)
        };
        let later = self.variable.settings.range(prefix.clone()..);
        let within = later.map_while(|(path, _)| path.strip_prefix(&prefix));
        within.filter(|path| !path.is_empty()).collect()
    }

    pub fn has(&self, field: &str) -> bool {
        self.variable.settings.contains_key(&self.path_of(field))
    }

    /// Whether a setting is a part of another way to set the variable up.
    fn is_foreign(&self, setting: &Assignment) -> bool {
        let program = self.program;
        let owns_it = |rival: &Assignment| {
            program.encloses(rival, setting) && !program.encloses(rival, self.anchor)
        };
        program
            .unit
            .excludes(setting.at.branch, self.anchor.at.branch)
            || self.rivals.iter().any(owns_it)
    }

    /// What the last setting of a field, or of a structure around it, made of the field.
    pub fn field(&self, field: &str) -> Result<Field<'p>, Fault> {
        let path = self.path_of(field);
        let mut settings = Vec::new();
        for (depth, path) in
            std::iter::successors(Some(path.as_str()), |path| outer_path(path)).enumerate()
        {
            let all = self
                .variable
                .settings
                .get(path)
                .map_or(&[][..], Vec::as_slice);
            if all.len() == MAX_SETTINGS {
                return Err(self.doubt(&all[0], field, "is set too often to follow"));
            }
            settings.extend(all.iter().map(|setting| (setting, depth == 0)));
        }
        settings.sort_by_key(|(setting, _)| std::cmp::Reverse(setting.order));
        let is_certain = |setting| self.program.encloses(setting, self.anchor);
        let mut relevant = settings.into_iter();
        let last = relevant.find(|(setting, _)| is_certain(setting) || !self.is_foreign(setting));
        let Some((last, is_own)) = last else {
            return Ok(Field::Unset(None));
        };
        if !is_certain(last) {
            return Err(self.doubt(
                last,
                field,
                "is also set here, by code that may or may not run",
            ));
        }
        Ok(match (last.content, is_own) {
            (Assigned::Computed, _) => return Err(self.doubt(last, field, "is computed here")),
            (Assigned::Braces, true) => Field::Nested,
            (Assigned::Braces, false) => Field::Zero,
            (Assigned::Expression(tokens), _) => {
                let other = tokens.iter().find(|token| token.branch != last.at.branch);
                if let Some(doubt) =
                    other.and_then(|token| self.program.unit.doubt_of(token.branch))
                {
                    return Err(doubt);
                }
                let value = Expression::new(self.program, tokens);
                if is_own {
                    Field::Expression(value)
                } else {
                    Field::Unset(Some(value))
                }
            }
        })
    }

    fn doubt(&self, setting: &Assignment, field: &str, what: &str) -> Fault {
        let (unit, branch) = (self.program.unit, setting.at.branch);
        let condition = unit
            .doubt_of(branch)
            .filter(|_| !unit.encloses(branch, self.anchor.at.branch));
        match condition {
            Some(fault) => fault.prefixed("its values depend on the preprocessor: "),
            None => self
                .program
                .place(setting.at)
                .fault(format!("`{field}` {what}")),
        }
    }

    /// A field's expression, if it has one.
    pub fn value(&self, field: &str) -> Result<Option<Expression<'p>>, Fault> {
        match self.field(field)? {
            Field::Expression(value) => Ok(Some(value)),
            _ => Ok(None),
        }
    }

    /// A number, or `None` if nothing here sets it.
    pub fn optional(&self, field: &str, symbols: Symbols) -> Result<Option<u32>, Fault> {
        match self.field(field)? {
            Field::Expression(value) => value.number_with(symbols).map(Some),
            Field::Zero => Ok(Some(0)),
            Field::Unset(_) => Ok(None),
            Field::Nested => Err(self
                .place()
                .fault(format!("`{field}` is a list, not a number"))),
        }
    }

    pub fn number(&self, field: &str) -> Result<u32, Fault> {
        if let Field::Unset(Some(origin)) = self.field(field)? {
            return Err(origin.fault(&format!("may set `{field}`, and cannot be evaluated")));
        }
        let unset = || {
            self.place()
                .fault(format!("`{}` has no `{field}`", excerpt(&self.name())))
        };
        self.optional(field, &[])?.ok_or_else(unset)
    }

    /// Whether a field is other than 0, or `None` if nothing here sets it.
    pub fn is_set(&self, field: &str, symbols: Symbols) -> Result<Option<bool>, Fault> {
        Ok(self.optional(field, symbols)?.map(|value| value != 0))
    }

    /// Spells `field = value` as this structure's own code does.
    pub fn speller(&self) -> impl Fn(&str, &dyn std::fmt::Display) -> String + use<> {
        let (owner, end) = match self.is_assigned() {
            true => (excerpt(&self.name()), ';'),
            false => (String::new(), ','),
        };
        move |field, value| format!("{owner}.{field} = {value}{end}")
    }
}
