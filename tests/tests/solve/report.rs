//! What `panel-gen solve` prints, and its exit status.

use panel_gen_tests::{Run, Sandbox, assert_snapshot, root};
use serde_json::{Value, json};

use crate::words;

fn solve(arguments: &str) -> Run {
    Sandbox::new().panel_gen(&words(&format!("solve {arguments}")))
}

fn margin<'a>(report: &'a Value, symbol: &str, quantity: &str, relation: &str) -> &'a Value {
    let mut margins = report["margins"].as_array().unwrap().iter();
    margins
        .find(|each| {
            each["symbol"] == symbol && each["quantity"] == quantity && each["relation"] == relation
        })
        .unwrap()
}

#[test]
fn a_divider_from_60_mhz_cannot_drive_tcg104() {
    let run = solve("TCG104VGLABANN --controller divider --source-clock 60MHz").exits(1);
    assert_eq!(run.stdout, "");
    run.says("these 3 limits conflict")
        .says("at least 22.66 MHz")
        .says("at most 27.69 MHz")
        .says("20 MHz and 30 MHz")
        .says("45.32 MHz to 55.38 MHz or of 67.98 MHz to 83.07 MHz would fit");
}

#[test]
fn a_refusal_is_json_too() {
    let run = solve("TCG104VGLABANN --controller divider --source-clock 60MHz --json").exits(1);
    let report: Value = serde_json::from_str(&run.stdout).unwrap();
    assert_eq!(report["fits"], false);
    let notes = report["errors"][0]["notes"].as_array().unwrap();
    assert_eq!(notes.len(), 3);
    assert_eq!(
        notes[0],
        "1/Tc (section 8-1): the pixel clock must be at least 22.66 MHz"
    );
}

#[test]
fn a_divider_from_72_mhz_gives_tcg104_24_mhz() {
    let report = solve("TCG104VGLABANN --controller divider --source-clock 72MHz --json").json();
    assert_eq!(report["fits"], true);
    assert_eq!(
        report["clocking"],
        json!({
            "controller": "divider",
            "source_hz": 72_000_000,
            "settings": [{"name": "DIVIDER", "value": 3}],
        })
    );
    assert_eq!(report["timing"]["pixel_clock_hz"], 24_000_000);
    // 24 MHz / (800 x 525)
    assert_eq!(report["timing"]["refresh_millihertz"], 57_143);
    assert_eq!(
        margin(&report, "1/Tc", "PixelClock", "AtLeast")["margin"],
        24_000_000 - 22_660_000
    );
    assert_eq!(
        margin(&report, "1/Tc", "PixelClock", "AtMost")["margin"],
        27_690_000 - 24_000_000
    );
    assert_eq!(
        margin(&report, "TH", "LinePeriod", "AtLeast")["margin"],
        3_333_333
    );
    assert_eq!(
        margin(&report, "The", "HBackPorch", "AtMost")["margin"],
        800 - 664 - 48
    );
    let rgb565 = json!({
        "bits_per_pixel": 16,
        "bytes": 640 * 480 * 2,
        "mean_bytes_per_second": 35_108_572,
        "peak_bytes_per_second": 48_000_000,
    });
    assert_eq!(report["framebuffers"][1], rgb565);
}

#[test]
fn an_ice40_from_12_mhz_gives_tcg104_25_125_mhz() {
    let text = solve("TCG104VGLABANN --controller ice40 --source-clock 12MHz").clean();
    assert!(
        text.contains("Pixel clock   25.125 MHz") && text.contains("DIVF = 66"),
        "{text}"
    );
    let (tables, assumptions) = text.split_once("\nAssumed: ").unwrap();
    assert!(assumptions.contains("falling edge"));
    assert_snapshot(&root().join("tests/tests/solve/ice40.txt"), tables);
}

#[test]
fn quad_psram_is_a_warning_for_tcg104() {
    let run = solve("TCG104VGLABANN --controller esp32s3 --memory quad-psram --json");
    let report = run
        .says("quad-psram, about 11 MHz, is below the panel's minimum clock, 22.66 MHz")
        .json();
    let ceiling = margin(&report, "esp32s3 with quad-psram", "PixelClock", "AtMost");
    assert_eq!(
        (&ceiling["approximate"], &ceiling["margin"]),
        (&json!(true), &json!(11_000_000 - 25_200_000))
    );
    assert!(report["warnings"].to_string().contains("quad-psram"));
}

#[test]
fn only_the_named_memory_warns_and_without_one_all_are_listed() {
    let fast =
        solve("TCG104VGLABANN --controller esp32s3 --wiring rgb565 --memory octal-psram-120")
            .clean();
    assert!(
        fast.contains("octal-psram-120") && !fast.contains("quad-psram"),
        "{fast}"
    );
    let open = solve("TCG104VGLABANN --controller esp32s3 --wiring rgb565").clean();
    assert!(
        open.contains("octal-psram-120") && open.contains("quad-psram"),
        "{open}"
    );
}

#[test]
fn a_wanted_refresh_rate_picks_the_clock() {
    // 120 MHz / 3 is the typical clock, and 120 MHz / 4 cannot reach 60 Hz:
    // 30 MHz / (860 x 610) is 57.2 Hz.
    let report =
        solve("TCG121SVLPBANN --controller divider --source-clock 120MHz --refresh 50Hz --json")
            .json();
    assert_eq!(report["timing"]["pixel_clock_hz"], 30_000_000);
    assert!((50_000..=50_005).contains(&report["timing"]["refresh_millihertz"].as_u64().unwrap()));
    let report =
        solve("TCG121SVLPBANN --controller divider --source-clock 120MHz --refresh 60Hz --json")
            .json();
    assert_eq!(report["timing"]["pixel_clock_hz"], 40_000_000);
}

#[test]
fn a_wanted_clock_must_be_legal_and_may_be_missed() {
    solve("TCG104VGLABANN --controller ice40 --source-clock 12MHz --clock 20MHz")
        .exits(1)
        .says("at least 22.66 MHz");
    // 12 MHz x 69 / 32. The refresh rate then moves the porches, and not the clock.
    let run = solve(
        "TCG104VGLABANN --controller ice40 --source-clock 12MHz \
         --clock 26MHz --refresh 58Hz --json",
    );
    let timing = &run.says("25.875 MHz, not 26 MHz").json()["timing"];
    assert_eq!(timing["pixel_clock_hz"], 25_875_000);
    assert!(
        timing["refresh_millihertz"]
            .as_u64()
            .unwrap()
            .abs_diff(58_000)
            <= 5
    );
}

#[test]
fn a_fixed_clock_needs_no_source_and_keeps_the_controllers_limits() {
    let report = solve("TCG104VGLABANN --controller stm32h7-ltdc --clock 27.69MHz --json").json();
    assert_eq!(
        report["clocking"],
        json!({"controller": "stm32h7-ltdc", "source_hz": null, "settings": []})
    );
    assert_eq!(
        margin(&report, "stm32h7-ltdc", "HTotal", "AtMost")["margin"],
        4096 - 831
    );
}

#[test]
fn it_needs_no_controller() {
    let report = solve("TCG104VGLABANN --json").json();
    assert_eq!(
        (&report["clocking"], &report["timing"]["pixel_clock_hz"]),
        (&Value::Null, &json!(25_180_000))
    );
}

#[test]
fn wrong_usage_is_exit_2_and_prints_no_json() {
    for (arguments, message) in [
        ("--controller ice40", "needs a source clock"),
        (
            "--controller ice4O --source-clock 12MHz",
            "did you mean `ice40`?",
        ),
        ("--controller missing.ron", "cannot read missing.ron"),
        (
            "--controller esp32s3 --memory quad-sram",
            "did you mean `quad-psram`?",
        ),
        ("--source-clock 12MHz", "needs a controller"),
    ] {
        assert_eq!(
            solve(&format!("TCG104VGLABANN --json {arguments}"))
                .exits(2)
                .says(message)
                .stdout,
            ""
        );
    }
}

#[test]
fn a_clock_without_its_unit_gets_the_likely_one() {
    for (arguments, hint) in [
        ("--clock 25", "25MHz"),
        ("--clock 25.175", "25.175MHz"),
        ("--clock 25175", "25175kHz"),
        ("--controller ice40 --source-clock 12", "12MHz"),
    ] {
        solve(&format!("TCG104VGLABANN {arguments}"))
            .exits(2)
            .says("has no unit")
            .says(hint);
    }
    solve("TCG104VGLABANN --clock 25175000").clean();
    let board = r#"(format: 1, panel: "TCG104VGLABANN", clock: "25")"#;
    Sandbox::new()
        .write("board.ron", board)
        .panel_gen(&["solve", "board.ron"])
        .exits(1)
        .says("did you mean \"25 MHz\"?");
}
