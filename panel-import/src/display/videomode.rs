//! Turns the timing of a configuration into the draft of a datasheet file.

use panel_core::{Bus, Link};
use panel_spec::cell::Decimal;
use panel_spec::sheet::Of;

use super::{FoundTiming, Level, Signal, Triplet};
use crate::draft::{Draft, Interface, InterfaceMarks, Item, Mark, Row, Table, Value};

/// The figures' names in a device tree, which also name the rows. In the order of [`FoundTiming::triplets`].
pub const PROPERTIES: [&str; 9] = [
    "clock-frequency",
    "hactive",
    "hfront-porch",
    "hsync-len",
    "hback-porch",
    "vactive",
    "vfront-porch",
    "vsync-len",
    "vback-porch",
];

/// The row and unit of each of [`FoundTiming::triplets`].
const ROWS: [(Of, &str); 9] = [
    (Of::Clock, "MHz"),
    (Of::HActive, "pixel"),
    (Of::HFrontPorch, "pixel"),
    (Of::HSync, "pixel"),
    (Of::HBackPorch, "pixel"),
    (Of::VActive, "line"),
    (Of::VFrontPorch, "line"),
    (Of::VSync, "line"),
    (Of::VBackPorch, "line"),
];

pub fn draft(timing: &FoundTiming) -> Result<Draft, String> {
    Ok(Draft {
        tables: vec![table(timing, false)?],
        ..without_tables(timing)
    })
}

pub fn without_tables(timing: &FoundTiming) -> Draft {
    let level = |signal| match timing.levels[signal] {
        Level::Known(level) | Level::Unconfirmed(level) => Some(level),
        _ => None,
    };
    let mark = |signal| {
        let why = "as the device tree has it; its driver is not known, and may not read it";
        matches!(timing.levels[signal], Level::Unconfirmed(_))
            .then(|| Mark::Assumed(why.to_owned()))
    };
    let undecided = Signal::ALL
        .into_iter()
        .filter_map(|signal| match &timing.levels[signal] {
            Level::Undecided(why) => Some(format!("the {}: {why}", signal.name())),
            _ => None,
        });
    Draft {
        resolution: timing.resolution(),
        dsi: timing.dsi,
        interface: Interface {
            bus: timing.bus,
            hsync_active_high: level(Signal::HSync),
            vsync_active_high: level(Signal::VSync),
            de_active_high: level(Signal::De),
            sample_on_falling_edge: level(Signal::ClockEdge),
        },
        interface_marks: InterfaceMarks {
            bus: None,
            hsync: mark(Signal::HSync),
            vsync: mark(Signal::VSync),
            de: mark(Signal::De),
            sample_edge: mark(Signal::ClockEdge),
        },
        size_mm: timing
            .size_mm
            .filter(|&(width, height)| width > 0 && height > 0),
        omitted: undecided.chain(timing.omitted.iter().cloned()).collect(),
        notes: timing
            .caveats
            .iter()
            .map(|caveat| format!("Confirm {caveat}"))
            .collect(),
        ..Draft::default()
    }
}

/// The rows of `timing`, or why it has none. Without `has_limits`, a timing that gives no range at
/// all is one that works, and says nothing about which others do.
pub fn table(timing: &FoundTiming, has_limits: bool) -> Result<Table, String> {
    if let Some(flag) = timing.scan_flags.first() {
        return Err(format!(
            "it is {flag}, which a datasheet file cannot express"
        ));
    }
    if timing.clock_hz.typ == 0 {
        return Err("its pixel clock is 0".to_owned());
    }
    Ok(stated_rows(timing, has_limits))
}

/// The same, without a clock or a size that is not stated.
pub(super) fn stated_rows(timing: &FoundTiming, has_limits: bool) -> Table {
    let triplets = timing.triplets();
    let has_limits = has_limits || !triplets.iter().all(|triplet| triplet.is_single());
    let mut items = Vec::new();
    if !has_limits {
        items.push(Item::Comment(
            "The source gives one timing and no limits.".to_owned(),
        ));
    }
    for (((of, unit), name), triplet) in ROWS.into_iter().zip(PROPERTIES).zip(triplets) {
        let Triplet { min, typ, max } = triplet;
        if max == 0 && matches!(of, Of::Clock | Of::HActive | Of::VActive) {
            continue;
        }
        let is_ordered = (min.min(max)..=min.max(max)).contains(&typ);
        if !is_ordered {
            items.push(Item::Comment(format!(
                "The source's {min} / {typ} / {max} is in no order, so only the value that Linux \
                 uses is kept."
            )));
        }
        let cell = |figure: u32| Value::printed(&on_the_wire(&of, figure, timing.bus).to_string());
        let limit = |figure| match is_ordered && !triplet.is_single() {
            true => cell(figure),
            false => Value::default(),
        };
        let is_size = matches!(of, Of::HActive | Of::VActive);
        items.push(Item::Row(Box::new(Row {
            of: of.clone(),
            name: name.to_owned(),
            min: limit(min),
            typ: Value {
                mark: conversion(&of, timing.bus),
                ..cell(typ)
            },
            max: limit(max),
            is_exact: triplet.is_single() && (has_limits || is_size),
            unit: unit.to_owned(),
            ..Row::default()
        })));
    }
    Table {
        items,
        ..Table::default()
    }
}

/// A datasheet gives the frequency on the clock wire, where a configuration gives the pixel clock.
fn on_the_wire(of: &Of, figure: u32, bus: Option<Bus>) -> Decimal {
    if *of != Of::Clock {
        return Decimal::from_scaled(figure.into(), 0);
    }
    let (times, over) = bus.map_or((1, 1), |bus| {
        (bus.clocks_per_pixel(), bus.pixels_per_clock())
    });
    let tenths_of_hz = i128::from(figure) * 10 * i128::from(times) / i128::from(over);
    Decimal::from_scaled(tenths_of_hz, -7)
}

fn conversion(of: &Of, bus: Option<Bus>) -> Option<Mark> {
    let why = match Link::of(bus) {
        Link::SerialRgb => "the row is 3 times the source's pixel clock",
        Link::DualLvds => "the clock of each link is half the source's pixel clock",
        Link::Parallel | Link::Lvds | Link::Edp | Link::Dsi => return None,
    };
    (*of == Of::Clock).then(|| Mark::Derived(why.to_owned()))
}

/// Marks each of a panel's timings with its resolution or, where those are equal, its refresh rate.
pub fn tell_apart(timings: Vec<(FoundTiming, Table)>) -> Vec<Table> {
    let keys: Vec<_> = timings
        .iter()
        .map(|(timing, _)| (timing.resolution(), refresh_hz(timing)))
        .collect();
    let mark = |(index, (_, table)): (usize, (_, Table))| {
        let (size, hz) = keys[index];
        let repeats = keys[..index]
            .iter()
            .filter(|&&key| key == (size, hz))
            .count();
        let variant = if repeats == 0 {
            format!("{hz}hz")
        } else {
            format!("{hz}hz-{}", repeats + 1)
        };
        Table {
            resolution: keys.iter().any(|key| key.0 != size).then_some(size),
            variant: (keys.iter().filter(|key| key.0 == size).count() > 1).then_some(variant),
            ..table
        }
    };
    timings.into_iter().enumerate().map(mark).collect()
}

fn refresh_hz(timing: &FoundTiming) -> u128 {
    let frame = (u128::from(timing.h.total()) * u128::from(timing.v.total())).max(1);
    (u128::from(timing.clock_hz.typ) + frame / 2) / frame
}
