//! Connectors, pins and straps. The board drives each pin as A needs it.

use std::collections::{BTreeMap, HashMap};

use panel_core::PinRole::{self, *};
use panel_spec::Resolved;
use panel_spec::cell::Round;
use panel_spec::resolve::Strap as StrapLevel;
use panel_spec::sheet::{Connector, Direction, Pin, Transcription};

use super::body::mm;
use super::point::{HARMLESS, Judgement, Points, SAME, Severity::*, Topic, UNKNOWN};
use crate::report::words;

/// What a pin is to the circuit, which decides what a mix-up does.
#[derive(Clone, Copy, PartialEq)]
enum Class {
    Open,
    Ground,
    Power,
    Signal,
}

fn class(role: PinRole) -> Class {
    match role {
        NotConnected => Class::Open,
        Ground | BacklightGround => Class::Ground,
        Supply | BacklightSupply | Anode | Cathode | LampHot | LampCold => Class::Power,
        _ => Class::Signal,
    }
}

fn carries_power(connector: &Connector) -> bool {
    connector
        .pins
        .iter()
        .any(|pin| class(pin.is) == Class::Power)
}

fn is_backlight(connector: &Connector) -> bool {
    connector
        .pins
        .iter()
        .any(|pin| matches!(pin.is, BacklightSupply | Anode | LampHot))
}

/// Pairs the signal connectors, then those of the backlight in order, then the rest in order.
pub(super) fn pairs<'a>(a: &'a Resolved, b: &'a Resolved) -> Vec<[Option<&'a Connector>; 2]> {
    let lists = [a, b].map(|panel| &panel.sheet.data.connectors);
    let mut pairs = vec![lists.map(|list| list.first())];
    for backlight in [true, false] {
        let [mut a, mut b] = lists.map(|list| {
            list.iter()
                .skip(1)
                .filter(|each| is_backlight(each) == backlight)
        });
        pairs.extend(
            std::iter::repeat_with(|| [a.next(), b.next()]).take_while(|[a, b]| a.or(*b).is_some()),
        );
    }
    pairs
}

pub(super) fn by_number(connector: &Connector) -> BTreeMap<u16, &Pin> {
    connector.pins.iter().map(|pin| (pin.pin, pin)).collect()
}

pub(super) fn compare(a: &Resolved, b: &Resolved, points: &mut Points) {
    let pairs = pairs(a, b);
    let describe =
        |connector: &Connector| format!("{}, {} pins", connector.name, connector.pins.len());
    let [Some(first_a), Some(first_b)] = pairs[0] else {
        points.add(
            Topic::Pinout,
            "pinout and connector",
            pairs[0].map(|each| each.map(describe)),
            UNKNOWN,
        );
        return;
    };
    for (index, &pair) in pairs.iter().enumerate() {
        let (only, lacking, judgement) = match pair {
            [Some(a), Some(b)] => {
                let prefix = if index == 0 {
                    String::new()
                } else {
                    format!("{} ", a.name)
                };
                connectors(&prefix, [a, b], points);
                pins(&prefix, [a, b], points);
                continue;
            }
            [Some(only), _] => (only, b, (Depends, "what the board has on it goes unused")),
            [_, Some(only)] if carries_power(only) => {
                (only, a, (Fails, "the board has nothing to plug it into"))
            }
            [_, Some(only)] => (only, a, (Depends, "the board has nothing to plug it into")),
            [None, None] => continue,
        };
        // A partial transcription may have left the connector out. It is known to be absent only if
        // the transcription is whole, or if that panel has its backlight's pins on another.
        let lacking = &lacking.sheet.data;
        let is_known = lacking.source.transcription == Transcription::Whole
            || is_backlight(only) && lacking.connectors.iter().any(is_backlight);
        let values = pair.map(|each| each.map(describe).or(is_known.then(|| "none".to_owned())));
        points.add(
            Topic::Connector,
            "further connector",
            values,
            if is_known { judgement } else { UNKNOWN },
        );
    }
    straps([a, b], [first_a, first_b], points);
}

fn connectors(prefix: &str, both: [&Connector; 2], points: &mut Points) {
    let misfit = (Fails, "the cable does not fit");
    let counts = both.map(|connector| connector.pins.iter().map(|pin| pin.pin).max());
    points.compare(
        Topic::Connector,
        format!("{prefix}pin count"),
        counts,
        u16::to_string,
        |_, _| misfit,
    );
    let parts = both.map(|connector| connector.part.as_deref());
    points.compare(
        Topic::Connector,
        format!("{prefix}connector"),
        parts,
        |&part| part.to_owned(),
        |_, _| (Depends, "see that the same cable or plug mates with it"),
    );
    let pitches =
        both.map(|connector| Some(connector.pitch_mm.number()?.scaled(3, Round::Nearest)));
    points.compare(
        Topic::Connector,
        format!("{prefix}pitch"),
        pitches,
        |&pitch| format!("{} mm", mm(pitch)),
        |_, _| misfit,
    );
    if both.iter().all(|connector| !connector.mates.is_empty()) {
        let mates = both.map(|connector| Some(&connector.mates));
        points.compare(
            Topic::Connector,
            format!("{prefix}mates with"),
            mates,
            |mates| mates.join(" or "),
            |a, b| {
                (
                    if a.iter().all(|mate| b.contains(mate)) {
                        Harmless
                    } else {
                        Depends
                    },
                    "",
                )
            },
        );
    }
}

/// A colour pin's channel and bit.
fn colour(role: PinRole) -> Option<(usize, u8)> {
    match role {
        Red(bit) => Some((0, bit)),
        Green(bit) => Some((1, bit)),
        Blue(bit) => Some((2, bit)),
        _ => None,
    }
}

/// The highest bit of each colour.
fn top_bits(connector: &Connector) -> [u8; 3] {
    let bits = || connector.pins.iter().filter_map(|pin| colour(pin.is));
    [0, 1, 2].map(|channel| {
        bits()
            .filter(|&(own, _)| own == channel)
            .map(|(_, bit)| bit)
            .max()
            .unwrap_or(0)
    })
}

fn judge([a, b]: [&Pin; 2], [top_a, top_b]: [[u8; 3]; 2]) -> Judgement {
    // Colours count from the top: R5 of six bits is R7 of eight.
    let rank = |pin: &Pin, top: [u8; 3]| {
        colour(pin.is).map(|(channel, bit)| (channel, top[channel] - bit))
    };
    let (rank_a, rank_b) = (rank(a, top_a), rank(b, top_b));
    let is_extra_bit = rank_b.is_some_and(|(channel, rank)| rank > top_a[channel]);
    let is_vague = matches!(a.is, Strap | Control | BacklightControl | Lvds | Other);
    let is_output = b.io == Some(Direction::Out) && a.io != Some(Direction::Out);
    match (class(a.is), class(b.is)) {
        (Class::Open, Class::Open) | (Class::Ground, Class::Ground) => SAME,
        (Class::Signal | Class::Ground, Class::Signal) if is_output => {
            (Damages, "the board drives an output of B")
        }
        _ if rank_a.is_some() && rank_a == rank_b => {
            if a.is == b.is {
                SAME
            } else {
                (Harmless, "the same bit, counted from the top")
            }
        }
        _ if a.is == b.is && rank_a.is_none() => {
            match is_vague && !a.name.value.eq_ignore_ascii_case(&b.name.value) {
                true => (Unknown, "the files do not say whether these do the same"),
                false => SAME,
            }
        }
        (Class::Power, Class::Open) => (
            Depends,
            "the board puts power on a pin that B leaves unused",
        ),
        (_, Class::Open) | (Class::Open, Class::Ground) => HARMLESS,
        (Class::Open, _) => (Fails, "the board leaves this pin open"),
        (Class::Power, Class::Ground) => (Damages, "B shorts the board's supply to ground"),
        (Class::Power, _) => (
            Damages,
            "the board puts power on a pin that is not meant for it",
        ),
        (Class::Ground, Class::Power) => (
            Damages,
            "the board grounds a power pin of B, and shorts whatever feeds it",
        ),
        (Class::Signal, Class::Ground | Class::Power) => {
            (Damages, "B shorts or overloads the board's signal")
        }
        (Class::Ground, _) if is_extra_bit => {
            (Harmless, "the board grounds a low bit that A lacks")
        }
        (Class::Ground, _) => (Fails, "the board grounds this signal"),
        (Class::Signal, Class::Signal) => (Fails, "B gets another signal than it needs"),
    }
}

fn pins(prefix: &str, both: [&Connector; 2], points: &mut Points) {
    let (maps, tops) = (both.map(by_number), both.map(top_bits));
    let ends = maps
        .each_ref()
        .map(|map| map.keys().next_back().copied().unwrap_or(0));
    let mut numbers: Vec<u16> = maps.iter().flat_map(BTreeMap::keys).copied().collect();
    numbers.sort_unstable();
    numbers.dedup();

    // Pins with the same values and the same judgement share one point.
    let mut groups: Vec<([Option<String>; 2], Judgement, Vec<u16>)> = Vec::new();
    let mut index: HashMap<_, usize> = HashMap::new();
    for number in numbers {
        let pair = maps.each_ref().map(|map| map.get(&number).copied());
        let judgement = match pair {
            [Some(a), Some(b)] => judge([a, b], tops),
            [None, Some(b)]
                if number > ends[0] && matches!(class(b.is), Class::Power | Class::Signal) =>
            {
                (Fails, "nothing on the board reaches it")
            }
            _ if number > ends[0].min(ends[1]) => HARMLESS,
            _ => UNKNOWN,
        };
        let values = [0, 1].map(|side| match pair[side] {
            _ if judgement == SAME => Some("the same function on each".to_owned()),
            Some(pin) if class(pin.is) == Class::Signal => Some(pin.name.value.clone()),
            Some(pin) => Some(format!("{} ({})", pin.name.value, words(&pin.is))),
            None => (number > ends[side]).then(|| "no such pin".to_owned()),
        });
        let at = *index
            .entry((values.clone(), judgement.1))
            .or_insert(groups.len());
        if at == groups.len() {
            groups.push((values, judgement, Vec::new()));
        }
        groups[at].2.push(number);
    }
    for (values, judgement, numbers) in groups {
        let subject = format!("{prefix}{}", pin_list(&numbers));
        points.add(Topic::Pinout, subject, values, judgement).pins = numbers;
    }
}

/// `pin 33`, `pins 1 to 32, 35, 36`.
fn pin_list(numbers: &[u16]) -> String {
    let runs = numbers
        .chunk_by(|one, next| one + 1 == *next)
        .flat_map(|run| match run {
            [first, _, .., last] => vec![format!("{first} to {last}")],
            _ => run.iter().map(u16::to_string).collect(),
        });
    format!(
        "pin{} {}",
        if numbers.len() == 1 { "" } else { "s" },
        runs.collect::<Vec<_>>().join(", ")
    )
}

/// Each level that B needs, against the level that the board has on the same pin.
fn straps(panels: [&Resolved; 2], connectors: [&Connector; 2], points: &mut Points) {
    let [of_a, of_b] = [0, 1].map(|side| {
        let chosen = panels[side].straps.iter().filter(|strap| strap.chosen);
        let by_name: HashMap<&str, _> = chosen.map(|strap| (strap.pin.as_str(), strap)).collect();
        let pins = connectors[side].pins.iter();
        pins.filter_map(|pin| Some((pin.pin, *by_name.get(pin.name.value.as_str())?)))
            .collect::<BTreeMap<_, _>>()
    });
    let [pins_a, pins_b] = connectors.map(by_number);
    // A pin that has another function on A has a point of its own.
    for (number, b) in of_b
        .into_iter()
        .filter(|(number, _)| pins_a.get(number).map(|pin| pin.is) == Some(pins_b[number].is))
    {
        let a = of_a.get(&number).copied();
        let show = |strap: &StrapLevel| format!("{} {}", strap.pin, words(&strap.level));
        let judgement = match a {
            Some(a) if a.level == b.level => SAME,
            Some(_) => (Fails, "the board's level selects something else on B"),
            None => (Depends, "the board must hold this level"),
        };
        let values = [
            Some(a.map_or("no fixed level".to_owned(), show)),
            Some(show(b)),
        ];
        points
            .add(
                Topic::Pinout,
                format!("level on pin {number}"),
                values,
                judgement,
            )
            .pins = vec![number];
    }
}
