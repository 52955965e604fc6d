//! Finds the legal timing that is nearest to the aims.

use panel_core::{Axis, Constraint, Hertz, Quantity, Relation, Timing};

use super::axis::AxisSpace;
use super::space::Space;
use super::split::split;
use super::{Aims, AxisAim, Limit, Refusal, constraints};

/// A refresh rate within this many millihertz of the wanted one counts as that rate.
pub(crate) const CLOSE_ENOUGH: i64 = 5;

#[derive(Clone, Debug)]
pub struct Problem {
    pub limits: Vec<Limit>,
    pub aims: Aims,
    /// The wanted refresh rate in millihertz. It counts for more than any aim.
    pub refresh: Option<u32>,
}

impl Problem {
    pub(super) fn space(&self, constraints: &[Constraint]) -> Option<Space> {
        Space::new((self.aims.h.active, self.aims.v.active), constraints)
    }

    /// The timing, or the limits that conflict. `clocks` is as for [`find`](Self::find).
    pub fn solve(&self, clocks: Option<&[u32]>) -> Result<Timing, Refusal> {
        self.find(clocks).ok_or_else(|| Refusal::new(self, clocks))
    }

    /// The timing, if there is any. `clocks` is the sorted list of pixel clocks that can be made,
    /// in Hz; `None` allows every one.
    pub fn find(&self, clocks: Option<&[u32]>) -> Option<Timing> {
        let constraints = constraints(&self.limits);
        let search = |constraints: &[Constraint]| {
            let space = self.space(constraints)?;
            Some((space.nearest_clock(self.aims.clock, clocks)?, space))
        };
        let mut best = search(&constraints)?;
        if let Some(wanted) = self.refresh.map(i64::from) {
            // Finds the narrowest window around the wanted rate that holds a legal timing.
            let (mut low, mut high) = (CLOSE_ENOUGH, i64::from(u32::MAX) * 1000);
            let mut reach = low;
            while low <= high {
                let window = [
                    (Relation::AtLeast, wanted - reach),
                    (Relation::AtMost, wanted + reach),
                ];
                match search(
                    &[
                        &constraints[..],
                        &window.map(|(relation, bound)| {
                            Constraint::new(Quantity::RefreshRate, relation, bound)
                        }),
                    ]
                    .concat(),
                ) {
                    Some(found) => (best, high) = (found, reach - 1),
                    None => low = reach + 1,
                }
                reach = ((low + high) / 2).min(low * 4);
            }
        }
        let (clock, space) = best;
        let (h, v) = space.nearest_totals(clock, (self.aims.h.total, self.aims.v.total))?;
        Some(Timing {
            pixel_clock: Hertz::new(clock),
            h: divide(&space.h, h, &self.aims.h, false, &constraints)?,
            v: divide(&space.v, v, &self.aims.v, true, &constraints)?,
        })
    }

    /// The lowest and the highest pixel clock that have a legal timing.
    pub fn clock_range(&self) -> Option<(u32, u32)> {
        let space = self.space(&constraints(&self.limits))?;
        Some((
            space.nearest_clock(1, None)?,
            space.nearest_clock(u32::MAX, None)?,
        ))
    }
}

fn divide(
    space: &AxisSpace,
    total: i64,
    aim: &AxisAim,
    vertical: bool,
    constraints: &[Constraint],
) -> Option<Axis> {
    let both = (!aim.also.is_empty())
        .then(|| AxisSpace::new(aim.active, vertical, &[constraints, &aim.also].concat()))
        .flatten();
    both.and_then(|both| split(&both, total, aim))
        .or_else(|| split(space, total, aim))
}
