//! Tables as a PDF reader copies them: spaces between the cells, and no trace of an empty one.

use crate::{Numbers, assert_line, import_as};

/// Merged cells come as lines of their own, before or among their rows.
const COPIED: &str = "6.2 Parallel RGB888 input timing
Values
Item Symbol
Min. Typ. Max.
Unit Remark
DCLK Frequency 1/Tc (8) (9.2) (12) MHz (2)
HSYNC
Period Time Th 500 540 1,000 DCLK
Display Period Thdisp 480 DCLK
Back Porch Thbp 6 40 70 DCLK By register 17h
Front Porch Thfp 4 20 － DCLK
Pulse Width Thw 2 10 Th-500 DCLK -
Period Time Tv 278 290 320 HSYNC
Display
period
Tvd -- 272 -- HSYNC
VSYNC
Back Porch Tvbp 2 9 20 HSYNC
Front Porch Tvfp 2 6 20 HSYNC
Vertical Synchronization Vsync 1 3 10 HSYNC
Data set up time Tdsu 8 - - ns";
const TIMING: Numbers = (9_200_000, [480, 20, 10, 30], [272, 6, 3, 9]);

#[test]
fn a_copied_table_is_read_however_it_is_spaced() {
    let aligned: String = COPIED
        .lines()
        .map(|line| format!("   {}\r\n\r\n", line.replace(' ', "    ")))
        .collect();
    for text in [COPIED, &aligned] {
        let table = import_as("t.txt", text, &[], 0);
        assert_eq!((table.timing(&[]), table.left_out()), (TIMING, 0));
        assert_line(
            &table.ron,
            &[
                "HSyncPlusBack",
                "includes the pulse: 480 + 20 + 40 = 540",
                "By register 17h",
            ],
        );
        assert_line(&table.ron, &["HSync,", "\"Thw\"", "max: \"Th-500\""]);
        assert_line(
            &table.ron,
            &["HTotal", "max: \"1000\"", "name: \"Period Time\""],
        );
        assert_line(&table.ron, &["Setup", "\"Tdsu\"", "min: \"8\""]);
        assert_line(&table.ron, &["bus: Rgb888"]);
    }
}

#[test]
fn a_row_whose_cells_cannot_be_told_apart_is_reported_and_kept() {
    for (row, why) in [
        ("HS pulse width thpw 1 40 DCLK", "which of the 3 columns"),
        ("HS pulse width thpw 10 DCLK", "which of the 3 columns"),
        ("H period th 500 540 1 200 DCLK", "which of the 3 columns"),
        ("H period th 862 1 056 DCLK", "which of the 3 columns"),
        (
            "H blanking thb+thfp 60 90 DCLK",
            "neither a number nor the symbol of a row",
        ),
        ("H period th 500 540 600", "no known unit"),
        ("H period th 500 540 600 furlong", "no known unit"),
        ("50 58.7 60 us", "no name or symbol"),
        ("Frame rate fv 50 58,7 70 Hz", "decimal comma"),
        (
            "Horizontal sync skew 0 1 2 DCLK",
            "not those of a known timing row",
        ),
        (
            "Supply voltage VDD 3.0 3.3 3.6 V",
            "not those of a known timing row",
        ),
    ] {
        let table = import_as("t.txt", &format!("{COPIED}\n{row}"), &[], 0);
        assert_eq!((table.timing(&[]), table.left_out()), (TIMING, 1), "{row}");
        assert_line(&table.ron, &["// Not understood:", row]);
        table.run.says(why).says("t.txt:22:1");
    }
}

#[test]
fn each_table_has_its_own_columns_and_title() {
    let more = "SPI signal characteristics\nItem Symbol\nMin Typ Max\nClock\nFrequency fc 1 2 3 MHz
        Frame timing\nItem Min Max Unit\nFrame rate 50 65 Hz";
    let table = import_as("t.txt", &format!("{COPIED}\n{more}"), &[], 0);
    assert_eq!((table.timing(&[]), table.left_out()), (TIMING, 1));
    assert_line(&table.ron, &["RefreshRate", "min: \"50\"", "max: \"65\""]);
    table.run.says("about another interface");
}
