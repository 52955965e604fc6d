//! Turns the rows of one setup into limits and typical values, in whole-panel pixels.

use std::sync::Arc;

use panel_core::{Basis, Bound, Bus, Constraint, Quantity, Relation};

use super::{Limit, Owner, Setup, formula};
use crate::cell::{Decimal, Dimension, Fault, Round};
use crate::sheet::{Column, Of, Placed};
use crate::{At, Sheet};

/// Bounds stop here, far past any timing, so that sums of them cannot overflow.
const HUGE: i128 = 1 << 60;

/// A value that a row prefers.
#[derive(Clone, Debug)]
pub struct Typical {
    pub quantity: Quantity,
    pub value: i64,
    pub label: String,
    pub basis: Basis,
    /// Whether the row allows no other value.
    pub is_fixed: bool,
    pub at: At,
}

#[derive(Clone, Debug, Default)]
pub struct Rules {
    pub limits: Vec<Limit>,
    pub typicals: Vec<Typical>,
    /// Cells that could not be used. The lints report them.
    pub(crate) faults: Vec<(At, Fault)>,
}

/// What converting a row needs to know of the others.
pub(super) struct Context<'a> {
    pub sheet: &'a Sheet,
    pub setup: &'a Setup,
    pub rows: Vec<Placed<'a>>,
}

impl Context<'_> {
    /// Pixels per printed clock, as a fraction.
    pub fn pixels_per_clock(&self) -> (i128, i128) {
        self.setup
            .printed_bus(&self.sheet.data)
            .map_or((1, 1), |bus| {
                (bus.pixels_per_clock().into(), bus.clocks_per_pixel().into())
            })
    }

    /// From a row's unit, without its power of ten, to its quantity's.
    pub fn scale(&self, row: &Placed<'_>, quantity: Quantity) -> (i128, i128) {
        match quantity {
            Quantity::LinePeriod => (1_000_000_000_000, 1),
            Quantity::RefreshRate => (1000, 1),
            _ if quantity == Quantity::PixelClock
                || row.unit.value.dimension == Some(Dimension::Clocks) =>
            {
                self.pixels_per_clock()
            }
            _ => (1, 1),
        }
    }

    /// `None` for the reciprocal of 0, which bounds nothing.
    fn convert(
        &self,
        row: &Placed<'_>,
        quantity: Quantity,
        number: Decimal,
        round: Round,
    ) -> Option<i64> {
        let (top, bottom) = number.fraction(row.unit.value.exponent);
        let (top, bottom) = if row.of.is_reciprocal() {
            (bottom, top)
        } else {
            (top, bottom)
        };
        let (times, over) = self.scale(row, quantity);
        (bottom > 0).then(|| {
            round
                .divide(top.saturating_mul(times), bottom * over)
                .clamp(-HUGE, HUGE) as i64
        })
    }

    /// The values of the quantity that would be printed as this number.
    fn rounding(
        &self,
        row: &Placed<'_>,
        quantity: Quantity,
        number: Decimal,
    ) -> Option<(i64, i64)> {
        let (low, high) = number.rounding_range();
        let (low, high) = if row.of.is_reciprocal() {
            (high, low)
        } else {
            (low, high)
        };
        Some((
            self.convert(row, quantity, low, Round::Down)?,
            self.convert(row, quantity, high, Round::Up)?,
        ))
    }

    /// Whether a period only repeats, within rounding, what a frequency row has in that column.
    fn repeats_a_frequency(&self, row: &Placed<'_>, column: usize) -> bool {
        let range = |row: &Placed<'_>| {
            self.rounding(row, Quantity::PixelClock, columns(row)[column].1.number()?)
        };
        let Some((low, high)) = Some(row)
            .filter(|row| row.of == Of::ClockPeriod)
            .and_then(range)
        else {
            return false;
        };
        self.rows
            .iter()
            .filter(|other| other.of == Of::Clock)
            .filter_map(range)
            .any(|other| other.0 <= high && low <= other.1)
    }

    fn limit(&self, row: &Placed<'_>, (field, cell): Column<'_>, constraint: Constraint) -> Limit {
        let why = row
            .assumed
            .as_deref()
            .or(cell.origin.why())
            .or(row.unit.origin.why());
        Limit {
            section: row.section.map(str::to_owned),
            formula: cell.formula().map(|_| cell.value.text.clone()),
            basis: row.basis(cell),
            why: why.map(str::to_owned),
            place: Some((Arc::clone(&self.sheet.source), row.at.field(field))),
            ..Limit::new(
                Owner::Datasheet,
                row.symbol.clone().unwrap_or_default(),
                constraint,
            )
        }
    }
}

/// The cells that give the quantity's lower bound, typical value and upper bound.
fn columns<'a>(row: &Placed<'a>) -> [Column<'a>; 3] {
    let [low, typ, high] = row.row.columns();
    if row.of.is_reciprocal() {
        [high, typ, low]
    } else {
        [low, typ, high]
    }
}

impl Rules {
    pub fn new(sheet: &Sheet, setup: &Setup) -> Self {
        Self::without(sheet, setup, &[])
    }

    /// Leaves out some rows, though formulas may still name them.
    pub(crate) fn without(sheet: &Sheet, setup: &Setup, skipped: &[At]) -> Self {
        let mut rows = setup.rows(&sheet.data);
        rows.retain(|row| row.overruled.is_none());
        let context = Context { sheet, setup, rows };
        let mut rules = Self::default();
        let mut typical_formulas: Vec<(Typical, Bound)> = Vec::new();
        for row in context.rows.iter().filter(|row| !skipped.contains(&row.at)) {
            if let Some(quantity) = row.of.quantity() {
                typical_formulas.extend(rules.add_row(&context, row, quantity));
            }
        }
        for (typical, bound) in typical_formulas {
            let value = formula::typical(&rules, typical.quantity, bound, setup);
            rules
                .typicals
                .extend(value.map(|value| Typical { value, ..typical }));
        }
        rules.add_structure(&context);
        rules
    }

    /// Gives back a typical value that is a formula, which needs the other rows first.
    fn add_row(
        &mut self,
        context: &Context<'_>,
        row: &Placed<'_>,
        quantity: Quantity,
    ) -> Option<(Typical, Bound)> {
        let columns = columns(row);
        let [low, _, high] = columns.map(|(_, cell)| cell.number());
        let fixed = low.filter(|low| Some(low.billionths()) == high.map(Decimal::billionths));
        let whole = |round: Round| context.convert(row, quantity, fixed?, round);
        if quantity.parts().is_some() && whole(Round::Up) != whole(Round::Down) {
            let message = format!(
                "{} clocks are no whole number of pixels, which take three clocks each on this bus",
                fixed?
            );
            self.faults.push((
                row.at.field(columns[0].0),
                Fault::new(
                    message,
                    "timings count whole pixels; if the panel takes a multiple of 3, record that with Corrected(..)",
                ),
            ));
            return None;
        }
        let mut bounds = [Round::Up, Round::Nearest, Round::Down]
            .into_iter()
            .enumerate()
            .map(|(column, round)| {
                let (field, cell) = columns[if fixed.is_some() { 0 } else { column }];
                if let Some(cell) = cell.formula() {
                    return formula::bound(context, row, quantity, cell, round)
                        .map_err(|fault| self.faults.push((row.at.field(field), fault)))
                        .ok();
                }
                let number = cell
                    .number()
                    .filter(|_| !context.repeats_a_frequency(row, column))?;
                // No whole clock gives a line of exactly 31.8 µs: that figure was rounded.
                let value = match (fixed.is_some() && quantity.parts().is_none(), round) {
                    (true, _) if row.of == Of::Clock => {
                        context.convert(row, quantity, number, Round::Nearest)?
                    }
                    (true, Round::Up) => context.rounding(row, quantity, number)?.0,
                    (true, Round::Down) => context.rounding(row, quantity, number)?.1,
                    // One clock of a serial bus is less than a pixel, and still not 0.
                    (_, Round::Nearest) => context
                        .convert(row, quantity, number, round)?
                        .max(number.billionths().signum() as i64),
                    _ => context.convert(row, quantity, number, round)?,
                };
                Some(Bound::__new(value, 0, 0, 0))
            });
        let [low, typ, high] = [(); 3].map(|()| bounds.next().flatten());
        let sides = match low {
            Some(_) if low == high => [(Relation::Exactly, low, 0), (Relation::Exactly, None, 2)],
            _ => [(Relation::AtLeast, low, 0), (Relation::AtMost, high, 2)],
        };
        for (relation, bound, column) in sides {
            let constraint = bound.map(|bound| Constraint::__new(quantity, relation, bound));
            self.limits.extend(
                constraint
                    .filter(|constraint| !formula::is_tautology(constraint, context.setup))
                    .map(|constraint| context.limit(row, columns[column], constraint)),
            );
        }
        let (field, cell) = columns[usize::from(fixed.is_none())];
        let typical = Typical {
            quantity,
            value: 0,
            label: row.label(),
            basis: row.basis(cell),
            is_fixed: fixed.is_some(),
            at: row.at.field(field),
        };
        let typ = typ?;
        let Some(value) = typ.fixed() else {
            return Some((typical, typ));
        };
        self.typicals.push(Typical { value, ..typical });
        None
    }

    /// What holds without a row to say so.
    fn add_structure(&mut self, context: &Context<'_>) {
        use {Quantity::*, Relation::*};
        let (width, height) = context.setup.resolution;
        let mut needs = vec![
            (Constraint::new(HActive, Exactly, width.into()), None),
            (Constraint::new(VActive, Exactly, height.into()), None),
        ];
        for (quantity, why) in [
            (PixelClock, "a panel needs a clock"),
            (HSync, "a sync is at least 1"),
            (VSync, "a sync is at least 1"),
        ] {
            let says_zero = quantity != PixelClock
                && (self.range(quantity).0 == Some(0)
                    || self
                        .typical(quantity)
                        .is_some_and(|typical| typical.value == 0));
            if self.range(quantity).0.is_none_or(|min| min < 1) && !says_zero {
                needs.push((Constraint::new(quantity, AtLeast, 1), Some(why)));
            }
        }
        if matches!(
            context.setup.printed_bus(&context.sheet.data),
            Some(Bus::DualLvds(_))
        ) {
            needs.extend([HFrontPorch, HSync, HBackPorch].map(|part| {
                (
                    Constraint::new(part, MultipleOf, 2),
                    Some("each clock of two links carries two pixels"),
                )
            }));
        }
        for (constraint, why) in needs {
            if self
                .limits
                .iter()
                .all(|limit| limit.constraint != constraint)
            {
                self.limits.push(Limit {
                    basis: if why.is_some() {
                        Basis::Derived
                    } else {
                        Basis::Printed
                    },
                    why: why.map(str::to_owned),
                    place: why
                        .is_none()
                        .then(|| (Arc::clone(&context.sheet.source), At::top("resolution"))),
                    ..Limit::new(Owner::Datasheet, "", constraint)
                });
            }
        }
    }

    /// The tightest plain numbers that bound a quantity. Formulas and other rows may bind it further.
    pub fn range(&self, quantity: Quantity) -> (Option<i64>, Option<i64>) {
        let bounds = |side: Relation| {
            let constraints = self.limits.iter().map(|limit| limit.constraint);
            constraints
                .filter(move |each| {
                    each.quantity == quantity && [side, Relation::Exactly].contains(&each.relation)
                })
                .filter_map(|each| each.bound.fixed())
        };
        (
            bounds(Relation::AtLeast).max(),
            bounds(Relation::AtMost).min(),
        )
    }

    /// The value that counts for a quantity: a fixed one, or else a printed one, or else an assumed one.
    pub fn typical(&self, quantity: Quantity) -> Option<&Typical> {
        let own = self
            .typicals
            .iter()
            .filter(|typical| typical.quantity == quantity);
        own.min_by_key(|typical| (!typical.is_fixed, typical.basis == Basis::Assumed))
    }
}
