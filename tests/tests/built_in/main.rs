//! The built-in boards and panels against their makers' figures, and files that build on them.

mod boards;
mod commands;
mod dsi;
mod expander;
mod extending;
mod panels;

use panel_gen_tests::Sandbox;
use serde_json::Value;

/// The object `resolved` of `show --json`.
fn resolved(folder: &Sandbox, arguments: &[&str]) -> Value {
    let run = folder.panel_gen(&[&["show", "--json"], arguments].concat());
    run.json()["resolved"].take()
}

/// The clock in kHz, and active/front/sync/back for a line and for a frame.
fn timing_words(timing: &Value) -> String {
    let [h, v] = ["h", "v"].map(|axis| {
        let parts = ["active", "front_porch", "sync", "back_porch"];
        parts.map(|part| timing[axis][part].to_string()).join("/")
    });
    let khz = timing["pixel_clock_hz"].as_u64().unwrap() / 1000;
    format!("{khz} {h} {v}")
}

/// The lines of a table of expected values, without its comments and its padding.
fn expected_lines(table: &str) -> Vec<String> {
    let lines = table.lines().filter(|line| !line.starts_with('#'));
    let squeeze = |line: &str| line.split_whitespace().collect::<Vec<_>>().join(" ");
    lines.map(squeeze).collect()
}

fn board_names() -> Vec<String> {
    let listed = Sandbox::new()
        .panel_gen(&["list", "--boards", "--json"])
        .json();
    let name = |entry: &Value| entry["board"].as_str().unwrap().to_owned();
    listed.as_array().unwrap().iter().map(name).collect()
}
