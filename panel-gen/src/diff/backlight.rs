//! The backlight: bare LED strings, a lamp, or LEDs with their own driver.

use panel_core::{BacklightKind, Hertz, Microamps};
use panel_spec::Resolved;
use panel_spec::cell::Decimal;
use panel_spec::resolve::BacklightRatings;

use super::inputs::{HIGH_LEVEL, LOW_LEVEL};
use super::point::{HARMLESS, Points, SAME, Severity::*, Topic, UNKNOWN};
use super::rails;
use super::range::{self, Outside, Range, at_least, at_most, milliamps, percent, volts};
use crate::report::words;

const TOPIC: Topic = Topic::Backlight;
const CURRENT: Outside = Outside {
    above: (Damages, "A's current is too much for B"),
    below: (Depends, "B is dimmer than its rating at A's current"),
    partly: (Depends, "B does not take all of A's range"),
};
const FREQUENCY: Outside = Outside {
    above: (Depends, "the frequency must change"),
    below: (Depends, "the frequency must change"),
    ..CURRENT
};

pub(super) fn compare(a: &Resolved, b: &Resolved, points: &mut Points) {
    let backlights = [a, b].map(|panel| panel.backlight.as_ref());
    let kinds = backlights.map(|backlight| Some(backlight?.kind));
    points.compare(TOPIC, "backlight", kinds, kind, |_, _| {
        (Fails, "the board's backlight circuit cannot drive B's")
    });
    let both = match backlights {
        [Some(a), Some(b)] if a.kind == b.kind => [a, b],
        [None, None] => return,
        _ => {
            let why = "the backlight's ratings, which need one kind of backlight in both files";
            return points.skipped.push(why.to_owned());
        }
    };
    let frequencies = both.map(|light| Range::new(light.frequency, Hertz::hz, 0, "Hz"));
    points.optional_rating(TOPIC, "backlight frequency", frequencies, |both| {
        range::applied(both, &FREQUENCY)
    });
    match both[0].kind {
        BacklightKind::LedDriver => driver(both, points),
        BacklightKind::Cfl => {
            load(both, points);
            inverter(both, points);
        }
        _ => load(both, points),
    }
}

fn kind(kind: &BacklightKind) -> String {
    let words = match kind {
        BacklightKind::Cfl => "CFL, which needs an inverter",
        BacklightKind::LedDriver => "LEDs with their own driver",
        _ => "bare LED strings, which need a current source",
    };
    words.to_owned()
}

fn driver(both: [&BacklightRatings; 2], points: &mut Points) {
    match both.map(|light| light.supply.as_ref()) {
        [Some(a), Some(b)] => rails::compare_pair(TOPIC, [a, b], points),
        rails => {
            let voltages = rails.map(|rail| volts(rail?.voltage).show());
            points.add(TOPIC, "backlight supply", voltages, UNKNOWN);
        }
    }
    points.compare(
        TOPIC,
        "dimming",
        both.map(dimming),
        String::clone,
        |_, _| (Depends, "the same voltage gives another brightness"),
    );

    let enables = both.map(|light| Some(format!("active {}", words(&light.enable?))));
    let judgement = match &enables {
        [Some(a), Some(b)] if a == b => SAME,
        [Some(_), Some(_)] => (Fails, "the level that lights A switches B off"),
        _ => UNKNOWN,
    };
    points.add_if_given(TOPIC, "backlight enable", enables, judgement);

    for (subject, levels, outside) in [
        (
            "backlight input high",
            both.map(|light| light.input_high),
            HIGH_LEVEL,
        ),
        (
            "backlight input low",
            both.map(|light| light.input_low),
            LOW_LEVEL,
        ),
    ] {
        let judge = |both| range::applied(both, &outside);
        points.optional_rating(TOPIC, subject, levels.map(volts), judge);
    }
    let why = "the LEDs' current and voltage, which each panel's own driver sets";
    points.skipped.push(why.to_owned());
}

/// LED strings or tubes, through which the board drives a current.
fn load(both: [&BacklightRatings; 2], points: &mut Points) {
    let counts = both.map(|light| light.count);
    points.compare(TOPIC, "strings or tubes", counts, u8::to_string, |_, _| {
        (Fails, "the driver has another number of channels")
    });
    let currents @ [current_of_a, _] = both.map(|light| milliamps(light.current));
    points.rating(TOPIC, "backlight current", currents, |both| {
        range::applied(both, &CURRENT)
    });

    let maxima = both.map(|light| milliamps(at_most(light.abs_max_current)));
    points.optional_rating(
        TOPIC,
        "backlight current, absolute maximum",
        maxima,
        |both| range::absolute(current_of_a, both),
    );
    derating(both, points);

    let lowest = both.map(|light| light.even_min_current);
    let judgement = match lowest {
        [Some(a), Some(b)] if a == b => SAME,
        [Some(a), Some(b)] if a < b => (Depends, "B may be uneven when it is dimmed as far as A"),
        [Some(_), Some(_)] => HARMLESS,
        _ => UNKNOWN,
    };
    let lowest = lowest.map(|current| milliamps(at_least(current)).show());
    points.add_if_given(TOPIC, "current for an even light", lowest, judgement);

    let voltages = both.map(|light| volts(light.voltage));
    points.rating(TOPIC, "backlight voltage", voltages, |both| {
        range::demanded(both, "the driver must reach a higher voltage")
    });
}

/// The lowest point of each curve is already judged as the maximum current.
fn derating(both: [&BacklightRatings; 2], points: &mut Points) {
    let curve = |light: &BacklightRatings| {
        let curve = light.derating.iter();
        list(curve.map(|at| {
            format!(
                "{} mA at {} °C",
                ma(at.max_current),
                at.temperature.degrees()
            )
        }))
    };
    let [a, b] = both.map(|light| &light.derating);
    // B is as good if, for each point of A, it takes as much current where it is at least as hot.
    let b_takes_as_much = a.iter().all(|of_a| {
        let as_hot = b.iter().find(|of_b| of_b.temperature >= of_a.temperature);
        as_hot.is_some_and(|of_b| of_b.max_current >= of_a.max_current)
    });
    let judgement = if a.is_empty() || b.is_empty() {
        UNKNOWN
    } else if a == b {
        SAME
    } else if b_takes_as_much {
        HARMLESS
    } else {
        (Depends, "the board must follow B's curve")
    };
    points.add_if_given(TOPIC, "backlight derating", both.map(curve), judgement);
}

fn inverter(both: [&BacklightRatings; 2], points: &mut Points) {
    let starts = both.map(|light| volts(at_most(light.start_voltage)));
    points.rating(TOPIC, "start voltage", starts, |both| {
        range::demanded(both, "the inverter may not strike the tube")
    });
    let voltages = both.map(|light| volts(light.inverter_voltage));
    points.optional_rating(TOPIC, "inverter voltage", voltages, range::kept);
    let margins = both.map(|light| percent(light.inverter_margin));
    points.optional_rating(TOPIC, "inverter margin", margins, range::kept);
}

fn dimming(light: &BacklightRatings) -> Option<String> {
    list(light.dimming.iter().map(|point| {
        let control = Decimal::from_scaled(point.control.mv().into(), -3);
        format!("{} mA at {control} V", ma(point.current))
    }))
}

fn ma(current: Microamps) -> Decimal {
    Decimal::from_scaled(current.ua().into(), -3)
}

fn list(items: impl Iterator<Item = String>) -> Option<String> {
    items.reduce(|all, item| format!("{all}, {item}"))
}
