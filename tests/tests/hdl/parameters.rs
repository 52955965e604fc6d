//! The Verilog include file.

use panel_gen_tests::Sandbox;

use crate::{GENERATOR, TINY, fixed_panel, generate, icarus, lint, simulate, workbench};

/// At 500.1 MHz these are 1500.3 and 3500.7 clocks, and more clocks than 32 bits hold.
pub const SLOW_POWER: &str = r#"power: (on: [Supply("VDD"), Signals], off: [Signals, Supply("VDD")], rows: [
    (of: OnDelay(Supply("VDD"), Signals), min: "3", max: "7", unit: "us"),
    (of: OffTime, min: "10", unit: "s"),
]),"#;

/// Asserts the values that Icarus reads.
#[track_caller]
fn assert_values(sandbox: &Sandbox, input: &[&str], expected: &[(&str, u64)]) {
    generate(sandbox, input, "verilog", "panel.vh");
    let shown: String = expected
        .iter()
        .map(|(name, _)| format!("$display(\"{name} %0d\", PANEL_{name});\n"))
        .collect();
    sandbox.write(
        "show.v",
        format!("module show;\n`include \"panel.vh\"\ninitial begin\n{shown}end\nendmodule\n"),
    );
    icarus(sandbox, &["show.v"]);
    lint(sandbox, &["show.v"]);
    let expected: String = expected
        .iter()
        .map(|(name, value)| format!("{name} {value}\n"))
        .collect();
    assert_eq!(simulate(sandbox, &[]).0, expected);
}

#[test]
#[ignore = "needs iverilog and verilator: run tests/run"]
fn has_sync_positions_counter_widths_and_delays_in_clocks() {
    let expected = [
        ("H_SYNC_START", 840),
        ("H_SYNC_END", 968),
        ("V_SYNC_START", 601),
        ("V_SYNC_END", 605),
        ("H_COUNTER_BITS", 11),
        ("V_COUNTER_BITS", 10),
        // 200 ms and 1 s at 40 MHz.
        ("POWER_ON_BACKLIGHT_MIN_CLOCKS", 8_000_000),
        ("POWER_OFF_SIGNALS_MIN_CLOCKS", 8_000_000),
        ("POWER_OFF_TIME_MIN_CLOCKS", 40_000_000),
        ("POWER_COUNTER_BITS", 26),
    ];
    assert_values(&Sandbox::new(), &["TCG121SVLPBANN"], &expected);
}

#[test]
#[ignore = "needs iverilog and verilator: run tests/run"]
fn delays_round_to_the_safe_side_and_widen_past_32_bits() {
    let sandbox = Sandbox::new();
    let sheet = fixed_panel([1000, 8, 8, 8], [500, 4, 4, 5], "500.1", SLOW_POWER);
    let expected = [
        ("POWER_ON_SIGNALS_MIN_CLOCKS", 1501),
        ("POWER_ON_SIGNALS_MAX_CLOCKS", 3500),
        ("POWER_OFF_TIME_MIN_CLOCKS", 5_001_000_000),
        ("POWER_COUNTER_BITS", 33),
        // Totals of 1024 and 513.
        ("H_COUNTER_BITS", 10),
        ("V_COUNTER_BITS", 10),
    ];
    assert_values(sandbox.write("slow.ron", sheet), &["slow.ron"], &expected);
}

#[test]
#[ignore = "needs iverilog and verilator: run tests/run"]
fn an_unused_wire_idles_where_its_strap_says() {
    let sandbox = Sandbox::new();
    let levels = |[h, v, de]: [u64; 3]| {
        [
            ("HSYNC_IDLE_HIGH", h),
            ("VSYNC_IDLE_HIGH", v),
            ("DE_IDLE_HIGH", de),
        ]
    };
    // Both have active-low syncs. One wants them high in DE mode, and the other grounded.
    assert_values(&sandbox, &["AT070TN92", "--mode", "de"], &levels([1, 1, 0]));
    assert_values(&sandbox, &["ST7262", "--mode", "de"], &levels([0, 0, 0]));
    assert_values(&sandbox, &["ST7262", "--mode", "sync"], &levels([1, 1, 0]));
}

#[test]
#[ignore = "needs iverilog and verilator: run tests/run"]
fn carries_a_controllers_clock_and_dividers() {
    let input = [
        "TCG104VGLABANN",
        "--controller",
        "ice40",
        "--source-clock",
        "12MHz",
    ];
    // 12 MHz × 67 / 32, as `icepll -i 12 -o 25.18` has it.
    let expected = [
        ("PIXEL_CLOCK_HZ", 25_125_000),
        ("SOURCE_CLOCK_HZ", 12_000_000),
        ("CLOCK_DIVR", 0),
        ("CLOCK_DIVF", 66),
        ("CLOCK_DIVQ", 5),
        ("CLOCK_FILTER_RANGE", 1),
    ];
    assert_values(&Sandbox::new(), &input, &expected);
}

#[test]
#[ignore = "needs iverilog and verilator: run tests/run"]
fn every_built_in_panel_is_lint_clean_in_the_two_modules_of_the_generator() {
    let sandbox = workbench();
    sandbox
        .panel_gen(&[
            "generate",
            "--all",
            "--target",
            "verilog",
            "--out-dir",
            "all",
        ])
        .ok();
    let files = sandbox.list("all");
    assert!(files.len() >= 10, "{files:?}");
    for file in &files {
        generate(
            &sandbox,
            &[file.trim_end_matches(".vh")],
            "verilog",
            "panel.vh",
        );
        icarus(&sandbox, &GENERATOR);
        lint(&sandbox, &GENERATOR);
    }
    let includes: String = files
        .iter()
        .map(|file| format!("`include \"all/{file}\"\n"))
        .collect();
    sandbox.write(
        "several.v",
        format!("module several;\n{includes}endmodule\n"),
    );
    icarus(&sandbox, &["several.v"]);
    lint(&sandbox, &["several.v"]);
}

#[test]
#[ignore = "needs verilator: run tests/run"]
fn leaves_the_users_own_warnings_on() {
    let sandbox = Sandbox::new();
    generate(&sandbox, &["TCG104VGLABANN"], "verilog", "panel.vh");
    sandbox.write(
        "own.v",
        "module own;\n`include \"panel.vh\"\nlocalparam FORGOTTEN = 1;\nendmodule\n",
    );
    let run = sandbox
        .run("verilator", &["--lint-only", "-Wall", "own.v"])
        .exits(1)
        .says("FORGOTTEN");
    assert!(!run.stderr.contains("not used: 'PANEL_"), "{}", run.stderr);
}

#[test]
#[ignore = "needs iverilog and verilator: run tests/run"]
fn a_files_text_is_never_a_pragma_or_code() {
    let sandbox = Sandbox::new();
    for text in [
        "verilator nonsense",
        "synopsys full_case",
        r#"a \" %s `b */ \\"#,
    ] {
        let sheet = TINY
            .replace("\"Thf\"", &format!("\"{text}\""))
            .replace("part:", &format!("vendor: \"{text}\", part:"))
            .replace("Data set-up", &format!("data {text}"));
        sandbox
            .write("tiny.ron", sheet)
            .write("top.v", "module top;\n`include \"panel.vh\"\nendmodule\n");
        generate(&sandbox, &["tiny.ron"], "verilog", "panel.vh");
        generate(&sandbox, &["tiny.ron"], "verilog-monitor", "monitor.v");
        generate(&sandbox, &["tiny.ron"], "systemverilog", "panel_pkg.sv");
        icarus(&sandbox, &["top.v"]);
        icarus(&sandbox, &["monitor.v"]);
        lint(&sandbox, &["panel_pkg.sv", "top.v"]);
        lint(&sandbox, &["monitor.v"]);
    }
}
