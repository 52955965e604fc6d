//! Says which of the backlight's rows are those of one string.
//!
//! The format counts as a string what hangs on one cathode, however many chains of LEDs that is.
//! A sheet may give the current of one LED, of one string or of all, and often does not say which.

use panel_core::{BacklightKind, PinRole};
use panel_spec::cell::{Content, Decimal, Dimension};
use panel_spec::sheet::Of;

use super::{Fate, Home, Rating, Reading, meaning, values};
use crate::draft::{Draft, Mark, Value};
use crate::sheet::facts::flat::{key, mentions};
use crate::sheet::vocabulary::ratings::{IN_ALL, NOT_THE_LOAD, PER_LED, PER_STRING};

/// In amperes: what one chain of a small panel's LEDs takes.
const USUAL_CHAIN: std::ops::RangeInclusive<f64> = 0.015..=0.025;

/// What the pins and the ratings show of the backlight.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Light {
    /// Bare LEDs with this many cathodes.
    Strings(u8),
    /// LEDs, with no pins to tell by.
    Unknown,
    Driver,
    Lamp,
}

impl Light {
    pub fn of(ratings: &[Rating], draft: &Draft) -> Self {
        let cathodes = draft.pins().filter(|pin| pin.role == PinRole::Cathode);
        let mut cathodes: Vec<&str> = cathodes.map(|pin| pin.name.as_str()).collect();
        cathodes.sort_unstable();
        cathodes.dedup();
        let says = |words| ratings.iter().any(|it| mentions(&key(&it.name), words));
        let roles = [PinRole::BacklightSupply, PinRole::BacklightControl];
        let has_supply = draft.pins().any(|pin| roles.contains(&pin.role));
        match u8::try_from(cathodes.len()).unwrap_or(0) {
            _ if says("lampcurrent lampvoltage") => Self::Lamp,
            0 if says("dimming converter") || has_supply => Self::Driver,
            0 => Self::Unknown,
            count => Self::Strings(count),
        }
    }

    pub fn kind_and_count(self) -> (BacklightKind, Option<u8>) {
        match self {
            Self::Strings(count) => (BacklightKind::LedStrings, Some(count)),
            Self::Unknown => (BacklightKind::LedStrings, None),
            Self::Driver => (BacklightKind::LedDriver, None),
            Self::Lamp => (BacklightKind::Cfl, None),
        }
    }

    pub fn settle(self, readings: &mut [Reading], draft: &Draft) {
        match self {
            Self::Lamp => readings
                .iter_mut()
                .filter(|it| is_load(it))
                .for_each(name_for_lamp),
            // What the LEDs take is the driver's own business.
            Self::Driver => {}
            Self::Strings(_) | Self::Unknown => {
                mark_single_leds(readings, draft);
                self.settle_voltage(readings);
                self.settle_current(readings);
                self.settle_maximum(readings);
            }
        }
    }

    /// A string's voltage is the highest that is printed, unless that is said to be one LED's.
    fn settle_voltage(self, readings: &mut [Reading]) {
        let size = |it: &Reading| it.typical().or(it.figures().pop()).unwrap_or(0.0);
        let rows = loads(readings, Home::Backlight, Dimension::Voltage);
        let rows = rows.filter(|it| !says_per_led(&it.rating) || says_per_string(&it.rating));
        if let Some(row) = rows.reduce(|most, it| if size(it) > size(most) { it } else { most }) {
            row.row.of = Of::LedVoltage;
        }
    }

    fn settle_current(self, readings: &mut [Reading]) {
        let all = amperes_by_power(readings);
        let mut rows: Vec<&mut Reading> =
            loads(readings, Home::Backlight, Dimension::Current).collect();
        let size = |it: &Reading| it.typical().or(it.figures().pop()).unwrap_or(0.0);
        let is_part = |it: &Reading| says_per_led(&it.rating) || says_per_string(&it.rating);
        rows.sort_by(|a, b| size(b).total_cmp(&size(a)));
        let (Some(most), Some(least)) = (
            rows.first().map(|it| size(it)),
            rows.last().map(|it| size(it)),
        ) else {
            return;
        };
        let is_near = |a: f64, b: f64| (a / b - 1.0).abs() < 0.15;
        let count = match self {
            Self::Strings(count) => f64::from(count),
            _ => f64::NAN,
        };
        let said = rows.iter().position(|it| says_per_string(&it.rating));
        let whole = rows.iter().position(|it| !is_part(it));
        let (at, reading) = match (said, whole) {
            // One cathode carries all of the current.
            (_, Some(at)) if count == 1.0 && size(rows[at]) == most => (at, Ok(None)),
            _ if count == 1.0 && all.is_some_and(|all| is_near(most, all)) => (0, Ok(None)),
            _ if count == 1.0 => (
                0,
                Err("the sheet does not give the current of all the LEDs"),
            ),
            (Some(at), _) => (at, Ok(None)),
            _ if is_near(least * count, most) => (rows.len() - 1, Ok(None)),
            _ if all.is_some_and(|all| is_near(most * count, all)) => (0, Ok(None)),
            (_, Some(at)) if size(rows[at]) == most => match () {
                () if count.is_nan() => (at, Err("no pins show which LEDs it is for")),
                () if all.is_some_and(|all| is_near(most, all)) => {
                    (at, Ok(Some("its power shows")))
                }
                () if mentions(&rows[at].rating.key, IN_ALL) => (at, Ok(Some("its name says"))),
                () if USUAL_CHAIN.contains(&(most / count)) => (at, Ok(Some("its size suggests"))),
                () => (at, Err("it may be for one string or for all of them")),
            },
            _ => (
                0,
                Err("it is for one LED, and a string may have several chains"),
            ),
        };
        let row = &mut *rows[at];
        row.row.of = Of::LedCurrent;
        match reading {
            Ok(None) => {}
            Ok(Some(evidence)) => share_out(row, count, evidence),
            Err(why) => row.doubt(why),
        }
    }

    /// An absolute maximum is a string's if it says so, or if it can be for nothing else.
    fn settle_maximum(self, readings: &mut [Reading]) {
        let current = readings
            .iter()
            .find(|it| it.is(Home::Backlight, &Of::LedCurrent));
        let used = current.and_then(Reading::typical);
        for row in loads(readings, Home::AbsoluteMaxima, Dimension::Current) {
            let is_of_string = match self {
                Self::Strings(1) => !says_per_led(&row.rating) && !says_per_string(&row.rating),
                // One below the current of all strings cannot be for them.
                Self::Strings(count)
                    if used.is_some_and(|used| !row.allows(used * f64::from(count))) =>
                {
                    true
                }
                _ => says_per_string(&row.rating),
            };
            // One below the current in use is that of one LED.
            if is_of_string && used.is_none_or(|used| row.allows(used)) {
                row.row.of = Of::LedCurrent;
            }
        }
    }
}

/// Only a small panel has all of its LEDs in parallel. On any other, a table whose highest voltage
/// is that of one white LED describes one LED.
fn mark_single_leds(readings: &mut [Reading], draft: &Draft) {
    const ONE_LED_VOLTS: f64 = 4.5;
    const SMALL_MM: i128 = 120;
    let area = draft.mechanics.active_area_mm.as_ref();
    let longest = area.and_then(|(width, height)| width.billionths().max(height.billionths()));
    if longest.is_none_or(|mm| mm < SMALL_MM * 1_000_000_000) {
        return;
    }
    let voltages = loads(readings, Home::Backlight, Dimension::Voltage);
    let highest = voltages.flat_map(|it| it.figures()).reduce(f64::max);
    if highest.is_some_and(|volts| volts < ONE_LED_VOLTS) {
        let rows = readings
            .iter_mut()
            .filter(|it| is_load(it) && !mentions(&it.rating.key, IN_ALL));
        rows.for_each(|it| it.rating.is_of_one_led = true);
    }
}

fn says_per_led(rating: &Rating) -> bool {
    rating.is_of_one_led || mentions(&rating.key, PER_LED)
}

fn says_per_string(rating: &Rating) -> bool {
    mentions(&rating.key, PER_STRING)
}

fn is_load(reading: &Reading) -> bool {
    reading.is_of_light
        && reading.fate == Fate::Row
        && reading.row.of == Of::Other
        && !mentions(&reading.row.symbol.to_uppercase(), "VIH VIL")
        && !mentions(&key(&reading.rating.name), NOT_THE_LOAD)
}

fn loads(
    readings: &mut [Reading],
    home: Home,
    dimension: Dimension,
) -> impl Iterator<Item = &mut Reading> {
    let all = readings.iter_mut();
    all.filter(move |it| is_load(it) && it.home == home && it.rating.measures(dimension))
}

fn name_for_lamp(reading: &mut Reading) {
    let is_start = mentions(&key(&reading.rating.name), "start kick");
    reading.row.of = match (reading.rating.measures(Dimension::Current), reading.home) {
        (true, _) => Of::LampCurrent,
        (false, Home::AbsoluteMaxima) => Of::Other,
        (false, _) if is_start => Of::LampStartVoltage,
        (false, _) => Of::LampVoltage,
    };
}

/// The current of all strings, from the backlight's typical power and voltage.
fn amperes_by_power(readings: &[Reading]) -> Option<f64> {
    let voltage = readings
        .iter()
        .find(|it| it.is(Home::Backlight, &Of::LedVoltage));
    let watts = readings.iter().find_map(|Reading { rating, .. }| {
        let (_, scale) = [("W", 1e-9), ("mW", 1e-12)]
            .into_iter()
            .find(|it| it.0 == rating.unit.name)?;
        let typical = values::value(rating, &rating.cells.typ)?.billionths()?;
        meaning::is_of_light(rating).then_some(typical as f64 * scale)
    });
    Some(watts? / voltage?.typical()?)
}

/// Turns the current of all strings into that of one.
fn share_out(reading: &mut Reading, count: f64, evidence: &str) {
    let strings = Decimal::from_scaled(count as i128, 0);
    let row = &mut reading.row;
    for value in [&mut row.min, &mut row.typ, &mut row.max] {
        let Content::Number(all) = value.entry.content else {
            continue;
        };
        let why = format!(
            "{all} {} is for all {count} strings, as {evidence}",
            row.unit
        );
        let mark = match value.mark.take() {
            Some(Mark::Unverified(read)) => Mark::Unverified(format!("{read}, and {why}")),
            _ if evidence.ends_with("suggests") => Mark::Assumed(why),
            _ => Mark::Derived(why),
        };
        let each = all.over(strings).map(|each| each.to_string());
        *value = Value::marked(&each.unwrap_or_default(), mark);
    }
}
