//! The legal splits of one axis.
//!
//! Every constraint is a linear inequality in the back porch, the sync and the blanking.
//! Eliminating the first two (Fourier–Motzkin) leaves the legal totals as one range, however wide
//! the rows are. That is exact over the integers when, in each pair combined, one factor is 1: see
//! [`is_exact`].

use panel_core::{Constraint, Relation};

pub(crate) const MAX_TOTAL: i64 = 65_535;

/// Constants stop here. That is past any sum of parts, and two eliminations cannot overflow it.
const HUGE: i64 = 1 << 28;

const BACK: usize = 0;
const SYNC: usize = 1;
const BLANKING: usize = 2;

/// `factors · (back, sync, blanking) + constant ≥ 0`, with the variables counted in steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Inequality {
    factors: [i64; 3],
    constant: i64,
}

fn gcd(a: i64, b: i64) -> i64 {
    if b == 0 { a.abs() } else { gcd(b, a % b) }
}

impl Inequality {
    fn new(factors: [i64; 3], constant: i64) -> Self {
        let divisor = gcd(gcd(factors[0], factors[1]), factors[2]).max(1);
        Self {
            factors: factors.map(|factor| factor / divisor),
            constant: constant.div_euclid(divisor),
        }
    }

    /// `front × a + sync × b + back × c + constant ≥ 0`, where the front porch is what the others
    /// leave.
    fn of_parts([front, sync, back]: [i64; 3], constant: i64) -> Self {
        Self::new([back - front, sync - front, front], constant)
    }
}

/// Keeps only the tightest of each direction.
fn tighten(mut all: Vec<Inequality>) -> Vec<Inequality> {
    all.sort_unstable();
    all.dedup_by_key(|each| each.factors);
    all
}

/// Each lower bound on a variable with each upper bound.
fn pairs(all: &[Inequality], variable: usize) -> Vec<(&Inequality, &Inequality)> {
    let mut pairs: Vec<(&Inequality, &Inequality)> = Vec::new();
    for low in all {
        for high in all {
            if low.factors[variable] > 0 && high.factors[variable] < 0 {
                pairs.push((low, high));
            }
        }
    }
    pairs
}

fn eliminate(all: &[Inequality], variable: usize) -> Vec<Inequality> {
    let mut rest = all.to_vec();
    rest.retain(|each| each.factors[variable] == 0);
    for (low, high) in pairs(all, variable) {
        let (a, b) = (-high.factors[variable], low.factors[variable]);
        let factor = |at: usize| a * low.factors[at] + b * high.factors[at];
        rest.push(Inequality::new(
            [factor(BACK), factor(SYNC), factor(BLANKING)],
            a * low.constant + b * high.constant,
        ));
    }
    tighten(rest)
}

/// The values of one variable, given those of the later ones.
fn range(all: &[Inequality], variable: usize, values: [i64; 3]) -> Option<(i64, i64)> {
    let (mut low, mut high) = (0, MAX_TOTAL);
    for each in all {
        let rest = each.constant
            + (variable + 1..3)
                .map(|at| each.factors[at] * values[at])
                .sum::<i64>();
        match each.factors[variable] {
            0 if rest < 0 => return None,
            0 => {}
            factor @ 1.. => low = low.max(-rest.div_euclid(factor)),
            factor => high = high.min(rest.div_euclid(-factor)),
        }
    }
    (low <= high).then_some((low, high))
}

/// The step in which an axis moves, and its inequalities.
fn inequalities(active: u16, vertical: bool, constraints: &[Constraint]) -> (i64, Vec<Inequality>) {
    let own: Vec<(&Constraint, [i64; 4])> = constraints
        .iter()
        .filter_map(|each| {
            Some((
                each,
                each.quantity
                    .parts()
                    .filter(|_| each.quantity.is_vertical() == vertical)?,
            ))
        })
        .collect();
    // Whatever has `MultipleOf` has it on all three parts.
    let step = own
        .iter()
        .filter(|(each, _)| each.relation == Relation::MultipleOf)
        .map(|(each, _)| each.bound.constant)
        .max()
        .unwrap_or(1)
        .clamp(1, 16);
    let active = i64::from(active);
    let mut all: Vec<Inequality> = [[1, 0, 0], [0, 1, 0], [0, 0, 1]]
        .map(|part| Inequality::of_parts(part, 0))
        .to_vec();
    all.push(Inequality::of_parts([-step; 3], MAX_TOTAL - active));
    for (each, [own_active, parts @ ..]) in own {
        let bound = [
            each.bound.front_porch,
            each.bound.sync,
            each.bound.back_porch,
        ];
        let constant = own_active * active - each.bound.constant.clamp(-HUGE, HUGE);
        for (side, sign) in [(Relation::AtLeast, 1), (Relation::AtMost, -1)] {
            if [side, Relation::Exactly].contains(&each.relation) {
                all.push(Inequality::of_parts(
                    std::array::from_fn(|at| sign * step * (parts[at] - i64::from(bound[at]))),
                    sign * constant,
                ));
            }
        }
    }
    (step, tighten(all))
}

/// Whether elimination is exact for these constraints, with any plain bounds that a board may add.
pub(crate) fn is_exact(vertical: bool, constraints: &[Constraint]) -> bool {
    let (_, mut all) = inequalities(0, vertical, constraints);
    for [front, sync, back] in [[1, 0, 0], [0, 1, 0], [0, 0, 1], [0, 1, 1], [1, 1, 1]] {
        all.push(Inequality::of_parts([front, sync, back], 0));
        all.push(Inequality::of_parts([-front, -sync, -back], 0));
    }
    all.iter().all(|each| each.factors[BACK].abs() <= 1)
        && pairs(&eliminate(&all, BACK), SYNC)
            .iter()
            .all(|(low, high)| low.factors[SYNC] == 1 || high.factors[SYNC] == -1)
}

/// The least and the greatest of some totals.
#[derive(Clone, Copy)]
pub(super) struct Totals {
    pub min: i64,
    pub max: i64,
}

/// An axis that has at least one legal split.
pub(super) struct AxisSpace {
    pub active: u16,
    pub step: i64,
    all: Vec<Inequality>,
    without_back: Vec<Inequality>,
    /// Every step between these is legal too.
    pub totals: Totals,
}

impl AxisSpace {
    pub fn new(active: u16, vertical: bool, constraints: &[Constraint]) -> Option<Self> {
        let (step, all) = inequalities(active, vertical, constraints);
        let without_back = eliminate(&all, BACK);
        let (low, high) = range(&eliminate(&without_back, SYNC), BLANKING, [0; 3])?;
        let total = |blanking: i64| i64::from(active) + blanking * step;
        (active > 0).then(|| Self {
            active,
            step,
            all,
            without_back,
            totals: Totals {
                min: total(low),
                max: total(high),
            },
        })
    }

    /// The legal totals within a range.
    pub fn totals_within(&self, low: i64, high: i64) -> Option<Totals> {
        let first = low.max(self.totals.min);
        let last = high.min(self.totals.max);
        let (first, last) = (
            first + (self.totals.min - first).rem_euclid(self.step),
            last - (last - self.totals.min).rem_euclid(self.step),
        );
        (first <= last).then_some(Totals {
            min: first,
            max: last,
        })
    }

    pub fn nearest_total(&self, wish: i64) -> i64 {
        let total = wish.clamp(self.totals.min, self.totals.max);
        total - (total - self.totals.min) % self.step
    }

    /// Each legal sync at this blanking, with its least and greatest back porch, all in steps.
    pub fn splits(&self, blanking: i64) -> Vec<(i64, (i64, i64))> {
        let (low, high) = range(&self.without_back, SYNC, [0, 0, blanking]).unwrap_or((1, 0));
        (low..=high)
            .filter_map(|sync| Some((sync, range(&self.all, BACK, [0, sync, blanking])?)))
            .collect()
    }
}
