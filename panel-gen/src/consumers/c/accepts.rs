//! The datasheet's limits as one C expression, which also works in `#if`.

use panel_core::{Constraint, Quantity, Relation, Timing};
use panel_spec::Resolved;
use serde::Serialize;

use crate::text::comment;

#[derive(Serialize)]
pub(super) struct Condition {
    test: String,
    note: String,
}

pub(super) fn conditions(panel: &Resolved) -> Vec<Condition> {
    let limits = panel.rules.limits.iter();
    limits
        .filter_map(|limit| {
            Some(Condition {
                test: test(&limit.constraint, &panel.timing)?,
                note: comment(&limit.symbol),
            })
        })
        .collect()
}

/// The positive terms of a sum. Each side of a comparison has only those, so that unsigned
/// arguments cannot wrap, and each term is a `long long`, so that a 16-bit `int` cannot overflow.
fn sum(constant: i64, factors: [i64; 3], vertical: bool) -> String {
    let names = if vertical {
        ["vfp", "vsync", "vbp"]
    } else {
        ["hfp", "hsync", "hbp"]
    };
    let terms = factors
        .into_iter()
        .zip(names)
        .filter(|(factor, _)| *factor > 0);
    let terms = terms.map(|(factor, name)| {
        if factor == 1 {
            format!(" + ({name})")
        } else {
            format!(" + {factor}LL * ({name})")
        }
    });
    format!("{}LL{}", constant.max(0), terms.collect::<String>())
}

/// `None` for a limit that no argument can break.
fn test(constraint: &Constraint, timing: &Timing) -> Option<String> {
    let Constraint {
        quantity,
        relation,
        bound,
        ..
    } = *constraint;
    let line = || format!("({})", sum(timing.h.active.into(), [1; 3], false));
    let (left, right) = match (quantity, quantity.parts()) {
        (_, Some([active, parts @ ..])) => {
            let vertical = quantity.is_vertical();
            let own = active
                * i64::from(if vertical {
                    timing.v.active
                } else {
                    timing.h.active
                });
            if relation == Relation::MultipleOf {
                return Some(format!(
                    "({}) % {} == 0",
                    sum(own, parts, vertical),
                    bound.constant
                ));
            }
            let others = [bound.front_porch, bound.sync, bound.back_porch].map(i64::from);
            let factors: [i64; 3] = std::array::from_fn(|at| parts[at] - others[at]);
            // A plain bound is shown as it is printed.
            let (own, constant) = if bound.fixed().is_some_and(|bound| bound >= 0) {
                (own, bound.constant)
            } else {
                (own - bound.constant, bound.constant - own)
            };
            let is_idle = factors == [0; 3]
                || (relation == Relation::AtLeast
                    && constant <= 0
                    && factors.iter().all(|&factor| factor >= 0));
            (!is_idle).then(|| {
                (
                    sum(own, factors, vertical),
                    sum(constant, factors.map(|factor| -factor), vertical),
                )
            })?
        }
        _ if bound.constant <= 0 => return None,
        (Quantity::LinePeriod, _) => (
            format!("{} * 1000000000000", line()),
            format!("{}LL * (hz)", bound.constant),
        ),
        (Quantity::RefreshRate, _) => (
            "1000LL * (hz)".to_owned(),
            format!(
                "{} * {} * ({})",
                bound.constant,
                line(),
                sum(timing.v.active.into(), [1; 3], true)
            ),
        ),
        _ => ("0LL + (hz)".to_owned(), format!("{}LL", bound.constant)),
    };
    let sign = match relation {
        Relation::AtLeast => ">=",
        Relation::AtMost => "<=",
        _ => "==",
    };
    Some(format!("{left} {sign} {right}"))
}
