//! What becomes of a back porch or a blanking whose meaning no sum shows.

use crate::draft::Mark;
use crate::table::alternatives::Alternative;
use crate::table::entry::{CORRECT_ROW, Entry, Proof};
use crate::table::meaning::{Axis, Meaning, Role};

/// Says of each count that no sum has settled how it is taken, or asks.
pub(super) fn mark(timing: &mut Alternative) {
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
                entry.ask(
                    "no sum shows whether it includes the pulse",
                    &back_porch_edit(axis),
                );
                continue;
            }
            Role::Back => (role, "taken to exclude the pulse, which no sum shows"),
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

pub(super) fn back_porch_edit(axis: Axis) -> String {
    let of = axis.of(Role::PulsePlusBack);
    format!("if it does, write `of: {of:?}`, and in either case delete the row's `question`")
}
