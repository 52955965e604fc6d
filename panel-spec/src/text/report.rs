//! Collects what the lints of one file find.

use super::outline::{self, Gap};
use super::{At, Parsed};
use crate::{Diagnostic, Error, Location, Source};

/// Nobody reads more than this many.
const MAX_DIAGNOSTICS: usize = 50;
/// Each position costs a walk of the text, so a file of megabytes gets fewer.
const MAX_WALKED_BYTES: usize = 16 << 20;

/// The diagnostics of one file.
pub struct LintLog<'a> {
    source: &'a Source,
    /// The text without the entries that could not be read, whose list indices paths follow.
    blanked: Option<String>,
    gaps: Vec<Gap>,
    diagnostics: Vec<Diagnostic>,
    errors: usize,
}

impl<'a> LintLog<'a> {
    pub fn new(source: &'a Source) -> Self {
        Self {
            source,
            blanked: None,
            gaps: Vec::new(),
            diagnostics: Vec::new(),
            errors: 0,
        }
    }

    /// Starts from the errors of reading the file, and hands on what could be read.
    pub(crate) fn after<T>(source: &'a Source, parsed: Parsed<T>) -> (T, Self) {
        let mut report = Self {
            blanked: parsed.blanked,
            gaps: parsed.gaps,
            ..Self::new(source)
        };
        if let Some(warning) = source.encoding_warning() {
            report.push(warning);
        }
        parsed
            .errors
            .into_iter()
            .for_each(|error| report.push(error));
        (parsed.value, report)
    }

    /// Whether no entry of the file was left out. If one was, a lint that looks across entries
    /// would only report that absence again.
    pub fn is_whole(&self) -> bool {
        self.blanked.is_none()
    }

    /// Whether no entry was left out of the value at a path, down to some levels below it.
    pub fn is_intact(&self, at: At, levels: usize) -> bool {
        self.gaps
            .iter()
            .filter_map(|gap| gap.below(at))
            .all(|below| below > levels)
    }

    /// How many errors there have been.
    pub fn errors(&self) -> usize {
        self.errors
    }

    pub fn is_full(&self) -> bool {
        self.diagnostics.len()
            >= (MAX_WALKED_BYTES / self.source.text.len().max(1)).clamp(1, MAX_DIAGNOSTICS)
    }

    pub fn locate(&self, at: At) -> Option<Location> {
        let text = self.blanked.as_deref().unwrap_or(&self.source.text);
        (!self.is_full()).then(|| Location::new(self.source, outline::find(text, at)))
    }

    pub fn error(&mut self, at: At, message: impl Into<String>, hint: impl Into<String>) {
        self.push(
            Diagnostic::error(message)
                .located(self.locate(at))
                .hint(hint),
        );
    }

    pub fn warning(&mut self, at: At, message: impl Into<String>, hint: impl Into<String>) {
        self.push(
            Diagnostic::warning(message)
                .located(self.locate(at))
                .hint(hint),
        );
    }

    /// Reports a value that names what another field lacks. An inherited one gets only a warning:
    /// a built-in base may gain steps and straps, and the files that extend it must still open.
    pub fn mismatch(&mut self, at: At, message: impl Into<String>, hint: impl Into<String>) {
        match self.locate(at) {
            Some(place) if place.file != self.source.name => self.warning(at, message, hint),
            _ => self.error(at, message, hint),
        }
    }

    /// Adds a diagnostic, unless the same was found before, as it is in a table that two modes
    /// share.
    pub fn push(&mut self, diagnostic: Diagnostic) {
        self.errors += usize::from(diagnostic.is_error);
        if !self.is_full() && !self.diagnostics.contains(&diagnostic) {
            let place = |diagnostic: &Diagnostic| {
                diagnostic
                    .location
                    .as_ref()
                    .map(|place| (place.line, place.column))
            };
            let after = self
                .diagnostics
                .partition_point(|earlier| place(earlier) <= place(&diagnostic));
            self.diagnostics.insert(after, diagnostic);
        }
    }

    /// The warnings, or everything if there was an error, in the order of the file.
    pub fn finish(mut self) -> Result<Vec<Diagnostic>, Error> {
        if self.errors == 0 {
            return Ok(self.diagnostics);
        }
        if self.is_full() {
            let message = format!(
                "stopped after {} errors and warnings in {}",
                self.diagnostics.len(),
                self.source.name
            );
            self.diagnostics.push(Diagnostic::error(message));
        }
        Err(Error {
            is_finding: true,
            diagnostics: self.diagnostics,
        })
    }
}
