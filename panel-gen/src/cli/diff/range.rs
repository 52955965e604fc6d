//! Compares two ratings. The board keeps within A's, and gives A's typical value if it has one.

use panel_core::Rating;
use panel_spec::cell::Decimal;

use super::finding::{Findings, Judgement, SAME, Severity::*, Topic, UNKNOWN};

/// A rating in 10^`exponent` of its unit.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Range {
    min: Option<i128>,
    typ: Option<i128>,
    max: Option<i128>,
    exponent: i32,
    unit: &'static str,
}

impl Range {
    pub fn new<T: Copy, N: Into<i128>>(
        rating: &Rating<T>,
        get: fn(T) -> N,
        exponent: i32,
        unit: &'static str,
    ) -> Self {
        let [min, typ, max] =
            [rating.min, rating.typ, rating.max].map(|value| value.map(|value| get(value).into()));
        Self {
            min,
            typ,
            max,
            exponent,
            unit,
        }
    }

    /// `3 to 3.6 V, typically 3.3`. `None` if it has no figure.
    pub fn show(&self) -> Option<String> {
        let [min, typ, max] = [self.min, self.typ, self.max]
            .map(|value| Some(Decimal::from_scaled(value?, self.exponent)));
        let unit = self.unit;
        let limits = match (min, max) {
            (Some(min), Some(max)) => format!("{min} to {max} {unit}"),
            (Some(min), None) => format!("at least {min} {unit}"),
            (None, Some(max)) => format!("at most {max} {unit}"),
            (None, None) => return Some(format!("typically {} {unit}", typ?)),
        };
        Some(
            typ.iter()
                .fold(limits, |limits, typ| format!("{limits}, typically {typ}")),
        )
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

    fn is_negative(&self) -> bool {
        self.typ.or(self.max).is_some_and(|value| value < 0)
    }
}

/// What follows when A's rating lies outside B's.
pub(super) struct Outside {
    pub above: Judgement,
    pub below: Judgement,
    /// The two overlap, but B's does not cover A's.
    pub partly: Judgement,
}

impl Findings {
    /// Compares what the board applies to the panel.
    pub fn applied(
        &mut self,
        topic: Topic,
        subject: impl Into<String>,
        [a, b]: [Range; 2],
        outside: &Outside,
    ) {
        let judgement = match (a.is_negative(), b.is_negative(), topic) {
            (true, true, Topic::Supplies) => judge(a.negated(), b.negated(), outside),
            (true, false, Topic::Supplies) | (false, true, Topic::Supplies)
                if a.show().and(b.show()).is_some() =>
            {
                (Damages, "the rail has the opposite sign")
            }
            _ => judge(a, b, outside),
        };
        self.add(topic, subject, [a.show(), b.show()], judgement);
    }

    /// Compares what the panel asks of the board, by the maxima or else the typical values.
    pub fn demanded(
        &mut self,
        topic: Topic,
        subject: impl Into<String>,
        [a, b]: [Range; 2],
        more: &'static str,
    ) {
        let judgement = match a.max.zip(b.max).or(a.typ.zip(b.typ)) {
            None => UNKNOWN,
            Some(_) if a == b => SAME,
            Some((a, b)) if b > a => (Depends, more),
            Some(_) => (Harmless, ""),
        };
        self.add(topic, subject, [a.show(), b.show()], judgement);
    }
}

fn judge(a: Range, b: Range, outside: &Outside) -> Judgement {
    let exceeds = |one: Option<i128>, other: Option<i128>| {
        one.zip(other).is_some_and(|(one, other)| one > other)
    };
    // With no limit to go by, a tenth off B's typical value counts as outside.
    let (floor, ceiling) = (
        b.min.or(b.typ.map(|typ| typ - typ / 10)),
        b.max.or(b.typ.map(|typ| typ + typ / 10)),
    );
    let has_limits = |range: Range| range.min.is_some() && range.max.is_some();
    if exceeds(a.typ.or(a.min), ceiling) {
        outside.above
    } else if exceeds(floor, a.typ.or(a.max)) {
        outside.below
    } else if exceeds(a.max, b.max) || exceeds(b.min, a.min) {
        outside.partly
    } else if a == b && (has_limits(a) || a.typ.is_some()) {
        SAME
    } else if has_limits(a) && has_limits(b) {
        (Harmless, "B's range covers A's")
    } else {
        (
            Unknown,
            if a.show().and(b.show()).is_some() {
                "a limit is missing"
            } else {
                ""
            },
        )
    }
}
