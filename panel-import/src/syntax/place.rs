//! Positions, and faults that are reported only if a timing depends on them.

use std::borrow::Cow;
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
    /// The place of `part`, which is a slice of the source's text.
    pub fn of(source: &Rc<Source>, part: &str) -> Self {
        let start = (part.as_ptr().addr()).saturating_sub(source.text.as_ptr().addr());
        Self::Text(source.clone(), start..start + part.len())
    }

    pub fn file(&self) -> &str {
        match self {
            Self::Text(source, _) => &source.name,
            Self::File(name) => name,
        }
    }

    /// Counted from 1.
    pub fn line(&self) -> Option<usize> {
        match self {
            Self::Text(source, range) => Some(Location::new(source, range.clone()).line),
            Self::File(_) => None,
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

    pub fn fault(&self, message: impl Into<String>) -> Fault {
        Fault {
            place: self.clone(),
            message: message.into(),
            hints: Vec::new(),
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
pub struct Fault {
    place: Place,
    message: String,
    hints: Vec<Cow<'static, str>>,
}

impl Fault {
    pub fn hint(mut self, hint: impl Into<Cow<'static, str>>) -> Self {
        self.hints.push(hint.into());
        self
    }

    pub fn prefixed(self, prefix: &str) -> Self {
        Self {
            message: format!("{prefix}{}", self.message),
            ..self
        }
    }

    /// The message with its position, on one line.
    pub fn summary(&self) -> String {
        format!("{}: {}", self.place, self.message)
    }

    pub fn warning(&self) -> Diagnostic {
        self.finish(Diagnostic::warning(&self.message))
    }

    fn finish(&self, diagnostic: Diagnostic) -> Diagnostic {
        let hints = self.hints.iter().map(Cow::as_ref);
        hints.fold(self.place.mark(diagnostic), Diagnostic::hint)
    }
}

impl From<Fault> for Diagnostic {
    fn from(fault: Fault) -> Self {
        fault.finish(Diagnostic::error(&fault.message))
    }
}

/// A piece of the input, cut to a length that suits a message.
pub fn excerpt(text: &str) -> String {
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
