//! Back porches in a table that has no totals to show whether they include the pulse.

use super::documents::{HEADING, assert_asks, read, read_as};
use super::timing;

pub(super) const PARTS: &str = "Hsync|Pulse width|hpw|2|10|-|DCLK
    ^|Back porch|hbp|2|40|-|^
    ^|Front porch|hfp|2|50|-|^
    Vsync|Pulse width|vpw|1|4|-|TH
    ^|Back porch|vbp|1|6|-|^
    ^|Front porch|vfp|1|10|-|^";

#[test]
fn a_typical_back_porch_that_nothing_decides_is_a_question() {
    for more in ["", "DCLK|Frequency|fclk|-|26|-|MHz"] {
        let draft = read(&format!("{HEADING}\n{PARTS}\n{more}"));
        assert_asks(&draft, "hbp | 2 | 40 | - | DCLK`: no sum shows");
        assert_asks(&draft, "vbp | 1 | 6 | - | TH`: no sum shows");
    }
}

#[test]
fn a_rate_or_a_sum_of_symbols_shows_that_it_excludes_the_pulse() {
    // The totals are 900 and 500.
    for more in [
        "DCLK|Frequency|fclk|-|27|-|MHz",
        "Frame rate|<|fv|-|50|-|Hz\nLine period|<|th|-|40|-|us",
        "Note: hpw + hbp < 90",
    ] {
        let (_, across, down) = timing(&read(&format!("{HEADING}\n{PARTS}\n{more}")));
        assert_eq!(
            (across, down),
            ([800, 50, 10, 40], [480, 10, 4, 6]),
            "{more}"
        );
    }
}

#[test]
fn a_back_porch_cannot_include_a_longer_pulse() {
    let parts = PARTS.replace("vbp|1|6", "vbp|1|3");
    let (_, across, down) = timing(&read(&format!("{HEADING}\n{parts}")));
    assert_eq!((across, down), ([800, 50, 10, 40], [480, 10, 4, 3]));
}

fn with_totals(row: &str) -> crate::Draft {
    read(&format!(
        "{HEADING}\nDCLK|Frequency|fclk|-|27|-|MHz
         Hsync|Period|th|-|900|-|DCLK\n^|Pulse width|hpw|2|30|-|^
         Vsync|Period|tv|-|500|-|TH\n^|Pulse width|vpw|1|4|-|^\n{row}"
    ))
}

#[test]
fn a_start_or_a_phase_that_may_count_from_either_edge_is_a_question() {
    for row in [
        "Vertical start position|<|tvs|-|12|-|line",
        "Vertical start position|<|tvs|8|-|14|line",
        "HSYNC to enable phase difference|<|the|-|50|-|DCLK",
        "HSYNC to enable phase difference|<|the|20|-|60|DCLK",
    ] {
        assert_asks(&with_totals(row), "start of the pulse or from its end");
    }
}

#[test]
fn it_is_none_if_one_reading_is_impossible_or_keeps_both() {
    // After the pulse, 18 lines and the picture would not fit in the frame.
    let (_, _, down) = timing(&with_totals("Vertical start position|<|tvs|-|18|-|line"));
    assert_eq!(down, [480, 2, 4, 14]);
    let phase = |cells| {
        let row = format!("HSYNC to enable phase difference|<|the|{cells}|DCLK");
        timing(&with_totals(&row)).1
    };
    assert_eq!(phase("-|20|-"), [800, 50, 30, 20]);
    assert!(phase("40|-|-")[3] >= 40);
}

#[test]
fn a_blanking_beside_a_front_porch_is_a_question_without_a_total() {
    let parts = PARTS.replace("Back porch|hbp|2|40", "Blanking|hb|2|140");
    let draft = read(&format!("{HEADING}\n{parts}"));
    assert_asks(
        &draft,
        "whether it is the back porch or all of the blanking",
    );
}

#[test]
fn a_porch_in_byte_clocks_is_a_question_in_a_picture_too() {
    let parts = PARTS.replace("50|-|^", "50|-|ByteClock");
    for is_from_picture in [false, true] {
        let draft = read_as(&format!("{HEADING}\n{parts}"), None, is_from_picture);
        assert_asks(&draft, "`ByteClock` is not a unit");
    }
}
