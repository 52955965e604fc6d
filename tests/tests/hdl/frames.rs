//! Whole frames of the reference generator, under the monitor.

use panel_gen_tests::Sandbox;
use regex::{Captures, Regex};

use crate::{
    ALL_HIGH, GENERATOR, Log, POLARITIES, TINY, fixed_panel, generate, icarus, lint, simulate,
    verilate, workbench,
};

/// A panel in one mode, with the timing that its datasheet leads to.
#[derive(Clone, Copy)]
struct Case {
    input: &'static str,
    mode: &'static str,
    hz: u32,
    h: [u32; 4],
    v: [u32; 4],
    de_active_high: bool,
    samples_on_falling: bool,
}

const fn vga(input: &'static str, mode: &'static str, h: [u32; 4]) -> Case {
    Case {
        input,
        mode,
        hz: 25_180_000,
        h,
        v: [480, 11, 2, 32],
        de_active_high: true,
        samples_on_falling: true,
    }
}

const TCG104: Case = vga("TCG104VGLABANN", "sync-de", [640, 16, 96, 48]);
const SMALL: Case = Case {
    input: "tiny.ron",
    hz: 10_000_000,
    h: [16, 6, 3, 5],
    v: [8, 2, 2, 3],
    ..TCG104
};

impl Case {
    fn generate(&self, sandbox: &Sandbox) {
        generate(
            sandbox,
            &[self.input, "--mode", self.mode],
            "verilog",
            "panel.vh",
        );
        generate(
            sandbox,
            &[self.input, "--mode", self.mode],
            "verilog-monitor",
            "monitor.v",
        );
    }

    /// The files and settings of `pattern_bench.v`. `option` starts one that sets a parameter.
    fn arguments(&self, option: &str) -> Vec<String> {
        let parameters = [
            ("CLOCK_HZ", self.hz),
            ("WIDTH", self.h[0]),
            ("HEIGHT", self.v[0]),
            ("SAMPLED", (!self.samples_on_falling).into()),
            ("DE_ACTIVE", self.de_active_high.into()),
        ];
        let de = if self.mode == "sync" {
            "-DDE=valid"
        } else {
            "-DDE=de"
        };
        let words = [de, "pattern_bench.v", "monitor.v"]
            .into_iter()
            .chain(GENERATOR)
            .map(str::to_owned);
        parameters
            .iter()
            .map(|(name, value)| format!("{option}{name}={value}"))
            .chain(words)
            .collect()
    }

    /// Simulates a design whose parameters are off by these amounts.
    fn run(&self, sandbox: &Sandbox, slips: &[(&str, i32)]) -> Log {
        self.generate(sandbox);
        for (name, change) in slips {
            let text = sandbox.read("panel.vh");
            let pattern = Regex::new(&format!(r"(PANEL_{name} +=) (\d+)")).unwrap();
            let slip = |found: &Captures<'_>| {
                format!(
                    "{} {}",
                    &found[1],
                    found[2].parse::<i32>().unwrap() + change
                )
            };
            sandbox.write("panel.vh", pattern.replace(&text, slip).as_ref());
        }
        icarus(
            sandbox,
            &self
                .arguments("-Pbench.")
                .iter()
                .map(String::as_str)
                .collect::<Vec<_>>(),
        );
        simulate(sandbox, &[])
    }

    /// Asserts the timing, and a white border of one pixel with no white inside it.
    #[track_caller]
    fn shows_its_picture(&self, log: &Log) {
        let (width, height) = (self.h[0], self.v[0]);
        let (pixels, border) = (width * height, 2 * (width + height) - 4);
        log.passes()
            .measures(self.h, self.v, self.mode != "de")
            .says(&format!(
                "picture: {pixels} pixels, {border} white, 0 of them inside"
            ));
    }
}

#[test]
#[ignore = "needs iverilog: run tests/run"]
fn the_generator_follows_every_polarity_in_every_mode() {
    for (interface, [hsync, vsync, de, falling]) in POLARITIES {
        let sandbox = workbench();
        sandbox.write("tiny.ron", TINY.replace(ALL_HIGH, interface));
        let [h, v, d] = [hsync, vsync, de].map(u8::from);
        for (mode, levels) in [
            ("sync-de", "high 111, low 111".to_owned()),
            ("sync", format!("high 11{}, low 11{d}", 1 - d)),
            ("de", format!("high {}{}1, low {h}{v}1", 1 - h, 1 - v)),
        ] {
            let case = Case {
                mode,
                de_active_high: de,
                samples_on_falling: falling,
                ..SMALL
            };
            case.shows_its_picture(case.run(&sandbox, &[]).says(&levels));
        }
    }
}

#[test]
#[ignore = "needs iverilog and verilator: run tests/run"]
fn the_generator_takes_porches_of_0_and_totals_that_fill_a_counter() {
    for (h, v) in [
        ([16, 0, 16, 0], [8, 0, 8, 0]),
        ([24, 7, 1, 0], [12, 3, 1, 0]),
        ([28, 0, 1, 4], [13, 0, 1, 3]),
    ] {
        let sandbox = workbench();
        sandbox.write("fixed.ron", fixed_panel(h, v, "10", ""));
        let case = Case {
            input: "fixed.ron",
            h,
            v,
            ..SMALL
        };
        case.shows_its_picture(&case.run(&sandbox, &[]));
        lint(&sandbox, &GENERATOR);
    }
}

#[test]
#[ignore = "needs iverilog: run tests/run"]
fn stock_vga_is_one_line_off_on_tcg075() {
    Case {
        input: "TCG075VGLDA",
        hz: 25_175_000,
        ..TCG104
    }
    .run(&workbench(), &[("V_SYNC_START", -1), ("V_SYNC_END", -1)])
    .breaks(&["TVs"])
    .says("the vertical sync + back porch is 35 lines, but must be exactly 34");
}

mod full {
    use super::*;

    const SVGA: Case = Case {
        input: "TCG121SVLPBANN",
        mode: "de",
        hz: 40_000_000,
        h: [800, 40, 128, 88],
        v: [600, 1, 4, 23],
        ..TCG104
    };

    const KYOCERA: [Case; 8] = [
        SVGA,
        Case {
            mode: "sync",
            ..SVGA
        },
        TCG104,
        vga("TCG075VGLDA", "sync-de", TCG104.h),
        vga("THG057VG1AC", "sync-de", TCG104.h),
        vga("TCG104VGLABANN", "sync", [640, 16, 40, 104]),
        vga("TCG075VGLDA", "sync", [640, 16, 40, 104]),
        vga("THG057VG1AC", "sync", [640, 16, 40, 104]),
    ];

    #[test]
    #[ignore = "needs iverilog: run tests/run --full"]
    fn every_kyocera_panel_and_mode_passes_a_whole_frame() {
        for case in KYOCERA {
            let levels = match case.mode {
                "de" => "high 111, low 001",
                "sync" => "high 110, low 111",
                _ => "high 111, low 111",
            };
            case.shows_its_picture(case.run(&workbench(), &[]).says(levels));
        }
    }

    #[test]
    #[ignore = "needs verilator: run tests/run --full"]
    fn verilator_simulates_the_same_frame() {
        let sandbox = workbench();
        TCG104.generate(&sandbox);
        let arguments = TCG104.arguments("-G");
        TCG104.shows_its_picture(&verilate(
            &sandbox,
            &arguments.iter().map(String::as_str).collect::<Vec<_>>(),
        ));
    }

    #[test]
    #[ignore = "needs iverilog: run tests/run --full"]
    fn a_porch_off_by_one_is_caught() {
        let later = |clocks| [("H_SYNC_START", clocks), ("H_SYNC_END", clocks)];
        for case in KYOCERA {
            // Where the sheet allows a range, this is one past its end.
            let (slips, found) = match (case.input, case.mode) {
                // 24 µs at 40 MHz are 960 clocks.
                ("TCG121SVLPBANN", "de") => (
                    [("H_TOTAL", -97), ("H_SYNC_END", -97)],
                    "line period is 23.975 us",
                ),
                ("TCG121SVLPBANN", _) => (
                    later(-1),
                    "sync + back porch is 217 clocks, but must be exactly 216",
                ),
                (_, "sync") => (
                    later(1),
                    "back porch is 103 clocks, but must be exactly 104",
                ),
                _ => (later(5), "back porch is 43 clocks, but must be at least 44"),
            };
            case.run(&workbench(), &slips)
                .says(found)
                .says("FAIL, errors: 1");
        }
        let early = [("V_SYNC_START", 1), ("V_SYNC_END", 1), ("V_TOTAL", 2)];
        Case {
            mode: "sync",
            ..SVGA
        }
        .run(&workbench(), &early)
        .says("is 28 lines, but must be exactly 27");
    }

    #[test]
    #[ignore = "needs iverilog: run tests/run --full"]
    fn a_wrong_polarity_is_caught() {
        for case in KYOCERA {
            let (slips, found) = match case.mode {
                "de" => ([("DE_ACTIVE_HIGH", -1), ("DE_IDLE_HIGH", 1)], "DE polarity"),
                _ => (
                    [("HSYNC_ACTIVE_HIGH", 1), ("HSYNC_IDLE_HIGH", -1)],
                    "HSYNC polarity",
                ),
            };
            case.run(&workbench(), &slips).says(found);
            case.run(&workbench(), &[("SAMPLE_ON_FALLING_EDGE", -1)])
                .says("Clock edge");
        }
    }

    #[test]
    #[ignore = "needs iverilog: run tests/run --full"]
    fn a_wrong_clock_is_caught() {
        for case in KYOCERA {
            let (hz, max) = match case.input {
                "TCG121SVLPBANN" => (50_000_000, "48"),
                "THG057VG1AC" => (30_000_000, "28.33"),
                _ => (30_000_000, "27.69"),
            };
            Case { hz, ..case }
                .run(&workbench(), &[])
                .breaks(&["1/Tc"])
                .says(&format!("must be at most {max}\n"));
        }
        // A legal clock, at which 800 clocks make too short a line.
        Case {
            hz: 27_690_000,
            ..TCG104
        }
        .run(&workbench(), &[])
        .breaks(&["TH"])
        .says("line period is 28.89");
    }

    #[test]
    #[ignore = "needs yosys: run tests/run --full"]
    fn yosys_makes_an_ice40_netlist_that_shows_the_same_picture() {
        let synthesize = |case: &Case, then: &str| {
            let sandbox = workbench();
            case.generate(&sandbox);
            let script = format!(
                "read_verilog {}; synth_ice40 -top panel_test_pattern; check -assert; {then}",
                GENERATOR.join(" ")
            );
            assert_eq!(sandbox.run("yosys", &["-q", "-p", &script]).clean(), "");
            sandbox
        };
        for case in [SVGA, TCG104] {
            synthesize(
                &case,
                "select -assert-none t:* t:SB_* %d; select -assert-max 150 t:SB_LUT4",
            );
        }
        let models = "write_verilog -noattr netlist.v; write_file cells.v +/ice40/cells_sim.v";
        let sandbox = synthesize(&SMALL, models);
        let mut arguments = SMALL.arguments("-Pbench.");
        arguments.retain(|word| !GENERATOR.contains(&word.as_str()));
        let netlist = [
            "-DNO_ICE40_DEFAULT_ASSIGNMENTS",
            "-s",
            "bench",
            "-o",
            "bench.vvp",
            "cells.v",
            "netlist.v",
        ];
        sandbox
            .run(
                "iverilog",
                &netlist
                    .into_iter()
                    .chain(arguments.iter().map(String::as_str))
                    .collect::<Vec<_>>(),
            )
            .ok();
        SMALL.shows_its_picture(&simulate(&sandbox, &[]));
    }
}
