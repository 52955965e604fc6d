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
        assert_eq!(table.timing(&[]), TIMING);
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
fn a_row_whose_cells_cannot_be_told_apart_is_an_open_question() {
    for (row, why) in [
        ("HS pulse width thpw 1 40 DCLK", "which column each is in"),
        ("HS pulse width thpw 12 DCLK", "could be in any column"),
        ("H period th 500 540 1 200 DCLK", "which column each is in"),
        ("H period th 862 1 056 DCLK", "which column each is in"),
        ("H blanking thb+thfp 60 90 DCLK", "open question"),
        ("Frame rate fv 50 58,7 70 Hz", "decimal comma"),
    ] {
        let table = import_as("t.txt", &format!("{COPIED}\n{row}"), &[], 1);
        table.run.says(why).says("line 22");
    }
}

/// As `pdftotext -layout` gives it: names and units that are merged down stand on lines of their
/// own, cells are blank, and a watermark falls between the rows.
const LAID_OUT: &str = "
  4.2 Input timing
                                                Values
             Item              Symbol                                Unit
                                          Min.    Typ.     Max.
   Dot clock                    fCLK        8      9.2      12       MHz
             Period              tHP       500     540      600
                       CONFI
             Active              tHA               480
   Hsync                                                             tCLK
             Pulse width         tHW        2       10
             Back porch          tHBP               30       60
             Front porch         tHFP     tHP - tHA - tHW - tHBP
     One
                                 T9        278     290      320      tHP
    frame
             Display period      tVD               272               tHP
   Vsync     Pulse width         tVW        1        3               tHP
             Back porch          tVBP                9               tHP
             Front porch         tVFP       2        6       20      tHP

                          Valid data (480 clocks)
   Rev. 3                                                       Page 9 of 20";

#[test]
fn columns_that_line_up_place_the_values_of_a_short_row() {
    let table = import_as("t.txt", LAID_OUT, &[], 0);
    assert_eq!(table.timing(&[]), TIMING);
    assert_line(&table.ron, &["HSync,", "min: \"2\"", "typ: \"10\""]);
    assert_line(&table.ron, &["HBackPorch", "max: \"60\""]);
    assert_line(&table.ron, &["VTotal", "name: \"One frame\""]);
}

#[test]
fn each_table_has_its_own_columns_and_title() {
    let more = "SPI signal characteristics\nItem Symbol\nMin Typ Max\nClock\nFrequency fc 1 2 3 MHz
        Frame timing\nItem Min Max Unit\nFrame rate 50 65 Hz";
    let table = import_as("t.txt", &format!("{COPIED}\n{more}"), &[], 0);
    assert_eq!(table.timing(&[]), TIMING);
    assert_line(&table.ron, &["RefreshRate", "min: \"50\"", "max: \"65\""]);
    assert_line(&table.ron, &["// Frequency | fc | 1 | 2 | 3 | MHz"]);
}
