//! The rails.

use panel_core::{Basis, Microamps, Microseconds, Millivolts, Rating};

use super::Request;
use super::ratings::{MICRO, MILLI, PICO, RowReader, celsius, millivolts, typed};
use crate::cell::{Cell, Decimal, Round};
use crate::sheet::{Of, Placed};
use crate::timing::Remark;
use crate::{Error, suggest};

/// See [`panel_core::Supply`].
#[derive(Clone, Debug)]
#[cfg_attr(feature = "generator", derive(serde::Serialize))]
pub struct Supply {
    pub name: String,
    #[cfg_attr(feature = "generator", serde(rename = "voltage_mv"))]
    pub voltage: Rating<Millivolts>,
    #[cfg_attr(feature = "generator", serde(rename = "current_ua"))]
    pub current: Rating<Microamps>,
    #[cfg_attr(feature = "generator", serde(rename = "rise_us"))]
    pub rise: Rating<Microseconds>,
    #[cfg_attr(feature = "generator", serde(rename = "fall_us"))]
    pub fall: Rating<Microseconds>,
    #[cfg_attr(feature = "generator", serde(rename = "abs_mv"))]
    pub abs: Rating<Millivolts>,
    #[cfg_attr(feature = "generator", serde(rename = "ripple_mv"))]
    pub ripple: Rating<Millivolts>,
}

impl Supply {
    pub(super) fn read<'a>(reader: &mut RowReader<'a>, rail: &'a str) -> Self {
        let name = rail.to_owned();
        let voltage = reader.operating(Of::Supply, Some(rail));
        let abs = reader.absolute(Of::Supply, Some(rail));
        let [current, rise, fall, ripple] = [Of::SupplyCurrent, Of::Rise, Of::Fall, Of::Ripple]
            .map(|kind| reader.operating(kind(name.clone()), None));
        let mut voltage = reader.tightest(&voltage, MILLI);
        let given = reader
            .given
            .get(rail)
            .map(|picovolts| picovolts / 1_000_000_000);
        voltage.typ = given.or(voltage.typ);
        Self {
            name,
            voltage: millivolts(voltage),
            current: typed(reader.widest(&current, MICRO), Microamps::new),
            rise: typed(reader.tightest(&rise, MICRO), Microseconds::new),
            fall: typed(reader.tightest(&fall, MICRO), Microseconds::new),
            abs: millivolts(reader.tightest(&abs, MILLI)),
            ripple: millivolts(reader.tightest(&ripple, MILLI)),
        }
    }

    /// The longest that it may take to rise, as far as the sheet says.
    pub fn longest_rise(&self) -> Option<Microseconds> {
        self.rise.max.or(self.rise.typ).or(self.rise.min)
    }
}

/// Leaves each rail the one range that holds the board's voltage, or else its first.
pub(super) fn choose_ranges(
    request: &Request<'_>,
    reader: &mut RowReader<'_>,
) -> Result<(), Error> {
    let rails: Vec<&str> = reader.rails.iter().map(|(_, rail)| *rail).collect();
    let (part, given) = (&request.sheet.data.part, &request.board.supply.0);
    if let Some((name, _)) = given.iter().find(|(name, _)| !rails.contains(&&**name)) {
        let message = format!("{part} has no rail `{name}`");
        return Err(request.refuse("supply", message, suggest(name, &rails)));
    }
    for rail in rails {
        let mut rows = reader.operating(Of::Supply, Some(rail));
        // A row for another temperature narrows the range, and is none of its own.
        rows.retain(|row| celsius(row).is_none_or(|degrees| degrees == 25));
        let ranges: Vec<Range> = rows.iter().map(Range::of).collect();
        let Some(mut chosen) = ranges.first() else {
            continue;
        };
        if let Some((_, text)) = given.iter().find(|(name, _)| name == rail) {
            let volts = Decimal::parse(text.trim_end_matches(['V', 'v', ' '])).map_err(|_| {
                let message = format!("`{text}` is not a voltage");
                request.refuse("supply", message, "write it in volts, such as 3.3V")
            })?;
            let picovolts = volts.scaled(-PICO, Round::Nearest);
            let holding = ranges.iter().filter(|range| range.holds(picovolts));
            let nearest = holding.min_by_key(|range| range.typ.map(|typ| (typ - picovolts).abs()));
            chosen = nearest.ok_or_else(|| {
                let all: Vec<String> = ranges.iter().map(Range::describe).collect();
                let message = format!("{rail} of {part} cannot be {volts} V");
                request.refuse("supply", message, format!("it takes {}", all.join(", or ")))
            })?;
            reader.given.insert(rail, picovolts);
        }
        let others = rows.iter().zip(&ranges);
        let (unused, others): (Vec<_>, Vec<_>) = others
            .filter(|(_, range)| range.is_apart_from(chosen))
            .map(|(row, range)| (row.at, range.describe()))
            .unzip();
        if !unused.is_empty() && !reader.given.contains_key(rail) {
            let subject = format!("{rail} is {}", chosen.describe());
            let why = format!(
                "the datasheet also allows {}, which `supply` chooses",
                others.join(", or ")
            );
            reader
                .remarks
                .push(Remark::new(Basis::Assumed, subject, why));
        }
        reader.pass_over(rail, &unused);
    }
    Ok(())
}

/// The numbers of one row of a rail's voltage, in picovolts.
struct Range {
    min: Option<i128>,
    typ: Option<i128>,
    max: Option<i128>,
}

impl Range {
    fn of(row: &Placed<'_>) -> Self {
        let value = |cell: &Cell| row.value(cell, PICO, Round::Nearest);
        Self {
            min: value(row.lower()),
            typ: value(row.typical()),
            max: value(row.upper()),
        }
    }

    /// A row with nothing but a typical voltage allows no other.
    fn holds(&self, picovolts: i128) -> bool {
        match (self.min, self.typ, self.max) {
            (None, Some(typ), None) => typ == picovolts,
            (min, _, max) => {
                min.is_none_or(|min| min <= picovolts) && max.is_none_or(|max| picovolts <= max)
            }
        }
    }

    /// Whether the two have different typical voltages, or share none.
    fn is_apart_from(&self, other: &Self) -> bool {
        let is_below = |low: &Self, high: &Self| low.max.zip(high.min).is_some_and(|(a, b)| a < b);
        self.typ.zip(other.typ).is_some_and(|(a, b)| a != b)
            || is_below(self, other)
            || is_below(other, self)
    }

    /// `3.3 V (3 to 3.6 V)`.
    fn describe(&self) -> String {
        let [min, typ, max] = [self.min, self.typ, self.max]
            .map(|value| value.map(|value| Decimal::from_scaled(value / 1000, -9)));
        let limits = match (min, max) {
            (Some(min), Some(max)) => format!("{min} to {max} V"),
            (Some(min), None) => format!("at least {min} V"),
            (None, Some(max)) => format!("at most {max} V"),
            (None, None) => String::new(),
        };
        match typ {
            Some(typ) if limits.is_empty() => format!("{typ} V"),
            Some(typ) => format!("{typ} V ({limits})"),
            None => limits,
        }
    }
}
