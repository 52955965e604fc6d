//! Distrusts what was read from a picture, in which any digit may be another.

use panel_spec::sheet::Of;

use crate::draft::{Mark, Value};
use crate::sheet::table::alternatives::Alternative;
use crate::sheet::table::cells;
use crate::sheet::table::entry::{Entry, Proof};
use crate::sheet::table::meaning::{Meaning, Role, symbols};

/// No sheet's clock limit is further than this factor from its typical clock.
const WIDEST_CLOCK_RANGE: f64 = 3.0;

const COMPARE: &str = "compare the row with the picture, correct it and delete its `question`";

pub(super) fn mark(timing: &mut Alternative) {
    let is_read =
        |entry: &&mut Entry| entry.passage.is_from_picture && entry.meaning != Meaning::Unrelated;
    let has_questions = timing.entries.iter().any(Entry::is_open);
    let sums: Vec<_> = timing
        .entries
        .iter()
        .filter_map(Entry::count)
        .filter(|(_, role)| *role == Role::PulsePlusBack)
        .collect();
    let has_formula = timing.entries.iter().any(Entry::has_formula);
    for entry in timing.entries.iter_mut().filter(is_read) {
        if !has_formula && has_another_rows_symbol(entry) {
            entry.row.symbol.clear();
        }
        let needed = match (&entry.meaning, entry.count()) {
            (Meaning::Rate(Of::Clock), _) => Proof::Plausible,
            // Within a sum that is confirmed, the pulse does not move the picture.
            (_, Some((axis, Role::Pulse))) if sums.contains(&(axis, Role::PulsePlusBack)) => {
                Proof::None
            }
            (_, Some(_)) => Proof::Exact,
            _ => Proof::None,
        };
        if entry.typical().is_some() && entry.proof < needed && !has_questions {
            entry.ask(
                "it was read from a picture, and no sum confirms its typical value",
                COMPARE,
            );
        }
        let why = format!("read from a picture, {}", entry.passage.place);
        let why = if entry.passage.place.page.is_some() {
            &why
        } else {
            "read from a picture"
        };
        let is_confirmed = entry.proof == Proof::Exact;
        let row = &mut entry.row;
        let typical = Some(&mut row.typ).filter(|_| !is_confirmed);
        for value in [&mut row.min, &mut row.max].into_iter().chain(typical) {
            if !matches!(value.mark, Some(Mark::Unverified(_))) {
                value.mark = Some(Mark::Unverified(why.to_owned()));
            }
        }
        if entry.proof > Proof::None {
            narrow_impossible_limits(entry);
        } else if entry.count().is_some()
            && entry
                .typical()
                .is_some_and(|typical| !entry.allows(typical, 0.0))
        {
            entry.ask(
                "it was read from a picture, and its values are out of order",
                COMPARE,
            );
        }
    }
}

/// A misread subscript can turn the symbol of the active size into that of a total or a blanking,
/// and back.
fn has_another_rows_symbol(entry: &Entry) -> bool {
    let roles = entry.count().zip(symbols::term(&entry.row.symbol));
    roles.is_some_and(|((_, own), (_, usual))| (own == Role::Active) != (usual == Role::Active))
}

/// A limit that excludes a confirmed typical value is misread. The typical value stands in for it,
/// which can only refuse a legal timing, and never allow an illegal one.
fn narrow_impossible_limits(entry: &mut Entry) {
    let Some(typical) = entry
        .typical()
        .filter(|_| !entry.row.is_exact && !entry.row.descends())
    else {
        return;
    };
    let widest = if entry.is_clock() {
        WIDEST_CLOCK_RANGE
    } else {
        f64::INFINITY
    };
    let stand_in = entry.row.typ.entry.to_string();
    let limits = [
        (&mut entry.row.min, typical / widest..=typical),
        (&mut entry.row.max, typical..=typical * widest),
    ];
    for (limit, possible) in limits {
        let is_possible = cells::magnitude(&limit.entry, &entry.unit)
            .is_some_and(|read| possible.contains(&read));
        if !limit.is_blank() && !is_possible {
            let why = format!(
                "the picture reads as {}, which cannot be, so the typical value stands in",
                limit.entry
            );
            *limit = Value::marked(&stand_in, Mark::Unverified(why));
        }
    }
}
