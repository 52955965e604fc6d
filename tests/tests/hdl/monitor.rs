//! The monitor, fed with right and wrong wires by `stimulus_bench.v`.

use std::collections::{BTreeMap, BTreeSet};

use panel_core::{Axis, Hertz, Timing};
use panel_gen_tests::Sandbox;
use panel_spec::{Choices, Files, Input, Source};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use crate::{ALL_HIGH, Log, POLARITIES, TINY, generate, icarus, lint, simulate, workbench};

const HSYNC: i64 = 4;
const VSYNC: i64 = 2;
const DE: i64 = 1;

/// The typical timing of `tiny.ron`.
const TYPICAL: [(&str, i64); 19] = [
    ("width", 16),
    ("h_front", 6),
    ("h_sync", 3),
    ("h_back", 5),
    ("height", 8),
    ("v_front", 2),
    ("v_sync", 2),
    ("v_back", 3),
    ("high_ps", 50_000),
    ("low_ps", 50_000),
    ("delay_ps", 0),
    ("vsync_lag", 0),
    ("invert", 0),
    ("unknown", 0),
    ("stuck", 0),
    ("stuck_from", 0),
    ("start", 0),
    ("per_pixel", 1),
    ("pause", -1),
];

struct Bench(Sandbox);

impl Bench {
    fn of(sheet: &str, mode: &str) -> Self {
        let sandbox = workbench();
        generate(
            sandbox.write("sheet.ron", sheet),
            &["sheet.ron", "--mode", mode],
            "verilog-monitor",
            "monitor.v",
        );
        icarus(&sandbox, &["stimulus_bench.v", "monitor.v"]);
        Self(sandbox)
    }

    fn run(&self, changes: &[(&str, i64)]) -> Log {
        let values: BTreeMap<&str, i64> = TYPICAL.iter().chain(changes).copied().collect();
        let plusargs: Vec<String> = values
            .iter()
            .map(|(name, value)| format!("+{name}={value}"))
            .collect();
        simulate(
            &self.0,
            &plusargs.iter().map(String::as_str).collect::<Vec<_>>(),
        )
    }
}

#[test]
#[ignore = "needs iverilog: run tests/run"]
fn reports_exactly_the_rows_that_the_rust_check_rejects() {
    let input = Input::from_source(Source::new("tiny.ron", TINY), Files::default()).unwrap();
    let limits = input.resolve(&Choices::default()).unwrap().rules.limits;
    let in_de_mode = ["1/Tc", "Tl", "Th", "Thk", "Tep", "Tv", "Tvk"];
    let without_de = [
        "1/Tc", "Tl", "Th", "Thp", "Thk", "Tep", "Tvh", "Tv", "Tvp", "Tvk",
    ];
    let mut all: Vec<&str> = limits.iter().map(|limit| limit.symbol.as_str()).collect();
    all.retain(|symbol| !["Thd", "Tvd"].contains(symbol));
    let periods = prop::sample::select(vec![78_125, 80_000, 100_000, 100_000, 125_000, 128_000]);
    let axes = (
        [16..17_u16, 0..10, 1..7, 0..9],
        [8..9_u16, 0..6, 1..5, 0..6],
    );
    let cases = (periods, axes, 0..450_i64);
    let mut runner = TestRunner::deterministic();

    for (mode, stuck, visible) in [
        ("sync-de", 0, &all[..]),
        ("sync", 0, &all),
        ("sync", DE, &without_de),
        ("de", HSYNC | VSYNC, &in_de_mode),
    ] {
        let bench = Bench::of(TINY, mode);
        let mut caught = BTreeSet::new();
        for _ in 0..60 {
            let (period, (h, v), start) = cases.new_tree(&mut runner).unwrap().current();
            let axis = |[active, front_porch, sync, back_porch]: [u16; 4]| Axis {
                active,
                front_porch,
                sync,
                back_porch,
            };
            let hz = (1_000_000_000_000 / period) as u32;
            let timing = Timing {
                pixel_clock: Hertz::new(hz),
                h: axis(h),
                v: axis(v),
            };
            let rejected = limits
                .iter()
                .filter(|limit| !limit.constraint.holds(&timing));
            let mut expected: Vec<&str> = rejected.map(|limit| limit.symbol.as_str()).collect();
            expected.retain(|symbol| visible.contains(symbol));

            let counts = TYPICAL
                .iter()
                .zip(h.iter().chain(&v))
                .map(|((name, _), count)| (*name, i64::from(*count)));
            let others = [
                ("high_ps", period / 2),
                ("low_ps", period - period / 2),
                ("start", start),
                ("stuck", stuck),
            ];
            let log = bench.run(&counts.chain(others).collect::<Vec<_>>());
            assert_eq!(
                log.broken(),
                expected.iter().copied().collect(),
                "{mode}, {timing:?}:\n{}",
                log.0
            );
            caught.extend(expected);
        }
        assert_eq!(
            caught,
            visible.iter().copied().collect(),
            "every row was broken at least once in {mode} mode"
        );
    }
}

#[test]
#[ignore = "needs iverilog: run tests/run"]
fn a_picture_of_the_wrong_size_is_reported() {
    for mode in ["sync-de", "sync", "de"] {
        let bench = Bench::of(TINY, mode);
        bench
            .run(&[("width", 15), ("h_front", 7)])
            .breaks(&["Thd"])
            .says("the active width is 15 clocks");
        bench.run(&[("width", 17), ("h_front", 5)]).breaks(&["Thd"]);
        bench
            .run(&[("height", 7), ("v_front", 3)])
            .breaks(&["Tvd"])
            .says("the active height is 7 lines");
        bench.run(&[("height", 9), ("v_front", 1)]).breaks(&["Tvd"]);
    }
}

#[test]
#[ignore = "needs iverilog: run tests/run"]
fn a_run_may_start_anywhere_in_a_frame_and_pause() {
    for mode in ["sync-de", "sync", "de"] {
        let bench = Bench::of(TINY, mode);
        for start in (0..450).step_by(13) {
            bench.run(&[("start", start)]).passes().measures(
                [16, 6, 3, 5],
                [8, 2, 2, 3],
                mode != "de",
            );
        }
        bench.run(&[("pause", 1100)]).passes();
    }
}

#[test]
#[ignore = "needs iverilog: run tests/run"]
fn judges_the_clock_and_the_edges_in_time() {
    let bench = Bench::of(TINY, "sync-de");
    let clock = |high, low| bench.run(&[("high_ps", high), ("low_ps", low)]);
    clock(40_000, 60_000).passes();
    clock(60_000, 40_000).passes();
    clock(39_900, 60_100)
        .breaks(&["duty"])
        .says("the clock's duty is 39.9 %, but must be at least 40");
    clock(29_900, 70_100).breaks(&["duty", "Tch"]);
    clock(75_100, 24_900).breaks(&["duty", "Tcl"]);

    // The panel samples 50 ns after the rising edge.
    let delay = |ps| bench.run(&[("delay_ps", ps)]);
    delay(35_000).passes();
    delay(35_100)
        .breaks(&["Tss"])
        .says("the set-up time is 14.9 ns, but must be at least 15");
    delay(40_100).breaks(&["Tss", "Tes"]);
    delay(61_000)
        .breaks(&["Thd2", "Tes"])
        .says("is 89 ns, but must be at most Tc-20 = 80");
    delay(70_000).passes();
    delay(50_000).says("Clock edge: a wire changes on the falling edge");

    let lag = |clocks| bench.run(&[("vsync_lag", clocks)]);
    lag(1).passes();
    lag(-1)
        .breaks(&["lag"])
        .says("is -100 ns, but must be at least 0");
    lag(2)
        .breaks(&["lag", "Tvh"])
        .says("is 200 ns, but must be at most 100");
    // VSYNC changes with a line's first pixel, as in many VGA cores.
    lag(8).says("the vertical sync + back porch is 4 lines, but must be exactly 5");
}

#[test]
#[ignore = "needs iverilog: run tests/run"]
fn judges_the_refresh_rate() {
    let sheet = format!(
        r#"(format: 1, part: "SLOW", resolution: (16, 8), interface: ({ALL_HIGH}), timing: [(modes: [SyncDe, De], rows: [
            (of: Clock, min: "100", typ: "225", max: "400", unit: "kHz"),
            (of: RefreshRate, symbol: "fv", min: "500", unit: "Hz"),
            (of: FramePeriod, symbol: "Tf", min: "1.6", unit: "ms"),
        ])])"#
    );
    for mode in ["sync-de", "de"] {
        let bench = Bench::of(&sheet, mode);
        // A frame is 450 clocks.
        let half_period = |ns: i64| bench.run(&[("high_ps", ns * 1000), ("low_ps", ns * 1000)]);
        half_period(2222).passes();
        half_period(2223)
            .breaks(&["fv"])
            .says("the refresh rate is 499.825 Hz, but must be at least 500");
        half_period(1778).passes();
        half_period(1777).breaks(&["Tf"]);
    }
}

#[test]
#[ignore = "needs iverilog: run tests/run"]
fn a_clock_at_its_limit_survives_rounding_to_picoseconds() {
    // 11.9 MHz is a period of 84 033.6 ps.
    let bench = Bench::of(&TINY.replace("12.5", "11.9"), "sync-de");
    let period = |ps: i64| {
        bench.run(&[
            ("high_ps", 42_016),
            ("low_ps", ps - 42_016),
            ("h_front", 7),
            ("v_front", 3),
        ])
    };
    period(84_033).passes();
    period(84_032).breaks(&["1/Tc"]);
}

#[test]
#[ignore = "needs iverilog: run tests/run"]
fn names_an_inverted_wire_for_panels_of_both_kinds() {
    for (interface, [hsync, vsync, de, falling]) in POLARITIES {
        let right = HSYNC * i64::from(!hsync) + VSYNC * i64::from(!vsync) + DE * i64::from(!de);
        let (delay, wrong_delay) = if falling { (0, 50_000) } else { (50_000, 0) };
        for (mode, wires) in [
            ("sync-de", HSYNC | VSYNC | DE),
            ("sync", HSYNC | VSYNC),
            ("de", DE),
        ] {
            let bench = Bench::of(&TINY.replace(ALL_HIGH, interface), mode);
            bench
                .run(&[("invert", right), ("delay_ps", delay)])
                .passes();
            bench
                .run(&[("invert", right), ("delay_ps", wrong_delay)])
                .says("Clock edge");
            for (wire, name) in [
                (HSYNC, "HSYNC polarity"),
                (VSYNC, "VSYNC polarity"),
                (DE, "DE polarity"),
            ] {
                if wires & wire != 0 {
                    let log = bench.run(&[("invert", right ^ wire), ("delay_ps", delay)]);
                    let named: Vec<&str> = log
                        .broken()
                        .into_iter()
                        .filter(|row| row.ends_with("polarity"))
                        .collect();
                    assert_eq!(named, [name], "{interface} in {mode} mode:\n{}", log.0);
                }
            }
        }
    }
}

#[test]
#[ignore = "needs iverilog: run tests/run"]
fn a_dead_wire_never_passes() {
    for (mode, wires) in [
        ("sync-de", &[HSYNC, VSYNC, DE][..]),
        ("sync", &[HSYNC, VSYNC]),
        ("de", &[DE]),
    ] {
        let bench = Bench::of(TINY, mode);
        for &wire in wires {
            bench.run(&[("stuck", wire)]).says("FAIL");
            bench
                .run(&[("stuck", wire), ("stuck_from", 1400)])
                .says("FAIL, errors");
            bench.run(&[("unknown", wire)]).breaks(&["Unknown level"]);
        }
    }
    Bench::of(TINY, "de")
        .run(&[("unknown", HSYNC | VSYNC)])
        .passes();
    Bench::of(TINY, "sync")
        .run(&[("unknown", DE)])
        .passes()
        .says("the porches were not judged");
}

#[test]
#[ignore = "needs iverilog: run tests/run"]
fn de_inside_a_pulse_is_reported() {
    let bench = Bench::of(TINY, "sync-de");
    bench
        .run(&[("h_back", -1), ("h_front", 12)])
        .says("DE is active during the HSYNC pulse");
    bench
        .run(&[("v_back", -1), ("v_front", 6)])
        .says("DE is active during the VSYNC pulse");
}

#[test]
#[ignore = "needs iverilog: run tests/run"]
fn serial_rgb_takes_three_clocks_a_pixel() {
    let sheet = r#"(format: 1, part: "SERIAL", resolution: (16, 8),
        interface: (bus: SerialRgb888, hsync: ActiveHigh, vsync: ActiveHigh, de: ActiveHigh, sample_edge: Falling),
        timing: [(rows: [
            (of: Clock, symbol: "fclk", min: "9", typ: "9.9", max: "12", unit: "MHz"),
            (of: HTotal, symbol: "Th", min: "87", typ: "90", max: "90", unit: "clock"),
            (of: VTotal, symbol: "Tv", exactly: "15", unit: "line"),
        ])])"#;
    let bench = Bench::of(sheet, "sync-de");
    bench
        .run(&[("per_pixel", 3)])
        .passes()
        .measures([16, 6, 3, 5], [8, 2, 2, 3], true)
        .says("pixel clock 3.333 MHz");
    bench
        .run(&[("per_pixel", 3), ("h_front", 7)])
        .breaks(&["Th"])
        .says("is 31 pixels, but must be at most 30");
    bench
        .run(&[("per_pixel", 3), ("low_ps", 62_000)])
        .breaks(&["fclk"]);
}

#[test]
fn does_not_depend_on_the_resolved_timing() {
    let body = |clock| {
        let arguments = [
            "generate",
            "TCG104VGLABANN",
            "--clock",
            clock,
            "--target",
            "verilog-monitor",
            "-o",
            "-",
        ];
        Sandbox::new()
            .panel_gen(&arguments)
            .ok()
            .split_once("`timescale")
            .unwrap()
            .1
            .rsplit_once("endmodule")
            .unwrap()
            .0
            .to_owned()
    };
    assert_eq!(body("25.18MHz"), body("27.69MHz"));
}

#[test]
fn lists_the_rows_that_it_cannot_judge() {
    let sandbox = Sandbox::new();
    generate(
        sandbox.write("tiny.ron", TINY),
        &["tiny.ron", "--mode", "de"],
        "verilog-monitor",
        "monitor.v",
    );
    let text = sandbox.read("monitor.v");
    let listed: Vec<&str> = text
        .lines()
        .filter_map(|line| line.strip_prefix("//   - ")?.split(':').next())
        .collect();
    assert_eq!(
        listed,
        [
            "Thf", "Thp", "Thb", "Ths", "Tvh", "Tvf", "Tvp", "Tvb", "Tvs", "lag", "Tss", "Tds"
        ]
    );
}

#[test]
#[ignore = "needs iverilog and verilator: run tests/run"]
fn is_lint_clean_for_every_built_in_panel_and_in_every_mode() {
    let sandbox = Sandbox::new();
    sandbox
        .panel_gen(&[
            "generate",
            "--all",
            "--target",
            "verilog-monitor",
            "--out-dir",
            ".",
        ])
        .ok();
    for mode in ["sync-de", "sync", "de"] {
        generate(
            sandbox.write("tiny.ron", TINY),
            &["tiny.ron", "--mode", mode],
            "verilog-monitor",
            &format!("{mode}.v"),
        );
    }
    let files: Vec<String> = sandbox
        .list(".")
        .into_iter()
        .filter(|name| name.ends_with(".v"))
        .collect();
    assert!(files.len() >= 13, "{files:?}");
    for file in &files {
        icarus(&sandbox, &[file]);
        lint(&sandbox, &[file]);
    }
}
