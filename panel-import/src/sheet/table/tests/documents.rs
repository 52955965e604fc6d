//! Whole datasheets, whose timing is spread over pages and mixed with other tables.

use panel_core::{Bus, LvdsMapping};
use panel_spec::sheet::Of;

use super::{Known, Numbers, document, import_document, ron, timing};
use crate::Draft;
use crate::draft::{Mark, Row, Table};

pub(super) const HEADING: &str = "Item|<|Symbol|Spec.|<|<|Unit\n^|^|^|Min.|Typ.|Max.|^";
pub(super) const CLOCK: &str = "DCLK|Frequency|fclk|26|32|40|MHz";
const ACROSS: &str = "Hsync|Period|th|900|1000|1200|DCLK
    ^|Display period|thd|800|<|<|^
    ^|Pulse width|thw|1|20|40|^
    ^|Back porch|thbp|70|<|<|^
    ^|Front porch|thfp|30|130|330|^";
const DOWN: &str = "Vsync|Period|tv|505|530|600|TH
    ^|Display period|tvd|480|<|<|^
    ^|Pulse width|tvw|1|5|10|^
    ^|Back porch|tvbp|20|<|<|^
    ^|Front porch|tvfp|5|30|100|^";
pub(super) const TIMING: Numbers = (32_000, [800, 130, 20, 50], [480, 30, 5, 15]);

pub(super) fn sheet() -> String {
    format!("5.1 Input timing\n{HEADING}\n{CLOCK}\n{ACROSS}\n{DOWN}")
}

pub(super) fn read_as(text: &str, bus: Option<Bus>, is_from_picture: bool) -> Draft {
    let known = Known {
        resolution: Some((800, 480)),
        bus,
        ..Known::default()
    };
    // The upper left cell of a heading is merged both ways.
    let text = text.replace("\n^|^|^|Min.", "\n^||^|Min.");
    import_document(&document(&text, is_from_picture), &known).unwrap()
}

pub(super) fn read(text: &str) -> Draft {
    read_as(text, None, false)
}

#[track_caller]
pub(super) fn row<'a>(draft: &'a Draft, of: &Of) -> &'a Row {
    let mut rows = draft.tables.iter().flat_map(Table::rows);
    rows.find(|row| row.of == *of)
        .unwrap_or_else(|| panic!("no {of:?} in {}", ron(draft)))
}

#[track_caller]
pub(super) fn assert_asks(draft: &Draft, text: &str) {
    assert!(
        draft
            .open_questions()
            .any(|question| question.what.contains(text)),
        "{}",
        ron(draft)
    );
}

#[test]
fn each_axis_and_the_clock_may_be_on_a_page_of_their_own() {
    let draft = read(&format!(
        "3. Electrical characteristics\n{HEADING}\nSupply|<|VDD|3.0|3.3|3.6|V
         Main frequency|<|fDCLK|26|32|40|MHz
         === 4. SPI timing\n{HEADING}\nClock|Frequency|fclk|-|10|-|MHz\n^|Set-up time|ts|9|-|-|ns
         === 5.1 Horizontal timing\n{HEADING}\n{ACROSS}
         === 5.2 Vertical timing\n{HEADING}\n{DOWN}"
    ));
    assert_eq!(timing(&draft), TIMING);
    let page = |of| row(&draft, &of).place.as_ref().unwrap().page;
    assert_eq!(
        [Of::Clock, Of::HTotal, Of::VTotal].map(page),
        [1, 3, 4].map(Some)
    );
    assert!(row(&draft, &Of::HSyncPlusBack).is_exact);
    assert!(!ron(&draft).contains("Setup"));
}

#[test]
fn a_table_goes_on_overleaf_without_its_heading() {
    assert_eq!(
        timing(&read(&format!(
            "{HEADING}\n{CLOCK}\n{ACROSS}\nPage 1\n===\n{DOWN}"
        ))),
        TIMING
    );
}

#[test]
fn rows_with_no_rule_between_them_are_parted() {
    let stacked = "Vsync|Period¶Display period¶Pulse width|tv¶tvd¶tvw|505¶¶1|530¶480¶5|600¶¶10|TH
        ^|Back porch¶Front porch|tvbp¶tvfp|-¶5|20¶30|-¶100|^";
    assert_eq!(timing(&read(&sheet().replace(DOWN, stacked))), TIMING);
}

#[test]
fn figures_in_a_cell_that_lacks_its_rules_belong_to_their_rows() {
    // Each `¶` moves a figure down by 12, and a row is 40 high.
    let text = sheet()
        .replace("tvbp|20|<|<|^", "tvbp|15¶¶¶¶5|20|25|^")
        .replace("tvfp|5|", "tvfp|^|");
    let draft = read(&text);
    assert_eq!(timing(&draft), TIMING);
    let min = |of| row(&draft, &of).min.entry.text.as_str();
    assert_eq!([Of::VSyncPlusBack, Of::VFrontPorch].map(min), ["15", "5"]);
}

#[test]
fn limits_of_other_tables_count_if_they_allow_the_typical_values() {
    let draft = read(&format!(
        "{}\n=== 6. AC characteristics\n{HEADING}\nDCLK|Cycle time|tc|28|-|-|ns
         HSYNC|Set-up time|ths|8|-|-|ns\n^|Period|th|55|60|65|us",
        sheet()
    ));
    assert_eq!(timing(&draft), TIMING);
    assert_eq!(row(&draft, &Of::ClockPeriod).min.entry.text, "28");
    assert_eq!(row(&draft, &Of::Setup).min.entry.text, "8");
    assert!(
        draft.omitted[0].contains("55 | 60 | 65"),
        "{:?}",
        draft.omitted
    );
}

#[test]
fn a_clock_of_another_table_that_is_not_understood_is_named() {
    let draft = read(&format!(
        "{}\n=== 6. LVDS receiver\n{HEADING}\nCLKIN period|<|tc|28|31.2 or 25|36|ns",
        sheet()
    ));
    assert_eq!(timing(&draft), TIMING);
    assert!(draft.omitted[0].contains("31.2 or 25"));
}

#[test]
fn a_caption_under_a_table_gives_its_mode() {
    let totals = "H period|<|th|850|990|1200|DCLK\nV period|<|tv|490|530|600|TH";
    let text = format!(
        "{HEADING}\n{CLOCK}\n{totals}\nTable 1: DE mode\n\n\n{}\nTable 2: HV mode",
        sheet()
    );
    let draft = read(&text.replace("5.1 Input timing\n", ""));
    let modes: Vec<String> = draft
        .tables
        .iter()
        .map(|table| format!("{:?}", table.modes))
        .collect();
    assert_eq!(modes, ["[De]", "[Sync]"]);
}

#[test]
fn tables_for_another_resolution_or_bus_are_left_out_and_named() {
    let small = sheet()
        .replace("|800|", "|640|")
        .replace("|1000|", "|840|")
        .replace("|900|", "|700|");
    let serial = sheet()
        .replace("5.1 Input", "5.2 Serial RGB")
        .replace("|800|", "|2400|")
        .replace("900|1000|1200", "2500|2600|2800")
        .replace("26|32|40", "70|84|90");
    let draft = read(&format!("{small}\n===\n{serial}\n===\n{}", sheet()));
    assert_eq!(timing(&draft), TIMING);
    assert!(draft.omitted[0].starts_with("page 1: a timing table for 640x480"));
    assert!(draft.omitted[1].starts_with("page 2: a timing table for another bus"));
    assert_asks(&read(&small), "this table is for 640x480");
}

#[test]
fn a_sheet_with_no_timing_table_is_refused_with_the_pages_that_were_not_read() {
    let mut sheet = document("Item|Min|Typ|Max|Unit\nData set-up time|8|-|-|ns", false);
    sheet.pages[0].unread = Some("page 1 is a picture".to_owned());
    let error = import_document(&sheet, &Known::default()).unwrap_err();
    assert_eq!(
        (error.message.as_str(), &error.hints[..]),
        (
            "t.pdf has no timing table",
            &["page 1 is a picture".to_owned()][..]
        )
    );
}

#[test]
fn periods_alone_show_two_links() {
    let text = "Item|Min|Typ|Max|Unit\nClock frequency|40|50|55|MHz\nOne line period|-|16|-|us
        Horizontal display period|-|12.8|-|us\nFrame period|-|16.67|-|ms";
    let known = Known {
        resolution: Some((1280, 1024)),
        ..Known::default()
    };
    let draft = import_document(&document(text, false), &known).unwrap();
    assert_eq!(
        draft.interface.bus,
        Some(Bus::DualLvds(LvdsMapping::Unknown))
    );
    let (khz, across, _) = timing(&draft);
    assert_eq!((khz, across.iter().sum()), (100_000, 1600));
}

/// A sheet with totals alone, and an appendix whose rows `layout` makes of an address and a byte.
pub(super) fn with_edid(layout: impl Fn(u8, u8) -> String) -> String {
    // 32 MHz, 800 + 200 by 480 + 50, front porches of 130 and 14, pulses of 20 and 5.
    let bytes = [
        0x80, 0x0c, 0x20, 0xc8, 0x30, 0xe0, 0x32, 0x10, 0x82, 0x14, 0xe5, 0x00,
    ];
    let rows: Vec<String> = (0x36..)
        .zip(bytes)
        .map(|(address, byte)| layout(address, byte))
        .collect();
    let totals = "H total|<|TH|900|1000|1200|Tc\nV total|<|TV|505|530|600|TH";
    format!(
        "{HEADING}\n{CLOCK}\n{totals}\n=== 9. EDID appendix\n{}",
        rows.join("\n")
    )
}

#[test]
fn an_edid_appendix_gives_the_porches_that_the_table_lacks() {
    let layouts: [fn(u8, u8) -> String; 2] = [
        |at, byte| format!("{at}|{at:02X}|sync offset 48|{byte:02X}|{byte:08b}"),
        |at, byte| format!("{at:02X}h {byte:02X} {byte} a field"),
    ];
    for layout in layouts {
        let draft = read_as(&with_edid(layout), Some(Bus::Edp(2)), false);
        assert_eq!(
            timing(&draft),
            (32_000, [800, 130, 20, 50], [480, 14, 5, 31])
        );
    }
    let unreadable = with_edid(|at, byte| format!("{at:02X}|H sync offset|{byte:#o}"));
    assert_asks(&read(&unreadable), "could not be decoded");
}

fn is_unverified(mark: &Option<Mark>) -> bool {
    matches!(mark, Some(Mark::Unverified(_)))
}

#[test]
fn of_a_picture_only_what_a_sum_confirms_is_not_marked() {
    let draft = read_as(&sheet(), None, true);
    assert_eq!(timing(&draft), TIMING);
    let total = row(&draft, &Of::HTotal);
    let marks = [&total.min, &total.typ, &total.max].map(|value| is_unverified(&value.mark));
    assert_eq!(marks, [true, false, true]);
    assert!(is_unverified(&row(&draft, &Of::HSync).typ.mark));
    assert!(is_unverified(&row(&draft, &Of::Clock).typ.mark));
}

#[test]
fn a_misread_typical_value_is_a_question() {
    for (printed, misread, question) in [
        ("|130|", "|180|", "fit no reading"),
        ("26|32|40", "12|12|40", "unusual refresh rate"),
        ("26|32|40", "26|32|4\u{fffd}", "neither a number"),
        ("^|Front porch|tvfp|5|30|100|^", "", "no sum shows"),
        (CLOCK, "DCLK|<||||", "the clock"),
    ] {
        assert_asks(
            &read_as(&sheet().replace(printed, misread), None, true),
            question,
        );
    }
}

#[test]
fn a_misread_limit_gives_way_to_the_typical_value() {
    let draft = read_as(
        &sheet()
            .replace("|600|", "|100|")
            .replace("|900|", "|9\u{fffd}|"),
        None,
        true,
    );
    assert_eq!(timing(&draft), TIMING);
    let (max, min) = (&row(&draft, &Of::VTotal).max, &row(&draft, &Of::HTotal).min);
    assert_eq!(
        (max.entry.text.as_str(), min.entry.text.as_str()),
        ("530", "1000")
    );
    assert!(is_unverified(&max.mark) && is_unverified(&min.mark));
}

#[test]
fn each_bound_may_have_a_column_for_each_bus() {
    let text = "Item|Symbol|Min.|<|Typ.|<|Max.|<|Unit
        ^|^|24 bit|8 bit|24 bit|8 bit|24 bit|8 bit|^
        Dot clock|fclk|-|-|32|96|40|120|MHz
        H display area|thd|-|-|800|2400|-|-|DCLK
        H period|th|-|-|1000|3000|1200|3600|DCLK
        V period|tv|-|<|530|<|600|<|H";
    let (khz, across, _) = timing(&read(text));
    assert_eq!((khz, across.iter().sum()), (32_000, 1000));
    let untitled = text
        .lines()
        .filter(|line| !line.contains("bit"))
        .collect::<Vec<_>>()
        .join("\n");
    assert_asks(&read(&untitled), "two numbers under one title");
}

#[test]
fn bounds_may_be_titled_in_the_middle_of_a_table_or_beside_their_rows() {
    let text = "Parameter|<|Symbol|Value|<|<|Unit
        Horizontal display area|<|thd|800|<|<|DCLK
        DCLK frequency|<|fclk|Min.|Typ.|Max.|
        ^||^|26|32|40|MHz
        1 horizontal line|<|th|900|1000|1200|DCLK
        HSYNC pulse width|Min.|thpw|1|<|<|^
        ^|Typ.|^|20|<|<|^
        ^|Max.|^|40|<|<|^
        HSYNC back porch|<|thbp|70|70|70|^
        HSYNC front porch|<|thfp|30|130|330|^";
    assert_eq!(
        timing(&read(&format!("{text}\n\n{HEADING}\n{DOWN}"))),
        TIMING
    );
}

#[test]
fn a_unit_may_be_the_symbol_of_another_row() {
    let rows = "DE|Period|TA+TB|900|1000|1200|DCLK\n^|Frame blanking|TC|10|50|110|TA+TB";
    let (_, _, down) = timing(&read(&format!("{HEADING}\n{CLOCK}\n{rows}")));
    assert_eq!(down.iter().sum::<u16>(), 530);
}

#[test]
fn a_sheet_that_says_de_only_has_no_other_mode() {
    let totals = "H total|<|TH|900|1000|1200|Tc\nV total|<|TV|505|530|600|TH";
    let draft = read(&format!(
        "DE (data enable) only mode\n=== 5. Timing\n{HEADING}\n{CLOCK}\n{totals}"
    ));
    assert_eq!(draft.tables[0].modes, [panel_core::Mode::De]);
}

#[test]
fn a_notes_lower_bound_on_all_the_parts_bounds_the_blanking() {
    let draft = read(&format!("{}\nNote 2: thfp+ thw+ thbp﹥120 CLK", sheet()));
    assert_eq!(
        (
            timing(&draft),
            row(&draft, &Of::HBlanking).min.entry.text.as_str()
        ),
        (TIMING, "121")
    );
}
