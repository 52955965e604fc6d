//! The library's error.

use std::fmt;

/// Why a call failed. It prints as the command line's diagnostics do, also through `Debug`,
/// so that `?` in a build script's `main` gives a readable message.
#[derive(Clone)]
pub struct Error(pub(crate) panel_spec::Error);

impl Error {
    /// True if the input was read and is at fault, as with a failed lint or no legal timing. The
    /// command then exits with 1. For wrong usage or a file that cannot be read, it exits with 2.
    pub fn is_finding(&self) -> bool {
        self.0.is_finding
    }

    /// Each error, and the warnings that came with them.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        self.0.diagnostics.iter().cloned().map(Diagnostic).collect()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.0)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{}", self.0)
    }
}

impl std::error::Error for Error {}

/// One error or warning. It prints as on the command line, with its source line and its hints.
#[derive(Clone, Debug)]
pub struct Diagnostic(pub(crate) panel_spec::Diagnostic);

impl Diagnostic {
    /// False for a warning.
    pub fn is_error(&self) -> bool {
        self.0.is_error
    }

    /// What is wrong, in one line.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What to do about it.
    pub fn hints(&self) -> &[String] {
        &self.0.hints
    }

    /// The file or the named text that it points into, if it points anywhere.
    pub fn file(&self) -> Option<&str> {
        Some(&self.0.location.as_ref()?.file)
    }

    /// Its line, from 1.
    pub fn line(&self) -> Option<usize> {
        Some(self.0.location.as_ref()?.line)
    }

    /// Its column in characters, from 1.
    pub fn column(&self) -> Option<usize> {
        Some(self.0.location.as_ref()?.column)
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.0)
    }
}
