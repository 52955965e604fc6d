//! Positions, and faults that are reported only if a timing depends on them.

use std::fmt;
use std::ops::Range;
use std::rc::Rc;

use panel_spec::{Diagnostic, Location, Source};

/// Where something was written.
#[derive(Clone, Debug)]
pub enum Place {
    Text(Rc<Source>, Range<usize>),
    /// A whole file. A blob has no finer positions.
    File(Rc<str>),
}

impl Place {
    pub fn file(&self) -> &str {
        match self {
            Self::Text(source, _) => &source.name,
            Self::File(name) => name,
        }
    }

    /// Points a diagnostic here.
    pub fn mark(&self, diagnostic: Diagnostic) -> Diagnostic {
        match self {
            Self::Text(source, range) => diagnostic.at(source, range.clone()),
            Self::File(name) => Diagnostic {
                message: format!("{name}: {}", diagnostic.message),
                ..diagnostic
            },
        }
    }

    pub(super) fn fault(&self, message: impl Into<String>) -> Fault {
        Fault {
            place: self.clone(),
            message: message.into(),
            hint: None,
        }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.file())?;
        if let Self::Text(source, range) = self {
            let Location { line, column, .. } = Location::new(source, range.clone());
            write!(f, ":{line}:{column}")?;
        }
        Ok(())
    }
}

/// A diagnostic whose line has not been looked up. A board has thousands of values that cannot
/// be evaluated without the kernel's headers, and nearly none of them matters.
#[derive(Clone, Debug)]
pub(super) struct Fault {
    place: Place,
    message: String,
    hint: Option<&'static str>,
}

impl Fault {
    pub fn hint(self, hint: &'static str) -> Self {
        Self {
            hint: Some(hint),
            ..self
        }
    }

    pub fn prefixed(self, prefix: &str) -> Self {
        Self {
            message: format!("{prefix}{}", self.message),
            ..self
        }
    }

    pub fn warning(&self) -> Diagnostic {
        self.finish(Diagnostic::warning(&self.message))
    }

    fn finish(&self, diagnostic: Diagnostic) -> Diagnostic {
        let diagnostic = self.place.mark(diagnostic);
        match self.hint {
            Some(hint) => diagnostic.hint(hint),
            None => diagnostic,
        }
    }
}

impl From<Fault> for Diagnostic {
    fn from(fault: Fault) -> Self {
        fault.finish(Diagnostic::error(&fault.message))
    }
}

/// A piece of the input, cut to a length that suits a message.
pub(super) fn excerpt(text: &str) -> String {
    let mut chars = text.chars();
    let mut short: String = chars
        .by_ref()
        .take(60)
        .map(|c| if c.is_control() { ' ' } else { c })
        .collect();
    if chars.next().is_some() {
        short.push_str("...");
    }
    short
}
