//! Judges a timing by what its consumer starts with.

use panel_core::{Basis, Timing};
use panel_spec::Resolved;
use panel_spec::timing::{Limit, Owner};

use super::configuration::Values;
use super::limits;
use super::violation::Violation;

pub(super) fn violations(values: &Values) -> Vec<Violation> {
    let checks = values.limits.iter().flat_map(|limits| limits.refusals);
    let refusals = checks
        .filter_map(|check| check(&values.timing))
        .chain(values.refusals.iter().cloned());
    let violation = |why: String| Violation {
        owner: Owner::Controller,
        basis: Basis::Derived,
        ..Violation::in_words(
            "the driver's start",
            &why,
            "settings that the driver takes",
            "the display does not start",
        )
    };
    refusals.map(violation).collect()
}

/// Whether the frame has another height than the panel, because its consumer needs that. A lower
/// one loses nothing but its last lines only where the panel reads no DE.
fn has_other_height(panel: &Resolved, values: &Values) -> bool {
    let (sent, own) = (values.timing.v.active, panel.timing.v.active);
    values.is_for(panel.setup().resolution) && (sent > own || (sent < own && !panel.mode.uses_de()))
}

/// The timing with the panel's own height, and the same signals otherwise.
pub(super) fn as_the_panel_counts(panel: &Resolved, values: &Values) -> Timing {
    let mut timing = values.timing;
    if has_other_height(panel, values) {
        let (sent, own) = (timing.v.active, panel.timing.v.active);
        timing.v.front_porch = timing
            .v
            .front_porch
            .saturating_add(sent)
            .saturating_sub(own);
        timing.v.active = own;
    }
    timing
}

/// The timing to judge, and the limits that hold for it.
pub(super) fn held(panel: &Resolved, values: &Values) -> (Timing, Vec<Limit>) {
    let mut limits = limits::all(panel);
    match values
        .other_height()
        .filter(|_| has_other_height(panel, values))
    {
        Some(other) if values.timing.v.active > panel.timing.v.active => {
            limits.retain(|limit| !(other.gives_way)(limit));
            (values.timing, limits)
        }
        _ => (as_the_panel_counts(panel, values), limits),
    }
}

/// A legal timing, with a height that the consumer starts with.
pub(super) fn fitted(panel: &Resolved, values: &Values, timing: Timing) -> Timing {
    let height = timing.v.active;
    let Some(other) = values
        .other_height()
        .filter(|other| !(other.stands_for)(height, height))
    else {
        return timing;
    };
    let mut aimed = panel.clone();
    aimed.timing = timing;
    (other.fitted)(&aimed).unwrap_or(timing)
}

pub(super) fn caution(panel: &Resolved, values: &Values) -> Option<String> {
    let (sent, own) = (values.timing.v.active, panel.timing.v.active);
    let name = values.limits?.of;
    has_other_height(panel, values).then(|| {
        format!(
            "the frame has {sent} lines for the panel's {own}, with which {name} does not start"
        )
    })
}
