//! A clock that is missing, given as a period, or given twice.

use crate::{FRAME, LINE, ST7701S, Sheet, assert_has};

#[test]
fn parts_alone_run_at_60_hz_and_say_so() {
    let sheet = Sheet::rows(&[LINE, FRAME]);
    assert_eq!(
        sheet.timing(&[]),
        (408 * 262 * 60, [20, 30, 38], [4, 3, 15])
    );
    assert_has(&sheet.prose("c", &[]), "Assumed: a refresh rate of 60 Hz");
    assert_eq!(sheet.timing(&["--refresh", "50Hz"]).0, 408 * 262 * 50);
    assert!(!sheet.prose("c", &["--refresh", "50Hz"]).contains("Assumed"));
}

#[test]
fn a_printed_rate_stands_in_for_the_clock() {
    for (row, hz) in [
        (r#"(of: RefreshRate, typ: 75, unit: "Hz"),"#, 408 * 262 * 75),
        (r#"(of: RefreshRate, max: 55, unit: "Hz"),"#, 408 * 262 * 55),
        (r#"(of: FramePeriod, typ: 20, unit: "ms"),"#, 408 * 262 * 50),
        (
            r#"(of: LinePeriod, typ: 64, unit: "us"),"#,
            408 * 1_000_000 / 64,
        ),
        (r#"(of: LineRate, typ: 16, unit: "kHz"),"#, 408 * 16_000),
    ] {
        assert_eq!(Sheet::rows(&[row, LINE, FRAME]).timing(&[]).0, hz, "{row}");
    }
}

#[test]
fn st7701s_has_no_typical_value_total_or_clock() {
    let sheet = Sheet::text(ST7701S);
    for (flags, rate) in [(&[][..], 60), (&["--refresh", "42Hz"], 42)] {
        let (hz, h, v) = sheet.timing(flags);
        assert!(
            h[0] >= 1 && h[1..].iter().all(|part| (1..=255).contains(part)),
            "{h:?}"
        );
        assert!(
            v[0] >= 2 && v[1..].iter().all(|part| (1..=254).contains(part)),
            "{v:?}"
        );
        assert_eq!(
            hz,
            rate * (480 + h.iter().sum::<u64>()) * (640 + v.iter().sum::<u64>())
        );
    }
    assert_has(&sheet.prose("c", &[]), "Assumed: a refresh rate of 60 Hz");
}

#[test]
fn a_period_gives_the_clock_and_its_limits() {
    let period =
        r#"(of: ClockPeriod, symbol: "Tc", min: 125, typ: "156.25", max: 200, unit: "ns"),"#;
    let sheet = Sheet::rows(&[period, LINE, FRAME]);
    assert_eq!(sheet.timing(&[]).0, 6_400_000);
    for legal in ["5MHz", "8MHz"] {
        sheet.run("show", &["--clock", legal]).ok();
    }
    for illegal in ["4999999Hz", "8000001Hz"] {
        sheet.run("show", &["--clock", illegal]).exits(1).says("Tc");
    }
}

#[test]
fn the_frequency_counts_where_a_period_is_its_rounding() {
    // 1 / 154 ns is 6.4935 MHz, and 1 / 143 ns is 6.993 MHz.
    let rows = r#"(of: Clock, symbol: "fclk", min: 6, typ: "6.5", max: 7, unit: "MHz"),
                  (of: ClockPeriod, symbol: "Tc", min: 143, typ: 154, max: 167, unit: "ns"),"#;
    let sheet = Sheet::rows(&[rows, LINE, FRAME]);
    sheet.run("lint", &[]).clean();
    assert_eq!(sheet.timing(&[]).0, 6_500_000);
    assert_eq!(sheet.timing(&["--clock", "7MHz"]).0, 7_000_000);
    sheet
        .run("show", &["--clock", "5.99MHz"])
        .exits(1)
        .says("fclk");
}

#[test]
fn a_period_that_is_no_rounding_holds_too() {
    let clock = r#"(of: Clock, symbol: "fclk", typ: "6.50", max: "10.0", unit: "MHz"),"#;
    let tighter = r#"(of: ClockPeriod, symbol: "Tc", min: 125, unit: "ns"),"#;
    Sheet::rows(&[clock, tighter, LINE, FRAME])
        .run("show", &["--clock", "8.1MHz"])
        .exits(1)
        .says("Tc");
    let other = r#"(of: ClockPeriod, symbol: "Tc", typ: 125, unit: "ns"),"#;
    Sheet::rows(&[clock, other, LINE, FRAME])
        .run("lint", &[])
        .exits(1)
        .says("fclk")
        .says("Tc");
}

#[test]
fn at070tn92_is_held_by_its_frequency_before_its_period() {
    let sheet = Sheet::part("AT070TN92");
    assert_eq!(sheet.timing(&["--clock", "46.8MHz"]).0, 46_800_000);
    sheet
        .run("show", &["--clock", "48MHz"])
        .exits(1)
        .says("fclk");
}

#[test]
fn an_assumed_rate_does_not_squeeze_the_blanking() {
    // Even with no blanking at all, 4 MHz gives only 52 Hz.
    let (hz, h, v) = Sheet::rows(&[r#"(of: Clock, typ: 4, unit: "MHz"),"#]).timing(&[]);
    assert!(
        hz == 4_000_000 && h.iter().chain(&v).all(|&part| part >= 2),
        "{h:?} {v:?}"
    );
}
