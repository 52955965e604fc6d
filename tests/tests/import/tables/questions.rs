//! What is not understood is asked, and nothing is made up in its place.

use super::{HEADING, PARTS, PARTS_TIMING, import};
use crate::{assert_line, import_as};

#[test]
fn a_row_that_may_bound_the_timing_is_an_open_question() {
    const UNKNOWN: &str = "not those of a known timing row";
    for (row, why) in [
        (
            "Hsync-den time|THE|35|41|50|DCLK",
            "from the start of the pulse",
        ),
        ("Dummy period|Tdum|1|2|3|DCLK", UNKNOWN),
        ("Link speed|fL|60|70|80|MHz", UNKNOWN),
        (
            "H front porch|thfp|1|2|3|line",
            "`line` is not a unit that such a row can have",
        ),
        (
            "V front porch|tvfp|1|2|3|furlong",
            "`furlong` is not a unit",
        ),
        ("Frame rate|fv|50|58,7|70|Hz", "decimal comma"),
        ("Clock|fclk|-|9,200|-|MHz", "this comma is ambiguous"),
        ("H period|th|-|58.7|-|DCLK", "not a whole number"),
        (
            "H period|th|-|-540|-|DCLK",
            "a spreadsheet turns `(540)` into -540",
        ),
        (
            "H back porch|thb|4|-|Tx-4|DCLK",
            "`Tx` is neither a number nor the symbol of a row",
        ),
        ("H pulse width|thpw|2|40|DCLK", "it lacks a cell"),
        (
            "H period|th|500|1|056|1200|DCLK",
            "more numbers than the heading has columns",
        ),
        (
            "Note: the front porch must be 2 times 17 clocks.",
            "this note may bound the timing",
        ),
    ] {
        let table = import(&format!("{PARTS}\n{row}"), &[], 1);
        assert_line(
            &table.ron,
            &["question: \"line 13:", &row.replace('|', " | ")],
        );
        table.run.says(why).says("delete the line");
        for command in [&["lint", "p.ron"][..], &["generate", "p.ron", "-t", "c"]] {
            table
                .folder
                .panel_gen(command)
                .exits(1)
                .says("open question");
        }
        let settled = table.ron.lines().filter(|line| !line.contains("question:"));
        table
            .folder
            .write("p.ron", settled.collect::<Vec<_>>().join("\n"));
        let panel = crate::resolve(&table.folder, "p.ron", &[]);
        assert_eq!(crate::numbers(&panel.timing), PARTS_TIMING, "{row}");
    }
}

#[test]
fn a_row_that_cannot_affect_the_timing_is_a_quiet_comment() {
    for rows in [
        "Supply voltage|VDD|3.0|3.3|3.6|V",
        "PWM frequency|fpwm|100|200|1000|Hz",
        "SPI clock frequency|fclk|-|10|-|MHz",
        "Reset pulse width|Trst|10|-|-|DCLK",
        "Clock pulse width|Tcw|1|-|-|DCLK",
        "Horizontal sync skew|Tskew|0|1|2|DCLK",
        "Data setup time|Tds|0.2 Tc|-|-|ns",
        &format!("Serial interface timing\n{HEADING}\nClock frequency|fc|-|1|2|MHz"),
        &format!("Serial interface timing\n{HEADING}\nClock\nFrequency|fc|-|1|2|MHz"),
    ] {
        let table = import(&format!("{PARTS}\n{rows}"), &[], 0);
        assert_eq!(table.timing(&[]), PARTS_TIMING, "{rows}");
        let row = rows.lines().last().unwrap().replace('|', " | ");
        assert_line(&table.ron, &[&format!("// {row}")]);
        assert!(!table.run.stderr.contains("t.tsv:"), "{}", table.run.stderr);
    }
}

#[test]
fn a_column_of_numbers_with_an_unknown_title_is_asked_about() {
    let rows = PARTS
        .replace("|Unit", "|Unit|Ours")
        .replace("MHz", "MHz|10");
    import(&rows, &[], 1).run.says("10 stands under `Ours`");
}

fn without(words: &[&str]) -> String {
    let rows = PARTS
        .lines()
        .filter(|row| !words.iter().any(|word| row.contains(word)));
    rows.collect::<Vec<_>>().join("\n")
}

#[test]
fn a_missing_axis_is_asked_for() {
    let table = import(&without(&["V "]), &["--resolution", "480x272"], 1);
    table
        .run
        .says("no row gives the vertical timing")
        .says("of: VTotal");
}

#[test]
fn a_clock_or_a_total_is_left_open_only_if_the_sheet_prints_none() {
    let no_clock = without(&["DCLK frequency"]);
    let (clock, ..) = import(&no_clock, &[], 0).timing(&[]);
    assert_eq!(clock, 540 * 290 * 60);
    let in_prose = format!("{no_clock}\nThe panel runs on a pixel clock of 9.2 MHz.");
    import(&in_prose, &[], 1).run.says("may give the Clock");
    import(&PARTS.replace("8|9.2|12", "8||12"), &[], 1)
        .run
        .says("its typical cell is empty");

    let no_total = without(&["V period", "V front"]);
    import(&no_total, &[], 0);
    import(&format!("Vertical total: 290 lines\n{no_total}"), &[], 1)
        .run
        .says("may give the VTotal");
}

#[test]
fn a_table_for_another_resolution_is_not_this_panels() {
    let table = import(PARTS, &["--resolution", "800x480"], 1);
    table
        .run
        .says("this table is for 480x272, and the panel is 800x480");
}

#[test]
fn two_tables_that_nothing_tells_apart_are_the_users_choice() {
    let other = PARTS
        .replace("540", "545")
        .replace("thfp|4|20", "thfp|4|25");
    import(&format!("{PARTS}{other}"), &[], 1)
        .run
        .says("nothing shows which is for this panel");
}

#[test]
fn limits_that_move_the_timing_off_its_typical_values_are_asked_about() {
    let table = import(&format!("{PARTS}\nH blanking|thbk|70|-|-|DCLK"), &[], 1);
    table.run.says("the limits of the rows make it");
}

#[test]
fn a_table_that_contradicts_itself_is_written_for_its_user_to_correct() {
    let table = import(&PARTS.replace("thb|4|30|60", "thb|4|33|60"), &[], 1);
    assert_line(&table.ron, &["HBackPorch", "typ: \"33\""]);
    table.run.says("add up to 543").says("--> p.ron:");
}

#[test]
fn text_that_is_no_table_is_refused() {
    import_as(
        "t.txt",
        "The clock runs at 9 MHz, with a min of 8 and a max of 12.\n",
        &[],
        2,
    )
    .run
    .says("no timing found");
    import_as(
        "t.md",
        &format!("{HEADING}\nSupply|VDD|3|3.3|3.6|V"),
        &[],
        2,
    )
    .run
    .says("no timing row");
    let open_quote = PARTS
        .replace("    H period", "\"H period")
        .replace('|', ",");
    import_as("t.csv", &open_quote, &[], 2)
        .run
        .says("never closed")
        .says("t.csv:5:1");
    import_as("t.md", &PARTS.repeat(200), &[], 2)
        .run
        .says("more than 2000 lines");
    import_as("t.md", &PARTS.repeat(50), &[], 2)
        .run
        .says("more than 500 timing rows");
    import_as("t.md", &PARTS.repeat(400), &[], 2)
        .run
        .says("at most 128 KiB");
}
