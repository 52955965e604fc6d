//! Follows includes and conditions.
//!
//! A name that the input never defines may come from the build, so `#ifdef` on it cannot be
//! decided. Then every branch is kept, and marked as doubtful.

use std::ops::Range;
use std::path::Path;
use std::rc::Rc;

use panel_spec::Source;

use super::lex::{Files, Gap, Kind, Token};
use super::macros::Macros;
use super::{COMPILE_IT, expr};
use crate::config::cause;
use crate::config::place::{Fault, Place, excerpt};

const MAX_INCLUDE_DEPTH: usize = 32;
const MAX_INCLUDES: usize = 1000;
const MAX_INCLUDED_BYTES: usize = 16 << 20;

const DIRECTIVES: [&str; 13] = [
    "include", "define", "undef", "if", "ifdef", "ifndef", "elif", "else", "endif", "error",
    "warning", "pragma", "line",
];

/// A source with its includes and macros replaced.
pub(super) struct Unit {
    pub start: Place,
    pub files: Files,
    pub tokens: Vec<Token>,
    /// Ascending runs of tokens that depend on a condition that cannot be decided.
    doubts: Vec<(Range<usize>, Rc<Fault>)>,
}

impl Unit {
    /// Why it is not known whether all of these tokens count.
    pub fn doubt(&self, tokens: Range<usize>) -> Option<Fault> {
        let (run, fault) = self.doubts.get(
            self.doubts
                .partition_point(|(run, _)| run.end <= tokens.start),
        )?;
        (run.start < tokens.end).then(|| (**fault).clone())
    }
}

pub(super) fn run(
    source: Rc<Source>,
    path: Option<&Path>,
    warnings: &mut Vec<Fault>,
) -> Result<Unit, Fault> {
    let start = Place::Text(source.clone(), 0..0);
    let unit = Unit {
        start,
        files: Files::default(),
        tokens: Vec::new(),
        doubts: Vec::new(),
    };
    let mut preprocessor = Preprocessor {
        unit,
        macros: Macros::default(),
        warnings,
        includes: 0,
        included_bytes: 0,
        missed_include: false,
    };
    preprocessor.file(source, path, &Branch::Taken, 0)?;
    Ok(preprocessor.unit)
}

#[derive(Clone)]
enum Branch {
    Taken,
    Skipped,
    Doubtful(Rc<Fault>),
}

impl Branch {
    fn and(&self, other: &Self) -> Self {
        match (self, other) {
            (_, Self::Skipped) | (Self::Taken, _) => other.clone(),
            _ => self.clone(),
        }
    }

    fn not(&self) -> Self {
        match self {
            Self::Taken => Self::Skipped,
            Self::Skipped => Self::Taken,
            Self::Doubtful(_) => self.clone(),
        }
    }
}

/// An open `#if`.
struct Conditional {
    opening: Token,
    current: Branch,
    /// Whether the next `#elif` or `#else` is reached.
    remaining: Branch,
}

struct Preprocessor<'a> {
    unit: Unit,
    macros: Macros,
    warnings: &'a mut Vec<Fault>,
    includes: usize,
    included_bytes: usize,
    missed_include: bool,
}

impl Preprocessor<'_> {
    fn file(
        &mut self,
        source: Rc<Source>,
        path: Option<&Path>,
        outer: &Branch,
        depth: usize,
    ) -> Result<(), Fault> {
        let tokens = self.unit.files.add(source)?;
        let mut open: Vec<Conditional> = Vec::new();
        let mut rest = &tokens[..];
        loop {
            let branch = open
                .last()
                .map_or(outer, |conditional| &conditional.current)
                .clone();
            let length = (0..rest.len()).find(|&at| self.directive_length(&rest[at..]).is_some());
            let (text, after) = rest.split_at(length.unwrap_or(rest.len()));
            self.emit(text, &branch)?;
            let Some(length) = self.directive_length(after) else {
                break;
            };
            let (line, after) = after.split_at(length);
            rest = after;

            let files = &self.unit.files;
            let name = if line[1].kind == Kind::String {
                "include"
            } else {
                files.text(line[1])
            };
            let stray = || files.fault(line[1], format!("`#{name}` has no `#if`"));
            match (name, &branch) {
                ("if" | "ifdef" | "ifndef", _) => {
                    let condition = self.condition(line, rest)?;
                    let (current, remaining) =
                        (branch.and(&condition), branch.and(&condition.not()));
                    open.push(Conditional {
                        opening: line[1],
                        current,
                        remaining,
                    });
                }
                ("elif" | "else", _) => {
                    let condition = if name == "else" {
                        Branch::Taken
                    } else {
                        self.condition(line, rest)?
                    };
                    let conditional = open.last_mut().ok_or_else(stray)?;
                    conditional.current = conditional.remaining.and(&condition);
                    conditional.remaining = conditional.remaining.and(&condition.not());
                }
                ("endif", _) => drop(open.pop().ok_or_else(stray)?),
                (_, Branch::Skipped) => {}
                ("include", _) => self.include(line, path, &branch, depth)?,
                ("define" | "undef", _) => self.define(line, &branch)?,
                ("error", Branch::Taken) => {
                    return Err(files.fault(
                        line[1],
                        format!("the source stops at `{}`", excerpt(&files.join(line))),
                    ));
                }
                _ => {}
            }
        }
        match open.last() {
            Some(conditional) => Err(self
                .unit
                .files
                .fault(conditional.opening, "this condition has no `#endif`")),
            None => Ok(()),
        }
    }

    /// The number of tokens in the directive that `tokens` starts with, which is at least 2.
    /// `#address-cells` is none, and `# 1 "board.dts"` is one that `cpp` leaves behind.
    fn directive_length(&self, tokens: &[Token]) -> Option<usize> {
        let &[first, second, ..] = tokens else {
            return None;
        };
        let files = &self.unit.files;
        match files.text(first) {
            "/include/" if second.kind == Kind::String => Some(2),
            "#" if first.gap == Gap::Line && second.gap != Gap::Line => {
                let is_marker = second.kind == Kind::Number && second.gap == Gap::Space;
                (is_marker || DIRECTIVES.contains(&files.text(second))).then(|| {
                    1 + tokens[1..]
                        .iter()
                        .take_while(|token| token.gap != Gap::Line)
                        .count()
                })
            }
            _ => None,
        }
    }

    fn emit(&mut self, tokens: &[Token], branch: &Branch) -> Result<(), Fault> {
        let start = self.unit.tokens.len();
        if !matches!(branch, Branch::Skipped) {
            self.macros
                .expand(&self.unit.files, tokens, &mut self.unit.tokens)?;
        }
        if let (Branch::Doubtful(fault), true) = (branch, self.unit.tokens.len() > start) {
            self.unit
                .doubts
                .push((start..self.unit.tokens.len(), fault.clone()));
        }
        Ok(())
    }

    fn condition(&self, line: &[Token], after: &[Token]) -> Result<Branch, Fault> {
        let files = &self.unit.files;
        let operand = line.get(2).map(|&token| files.text(token));
        let answer = match (files.text(line[1]), operand) {
            (_, None) => None,
            ("ifdef", Some(name)) => self.macros.is_defined(name),
            ("ifndef", Some(name)) if self.is_guard(name, after) => Some(true),
            ("ifndef", Some(name)) => self.macros.is_defined(name).map(|defined| !defined),
            _ => {
                let mut tokens = Vec::new();
                self.macros.expand(files, &line[2..], &mut tokens)?;
                // `cpp` has negative numbers, and the evaluator, like `dtc`, does not.
                let unsigned = tokens
                    .iter()
                    .all(|&token| !matches!(files.text(token), "-" | "~"));
                let value =
                    || expr::evaluate(files, &tokens, &|name| self.macros.is_defined(name)).ok();
                (unsigned && !tokens.is_empty())
                    .then(value)
                    .flatten()
                    .map(|value| value != 0)
            }
        };
        Ok(match answer {
            Some(true) => Branch::Taken,
            Some(false) => Branch::Skipped,
            None => {
                let message = format!(
                    "`{}` cannot be evaluated, and the timing depends on it",
                    excerpt(&files.join(line))
                );
                Branch::Doubtful(Rc::new(
                    files
                        .place(line[0], line[line.len() - 1])
                        .fault(message)
                        .hint(COMPILE_IT),
                ))
            }
        })
    }

    /// Whether `#ifndef name` guards a header, or gives a default that nothing unread overrides.
    fn is_guard(&self, name: &str, after: &[Token]) -> bool {
        let files = &self.unit.files;
        let length = self.directive_length(after).unwrap_or(0);
        let defines_it =
            length >= 3 && files.text(after[1]) == "define" && files.text(after[2]) == name;
        defines_it && !self.macros.is_mentioned(name) && (length == 3 || !self.missed_include)
    }

    fn define(&mut self, line: &[Token], branch: &Branch) -> Result<(), Fault> {
        let files = &self.unit.files;
        let name = line.get(2).filter(|name| name.kind == Kind::Name);
        let name =
            files.text(*name.ok_or_else(|| files.fault(line[1], "a macro's name must follow"))?);
        match (branch, files.text(line[1])) {
            (Branch::Doubtful(_), _) => self.macros.doubt(name),
            (_, "undef") => self.macros.undefine(name),
            _ => self.macros.define(files, name, &line[3..])?,
        }
        Ok(())
    }

    /// Reads a quoted include that lies beside the file. There is no search path for `<...>`.
    fn include(
        &mut self,
        line: &[Token],
        from: Option<&Path>,
        branch: &Branch,
        depth: usize,
    ) -> Result<(), Fault> {
        let files = &self.unit.files;
        let place = files.place(line[0], line[line.len() - 1]);
        let written = files.join(&line[if line[1].kind == Kind::String { 1 } else { 2 }..]);
        let name = written.trim_matches(['"', '<', '>']);
        let beside = from.map(|from| from.parent().unwrap_or(Path::new("")).join(name));
        let Some(path) = beside.filter(|path| written.starts_with('"') && path.is_file()) else {
            // The bindings' headers hold constants only, and a timing that uses one says so.
            if !name.contains("dt-bindings/") {
                self.missed_include = true;
                if !name.ends_with(".h") {
                    let message = format!("the included file `{}` was not found", excerpt(name));
                    self.warnings.push(
                        place
                            .fault(message)
                            .hint("to count what it sets, give the compiled .dtb"),
                    );
                }
            }
            return Ok(());
        };
        if depth == MAX_INCLUDE_DEPTH {
            let fault = place.fault(format!(
                "includes are nested more than {MAX_INCLUDE_DEPTH} deep"
            ));
            return Err(fault.hint("does a file include itself?"));
        }
        let source = Source::read(&path).map_err(|error| place.fault(cause(error).message))?;
        self.includes += 1;
        self.included_bytes += source.text.len();
        if self.includes > MAX_INCLUDES || self.included_bytes > MAX_INCLUDED_BYTES {
            let megabytes = MAX_INCLUDED_BYTES >> 20;
            return Err(place.fault(format!(
                "the includes come to more than {MAX_INCLUDES} files or {megabytes} MiB"
            )));
        }
        self.file(Rc::new(source), Some(&path), branch, depth + 1)
    }
}
