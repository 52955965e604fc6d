//! Gives a timing formula's symbols their meaning.

use panel_core::{Bound, Constraint, Quantity, Relation};

use super::aims::{AxisNames, HORIZONTAL, VERTICAL};
use super::rules::Context;
use super::{Rules, Setup};
use crate::cell::{Fault, Formula, Round};
use crate::sheet::{Of, Placed};

const BILLION: i128 = 1_000_000_000;

fn axis(quantity: Quantity, setup: &Setup) -> (&'static AxisNames, i64) {
    if quantity.is_vertical() {
        (&VERTICAL, setup.resolution.1.into())
    } else {
        (&HORIZONTAL, setup.resolution.0.into())
    }
}

enum Meaning {
    Count([i64; 4]),
    /// One clock in a horizontal formula, or one line in a vertical one.
    One,
}

fn meaning(context: &Context<'_>, vertical: bool, symbol: &str) -> Option<Meaning> {
    let named = || {
        context.rows.iter().filter(|row| {
            row.symbol
                .as_deref()
                .is_some_and(|own| own.strip_prefix("1/").unwrap_or(own) == symbol)
        })
    };
    let count = named().find_map(|row| {
        row.of
            .quantity()
            .filter(|quantity| quantity.is_vertical() == vertical)?
            .parts()
    });
    let units = if vertical {
        [Of::HTotal, Of::LinePeriod]
    } else {
        [Of::Clock, Of::ClockPeriod]
    };
    count.map(Meaning::Count).or_else(|| {
        named()
            .any(|row| units.contains(&row.of))
            .then_some(Meaning::One)
    })
}

/// A formula as a constant plus multiples of the porches and the sync.
pub(super) fn bound(
    context: &Context<'_>,
    row: &Placed<'_>,
    quantity: Quantity,
    formula: &Formula,
    round: Round,
) -> Result<Bound, Fault> {
    if quantity.parts().is_none() {
        return Err(Fault::new(
            "a clock, a period or a rate cannot be a formula",
            "write it as a count of clocks or lines, or leave the cell out if it only defines \
             the symbol",
        ));
    }
    let vertical = quantity.is_vertical();
    let clock = if vertical {
        (1, 1)
    } else {
        context.pixels_per_clock()
    };
    let (times, over) = context.scale(row, quantity);
    // In billionths of a pixel over `clock.1`, which `over` divides.
    let mut constant = formula.constant.billionths() * times * (clock.1 / over);
    let mut parts = [0_i128; 4];
    let unfit = || {
        Fault::new(
            "this formula takes a fraction or too large a multiple of a count",
            "a count may be multiplied by a whole number up to 100",
        )
    };
    for (factor, symbol) in &formula.terms {
        match meaning(context, vertical, symbol) {
            Some(Meaning::One) => constant += factor.billionths() * clock.0,
            Some(Meaning::Count(own)) => {
                let factor = factor.whole().ok_or_else(unfit)?;
                parts = std::array::from_fn(|part| parts[part] + factor * i128::from(own[part]));
            }
            None => {
                let kind = if vertical { "vertical" } else { "horizontal" };
                return Err(Fault::new(
                    format!("`{symbol}` is not a {kind} count of {}", context.setup),
                    format!(
                        "a {kind} formula takes the symbols of {kind} rows that apply in the \
                         same mode"
                    ),
                ));
            }
        }
    }
    let [active, front, sync, back] = parts.map(|part| {
        i8::try_from(part)
            .ok()
            .filter(|part| part.unsigned_abs() <= 100)
            .ok_or_else(unfit)
    });
    let constant = round.divide(constant, BILLION * clock.1) as i64
        + i64::from(active?) * axis(quantity, context.setup).1;
    Ok(Bound::__new(constant, front?, sync?, back?))
}

/// Whether a row only defines its own quantity, as `TVB = TV-TVD` does.
pub(super) fn is_tautology(constraint: &Constraint, setup: &Setup) -> bool {
    let Some([active, parts @ ..]) = constraint.quantity.parts() else {
        return false;
    };
    let bound = constraint.bound;
    constraint.relation == Relation::Exactly
        && bound.fixed().is_none()
        && parts == [bound.front_porch, bound.sync, bound.back_porch].map(i64::from)
        && bound.constant == active * axis(constraint.quantity, setup).1
}

/// A formula's value at the other rows' typical values, if it has all that it needs.
pub(super) fn typical(
    rules: &Rules,
    quantity: Quantity,
    bound: Bound,
    setup: &Setup,
) -> Option<i64> {
    let (names, active) = axis(quantity, setup);
    let value = |quantity: Quantity| {
        rules
            .typical(quantity)
            .map(|typical| i128::from(typical.value))
    };
    let factors = [bound.front_porch, bound.sync, bound.back_porch].map(i128::from);
    // Whatever multiple of the whole blanking leaves only parts with a typical value will do.
    let blanking = value(names.total)
        .map(|total| total - i128::from(active))
        .or(value(names.blanking));
    [0, factors[0], factors[1], factors[2]]
        .into_iter()
        .find_map(|shared| {
            let terms = names
                .parts
                .iter()
                .zip(factors)
                .map(|(&part, factor)| (factor - shared, value(part)))
                .chain([(shared, blanking)]);
            let sum: i128 = terms
                .map(|(factor, value)| {
                    if factor == 0 {
                        Some(0)
                    } else {
                        Some(factor * value?)
                    }
                })
                .sum::<Option<i128>>()?;
            i64::try_from(sum + i128::from(bound.constant)).ok()
        })
}
