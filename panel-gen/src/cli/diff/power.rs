//! Supplies, logic levels, the power sequence and the backlight.

use std::collections::{HashMap, HashSet};

use panel_core::{
    BacklightKind, DimmingPoint, Hertz, Microamps, Microseconds, Millivolts, PinRole, Rating,
};
use panel_spec::Resolved;
use panel_spec::cell::{Cell, Decimal, Round};
use panel_spec::resolve::{Backlight, Supply, Wait};
use panel_spec::sheet::{Block, Of, Row};

use super::finding::{Findings, Severity::*, Topic, UNKNOWN};
use super::pins;
use super::range::{Outside, Range};

const RAIL: Outside = Outside {
    above: (Damages, "A's voltage is too much for B"),
    below: (Fails, "A's voltage is too little for B"),
    partly: (Depends, "B does not take all of A's range"),
};
const HIGH_LEVEL: Outside = Outside {
    above: (Damages, "A's high level is too high for B"),
    below: (Fails, "A's high level is too low for B"),
    partly: (Depends, "B does not take every level that A does"),
};
const LEVEL: Outside = Outside {
    above: (Fails, "B takes none of A's levels"),
    below: (Fails, "B takes none of A's levels"),
    ..HIGH_LEVEL
};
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

fn volts(rating: &Rating<Millivolts>) -> Range {
    Range::new(rating, Millivolts::mv, -3, "V")
}

fn milliamps(rating: &Rating<Microamps>) -> Range {
    Range::new(rating, Microamps::ua, -3, "mA")
}

pub(super) fn compare(a: &Resolved, b: &Resolved, findings: &mut Findings) {
    supplies(a, b, findings);
    for (subject, block, of, outside) in [
        ("input high", Block::Electrical, Of::InputHigh, &HIGH_LEVEL),
        ("input low", Block::Electrical, Of::InputLow, &LEVEL),
        (
            "input, absolute maximum",
            Block::AbsoluteMaxima,
            Of::InputVoltage,
            &LEVEL,
        ),
    ] {
        findings.applied(
            Topic::LogicLevels,
            subject,
            [a, b].map(|panel| level(panel, block, &of)),
            outside,
        );
    }
    for (subject, steps) in [
        ("power-on sequence", [&a.power.on, &b.power.on]),
        ("power-off sequence", [&a.power.off, &b.power.off]),
    ] {
        let sequences = steps.map(|steps| (!steps.is_empty()).then(|| sequence(steps)));
        findings.compare(
            Topic::Supplies,
            subject,
            sequences,
            String::clone,
            |_, _| (Depends, "the board must meet B's"),
        );
    }
    backlight([a, b].map(|panel| panel.backlight.as_ref()), findings);
}

/// Pairs rails that share a pin, then rails that share a name, then the last one of each.
fn rails<'a>(a: &'a Resolved, b: &'a Resolved) -> Vec<[Option<&'a Supply>; 2]> {
    let mut names: Vec<[&str; 2]> = Vec::new();
    for (a, b) in pins::pairs(a, b).into_iter().filter_map(|[a, b]| a.zip(b)) {
        let of_b = pins::by_number(b);
        let shared = a.pins.iter().filter_map(|a| Some([a, *of_b.get(&a.pin)?]));
        let supplies = shared.filter(|pins| pins.iter().all(|pin| pin.is == PinRole::Supply));
        names.extend(supplies.map(|pins| pins.map(|pin| pin.name.value.as_str())));
    }
    names.extend(a.supplies.iter().map(|rail| [rail.name.as_str(); 2]));

    let by_name =
        |panel: &'a Resolved| panel.supplies.iter().map(|rail| (rail.name.as_str(), rail));
    let all: [HashMap<&str, &Supply>; 2] = [a, b].map(|panel| by_name(panel).collect());
    let mut left = all.clone();
    let mut seen = HashSet::new();
    let mut pairs = Vec::new();
    let by_pin = names.len() - a.supplies.len();
    for (index, [of_a, of_b]) in names.into_iter().enumerate() {
        // Two rails that meet on a pin are compared even if one is already paired on another.
        let pool = if index < by_pin { &all } else { &left };
        if let (Some(&a), Some(&b), true) = (
            pool[0].get(of_a),
            pool[1].get(of_b),
            seen.insert([of_a, of_b]),
        ) {
            pairs.push([Some(a), Some(b)]);
            left[0].remove(of_a);
            left[1].remove(of_b);
        }
    }
    let [only_a, only_b] = [(a, &left[0]), (b, &left[1])].map(|(panel, left)| {
        panel
            .supplies
            .iter()
            .filter(|rail| left.contains_key(rail.name.as_str()))
            .collect::<Vec<_>>()
    });
    if let ([a], [b]) = (&only_a[..], &only_b[..]) {
        pairs.push([Some(a), Some(b)]);
    } else {
        pairs.extend(
            only_a
                .into_iter()
                .map(|a| [Some(a), None])
                .chain(only_b.into_iter().map(|b| [None, Some(b)])),
        );
    }
    pairs
}

fn supplies(a: &Resolved, b: &Resolved, findings: &mut Findings) {
    if a.supplies.is_empty() || b.supplies.is_empty() {
        let names = |panel: &Resolved| {
            panel
                .supplies
                .iter()
                .map(|rail| rail.name.clone())
                .reduce(|all, name| all + ", " + &name)
        };
        findings.add(Topic::Supplies, "supplies", [a, b].map(names), UNKNOWN);
        return;
    }
    for pair in rails(a, b) {
        let (only, judgement) = match pair {
            [Some(a), Some(b)] => {
                rail(Topic::Supplies, [a, b], findings);
                continue;
            }
            [Some(only), None] => (only, (Harmless, "B has no rail of this name")),
            [None, Some(only)] => (
                only,
                (Fails, "B needs a rail that A has under no such name or pin"),
            ),
            [None, None] => continue,
        };
        let show = |rail: Option<&Supply>| {
            rail.map_or(Some("none".to_owned()), |rail| volts(&rail.voltage).show())
        };
        findings.add(Topic::Supplies, &only.name, pair.map(show), judgement);
    }
}

fn rail(topic: Topic, both: [&Supply; 2], findings: &mut Findings) {
    let [a, b] = both.map(|rail| &rail.name);
    let name = if a == b {
        a.clone()
    } else {
        format!("{a} / {b}")
    };
    findings.applied(topic, &name, both.map(|rail| volts(&rail.voltage)), &RAIL);
    let currents = both.map(|rail| milliamps(&rail.current));
    findings.demanded(topic, format!("{name} current"), currents, "B draws more");
}

/// The first row of a kind, with formulas such as `0.7*VDD` at each rail's typical voltage, or
/// else its lowest.
fn level(panel: &Resolved, block: Block, of: &Of) -> Range {
    let rail = |name: &str| {
        let voltage = panel
            .supplies
            .iter()
            .find(|rail| rail.name == name)?
            .voltage;
        Some(Decimal::from_scaled(
            voltage.typ.or(voltage.min)?.mv().into(),
            -3,
        ))
    };
    let millivolts = |row: &Row, cell: &Cell| {
        let Some(formula) = cell.formula() else {
            return row.value(cell, -3, Round::Nearest);
        };
        let terms = formula
            .terms
            .iter()
            .map(|(factor, name)| Some(factor.times(rail(name)?)?.scaled(3, Round::Nearest)));
        Some(
            terms.sum::<Option<i128>>()?
                + formula
                    .constant
                    .scaled(row.unit.value.exponent + 3, Round::Nearest),
        )
    };
    let rows = panel.sheet.data.rows();
    let row = rows
        .iter()
        .find(|row| row.block == block && row.of == *of && row.overruled.is_none());
    let [min, _, max] =
        [0, 1, 2].map(|column| row.and_then(|row| millivolts(row, row.columns()[column].1)));
    Range::new(
        &Rating {
            min,
            typ: None,
            max,
        },
        i128::from,
        -3,
        "V",
    )
}

/// `VDD, then signals after 0 to 50 ms`.
fn sequence(steps: &[Wait]) -> String {
    let step = |step: &Wait| {
        let wait = Rating {
            min: step.min_wait,
            typ: None,
            max: step.max_wait,
        };
        let wait = Range::new(&wait, Microseconds::us, -3, "ms").show();
        wait.iter().fold(step.action.to_string(), |action, wait| {
            format!("{action} after {wait}")
        })
    };
    steps.iter().map(step).collect::<Vec<_>>().join(", then ")
}

fn backlight(both: [Option<&Backlight>; 2], findings: &mut Findings) {
    let topic = Topic::Backlight;
    let kind = |kind: &BacklightKind| match kind {
        BacklightKind::Cfl => "CFL, which needs an inverter".to_owned(),
        BacklightKind::LedDriver => "LEDs with their own driver".to_owned(),
        _ => "bare LED strings, which need a current source".to_owned(),
    };
    let kinds = both.map(|backlight| Some(backlight?.kind));
    findings.compare(topic, "backlight", kinds, kind, |_, _| {
        (Fails, "the board's backlight circuit cannot drive B's")
    });
    let ([Some(a), Some(b)], true) = (both, kinds[0] == kinds[1]) else {
        return;
    };
    let both = [a, b];

    let frequencies = both.map(|backlight| Range::new(&backlight.frequency, Hertz::hz, 0, "Hz"));
    if frequencies.iter().any(|range| range.show().is_some()) {
        findings.applied(topic, "backlight frequency", frequencies, &FREQUENCY);
    }
    if a.kind == BacklightKind::LedDriver {
        match both.map(|backlight| backlight.supply.as_ref()) {
            [Some(a), Some(b)] => rail(topic, [a, b], findings),
            rails => {
                let voltages = rails.map(|rail| volts(&rail?.voltage).show());
                findings.add(topic, "backlight supply", voltages, UNKNOWN);
            }
        }
        let curves =
            both.map(|backlight| Some(&backlight.dimming[..]).filter(|points| !points.is_empty()));
        findings.compare(
            topic,
            "dimming",
            curves,
            |points| curve(points),
            |_, _| (Depends, "the same voltage gives another brightness"),
        );
        return;
    }
    let counts = both.map(|backlight| backlight.count);
    findings.compare(topic, "strings or tubes", counts, u8::to_string, |_, _| {
        (Fails, "the driver has another number of channels")
    });
    findings.applied(
        topic,
        "backlight current",
        both.map(|backlight| milliamps(&backlight.current)),
        &CURRENT,
    );
    let voltages = both.map(|backlight| volts(&backlight.voltage));
    findings.demanded(
        topic,
        "backlight voltage",
        voltages,
        "the driver must reach a higher voltage",
    );
    if a.kind == BacklightKind::Cfl {
        let starts = both.map(|backlight| {
            volts(&Rating {
                min: None,
                typ: None,
                max: backlight.start_voltage,
            })
        });
        findings.demanded(
            topic,
            "start voltage",
            starts,
            "the inverter may not strike the tube",
        );
    }
}

fn curve(points: &[DimmingPoint]) -> String {
    let milli = |value: i128| Decimal::from_scaled(value, -3);
    let point = |point: &DimmingPoint| {
        format!(
            "{} mA at {} V",
            milli(point.current.ua().into()),
            milli(point.control.mv().into())
        )
    };
    points.iter().map(point).collect::<Vec<_>>().join(", ")
}
