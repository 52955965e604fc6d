//! Where a value lies between its limits, for the bring-up sheet to draw.

use serde::Serialize;

/// A value with only one limit stays within this much of the scale from that limit, so that it
/// never seems to reach a second one.
const ONE_SIDED_REACH: i128 = 60;

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Gauge {
    pub has_min: bool,
    pub has_max: bool,
    /// The value's place on a scale that has the minimum at 0 and the maximum at 100.
    pub percent: u8,
}

impl Gauge {
    /// `None` for a fixed value.
    pub fn new(min: Option<i64>, value: i64, max: Option<i64>) -> Option<Self> {
        let value = i128::from(value);
        let percent = match (min.map(i128::from), max.map(i128::from)) {
            (Some(min), Some(max)) => ((value - min) * 100).checked_div(max - min)?,
            (Some(min), None) => distance(value - min, min),
            (None, Some(max)) => 100 - distance(max - value, max),
            (None, None) => return None,
        };
        Some(Self {
            has_min: min.is_some(),
            has_max: max.is_some(),
            percent: percent.clamp(0, 100) as u8,
        })
    }
}

/// How far from its only limit a value is drawn. A margin as large as the limit gets half the
/// reach.
fn distance(margin: i128, limit: i128) -> i128 {
    let margin = margin.max(0);
    ONE_SIDED_REACH * margin / (margin + limit.abs().max(1))
}
