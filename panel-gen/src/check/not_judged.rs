//! What a verdict does not cover.

use panel_spec::Resolved;
use panel_spec::names::Named;
use panel_spec::sheet::{Placed, Setting};

use super::configuration::Values;
use super::{clock, consumer, link, polarity, violation};

pub(super) fn list(panel: &Resolved, values: &Values) -> Vec<String> {
    let Values { timing, stated, .. } = values;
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
    notes.extend(stated.caveats.iter().cloned());
    notes.extend(clock::gaps(panel, values));
    let guides = panel.clocking.iter().flat_map(|clocking| &clocking.guides);
    let guides =
        guides.filter(|guide| guide.memory.is_none() || guide.memory == panel.board.memory);
    let exceeded = guides.filter(|guide| !guide.limit.constraint.holds(timing));
    notes.extend(exceeded.map(|guide| {
        format!(
            "the timing exceeds a limit that is only approximate; {}",
            guide.limit
        )
    }));
    let unbounded = panel
        .rules
        .unbounded(&consumer::as_the_panel_counts(panel, values))
        .into_iter();
    notes.extend(unbounded.map(|each| format!("{}: {}", each.message, each.hints.join("; "))));
    let requirements = polarity::requirements(panel, values).into_iter();
    notes.extend(requirements.filter_map(|requirement| requirement.gap(stated)));
    notes.extend(link::gaps(panel, stated));
    if !stated.triplets().iter().all(|triplet| triplet.is_single()) {
        notes.push(
            "the ends of <min typ max> triplets: the typical values are the ones judged".to_owned(),
        );
    }
    if let Some(levels) = violation::strap_levels(panel, &Setting::Mode(panel.mode)) {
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
    let cells = [row.lower(), row.typical(), row.upper()];
    let range = match cells.map(|cell| Some(&cell.value).filter(|_| !cell.is_absent())) {
        [Some(min), _, Some(max)] => format!("{min} to {max}"),
        [Some(min), _, None] => format!("at least {min}"),
        [None, _, Some(max)] => format!("at most {max}"),
        [None, Some(typ), None] => format!("typically {typ}"),
        [None, None, None] => return row.label(),
    };
    format!("{} {range} {}", row.label(), row.unit.value.name)
}
