//! Problems so small that every timing can be tried.

use std::collections::BTreeSet;

use panel_core::{Axis, Bound, Constraint, Hertz, Quantity, Relation, Timing};
use panel_spec::timing::{Aims, Limit, Owner, Problem};
use proptest::prelude::*;

use Quantity::*;
use Relation::*;

const WIDTH: u16 = 4;
const HEIGHT: u16 = 3;
const MAX_BLANKING: u16 = 7;
const MAX_CLOCK: u32 = 60;

#[derive(Clone, Debug)]
struct Case {
    constraints: Vec<Constraint>,
    aim: Timing,
    clocks: Option<Vec<u32>>,
    refresh: Option<u32>,
}

fn constraint() -> impl Strategy<Value = Constraint> {
    let relation = || prop_oneof![3 => Just(AtLeast), 3 => Just(AtMost), 1 => Just(Exactly)];
    let plain = |quantities: &[Quantity], values: std::ops::Range<i64>| {
        (
            proptest::sample::select(quantities.to_vec()),
            relation(),
            values,
        )
            .prop_map(|(q, r, value)| Constraint::new(q, r, value))
    };
    // The shapes of `TH-664` and `TH-THp-1`.
    let formula = (
        proptest::sample::select(vec![HBackPorch, HSync, VBackPorch, VFrontPorch]),
        -6..0_i64,
        any::<bool>(),
    )
        .prop_map(|(q, constant, less_sync)| {
            Constraint::__new(
                q,
                AtMost,
                Bound::__new(constant, 1, i8::from(!(less_sync && q == HSync)), 1),
            )
        });
    prop_oneof![
        4 => plain(&[HFrontPorch, HSync, HBackPorch, HSyncPlusBack, VFrontPorch, VSync, VBackPorch, VSyncPlusBack], 0..5),
        2 => plain(&[HTotal, VTotal, HBlanking, VBlanking], 3..11),
        2 => plain(&[PixelClock], 1..i64::from(MAX_CLOCK)),
        2 => plain(&[LinePeriod], 10..100).prop_map(|c| Constraint::new(LinePeriod, c.relation, c.bound.constant * 10_000_000_000)),
        2 => plain(&[RefreshRate], 4..40).prop_map(|c| Constraint::new(RefreshRate, c.relation, c.bound.constant * 50)),
        2 => formula,
    ]
}

fn case() -> impl Strategy<Value = Case> {
    let axis = |active| {
        [0..4_u16, 0..4, 0..4].prop_map(move |[front_porch, sync, back_porch]| Axis {
            active,
            front_porch,
            sync,
            back_porch,
        })
    };
    let aim = (1..MAX_CLOCK + 10, axis(WIDTH), axis(HEIGHT)).prop_map(|(hz, h, v)| Timing {
        pixel_clock: Hertz::new(hz),
        h,
        v,
    });
    let clocks = proptest::option::of(
        proptest::collection::btree_set(1..MAX_CLOCK, 0..8).prop_map(Vec::from_iter),
    );
    let refresh = proptest::option::weighted(0.3, 100..2500_u32);
    (
        proptest::collection::vec(constraint(), 0..9),
        proptest::bool::weighted(0.2),
        aim,
        clocks,
        refresh,
    )
        .prop_map(|(mut constraints, dual, aim, clocks, refresh)| {
            let blanking = i64::from(MAX_BLANKING);
            constraints.extend(
                [
                    (HBlanking, blanking),
                    (VBlanking, blanking),
                    (PixelClock, MAX_CLOCK.into()),
                ]
                .map(|(q, max)| Constraint::new(q, AtMost, max)),
            );
            constraints.extend(
                [HFrontPorch, HSync, HBackPorch]
                    .map(|part| Constraint::new(part, MultipleOf, 2))
                    .into_iter()
                    .filter(|_| dual),
            );
            Case {
                constraints,
                aim,
                clocks,
                refresh,
            }
        })
}

fn problem(case: &Case, constraints: &[Constraint]) -> Problem {
    let limits = constraints
        .iter()
        .map(|&constraint| Limit::new(Owner::Datasheet, "", constraint))
        .collect();
    Problem {
        limits,
        aims: Aims::near(&case.aim, (WIDTH, HEIGHT)),
        refresh: case.refresh,
    }
}

/// The clock and totals of every legal timing, by trying each.
fn legal(case: &Case) -> Vec<(u32, u32, u32)> {
    let totals = |active: u16, vertical: bool| -> BTreeSet<u32> {
        let parts = || 0..=MAX_BLANKING;
        let axes = parts().flat_map(|front_porch| {
            parts().flat_map(move |sync| {
                parts().map(move |back_porch| Axis {
                    active,
                    front_porch,
                    sync,
                    back_porch,
                })
            })
        });
        let own = || {
            case.constraints
                .iter()
                .filter(|c| c.quantity.parts().is_some() && c.quantity.is_vertical() == vertical)
        };
        axes.filter(|&axis| {
            own().all(|c| {
                c.holds(&Timing {
                    h: axis,
                    v: axis,
                    ..case.aim
                })
            })
        })
        .map(|axis| axis.total())
        .collect()
    };
    let line = |total: u32| Axis {
        active: total as u16,
        front_porch: 0,
        sync: 0,
        back_porch: 0,
    };
    let (lines, frames) = (totals(WIDTH, false), totals(HEIGHT, true));
    let mut found = Vec::new();
    for hz in case
        .clocks
        .clone()
        .unwrap_or_else(|| (1..=MAX_CLOCK).collect())
    {
        for (&h, &v) in lines
            .iter()
            .flat_map(|h| frames.iter().map(move |v| (h, v)))
        {
            let timing = Timing {
                pixel_clock: Hertz::new(hz),
                h: line(h),
                v: line(v),
            };
            if case
                .constraints
                .iter()
                .filter(|c| c.quantity.parts().is_none())
                .all(|c| c.holds(&timing))
            {
                found.push((hz, h, v));
            }
        }
    }
    found
}

/// The order that the manual states: refresh rate, then clock, then totals.
fn rank(case: &Case, (hz, h, v): (u32, u32, u32)) -> (u32, u32, u32, u32) {
    let refresh = case.refresh.map_or(0, |wanted| {
        (hz * 1000).abs_diff(wanted * h * v).div_ceil(h * v).max(5)
    });
    let (aim_h, aim_v) = (case.aim.h.total(), case.aim.v.total());
    (
        refresh,
        hz.abs_diff(case.aim.pixel_clock.hz()),
        hz,
        h.abs_diff(aim_h) * aim_v + v.abs_diff(aim_v) * aim_h,
    )
}

proptest! {
    #![proptest_config(crate::seeded(3000))]

    #[test]
    fn it_finds_the_nearest_legal_timing_and_refuses_only_where_there_is_none(case in case()) {
        let best = legal(&case).into_iter().map(|found| rank(&case, found)).min();
        let found = problem(&case, &case.constraints).find(case.clocks.as_deref());
        prop_assert_eq!(found.map(|t| rank(&case, (t.pixel_clock.hz(), t.h.total(), t.v.total()))), best);
        if let Some(timing) = found {
            prop_assert!(case.constraints.iter().all(|c| c.holds(&timing)), "{timing:?}");
        }
    }

    #[test]
    fn a_legal_aim_is_returned_as_it_is(case in case()) {
        let legal: Vec<Constraint> = case.constraints.iter().copied().filter(|c| c.holds(&case.aim) && c.relation != MultipleOf).collect();
        prop_assert_eq!(problem(&Case { refresh: None, ..case.clone() }, &legal).find(None), Some(case.aim));
    }
}

proptest! {
    #![proptest_config(crate::seeded(300))]

    #[test]
    fn a_refusal_names_limits_that_conflict_and_no_more(case in case()) {
        let Err(refusal) = problem(&case, &case.constraints).solve(case.clocks.as_deref()) else { return Ok(()) };
        let named: Vec<Constraint> = refusal.conflict.iter().map(|limit| limit.constraint).collect();
        let clocks = case.clocks.as_deref().filter(|_| refusal.needs_clocks);
        let case = Case { refresh: None, ..case.clone() };
        prop_assert!(problem(&case, &named).find(clocks).is_none());
        for spared in 0..named.len() {
            let rest = [&named[..spared], &named[spared + 1..]].concat();
            prop_assert!(problem(&case, &rest).find(clocks).is_some(), "{:?} is not needed", named[spared]);
        }
    }
}
