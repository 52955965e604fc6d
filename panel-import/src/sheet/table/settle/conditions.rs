//! Notes whose rule holds only under a condition, such as a setting of the driver IC.
//!
//! Nothing shows whether the condition holds for the user. So the rule is applied in every case if
//! the typical timing keeps it, which can refuse a legal timing but never allow an illegal one.

use crate::sheet::table::alternatives::Alternative;
use crate::sheet::table::entry::Entry;
use crate::sheet::table::meaning::{Axis, Role};
use crate::sheet::table::titles;
use crate::sheet::table::wording::{has_any, words};

/// The clause of a sentence that sets a condition, other than a mode which the format has.
pub(super) fn in_sentence(sentence: &str) -> Option<&str> {
    let is_condition = |clause: &&str| {
        has_any(&words(clause), "if when while unless case without mode")
            && titles::modes(clause).is_empty()
    };
    let clause = sentence.split([',', ':']).find(is_condition)?;
    Some(clause.trim_matches([' ', '.']))
}

pub(super) fn weigh(timing: &mut Alternative) {
    let is_conditional = |entry: &Entry| !entry.row.condition.is_empty();
    if !timing.entries.iter().any(is_conditional) {
        return;
    }
    let mut without = timing.clone();
    without.entries.retain(|entry| !is_conditional(entry));
    for entry in timing.entries.iter_mut().filter(|row| is_conditional(row)) {
        // A row that is no count overrides one.
        let is_kept =
            entry
                .count()
                .is_some_and(|(axis, role)| match typical(&without, entry, axis, role) {
                    Some(value) => {
                        entry.allows(value, 0.0) && entry.typical().is_none_or(|own| own == value)
                    }
                    None => entry.typical().is_none(),
                });
        if is_kept {
            let why = "applied in every case, since its condition may hold";
            entry.row.assumed = Some(why.to_owned());
        } else {
            entry.ask(
                "this holds only under a condition, and it would change the timing",
                "delete the row's `question` if the condition holds for you, and otherwise the line",
            );
        }
    }
}

/// What the table's typical values make of the part that a note bounds.
fn typical(timing: &Alternative, note: &Entry, axis: Axis, role: Role) -> Option<f64> {
    let mode = note.modes.first().copied();
    let own = |role| timing.typical(mode, axis, role);
    match role {
        Role::Period => timing.total(mode, axis),
        Role::Blank => timing.blanking(mode, axis),
        Role::PulsePlusBack => own(role).or_else(|| Some(own(Role::Pulse)? + own(Role::Back)?)),
        _ => own(role),
    }
}
