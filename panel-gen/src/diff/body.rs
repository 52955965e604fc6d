//! Sizes, and the ranges of temperature and humidity.

use panel_core::{Celsius, Rating, Size};
use panel_spec::Resolved;
use panel_spec::cell::{Decimal, Round};
use panel_spec::sheet::Of;

use super::point::{HARMLESS, Points, SAME, Severity::*, Topic};
use super::range::{self, Outside, Range};

const CLIMATE: Outside = Outside {
    above: (Fails, "B is not rated for any of A's range"),
    below: (Fails, "B is not rated for any of A's range"),
    partly: (Depends, "B is not rated for all of A's range"),
};

/// Micrometres as a number of millimetres.
pub(super) fn mm(micrometres: impl Into<i128>) -> Decimal {
    Decimal::from_scaled(micrometres.into(), -3)
}

pub(super) fn compare(a: &Resolved, b: &Resolved, points: &mut Points) {
    let both = [a, b];
    sizes(both, points);
    for (subject, ratings) in [
        (
            "operating temperature",
            both.map(|panel| panel.operating_temperature),
        ),
        (
            "storage temperature",
            both.map(|panel| panel.storage_temperature),
        ),
    ] {
        let ranges = ratings.map(|rating| Range::new(rating, Celsius::degrees, 0, "°C"));
        points.rating(Topic::Temperature, subject, ranges, |both| {
            range::applied(both, &CLIMATE)
        });
    }
    for (subject, of) in [
        ("operating humidity", Of::OperatingHumidity),
        ("storage humidity", Of::StorageHumidity),
    ] {
        let ranges @ [of_a, of_b] = both.map(|panel| humidity(panel, &of));
        // Many sheets give only a maximum, which is all that matters of humidity.
        let judge = |both| {
            if of_a == of_b {
                SAME
            } else {
                range::applied(both, &CLIMATE)
            }
        };
        points.optional_rating(Topic::Humidity, subject, ranges, judge);
    }
}

fn sizes(both: [&Resolved; 2], points: &mut Points) {
    let topic = Topic::Outline;
    let show = |size: &Size| format!("{} x {} mm", mm(size.width.um()), mm(size.height.um()));
    points.compare(
        topic,
        "outline",
        both.map(|panel| panel.outline),
        show,
        |a, b| {
            if b.width > a.width || b.height > a.height {
                (Depends, "B is larger, and may not fit")
            } else {
                (Depends, "B is smaller, so its mounting differs")
            }
        },
    );
    let show_depth = |&depth: &i128| format!("{} mm", mm(depth));
    points.compare(topic, "depth", both.map(depth_um), show_depth, |a, b| {
        if b > a {
            (Depends, "B is thicker, and may not fit")
        } else {
            HARMLESS
        }
    });
    let areas = both.map(|panel| panel.active_area);
    points.compare(topic, "active area", areas, show, |_, _| {
        (Depends, "the bezel's opening may not match")
    });
}

fn depth_um(panel: &Resolved) -> Option<i128> {
    let mechanics = panel.sheet.data.mechanics.as_ref()?;
    Some(mechanics.depth_mm.number()?.scaled(3, Round::Nearest))
}

/// The range that every row of one kind allows.
fn humidity(panel: &Resolved, of: &Of) -> Range {
    let mut rows = panel.sheet.data.rows();
    rows.retain(|row| row.of == *of && row.overruled.is_none());
    let minima = rows
        .iter()
        .filter_map(|row| row.value(row.lower(), -1, Round::Up));
    let maxima = rows
        .iter()
        .filter_map(|row| row.value(row.upper(), -1, Round::Down));
    let tenths = Rating {
        min: minima.max(),
        typ: None,
        max: maxima.min(),
    };
    Range::new(tenths, i128::from, -1, "%")
}
