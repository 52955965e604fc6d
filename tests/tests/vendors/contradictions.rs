//! Rows that contradict each other are named, and a recorded correction settles them.

use std::fs;

use panel_gen_tests::root;
use regex::Regex;

use crate::{CLOCK, FRAME, ST5623, Sheet, assert_has};

#[test]
fn st5623_as_printed_has_minimums_above_its_typical_values() {
    let correction =
        Regex::new(r#"Corrected\(to: "\d+", printed: ("\d+"), why: "[^"]*"\)"#).unwrap();
    let printed = Sheet::text(&correction.replace_all(ST5623, "$1"));
    printed.run("lint", &[]).exits(1).says("976").says("290");
    printed.run("generate", &["--out-dir", "out"]).exits(1);
    assert!(printed.folder.list("out").is_empty());
}

#[test]
fn a_correction_shows_only_in_outputs_that_rest_on_it() {
    let sheet = Sheet::text(ST5623);
    let vga = sheet.prose("c", &["--resolution", "640x480"]);
    assert_has(&vga, "Corrected: 'th' min 760 clock, printed as \"976\"");
    assert!(!sheet.prose("c", &[]).contains("Corrected"));
}

#[test]
fn st7262_as_printed_asks_for_a_line_that_no_clock_gives() {
    let text = fs::read_to_string(root().join("datasheets/sitronix/st7262.ron")).unwrap();
    let printed = Regex::new(r#"overruled: "[^"]*""#)
        .unwrap()
        .replace(&text, "");
    // 816 clocks at 25 MHz.
    Sheet::text(&printed)
        .run("lint", &[])
        .exits(1)
        .says("60 µs")
        .says("32.64 µs")
        .says("Fclk")
        .says("overruled");
    // Without its typical value the row still conflicts: 896 clocks at 23 MHz take 39 µs, not 55.
    let limits = printed.replace(r#"min: "55", typ: "60","#, r#"min: "55","#);
    Sheet::text(&limits)
        .run("lint", &[])
        .exits(1)
        .says("55 µs")
        .says("896")
        .says("23 MHz");
    assert_has(
        &Sheet::part("ST7262").prose("c", &[]),
        "Corrected: the row 'Th'",
    );
}

#[test]
fn limits_that_leave_no_room_are_named_and_others_are_not() {
    let sheet = |max: &str, mark: &str| {
        let rows = format!(
            r#"(of: HTotal, symbol: "Tline", max: {max}, unit: "clock", {mark}),
               (of: HFrontPorch, symbol: "Tfront", min: 30, unit: "clock"),
               (of: HSyncPlusBack, symbol: "Tstart", exactly: 68, unit: "clock"),
               (of: HSync, symbol: "Tpulse", max: 40, unit: "clock"),"#
        );
        Sheet::rows(&[CLOCK, &rows, FRAME])
    };
    // 320 + 30 + 68 = 418.
    let refusal = sheet("408", "")
        .run("lint", &[])
        .exits(1)
        .says("Tline")
        .says("Tfront")
        .says("Tstart");
    assert!(!refusal.stderr.contains("Tpulse"), "{}", refusal.stderr);

    for settled in [
        sheet(
            r#"Corrected(to: "480", printed: "408", why: "two digits are swapped")"#,
            "",
        ),
        sheet("408", r#"overruled: "two digits are swapped""#),
    ] {
        let [front_porch, sync, back_porch] = settled.timing(&[]).1;
        assert!(front_porch >= 30 && sync + back_porch == 68);
        assert_has(&settled.prose("c", &[]), "(two digits are swapped)");
    }
}
