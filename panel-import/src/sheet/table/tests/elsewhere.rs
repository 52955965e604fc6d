//! What the tables beside the timing table add to it.

use panel_spec::sheet::Of;

use super::documents::{HEADING, TIMING, read, row, sheet};
use super::{Known, document, import_document, read_document, ron, timing};
use crate::draft::Table;

fn with_table(rows: &str) -> String {
    format!("{}\n=== 6. AC characteristics\n{HEADING}\n{rows}", sheet())
}

#[test]
fn a_typical_line_period_is_kept_if_the_timing_bears_it_out() {
    // A line takes 31.25 µs.
    let near = read(&with_table("Hsync|Period|th|25|31|40|us"));
    assert_eq!(row(&near, &Of::LinePeriod).typ.entry.text, "31");
    let far = read(&with_table("Hsync|Period|th|25|38|40|us"));
    assert!(row(&far, &Of::LinePeriod).typ.is_blank());
    assert!(row(&far, &Of::LinePeriod).note.contains("38"));
    assert_eq!([timing(&near), timing(&far)], [TIMING; 2]);
}

#[test]
fn a_clock_with_two_typical_values_gives_its_limits() {
    let draft = read(&with_table("CLKIN|Period|tcp|26|31.2(27.5)|36|ns"));
    let period = row(&draft, &Of::ClockPeriod);
    assert_eq!(period.min.entry.text, "26");
    assert_eq!(period.max.entry.text, "36");
    assert_eq!(timing(&draft), TIMING);
    assert!(draft.omitted.is_empty(), "{:?}", draft.omitted);
}

#[test]
fn a_table_without_its_heading_may_start_with_its_symbols() {
    let draft = read(&format!(
        "{}\n=== 6. DC characteristics
         ILK|Input leakage|All pins|<|-|1|3|uA
         fDOTCLK|DOTCLK frequency|Picture is shown|<|28|-|40|MHz
         RDRV|Driver resistance|At rest|Gate|-|2|4|kohm",
        sheet()
    ));
    let rows = draft.tables.iter().flat_map(Table::rows);
    let clocks = rows.filter(|row| row.of == Of::Clock);
    let minima: Vec<&str> = clocks.map(|row| row.min.entry.text.as_str()).collect();
    assert_eq!(minima, ["26", "28"]);
}

#[test]
fn the_rows_for_a_narrow_bus_are_left_out_and_named() {
    let rows = "Item|Symbol|Min|Max|Unit|Note
        DE set-up time|t1|7|-|ns|24/16-bit bus
        DOTCLK cycle time|t2|20|-|ns|^
        DE set-up time|t1|3|-|ns|8-bit bus
        DOTCLK cycle time|t2|9|-|ns|^";
    let setups = |rows: &str| {
        let draft = read(&format!("{}\n=== 6. AC characteristics\n{rows}", sheet()));
        let rows = draft.tables.iter().flat_map(Table::rows);
        let count = rows.filter(|row| row.of == Of::Setup).count();
        (count, draft.omitted)
    };
    let omitted = "page 2: the rows for a bus of 8 bits".to_owned();
    assert_eq!(setups(rows), (1, vec![omitted]));
    // These may be the bits of one colour.
    assert_eq!(setups(&rows.replace("24/16", "6")), (2, Vec::new()));
}

#[test]
fn a_row_that_gives_nothing_is_a_comment_and_an_unread_hold_time_a_warning() {
    let text = with_table(
        "Data|Rise time|tr|-|-|4|ns
         Data|Set-up time|tds|7|-|-|ns
         Data|Hold time|tdh|7|-|-|qs
         DE|Hold time|teh|7.1.|-|-|ns",
    );
    let text = text.replace("\n^|^|^|Min.", "\n^||^|Min.");
    let mut warnings = Vec::new();
    let known = Known::default();
    let draft = read_document("t.pdf", &document(&text, false), &known, &mut warnings).unwrap();
    let file = ron(&draft);
    let (_, table) = file.split_once("6. AC characteristics").unwrap();
    assert!(table.contains("// Data | Rise time"), "{file}");
    let warnings = format!("{warnings:?}");
    assert!(warnings.contains("tdh | 7") && warnings.contains("teh | 7"));
    assert!(!warnings.contains("Rise"));
}

#[test]
fn a_backlights_forward_voltage_is_no_front_porch() {
    let totals = "Item|Symbol|Min|Typ|Max|Unit\nDCLK frequency|fclk|26|32|40|MHz
        H total|TH|900|1000|1200|Tc\nV total|TV|505|530|600|TH";
    for name in ["Forward voltage", "Back light voltage", "正向电压", "VF"] {
        let draft = read(&format!(
            "4. Ratings\nItem|Symbol|Min|Typ|Max|Unit\n{name}|Vf|9|10|11|V
             === 5. Timing\n{totals}"
        ));
        assert_eq!(timing(&draft).2.iter().sum::<u16>(), 530, "{name}");
    }
}

#[test]
fn a_sheet_with_several_resolutions_is_refused_with_them() {
    let porches = "Item|Symbol|Min|Typ|Max|Unit
        H back porch|hbp|3|-|99|DCLK\nV back porch|vbp|2|-|99|line";
    let refusal = |text: &str| {
        let document = document(&format!("{text}\n=== {porches}"), false);
        let error = import_document(&document, &Known::default()).unwrap_err();
        format!("{error:?}")
    };
    let several = refusal("Resolutions\n- 400 x RGB x 960\n- 400 x RGB x 700");
    assert!(
        several.contains("page 1 names 400x960, 400x700"),
        "{several}"
    );
    assert!(refusal("A driver").contains("does not give the resolution"));
}
