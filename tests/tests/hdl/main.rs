//! The FPGA targets and the reference generator, handed to simulators, linters and synthesis.

mod frames;
mod litex;
mod manual;
mod monitor;
mod packages;
mod parameters;

use std::collections::BTreeSet;

use panel_gen_tests::{Sandbox, root};

const TINY: &str = include_str!("tiny.ron");

/// The interface of `tiny.ron`, for tests to replace.
const ALL_HIGH: &str = "hsync: ActiveHigh, vsync: ActiveHigh, de: ActiveHigh, sample_edge: Falling";

/// Between them these turn each polarity both ways, and no two polarities alike. Each comes with
/// HSYNC, VSYNC and DE active high, and sampling on the falling edge.
const POLARITIES: [(&str, [bool; 4]); 3] = [
    (
        "hsync: ActiveHigh, vsync: ActiveLow, de: ActiveLow, sample_edge: Falling",
        [true, false, false, true],
    ),
    (
        "hsync: ActiveLow, vsync: ActiveHigh, de: ActiveLow, sample_edge: Rising",
        [false, true, false, false],
    ),
    (
        "hsync: ActiveLow, vsync: ActiveLow, de: ActiveHigh, sample_edge: Rising",
        [false, false, true, false],
    ),
];

/// A panel with one legal timing: active, front porch, sync and back porch, across and down.
fn fixed_panel(h: [u32; 4], v: [u32; 4], mhz: &str, rest: &str) -> String {
    let axis = |letter: char, counts: [u32; 4], unit: &str| {
        let parts = ["FrontPorch", "Sync", "BackPorch"]
            .into_iter()
            .zip(&counts[1..]);
        let rows = parts.map(|(part, count)| {
            format!("(of: {letter}{part}, exactly: {count}, unit: \"{unit}\"),")
        });
        rows.collect::<String>()
    };
    format!(
        "(format: 1, part: \"FIXED\", resolution: ({}, {}), {rest}
          timing: [(rows: [(of: Clock, exactly: {mhz}, unit: \"MHz\"), {} {}])])",
        h[0],
        v[0],
        axis('H', h, "clock"),
        axis('V', v, "line"),
    )
}

/// Writes one target under the prefix that the reference generator and the benches use.
#[track_caller]
fn generate(sandbox: &Sandbox, input: &[&str], target: &str, file: &str) {
    sandbox
        .panel_gen(
            &[
                &["generate"],
                input,
                &["--target", target, "--prefix", "PANEL", "-o", file],
            ]
            .concat(),
        )
        .ok();
}

/// A folder with the reference generator and the benches.
fn workbench() -> Sandbox {
    let sandbox = Sandbox::new();
    for folder in ["hdl", "tests/tests/hdl"] {
        for entry in root().join(folder).read_dir().unwrap().map(Result::unwrap) {
            sandbox.write(entry.file_name(), std::fs::read(entry.path()).unwrap());
        }
    }
    sandbox
}

const GENERATOR: [&str; 2] = ["panel_test_pattern.v", "panel_timing.v"];

/// Compiles Verilog-2001 into `bench.vvp`, with no warning.
#[track_caller]
fn icarus(sandbox: &Sandbox, arguments: &[&str]) {
    assert_eq!(
        sandbox
            .run(
                "iverilog",
                &[&["-g2001", "-Wall", "-o", "bench.vvp"], arguments].concat()
            )
            .clean(),
        ""
    );
}

#[track_caller]
fn simulate(sandbox: &Sandbox, plusargs: &[&str]) -> Log {
    Log(sandbox
        .run("vvp", &[&["-n", "bench.vvp"], plusargs].concat())
        .clean())
}

/// Builds the module `bench` with Verilator, and runs it.
#[track_caller]
fn verilate(sandbox: &Sandbox, arguments: &[&str]) -> Log {
    sandbox
        .run(
            "verilator",
            &[
                &["--binary", "--timing", "--top-module", "bench"],
                arguments,
            ]
            .concat(),
        )
        .ok();
    Log(sandbox.run(sandbox.path("obj_dir/Vbench"), &[]).ok())
}

#[track_caller]
fn lint(sandbox: &Sandbox, arguments: &[&str]) {
    sandbox
        .run(
            "verilator",
            &[&["--lint-only", "-Wall"], arguments].concat(),
        )
        .clean();
}

/// What a simulation printed.
struct Log(String);

impl Log {
    /// The symbols of the rows, and the names of the rules, that the monitor found broken.
    fn broken(&self) -> BTreeSet<&str> {
        let reports = self
            .0
            .lines()
            .filter_map(|line| Some(line.split_once(" ns: ")?.1));
        reports
            .map(|report| report.split([':', '(']).next().unwrap().trim())
            .collect()
    }

    #[track_caller]
    fn says(&self, text: &str) -> &Self {
        assert!(self.0.contains(text), "no `{text}` in:\n{}", self.0);
        self
    }

    #[track_caller]
    fn passes(&self) -> &Self {
        self.breaks(&[]).says("PASS")
    }

    /// Asserts that exactly these were reported.
    #[track_caller]
    fn breaks(&self, rows: &[&str]) -> &Self {
        assert_eq!(
            self.broken(),
            rows.iter().copied().collect(),
            "in:\n{}",
            self.0
        );
        if rows.is_empty() {
            self
        } else {
            self.says("FAIL, errors")
        }
    }

    /// Asserts the timing that the monitor measured: active, front porch, sync and back porch.
    #[track_caller]
    fn measures(&self, h: [u32; 4], v: [u32; 4], uses_syncs: bool) -> &Self {
        for (axis, [active, front, sync, back]) in [("across", h), ("down", v)] {
            self.says(&if uses_syncs {
                format!(
                    "{axis}: active {active}, front porch {front}, sync {sync}, back porch {back}\n"
                )
            } else {
                format!(
                    "{axis}: active {active}, total {}\n",
                    active + front + sync + back
                )
            });
        }
        self
    }
}
