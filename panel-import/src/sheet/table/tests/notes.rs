//! Notes that give the clock, or a rule under a condition.

use panel_spec::sheet::Of;

use super::documents::{HEADING, assert_asks, read, row};
use super::porches::PARTS;
use super::{ron, timing};
use crate::Draft;

/// The totals are 900 and 500.
fn noted(note: &str) -> Draft {
    read(&format!("{HEADING}\n{PARTS}\nNote: hpw + hbp < 90\n{note}"))
}

#[test]
fn a_sentence_gives_the_typical_clock_if_the_totals_bear_it_out() {
    for note in [
        "The typical column assumes a dot clock of 31.5MHz and a frame rate of 70 Hz.",
        "The typical column assumes a 31.5 MHz clock and a frame\nPage 1\n===\nrate near 70Hz.",
    ] {
        let draft = noted(note);
        assert_eq!(timing(&draft).0, 31_500, "{note}");
        assert_eq!(row(&draft, &Of::RefreshRate).typ.entry.text, "70");
    }
    assert_eq!(timing(&noted("The typical DCLK is 27 MHz.")).0, 27_000);
}

#[test]
fn any_other_clock_in_a_sentence_is_a_question() {
    for note in [
        "The typical dot clock is 27 MHz, at a frame rate of 70 Hz.",
        "The typical dot clock is 9 MHz.",
        "The typical dot clock is 27 MHz or 30 MHz.",
        "The typical dot clock is 25-27 MHz.",
        "The typical dot clock is 27 MHz for 640x480.",
        "With typical porches, the maximum dot clock is 30 MHz.",
        "The dot clock was 27 MHz in this test.",
    ] {
        assert_asks(&noted(note), "may give the Clock");
    }
}

#[test]
fn a_rule_keeps_its_condition_and_may_not_move_the_timing() {
    let draft = noted("2. In bypass mode, hpw + hbp + hfp ≥ 60");
    let blanking = row(&draft, &Of::HBlanking);
    assert_eq!(blanking.condition, "In bypass mode");
    assert!(blanking.assumed.as_ref().unwrap().contains("condition"));
    assert_eq!(timing(&draft).1, [800, 50, 10, 40]);
    for note in [
        "2. In bypass mode, hpw + hbp + hfp ≥ 160",
        "2. If the scaler is on, vpw + vbp = 12",
        "2. If the scaler is on, keep vbp = 9 in SYNC mode",
    ] {
        assert_asks(&noted(note), "only under a condition");
    }
}

#[test]
fn a_sum_of_symbols_leaves_nothing_to_assume() {
    let file = ron(&noted("2. hpw + hbp + hfp ≥ 60\n3. vpw + vbp < 30"));
    assert!(!file.contains("assumed"), "{file}");
    assert!(file.contains("excludes the pulse, which `hpw + hbp` adds"));
}
