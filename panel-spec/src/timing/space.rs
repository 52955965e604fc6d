//! The legal combinations of clock, horizontal total and vertical total.

use panel_core::{Constraint, Quantity, Relation};

use super::axis::{AxisSpace, MAX_TOTAL};

const PICO: u128 = 1_000_000_000_000;
const MILLI: u128 = 1000;

/// Inclusive.
type Range = (u128, u128);

fn count(value: u128) -> i64 {
    value.min(MAX_TOTAL as u128 + 1) as i64
}

/// Divides, where a divisor of 0 stands for a bound that is not there.
fn over(top: u128, bottom: u128) -> u128 {
    top.checked_div(bottom).unwrap_or(u64::MAX.into())
}

pub(super) struct Space {
    pub h: AxisSpace,
    pub v: AxisSpace,
    /// In Hz, picoseconds and millihertz. Each upper end is at least 1.
    clock: Range,
    line: Range,
    refresh: Range,
}

impl Space {
    /// `None` if an axis or a range is empty by itself.
    pub fn new(resolution: (u16, u16), constraints: &[Constraint]) -> Option<Self> {
        let range = |quantity: Quantity, mut low: i64, mut high: i64| {
            for each in constraints.iter().filter(|each| each.quantity == quantity) {
                low = if each.relation == Relation::AtMost {
                    low
                } else {
                    low.max(each.bound.constant)
                };
                high = if each.relation == Relation::AtLeast {
                    high
                } else {
                    high.min(each.bound.constant)
                };
            }
            (low <= high && high > 0).then_some((low as u128, high as u128))
        };
        Some(Self {
            clock: range(Quantity::PixelClock, 1, u32::MAX.into())?,
            line: range(Quantity::LinePeriod, 0, i64::MAX)?,
            refresh: range(Quantity::RefreshRate, 0, i64::MAX)?,
            h: AxisSpace::new(resolution.0, false, constraints)?,
            v: AxisSpace::new(resolution.1, true, constraints)?,
        })
    }

    /// The clocks that the totals within these ranges may allow. It is exact for single totals.
    fn clocks(&self, h: (i64, i64), v: (i64, i64)) -> Range {
        let (h, frame) = (
            (h.0 as u128, h.1 as u128),
            ((h.0 * v.0) as u128, (h.1 * v.1) as u128),
        );
        let low = self
            .clock
            .0
            .max((h.0 * PICO).div_ceil(self.line.1))
            .max((self.refresh.0 * frame.0).div_ceil(MILLI));
        (
            low,
            self.clock
                .1
                .min(over(h.1 * PICO, self.line.0))
                .min(self.refresh.1 * frame.1 / MILLI),
        )
    }

    /// No legal clock lies outside this range.
    pub fn hull(&self) -> Option<(u32, u32)> {
        let (low, high) = self.clocks(self.h.totals, self.v.totals);
        (low <= high).then_some((low as u32, high as u32))
    }

    /// The clocks in a frame that the refresh rate allows, for some clock in a range.
    fn frames(&self, clocks: Range) -> Range {
        (
            (clocks.0 * MILLI).div_ceil(self.refresh.1),
            over(clocks.1 * MILLI, self.refresh.0),
        )
    }

    /// The horizontal totals that some clock in a range may allow.
    fn lines(&self, clocks: Range) -> impl Iterator<Item = i64> {
        let frames = self.frames(clocks);
        let low = (self.line.0 * clocks.0)
            .div_ceil(PICO)
            .max(frames.0.div_ceil(self.v.totals.1 as u128));
        let high = (self.line.1 * clocks.1 / PICO).min(frames.1 / self.v.totals.0 as u128);
        let (first, last) = self
            .h
            .totals_within(count(low), count(high))
            .filter(|_| frames.0 <= frames.1)
            .unwrap_or((1, 0));
        (first..=last).step_by(self.h.step as usize)
    }

    /// Each horizontal total that is legal at a clock, with its range of vertical totals.
    fn totals(&self, clock: u32) -> impl Iterator<Item = (i64, (i64, i64))> {
        let clock = u128::from(clock);
        let frames = self.frames((clock, clock));
        let in_range = (self.clock.0..=self.clock.1).contains(&clock);
        self.lines((clock, clock))
            .take_while(move |_| in_range)
            .filter_map(move |h| {
                Some((
                    h,
                    self.v.totals_within(
                        count(frames.0.div_ceil(h as u128)),
                        count(frames.1 / h as u128),
                    )?,
                ))
            })
    }

    fn allows(&self, clock: u32) -> bool {
        self.totals(clock).next().is_some()
    }

    /// The legal totals at a clock with the least sum of relative distances from the aims.
    pub fn nearest_totals(&self, clock: u32, aim: (i64, i64)) -> Option<(i64, i64)> {
        let rank = |(h, v): (i64, i64)| {
            (
                (h - aim.0).abs() * aim.1 + (v - aim.1).abs() * aim.0,
                (v - aim.1).abs(),
            )
        };
        let mut candidates = self
            .totals(clock)
            .map(|(h, (low, high))| (h, aim.1.clamp(low, high)));
        let mut best = candidates.next()?;
        for totals in candidates {
            // From here on the horizontal distance alone is greater. A sheet may set no maximum.
            if (totals.0 - aim.0) * aim.1 > rank(best).0 {
                break;
            }
            best = std::cmp::min_by_key(best, totals, |&totals| rank(totals));
        }
        Some(best)
    }

    /// The legal clock that is nearest to an aim; of two, the lower. `among` is sorted.
    pub fn nearest_clock(&self, aim: u32, among: Option<&[u32]>) -> Option<u32> {
        let (low, high) = self.hull()?;
        let Some(among) = among else {
            let best = aim.clamp(low, high);
            return if self.allows(best) {
                Some(best)
            } else {
                self.nearest_of_all(aim, (low.into(), high.into()))
            };
        };
        let among = &among[among.partition_point(|&clock| clock < low)
            ..among.partition_point(|&clock| clock <= high)];
        let (below, above) = among.split_at(among.partition_point(|&clock| clock <= aim));
        let (mut below, mut above) = (below.iter().rev().peekable(), above.iter().peekable());
        let outwards = std::iter::from_fn(|| match (below.peek(), above.peek()) {
            (Some(&&down), Some(&&up)) if up - aim < aim - down => above.next(),
            _ => below.next().or_else(|| above.next()),
        });
        outwards.copied().find(|&clock| self.allows(clock))
    }

    /// For each horizontal total, the legal clocks rise with the vertical total, so the nearest is
    /// at the first vertical total on either side of the aim that has any.
    fn nearest_of_all(&self, aim: u32, hull: Range) -> Option<u32> {
        let aim = u128::from(aim);
        let rank = |clock: u128| (clock.abs_diff(aim), clock);
        let mut best: Option<u128> = None;
        for h in self.lines(hull) {
            let reach = best.map_or(u32::MAX.into(), |best| rank(best).0);
            let (low, high) = self.clocks((h, h), self.v.totals);
            let (low, high) = (low.max(aim.saturating_sub(reach)), high.min(aim + reach));
            let frames = self.frames((low, high));
            let Some((first, last)) = self
                .v
                .totals_within(
                    count(frames.0.div_ceil(h as u128)),
                    count(frames.1 / h as u128),
                )
                .filter(|_| low <= high)
            else {
                continue;
            };
            let target = aim.clamp(low, high);
            let pivot =
                count(self.frames((target, target)).0.div_ceil(h as u128)).clamp(first, last + 1);
            let nearest_at = |v: i64| {
                Some(self.clocks((h, h), (v, v)))
                    .filter(|(low, high)| low <= high)
                    .map(|(low, high)| aim.clamp(low, high))
            };
            let found = [
                (first..pivot).rev().find_map(nearest_at),
                (pivot..=last).find_map(nearest_at),
            ];
            best = found
                .into_iter()
                .chain([best])
                .flatten()
                .min_by_key(|&clock| rank(clock));
        }
        best.map(|clock| clock as u32)
    }
}
