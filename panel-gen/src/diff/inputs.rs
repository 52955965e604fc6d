//! What the panels demand of the signals at their inputs: levels, set-up and hold, and the clock.

use panel_core::{Millivolts, Picoseconds, Rating};
use panel_spec::Resolved;
use panel_spec::resolve::{Signals, Wire};

use super::point::{Points, Severity::*, Topic};
use super::range::{self, Outside, Range, percent, volts};

const NOT_EVERY_LEVEL: &str = "B does not take every level that A does";
pub(super) const HIGH_LEVEL: Outside = Outside {
    above: (Damages, "A's high level is too high for B"),
    below: (Fails, "A's high level is too low for B"),
    partly: (Depends, NOT_EVERY_LEVEL),
};
pub(super) const LOW_LEVEL: Outside = Outside {
    above: (Fails, "B takes none of A's levels"),
    below: (Fails, "B takes none of A's levels"),
    partly: (Depends, NOT_EVERY_LEVEL),
};

/// `signals_of_b` are B's limits at A's clock.
pub(super) fn compare(a: &Resolved, b: &Resolved, signals_of_b: &Signals, points: &mut Points) {
    let both = [&a.signals, signals_of_b];
    levels(both, points);

    let mut times: Vec<(String, [Rating<Picoseconds>; 2])> = Vec::new();
    // A wire that only one panel reads is a difference of mode, which has a point of its own.
    let is_shared = |wire: &Wire| wire.is_read_in(a.mode) && wire.is_read_in(b.mode);
    for wire in Wire::ALL.into_iter().filter(is_shared) {
        let name = if wire == Wire::Data {
            "data"
        } else {
            wire.words()[0]
        };
        let [(setup_a, hold_a), (setup_b, hold_b)] = both.map(|signals| signals.of(wire));
        times.push((format!("{name} set-up time"), [setup_a, setup_b]));
        times.push((format!("{name} hold time"), [hold_a, hold_b]));
    }
    times.push(("clock high time".into(), both.map(|each| each.clock_high)));
    times.push(("clock low time".into(), both.map(|each| each.clock_low)));
    times.push(("sync skew".into(), both.map(|each| each.sync_skew)));
    for (subject, ratings) in times {
        let ranges = ratings.map(|rating| Range::new(rating, Picoseconds::ps, -3, "ns"));
        points.optional_rating(Topic::Edges, subject, ranges, range::kept);
    }
    let duties = both.map(|signals| percent(signals.clock_duty));
    points.optional_rating(Topic::Edges, "clock duty", duties, range::kept);
}

fn levels(both: [&Signals; 2], points: &mut Points) {
    let topic = Topic::LogicLevels;
    let ranges = |level: fn(&Signals) -> Rating<Millivolts>| both.map(level).map(volts);
    let high @ [high_of_a, _] = ranges(|signals| signals.input_high);
    let low = ranges(|signals| signals.input_low);
    let maxima = ranges(|signals| signals.input_abs);
    points.rating(topic, "input high", high, |both| {
        range::applied(both, &HIGH_LEVEL)
    });
    points.rating(topic, "input low", low, |both| {
        range::applied(both, &LOW_LEVEL)
    });
    points.rating(topic, "input, absolute maximum", maxima, |both| {
        range::absolute(high_of_a, both)
    });
}
