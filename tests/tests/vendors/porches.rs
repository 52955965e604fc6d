//! The ways in which sheets describe the blanking.

use panel_core::Panel;
use panel_macros::panel;

use crate::{CLOCK, FRAME, LINE, Sheet, assert_has, timing};

#[test]
fn at070tn92_counts_its_pulses_once() {
    const LCD: Panel = panel!(AT070TN92, mode = "sync");
    let (h, v) = (LCD.timing.h, LCD.timing.v);
    assert_eq!((h.sync + h.back_porch, v.sync + v.back_porch), (46, 23));
    assert!(LCD.accepts(&timing(33_300_000, [800, 210, 40, 6], [480, 22, 20, 3])));
    assert!(!LCD.accepts(&timing(33_300_000, [800, 210, 41, 5], [480, 22, 20, 3])));

    let linux = timing(33_333_000, [800, 210, 20, 46], [480, 22, 10, 23]);
    let violation = LCD.check(&linux).unwrap_err();
    assert_eq!((violation.value, violation.bound), (66, 46));
    // With HS and VS tied high, the panel cannot see where the pulses are.
    assert!(panel!(AT070TN92, mode = "de").accepts(&linux));
}

#[test]
fn jc8048b070n_trades_pulse_for_back_porch_under_its_fixed_sum() {
    const LCD: Panel = panel!(JC8048B070N, mode = "sync");
    assert!(LCD.accepts(&timing(33_000_000, [800, 210, 20, 26], [480, 22, 3, 20])));
    assert!(!LCD.accepts(&timing(33_000_000, [800, 210, 20, 16], [480, 22, 13, 10])));
    assert!(!LCD.accepts(&timing(33_000_000, [800, 210, 30, 16], [480, 22, 13, 11])));
}

#[test]
fn every_way_to_print_one_line_gives_that_line() {
    let (total, front, sync) = (("HTotal", 408), ("HFrontPorch", 20), ("HSync", 30));
    let (back, both, blanking) = (("HBackPorch", 38), ("HSyncPlusBack", 68), ("HBlanking", 88));
    for rows in [
        &[front, sync, back][..],
        &[front, sync, both],
        &[front, back, both],
        &[total, sync, back],
        &[total, sync, both],
        &[total, front, sync],
        &[total, front, back],
        &[blanking, sync, both],
        &[blanking, front, back],
        &[total, blanking, front, sync, back, both],
    ] {
        for column in ["typ", "exactly"] {
            let row = |(of, value): &(&str, u16)| {
                format!("(of: {of}, {column}: {value}, unit: \"clock\"),")
            };
            let line: String = rows.iter().map(row).collect();
            assert_eq!(
                Sheet::rows(&[CLOCK, &line, FRAME]).timing(&[]).1,
                [20, 30, 38],
                "{line}"
            );
        }
    }
}

#[test]
fn a_longer_pulse_shortens_a_back_porch_that_includes_it() {
    let rows = r#"(of: VTotal, typ: 262, unit: "line"), (of: VSync, min: 1, typ: 3, unit: "line"),
                  (of: VSyncPlusBack, exactly: 18, unit: "line"),"#;
    let sheet = Sheet::rows(&[CLOCK, LINE, rows]);
    assert_eq!(sheet.timing(&[]).2, [4, 3, 15]);
    assert_eq!(sheet.pinned("v_sync: 10").timing(&[]).2, [4, 10, 8]);
    sheet.pinned("v_sync: 19").run("lint", &[]).exits(1);
}

#[test]
fn totals_and_blanking_alone_are_split_generously_and_marked() {
    for (rows, h, v) in [
        (
            r#"(of: HTotal, min: 360, typ: 410, max: 450, unit: "clock"), (of: VTotal, typ: 261, unit: "line"),"#,
            90,
            21,
        ),
        (
            r#"(of: HBlanking, min: 40, typ: 60, unit: "clock"), (of: VBlanking, min: 8, typ: 30, unit: "line"),"#,
            60,
            30,
        ),
    ] {
        let sheet = Sheet::rows(&[CLOCK, rows]);
        assert_eq!(sheet.timing(&[]), (6_400_000, [h / 3; 3], [v / 3; 3]));
        assert_has(&sheet.prose("c", &[]), "Derived: the horizontal split");
    }
}

#[test]
fn a_typical_value_alone_is_no_limit() {
    let rows = r#"(of: Clock, typ: "6.4", unit: "MHz"), (of: HFrontPorch, typ: 20, unit: "clock"),
                  (of: HSync, typ: 30, unit: "clock"), (of: HBackPorch, typ: 38, unit: "clock"),"#;
    let board = Sheet::rows(&[rows, FRAME]);
    assert_eq!(
        board
            .pinned("h_sync: 2, h_back_porch: 66")
            .timing(&["--clock", "7MHz"]),
        (7_000_000, [20, 2, 66], [4, 3, 15])
    );
}

#[test]
fn lq043t3dx02_fixes_its_counts_and_leaves_the_clock_free() {
    const LCD: Panel = panel!(LQ043T3DX02, clock = "7.83MHz");
    assert_eq!(
        LCD.timing,
        timing(7_830_000, [480, 2, 41, 2], [272, 2, 10, 2])
    );
    assert!(!LCD.accepts(&timing(9_000_000, [480, 2, 40, 3], [272, 2, 10, 2])));
    assert!(!LCD.accepts(&timing(9_260_001, [480, 2, 41, 2], [272, 2, 10, 2])));
}

#[test]
fn minimums_alone_all_hold() {
    let rows = r#"(of: HFrontPorch, min: 50, unit: "clock"), (of: HSync, min: 2, unit: "clock"), (of: HBackPorch, min: 70, unit: "clock"),
                  (of: VFrontPorch, min: 2, unit: "line"), (of: VSync, min: 1, unit: "line"), (of: VBackPorch, min: 33, unit: "line"),"#;
    for clock in ["", CLOCK, r#"(of: Clock, min: 20, unit: "MHz"),"#] {
        let (hz, h, v) = Sheet::rows(&[clock, rows]).timing(&[]);
        assert!(
            h[0] >= 50 && h[1] >= 2 && h[2] >= 70 && v[0] >= 2 && v[1] >= 1 && v[2] >= 33,
            "{h:?} {v:?}"
        );
        assert!(!clock.contains("20") || hz >= 20_000_000);
    }
}

#[test]
fn ranges_without_a_typical_value_are_kept_to() {
    let rows = r#"(of: Clock, min: 6, max: 7, unit: "MHz"), (of: HTotal, min: 400, max: 420, unit: "clock"),
                  (of: VTotal, min: 258, max: 266, unit: "line"),"#;
    let (hz, h, v) = Sheet::rows(&[rows]).timing(&[]);
    let (line, frame) = (320 + h.iter().sum::<u64>(), 240 + v.iter().sum::<u64>());
    assert!((400..=420).contains(&line) && (258..=266).contains(&frame));
    assert_eq!(hz, 60 * line * frame);
}

#[test]
fn ue070wv_accepts_each_of_its_descending_columns() {
    const LCD: Panel = panel!(UE070WV);
    assert!(LCD.accepts(&timing(20_000_000, [800, 20, 1, 87], [480, 5, 1, 31])));
    assert!(LCD.accepts(&timing(50_000_000, [800, 200, 87, 1], [480, 200, 3, 29])));
    // Each is within its row, but the sum is not 88.
    assert!(!LCD.accepts(&timing(33_300_000, [800, 40, 48, 87], [480, 13, 1, 31])));
}

#[test]
fn a_descending_row_bounds_both_ways_and_must_be_marked() {
    let line = |mark: &str| {
        let rows = format!(
            r#"(of: HFrontPorch, typ: 20, unit: "clock"), (of: HSync, typ: 30, unit: "clock"),
               (of: HBackPorch, symbol: "thb", min: 60, typ: 38, max: 10, unit: "clock", {mark}),"#
        );
        Sheet::rows(&[CLOCK, &rows, FRAME])
    };
    line("").run("lint", &[]).exits(1).says("descending");
    let sheet = line("descending: true");
    assert_eq!(sheet.timing(&[]).1, [20, 30, 38]);
    for (back_porch, code) in [(9, 1), (10, 0), (60, 0), (61, 1)] {
        sheet
            .pinned(&format!("h_back_porch: {back_porch}"))
            .run("lint", &[])
            .exits(code);
    }
}

#[test]
fn a_typical_sum_holds_when_the_pulse_cannot_be_half_of_it() {
    for limit in [
        "HSync, min: 1, max: 20",
        "HSync, min: 50",
        "HBackPorch, min: 60",
        "HBackPorch, max: 10",
    ] {
        let rows = format!(
            r#"(of: HFrontPorch, typ: 20, unit: "clock"), (of: HSyncPlusBack, typ: 68, unit: "clock"), (of: {limit}, unit: "clock"),"#
        );
        let [front_porch, sync, back_porch] = Sheet::rows(&[CLOCK, &rows, FRAME]).timing(&[]).1;
        assert_eq!((front_porch, sync + back_porch), (20, 68), "{limit}");
    }
}
