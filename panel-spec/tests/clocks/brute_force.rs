//! Small random panels and controllers, against a search of every setting and every porch.

use std::cell::Cell;
use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use crate::{controller_file, from_text, hz, resolve, rounded, settings};

type Range = RangeInclusive<u64>;

/// The typical timing: 160 + 3 x 4 clocks, 120 + 3 x 3 lines, and so 60 Hz at this clock.
const CLOCK: u64 = 1_331_280;
const H: (u64, u64) = (160, 4);
const V: (u64, u64) = (120, 3);

/// The limits on one axis.
#[derive(Clone, Debug)]
struct AxisCase {
    /// The panel's front porch, sync and back porch.
    parts: [Range; 3],
    /// The controller's.
    max_front_porch: u64,
    min_sync: u64,
    max_sync_plus_back: u64,
    max_total: u64,
}

#[derive(Clone, Debug)]
struct Case {
    clock: Range,
    min_line_ns: u64,
    refresh_millihertz: Range,
    wanted_millihertz: Option<u64>,
    h: AxisCase,
    v: AxisCase,
    source: u64,
    m: Range,
    n: Range,
    r: Range,
    /// R has a fraction with a denominator of up to this.
    denominator: u64,
    vco: Range,
}

fn around(typical: u64, below: u64, above: u64) -> impl Strategy<Value = Range> {
    (0..=below, 0..=above).prop_map(move |(below, above)| typical - below..=typical + above)
}

fn axis((active, part): (u64, u64)) -> impl Strategy<Value = AxisCase> {
    let parts = [(); 3].map(|()| around(part, 2, 4));
    (
        parts,
        2..12_u64,
        1..=part + 1,
        2 * part - 1..20,
        active + 2 * part..active + 30,
    )
        .prop_map(
            |(parts, max_front_porch, min_sync, max_sync_plus_back, max_total)| AxisCase {
                parts,
                max_front_porch,
                min_sync,
                max_sync_plus_back,
                max_total,
            },
        )
}

fn case() -> impl Strategy<Value = Case> {
    let rates = (
        around(CLOCK, 150_000, 150_000),
        120_000..=129_000_u64,
        around(60_000, 6000, 6000),
    );
    let tree = (
        500_000..3_000_000_u64,
        around(2, 1, 2),
        around(12, 6, 12),
        around(7, 4, 6),
        1..5_u64,
        around(9_000_000, 6_000_000, 9_000_000),
    );
    (
        rates,
        proptest::option::of(50_000..70_000_u64),
        axis(H),
        axis(V),
        tree,
    )
        .prop_map(
            |(
                (clock, min_line_ns, refresh_millihertz),
                wanted_millihertz,
                h,
                v,
                (source, m, n, r, denominator, vco),
            )| {
                Case {
                    clock,
                    min_line_ns,
                    refresh_millihertz,
                    wanted_millihertz,
                    h,
                    v,
                    source,
                    m,
                    n,
                    r,
                    denominator,
                    vco,
                }
            },
        )
}

impl AxisCase {
    fn allows(&self, active: u64, parts @ [front, sync, back]: [u64; 3]) -> bool {
        self.parts
            .iter()
            .zip(parts)
            .all(|(range, part)| range.contains(&part))
            && front <= self.max_front_porch
            && sync >= self.min_sync
            && sync + back <= self.max_sync_plus_back
            && active + front + sync + back <= self.max_total
    }

    fn totals(&self, active: u64) -> BTreeSet<u64> {
        let all = (0..1000).map(|digits| [digits / 100, digits / 10 % 10, digits % 10]);
        all.filter(|&parts| self.allows(active, parts))
            .map(|parts| active + parts.iter().sum::<u64>())
            .collect()
    }

    fn rows(&self, axis: char, typical: u64, unit: &str) -> String {
        let row = |(name, range): (&str, &Range)| {
            format!(
                "(of: {axis}{name}, min: {}, typ: {typical}, max: {}, unit: {unit:?}),",
                range.start(),
                range.end()
            )
        };
        ["FrontPorch", "Sync", "BackPorch"]
            .into_iter()
            .zip(&self.parts)
            .map(row)
            .collect()
    }

    fn limits(&self, axis: char) -> String {
        let rows = [
            ("FrontPorch, max", self.max_front_porch),
            ("Sync, min", self.min_sync),
            ("SyncPlusBack, max", self.max_sync_plus_back),
            ("Total, max", self.max_total),
        ];
        rows.map(|(what, value)| format!("(of: {axis}{what}: {value}, source: \"test\"),"))
            .concat()
    }
}

impl Case {
    fn datasheet(&self) -> String {
        let hertz =
            |millihertz: &u64| format!("\"{}.{:03}\"", millihertz / 1000, millihertz % 1000);
        format!(
            r#"(format: 1, part: "SMALL", resolution: (160, 120), timing: [(rows: [
                (of: Clock, min: {}, typ: {CLOCK}, max: {}, unit: "Hz"),
                (of: LinePeriod, min: {}, unit: "ns"),
                (of: RefreshRate, min: {}, max: {}, unit: "Hz"), {} {} ])])"#,
            self.clock.start(),
            self.clock.end(),
            self.min_line_ns,
            hertz(self.refresh_millihertz.start()),
            hertz(self.refresh_millihertz.end()),
            self.h.rows('H', H.1, "clock"),
            self.v.rows('V', V.1, "line"),
        )
    }

    fn controller(&self) -> String {
        let Self {
            m,
            n,
            r,
            denominator,
            vco,
            ..
        } = self;
        format!(
            r#"(format: 1, controller: "small", limits: [{} {}], clock: (stages: [
                (name: "M", divide: "{m:?}", source: "test"),
                (name: "N", multiply: "{n:?}",
                 output: [(min: "{} Hz", max: "{} Hz")], source: "test"),
                (name: "R", divide: "{r:?}", stored: MinusOne, source: "test",
                 fraction: (numerator: "B", numerators: "0..9",
                            denominator: "A", denominators: "1..{denominator}")),
            ]))"#,
            self.h.limits('H'),
            self.v.limits('V'),
            vco.start(),
            vco.end(),
        )
    }

    fn output(&self, [m, n, r, b, a]: [u64; 5]) -> Option<u64> {
        let in_range = self.m.contains(&m)
            && self.n.contains(&n)
            && self.r.contains(&r)
            && b < a
            && a <= self.denominator;
        let locks = (self.vco.start() * m..=self.vco.end() * m).contains(&(self.source * n));
        (in_range && locks).then(|| rounded(self.source * n * a, m * (r * a + b)))
    }

    fn clocks(&self) -> BTreeSet<u64> {
        let mut clocks = BTreeSet::new();
        for (m, n) in self
            .m
            .clone()
            .flat_map(|m| self.n.clone().map(move |n| (m, n)))
        {
            for (r, a) in self
                .r
                .clone()
                .flat_map(|r| (1..=self.denominator).map(move |a| (r, a)))
            {
                clocks.extend((0..a).filter_map(|b| self.output([m, n, r, b, a])));
            }
        }
        clocks
    }

    /// `None` for an illegal timing, and otherwise the lower the better.
    fn rank(&self, clock: u64, h: u64, v: u64) -> Option<(u64, u64, u64)> {
        let frame = h * v;
        let refresh =
            self.refresh_millihertz.start() * frame..=self.refresh_millihertz.end() * frame;
        let is_legal = self.clock.contains(&clock)
            && h * 1_000_000_000 >= self.min_line_ns * clock
            && refresh.contains(&(clock * 1000));
        let (error, aim) = self.wanted_millihertz.map_or((0, CLOCK), |wanted| {
            (
                (clock * 1000)
                    .abs_diff(wanted * frame)
                    .div_ceil(frame)
                    .max(5),
                rounded(wanted * CLOCK, 60_000),
            )
        });
        is_legal.then_some((error, clock.abs_diff(aim), clock))
    }

    fn best(&self) -> Option<(u64, u64, u64)> {
        let (h, v) = (self.h.totals(H.0), self.v.totals(V.0));
        let frames: Vec<(u64, u64)> = h
            .iter()
            .flat_map(|&h| v.iter().map(move |&v| (h, v)))
            .collect();
        let clocks = self.clocks();
        clocks
            .range(self.clock.clone())
            .flat_map(|&clock| {
                frames
                    .iter()
                    .filter_map(move |&(h, v)| self.rank(clock, h, v))
            })
            .min()
    }
}

#[test]
fn solve_finds_the_best_timing_and_refuses_only_when_there_is_none() {
    let (solved, refused) = (Cell::new(0), Cell::new(0));
    let config = Config {
        cases: 1000,
        rng_seed: RngSeed::Fixed(4),
        failure_persistence: None,
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(&case(), |case| {
        let file = controller_file("small", &case.controller());
        let panel = from_text(&case.datasheet());
        let source = case.source.to_string();
        let refresh = case
            .wanted_millihertz
            .map(|wanted| format!("{}.{:03}Hz", wanted / 1000, wanted % 1000));
        let mut choices = vec![("controller", file.as_str()), ("source_clock", &source)];
        choices.extend(refresh.as_deref().map(|refresh| ("refresh", refresh)));
        match resolve(&panel, &choices) {
            Ok(panel) => {
                solved.set(solved.get() + 1);
                let (h, v) = (panel.timing.h, panel.timing.v);
                prop_assert!(
                    case.h
                        .allows(H.0, [h.front_porch, h.sync, h.back_porch].map(u64::from))
                );
                prop_assert!(
                    case.v
                        .allows(V.0, [v.front_porch, v.sync, v.back_porch].map(u64::from))
                );
                let [m, n, r, b, a] = settings(&panel, ["M", "N", "R", "B", "A"]);
                prop_assert_eq!(case.output([m, n, r + 1, b, a]), Some(hz(&panel)));
                let rank = case.rank(hz(&panel), h.total().into(), v.total().into());
                prop_assert!(rank.is_some());
                prop_assert_eq!(rank, case.best());
            }
            Err(error) => {
                refused.set(refused.get() + 1);
                prop_assert_eq!(case.best(), None, "{}", error);
            }
        }
        Ok(())
    });
    outcome.unwrap();
    assert!(
        solved.get() > 300 && refused.get() > 100,
        "{solved:?} solved and {refused:?} refused"
    );
}
