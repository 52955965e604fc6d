//! Turns the rows of one kind, such as a rail's voltage, into one minimum, typical and maximum.

use std::collections::HashMap;

use panel_core::{Millivolts, Rating, Timing};

use super::power::micros;
use super::remarks::Remarks;
use crate::At;
use crate::cell::{Cell, Decimal, Formula, Round};
use crate::sheet::{Block, Datasheet, Of, Placed};

/// Powers of ten against Hz, s, V or A.
pub(super) const WHOLE: i32 = 0;
pub(super) const MILLI: i32 = -3;
pub(super) const MICRO: i32 = -6;
pub(super) const PICO: i32 = -12;

/// A rating before it is given its unit.
pub(super) type Figures = Rating<i128>;

/// Gives figures their unit. The lints keep every value within its type, so none is lost.
pub(super) fn typed<N: TryFrom<i128>, T>(figures: Figures, unit: fn(N) -> T) -> Rating<T> {
    let convert = |value: Option<i128>| N::try_from(value?).ok().map(unit);
    Rating {
        min: convert(figures.min),
        typ: convert(figures.typ),
        max: convert(figures.max),
    }
}

pub(super) fn millivolts(figures: Figures) -> Rating<Millivolts> {
    typed(figures, Millivolts::new)
}

/// The limits that keep both, with the first one's typical value.
pub(super) fn tighter(first: Figures, second: Figures) -> Figures {
    Rating {
        min: first.min.max(second.min),
        typ: first.typ.or(second.typ),
        max: first.max.into_iter().chain(second.max).min(),
    }
}

fn is_contradictory(figures: Figures) -> bool {
    figures
        .min
        .zip(figures.max)
        .is_some_and(|(min, max)| min > max)
}

pub(super) fn celsius(row: &Placed<'_>) -> Option<i128> {
    Some(row.celsius.number()?.scaled(0, Round::Nearest))
}

/// Reads rows, and notes what they rest on.
pub(super) struct RowReader<'a> {
    /// The rows that are not overruled, by their kind. A `Supply` also goes by its symbol.
    rows: HashMap<(Of, Option<&'a str>), Vec<Placed<'a>>>,
    /// Each rail, with the block that names it first.
    pub rails: Vec<(Block, &'a str)>,
    /// The picovolts that the board gives a rail, in place of its typical voltage.
    pub given: HashMap<&'a str, i128>,
    pub timing: &'a Timing,
    pub remarks: &'a mut Remarks,
    /// The rows whose limits have all gone into a rating.
    pub used: Vec<At>,
}

impl<'a> RowReader<'a> {
    pub fn new(sheet: &'a Datasheet, timing: &'a Timing, remarks: &'a mut Remarks) -> Self {
        let mut reader = Self {
            rows: HashMap::new(),
            rails: Vec::new(),
            given: HashMap::new(),
            timing,
            remarks,
            used: Vec::new(),
        };
        let mut rows = sheet.rows();
        rows.retain(|row| row.overruled.is_none() && row.block != Block::Timing);
        // Where a temperature range stands in both places, the operating row is the nominal one.
        let (maxima, others): (Vec<_>, Vec<_>) = rows
            .into_iter()
            .partition(|row| row.block == Block::AbsoluteMaxima);
        for row in others.into_iter().chain(maxima) {
            let rail = row.row.symbol.as_deref().filter(|_| row.of == Of::Supply);
            let same = reader.rows.entry((row.of.clone(), rail)).or_default();
            if same.is_empty() && row.block != Block::AbsoluteMaxima {
                reader.rails.extend(rail.map(|rail| (row.block, rail)));
            }
            same.push(row);
        }
        reader
    }

    /// Forgets these rows of a rail's voltage, which are ranges that the board does not use.
    pub fn pass_over(&mut self, rail: &'a str, unused: &[At]) {
        if let Some(rows) = self.rows.get_mut(&(Of::Supply, Some(rail))) {
            rows.retain(|row| !unused.contains(&row.at));
        }
    }

    /// The rows of one kind, in every block. `rail` is for `Supply` rows.
    pub fn all(&self, of: Of, rail: Option<&'a str>) -> Vec<Placed<'a>> {
        self.rows.get(&(of, rail)).cloned().unwrap_or_default()
    }

    /// The rows of one kind that are no absolute maxima.
    pub fn operating(&self, of: Of, rail: Option<&'a str>) -> Vec<Placed<'a>> {
        let mut rows = self.all(of, rail);
        rows.retain(|row| row.block != Block::AbsoluteMaxima);
        rows
    }

    /// The absolute maxima of one kind.
    pub fn absolute(&self, of: Of, rail: Option<&'a str>) -> Vec<Placed<'a>> {
        let mut rows = self.all(of, rail);
        rows.retain(|row| row.block == Block::AbsoluteMaxima);
        rows
    }

    /// For what the board must keep to: the limits that satisfy every row.
    ///
    /// Rows that share no value are alternatives, such as a rail of 1.8 V or of 3.3 V, and the
    /// nominal one counts alone. A row for another temperature always counts.
    pub fn tightest(&mut self, rows: &[Placed<'a>], exponent: i32) -> Figures {
        let mut result = Figures::BLANK;
        for row in nominal_first(rows) {
            let used_before = self.used.len();
            let both = tighter(result, self.figures(row, exponent));
            if !is_contradictory(both) {
                result = both;
            } else if celsius(row).is_some() && result.max != both.max {
                // No value suits every temperature. The maximum is what protects the part.
                result = Rating { min: None, ..both };
            } else {
                self.used.truncate(used_before);
            }
        }
        result
    }

    /// For what the part may do, such as the current that it draws: the limits that cover every
    /// row.
    pub fn widest(&mut self, rows: &[Placed<'a>], exponent: i32) -> Figures {
        let mut result = Figures::BLANK;
        for row in nominal_first(rows) {
            let figures = self.figures(row, exponent);
            result = Rating {
                min: result.min.into_iter().chain(figures.min).min(),
                typ: result.typ.or(figures.typ),
                max: result.max.max(figures.max),
            };
        }
        result
    }

    /// One row, with its limits rounded to the safe side.
    pub fn figures(&mut self, row: &Placed<'a>, exponent: i32) -> Figures {
        self.remarks.rows(std::slice::from_ref(row));
        let mut figures = Rating {
            min: self.value(row, row.lower(), exponent, Round::Up),
            typ: self.value(row, row.typical(), exponent, Round::Nearest),
            max: self.value(row, row.upper(), exponent, Round::Down),
        };
        // `0.8*VIN` to `VIN`, on a rail with a wide range: no one number suits the whole range.
        if is_contradictory(figures) && row.upper().formula().is_some() {
            figures = Figures::BLANK;
        }
        self.note_use(row, figures);
        figures
    }

    /// Counts a row as used if these figures hold each of its limits.
    pub fn note_use(&mut self, row: &Placed<'_>, figures: Figures) {
        let has_min = figures.min.is_some() || row.lower().is_absent();
        let has_max = figures.max.is_some() || row.upper().is_absent();
        if has_min && has_max {
            self.used.push(row.at);
        }
    }

    fn value(&self, row: &Placed<'_>, cell: &Cell, exponent: i32, round: Round) -> Option<i128> {
        match cell.formula() {
            Some(formula) => self.in_supply_voltages(row, formula, exponent, round),
            None if row.of.is_power() => micros(row, cell, self.timing, round),
            None => row.value(cell, exponent, round),
        }
    }

    /// A formula such as `0.7*VDD`, at each rail's typical voltage. A rail with none is taken at
    /// the end of its range that makes the limit tighter.
    fn in_supply_voltages(
        &self,
        row: &Placed<'_>,
        formula: &Formula,
        exponent: i32,
        round: Round,
    ) -> Option<i128> {
        let mut sum = formula
            .constant
            .scaled(row.unit.value.exponent - PICO, Round::Nearest);
        for (factor, symbol) in &formula.terms {
            let rows = self.rows.get(&(Of::Supply, Some(symbol.as_str())))?;
            let rail = rows.iter().find(|row| row.block != Block::AbsoluteMaxima)?;
            let wants_highest = (round == Round::Up) == (factor.billionths() > 0);
            let end = if wants_highest {
                rail.upper()
            } else {
                rail.lower()
            };
            let cell = if rail.typical().is_absent() {
                end
            } else {
                rail.typical()
            };
            let given = self.given.get(symbol.as_str()).copied();
            let picovolts = given.or(rail.value(cell, PICO, Round::Nearest))?;
            sum += factor.billionths().checked_mul(picovolts)? / Decimal::ONE.billionths();
        }
        Some(round.divide(sum, 10_i128.pow((exponent - PICO).unsigned_abs())))
    }
}

/// The nominal row is the one at 25 °C, or else the first.
fn nominal_first<'r, 'a>(rows: &'r [Placed<'a>]) -> impl Iterator<Item = &'r Placed<'a>> {
    let nominal = rows
        .iter()
        .position(|row| celsius(row) == Some(25))
        .unwrap_or(0);
    let others = rows
        .iter()
        .enumerate()
        .filter(move |(index, _)| *index != nominal);
    rows.get(nominal)
        .into_iter()
        .chain(others.map(|(_, row)| row))
}
