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

    /// Whether a period only repeats, within rounding, what a frequency row has on that side.
    fn repeats_a_frequency(&self, row: &Placed<'_>, side: Side) -> bool {
        if row.of != Of::ClockPeriod {
            return false;
        }
        let clocks = |row: &Placed<'_>| {
            self.rounding(row, Quantity::PixelClock, side.of(row).cell.number()?)
        };
        let Some((low, high)) = clocks(row) else {
            return false;
        };
        let frequencies = self.rows.iter().filter(|other| other.of == Of::Clock);
        frequencies
            .filter_map(clocks)
            .any(|(other_low, other_high)| other_low <= high && low <= other_high)
    }

    /// One side of a row as a number. `fixed` is the row's value if it allows only one.
    fn number(
        &self,
        row: &Placed<'_>,
        quantity: Quantity,
        side: Side,
        fixed: Option<Decimal>,
    ) -> Option<i64> {
        let number = fixed.or(side.of(row).cell.number())?;
        if self.repeats_a_frequency(row, side) {
            return None;
        }
        let is_fixed_rate = fixed.is_some() && quantity.parts().is_none();
        match side {
            _ if is_fixed_rate && row.of == Of::Clock => {
                self.convert(row, quantity, number, Round::Nearest)
            }
            // No whole clock gives a line of exactly 31.8 µs: that figure was rounded.
            Side::Min if is_fixed_rate => self.rounding(row, quantity, number).map(|(low, _)| low),
            Side::Max if is_fixed_rate => {
                self.rounding(row, quantity, number).map(|(_, high)| high)
            }
            Side::Min | Side::Max => self.convert(row, quantity, number, side.round()),
            // One clock of a serial bus is less than a pixel, and still not 0.
            Side::Typ => {
                let least = number.billionths().signum() as i64;
                Some(
                    self.convert(row, quantity, number, Round::Nearest)?
                        .max(least),
                )
            }
        }
    }

    fn limit(
        &self,
        row: &Placed<'_>,
        Column { field, cell }: Column<'_>,
        constraint: Constraint,
    ) -> Limit {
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

/// The lower bound, the typical value or the upper bound of a quantity.
#[derive(Clone, Copy)]
enum Side {
    Min,
    Typ,
    Max,
}

impl Side {
    /// The row's cell for this side. A period's minimum gives a frequency's maximum.
    fn of<'a>(self, row: &Placed<'a>) -> Column<'a> {
        let columns = row.row.by_meaning();
        let columns = if row.of.is_reciprocal() {
            columns.reversed()
        } else {
            columns
        };
        match self {
            Self::Min => columns.min,
            Self::Typ => columns.typ,
            Self::Max => columns.max,
        }
    }

    /// A bound is rounded to the safe side.
    fn round(self) -> Round {
        match self {
            Self::Min => Round::Up,
            Self::Typ => Round::Nearest,
            Self::Max => Round::Down,
        }
    }
}

/// A row's one value, if its minimum and its maximum are the same number.
fn fixed_value(row: &Placed<'_>) -> Option<Decimal> {
    let (min, max) = (
        Side::Min.of(row).cell.number()?,
        Side::Max.of(row).cell.number()?,
    );
    (min.billionths() == max.billionths()).then_some(min)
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

    /// Adds a row's limits and its typical value. A typical value that is a formula needs the other
    /// rows first, and is given back.
    fn add_row(
        &mut self,
        context: &Context<'_>,
        row: &Placed<'_>,
        quantity: Quantity,
    ) -> Option<(Typical, Bound)> {
        let fixed = fixed_value(row);
        if let Some(count) = fixed.filter(|_| quantity.parts().is_some())
            && context.convert(row, quantity, count, Round::Up)
                != context.convert(row, quantity, count, Round::Down)
        {
            let fault = Fault::new(
                format!(
                    "{count} clocks are no whole number of pixels, which take three clocks each \
                     on this bus"
                ),
                "timings count whole pixels; if the panel takes a multiple of 3, record that \
                 with Corrected(..)",
            );
            self.faults
                .push((row.at.field(Side::Min.of(row).field), fault));
            return None;
        }
        let [min, typ, max] = [Side::Min, Side::Typ, Side::Max]
            .map(|side| self.bound(context, row, quantity, side, fixed));
        let mut add = |relation: Relation, bound: Option<Bound>, side: Side| {
            let Some(bound) = bound else { return };
            let constraint = Constraint::__new(quantity, relation, bound);
            if !formula::is_tautology(&constraint, context.setup) {
                self.limits
                    .push(context.limit(row, side.of(row), constraint));
            }
        };
        if min == max {
            add(Relation::Exactly, min, Side::Min);
        } else {
            add(Relation::AtLeast, min, Side::Min);
            add(Relation::AtMost, max, Side::Max);
        }

        let typ = typ?;
        let column = if fixed.is_some() {
            Side::Min
        } else {
            Side::Typ
        }
        .of(row);
        let typical = Typical {
            quantity,
            value: typ.constant,
            label: row.label(),
            basis: row.basis(column.cell),
            is_fixed: fixed.is_some(),
            at: row.at.field(column.field),
        };
        if typ.fixed().is_none() {
            return Some((typical, typ));
        }
        self.typicals.push(typical);
        None
    }

    /// One side of a row, as a number or a formula. A formula that cannot be used becomes a fault.
    fn bound(
        &mut self,
        context: &Context<'_>,
        row: &Placed<'_>,
        quantity: Quantity,
        side: Side,
        fixed: Option<Decimal>,
    ) -> Option<Bound> {
        let Column { field, cell } = side.of(row);
        let Some(formula) = cell.formula().filter(|_| fixed.is_none()) else {
            return context
                .number(row, quantity, side, fixed)
                .map(|value| Bound::__new(value, 0, 0, 0));
        };
        formula::bound(context, row, quantity, formula, side.round())
            .map_err(|fault| self.faults.push((row.at.field(field), fault)))
            .ok()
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

    /// The tightest plain numbers that bound a quantity. Formulas and other rows may bind it
    /// further.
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

    /// The value that counts for a quantity: a fixed one, or else a printed one, or else an assumed
    /// one.
    pub fn typical(&self, quantity: Quantity) -> Option<&Typical> {
        let own = self
            .typicals
            .iter()
            .filter(|typical| typical.quantity == quantity);
        own.min_by_key(|typical| (!typical.is_fixed, typical.basis == Basis::Assumed))
    }
}
