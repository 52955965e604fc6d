//! The SystemVerilog and VHDL packages.

use panel_gen_tests::Sandbox;

use crate::parameters::SLOW_POWER;
use crate::{ALL_HIGH, POLARITIES, TINY, fixed_panel, generate, lint, simulate};

const NUMBERS: [&str; 8] = [
    "PIXEL_CLOCK_HZ",
    "H_ACTIVE",
    "H_FRONT_PORCH",
    "H_SYNC",
    "H_BACK_PORCH",
    "V_SYNC_START",
    "V_TOTAL",
    "H_COUNTER_BITS",
];
const FLAGS: [&str; 4] = [
    "HSYNC_ACTIVE_HIGH",
    "VSYNC_ACTIVE_HIGH",
    "DE_ACTIVE_HIGH",
    "SAMPLE_ON_FALLING_EDGE",
];

/// Calls `read` with each package in turn, and compares what it prints, one value a line.
fn assert_read_back(target: &str, file: &str, read: impl Fn(&Sandbox) -> String) {
    let sandbox = Sandbox::new();
    let check = |input: &str, numbers: [u32; 8], flags: [bool; 4]| {
        generate(&sandbox, &[input], target, file);
        let values = numbers.into_iter().chain(flags.map(u32::from));
        assert_eq!(
            read(&sandbox),
            values.map(|value| format!("{value}\n")).collect::<String>(),
            "{input}"
        );
    };
    check(
        "TCG121SVLPBANN",
        [40_000_000, 800, 40, 128, 88, 601, 628, 11],
        [false, false, true, true],
    );
    check(
        "TCG104VGLABANN",
        [25_180_000, 640, 16, 96, 48, 491, 525, 10],
        [false, false, true, true],
    );
    for (interface, flags) in POLARITIES {
        sandbox.write("tiny.ron", TINY.replace(ALL_HIGH, interface));
        check("tiny.ron", [10_000_000, 16, 6, 3, 5, 10, 15, 5], flags);
    }
}

/// Writes one target for every built-in panel, and gives the files.
fn all(sandbox: &Sandbox, target: &str) -> Vec<String> {
    sandbox
        .panel_gen(&["generate", "--all", "--target", target, "--out-dir", "."])
        .ok();
    let files = sandbox.list(".");
    assert!(files.len() >= 10, "{files:?}");
    files
}

fn show_systemverilog(sandbox: &Sandbox, names: &[&str]) -> String {
    let shown: String = names
        .iter()
        .map(|name| format!("$display(\"%0d\", {name});\n"))
        .collect();
    sandbox.write(
        "show.sv",
        format!("module show;\nimport panel_pkg::*;\ninitial begin\n{shown}end\nendmodule\n"),
    );
    lint(sandbox, &["panel_pkg.sv", "show.sv"]);
    sandbox
        .run(
            "iverilog",
            &[
                "-g2012",
                "-Wall",
                "-o",
                "bench.vvp",
                "panel_pkg.sv",
                "show.sv",
            ],
        )
        .clean();
    simulate(sandbox, &[]).0
}

#[test]
#[ignore = "needs iverilog and verilator: run tests/run"]
fn icarus_reads_the_systemverilog_package() {
    assert_read_back("systemverilog", "panel_pkg.sv", |sandbox| {
        show_systemverilog(sandbox, &[&NUMBERS[..], &FLAGS].concat())
    });
}

#[test]
#[ignore = "needs verilator: run tests/run"]
fn the_packages_of_all_panels_share_one_design() {
    let sandbox = Sandbox::new();
    let files = all(&sandbox, "systemverilog");
    sandbox.write(
        "top.sv",
        "`timescale 1ns / 1ps\nmodule top(output int o);\nassign o = st7262_pkg::H_TOTAL;\nendmodule\n",
    );
    lint(
        &sandbox,
        &files
            .iter()
            .map(String::as_str)
            .chain(["top.sv"])
            .collect::<Vec<_>>(),
    );
}

#[test]
#[ignore = "needs iverilog and verilator: run tests/run"]
fn a_delay_past_32_bits_is_a_longint_and_vhdl_refuses_it() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "slow.ron",
        fixed_panel([1000, 8, 8, 8], [500, 4, 4, 5], "500", SLOW_POWER),
    );
    generate(&sandbox, &["slow.ron"], "systemverilog", "panel_pkg.sv");
    assert_eq!(
        show_systemverilog(&sandbox, &["POWER_OFF_TIME_MIN_CLOCKS"]),
        "5000000000\n"
    );
    sandbox
        .panel_gen(&["generate", "slow.ron", "--target", "vhdl", "-o", "-"])
        .exits(1)
        .says("POWER_OFF_TIME_MIN_CLOCKS is 5000000000");
}

mod full {
    use super::*;

    #[test]
    #[ignore = "needs ghdl: run tests/run --full"]
    fn ghdl_reads_the_vhdl_package() {
        let values = NUMBERS
            .map(str::to_owned)
            .into_iter()
            .chain(FLAGS.map(|flag| format!("boolean'pos({flag})")));
        let shown: String = values
            .map(|value| format!("write(text, {value}); writeline(output, text);\n"))
            .collect();
        let show = format!(
            "use std.textio.all;\nuse work.panel_pkg.all;\nentity show is end;\narchitecture a of show is begin\n\
             process variable text : line; begin\n{shown}wait; end process;\nend;\n"
        );
        assert_read_back("vhdl", "panel_pkg.vhd", |sandbox| {
            sandbox
                .write("show.vhd", &show)
                .run("ghdl", &["-c", "panel_pkg.vhd", "show.vhd", "-r", "show"])
                .clean()
        });
    }

    #[test]
    #[ignore = "needs ghdl: run tests/run --full"]
    fn every_package_is_vhdl_93_and_2008() {
        let sandbox = Sandbox::new();
        let files = all(&sandbox, "vhdl");
        for standard in ["--std=93", "--std=08"] {
            let options = ["-a", standard, "--warn-error"].into_iter();
            sandbox
                .run(
                    "ghdl",
                    &options
                        .chain(files.iter().map(String::as_str))
                        .collect::<Vec<_>>(),
                )
                .clean();
        }
    }
}
