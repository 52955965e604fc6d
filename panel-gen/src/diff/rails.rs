//! Pairs the two panels' supply rails, and compares each pair.

use std::collections::{HashMap, HashSet};

use panel_core::{Millivolts, PinRole};
use panel_spec::Resolved;
use panel_spec::resolve::Supply;

use super::pins;
use super::point::{Points, Severity::*, Topic, UNKNOWN};
use super::range::{self, Outside, Range, milliamps, milliseconds, volts};

const VOLTAGE: Outside = Outside {
    above: (Damages, "A's voltage is too much for B"),
    below: (Fails, "A's voltage is too little for B"),
    partly: (Depends, "B does not take all of A's range"),
};

/// A rail of A and a rail of B that the board feeds from one source.
pub(super) type RailPair<'a> = [&'a Supply; 2];

/// Compares the rails, and gives the pairs that it made.
pub(super) fn compare<'a>(
    a: &'a Resolved,
    b: &'a Resolved,
    points: &mut Points,
) -> Vec<RailPair<'a>> {
    if a.supplies.is_empty() || b.supplies.is_empty() {
        let names = |panel: &Resolved| {
            let names: Vec<&str> = panel.supplies.iter().map(|rail| &*rail.name).collect();
            (!names.is_empty()).then(|| names.join(", "))
        };
        points.add(Topic::Supplies, "supplies", [a, b].map(names), UNKNOWN);
        return Vec::new();
    }
    let pairs = pair(a, b);
    for &rails in &pairs {
        compare_pair(Topic::Supplies, rails, points);
    }
    let none = || Some("none".to_owned());
    let [only_a, only_b] = unpaired(a, b, &pairs);
    for rail in only_a {
        let values = [volts(rail.voltage).show(), none()];
        let judgement = (Harmless, "B has no rail of this name");
        points.add(Topic::Supplies, &rail.name, values, judgement);
    }
    for rail in only_b {
        let values = [none(), volts(rail.voltage).show()];
        let judgement = (Fails, "B needs a rail that A has under no such name or pin");
        points.add(Topic::Supplies, &rail.name, values, judgement);
    }
    pairs
}

/// Pairs the rails that share a pin, and of the rest those that share a name. If that leaves one
/// rail on each side, those two are a pair as well.
fn pair<'a>(a: &'a Resolved, b: &'a Resolved) -> Vec<RailPair<'a>> {
    let mut pairs = sharing_a_pin(a, b);
    let [rest_of_a, rest_of_b] = unpaired(a, b, &pairs);
    let rest_of_b = by_name(rest_of_b);
    for rail in rest_of_a {
        pairs.extend(rest_of_b.get(&*rail.name).map(|&namesake| [rail, namesake]));
    }
    let [rest_of_a, rest_of_b] = unpaired(a, b, &pairs);
    if let ([last_of_a], [last_of_b]) = (&rest_of_a[..], &rest_of_b[..]) {
        pairs.push([last_of_a, last_of_b]);
    }
    pairs
}

/// A rail is in two of these pairs if its pins meet two rails of the other panel.
fn sharing_a_pin<'a>(a: &'a Resolved, b: &'a Resolved) -> Vec<RailPair<'a>> {
    let (rails_of_a, rails_of_b) = (by_name(&a.supplies), by_name(&b.supplies));
    let mut pairs = Vec::new();
    let mut seen = HashSet::new();
    for connectors in pins::pairs(a, b) {
        let [Some(connector_a), Some(connector_b)] = connectors else {
            continue;
        };
        let pins_of_b = pins::by_number(connector_b);
        for pin_a in &connector_a.pins {
            if let Some(pin_b) = pins_of_b.get(&pin_a.pin)
                && [pin_a.is, pin_b.is] == [PinRole::Supply; 2]
                && let Some(&rail_a) = rails_of_a.get(&*pin_a.name.value)
                && let Some(&rail_b) = rails_of_b.get(&*pin_b.name.value)
                && seen.insert([&rail_a.name, &rail_b.name])
            {
                pairs.push([rail_a, rail_b]);
            }
        }
    }
    pairs
}

fn by_name<'a>(rails: impl IntoIterator<Item = &'a Supply>) -> HashMap<&'a str, &'a Supply> {
    rails.into_iter().map(|rail| (&*rail.name, rail)).collect()
}

/// The rails of A, and those of B, that are in no pair.
fn unpaired<'a>(a: &'a Resolved, b: &'a Resolved, pairs: &[RailPair<'a>]) -> [Vec<&'a Supply>; 2] {
    let paired_of_a = by_name(pairs.iter().map(|&[rail, _]| rail));
    let paired_of_b = by_name(pairs.iter().map(|&[_, rail]| rail));
    [(a, paired_of_a), (b, paired_of_b)].map(|(panel, paired)| {
        let rails = panel.supplies.iter();
        rails
            .filter(|rail| !paired.contains_key(&*rail.name))
            .collect()
    })
}

pub(super) fn compare_pair(topic: Topic, rails: RailPair<'_>, points: &mut Points) {
    let [a, b] = rails;
    let name = if a.name == b.name {
        a.name.clone()
    } else {
        format!("{} / {}", a.name, b.name)
    };
    let voltages = rails.map(|rail| volts(rail.voltage));
    points.rating(topic, &name, voltages, |both| {
        range::rail_voltage(both, &VOLTAGE)
    });

    let currents = rails.map(|rail| milliamps(rail.current));
    points.rating(topic, format!("{name} current"), currents, |both| {
        range::demanded(both, "B draws more")
    });

    let maxima = rails.map(|rail| volts(rail.abs));
    points.optional_rating(topic, format!("{name}, absolute maximum"), maxima, |both| {
        range::absolute(volts(a.voltage), both)
    });

    let ripples = rails.map(|rail| Range::new(rail.ripple, Millivolts::mv, 0, "mV"));
    for (what, limits) in [
        ("ripple", ripples),
        ("rise time", rails.map(|rail| milliseconds(rail.rise))),
        ("fall time", rails.map(|rail| milliseconds(rail.fall))),
    ] {
        points.optional_rating(topic, format!("{name} {what}"), limits, range::kept);
    }
}
