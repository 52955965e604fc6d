//! Errors and warnings, with their place in a file.

mod location;

use std::fmt::{self, Write};
use std::ops::Range;

pub use location::Location;

use crate::Source;

const RED: &str = "1;31";
const YELLOW: &str = "1;33";
const BLUE: &str = "1;34";

/// Messages quote files, whose control characters must not reach a terminal.
fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}

/// One error or warning.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub is_error: bool,
    pub message: String,
    pub location: Option<Box<Location>>,
    /// Further facts, such as the other rows of a conflict.
    pub notes: Vec<(String, Option<Location>)>,
    pub hints: Vec<String>,
    /// The flag or macro argument that is at fault, by its name in a board file.
    pub choice: Option<&'static str>,
}

impl Diagnostic {
    pub fn error(message: impl Into<String>) -> Self {
        Self {
            is_error: true,
            message: message.into(),
            location: None,
            notes: Vec::new(),
            hints: Vec::new(),
            choice: None,
        }
    }

    pub fn warning(message: impl Into<String>) -> Self {
        Self {
            is_error: false,
            ..Self::error(message)
        }
    }

    /// Points at a range of bytes in `source.text`.
    pub fn at(self, source: &Source, span: Range<usize>) -> Self {
        self.located(Some(Location::new(source, span)))
    }

    pub fn located(self, location: Option<Location>) -> Self {
        Self {
            location: location.map(Box::new),
            ..self
        }
    }

    pub fn note(mut self, note: impl Into<String>, location: Option<Location>) -> Self {
        self.notes.push((note.into(), location));
        self
    }

    pub fn hint(mut self, hint: impl Into<String>) -> Self {
        self.hints.push(hint.into());
        self
    }

    fn render(&self, out: &mut String, colour: bool) -> fmt::Result {
        let paint = |code: &str, text: &str| {
            if colour {
                format!("\x1b[{code}m{text}\x1b[0m")
            } else {
                text.to_owned()
            }
        };
        let label = if self.is_error {
            paint(RED, "error")
        } else {
            paint(YELLOW, "warning")
        };
        writeln!(out, "{label}: {}", printable(&self.message))?;
        self.location
            .iter()
            .try_for_each(|location| location.render(out, &paint))?;
        for (note, location) in &self.notes {
            writeln!(out, "  {}: {}", paint(BLUE, "note"), printable(note))?;
            location
                .iter()
                .try_for_each(|location| location.render(out, &paint))?;
        }
        self.hints
            .iter()
            .try_for_each(|hint| writeln!(out, "  {}: {}", paint(BLUE, "hint"), printable(hint)))
    }
}

/// The alternate form, `{:#}`, has ANSI colours.
impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut out = String::new();
        self.render(&mut out, f.alternate())?;
        f.write_str(out.trim_end())
    }
}

/// Why a job could not be done.
#[derive(Clone, Debug)]
pub struct Error {
    /// True if the input was read and is at fault (exit status 1). False for wrong usage, or input
    /// that cannot be read (exit status 2).
    pub is_finding: bool,
    pub diagnostics: Vec<Diagnostic>,
}

impl Error {
    /// A failed lint, a violated limit, no legal timing, stale output.
    pub fn finding(diagnostic: Diagnostic) -> Self {
        Self {
            is_finding: true,
            diagnostics: vec![diagnostic],
        }
    }

    /// Wrong usage, or input that cannot be read.
    pub fn input(diagnostic: Diagnostic) -> Self {
        Self {
            is_finding: false,
            diagnostics: vec![diagnostic],
        }
    }

    /// One error that holds the diagnostics of both.
    pub fn and(mut self, other: Self) -> Self {
        self.is_finding &= other.is_finding;
        self.diagnostics.extend(other.diagnostics);
        self
    }

    /// Every value, or else every error: one bad input does not hide the next.
    pub fn collect<T>(results: impl IntoIterator<Item = Result<T, Self>>) -> Result<Vec<T>, Self> {
        let mut errors: Vec<Self> = Vec::new();
        let values = results
            .into_iter()
            .filter_map(|result| result.map_err(|error| errors.push(error)).ok())
            .collect();
        errors.into_iter().reduce(Self::and).map_or(Ok(values), Err)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, diagnostic) in self.diagnostics.iter().enumerate() {
            f.write_str(if index == 0 { "" } else { "\n\n" })?;
            diagnostic.fmt(f)?;
        }
        Ok(())
    }
}

impl std::error::Error for Error {}

/// A hint for a word that is not among the candidates: the nearest if it is close, or the only one
/// that it is a part of, or else the list.
pub fn suggest(word: &str, candidates: &[&str]) -> String {
    let word = word.chars().take(64).collect::<String>().to_lowercase();
    let distance = |name: &&&str| strsim::osa_distance(&word, &name.to_lowercase());
    let close = candidates
        .iter()
        .min_by_key(distance)
        .filter(|name| distance(name) <= name.len().div_ceil(3));
    let mut longer: Vec<&&str> = candidates
        .iter()
        .filter(|name| word.len() > 2 && name.to_lowercase().contains(&word))
        .collect();
    longer.sort();
    match (close, &longer[..]) {
        // The word is a part of both names, so the shorter one is no more likely to be meant.
        (Some(name), [one, other]) if longer.contains(&name) && name.len() > word.len() + 1 => {
            format!("did you mean `{one}` or `{other}`?")
        }
        (Some(name), _) | (None, &[name]) => format!("did you mean `{name}`?"),
        (None, _) if candidates.is_empty() => "there are none to choose from".to_owned(),
        (None, _) => format!(
            "expected one of: {}",
            candidates[..candidates.len().min(60)].join(", ")
        ),
    }
}
