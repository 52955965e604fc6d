//! The whole numbers that a divider or multiplier can take, written as `"1..63"` or `"2, 4, 8"`.

use std::fmt;

use serde::Deserialize;

/// Ascending, disjoint, inclusive ranges. Never empty.
#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct Factors(Vec<(u32, u32)>);

impl Factors {
    pub fn only(value: u32) -> Self {
        Self(vec![(value, value)])
    }

    pub fn min(&self) -> u32 {
        self.0[0].0
    }

    pub fn max(&self) -> u32 {
        self.0[self.0.len() - 1].1
    }

    /// The values from `low` to `high`, ascending.
    pub fn between(&self, low: u32, high: u32) -> impl DoubleEndedIterator<Item = u32> + '_ {
        self.0
            .iter()
            .flat_map(move |&(min, max)| min.max(low)..=max.min(high))
    }

    pub fn all(&self) -> impl Iterator<Item = u32> + '_ {
        self.between(0, u32::MAX)
    }

    /// Passes the ends of each range through a function that keeps their order.
    pub fn map(&self, change: impl Fn(u32) -> u32) -> Self {
        Self(
            self.0
                .iter()
                .map(|&(min, max)| (change(min), change(max)))
                .collect(),
        )
    }

    pub fn contains(&self, value: u32) -> bool {
        self.0
            .iter()
            .any(|&(min, max)| (min..=max).contains(&value))
    }
}

impl TryFrom<String> for Factors {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        const MAX_RANGES: usize = 64;
        let number = |text: &str| {
            let text = text.trim();
            text.parse::<u32>().map_err(|_| {
                format!(
                    "`{text}` is not a whole number below 2^32; \
                     write a range, \"1..63\", or a list, \"2, 4, 8\""
                )
            })
        };
        let mut ranges: Vec<(u32, u32)> = Vec::new();
        for (index, item) in text.split(',').enumerate() {
            if index > 0 && item.bytes().take_while(u8::is_ascii_digit).count() == 3 {
                return Err(format!(
                    "`,{item}` could be a thousands separator or a new value; \
                     drop the comma, or put a space after it"
                ));
            }
            if index == MAX_RANGES {
                return Err(format!(
                    "the list has more than {MAX_RANGES} entries; \
                     join them into ranges such as \"1..63\""
                ));
            }
            let (min, max) = item.split_once("..").unwrap_or((item, item));
            let (min, max) = (number(min)?, number(max.trim_start_matches('='))?);
            if min > max || ranges.last().is_some_and(|&(_, before)| before >= min) {
                return Err(format!(
                    "the values do not ascend at `{}`; write the lowest first, and each once",
                    item.trim()
                ));
            }
            ranges.push((min, max));
        }
        Ok(Self(ranges))
    }
}

impl fmt::Display for Factors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, &(min, max)) in self.0.iter().enumerate() {
            write!(f, "{}{min}", if index == 0 { "" } else { ", " })?;
            if min < max {
                write!(f, "..{max}")?;
            }
        }
        Ok(())
    }
}
