//! Pins that are doubled, missing or misnamed.

use std::collections::{HashMap, HashSet};

use panel_core::{Bus, Level, PinRole};

use crate::sheet::{Datasheet, Pin, Rule, Step};
use crate::{At, Diagnostic, LintLog, names, suggest};

/// Each pin, with the index of its connector.
fn all(sheet: &Datasheet) -> Vec<(usize, At, &Pin)> {
    let mut pins: Vec<(usize, At, &Pin)> = Vec::new();
    for (index, connector) in sheet.connectors.iter().enumerate() {
        for (at, pin) in At::top("connectors")
            .index(index)
            .field("pins")
            .each(&connector.pins)
        {
            pins.push((index, at, pin));
        }
    }
    pins
}

pub(super) fn duplicates(sheet: &Datasheet, report: &mut LintLog<'_>) {
    let mut twice = |message: String, at: At, first: At, hint: &str| {
        report.push(
            Diagnostic::error(message)
                .located(report.locate(at))
                .note("first here", report.locate(first))
                .hint(hint),
        );
    };
    let mut connectors: HashMap<String, At> = HashMap::new();
    for (at, connector) in At::top("connectors").each(&sheet.connectors) {
        if let Some(first) = connectors.insert(names::word(&connector.name), at.field("name")) {
            twice(
                format!("two connectors are called `{}`", connector.name),
                at.field("name"),
                first,
                "macros are named after them, so each needs its own name",
            );
        }
    }
    let mut numbers: HashMap<(usize, u16), At> = HashMap::new();
    let mut signals: HashMap<(usize, PinRole), At> = HashMap::new();
    for (connector, at, pin) in all(sheet) {
        if let Some(first) = numbers.insert((connector, pin.pin), at.field("pin")) {
            twice(
                format!("pin {} is listed twice", pin.pin),
                at.field("pin"),
                first,
                "check the numbers against the sheet",
            );
        }
        use PinRole::*;
        let is_single = matches!(
            pin.is,
            Clock | HSync | VSync | De | Red(_) | Green(_) | Blue(_) | Data(_)
        );
        if let Some(first) = signals
            .insert((connector, pin.is), at.field("is"))
            .filter(|_| is_single)
        {
            twice(
                format!("two pins are `{:?}`", pin.is),
                at.field("is"),
                first,
                "each signal and each colour bit has one pin",
            );
        }
    }
}

pub(super) fn colour_bits(sheet: &Datasheet, report: &mut LintLog<'_>) {
    let roles: HashSet<PinRole> = all(sheet).iter().map(|(.., pin)| pin.is).collect();
    let colours: [fn(u8) -> PinRole; 3] = [PinRole::Red, PinRole::Green, PinRole::Blue];
    let highest = colours.map(|colour| (0..=u8::MAX).rfind(|&bit| roles.contains(&colour(bit))));
    let Some(top) = highest.into_iter().flatten().max() else {
        return;
    };
    let widths = match sheet.bus() {
        Some(Bus::Rgb565) => [5, 6, 5],
        Some(Bus::Rgb666 | Bus::Rgb666Padded) => [6; 3],
        Some(Bus::Rgb888) => [8; 3],
        _ if highest == [Some(4), Some(5), Some(4)] => [5, 6, 5],
        _ => [top.saturating_add(1); 3],
    };
    // A part that a strap turns to a narrower bus still has all of its pins.
    let mut missing: Vec<String> = Vec::new();
    for (colour, width) in colours.iter().zip(&widths) {
        for role in (0..*width).map(colour) {
            if !roles.contains(&role) {
                missing.push(format!("{role:?}"));
            }
        }
    }
    if !missing.is_empty() {
        let message = format!("no pin is {}", missing[..missing.len().min(24)].join(", "));
        report.error(
            At::top("connectors").index(0).field("name"),
            message,
            "every colour bit of the bus needs a pin, and bit 0 is the least significant",
        );
    }
}

/// Straps, rules and power steps name pins. A file without connectors has none to compare them
/// with.
pub(super) fn named_pins(sheet: &Datasheet, report: &mut LintLog<'_>) {
    let known: Vec<&str> = all(sheet)
        .iter()
        .map(|(.., pin)| pin.name.value.as_str())
        .collect();
    let set: HashSet<&str> = known.iter().copied().collect();
    let mut check = |at: At, pin: &str| {
        if !set.is_empty() && !set.contains(pin) && !report.is_full() {
            report.mismatch(
                at,
                format!("no connector has a pin `{pin}`"),
                suggest(pin, &known),
            );
        }
    };
    for (at, strap) in At::top("straps").each(&sheet.straps) {
        for (at, (pin, _)) in at.field("pins").each(&strap.pins) {
            check(at.index(0), pin);
        }
    }
    for (at, rule) in At::top("rules").each(&sheet.rules) {
        if let Rule::NeverHold(pin, _) = rule {
            check(at, pin);
        }
    }
    for (field, steps) in [("on", &sheet.power.on), ("off", &sheet.power.off)] {
        for (at, step) in At::top("power").field(field).each(steps) {
            if let Step::High(pin) | Step::Low(pin) = step {
                check(at, pin);
            }
        }
    }
}

/// A strap holds its pins, so it must not use a level that a rule forbids.
pub(super) fn forbidden_straps(sheet: &Datasheet, report: &mut LintLog<'_>) {
    let forbidden = sheet.rules.iter().filter_map(|rule| match rule {
        Rule::NeverHold(pin, level) => Some((pin, *level)),
        Rule::Other(_) => None,
    });
    let forbidden: HashSet<(&String, Level)> = forbidden.collect();
    for (at, strap) in At::top("straps").each(&sheet.straps) {
        for (at, (pin, level)) in at.field("pins").each(&strap.pins) {
            if forbidden.contains(&(pin, *level)) {
                let rule = Rule::NeverHold(pin.clone(), *level);
                report.error(
                    at,
                    format!("this strap breaks a rule: {rule}"),
                    "check both against the sheet",
                );
            }
        }
    }
}
