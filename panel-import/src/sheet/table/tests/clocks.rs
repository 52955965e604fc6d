//! Two values for one quantity: a lane clock, another clock, and rows that a pin selects.

use panel_core::Bus;

use super::{Known, document, import_bytes, import_document, ron, timing};
use crate::Draft;

/// 1000 by 1000 at 60 Hz, so that the pixel clock is 60 MHz.
const COUNTS: &str = "Frame rate|fv|-|60|-|Hz|
Horizontal display period|thd|800|<|<|DCLK|
Horizontal period|th|900|1000|1100|DCLK|
Vertical display period|tvd|700|<|<|H|
Vertical period|tv|980|1000|1100|H|";
const PIXELS: &str = "Pixel clock frequency|fp|55|60|65|MHz|";

fn read(rows: &str, bus: Option<Bus>) -> Draft {
    let text = format!("Item|Symbol|Min|Typ|Max|Unit|Note\n{rows}");
    let known = Known {
        bus,
        ..Known::default()
    };
    import_document(&document(&text, false), &known).unwrap()
}

fn has_line(draft: &Draft, pieces: &[&str]) -> bool {
    let has_all = |line: &str| pieces.iter().all(|piece| line.contains(piece));
    ron(draft).lines().any(has_all)
}

#[test]
fn the_totals_tell_a_lane_clock_from_the_pixel_clock() {
    let lane = "DCLK frequency|fclk|170|180|200|MHz|";
    for rows in [
        format!("{lane}\n{PIXELS}"),
        format!("{PIXELS}\n{lane}"),
        lane.to_owned(),
    ] {
        let draft = read(&format!("{rows}\n{COUNTS}"), Some(Bus::Dsi(4)));
        assert_eq!(timing(&draft).0, 60_000, "{rows}");
        assert!(
            has_line(&draft, &["LaneRate", "typ: Derived(\"360\"", "Mbps"]),
            "{}",
            ron(&draft)
        );
    }
}

#[test]
fn the_rate_of_all_lanes_is_no_lane_rate() {
    for (mbps, is_kept) in [(400, true), (2880, false)] {
        let draft = read(
            &format!("{PIXELS}\nBit rate|BR|-|{mbps}|-|Mbps|\n{COUNTS}"),
            Some(Bus::Dsi(4)),
        );
        assert_eq!(has_line(&draft, &["of: LaneRate"]), is_kept, "{mbps}");
    }
}

#[test]
fn a_limit_that_is_too_slow_for_the_picture_is_a_comment() {
    let draft = read(
        &format!("{PIXELS}\nBit rate|BR|80|-|300|Mbps|\n{COUNTS}"),
        Some(Bus::Dsi(4)),
    );
    assert_eq!(timing(&draft).0, 60_000);
    assert!(has_line(&draft, &["// Bit rate", "300"]));
}

#[test]
fn any_other_clock_is_asked_about_beside_the_one_that_fits() {
    let draft = read(
        &format!("Main clock frequency|fm|-|14|-|MHz|\n{PIXELS}\n{COUNTS}"),
        Some(Bus::Rgb888),
    );
    let asked: Vec<_> = draft.open_questions().collect();
    assert_eq!(asked.len(), 1, "{asked:?}");
    assert!(asked[0].what.starts_with("`Main clock"), "{asked:?}");
    assert!(asked[0].what.contains("Pixel clock") && asked[0].what.contains("14.00 Hz"));
}

#[test]
fn rows_that_a_pin_selects_are_variants() {
    let rows = "Clock frequency|fclk|-|24|-|MHz|SEL=H
^|^|-|6|-|MHz|SEL=L
Horizontal display period|thd|320|<|<|DCLK|
Horizontal period|th|-|800|-|DCLK|SEL=H
^|^|-|400|-|DCLK|SEL=L
Vertical display period|tvd|240|<|<|H|
Vertical period|tv|-|500|-|H|SEL=H
^|^|-|250|-|H|SEL=L";
    let draft = read(rows, None);
    assert_eq!(timing(&draft).0, 6_000);
    assert!(has_line(&draft, &["variant: \"sel-high\""]));
    assert!(
        draft
            .to_do()
            .iter()
            .any(|item| item.what.starts_with("tie SEL low"))
    );
}

#[test]
fn one_column_may_be_headed_timing() {
    let text = "Item|Symbol|Timing|Unit\nClock frequency|fclk|60|MHz
Horizontal display period|thd|800|DCLK\nHorizontal period|th|1000|DCLK
Vertical display period|tvd|700|H\nVertical period|tv|1000|H";
    let draft = import_document(&document(text, false), &Known::default()).unwrap();
    assert_eq!(timing(&draft).0, 60_000);
}

#[test]
fn an_exponent_is_read_unless_it_hides_a_digit() {
    let csv = |total: &str| {
        let rows = format!("Item|Symbol|Min|Typ|Max|Unit|Note\n{PIXELS}\n{COUNTS}");
        let rows = rows
            .replace("800|<|<", "-|8.00E+02|-")
            .replace("700|<|<", "-|700|-");
        import_bytes(rows.replace("900|1000", total).replace('|', ","), None).unwrap()
    };
    let (_, across, _) = timing(&csv("900|1.000E+03"));
    assert_eq!((across[0], across.iter().sum::<u16>()), (800, 1000));
    assert_eq!(csv("900|1.00E+03").open_questions().count(), 1);
}
