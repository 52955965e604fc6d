//! The limits that a board must keep to, and the list of what is not compared.

use panel_gen::PanelSource;
use panel_gen::diff::{self, Comparison, Severity, Severity::*, Verdict};

/// A made-up panel with a limit of each kind.
const PANEL: &str = r#"(
    format: 1, part: "LIMITS", resolution: (480, 272),
    interface: (bus: Rgb888, hsync: ActiveLow, vsync: ActiveLow, de: ActiveHigh,
        sample_edge: Rising),
    timing: [(rows: [
        (of: Clock, symbol: "1/Tc", min: "8", typ: "10", max: "12", unit: "MHz"),
        (of: HTotal, typ: "580", unit: "clock"), (of: VTotal, typ: "286", unit: "line"),
        (of: Setup, name: "Data set-up", min: "6", unit: "ns"),
        (of: Setup, name: "HSYNC set-up", min: "7", max: "Tc-9", unit: "ns"),
        (of: Hold, name: "Data hold", min: "11", unit: "ns"),
        (of: ClockHigh, min: "30", unit: "ns"), (of: ClockLow, min: "31", unit: "ns"),
        (of: ClockDuty, min: "40", typ: "50", max: "60", unit: "%"),
        (of: SyncSkew, max: "90", unit: "ns"),
    ])],
    power: (on: [Supply("VDD"), Signals, Backlight], off: [Signals, Supply("VDD")], rows: [
        (of: Rise("VDD"), min: "0.2", max: "15", unit: "ms"),
        (of: Fall("VDD"), max: "16", unit: "ms"),
        (of: OnDelay(Supply("VDD"), Signals), min: "17", max: "50", unit: "ms"),
        (of: OnDelay(Signals, Backlight), min: "200", unit: "ms"),
        (of: OffDelay(Signals, Supply("VDD")), min: "0", max: "45", unit: "ms"),
        (of: OffTime, min: "2", unit: "s"),
    ]),
    absolute_maxima: [(rows: [
        (of: Supply, symbol: "VDD", min: "-0.3", max: "4.6", unit: "V"),
        (of: InputVoltage, max: "4.7", unit: "V"),
        (of: LedCurrent, max: "70", unit: "mA"),
    ])],
    environment: [(rows: [(of: StorageHumidity, max: "85", unit: "%")])],
    electrical: [(rows: [
        (of: Supply, symbol: "VDD", min: "3.0", typ: "3.3", max: "3.6", unit: "V"),
        (of: Ripple("VDD"), max: "100", unit: "mV"),
        (of: InputHigh, min: "2", max: "3.5", unit: "V"),
        (of: Other, name: "Inrush current", symbol: "Irush", max: "1.5", unit: "A"),
    ])],
    backlight: (kind: LedStrings, count: 2, tables: [(rows: [
        (of: LedCurrent, typ: "40", unit: "mA"), (of: LowestEvenCurrent, min: "5", unit: "mA"),
    ])]),
)"#;

#[track_caller]
fn edited(edits: &[(&str, &str)]) -> String {
    edits.iter().fold(PANEL.to_owned(), |text, (from, to)| {
        assert!(text.contains(from), "{from}");
        text.replace(from, to)
    })
}

#[track_caller]
fn compare(a: &str, b: &str) -> Comparison {
    let (a, b) = (
        PanelSource::from_text("a.ron", a),
        PanelSource::from_text("b.ron", b),
    );
    diff::compare(&a, &b).unwrap()
}

#[track_caller]
fn severity(comparison: &Comparison, subject: &str) -> Severity {
    let point = comparison
        .points()
        .iter()
        .find(|point| point.subject() == subject);
    point
        .unwrap_or_else(|| panic!("no {subject}:\n{comparison}"))
        .severity()
}

#[test]
fn a_stricter_limit_fails_and_a_looser_one_is_harmless() {
    for (column, loose, strict, subject) in [
        ("min", "6", "6.5", "data set-up time"),
        ("min", "7", "8", "HSYNC set-up time"),
        ("max", "Tc-9", "Tc-12", "HSYNC set-up time"),
        ("min", "11", "12", "data hold time"),
        ("min", "30", "35", "clock high time"),
        ("min", "31", "35", "clock low time"),
        ("max", "90", "80", "sync skew"),
        ("min", "0.2", "0.5", "VDD rise time"),
        ("max", "15", "10", "VDD rise time"),
        ("max", "16", "10", "VDD fall time"),
        ("max", "100", "50", "VDD ripple"),
        ("min", "17", "18", "power-on, VDD to signals"),
        ("max", "50", "49", "power-on, VDD to signals"),
        ("min", "200", "250", "power-on, signals to backlight"),
        ("min", "0", "1", "power-off, signals to VDD"),
    ] {
        let [from, to] = [loose, strict].map(|value| format!("{column}: \"{value}\""));
        let stricter = edited(&[(&from, &to)]);
        let forwards = compare(PANEL, &stricter);
        assert_eq!(severity(&forwards, subject), Fails, "{to}");
        assert_eq!(forwards.verdict(), Verdict::No);
        let backwards = compare(&stricter, PANEL);
        assert_eq!(severity(&backwards, subject), Harmless, "{to}");
        assert_eq!(severity(&compare(PANEL, PANEL), subject), Same);
    }
}

#[test]
fn each_other_difference_has_its_severity() {
    let duty = r#"min: "40", typ: "50", max: "60""#;
    let order = r#"on: [Supply("VDD"), Signals, Backlight]"#;
    let rule = r#"rules: [Other("ground the frame")], power:"#;
    for (from, to, subject, expected) in [
        (r#""2", unit: "s""#, r#""3", unit: "s""#, "off time", Fails),
        (
            r#""2", unit: "s""#,
            r#""2000", unit: "ms""#,
            "off time",
            Same,
        ),
        (
            r#"(of: OffTime, min: "2", unit: "s"),"#,
            "",
            "off time",
            Unknown,
        ),
        (duty, r#"min: "45", max: "55""#, "clock duty", Depends),
        (duty, r#"min: "52", max: "60""#, "clock duty", Fails),
        (
            r#""30", unit: "ns""#,
            r#""40", unit: "%""#,
            "clock high time",
            Fails,
        ),
        (
            r#"min: "200""#,
            r#"min: "200", max: "900""#,
            "power-on, signals to backlight",
            Depends,
        ),
        // 13 frames of 580 x 286 clocks take 215.6 ms at 10 MHz.
        (
            r#""200", unit: "ms""#,
            r#""13", unit: "frame""#,
            "power-on, signals to backlight",
            Fails,
        ),
        (r#""4.6""#, r#""4.0""#, "VDD, absolute maximum", Depends),
        (r#""4.6""#, r#""5.0""#, "VDD, absolute maximum", Harmless),
        (r#""4.7""#, r#""3.6""#, "input, absolute maximum", Depends),
        (
            r#""70""#,
            r#""60""#,
            "backlight current, absolute maximum",
            Depends,
        ),
        (
            r#"min: "5""#,
            r#"min: "9""#,
            "current for an even light",
            Depends,
        ),
        (r#""85""#, r#""80""#, "storage humidity", Depends),
        ("power:", rule, "rule", Depends),
        ("VDD", "VCC", "power-on sequence", Same),
        ("VDD", "VCC", "power-on, VDD to signals", Same),
        (
            order,
            r#"on: [Supply("VDD"), Signals, High("ON"), Backlight]"#,
            "power-on sequence",
            Depends,
        ),
    ] {
        let comparison = compare(PANEL, &edited(&[(from, to)]));
        assert_eq!(severity(&comparison, subject), expected, "{to}");
    }
}

#[test]
fn an_absolute_maximum_is_held_against_what_a_runs_at() {
    let a = edited(&[(r#"(of: LedCurrent, max: "70", unit: "mA"),"#, "")]);
    let b = edited(&[
        (r#""70""#, r#""30""#),
        (r#"(of: LedCurrent, typ: "40", unit: "mA"),"#, ""),
    ]);
    let comparison = compare(&a, &b);
    assert_eq!(severity(&comparison, "backlight current"), Unknown);
    assert_eq!(
        severity(&comparison, "backlight current, absolute maximum"),
        Damages
    );
}

#[test]
fn a_delay_across_several_steps_is_held_against_the_sum_of_the_others() {
    let across = |milliseconds: u32| {
        let row = format!(r#"OnDelay(Supply("VDD"), Backlight), min: "{milliseconds}""#);
        let b = edited(&[(r#"OnDelay(Signals, Backlight), min: "200""#, &row)]);
        severity(&compare(PANEL, &b), "power-on, VDD to backlight")
    };
    // A waits for 17 ms and then for 200 ms.
    assert_eq!([216, 217, 218].map(across), [Harmless, Same, Fails]);
}

#[test]
fn a_formula_in_the_clock_period_is_taken_at_a_s_clock() {
    let faster = edited(&[(r#"typ: "10""#, r#"typ: "11""#)]);
    assert_eq!(
        severity(&compare(PANEL, &faster), "HSYNC set-up time"),
        Same
    );
}

#[test]
fn what_is_not_compared_is_listed() {
    let listed = compare(PANEL, PANEL).not_compared().join("\n");
    for expected in [
        "optics",
        "of B: Inrush current (`Irush`)\n",
        "DE set-up time",
    ] {
        assert!(listed.contains(expected), "{expected}: {listed}");
    }
    let lamp = edited(&[("LedStrings", "Cfl"), ("LedCurrent", "LampCurrent")]);
    let comparison = compare(PANEL, &lamp).to_string();
    let (_, listed) = comparison.split_once("\nNot compared\n").unwrap();
    assert!(listed.contains("the backlight's ratings"), "{listed}");
}

#[test]
fn the_library_takes_choices_for_b_and_places_its_errors() {
    let a = PanelSource::named("THG057VG1AC");
    let b = PanelSource::named("TCG075VGLDA").choice("mode", "sync");
    let comparison = diff::compare(&a, &b).unwrap();
    assert!(
        comparison
            .to_string()
            .contains("TCG075VGLDA-G20, 640x480 in sync mode")
    );

    let broken = PanelSource::from_text("b.ron", edited(&[("\"580\"", "\"58o\"")]));
    let diagnostics = diff::compare(&a, &broken).unwrap_err().diagnostics();
    assert_eq!(
        (diagnostics[0].file(), diagnostics[0].line()),
        (Some("b.ron"), Some(7))
    );
}

#[test]
fn a_row_that_b_s_board_waives_is_listed() {
    let a = PanelSource::from_text("a.ron", PANEL);
    let b = PanelSource::from_text(
        "b.ron",
        edited(&[(r#"min: "8", typ: "10""#, r#"min: "11""#)]),
    );
    assert!(!diff::compare(&a, &b).unwrap().timing_is_legal());
    let waived = diff::compare(&a, &b.choice("waive", "1/Tc")).unwrap();
    assert!(waived.timing_is_legal());
    assert!(waived.not_compared().join("\n").contains("B's row `1/Tc`"));
}
