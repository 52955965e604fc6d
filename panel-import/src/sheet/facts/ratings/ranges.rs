//! Holds the rows for one thing against each other, and each rail against its absolute maximum.

use panel_spec::sheet::Of;

use super::{Fate, Home, Reading, Scope, values};
use crate::draft::Value;
use crate::sheet::vocabulary::ratings::{CURRENT, VOLTAGE};
use crate::sheet::vocabulary::{key, mentions};

/// A figure from a picture that is this many times its rail's voltage has lost its decimal point.
const LOST_POINT: f64 = 5.0;

pub(super) fn settle(readings: &mut Vec<Reading>) {
    let is_maximum = |it: &&Reading| it.is(Home::AbsoluteMaxima, &Of::Supply);
    let maxima: Vec<Reading> = readings.iter().filter(is_maximum).cloned().collect();
    for reading in readings.iter_mut().filter(|it| is_range(it)) {
        vet_range(reading, &maxima);
    }
    let mut all: Vec<usize> = (0..readings.len()).collect();
    // Text outranks a picture, and a table of its own a row among the absolute maxima.
    all.sort_by_key(|at| {
        let Reading { rating, home, .. } = &readings[*at];
        let is_misplaced = rating.scope == Scope::Absolute && *home == Home::Electrical;
        (rating.is_from_picture, is_misplaced)
    });
    all.retain(|at| readings[*at].fate != Fate::Comment);
    for (rank, &at) in all.iter().enumerate() {
        let mut earlier = all[..rank].iter().map(|other| &readings[*other]);
        let first = earlier.find(|it| it.fate == Fate::Row && is_same(it, &readings[at]));
        if let Some(first) = first.filter(|_| readings[at].fate == Fate::Row) {
            readings[at].fate = fate_of_second(first, &readings[at]);
        }
    }
    lift_doubts(readings);
    add_other_typicals(readings);
    keep_within_maxima(readings);
    drop_unattached(readings);
}

fn is_range(reading: &Reading) -> bool {
    reading.is(Home::Electrical, &Of::Supply) || reading.is(Home::Backlight, &Of::Supply)
}

fn maximum_of<'a>(range: &Reading, all: &'a [Reading]) -> Option<&'a Reading> {
    all.iter().find(|it| {
        it.is(Home::AbsoluteMaxima, &Of::Supply)
            && (&it.row.symbol, it.is_of_light) == (&range.row.symbol, range.is_of_light)
    })
}

/// An operating range has a typical value, or at least a column for one. Without that it looks
/// like an absolute maximum, so its heading and another, wider maximum must both say otherwise.
fn vet_range(reading: &mut Reading, maxima: &[Reading]) {
    let (rating, figures) = (&reading.rating, reading.figures());
    let has_wider_maximum = maximum_of(reading, maxima).is_some_and(|most| {
        figures.iter().all(|it| most.allows(*it)) && most.figures().last() != figures.last()
    });
    let is_shown = reading.typical().is_some()
        || rating.has_typical_column && (rating.scope == Scope::Operating || has_wider_maximum)
        || rating.scope == Scope::Operating && has_wider_maximum;
    let is_wide = figures
        .first()
        .zip(figures.last())
        .is_some_and(|(min, max)| min.abs().max(max.abs()) > LOST_POINT * min.abs().min(max.abs()));
    if !is_shown {
        reading.doubt("it has no typical value, and may be an absolute maximum");
    } else if is_wide
        && (rating.is_from_picture || reading.typical().is_none())
        && reading.row.symbol != "VCOM"
    {
        reading.doubt("no rail works over so wide a range");
    }
}

fn is_same(a: &Reading, b: &Reading) -> bool {
    (a.home, a.is_of_light, &a.row.of) == (b.home, b.is_of_light, &b.row.of)
        && (a.row.symbol == b.row.symbol || !matches!(a.row.of, Of::Supply | Of::Other))
}

/// What becomes of a row for something that an earlier row is for.
fn fate_of_second(first: &Reading, second: &Reading) -> Fate {
    let is_apart = |a: &Reading, b: &Reading| a.figures().iter().all(|it| !b.allows(*it));
    let typicals = first.typical().zip(second.typical());
    let differs = typicals.is_some_and(|(a, b)| a != b);
    let shares_nothing = is_apart(first, second) && is_apart(second, first);
    match second.row.of {
        // A rail has a current for each pattern on the screen.
        Of::SupplyCurrent(_) => Fate::Row,
        Of::Supply if !is_range(second) => Fate::Comment,
        // One table offers a choice. Another is more often the driver IC's own.
        Of::Supply if first.rating.table == second.rating.table && (differs || shares_nothing) => {
            Fate::Row
        }
        Of::Supply if shares_nothing => Fate::Doubt(format!(
            "{} gives this rail another voltage",
            first.rating.place
        )),
        // A table may repeat the driver IC's temperatures, where the module's are narrower.
        Of::OperatingTemperature | Of::StorageTemperature
            if first.figures().iter().any(|it| !second.allows(*it))
                && second.figures().len() == 2
                && !second.rating.is_from_picture
// A later table of storage temperatures is the warehouse's.
&& (second.rating.table.is_none() || second.row.of == Of::OperatingTemperature) =>
        {
            Fate::Row
        }
        _ => Fate::Comment,
    }
}

/// A row in doubt does not matter if another gives the same thing. A rail's may be a second range.
fn lift_doubts(readings: &mut [Reading]) {
    for at in 0..readings.len() {
        let own = &readings[at];
        let is_of_light = |other: &Reading, names| {
            own.is_of_light && own.home == other.home && mentions(&key(&own.row.name), names)
        };
        let stands_in = |other: &Reading| match (&own.row.of, &other.row.of) {
            (Of::Supply, _) => own.rating.is_from_picture && is_same(own, other),
            (Of::Other, Of::LedCurrent) => is_of_light(other, CURRENT),
            (Of::Other, Of::LedVoltage) => is_of_light(other, VOLTAGE),
            _ => is_same(own, other),
        };
        let mut rows = readings.iter().filter(|it| it.fate == Fate::Row);
        if matches!(own.fate, Fate::Doubt(_)) && rows.any(stands_in) {
            readings[at].fate = Fate::Comment;
        }
    }
}

/// `1.65 | 1.8/2.8 | 3.3` is two ranges.
fn add_other_typicals(readings: &mut Vec<Reading>) {
    for at in (0..readings.len()).rev() {
        let first = &mut readings[at];
        let Some(typ) = first
            .other_typical
            .take()
            .filter(|_| first.fate == Fate::Row)
        else {
            continue;
        };
        if !is_range(first) || !first.figure(&typ).is_some_and(|it| first.allows(it)) {
            first.doubt("it has two typical values");
            continue;
        }
        let mut second = first.clone();
        second.row.typ = typ;
        readings.insert(at + 1, second);
    }
}

/// A limit beyond the absolute maximum is left out. If the typical voltage is beyond it too, either
/// row may be the wrong one.
fn keep_within_maxima(readings: &mut Vec<Reading>) {
    for at in 0..readings.len() {
        let range = &readings[at];
        let Some(most) = maximum_of(range, readings)
            .filter(|_| is_range(range))
            .cloned()
        else {
            continue;
        };
        let figures = range.figures();
        let inside = range.typical().or(figures
            .iter()
            .copied()
            .reduce(|a, b| if b.abs() < a.abs() { b } else { a }));
        let is_tenfold = most.rating.is_from_picture
            && most.figures().iter().any(|it| {
                figures
                    .iter()
                    .all(|used| it.abs() > LOST_POINT * used.abs())
            });
        let breaks = inside.is_some_and(|it| !most.allows(it));
        if breaks || is_tenfold {
            let name = range.row.symbol.clone();
            let is_its = |it: &&mut Reading| {
                it.is(Home::AbsoluteMaxima, &Of::Supply) && it.row.symbol == name
            };
            let why = "the rail's range and its absolute maximum do not fit each other";
            readings
                .iter_mut()
                .filter(is_its)
                .for_each(|it| it.doubt(why));
            // Text outranks a picture.
            if breaks && (!most.rating.is_from_picture || readings[at].rating.is_from_picture) {
                readings[at].doubt(why);
            }
        } else if figures.iter().any(|it| !most.allows(*it)) {
            let mut printed = range.clone();
            printed
                .doubt("one of its limits lies outside the absolute maximum, and is not applied");
            let row = &mut readings[at].row;
            for limit in [&mut row.min, &mut row.max] {
                if printed.figure(limit).is_some_and(|it| !most.allows(it)) {
                    *limit = Value::default();
                }
            }
            readings.push(printed);
        }
    }
}

/// Once the supplies are known, the current of any other rail and a life with no backlight are
/// comments. A formula that names another rail puts its row in doubt.
fn drop_unattached(readings: &mut [Reading]) {
    let supplies = readings
        .iter()
        .filter(|it| it.is(Home::Electrical, &Of::Supply));
    let supplies: Vec<String> = supplies.map(|it| it.row.symbol.clone()).collect();
    let is_supplied = |rail: &str| supplies.iter().any(|supply| supply == rail);
    let has_light = readings
        .iter()
        .any(|it| it.home == Home::Backlight && it.fate == Fate::Row && it.row.of != Of::Lifetime);
    for reading in readings.iter_mut().filter(|it| it.fate != Fate::Comment) {
        let row = &reading.row;
        let named = [&row.min, &row.max].into_iter().flat_map(values::rails_in);
        let strangers: Vec<&str> = named.filter(|rail| !is_supplied(rail)).collect();
        let stranger = strangers.first().map(|rail| (*rail).to_owned());
        match (&row.of, stranger) {
            (Of::SupplyCurrent(rail), _) if !is_supplied(rail) || reading.fate != Fate::Row => {
                reading.fate = Fate::Comment;
            }
            (Of::Lifetime, _) if !has_light || reading.fate != Fate::Row => {
                reading.fate = Fate::Comment
            }
            (Of::Other, Some(_)) => reading.fate = Fate::Comment,
            (_, Some(rail)) => {
                reading.doubt(format!("it is counted from {rail}, which no row gives"))
            }
            _ => {}
        }
    }
}
