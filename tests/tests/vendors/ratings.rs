//! Several rows for one rating, marks on single cells, and limits that follow the clock.

use serde_json::json;

use crate::{CLOCK, FRAME, LINE, Sheet, assert_has};

fn with_blocks(blocks: &str) -> Sheet {
    Sheet::on_bus("Rgb888", &[CLOCK, LINE, FRAME], blocks)
}

#[test]
fn the_led_current_is_what_holds_at_every_temperature() {
    let sheet = with_blocks(
        r#"backlight: (kind: LedStrings, tables: [(rows: [
               (of: LedCurrent, max: 12, unit: "mA", celsius: 85),
               (of: LedCurrent, min: 15, typ: 20, max: 25, unit: "mA", celsius: 25),
           ])]),
           absolute_maxima: [(rows: [(of: LedCurrent, max: 40, unit: "mA"), (of: LedCurrent, max: 30, unit: "mA")])]"#,
    );
    let header = sheet.prose("c", &[]);
    for line in [
        "BACKLIGHT_MAX_UA 12000",
        "BACKLIGHT_ABS_MAX_UA 30000",
        "DERATING_0_C 25 #define QVGA_BACKLIGHT_DERATING_0_MAX_UA 25000",
        "DERATING_1_C 85 #define QVGA_BACKLIGHT_DERATING_1_MAX_UA 12000",
        "Warning: the backlight's typical 20 mA exceeds the 12 mA",
    ] {
        assert_has(&header, line);
    }
    assert!(
        !header.contains("BACKLIGHT_MIN_UA"),
        "no current suits both rows"
    );
}

#[test]
fn the_tightest_rows_of_a_rail_count_unless_they_are_alternatives() {
    let voltage = |second: &str| {
        let sheet = with_blocks(&format!(
            r#"electrical: [(rows: [(of: Supply, symbol: "VCC", min: "2.7", max: "3.6", unit: "V"),
                                    (of: Supply, symbol: "VCC", {second}, unit: "V")])]"#
        ));
        sheet.resolved(&[])["supplies"][0]["voltage_mv"].take()
    };
    assert_eq!(
        voltage(r#"min: "3.0", max: "3.8""#),
        json!({"min": 3000, "typ": null, "max": 3600})
    );
    assert_eq!(
        voltage(r#"min: "1.7", max: "1.9""#),
        json!({"min": 2700, "typ": null, "max": 3600})
    );
}

#[test]
fn set_up_times_go_to_the_wires_that_their_rows_name() {
    let rows = r#"(of: Setup, min: 6, unit: "ns"), (of: Setup, name: "Data set-up", min: 9, unit: "ns"),
                  (of: Setup, name: "Data enable set-up", min: 12, unit: "ns"),"#;
    let signals = &Sheet::rows(&[CLOCK, LINE, FRAME, rows]).resolved(&[])["signals"];
    let minimums = ["data", "hsync", "de"].map(|wire| &signals[format!("{wire}_setup_ps")]["min"]);
    assert_eq!(minimums, [9000, 6000, 12_000]);
}

#[test]
fn clock_times_in_percent_follow_the_clock() {
    let rows =
        r#"(of: ClockHigh, min: 40, max: 60, unit: "%"), (of: ClockLow, min: 30, unit: "%"),"#;
    let sheet = Sheet::rows(&[CLOCK, LINE, FRAME, rows]);
    // 5 MHz is 200 ns.
    let header = sheet.prose("c", &["--clock", "5MHz"]);
    for line in [
        "HIGH_MIN_PS 80000 ",
        "HIGH_MAX_PS 120000 ",
        "LOW_MIN_PS 60000 ",
    ] {
        assert_has(&header, &format!("QVGA_CLOCK_{line}"));
    }
    let monitor = sheet
        .run("generate", &["--target", "verilog-monitor", "-o", "-"])
        .ok();
    assert_has(
        &monitor,
        "100 * clock_low_ns / clock_ns + 100 * TOLERANCE_NS / clock_ns < 30.0",
    );
}

#[test]
fn times_that_overrun_one_clock_are_a_warning() {
    let rows = r#"(of: Setup, min: 70, unit: "ns"), (of: Hold, min: 70, unit: "ns"),"#;
    let sheet = Sheet::rows(&[CLOCK, LINE, FRAME, rows]);
    sheet.run("show", &[]).clean();
    sheet
        .run("show", &["--clock", "8MHz"])
        .says("add up to 140 ns, and one clock lasts 125 ns");
}

#[test]
fn one_cell_is_overruled_and_the_rest_of_its_row_holds() {
    let total = r#"(of: HTotal, symbol: "Th", min: Overruled(500, "above the typical"), typ: 408, max: 450, unit: "clock"),"#;
    let header = Sheet::rows(&[CLOCK, FRAME, total]).prose("c", &[]);
    assert_has(
        &header,
        "'Th' min is not applied, printed as \"500\" (above the typical)",
    );
    assert_has(&header, "QVGA_H_TOTAL_MAX 450");
    assert!(!header.contains("H_TOTAL_MIN"));
}

#[test]
fn an_unverified_cell_is_named_in_the_output() {
    let clock = r#"(of: Clock, symbol: "f", typ: "6.4", max: Unverified("8", "read from a picture"), unit: "MHz"),"#;
    let header = Sheet::rows(&[clock, LINE, FRAME]).prose("c", &[]);
    assert_has(&header, "Unverified: 'f' max 8 MHz (read from a picture)");
}

#[test]
fn an_open_question_stops_every_command() {
    let row = r#"(of: HSync, typ: 30, unit: "clock", question: "is this the pulse?; then delete this field"),"#;
    let in_row = Sheet::rows(&[CLOCK, LINE, FRAME, row]);
    let at_top = with_blocks(r#"questions: ["is this the pulse?; then delete this field"]"#);
    for sheet in [in_row, at_top] {
        for command in ["lint", "generate"] {
            let run = sheet.run(command, &[]).exits(1);
            run.says("open question: is this the pulse?")
                .says("hint: then delete this field");
        }
    }
}

#[test]
fn a_missed_typical_period_is_named() {
    // 6.4 MHz for 30 µs is 192 clocks: too few for 320 pixels, and enough on two links.
    let sheet = Sheet::rows(&[
        CLOCK,
        r#"(of: LinePeriod, symbol: "Th", typ: 30, unit: "us"),"#,
        FRAME,
    ]);
    assert_has(
        &sheet.prose("c", &[]),
        "against a typical 30 us (Th); 6.4 MHz may be the clock of one of two links",
    );
    // TH is at least 30 µs, so this miss is known to work.
    let fast = Sheet::part("TCG104VGLABANN");
    fast.run("generate", &["--clock", "27.69MHz", "-o", "lcd.h"])
        .clean();
    assert_has(
        &fast.prose("c", &["--clock", "27.69MHz"]),
        "against a typical 31.8 us (TH) (within its limits)",
    );
}

#[test]
fn a_strap_must_not_break_a_rule() {
    let blocks =
        r#"rules: [NeverHold("DE", High)], straps: [(selects: Mode(Sync), pins: [("DE", High)])]"#;
    with_blocks(blocks)
        .run("lint", &[])
        .exits(1)
        .says("never hold DE high");
}
