//! The legal combinations of clock, horizontal total and vertical total.
//!
//! Once each axis is reduced to a range of totals, three limits are left to tie them together:
//!
//! ```text
//! clock                       within its range
//! line period  = h / clock    within its range
//! refresh rate = clock / h v  within its range
//! ```
//!
//! For one pair of totals these leave one range of clocks, and for one clock and one horizontal
//! total they leave one range of vertical totals. So every search here walks the horizontal totals
//! once, and works the rest out.

use std::cmp::min_by_key;

use panel_core::{Constraint, Quantity, Relation};

use super::axis::{AxisSpace, MAX_TOTAL, Totals};

const PICO: u128 = 1_000_000_000_000;
const MILLI: u128 = 1000;

/// An inclusive range of clocks, periods, rates or counts.
#[derive(Clone, Copy)]
struct Span {
    min: u128,
    max: u128,
}

impl Span {
    fn only(value: u128) -> Self {
        Self {
            min: value,
            max: value,
        }
    }

    fn of(totals: Totals) -> Self {
        Self {
            min: totals.min as u128,
            max: totals.max as u128,
        }
    }

    /// What the constraints on a quantity leave of `min..=max`. Its upper end is at least 1.
    fn allowed(
        constraints: &[Constraint],
        quantity: Quantity,
        mut min: i64,
        mut max: i64,
    ) -> Option<Self> {
        for each in constraints.iter().filter(|each| each.quantity == quantity) {
            if each.relation != Relation::AtMost {
                min = min.max(each.bound.constant);
            }
            if each.relation != Relation::AtLeast {
                max = max.min(each.bound.constant);
            }
        }
        (min <= max && max > 0).then_some(Self {
            min: min as u128,
            max: max as u128,
        })
    }

    fn is_empty(self) -> bool {
        self.min > self.max
    }

    fn and(self, other: Self) -> Self {
        Self {
            min: self.min.max(other.min),
            max: self.max.min(other.max),
        }
    }

    fn times(self, other: Self) -> Self {
        Self {
            min: self.min * other.min,
            max: self.max * other.max,
        }
    }

    /// The whole numbers that one of these, divided by one of those, can be. A divisor that goes
    /// down to 0 sets no maximum.
    fn over(self, divisor: Self) -> Self {
        Self {
            min: self.min.div_ceil(divisor.max),
            max: self.max.checked_div(divisor.min).unwrap_or(u64::MAX.into()),
        }
    }

    /// The value in it that is nearest to an aim.
    fn nearest(self, aim: u128) -> Option<u128> {
        (!self.is_empty()).then(|| aim.clamp(self.min, self.max))
    }
}

/// A total, or one past the largest that there can be.
fn as_total(value: u128) -> i64 {
    value.min(MAX_TOTAL as u128 + 1) as i64
}

fn totals_within(axis: &AxisSpace, span: Span) -> Option<Totals> {
    axis.totals_within(as_total(span.min), as_total(span.max))
}

pub(super) struct Space {
    pub h: AxisSpace,
    pub v: AxisSpace,
    /// In Hz.
    clock: Span,
    /// In picoseconds.
    line: Span,
    /// In millihertz.
    refresh: Span,
}

impl Space {
    /// `None` if it plainly holds no timing.
    pub fn new((width, height): (u16, u16), constraints: &[Constraint]) -> Option<Self> {
        let space = Self {
            clock: Span::allowed(constraints, Quantity::PixelClock, 1, u32::MAX.into())?,
            line: Span::allowed(constraints, Quantity::LinePeriod, 0, i64::MAX)?,
            refresh: Span::allowed(constraints, Quantity::RefreshRate, 0, i64::MAX)?,
            h: AxisSpace::new(width, false, constraints)?,
            v: AxisSpace::new(height, true, constraints)?,
        };
        // A frame's period is its lines' periods, whatever the clock. Seeing that fail here saves
        // a walk through every horizontal total.
        let lines_a_frame = Span::only(PICO * MILLI).over(space.line.times(space.refresh));
        totals_within(&space.v, lines_a_frame).map(|_| space)
    }

    /// The clocks that some of these totals may allow. It is exact for one total of each axis.
    fn clocks(&self, h: Span, v: Span) -> Span {
        let by_line = h.times(Span::only(PICO)).over(self.line);
        let by_refresh = self.refresh.times(h.times(v)).over(Span::only(MILLI));
        self.clock.and(by_line).and(by_refresh)
    }

    /// The clocks in one frame that the refresh rate allows, at some of these clocks.
    fn frame_lengths(&self, clocks: Span) -> Span {
        clocks.times(Span::only(MILLI)).over(self.refresh)
    }

    /// The horizontal totals that some of these clocks may allow, in rising order.
    fn horizontal_totals(&self, clocks: Span) -> impl Iterator<Item = i64> {
        let frames = self.frame_lengths(clocks);
        let by_line = self.line.times(clocks).over(Span::only(PICO));
        let by_refresh = frames.over(Span::of(self.v.totals));
        let totals = totals_within(&self.h, by_line.and(by_refresh)).filter(|_| !frames.is_empty());
        let step = self.h.step as usize;
        totals
            .into_iter()
            .flat_map(move |totals| (totals.min..=totals.max).step_by(step))
    }

    /// The vertical totals that some of these clocks may allow with one horizontal total.
    fn vertical_totals(&self, clocks: Span, h: i64) -> Option<Totals> {
        totals_within(
            &self.v,
            self.frame_lengths(clocks).over(Span::only(h as u128)),
        )
    }

    /// Each horizontal total that is legal at a clock, with its vertical totals.
    fn totals(&self, clock: u32) -> impl Iterator<Item = (i64, Totals)> {
        let clock = Span::only(clock.into());
        let is_in_range = !clock.and(self.clock).is_empty();
        self.horizontal_totals(clock)
            .take_while(move |_| is_in_range)
            .filter_map(move |h| Some((h, self.vertical_totals(clock, h)?)))
    }

    fn allows(&self, clock: u32) -> bool {
        self.totals(clock).next().is_some()
    }

    /// The legal totals at a clock with the least sum of relative distances from the aims. Of two,
    /// the one that is nearer vertically.
    pub fn nearest_totals(&self, clock: u32, (h_aim, v_aim): (i64, i64)) -> Option<(i64, i64)> {
        // Both distances are multiplied by both aims, so that they stay whole.
        let rank = |&(h, v): &(i64, i64)| {
            let (across, down) = ((h - h_aim).abs(), (v - v_aim).abs());
            (across * v_aim + down * h_aim, down)
        };
        let mut candidates = self
            .totals(clock)
            .map(|(h, v)| (h, v_aim.clamp(v.min, v.max)));
        let mut best = candidates.next()?;
        for (h, v) in candidates {
            // A sheet may set no maximum, so stop once the horizontal distance alone is too far.
            let (best_distance, _) = rank(&best);
            if (h - h_aim) * v_aim > best_distance {
                break;
            }
            best = min_by_key(best, (h, v), rank);
        }
        Some(best)
    }

    /// The legal clock that is nearest to an aim, and of two the lower. `among` is the sorted list
    /// of clocks to choose from, and `None` allows every one.
    pub fn nearest_clock(&self, aim: u32, among: Option<&[u32]>) -> Option<u32> {
        let outer = self.clocks(Span::of(self.h.totals), Span::of(self.v.totals));
        let likeliest = outer.nearest(aim.into())? as u32;
        match among {
            Some(clocks) => self.nearest_listed_clock(aim, outer, clocks),
            None if self.allows(likeliest) => Some(likeliest),
            None => self.nearest_of_all_clocks(aim.into(), outer),
        }
    }

    /// Tries the clocks outwards from the aim. None outside `outer` is legal.
    fn nearest_listed_clock(&self, aim: u32, outer: Span, clocks: &[u32]) -> Option<u32> {
        let start = clocks.partition_point(|&clock| u128::from(clock) < outer.min);
        let end = clocks.partition_point(|&clock| u128::from(clock) <= outer.max);
        let clocks = &clocks[start..end];
        let (below, above) = clocks.split_at(clocks.partition_point(|&clock| clock <= aim));
        let (mut below, mut above) = (below.iter().rev().peekable(), above.iter().peekable());
        let outwards = std::iter::from_fn(|| match (below.peek(), above.peek()) {
            (Some(&&down), Some(&&up)) if up - aim < aim - down => above.next(),
            _ => below.next().or_else(|| above.next()),
        });
        outwards.copied().find(|&clock| self.allows(clock))
    }

    /// Takes the best of each horizontal total's nearest clocks.
    fn nearest_of_all_clocks(&self, aim: u128, outer: Span) -> Option<u32> {
        let mut best: Option<u128> = None;
        for h in self.horizontal_totals(outer) {
            let reach = best.map_or(u32::MAX.into(), |best| best.abs_diff(aim));
            let rivals = Span {
                min: aim.saturating_sub(reach),
                max: aim + reach,
            };
            let found = self.nearest_clocks_at(h, aim, rivals).into_iter().flatten();
            best = found
                .chain(best)
                .min_by_key(|&clock| (clock.abs_diff(aim), clock));
        }
        best.map(|clock| clock as u32)
    }

    /// The nearest legal clock on each side of the aim, for one horizontal total.
    ///
    /// Its legal clocks rise with the vertical total. So the search starts at the vertical total
    /// that suits the aim, and takes the first on each side that has any legal clock.
    fn nearest_clocks_at(&self, h: i64, aim: u128, rivals: Span) -> [Option<u128>; 2] {
        let line = Span::only(h as u128);
        let clocks = self.clocks(line, Span::of(self.v.totals)).and(rivals);
        let Some(target) = clocks.nearest(aim) else {
            return [None; 2];
        };
        let Some(v) = self.vertical_totals(clocks, h) else {
            return [None; 2];
        };
        let suits_target = self.frame_lengths(Span::only(target)).over(line).min;
        let start = as_total(suits_target).clamp(v.min, v.max + 1);
        let nearest_at = |v: i64| self.clocks(line, Span::only(v as u128)).nearest(aim);
        [
            (v.min..start).rev().find_map(nearest_at),
            (start..=v.max).find_map(nearest_at),
        ]
    }
}
