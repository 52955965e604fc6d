//! A waiver frees one row, and every output says so. ST7262's section 7.3.4 gives Fclk as 23 to
//! 27 MHz, Th as 808 to 896 clocks, and typical totals of 816 by 496.

use panel_core::{Hertz, Panel, Timing};
use panel_gen_tests::{Run, Sandbox, all_targets, flags_needed_by};
use panel_macros::panel;

const SLOW: [&str; 2] = ["--clock", "12.5MHz"];

fn solve(flags: &[&str]) -> Run {
    Sandbox::new().panel_gen(&[&["solve", "ST7262"], flags].concat())
}

fn board(fields: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    let text = format!("(format: 1, panel: \"ST7262\", clock: \"12.5 MHz\",\n{fields})");
    sandbox.write("board.ron", text);
    sandbox
}

#[test]
fn a_waived_clock_keeps_the_typical_totals() {
    let flags = "--controller esp32s3 --memory octal-psram --clock 12.5MHz --waive Fclk --json";
    let json = solve(&flags.split(' ').collect::<Vec<_>>()).exits(0).json();
    let timing = &json["timing"];
    assert_eq!(timing["pixel_clock_hz"], 12_500_000);
    assert_eq!([&timing["h"]["total"], &timing["v"]["total"]], [816, 496]);
    assert_eq!(timing["refresh_millihertz"], 30_884);
    assert_eq!(json["waivers"][0]["symbol"], "Fclk");
}

#[test]
fn every_other_row_still_holds() {
    let fields = r#"waive: {"Fclk": "slow memory"}, pinned: (h_total: 900)"#;
    let run = board(fields).panel_gen(&["solve", "board.ron"]);
    let run = run.exits(1).says("at most 896 clocks");
    assert!(!run.stderr.contains("at least 23 MHz"), "{}", run.stderr);
}

#[test]
fn a_refusal_offers_the_waivers_that_settle_it() {
    solve(&SLOW)
        .exits(1)
        .says("`--waive Fclk` would")
        .says("flicker");

    let sandbox = board("pinned: (h_sync: 9)");
    let run = sandbox.panel_gen(&["solve", "board.ron"]).exits(1);
    let offer = run.stderr.split('`').find(|it| it.starts_with("--waive"));
    let flags: Vec<&str> = offer.unwrap().split(' ').collect();
    assert!(
        flags.contains(&"Fclk") && flags.contains(&"Thw"),
        "{flags:?}"
    );
    sandbox
        .panel_gen(&[&["solve", "board.ron"], &flags[..]].concat())
        .exits(0);
}

#[test]
fn what_cannot_be_waived_is_refused() {
    for (symbol, message) in [
        ("fclk", "has no row `fclk`"),
        ("VDD", "absolute maximum"),
        ("Thdisp", "is the resolution"),
        ("Tdsu", "sets no limit on the timing"),
        ("esp32s3", "is the controller"),
    ] {
        solve(&["--controller", "esp32s3", "--waive", symbol])
            .exits(2)
            .says(message);
    }
    // The S3 stops at 40 MHz, whatever the panel is allowed.
    let run = solve(&[
        "--controller",
        "esp32s3",
        "--clock",
        "48MHz",
        "--waive",
        "Fclk",
    ]);
    let run = run.exits(1).says("at most 40 MHz");
    assert!(!run.stderr.contains("--waive"), "{}", run.stderr);

    for (fields, message) in [
        (r#"waive: {"Fclk": "x", "Nope": "x"}"#, "has no row `Nope`"),
        (r#"waive: {"Fclk": " "}"#, "gives no reason"),
    ] {
        let run = board(fields).panel_gen(&["lint", "board.ron"]);
        run.exits(1).says(message).says("board.ron:2:");
    }
}

#[test]
fn every_output_names_the_limit_the_value_and_the_reason() {
    let sandbox = board(r#"waive: {"Fclk": "slow memory"}, wiring: Rgb565"#);
    let wanted = "Waived: Fclk (section 7.3.4): the pixel clock must be at least 23 MHz, \
                  and is 12.5 MHz (slow memory)";
    let words = |text: String| {
        let words = text.split_whitespace();
        let words = words.filter(|word| !["*", "//", "#", "--", ";"].contains(word));
        words.collect::<Vec<_>>().join(" ")
    };
    for target in all_targets() {
        let mut arguments = vec!["generate", "board.ron", "--target", &target, "-o", "-"];
        arguments.extend(flags_needed_by(&target));
        let text = words(sandbox.panel_gen(&arguments).generated());
        assert!(text.contains(wanted), "{target}: {text}");
    }
    for command in ["show", "solve"] {
        let text = words(sandbox.panel_gen(&[command, "board.ron"]).ok());
        assert!(text.contains(wanted), "{command}: {text}");
    }
}

#[test]
fn a_waiver_that_is_not_needed_says_so() {
    let run = solve(&["--waive", "Fclk", "--json"]).exits(0);
    assert_eq!(run.json()["timing"]["pixel_clock_hz"], 25_000_000);
    let text = solve(&["--waive", "Fclk"]).ok();
    assert!(text.contains("needed"), "{text}");
}

#[test]
fn the_const_shows_its_waivers() {
    const LCD: Panel = panel!(ST7262, clock = "12.5MHz", waive = "Fclk", waive = "Tv");
    let symbols: Vec<&str> = LCD.waivers.iter().map(|it| it.symbol).collect();
    assert_eq!(symbols, ["Fclk", "Tv"]);
    let bounds = LCD.waivers[0].limits.iter();
    let bounds: Vec<_> = bounds.map(|it| it.constraint.bound.fixed()).collect();
    assert_eq!(bounds, [Some(23_000_000), Some(27_000_000)]);

    let faster = Timing {
        pixel_clock: Hertz::new(16_000_000),
        ..LCD.timing
    };
    assert!(LCD.accepts(&faster));
    let mut wide = LCD.timing;
    wide.h.sync = 9;
    assert_eq!(LCD.check(&wide).unwrap_err().limit.symbol, "Thw");
}
