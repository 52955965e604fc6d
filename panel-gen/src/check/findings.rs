//! Finds all that a display breaks.

use panel_core::{Basis, Constraint, Relation, Timing};
use panel_import::display::Notation;
use panel_spec::Resolved;
use panel_spec::timing::{Limit, amount, noun};

use super::configuration::Values;
use super::memory::Ceiling;
use super::violation::Violation;
use super::{clock, consumer, dsi, link, pins, polarity, sequence, symptom};

pub(super) fn find(panel: &Resolved, values: &Values, notation: &Notation) -> Vec<Violation> {
    let stated = &values.stated;
    let (timing, limits) = consumer::held(panel, values);
    let ceiling = Ceiling::of(panel, values);
    let out_of_reach = ceiling.iter().flat_map(|ceiling| {
        let rows = ceiling.out_of_reach(panel, values).into_iter();
        rows.map(|row| (row.constraint, ceiling.advice(&row)))
    });
    let mut violations = of_limits(panel, &limits, &timing, &out_of_reach.collect::<Vec<_>>());
    violations.extend(consumer::violations(values));
    violations.extend(sequence::judge(panel, values).violations);
    violations.extend(pins::violation(panel, values));
    violations.extend(clock::violation(panel, values));
    let requirements = polarity::requirements(panel, values).into_iter();
    violations.extend(requirements.filter_map(|each| each.violation(panel, stated, notation)));
    violations.extend(link::violations(panel, stated));
    violations.extend(dsi::judge(panel, values).violations);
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

/// `advice` has the hint for each limit that the chip cannot keep.
fn of_limits(
    panel: &Resolved,
    limits: &[Limit],
    timing: &Timing,
    advice: &[(Constraint, String)],
) -> Vec<Violation> {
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
            hint: advice
                .iter()
                .find(|(known, _)| known == constraint)
                .map(|(_, hint)| hint.clone())
                .or_else(|| symptom::likely_mistake(panel, limit, timing)),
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
