//! The power sequence: its order where the sheet writes that out, and its waits.
//!
//! Makers number their waits differently, so `T3` alone means nothing. A wait is placed only if
//! the sheet says in words what it spans. The others are left for the user, with their values.

mod order;
mod spans;
mod waits;

use panel_spec::sheet::{Of, Phase, Step};

use super::flat::Part;
use super::vet;
use crate::draft::{Draft, Power, Row, ToDo};

/// `draft` has its rails, its pins and the pages of its sequence.
pub(super) fn add(draft: &mut Draft, parts: &[Part]) {
    let mut power = Power::default();
    if let Some((on, off, page)) = order::written(parts, draft) {
        (power.on, power.off) = (on, off);
        draft
            .leads
            .power
            .extend(page.filter(|_| draft.leads.power.is_empty()));
    }
    power.unplaced = waits::read(parts, &draft.leads.power);
    let with_waits = power
        .unplaced
        .iter()
        .filter_map(|row| row.place.as_ref()?.page);
    draft.leads.power.extend(with_waits);
    draft.leads.power.sort_unstable();
    draft.leads.power.dedup();
    let passes = |power: &Power| {
        let trial = Draft {
            power: power.clone(),
            electrical: draft.electrical.clone(),
            backlight: draft.backlight.clone(),
            connectors: draft.connectors.clone(),
            ..vet::with_plain_timing(draft)
        };
        vet::objection(&trial).is_none()
    };
    if let Some(placed) = placed(power.clone(), draft).filter(passes) {
        power = placed;
    }
    let is_whole =
        !power.rows.is_empty() && power.unplaced.is_empty() && power.on.contains(&Step::Signals);
    let unread = match (power.on.is_empty(), power.rows.is_empty()) {
        (true, _) => "the sequence is",
        (false, true) => "its waits are",
        (false, false) => "the rest of it is",
    };
    let pages = ToDo::name_pages(&draft.leads.power).filter(|_| !is_whole);
    power.unknown = pages.map(|pages| format!("{unread} drawn on {pages} of the datasheet"));
    draft.power = power;
}

/// The sequence with the waits whose words say what they span. `None` if there are none.
fn placed(mut power: Power, draft: &Draft) -> Option<Power> {
    // A symbol that comes three times is that of several sequences, as a driver IC has.
    let count = |row: &Row| {
        power
            .unplaced
            .iter()
            .filter(|it| it.symbol == row.symbol)
            .count()
    };
    if power.unplaced.iter().any(|row| count(row) > 2) {
        return None;
    }
    for mut row in std::mem::take(&mut power.unplaced) {
        row.of = spans::read(&row.name, draft).unwrap_or_default();
        match row.of {
            Of::Other => power.unplaced.push(row),
            _ => power.rows.push(row),
        }
    }
    for phase in Phase::BOTH {
        let delays = power.rows.iter().filter_map(|row| row.of.delay());
        let pairs: Vec<_> = delays
            .filter(|it| it.0 == phase)
            .map(|it| (it.1, it.2))
            .collect();
        let steps = match phase {
            Phase::On => &mut power.on,
            Phase::Off => &mut power.off,
        };
        if steps.is_empty() && !pairs.is_empty() {
            *steps = order::of_waits(&pairs, phase, draft)?;
            power.assumed =
                Some("the order follows from the waits that the sheet describes".to_owned());
        }
    }
    (!power.rows.is_empty()).then_some(power)
}
