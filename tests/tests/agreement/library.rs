//! Each built-in panel has its expected timing, in `library.txt` or among the cases of `timing`.

use panel_gen_tests::Sandbox;
use serde_json::Value;

use super::timing::has_case;

/// A resolved panel in the form of a line of `library.txt`.
fn line(part: &str, resolved: &Value) -> String {
    let (timing, polarity) = (&resolved["timing"], &resolved["polarity"]);
    let [h, v] = ["h", "v"].map(|axis| {
        let parts = ["active", "front_porch", "sync", "back_porch"];
        parts.map(|part| timing[axis][part].to_string()).join("/")
    });
    let levels = ["hsync", "vsync", "de"].map(|signal| match polarity[signal].as_str() {
        Some("ActiveHigh") => "+",
        _ => "-",
    });
    let edge = polarity["sample_edge"].as_str().unwrap().to_lowercase();
    let clock = &timing["pixel_clock_hz"];
    format!("{part} {clock} {h} {v} {} {edge}", levels.concat())
}

#[test]
fn each_built_in_panel_has_the_timing_of_its_datasheet() {
    let sandbox = Sandbox::new();
    let listed = sandbox.panel_gen(&["list", "--json"]).json();
    let mut found = Vec::new();
    for entry in listed.as_array().unwrap() {
        let part = entry["part"].as_str().unwrap();
        if !has_case(part) {
            let shown = sandbox.panel_gen(&["show", part, "--json"]).json();
            found.push(line(part, &shown["resolved"]));
        }
    }
    let lines = include_str!("library.txt").lines();
    let lines = lines.filter(|line| !line.starts_with('#'));
    let squeeze = |line: &str| line.split_whitespace().collect::<Vec<_>>().join(" ");
    let mut expected: Vec<String> = lines.map(squeeze).collect();
    found.sort();
    expected.sort();
    assert_eq!(found, expected);
}
