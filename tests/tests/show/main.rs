//! `panel-gen show`, and that it and the bring-up sheet leave out nothing that was transcribed.

use std::collections::HashSet;

use panel_gen_tests::Sandbox;
use serde_json::Value;

const EVERY_FIELD: &str = include_str!("every-field.ron");

fn show(arguments: &[&str]) -> String {
    Sandbox::new()
        .panel_gen(&[&["show"], arguments].concat())
        .clean()
}

/// Asserts that the text has these lines, in this order, whatever their spacing.
#[track_caller]
fn assert_lines(text: &str, expected: &[&str]) {
    let mut lines = text
        .lines()
        .map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "));
    for wanted in expected {
        assert!(
            lines.any(|line| line == *wanted),
            "no `{wanted}` in its place in:\n{text}"
        );
    }
}

#[test]
fn the_timing_and_the_assumptions_come_before_the_tables() {
    assert_lines(
        &show(&["tcg104vglabann"]),
        &[
            "Kyocera TCG104VGLABANN-AN50",
            "Specification TQ3C-8EAF0-E1YAG18-00, revision 00, 2012-07-25",
            "Can also be driven as 640x480 in sync mode",
            "Horizontal, pixels 640 16 96 48 800",
            "Vertical, lines 480 11 2 32 525",
            "Refresh rate 59.952 Hz",
            "Pixel clock (22.66) 25.18 (27.69) MHz 1/Tc, section 8-1",
            "Line period (30) 31.771 µs TH, section 8-1",
            "Horizontal back porch 44 [1] 48 TH-664 = 136 [1] clocks The, section 8-2",
            "Assumptions and corrections",
            "Corrected the unit of `TVh` is clock, printed as \"ns\" its limits count clocks",
            "normal scan yes R/L (pin 11) low, U/D (pin 10) high",
            "Clock frequency 1/Tc (22.66) (25.18) (27.69) MHz",
            "Vertical start position [1] TVs = (34) line read as the vertical sync + back porch",
            "[2] Corrected from \"ns\": its limits count clocks",
            "16 B5 blue bit 5 in MSB",
            "Outline 240.7 × (180.2) mm",
        ],
    );
}

#[test]
fn choices_change_the_timing_the_limits_and_the_straps() {
    assert_lines(
        &show(&["TCG075VGLDA", "--mode", "sync"]),
        &[
            "Straps R/L low, U/D high, ENAB low",
            "- never hold ENAB high",
            "Horizontal, pixels 640 16 40 104 800",
            "DE active high, not read in this mode",
            "Horizontal back porch 104 [1] 104 104 [1] clocks C104, section 8-2",
            "sync mode yes ENAB (pin 27) low",
        ],
    );
}

#[test]
fn blank_and_tbd_cells_never_become_numbers() {
    let lines = [
        "Permissible ripple VRP TBD mVp-p VDD = 3.3 V",
        "Active area 115.2 × 86.4 mm [1]",
        "Mass (TBD) g",
    ];
    assert_lines(&show(&["THG057VG1AC"]), &lines);
}

#[test]
fn columns_line_up_within_120_characters() {
    for part in built_in() {
        let text = Sandbox::new().panel_gen(&["show", &part]).ok();
        assert_eq!(
            text.lines()
                .find(|line| line.chars().count() > 120 || line.ends_with(' ')),
            None
        );
    }
    let table = "  Item                  Symbol   Min  Max  Unit\n  \
                 --------------------  ------  ----  ---  ----\n  \
                 Supply voltage        VDD        0  4.0  V\n  \
                 Input signal voltage  Vin     -0.3  6.0  V\n";
    assert!(show(&["THG057VG1AC"]).contains(table));
}

#[test]
fn control_characters_do_not_reach_the_terminal() {
    let text = EVERY_FIELD
        .replace("Note\"", "\\u{1b}[2J\\r\\u{7}\"")
        .replace("xVendor", "a\\u{1b}b")
        .replace("Why\"", "\\u{9b}\"");
    let shown = Sandbox::new()
        .write("odd.ron", text)
        .panel_gen(&["show", "odd.ron"])
        .ok();
    assert!(shown.contains("xPin [2J"));
    assert_eq!(shown.chars().find(|&c| c.is_control() && c != '\n'), None);
}

fn built_in() -> Vec<String> {
    Sandbox::new()
        .panel_gen(&["list", "--json"])
        .json()
        .as_array()
        .unwrap()
        .iter()
        .map(|each| each["part"].as_str().unwrap().to_owned())
        .collect()
}

/// Runs of letters, digits and decimal points. Long cells wrap, so texts are compared word by word.
fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '.')
        .map(|word| word.trim_matches('.'))
        .filter(|word| !word.is_empty())
}

/// Every text and number of a datasheet, apart from the names of kinds, which are shown in words.
fn facts(value: &Value, out: &mut Vec<String>) {
    const KINDS: [&str; 14] = [
        "format",
        "basis",
        "of",
        "is",
        "io",
        "selects",
        "modes",
        "kind",
        "display",
        "normally",
        "transcription",
        "on",
        "off",
        "resolution",
    ];
    const PLAIN_KINDS: [&str; 12] = [
        "ActiveLow",
        "ActiveHigh",
        "Rising",
        "Falling",
        "Low",
        "High",
        "Open",
        "Ignored",
        "Rgb565",
        "Rgb666",
        "Rgb888",
        "Dsi",
    ];
    match value {
        // A command is shown in hexadecimal, and a wait of 0 is left out.
        Value::Object(fields) if fields.contains_key("command") => {
            let bytes = fields["data"].as_array().unwrap().iter();
            let bytes = bytes.chain([&fields["command"]]);
            out.extend(bytes.map(|byte| format!("{:02X}", byte.as_u64().unwrap())));
            out.extend((fields["delay_ms"] != 0).then(|| fields["delay_ms"].to_string()));
        }
        Value::Object(fields) if fields.keys().any(|key| key.ends_with("Lvds")) => {}
        Value::Object(fields) => fields
            .iter()
            .filter(|(key, _)| !KINDS.contains(&key.as_str()))
            .filter(|(key, value)| *key != "wait_ms" || **value != 0)
            .for_each(|(_, value)| facts(value, out)),
        Value::Array(items) => items.iter().for_each(|item| facts(item, out)),
        Value::String(text) if !PLAIN_KINDS.contains(&text.as_str()) => out.push(text.clone()),
        Value::Number(number) => out.push(number.to_string()),
        _ => {}
    }
}

#[test]
fn both_forms_hold_everything_that_was_transcribed() {
    let sandbox = Sandbox::new();
    sandbox.write("full.ron", EVERY_FIELD);
    let mut lacks = Vec::new();
    for panel in built_in().into_iter().chain(["full.ron".to_owned()]) {
        let mut expected: Vec<String> = Vec::new();
        facts(
            &sandbox.panel_gen(&["show", &panel, "--json"]).json()["datasheet"],
            &mut expected,
        );
        assert!(
            expected.len() > 100,
            "{panel} has only {} facts",
            expected.len()
        );
        let page = sandbox
            .panel_gen(&["generate", &panel, "--target", "html", "-o", "-"])
            .ok();
        for shown in [
            &sandbox.panel_gen(&["show", &panel]).ok(),
            page.split_once("<body>").unwrap().1,
        ] {
            let shown: HashSet<&str> = words(shown).collect();
            let missing: Vec<&String> = expected
                .iter()
                .filter(|fact| words(fact).any(|word| !shown.contains(word)))
                .collect();
            if !missing.is_empty() {
                lacks.push(format!("{panel} lacks {missing:?}"));
            }
        }
    }
    assert!(lacks.is_empty(), "{lacks:#?}");
}
