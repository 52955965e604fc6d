//! `check` with no panel.

use serde_json::json;

use super::*;

/// The entries of one part, among those that accept the first timing.
fn entries(found: &Value, part: &str) -> Vec<Value> {
    let panels = found["timings"][0]["panels"].as_array().unwrap().iter();
    panels
        .filter(|panel| panel["part"] == part)
        .cloned()
        .collect()
}

fn for_modeline(line: &str) -> Value {
    Sandbox::new()
        .panel_gen(&["check", "--json", "--modeline", line])
        .json()
}

#[test]
fn only_the_modes_whose_rows_are_kept_are_listed() {
    // In sync mode, AT070TN92 needs 46 clocks and 23 lines from the start of the pulse.
    let modes = |line| {
        let found = entries(&for_modeline(line), "AT070TN92");
        found
            .iter()
            .map(|panel| panel["mode"].clone())
            .collect::<Vec<_>>()
    };
    assert_eq!(
        modes("33.3 800 1010 1030 1056 480 502 512 525"),
        ["De", "Sync"]
    );
    assert_eq!(modes("33.3 800 1000 1030 1056 480 502 512 525"), ["De"]);
    assert!(modes("20 800 1010 1030 1056 480 502 512 525").is_empty());
    assert!(modes("33.3 800 1010 1030 1056 480 502 512 525 interlace").is_empty());
}

#[test]
fn a_polarity_that_differs_is_named() {
    let folder = Sandbox::new();
    folder.write(
        "xorg.conf",
        format!("Modeline \"a\" {LEGAL_VGA} +hsync -vsync"),
    );
    let found = folder.panel_gen(&["check", "xorg.conf", "--json"]).json();
    assert_eq!(
        entries(&found, "TCG104VGLABANN")[0]["differences"],
        json!(["HSYNC polarity must be active low"])
    );
    let text = folder.panel_gen(&["check", "xorg.conf"]).ok();
    assert!(
        text.contains("--mode sync-de; HSYNC polarity must be"),
        "{text}"
    );
}

#[test]
fn finding_none_is_no_error() {
    let arguments = ["check", "--modeline", "9 123 130 140 150 77 80 82 90"];
    assert!(
        Sandbox::new()
            .panel_gen(&arguments)
            .ok()
            .starts_with("No built-in panel accepts")
    );
}

#[test]
fn a_panel_alone_and_a_choice_with_no_panel_are_wrong_usage() {
    for (arguments, cause) in [
        (&["check"][..], "required"),
        (&["check", "mine.ron"], "required"),
        (&["check", "lost.dts"], "cannot read lost.dts"),
        (&["check", "lost.dts", "--vertical=1/1/1/1"], "--horizontal"),
        (
            &["check", "--modeline", LEGAL_VGA, "--mode=de"],
            "--mode needs a panel",
        ),
    ] {
        Sandbox::new().panel_gen(arguments).exits(2).says(cause);
    }
}
