//! What a verdict does not cover.

use panel_core::{Bus, Quantity, Timing};
use panel_spec::Resolved;
use panel_spec::names::Named;
use panel_spec::sheet::{Placed, Setting};
use panel_spec::timing::amount;

use crate::check::violation::{self, Values};

pub(super) fn list(panel: &Resolved, values: &Values, nearest: &Timing) -> Vec<String> {
    let Values { timing, stated } = values;
    let sheet = &panel.sheet.data;
    let mut notes = Vec::new();
    if let Some(name) = sheet
        .kernel_compatible
        .as_ref()
        .filter(|&name| stated.compatible.first() == Some(name))
    {
        notes.push(format!(
            "Linux's own timing for \"{name}\": with that compatible first, it ignores this one"
        ));
    }
    if violation::has_clock_tree(panel) && nearest.pixel_clock != timing.pixel_clock {
        let clock = amount(Quantity::PixelClock, nearest.pixel_clock.hz().into());
        notes.push(format!(
            "the clock that the driver sets: the nearest legal one that this board makes is {clock}"
        ));
    }
    let guides = panel.clocking.iter().flat_map(|clocking| &clocking.guides);
    let guides =
        guides.filter(|guide| guide.memory.is_none() || guide.memory == panel.board.memory);
    let passed = guides.filter(|guide| !guide.limit.constraint.holds(timing));
    notes.extend(passed.map(|guide| {
        format!(
            "the timing passes a limit that is only approximate; {}",
            guide.limit
        )
    }));
    notes.extend(violation::unbounded(panel, timing));
    for signal in violation::signals(panel, stated) {
        match (&signal.evidence, signal.found) {
            (None, _) => notes.push(format!(
                "{}: the panel's file does not give it",
                signal.name
            )),
            (_, None) => notes.push(format!(
                "{}: not given; it must be {}",
                signal.name,
                signal.describe(signal.required)
            )),
            _ => {}
        }
    }
    if panel.bus.and_then(Bus::lvds_mapping).is_some() {
        match (violation::mapping(panel.bus), &stated.data_mapping) {
            (None, _) => {
                notes.push("LVDS data mapping: the panel's file does not give it".to_owned())
            }
            (Some(required), None) => notes.push(format!(
                "LVDS data mapping: not given; it must be {required}"
            )),
            _ => {}
        }
    }
    if stated
        .triplets()
        .iter()
        .any(|triplet| triplet.min != triplet.typ || triplet.max != triplet.typ)
    {
        notes.push(
            "the ends of <min typ max> triplets: the typical values are the ones judged".to_owned(),
        );
    }
    if let Some(levels) = violation::levels(panel, &Setting::Mode(panel.mode)) {
        notes.push(format!(
            "the straps: {} mode needs {levels}",
            panel.mode.name()
        ));
    }
    let rows = panel.setup().rows(sheet);
    notes.extend(rows.iter().filter_map(overruled));
    let signal_rows: Vec<_> = rows
        .iter()
        .filter(|row| row.of.is_signal() && row.overruled.is_none())
        .collect();
    notes.push(match signal_rows.len() {
        0 => "set-up and hold times: no timing shows them, and the panel's file has no such rows"
            .to_owned(),
        _ => {
            let rows: Vec<String> = signal_rows.into_iter().map(signal_row).collect();
            format!(
                "set-up, hold and duty, which take an oscilloscope: {}",
                rows.join("; ")
            )
        }
    });
    notes
}

fn overruled(row: &Placed<'_>) -> Option<String> {
    Some(format!(
        "the row {} in {} is overruled: {}",
        row.label(),
        row.unit.value.name,
        row.overruled.as_ref()?
    ))
}

/// `Tds at least 5 ns`, `THc 10 to Tc-10 ns`.
fn signal_row(row: &Placed<'_>) -> String {
    let range = match row
        .columns()
        .map(|(_, cell)| Some(&cell.value).filter(|_| !cell.is_absent()))
    {
        [Some(min), _, Some(max)] => format!("{min} to {max}"),
        [Some(min), _, None] => format!("at least {min}"),
        [None, _, Some(max)] => format!("at most {max}"),
        [None, Some(typ), None] => format!("typically {typ}"),
        [None, None, None] => return row.label(),
    };
    format!("{} {range} {}", row.label(), row.unit.value.name)
}
