//! Follows includes and conditions.
//!
//! A name that the input never defines may come from the build, so `#ifdef` on it cannot be
//! decided. Then every branch is kept, and its tokens say which one they are in. A macro that such
//! a branch defines holds within it, and is unknown after it.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use panel_spec::Source;

use super::lex::{Files, Gap, Kind, Token};
use super::macros::Macros;
use super::unit::{Branch, BranchId, Unit};
use super::{Language, expr};
use crate::syntax::cause;
use crate::syntax::place::{Fault, Place, excerpt};

const MAX_OPEN_CONDITIONS: usize = 64;
const MAX_INCLUDE_DEPTH: usize = 32;
const MAX_INCLUDES: usize = 1000;
const MAX_INCLUDED_BYTES: usize = 16 << 20;

const DIRECTIVES: [&str; 13] = [
    "include", "define", "undef", "if", "ifdef", "ifndef", "elif", "else", "endif", "error",
    "warning", "pragma", "line",
];

/// `path` locates the files that `source` includes. Without it, none is opened.
pub fn run(source: Rc<Source>, path: Option<&Path>, language: Language) -> Result<Unit, Fault> {
    run_among(source, path, &[], language)
}

/// The same, with files that are given by hand. An `#include` of one's file name takes that one.
pub fn run_among(
    source: Rc<Source>,
    path: Option<&Path>,
    given: &[Source],
    language: Language,
) -> Result<Unit, Fault> {
    run_with(source, path, given, language, Macros::default())
}

/// The same for C that is to be run, in which variadic macros are expanded too.
pub fn run_fully(source: Rc<Source>, path: Option<&Path>, given: &[Source]) -> Result<Unit, Fault> {
    let mut macros = Macros::default();
    macros.expands_variadics = true;
    run_with(source, path, given, Language::C, macros)
}

fn run_with(
    source: Rc<Source>,
    path: Option<&Path>,
    given: &[Source],
    language: Language,
    macros: Macros,
) -> Result<Unit, Fault> {
    let unit = Unit {
        start: Place::Text(source.clone(), 0..0),
        files: Files::new(language),
        tokens: Vec::new(),
        unused_initialisers: Vec::new(),
        missed_includes: Vec::new(),
        macros,
        branches: Vec::new(),
    };
    let mut preprocessor = Preprocessor {
        unit,
        given: given.iter().cloned().map(Rc::new).collect(),
        conditionals: 0,
        includes: 0,
        included_bytes: 0,
        included_once: HashSet::new(),
        missed_include: false,
    };
    preprocessor.file(source, path, None, 0)?;
    preprocessor.keep_unused_initialisers(0)?;
    Ok(preprocessor.unit)
}

/// The value of a condition.
#[derive(Clone)]
enum Truth {
    Yes,
    No,
    Unknown(Fault),
}

impl Truth {
    fn and(&self, other: &Self) -> Self {
        match (self, other) {
            (_, Self::No) | (Self::Yes, _) => other.clone(),
            _ => self.clone(),
        }
    }

    fn not(&self) -> Self {
        match self {
            Self::Yes => Self::No,
            Self::No => Self::Yes,
            Self::Unknown(_) => self.clone(),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Region {
    Skipped,
    Kept(BranchId),
}

/// An open `#if`.
struct Conditional {
    number: usize,
    opening: Token,
    outer: Region,
    current: Region,
    /// Whether the next `#elif` or `#else` is reached.
    remaining: Truth,
    /// The state of the macros at the start of the current branch.
    mark: usize,
    /// The macros that its undecided branches changed.
    changed: Vec<(String, BranchId)>,
}

struct Preprocessor {
    unit: Unit,
    /// Each is taken out as it is included.
    given: Vec<Rc<Source>>,
    conditionals: usize,
    includes: usize,
    included_bytes: usize,
    /// The files that have `#pragma once`.
    included_once: HashSet<PathBuf>,
    missed_include: bool,
}

impl expr::Names for Macros {
    fn is_defined(&self, name: &str) -> Option<bool> {
        Macros::is_defined(self, name)
    }
}

impl Preprocessor {
    fn file(
        &mut self,
        source: Rc<Source>,
        path: Option<&Path>,
        outer: BranchId,
        depth: usize,
    ) -> Result<(), Fault> {
        let tokens = self.unit.files.add(source)?;
        let mut open: Vec<Conditional> = Vec::new();
        let mut rest = &tokens[..];
        loop {
            let region = open.last().map_or(Region::Kept(outer), |last| last.current);
            let length = (0..rest.len()).find(|&at| self.directive_length(&rest[at..]).is_some());
            let (text, after) = rest.split_at(length.unwrap_or(rest.len()));
            if let Region::Kept(branch) = region {
                self.emit(text, branch)?;
            }
            let Some(length) = self.directive_length(after) else {
                break;
            };
            let (line, after) = after.split_at(length);
            rest = after;

            let files = &self.unit.files;
            let name = match line[1].kind {
                Kind::String => "include",
                _ => files.text(line[1]),
            };
            let stray = || files.fault(line[1], format!("`#{name}` has no `#if`"));
            match (name, region) {
                ("if" | "ifdef" | "ifndef", _) => {
                    let mut conditional = self.new_conditional(line[1], region);
                    self.enter(&mut conditional, line, rest)?;
                    open.push(conditional);
                }
                ("elif" | "else", _) => {
                    let conditional = open.last_mut().ok_or_else(stray)?;
                    self.leave(conditional)?;
                    self.enter(conditional, line, rest)?;
                }
                ("endif", _) => {
                    let mut conditional = open.pop().ok_or_else(stray)?;
                    self.leave(&mut conditional)?;
                    for (name, branch) in conditional.changed {
                        self.unit.macros.doubt(&name, branch);
                    }
                }
                (_, Region::Skipped) => {}
                ("include", Region::Kept(branch)) => self.include(line, path, branch, depth)?,
                ("define" | "undef", Region::Kept(branch)) => self.define(line, branch)?,
                ("pragma", _) if files.join(&line[2..]) == "once" => {
                    let file = path.and_then(|path| path.canonicalize().ok());
                    self.included_once.extend(file);
                }
                ("error", Region::Kept(None)) => {
                    let message = format!("the source stops at `{}`", excerpt(&files.join(line)));
                    return Err(files.fault(line[1], message));
                }
                _ => {}
            }
        }
        let files = &self.unit.files;
        let unclosed =
            |open: &Conditional| files.fault(open.opening, "this condition has no `#endif`");
        open.last().map(unclosed).map_or(Ok(()), Err)
    }

    fn new_conditional(&mut self, opening: Token, outer: Region) -> Conditional {
        self.conditionals += 1;
        Conditional {
            number: self.conditionals,
            opening,
            outer,
            current: outer,
            remaining: Truth::Yes,
            mark: 0,
            changed: Vec::new(),
        }
    }

    /// Starts the branch that `line` opens.
    fn enter(
        &mut self,
        conditional: &mut Conditional,
        line: &[Token],
        after: &[Token],
    ) -> Result<(), Fault> {
        let Region::Kept(parent) = conditional.outer else {
            return Ok(());
        };
        let condition = self.condition(line, after)?;
        conditional.current = match conditional.remaining.and(&condition) {
            Truth::Yes => conditional.outer,
            Truth::No => Region::Skipped,
            Truth::Unknown(_) if self.unit.depth(parent) == MAX_OPEN_CONDITIONS => {
                let message = format!("conditions are nested more than {MAX_OPEN_CONDITIONS} deep");
                return Err(self.unit.files.fault(line[1], message));
            }
            Truth::Unknown(fault) => {
                self.unit.branches.push(Branch {
                    parent,
                    conditional: conditional.number,
                    line: line.to_vec(),
                    fault,
                });
                Region::Kept(Some(self.unit.branches.len() as u32 - 1))
            }
        };
        conditional.remaining = conditional.remaining.and(&condition.not());
        conditional.mark = self.unit.macros.mark();
        Ok(())
    }

    /// Ends a branch. If it was undecided, the next one must not see its macros.
    fn leave(&mut self, conditional: &mut Conditional) -> Result<(), Fault> {
        if let Region::Kept(branch) = conditional.current
            && conditional.current != conditional.outer
        {
            self.keep_unused_initialisers(conditional.mark)?;
            let names = self.unit.macros.undo(conditional.mark).into_iter();
            conditional.changed.extend(names.map(|name| (name, branch)));
        }
        Ok(())
    }

    fn keep_unused_initialisers(&mut self, mark: usize) -> Result<(), Fault> {
        let unit = &mut self.unit;
        if unit.files.language == Language::C {
            let unused = unit.macros.unused_initialisers(&unit.files, mark)?;
            unit.unused_initialisers.extend(unused);
        }
        Ok(())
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

    fn emit(&mut self, tokens: &[Token], branch: BranchId) -> Result<(), Fault> {
        let unit = &mut self.unit;
        let start = unit.tokens.len();
        unit.macros.expand(&unit.files, tokens, &mut unit.tokens)?;
        for token in &mut unit.tokens[start..] {
            token.branch = branch;
        }
        Ok(())
    }

    fn condition(&self, line: &[Token], after: &[Token]) -> Result<Truth, Fault> {
        let files = &self.unit.files;
        let operand = line.get(2).map(|&token| files.text(token));
        let answer = match (files.text(line[1]), operand) {
            ("else", _) => Some(true),
            (_, None) => None,
            ("ifdef", Some(name)) => self.unit.macros.is_defined(name),
            ("ifndef", Some(name)) if self.is_guard(name, after) => Some(true),
            ("ifndef", Some(name)) => self.unit.macros.is_defined(name).map(|defined| !defined),
            _ => {
                let mut tokens = Vec::new();
                self.unit.macros.expand(files, &line[2..], &mut tokens)?;
                // `cpp` has negative numbers, and the evaluator, like `dtc`, does not.
                let unsigned = tokens
                    .iter()
                    .all(|&token| !matches!(files.text(token), "-" | "~"));
                let value = || expr::evaluate(files, &tokens, &self.unit.macros).ok();
                (unsigned && !tokens.is_empty())
                    .then(value)
                    .flatten()
                    .map(|value| value != 0)
            }
        };
        Ok(match answer {
            Some(true) => Truth::Yes,
            Some(false) => Truth::No,
            None => {
                let message = format!(
                    "`{}` cannot be evaluated, and the timing depends on it",
                    excerpt(&files.join(line))
                );
                let place = files.place(line[0], line[line.len() - 1]);
                Truth::Unknown(place.fault(message).hint(files.language.hint()))
            }
        })
    }

    /// Whether `#ifndef name` guards a header, or gives a default that nothing unread overrides.
    fn is_guard(&self, name: &str, after: &[Token]) -> bool {
        let files = &self.unit.files;
        let length = self.directive_length(after).unwrap_or(0);
        let defines_it =
            length >= 3 && files.text(after[1]) == "define" && files.text(after[2]) == name;
        defines_it && !self.unit.macros.is_mentioned(name) && (length == 3 || !self.missed_include)
    }

    fn define(&mut self, line: &[Token], branch: BranchId) -> Result<(), Fault> {
        let files = &self.unit.files;
        let name = line.get(2).filter(|name| name.kind == Kind::Name);
        let mut name = *name.ok_or_else(|| files.fault(line[1], "a macro's name must follow"))?;
        name.branch = branch;
        match files.text(line[1]) {
            "undef" => self.unit.macros.undefine(files.text(name)),
            _ => self.unit.macros.define(files, name, &line[3..])?,
        }
        Ok(())
    }

    /// Reads a quoted include that lies beside the file. There is no search path for `<...>`.
    fn include(
        &mut self,
        line: &[Token],
        from: Option<&Path>,
        branch: BranchId,
        depth: usize,
    ) -> Result<(), Fault> {
        let files = &self.unit.files;
        let place = files.place(line[0], line[line.len() - 1]);
        let written = files.join(&line[if line[1].kind == Kind::String { 1 } else { 2 }..]);
        let name = written.trim_matches(['"', '<', '>']);
        let beside = from.map(|from| from.parent().unwrap_or(Path::new("")).join(name));
        let Some(path) = beside.filter(|path| written.starts_with('"') && path.is_file()) else {
            let is_meant = |file: &Rc<Source>| {
                Path::new(&file.name).file_name() == Path::new(name).file_name()
            };
            if let Some(index) = self.given.iter().position(is_meant) {
                let source = self.given.remove(index);
                return self.file(source, None, branch, depth);
            }
            // The bindings' headers hold constants only, and a timing that uses one says so.
            if !name.contains("dt-bindings/") {
                self.missed_include = true;
                if !name.ends_with(".h") {
                    let message = format!("the included file `{}` was not found", excerpt(name));
                    self.unit.missed_includes.push(
                        place
                            .fault(message)
                            .hint("to count what it sets, give the compiled .dtb"),
                    );
                }
            }
            return Ok(());
        };
        let is_done = |file: PathBuf| self.included_once.contains(&file);
        if path.canonicalize().is_ok_and(is_done) {
            return Ok(());
        }
        if depth == MAX_INCLUDE_DEPTH {
            let fault = place.fault(format!(
                "includes are nested more than {MAX_INCLUDE_DEPTH} deep"
            ));
            return Err(fault.hint("does a file include itself?"));
        }
        let unreadable = |error| place.fault(cause(error).message);
        let bytes = Source::read_bytes(&path).map_err(unreadable)?;
        let name = path.display().to_string();
        let source = match bytes.trim_ascii() {
            [] => Source::new(name, ""),
            _ => Source::decode(&name, bytes).map_err(unreadable)?,
        };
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
