//! `panel-gen diff`. Expected figures are the datasheets'.

mod limits;

use panel_gen_tests::{Sandbox, root};
use serde_json::{Value, json};

/// A panel that states all that `diff` compares.
const FULL: &str = r#"(
    format: 1, part: "FULL", resolution: (480, 272), source: (transcription: Whole),
    interface: (bus: Lvds(Vesa24), hsync: ActiveLow, vsync: ActiveLow, de: ActiveHigh),
    timing: [(modes: [De], rows: [
        (of: Clock,  symbol: "fclk", min: "8",   typ: "9",   max: "12",  unit: "MHz"),
        (of: HTotal, symbol: "Th",   min: "490", typ: "525", max: "605", unit: "clock"),
        (of: VTotal, symbol: "Tv",   min: "275", typ: "286", max: "335", unit: "line"),
    ])],
    straps: [(selects: Scan(Normal), pins: [("FLIP", Low)])],
    power: (on: [Supply("VDD"), Signals], off: [Signals, Supply("VDD")]),
    connectors: [(name: "CN1", part: "X-8", pitch_mm: "0.5", pins: [
        (pin: 1, name: "GND", is: Ground), (pin: 2, name: "VDD", is: Supply),
        (pin: 3, name: "VGL", is: Supply),
        (pin: 4, name: "FLIP", is: Strap), (pin: 5, name: "RX0+", is: Lvds),
        (pin: 6, name: "NC", is: NotConnected),
        (pin: 7, name: "A", is: Anode), (pin: 8, name: "K", is: Cathode),
    ])],
    absolute_maxima: [(rows: [(of: InputVoltage, min: "-0.3", max: "6", unit: "V")])],
    environment: [(rows: [
        (of: OperatingTemperature, min: "-20", max: "70", unit: "°C"),
        (of: StorageTemperature,   min: "-30", max: "80", unit: "°C"),
    ])],
    electrical: [(rows: [
        (of: Supply, symbol: "VDD", min: "3.0", typ: "3.3", max: "3.6", unit: "V"),
        (of: Supply, symbol: "VGL", min: "-8", typ: "-7", max: "-6", unit: "V"),
        (of: SupplyCurrent("VDD"), max: "100", unit: "mA"), (of: SupplyCurrent("VGL"),
        max: "1", unit: "mA"),
        (of: InputHigh, min: "0.7*VDD", max: "VDD", unit: "V"),
        (of: InputLow, min: "0", max: "0.8", unit: "V"),
    ])],
    backlight: (kind: LedStrings, count: 1, tables: [(rows: [
        (of: LedCurrent, min: "30", typ: "40", max: "50", unit: "mA"),
        (of: LedVoltage, max: "19", unit: "V"),
    ])]),
    mechanics: (outline_mm: ("105", "67"), depth_mm: "3", active_area_mm: ("95.04", "53.856")),
)"#;

/// The report of `diff ARGUMENTS --json`, whose exit status must agree with it.
#[track_caller]
fn report(folder: &Sandbox, arguments: &[&str]) -> Value {
    let run = folder.panel_gen(&[&["diff", "--json"], arguments].concat());
    let report: Value = serde_json::from_str(&run.stdout).unwrap_or_else(|_| panic!("{run:?}"));
    run.exits(i32::from(report["verdict"] == "No"));
    report
}

/// `FULL` against itself with a text replaced.
#[track_caller]
fn changed(from: &str, to: &str) -> Value {
    assert!(FULL.contains(from), "{from}");
    let folder = Sandbox::new();
    folder
        .write("a.ron", FULL)
        .write("b.ron", FULL.replace(from, to));
    report(&folder, &["a.ron", "b.ron"])
}

fn findings(report: &Value) -> impl Iterator<Item = &Value> {
    report["findings"].as_array().unwrap().iter()
}

#[track_caller]
fn finding<'a>(report: &'a Value, subject: &str) -> &'a Value {
    findings(report)
        .find(|finding| finding["subject"] == subject)
        .unwrap_or_else(|| panic!("no {subject}: {report:#}"))
}

#[test]
fn pin_33_is_what_harms_tcg075_in_place_of_thg057() {
    let report = report(&Sandbox::new(), &["THG057VG1AC", "TCG075VGLDA"]);
    assert_eq!(
        (&report["verdict"], &report["timing_is_legal"]),
        (&json!("No"), &json!(true))
    );
    let first = &report["findings"][0];
    assert_eq!(
        [&first["severity"], &first["a"], &first["b"]],
        ["Damages", "GND (ground)", "VINB (backlight supply)"]
    );
    assert_eq!(first["pins"], json!([33]));
    for (subject, severity) in [
        ("pins 1 to 32", "Same"),
        ("timing", "Same"),
        ("pin count", "Fails"),
        ("backlight", "Fails"),
        ("outline", "Depends"),
        ("input high", "Depends"),
        ("operating temperature", "Harmless"),
        // THG057's row is empty.
        ("VDD current", "Unknown"),
    ] {
        assert_eq!(finding(&report, subject)["severity"], severity, "{subject}");
    }
    let order = ["Damages", "Fails", "Depends", "Unknown", "Harmless", "Same"];
    assert!(
        findings(&report)
            .map(|finding| order.iter().position(|&name| finding["severity"] == name))
            .is_sorted()
    );
}

#[test]
fn the_manual_shows_the_real_output() {
    let output = Sandbox::new()
        .panel_gen(&["diff", "THG057VG1AC", "TCG075VGLDA"])
        .exits(1)
        .stdout;
    let manual = std::fs::read_to_string(root().join("docs/diff.md")).unwrap();
    let shown = manual
        .split_once("diff THG057VG1AC TCG075VGLDA\n")
        .unwrap()
        .1
        .split_once("```")
        .unwrap()
        .0;
    let mut lines = output.lines();
    for line in shown.lines().filter(|line| line.trim() != "...") {
        assert!(
            lines.any(|real| real == line),
            "`{line}` is not in:\n{output}"
        );
    }
}

#[test]
fn each_difference_has_its_severity() {
    let same = changed("FULL", "TWIN");
    assert_eq!(same["verdict"], "Yes");
    assert!(
        findings(&same).all(|finding| finding["severity"] == "Same"),
        "{same:#}"
    );

    let (vdd, vgl) = (
        r#"min: "3.0", typ: "3.3", max: "3.6""#,
        r#"min: "-8", typ: "-7", max: "-6""#,
    );
    let (ground, lane) = (r#""GND", is: Ground"#, r#""RX0+", is: Lvds"#);
    for (from, to, subject, severity) in [
        (
            vdd,
            r#"min: "1.7", typ: "1.8", max: "1.9""#,
            "VDD",
            "Damages",
        ),
        (vdd, r#"typ: "1.8""#, "VDD", "Damages"),
        (vdd, r#"min: "4.5", typ: "5", max: "5.5""#, "VDD", "Fails"),
        (
            vdd,
            r#"min: "3.2", typ: "3.3", max: "3.4""#,
            "VDD",
            "Depends",
        ),
        (
            vdd,
            r#"min: "2.7", typ: "3.3", max: "3.6""#,
            "VDD",
            "Harmless",
        ),
        (vdd, r#"typ: "3.3""#, "VDD", "Unknown"),
        (vgl, r#"min: "-5", typ: "-4", max: "-3""#, "VGL", "Damages"),
        (vgl, r#"min: "-12", typ: "-11", max: "-10""#, "VGL", "Fails"),
        (vgl, r#"min: "6", typ: "7", max: "8""#, "VGL", "Damages"),
        ("VDD", "VCC", "VDD / VCC", "Same"),
        (r#"max: "100""#, r#"max: "101""#, "VDD current", "Depends"),
        (r#"max: "100""#, r#"max: "99""#, "VDD current", "Harmless"),
        ("0.7*VDD", "0.8*VDD", "input high", "Depends"),
        (
            r#"min: "0.7*VDD", max: "VDD""#,
            r#"min: "1.2", max: "1.9""#,
            "input high",
            "Damages",
        ),
        (
            r#"max: "0.8""#,
            r#"max: "0.3*VDD""#,
            "input low",
            "Harmless",
        ),
        (ground, r#""VDD", is: Supply"#, "pin 1", "Damages"),
        (ground, r#""EN", is: Control"#, "pin 1", "Fails"),
        (ground, r#""TE", is: Control, io: Out"#, "pin 1", "Damages"),
        (ground, r#""NC", is: NotConnected"#, "pin 1", "Harmless"),
        (lane, ground, "pin 5", "Damages"),
        (lane, r#""RX0-", is: Lvds"#, "pin 5", "Unknown"),
        (lane, r#""EN", is: Control"#, "pin 5", "Fails"),
        (
            r#"(pin: 6, name: "NC", is: NotConnected),"#,
            "",
            "pin 6",
            "Unknown",
        ),
        (r#""NC", is: NotConnected"#, lane, "pin 6", "Fails"),
        (
            r#""K", is: Cathode"#,
            r#""A", is: Anode"#,
            "pin 8",
            "Damages",
        ),
        (
            r#"("FLIP", Low)"#,
            r#"("FLIP", High)"#,
            "level on pin 4",
            "Fails",
        ),
        ("X-8", "Y-8", "connector", "Depends"),
        (r#"pitch_mm: "0.5""#, r#"pitch_mm: "1.0""#, "pitch", "Fails"),
        (r#"pitch_mm: "0.5""#, r#"pitch_mm: "0.50""#, "pitch", "Same"),
        (
            r#"min: "30", typ: "40", max: "50""#,
            r#"typ: "20", max: "25""#,
            "backlight current",
            "Damages",
        ),
        (
            r#"max: "19""#,
            r#"max: "25""#,
            "backlight voltage",
            "Depends",
        ),
        ("count: 1", "count: 2", "strings or tubes", "Fails"),
        ("Vesa24", "Jeida24", "bus", "Fails"),
        ("Vesa24", "Unknown", "bus", "Unknown"),
        ("[De]", "[SyncDe]", "mode", "Fails"),
        ("de: ActiveHigh", "de: ActiveLow", "DE polarity", "Fails"),
        (", de: ActiveHigh", "", "DE polarity", "Unknown"),
        (
            "de: ActiveHigh",
            r#"de: ActiveHigh, needs_init: "SPI""#,
            "init sequence",
            "Fails",
        ),
        (
            r#"on: [Supply("VDD"), Signals]"#,
            r#"on: [Signals, Supply("VDD")]"#,
            "power-on sequence",
            "Fails",
        ),
        (r#"("105", "67")"#, r#"("105", "68")"#, "outline", "Depends"),
        (r#"depth_mm: "3""#, r#"depth_mm: "2""#, "depth", "Harmless"),
        (
            r#"min: "-20", max: "70""#,
            r#"min: "0", max: "70""#,
            "operating temperature",
            "Depends",
        ),
        (
            r#"min: "-30", max: "80""#,
            r#"max: "80""#,
            "storage temperature",
            "Unknown",
        ),
    ] {
        let report = changed(from, to);
        assert_eq!(
            finding(&report, subject)["severity"],
            severity,
            "{from} -> {to}"
        );
        assert_ne!(
            report["verdict"] == "Yes",
            ["Damages", "Fails", "Depends", "Unknown"].contains(&severity),
            "{to}"
        );
    }
}

#[test]
fn a_timing_that_suits_both_is_found_or_its_conflict_named() {
    let clock = r#"min: "8",   typ: "9",   max: "12""#;
    let faster = changed(clock, r#"min: "10", typ: "11", max: "13""#);
    assert_eq!(
        (
            &faster["timing_is_legal"],
            &faster["shared_timing"]["pixel_clock_hz"]
        ),
        (&json!(false), &json!(10_000_000))
    );
    assert!(
        finding(&faster, "timing")["notes"]
            .to_string()
            .contains("fclk: the pixel clock is 9 MHz, and must be at least 10 MHz")
    );

    let apart = changed(clock, r#"min: "13", typ: "14", max: "15""#);
    assert_eq!(apart["shared_timing"], Value::Null);
    let notes = finding(&apart, "timing")["notes"].to_string();
    assert!(
        notes.contains("A's fclk: the pixel clock must be at most 12 MHz")
            && notes.contains("B's fclk"),
        "{notes}"
    );

    assert_eq!(
        finding(&changed(clock, r#"typ: "12""#), "timing")["severity"],
        "Unknown"
    );
    let other_size = report(&Sandbox::new(), &["TCG104VGLABANN", "TCG121SVLPBANN"]);
    assert_eq!(
        (
            &finding(&other_size, "resolution")["severity"],
            &other_size["shared_timing"]
        ),
        (&json!("Fails"), &Value::Null)
    );
}

#[test]
fn b_follows_the_choices_made_for_a() {
    let report = report(
        &Sandbox::new(),
        &[
            "THG057VG1AC",
            "TCG075VGLDA",
            "--mode=sync",
            "--scan=mirror-x",
            "--clock=24MHz",
        ],
    );
    assert_eq!(
        (
            &report["b"]["mode"],
            &report["shared_timing"]["pixel_clock_hz"]
        ),
        (&json!("Sync"), &json!(24_000_000))
    );
    let strap = finding(&report, "level on pin 30");
    assert_eq!([&strap["severity"], &strap["b"]], ["Same", "R/L high"]);
}

#[test]
fn colour_bits_count_from_the_top() {
    let panel = |bus: &str, bits: u8| {
        let pin = |(channel, name): (u8, &str), bit: u8| match bit.checked_sub(8 - bits) {
            Some(own) => format!(
                "(pin: {}, name: \"{name}{own}\", is: {name}({own})),",
                channel * 8 + bit + 1
            ),
            None => format!(
                "(pin: {}, name: \"GND\", is: Ground),",
                channel * 8 + bit + 1
            ),
        };
        let pins: String = (0..)
            .zip(["Red", "Green", "Blue"])
            .flat_map(|colour| (0..8).map(move |bit| pin(colour, bit)))
            .collect();
        format!(
            r#"(format: 1, part: "P", resolution: (480, 272), interface: (bus: {bus}),
                connectors: [(name: "CN", pins: [{pins}])],
                timing: [(rows: [(of: Clock, typ: "9", unit: "MHz")])])"#
        )
    };
    let folder = Sandbox::new();
    folder
        .write("666.ron", panel("Rgb666", 6))
        .write("888.ron", panel("Rgb888", 8));
    let wider = report(&folder, &["666.ron", "888.ron"]);
    assert!(
        findings(&wider)
            .filter(|finding| finding["topic"] == "Pinout")
            .all(|finding| finding["severity"] == "Harmless"),
        "{wider:#}"
    );
    assert_eq!(
        report(&folder, &["888.ron", "666.ron"])["findings"][0]["severity"],
        "Damages"
    );
}

#[test]
fn what_a_file_lacks_is_unknown() {
    let folder = Sandbox::new();
    let bare = r#"(format: 1, part: "BARE", resolution: (480, 272), timing: [(modes: [De], rows: [
        (of: Clock, typ: "9", unit: "MHz"), (of: HTotal, typ: "525", unit: "clock"),
        (of: VTotal, typ: "286", unit: "line")])])"#;
    folder.write("bare.ron", bare).write("full.ron", FULL);
    for pair in [
        ["bare.ron", "bare.ron"],
        ["bare.ron", "full.ron"],
        ["full.ron", "bare.ron"],
    ] {
        let report = report(&folder, &pair);
        assert_eq!(report["verdict"], "Maybe");
        let known: Vec<_> = findings(&report)
            .filter(|each| each["severity"] != "Unknown")
            .map(|each| &each["subject"])
            .collect();
        assert_eq!(known, ["mode", "resolution", "timing"], "{pair:?}");
        for topic in [
            "Pinout",
            "Supplies",
            "LogicLevels",
            "Backlight",
            "Outline",
            "Temperature",
        ] {
            assert!(
                findings(&report).any(|finding| finding["topic"] == topic),
                "{topic}"
            );
        }
    }
}

#[test]
fn every_built_in_panel_can_replace_itself() {
    let folder = Sandbox::new();
    for part in [
        "TCG121SVLPBANN",
        "TCG104VGLABANN",
        "TCG075VGLDA",
        "THG057VG1AC",
        "AT070TN92",
        "LQ043T3DX02",
        "N156HGE",
        "ST7262",
    ] {
        let report = report(&folder, &[part, part]);
        assert!(
            findings(&report)
                .all(|each| each["severity"] == "Same" || each["severity"] == "Unknown"),
            "{report:#}"
        );
    }
}

#[test]
fn both_bad_names_are_reported() {
    Sandbox::new()
        .panel_gen(&["diff", "lost.ron", "gone.ron"])
        .exits(2)
        .says("lost.ron")
        .says("gone.ron");
}
