//! One point of comparison, and how much it matters.

use serde::Serialize;

/// How much a point matters. The most harmful sorts first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[non_exhaustive]
pub enum Severity {
    /// It may damage B or the board.
    Damages,
    /// A board that suits A can break a demand of B.
    Fails,
    /// It depends on the board or the product.
    Depends,
    /// A file lacks what it would take to tell.
    Unknown,
    /// The panels differ, and B is satisfied.
    Harmless,
    /// The panels do not differ.
    Same,
}

/// What a point is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub enum Topic {
    /// The function of each pin, and the levels of straps.
    Pinout,
    /// The connectors themselves.
    Connector,
    /// The rails and the power sequence.
    Supplies,
    /// The voltages of the inputs.
    LogicLevels,
    /// Set-up and hold times, and the shape of the clock.
    Edges,
    /// The backlight and its driver.
    Backlight,
    /// The bus, the mode, the polarities, and rules in words.
    Interface,
    /// The resolution, the pixel clock and the porches.
    Timing,
    /// Sizes.
    Outline,
    /// Temperature ranges.
    Temperature,
    /// Humidity ranges.
    Humidity,
}

/// One thing that was compared, such as a pin, a rail's voltage or a delay.
#[derive(Clone, Debug, Serialize)]
pub struct Point {
    severity: Severity,
    topic: Topic,
    subject: String,
    pub(super) pins: Vec<u16>,
    a: Option<String>,
    b: Option<String>,
    pub(super) notes: Vec<String>,
}

impl Point {
    /// How much it matters.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// What it is about.
    pub fn topic(&self) -> Topic {
        self.topic
    }

    /// Its name, such as `pin 33` or `VDD rise time`.
    pub fn subject(&self) -> &str {
        &self.subject
    }

    /// The numbers of the pins, for a point about the pinout.
    pub fn pins(&self) -> &[u16] {
        &self.pins
    }

    /// A's value in words, unless its file does not give one.
    pub fn a(&self) -> Option<&str> {
        self.a.as_deref()
    }

    /// B's value in words, unless its file does not give one.
    pub fn b(&self) -> Option<&str> {
        self.b.as_deref()
    }

    /// Why it has its severity.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }
}

/// A severity, and its reason or an empty text.
pub(super) type Judgement = (Severity, &'static str);

pub(super) const SAME: Judgement = (Severity::Same, "");
pub(super) const HARMLESS: Judgement = (Severity::Harmless, "");
pub(super) const UNKNOWN: Judgement = (Severity::Unknown, "");

/// Collects the points of one comparison. Each pair of values has A's first.
#[derive(Default)]
pub(super) struct Points {
    all: Vec<Point>,
    /// The subjects that got no point because neither file gives them.
    pub in_neither_file: Vec<String>,
    /// What a file gives but could not be compared, with the reason.
    pub skipped: Vec<String>,
}

impl Points {
    pub fn add(
        &mut self,
        topic: Topic,
        subject: impl Into<String>,
        [a, b]: [Option<String>; 2],
        (severity, note): Judgement,
    ) -> &mut Point {
        let index = self.all.len();
        self.all.push(Point {
            severity,
            topic,
            subject: subject.into(),
            pins: Vec::new(),
            a,
            b,
            notes: Vec::from_iter((!note.is_empty()).then(|| note.to_owned())),
        });
        &mut self.all[index]
    }

    /// For what many datasheets leave out: if neither file gives it, it is listed as not compared,
    /// and does not hold the verdict back.
    pub fn add_if_given(
        &mut self,
        topic: Topic,
        subject: impl Into<String>,
        values: [Option<String>; 2],
        judgement: Judgement,
    ) {
        if values.iter().any(Option::is_some) {
            self.add(topic, subject, values, judgement);
        } else {
            self.in_neither_file.push(subject.into());
        }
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
        let values = values.map(|value| value.as_ref().map(&show));
        self.add(topic, subject, values, judgement);
    }

    pub fn most_harmful_first(mut self) -> Vec<Point> {
        self.all.sort_by_key(Point::severity);
        self.all
    }
}
