//! One point of comparison, and how much it matters.

use serde::Serialize;

/// Two values that are together shorter than this share a line.
const ONE_LINE: usize = 80;

/// From the most harmful.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub(super) enum Severity {
    Damages,
    Fails,
    /// It depends on the board or the product.
    Depends,
    Unknown,
    Harmless,
    Same,
}

impl Severity {
    pub fn title(self) -> &'static str {
        match self {
            Self::Damages => "May do damage",
            Self::Fails => "Stops B from working",
            Self::Depends => "Depends on your design",
            Self::Unknown => "Unknown",
            Self::Harmless => "Different, but harmless",
            Self::Same => "The same",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub(super) enum Topic {
    Pinout,
    Connector,
    Supplies,
    LogicLevels,
    Backlight,
    Interface,
    Timing,
    Outline,
    Temperature,
}

#[derive(Debug, Serialize)]
pub(super) struct Finding {
    pub severity: Severity,
    pub topic: Topic,
    pub subject: String,
    /// The pin numbers, for a finding on the pinout.
    pub pins: Vec<u16>,
    /// `None` where the file does not say.
    pub a: Option<String>,
    pub b: Option<String>,
    pub notes: Vec<String>,
}

impl Finding {
    pub fn lines(&self) -> Vec<String> {
        let mut lines = match (&self.a, &self.b) {
            (None, None) => vec!["neither file gives it".to_owned()],
            (Some(a), Some(b)) if a == b => vec![a.clone()],
            (a, b) => {
                let [a, b] = [a, b].map(|value| value.as_deref().unwrap_or("not in its file"));
                let sides = vec![format!("A: {a}"), format!("B: {b}")];
                if a.len() + b.len() < ONE_LINE {
                    vec![sides.join("; ")]
                } else {
                    sides
                }
            }
        };
        lines.extend(self.notes.iter().cloned());
        lines
    }
}

/// A severity, and its reason or an empty text.
pub(super) type Judgement = (Severity, &'static str);

pub(super) const SAME: Judgement = (Severity::Same, "");
pub(super) const UNKNOWN: Judgement = (Severity::Unknown, "");

#[derive(Default)]
pub(super) struct Findings(Vec<Finding>);

impl Findings {
    pub fn add(
        &mut self,
        topic: Topic,
        subject: impl Into<String>,
        [a, b]: [Option<String>; 2],
        (severity, note): Judgement,
    ) -> &mut Finding {
        let notes = Vec::from_iter((!note.is_empty()).then(|| note.to_owned()));
        let at = self.0.len();
        self.0.push(Finding {
            severity,
            topic,
            subject: subject.into(),
            pins: Vec::new(),
            a,
            b,
            notes,
        });
        &mut self.0[at]
    }

    /// Compares two values. One that is missing is unknown, and `judge` sees only unequal ones.
    pub fn compare<T: PartialEq>(
        &mut self,
        topic: Topic,
        subject: impl Into<String>,
        values: [Option<T>; 2],
        show: impl Fn(&T) -> String,
        judge: impl FnOnce(&T, &T) -> Judgement,
    ) {
        let judgement = match &values {
            [Some(a), Some(b)] if a == b => SAME,
            [Some(a), Some(b)] => judge(a, b),
            _ => UNKNOWN,
        };
        self.add(
            topic,
            subject,
            values.map(|value| value.as_ref().map(&show)),
            judgement,
        );
    }

    pub fn finish(mut self) -> Vec<Finding> {
        self.0.sort_by_key(|finding| finding.severity);
        self.0
    }
}
