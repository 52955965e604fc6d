//! `panel-gen check`. Expected figures are the datasheets'.

mod accepting;
mod clocks;
mod configurations;
mod full;
mod judging;
mod round_trip;
mod trees;

use panel_gen_tests::Sandbox;
use serde_json::Value;

const STOCK_VGA: &str = "25.175 640 656 752 800 480 490 492 525";
const LEGAL_VGA: &str = "25.18 640 656 752 800 480 491 493 525";

/// The report of `check ARGUMENTS --json`, whose exit status must agree with it.
#[track_caller]
fn report(folder: &Sandbox, arguments: &[&str]) -> Value {
    let run = folder.panel_gen(&[&["check", "--json"], arguments].concat());
    let report: Value = serde_json::from_str(&run.stdout).unwrap_or_else(|_| panic!("{run:?}"));
    run.exits(i32::from(report["legal"] == false));
    report
}

/// The verdict on the only timing that counts.
#[track_caller]
fn verdict(folder: &Sandbox, arguments: &[&str]) -> Value {
    let mut report = report(folder, arguments);
    assert_eq!(report["timings"].as_array().unwrap().len(), 1, "{report}");
    report["timings"][0].take()
}

/// Each violation's symbol, or else its subject.
fn broken(verdict: &Value) -> Vec<&str> {
    let violations = verdict["violations"].as_array().unwrap().iter();
    violations
        .map(|violation| {
            violation["symbol"]
                .as_str()
                .or(violation["subject"].as_str())
                .unwrap()
        })
        .collect()
}

#[track_caller]
fn assert_has(value: &Value, text: &str) {
    assert!(value.to_string().contains(text), "no `{text}` in {value:#}");
}
