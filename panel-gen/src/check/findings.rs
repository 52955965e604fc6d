//! Finds all that a display breaks.

use panel_core::{Basis, Relation, Timing};
use panel_import::display::Notation;
use panel_spec::Resolved;
use panel_spec::timing::{Limit, amount, noun};

use super::configuration::Values;
use super::violation::Violation;
use super::{clock, limits, link, polarity, symptom};

pub(super) fn find(panel: &Resolved, values: &Values, notation: &Notation) -> Vec<Violation> {
    let Values { timing, stated } = values;
    let mut violations = of_limits(panel, &limits::all(panel), timing);
    violations.extend(clock::violation(panel, values));
    let requirements = polarity::requirements(panel).into_iter();
    violations.extend(requirements.filter_map(|each| each.violation(panel, stated, notation)));
    violations.extend(link::violations(panel, stated));
    violations.extend(values.stated.scan_flags.iter().map(|flag| Violation {
        basis: Basis::Derived,
        why: Some("the rows describe each pixel and each line being sent once a frame".to_owned()),
        ..Violation::in_words(
            "scan",
            flag,
            "progressive",
            "the picture is stretched or torn, or there is none",
        )
    }));
    violations
}

fn of_limits(panel: &Resolved, limits: &[Limit], timing: &Timing) -> Vec<Violation> {
    let violation = |limit: &Limit| {
        let constraint = &limit.constraint;
        let (quantity, relation) = (constraint.quantity, constraint.relation);
        let (value, bound) = (quantity.of(timing), constraint.bound_for(timing));
        let (mut found, mut required) = (amount(quantity, value), limit.demand());
        // The judgement is exact, and the figure is rounded.
        if found == amount(quantity, bound) {
            found = format!(
                "just {} {found}",
                if relation == Relation::AtLeast {
                    "under"
                } else {
                    "over"
                }
            );
        }
        if constraint.bound.fixed().is_none() {
            required = format!("{required}, here {}", amount(quantity, bound));
        }
        Violation {
            symbol: Some(limit.symbol.clone()).filter(|symbol| !symbol.is_empty()),
            section: limit.section.clone(),
            owner: limit.owner,
            quantity: Some(quantity),
            relation: Some(relation),
            value: Some(value),
            bound: Some(bound),
            basis: limit.basis,
            why: limit.why.clone(),
            hint: symptom::likely_mistake(panel, limit, timing),
            ..Violation::in_words(
                noun(quantity),
                &found,
                &required,
                &symptom::of_limit(panel, limit, timing),
            )
        }
    };
    limits
        .iter()
        .filter(|limit| !limit.constraint.holds(timing))
        .map(violation)
        .collect()
}
