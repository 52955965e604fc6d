//! Compares two ratings. The board keeps within A's, and gives A's typical value if it has one.

use panel_core::{Microamps, Microseconds, Millivolts, Percent, Rating};
use panel_spec::cell::Decimal;

use super::point::{HARMLESS, Judgement, Points, SAME, Severity::*, Topic, UNKNOWN};

/// A rating in 10^`exponent` of its unit.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Range {
    min: Option<i128>,
    typ: Option<i128>,
    max: Option<i128>,
    exponent: i32,
    unit: &'static str,
}

pub(super) fn volts(rating: Rating<Millivolts>) -> Range {
    Range::new(rating, Millivolts::mv, -3, "V")
}

pub(super) fn milliamps(rating: Rating<Microamps>) -> Range {
    Range::new(rating, Microamps::ua, -3, "mA")
}

pub(super) fn milliseconds(rating: Rating<Microseconds>) -> Range {
    Range::new(rating, Microseconds::us, -3, "ms")
}

pub(super) fn percent(rating: Rating<Percent>) -> Range {
    Range::new(rating, Percent::percent, 0, "%")
}

pub(super) fn at_least<T>(min: Option<T>) -> Rating<T> {
    Rating {
        min,
        typ: None,
        max: None,
    }
}

pub(super) fn at_most<T>(max: Option<T>) -> Rating<T> {
    Rating {
        min: None,
        typ: None,
        max,
    }
}

/// Whether both values are known, and the first is the greater.
fn exceeds(first: Option<i128>, second: Option<i128>) -> bool {
    first
        .zip(second)
        .is_some_and(|(first, second)| first > second)
}

impl Range {
    pub fn new<T, N: Into<i128>>(
        rating: Rating<T>,
        number: fn(T) -> N,
        exponent: i32,
        unit: &'static str,
    ) -> Self {
        let figure = |value: Option<T>| Some(number(value?).into());
        Self {
            min: figure(rating.min),
            typ: figure(rating.typ),
            max: figure(rating.max),
            exponent,
            unit,
        }
    }

    /// `3 to 3.6 V, typically 3.3`. `None` if it has no figure.
    pub fn show(self) -> Option<String> {
        let figure = |value: Option<i128>| Some(Decimal::from_scaled(value?, self.exponent));
        let (typ, unit) = (figure(self.typ), self.unit);
        let limits = match (figure(self.min), figure(self.max)) {
            (Some(min), Some(max)) => format!("{min} to {max} {unit}"),
            (Some(min), None) => format!("at least {min} {unit}"),
            (None, Some(max)) => format!("at most {max} {unit}"),
            (None, None) => return Some(format!("typically {} {unit}", typ?)),
        };
        Some(match typ {
            Some(typ) => format!("{limits}, typically {typ}"),
            None => limits,
        })
    }

    fn is_blank(self) -> bool {
        self.min.or(self.typ).or(self.max).is_none()
    }

    fn is_negative(self) -> bool {
        self.typ.or(self.max).is_some_and(|value| value < 0)
    }

    /// The same rating of a negative rail, as distances from ground.
    fn negated(self) -> Self {
        let negate = |value: Option<i128>| value.map(|value| -value);
        Self {
            min: negate(self.max),
            typ: negate(self.typ),
            max: negate(self.min),
            ..self
        }
    }

    /// Whether the value that the board gives lies beyond the other's limits.
    fn lies_outside(self, other: Self) -> bool {
        exceeds(self.typ.or(self.min), other.max) || exceeds(other.min, self.typ.or(self.max))
    }

    /// Whether it allows a value that the other forbids.
    fn reaches_beyond(self, other: Self) -> bool {
        exceeds(self.max, other.max) || exceeds(other.min, self.min)
    }

    /// Whether it has a limit on a side that the other leaves open. A minimum of 0 is no limit.
    fn has_a_further_limit(self, other: Self) -> bool {
        let further_min = self.min.is_some_and(|min| min != 0) && other.min.is_none();
        further_min || (self.max.is_some() && other.max.is_none())
    }
}

/// What follows when A's rating lies outside B's.
pub(super) struct Outside {
    pub above: Judgement,
    pub below: Judgement,
    /// The two overlap, but B's does not cover A's.
    pub partly: Judgement,
}

/// Judges a level that the board applies, such as a voltage or a current.
pub(super) fn applied([a, b]: [Range; 2], outside: &Outside) -> Judgement {
    // With no limit to go by, a tenth off B's typical value counts as outside.
    let floor = b.min.or(b.typ.map(|typ| typ - typ / 10));
    let ceiling = b.max.or(b.typ.map(|typ| typ + typ / 10));
    let has_limits = |range: Range| range.min.is_some() && range.max.is_some();
    if exceeds(a.typ.or(a.min), ceiling) {
        outside.above
    } else if exceeds(floor, a.typ.or(a.max)) {
        outside.below
    } else if a.reaches_beyond(b) {
        outside.partly
    } else if a.is_blank() || b.is_blank() {
        UNKNOWN
    } else if a == b && (has_limits(a) || a.typ.is_some()) {
        SAME
    } else if has_limits(a) && has_limits(b) {
        (Harmless, "B's range covers A's")
    } else {
        (Unknown, "a limit is missing")
    }
}

/// The same for a rail, where too much is too far from ground.
pub(super) fn rail_voltage([a, b]: [Range; 2], outside: &Outside) -> Judgement {
    match (a.is_negative(), b.is_negative()) {
        (true, true) => applied([a.negated(), b.negated()], outside),
        (false, false) => applied([a, b], outside),
        _ if a.is_blank() || b.is_blank() => UNKNOWN,
        _ => (Damages, "the rail has the opposite sign"),
    }
}

/// Judges a limit that the board must keep to, such as a set-up time or a delay. A board may meet
/// A's limit with nothing to spare, so a stricter one fails, unless A has a typical value within
/// it.
pub(super) fn kept([a, b]: [Range; 2]) -> Judgement {
    if b.is_blank() {
        UNKNOWN
    } else if a.is_blank() {
        (Unknown, "see that the board keeps to B's")
    } else if a == b {
        SAME
    } else if a.lies_outside(b) || (a.reaches_beyond(b) && a.typ.is_none()) {
        (
            Fails,
            "B's limit is stricter, and a board that just meets A's breaks it",
        )
    } else if a.reaches_beyond(b) {
        (
            Depends,
            "B's limit is stricter, but takes A's typical value",
        )
    } else if b.has_a_further_limit(a) {
        (Depends, "B has a limit that A lacks")
    } else if a.has_a_further_limit(b) {
        (Unknown, "a limit is missing")
    } else if b.min.or(b.max).is_none() {
        (Unknown, "the files give only typical values")
    } else {
        (Harmless, "B's limits cover A's")
    }
}

/// Judges B's absolute maxima. `operating` is what the board applies to A.
pub(super) fn absolute(operating: Range, [a, b]: [Range; 2]) -> Judgement {
    if operating.lies_outside(b) {
        (Damages, "what A runs at exceeds B's absolute maximum")
    } else if operating.reaches_beyond(b) {
        (Depends, "A's operating range exceeds B's absolute maximum")
    } else if a.is_blank() || b.is_blank() {
        UNKNOWN
    } else if a == b {
        SAME
    } else if a.reaches_beyond(b) || b.has_a_further_limit(a) {
        (Depends, "B withstands less than A")
    } else if a.has_a_further_limit(b) {
        (Unknown, "a limit is missing")
    } else {
        (Harmless, "B withstands all that A does")
    }
}

/// Judges what the panel draws or needs, by the maxima or else by the typical values. `more` says
/// what follows if B's is the greater.
pub(super) fn demanded([a, b]: [Range; 2], more: &'static str) -> Judgement {
    match a.max.zip(b.max).or(a.typ.zip(b.typ)) {
        None => UNKNOWN,
        Some(_) if a == b => SAME,
        Some((a, b)) if b > a => (Depends, more),
        Some(_) => HARMLESS,
    }
}

impl Points {
    /// Adds a rating that every datasheet should give.
    pub fn rating(
        &mut self,
        topic: Topic,
        subject: impl Into<String>,
        ranges: [Range; 2],
        judge: impl FnOnce([Range; 2]) -> Judgement,
    ) {
        self.add(topic, subject, ranges.map(Range::show), judge(ranges));
    }

    /// Adds a rating, if either file gives it.
    pub fn optional_rating(
        &mut self,
        topic: Topic,
        subject: impl Into<String>,
        ranges: [Range; 2],
        judge: impl FnOnce([Range; 2]) -> Judgement,
    ) {
        self.add_if_given(topic, subject, ranges.map(Range::show), judge(ranges));
    }
}
