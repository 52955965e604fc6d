//! What becomes of a back porch or a blanking whose meaning no sum shows.

use panel_core::Mode;
use panel_spec::sheet::Of;

use super::rates::{Rates, is_near};
use crate::draft::Mark;
use crate::sheet::table::alternatives::Alternative;
use crate::sheet::table::entry::{CORRECT_ROW, Entry, Proof};
use crate::sheet::table::meaning::{Axis, EITHER_EDGE, Meaning, Role};

const EXCLUDES_THE_PULSE: &str = "taken to exclude the pulse, which no sum shows";
/// A rate this near to the stated one is not so by chance.
const SAME_RATE: f64 = 0.001;

/// Says of each count that no sum has settled how it is taken, or asks.
pub(super) fn mark(timing: &mut Alternative) {
    read_sums_of_symbols(timing);
    ask_about_edges(timing);
    let settled = timing
        .entries
        .iter()
        .filter(|entry| entry.proof > Proof::None);
    let says_included = |entry: &Entry| match &entry.row.typ.mark {
        Some(Mark::Derived(why)) => why.starts_with("includes"),
        _ => false,
    };
    let other_includes = settled.clone().any(says_included);
    let roles: Vec<(Axis, Role)> = timing.entries.iter().filter_map(Entry::count).collect();
    let is_unsettled =
        |entry: &&mut Entry| entry.proof == Proof::None && entry.is_sure() && entry.has_values();
    for entry in timing.entries.iter_mut().filter(is_unsettled) {
        let Some((axis, role)) = entry.count() else {
            continue;
        };
        let has = |role| roles.contains(&(axis, role));
        let (role, why) = match role {
            Role::Back if other_includes || !has(Role::Pulse) && has(Role::Period) => {
                ask_if_it_includes_the_pulse(entry, axis);
                continue;
            }
            Role::Back => (role, EXCLUDES_THE_PULSE),
            Role::Blank if has(Role::Front) && !has(Role::Back) => {
                entry.ask(
                    "no sum shows whether it is the back porch or all of the blanking",
                    CORRECT_ROW,
                );
                continue;
            }
            Role::Blank => (role, "taken as all of the blanking, which no sum shows"),
            Role::Start => (
                Role::PulsePlusBack,
                "taken to count from the leading edge of the sync",
            ),
            Role::SyncToDe => (
                Role::Back,
                "taken to count from the trailing edge of the sync",
            ),
            _ => continue,
        };
        entry.meaning = Meaning::Count(axis, Some(role));
        entry.row.assumed = Some(why.to_owned());
    }
}

/// A row or a note for `hpw + hbp` shows that the back porch excludes the pulse.
fn read_sums_of_symbols(timing: &mut Alternative) {
    let adds_the_pulse = |entry: &Entry| {
        let terms = entry.row.symbol.split('+').count();
        match entry.count() {
            Some((_, Role::PulsePlusBack)) => terms == 2,
            Some((_, Role::Blank)) => terms == 3,
            _ => false,
        }
    };
    for axis in Axis::BOTH {
        let is_on_axis = |entry: &Entry| entry.count().is_some_and(|(own, _)| own == axis);
        let mut rows = timing.entries.iter();
        let Some(sum) = rows.find(|entry| is_on_axis(entry) && adds_the_pulse(entry)) else {
            continue;
        };
        let why = format!("excludes the pulse, which `{}` adds", sum.row.symbol);
        let is_unsettled =
            |entry: &&mut Entry| is_on_axis(entry) && entry.proof == Proof::None && entry.is_sure();
        for entry in timing.entries.iter_mut().filter(is_unsettled) {
            if entry.count() == Some((axis, Role::Back)) {
                entry.confirm(Proof::Plausible);
                let row = &mut entry.row;
                let mut values = [&mut row.typ, &mut row.min, &mut row.max].into_iter();
                if let Some(value) = values.find(|value| !value.is_blank()) {
                    value.mark = Some(Mark::Derived(why.clone()));
                }
            } else if entry.count() == Some((axis, Role::Blank)) && adds_the_pulse(entry) {
                entry.confirm(Proof::Plausible);
            }
        }
    }
}

/// Only a drawing shows from which edge of the pulse a start position or a phase difference counts.
/// The usual edge is taken if the other is impossible, or if the row then holds for both.
fn ask_about_edges(timing: &mut Alternative) {
    for at in 0..timing.entries.len() {
        let entry = &timing.entries[at];
        let Some((axis, role @ (Role::Start | Role::SyncToDe))) = entry.count() else {
            continue;
        };
        let mode = entry.modes.first().copied();
        let pulse = timing.typical(mode, axis, Role::Pulse);
        let blanking = timing.blanking(mode, axis);
        let parts = entry.typical().zip(pulse);
        let (is_the_only_reading, telling_limit) = match role {
            Role::Start => {
                let end = parts.map(|(own, pulse)| own + pulse);
                let overruns = end.zip(blanking).is_some_and(|(end, room)| end > room);
                (overruns, &entry.row.min)
            }
            _ => (
                parts.is_some_and(|(own, pulse)| own < pulse),
                &entry.row.max,
            ),
        };
        let holds_for_both = entry.row.typ.is_blank() && telling_limit.is_blank();
        if entry.is_sure() && !is_the_only_reading && !holds_for_both {
            let entry = &mut timing.entries[at];
            entry.doubt = Some(EITHER_EDGE.to_owned());
            entry.ask_what_it_is();
        }
    }
}

/// A typical back porch places the picture, so it excludes the pulse only if something in the
/// sheet bears that out. Limits alone stay an assumption.
pub(super) fn ask_about_back_porches(timing: &mut Alternative, per_clock: f64) {
    let counts_them_apart = |entry: &Entry| match entry.count() {
        Some((_, Role::Back)) => entry.proof > Proof::None,
        Some((_, Role::PulsePlusBack)) => entry.row.symbol.contains('+'),
        _ => false,
    };
    if timing.entries.iter().any(counts_them_apart) {
        return;
    }
    let is_guess = |entry: &Entry| entry.row.assumed.as_deref() == Some(EXCLUDES_THE_PULSE);
    let guesses = timing.entries.iter().enumerate();
    let guesses: Vec<(usize, Axis, bool)> = guesses
        .filter(|(_, entry)| is_guess(entry))
        .filter_map(|(at, entry)| {
            let ((axis, _), back) = entry.count().zip(entry.typical())?;
            let mode = entry.modes.first().copied();
            let is_borne_out = timing
                .typical(mode, axis, Role::Pulse)
                .is_some_and(|pulse| {
                    back < pulse || rates_need_the_pulse(timing, mode, axis, pulse, per_clock)
                });
            Some((at, axis, is_borne_out))
        })
        .collect();
    // A sheet counts both axes in one way.
    if guesses.iter().all(|(.., is_borne_out)| !is_borne_out) {
        for (at, axis, _) in guesses {
            ask_if_it_includes_the_pulse(&mut timing.entries[at], axis);
        }
    }
}

/// Whether the sheet's rates give the total that has the pulse beside the back porch, and not the
/// one that lacks it.
fn rates_need_the_pulse(
    timing: &Alternative,
    mode: Option<Mode>,
    axis: Axis,
    pulse: f64,
    per_clock: f64,
) -> bool {
    let rates = Rates::of(timing, mode);
    let counts_a_second = rates.clock.map(|clock| clock * per_clock);
    let refresh = rates.refresh.unwrap_or(60.0);
    let (rate, slower) = match axis {
        Axis::H => {
            let line_rate = rates.frame.map(|frame| frame * refresh);
            (counts_a_second, rates.line_rate.or(line_rate))
        }
        Axis::V => {
            let line_rate = rates.implied(&Of::LineRate, per_clock);
            (rates.line_rate.or(line_rate), Some(refresh))
        }
    };
    let implied = rate.zip(slower).map(|(rate, slower)| rate / slower);
    implied
        .zip(timing.total(mode, axis))
        .is_some_and(|(implied, total)| {
            is_near(implied, total, SAME_RATE) && (implied - total).abs() < pulse / 2.0
        })
}

fn ask_if_it_includes_the_pulse(entry: &mut Entry, axis: Axis) {
    entry.row.assumed = None;
    entry.ask(
        "no sum shows whether it includes the pulse",
        &back_porch_edit(axis),
    );
}

pub(super) fn back_porch_edit(axis: Axis) -> String {
    let of = axis.of(Role::PulsePlusBack);
    format!("if it does, write `of: {of:?}`, and in either case delete the row's `question`")
}
