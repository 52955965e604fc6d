//! Pasted tables. Each is written here with `|`, and imported as tab-separated text, CSV and Markdown.

use panel_core::{Bus, Mode};
use panel_gen_tests::Sandbox;

use crate::{Imported, Numbers, assert_line, import_as, resolve};

const HEADING: &str = "Item|Symbol|Min|Typ|Max|Unit";

/// A sheet whose back porches exclude the pulse.
const PARTS: &str = "
    Item|Symbol|Min|Typ|Max|Unit
    DCLK frequency|fclk|8|9.2|12|MHz
    H display area|thd|-|480|-|DCLK
    H period|th|500|540|600|DCLK
    H pulse width|thpw|2|10|40|DCLK
    H back porch|thb|4|30|60|DCLK
    H front porch|thfp|4|20|60|DCLK
    V display area|tvd|-|272|-|H
    V period|tv|278|290|320|H
    V pulse width|tvpw|1|3|10|H
    V back porch|tvb|2|9|20|H
    V front porch|tvfp|2|6|20|H";
const PARTS_TIMING: Numbers = (9_200_000, [480, 20, 10, 30], [272, 6, 3, 9]);

/// Imports `table` in all three forms, which must give the same rows.
#[track_caller]
fn import(table: &str, flags: &[&str], code: i32) -> Imported {
    let lines = || {
        table
            .trim()
            .lines()
            .map(|line| line.trim().split('|').collect::<Vec<_>>())
    };
    let tsv: String = lines().map(|cells| cells.join("\t") + "\n").collect();
    let csv: String = lines()
        .map(|cells| format!("\"{}\"\r\n", cells.join("\",\"")))
        .collect();
    let markdown: String = lines()
        .map(|cells| match cells[..] {
            [text] => format!("\n{text}\n\n"),
            [.., "Unit"] => format!(
                "| {} |\n|{}\n",
                cells.join(" | "),
                ":---:|".repeat(cells.len())
            ),
            _ => format!("| {} |\n", cells.join(" | ")),
        })
        .collect();
    let [first, others @ ..] = [("t.tsv", tsv), ("t.csv", csv), ("t.md", markdown)]
        .map(|(name, text)| import_as(name, &text, flags, code));
    let rows = |ron: &str| {
        ron.lines()
            .filter(|line| line.contains("(of: "))
            .collect::<Vec<_>>()
            .join("\n")
    };
    for other in others {
        assert!(
            rows(&other.ron) == rows(&first.ron),
            "{}\n{}",
            other.ron,
            first.ron
        );
        assert_eq!(other.left_out(), first.left_out());
    }
    first
}

#[test]
fn a_back_porch_that_excludes_the_pulse_is_recorded_as_derived() {
    let table = import(PARTS, &[], 0);
    assert_eq!((table.timing(&[]), table.left_out()), (PARTS_TIMING, 0));
    assert_line(
        &table.ron,
        &[
            "HBackPorch",
            "Derived(\"30\", \"excludes the pulse: 480 + 20 + 10 + 30 = 540\")",
        ],
    );
    assert_line(
        &table.ron,
        &[
            "HTotal",
            "\"th\"",
            "min: \"500\"",
            "typ: \"540\"",
            "max: \"600\"",
            "\"clock\"",
        ],
    );
    table.folder.panel_gen(&["lint", "p.ron"]).ok();
}

#[test]
fn each_axis_is_found_to_include_the_pulse_on_its_own() {
    let table = import(&PARTS.replace("thb|4|30|60", "thb|6|40|70"), &[], 0);
    assert_eq!(table.timing(&[]), PARTS_TIMING);
    assert_line(
        &table.ron,
        &[
            "HSyncPlusBack",
            "Derived(\"40\", \"includes the pulse: 480 + 20 + 40 = 540\")",
        ],
    );
    assert_line(&table.ron, &["VBackPorch", "excludes the pulse"]);
}

#[test]
fn a_blanking_is_what_the_sums_make_it() {
    let beside_a_front_porch = PARTS
        .replace("H back porch|thb|4|30|60", "HS Blanking|thb|40|40|40")
        .replace("thpw|2|10|40", "thpw|2|-|20");
    let (_, [_, front, sync, back], _) = import(&beside_a_front_porch, &[], 0).timing(&[]);
    assert_eq!((front, sync + back), (20, 40));

    let totals_only = format!(
        "{HEADING}\nClock|1/Tc|(45)|(51.2)|(57)|MHz\nHorizontal total|TH|1,200|1,344|1,400|Tc\nHorizontal blanking|THB|176|320|376|Tc
         Vertical total|TV|610|635|800|TH\nVertical blanking|TVB|10|35|200|TH"
    );
    let table = import(&totals_only, &[], 0);
    let (clock, h, v) = table.timing(&[]);
    assert_eq!(
        (clock, h[0], h.iter().sum(), v[0], v.iter().sum()),
        (51_200_000, 1024, 1344, 600, 635)
    );
    assert_line(&table.ron, &["Clock", "typ: \"(51.2)\""]);
}

#[test]
fn without_a_sum_the_reading_is_an_assumption_and_the_resolution_is_asked_for() {
    let parts = format!(
        "{HEADING}\nHSYNC low pulse width|hpw|2|8|-|clock\nHorizontal back porch|hbp|2|12|-|clock\nVertical back porch|vbp|2|7|-|line"
    );
    import(&parts, &[], 2)
        .run
        .says("does not give the resolution")
        .says("--resolution");
    let table = import(&parts, &["--resolution", "480x480"], 0);
    let (_, h, v) = table.timing(&[]);
    assert_eq!((h[0], h[2], h[3], v[3]), (480, 8, 12, 7));
    assert_line(
        &table.ron,
        &["HBackPorch", "assumed: \"taken to exclude the pulse"],
    );
    table.run.says("marked as assumed");
}

#[test]
fn merged_cells_title_rows_and_footnotes() {
    let table = import(
        "7. Input timing
         7-1. DE mode
         Item||Symbol|Min.|Typ.|Max.|Unit|Note
         Clock (CK)|Frequency|1/Tc|28|32|36|MHz|
         |High time|Tch|4|-|-|ns|
         Data Enable (ENAB)|Set up time|Tes|5|-|Tc-10|ns|
         |Horizontal Period|Th|850|1000|1200|Tc|
         |||24.0|31.25|-|μ s|1)
         |Horizontal display period|Thd|800|||Tc|
         |Vertical Period|Tv|490|530|700|Th|
         Vertical display period||Tvd||480||Th|
         7-2. SYNC mode
         Item|Symbol|Min.|Тур.|Max.|Unit|Note
         Clock|Frequency|1/Tc|28|32|36|MHz
         Horizontal sync. signal (H _{SYNC})|Period|Th|960|1000|1200|Тс
         |Front porch|Thf|10|50|250|Tc
         |Pulse width|ТНр|4|60|100|Tc 2)
         |Back porch|Thb|50|90|146|Tc 2)
         Horizontal display period|Thd|800|||Tc|
         Vertical sync. signal|Period|Tv|512|530|700|Th
         |Front porch|Tvf|2|20|190|Th
         |Pulse width|Tvp|2|5|20|
         - 1) Keep the horizontal period above its minimum, whatever the clock.
         - 2) Thb + Thp = 150",
        &[],
        0,
    );
    assert_eq!(table.left_out(), 0);
    assert_eq!(resolve(&table.folder, "p.ron", &[]).mode, Mode::De);
    assert_eq!(
        table.timing(&[("mode", "sync")]),
        (32_000_000, [800, 50, 60, 90], [480, 20, 5, 25])
    );
    assert_line(
        &table.ron,
        &["LinePeriod", "\"Th\"", "min: \"24.0\"", "\"µs\""],
    );
    assert_line(
        &table.ron,
        &["HSyncPlusBack", "\"Thb + Thp\"", "exactly: \"150\""],
    );
    assert_line(&table.ron, &["Setup", "max: \"Tc-10\""]);
    assert_line(&table.ron, &["// - 1) Keep the horizontal period"]);
}

#[test]
fn formulas_and_a_value_merged_across_the_columns() {
    let table = import(
        "Item||Symbol|Min|Typ|Max|Unit
         Clock|Frequency|1/Tc|-|6.4|7|MHz
         Horizontal sync. signal|Cycle|TH|390|408|450|clock
         |Pulse width|THp|2|30|60|
         Vertical sync. signal|Cycle|TV|255|262|280|line
         |Pulse width|TVp|2|3|18|
         Horizontal display period||THd|320|||clock
         Vertical display period||TVd|240||line
         Vertical sync. signal start position||TVs|18|||line
         Enable signal|Pulse width|Tep|2|320|TH-10|clock
         Hsync – Enable signal phase difference||The|38|38|TH-340|clock",
        &[],
        0,
    );
    assert_eq!(
        table.timing(&[]),
        (6_400_000, [320, 20, 30, 38], [240, 4, 3, 15])
    );
    assert_line(
        &table.ron,
        &["VSyncPlusBack", "exactly: \"18\"", "assumed:"],
    );
    assert_line(&table.ron, &["DeWidth", "max: \"TH-10\""]);
}

#[test]
fn an_empty_cell_is_no_bound_where_the_sheet_prints_no_dashes() {
    let table = import(
        &PARTS.replace("|-", "|").replace("thpw|2|10|40", "thpw|2||"),
        &[],
        0,
    );
    assert_line(&table.ron, &["HSync,", "min: \"2\""]);
    assert_eq!(table.timing(&[]), PARTS_TIMING);
}

#[test]
fn descending_rows_and_a_mode_before_the_name() {
    let table = import(
        &format!(
            "{HEADING}\nclock|fclk|20|30|40|MHz\nDE: H period|tH|900|1000|1100|tCLK\nSYNC: H period|th|900|950|1100|tCLK
             SYNC: H pulse|thpw|1|20|69|tCLK\nSYNC: H Back Porch (Blanking)|thb|69|50|1|tCLK\nSYNC: H front|thfp|30|80|230|tCLK
             V period|tv|500|520|600|H\n- Active 800 x 480. Fixed sums: thb + thpw = 70, so mind them."
        ),
        &[],
        0,
    );
    assert_eq!(table.timing(&[("mode", "sync")]).1, [800, 80, 20, 50]);
    assert_eq!(table.timing(&[("mode", "de")]).1.iter().sum::<u16>(), 1000);
    assert_line(
        &table.ron,
        &["HBackPorch", "min: \"69\"", "descending: true"],
    );
    assert_line(&table.ron, &["HSyncPlusBack", "exactly: \"70\""]);
}

#[test]
fn several_resolutions_side_by_side() {
    let in_one_cell = "min/typ/max|320x240|480x272|Unit
        fclk|-/6/8|8/9/12|MHz
        th|380/400/450|520/530/600|DCLK
        thpw|1/4/20||DCLK
        thb Blanking|40/40/40|40/40/40|DCLK
        thfp|20/40/90|-/10/80|DCLK
        tv|250/260/280|280/290/300|H";
    let in_three = "Symbol|320 x 240|||480 x 272|||Unit
        |Min|Typ|Max|Min|Typ|Max|
        fclk|-|6|8|8|9|12|MHz
        th|380|400|450|520|530|600|DCLK
        thpw|1|4|20|1|4|20|DCLK
        thb|40|40|40|40|40|40|DCLK
        thfp|20|40|90|-|10|80|DCLK
        tv|250|260|280|280|290|300|H";
    for text in [in_one_cell, in_three] {
        let table = import(text, &[], 0);
        let [small, wide] = [
            table.timing(&[]),
            table.timing(&[("resolution", "480x272")]),
        ];
        assert_eq!(
            (small.0, small.1, small.2.iter().sum()),
            (6_000_000, [320, 40, 4, 36], 260)
        );
        assert_eq!(
            (wide.0, wide.1, wide.2.iter().sum()),
            (9_000_000, [480, 10, 4, 36], 290)
        );
    }
}

#[test]
fn headings_of_other_shapes() {
    for heading in [
        "Parameter|Symbol|Values|||Unit\n||Min.|Typ.|Max.|",
        "Parameter|Symbol|Min|Typ|Max|",
        "Parameter|Symbol|Spec.|Unit\nMin.|Typ.|Max.",
        "Timing|Timing|Timing|Timing|Timing|Timing\nPARAMETER|SYM|**MINIMUM**|**TYPICAL**|**MAXIMUM**|UNITS",
    ] {
        let table = import(&PARTS.replace(HEADING, heading), &[], 0);
        assert_eq!(
            (table.timing(&[]), table.left_out()),
            (PARTS_TIMING, 0),
            "{heading}"
        );
    }
    let plain_list =
        "Parameter|Value\nPixel clock|9.2 MHz\nHactive|480\nHFP|20\nHsync|10\nHBP|30\nHtotal|540
        Vertical|\nActive lines|272\nFront porch|6\nSync width|3\nBack porch|9\nTotal|290";
    assert_eq!(import(plain_list, &[], 0).timing(&[]), PARTS_TIMING);
    assert_eq!(
        import_as("t.csv", &PARTS.replace('|', ";"), &[], 0).timing(&[]),
        PARTS_TIMING
    );
    let reversed: Vec<String> = PARTS
        .lines()
        .map(|line| line.trim().rsplit('|').collect::<Vec<_>>().join("|"))
        .collect();
    assert_eq!(
        import(&reversed.join("\n"), &[], 0).timing(&[]),
        PARTS_TIMING
    );
    let wide = PARTS.replace("9.2|12|MHz", "９．２|N/A|ＭＨｚ");
    assert_eq!(import(&wide, &[], 0).timing(&[]), PARTS_TIMING);
    let wrapped = PARTS
        .replace("    H front porch", "\"H front\nporch\"")
        .replace('|', "\t");
    assert_eq!(
        import_as("t.txt", &wrapped, &[], 0).timing(&[]),
        PARTS_TIMING
    );
}

#[test]
fn the_usual_names_and_symbols() {
    for (of, unit, labels) in [
        (
            "Clock",
            "MHz",
            "Dot clock|;CLKIN Frequency|;Pixel clock rate|;DCLK|;|fCLK;Clock (CK)|1/Tc;Taktfrequenz|fclk",
        ),
        (
            "ClockPeriod",
            "ns",
            "DCLK cycle time|Tcph;Clock period|;|tCLK",
        ),
        (
            "HTotal",
            "DCLK",
            "One Horizontal Line|;1 horizontal line|th;HSYNC period time|;Horizontal Total Time|;|HTOTAL;HSD period|",
        ),
        (
            "HActive",
            "DCLK",
            "Horizontal Display Area|;Horizontal valid|;Horizontal Active Display Period|;|Thdisp;Active pixels per line|;Horizontal address|;HSYNC active area|thd",
        ),
        (
            "HSync",
            "DCLK",
            "HS pulse width|;Horizontal sync width|;Hsync active time|;|HSPW;|Thw;Horizontal low pulse width|;Horizontal Synchronization|Hsync",
        ),
        (
            "HFrontPorch",
            "DCLK",
            "HS Front Porch|;Horizontal front-porch|;|tHFP;|H_FP",
        ),
        (
            "HSyncPlusBack",
            "DCLK",
            "H pulse width + back porch|;H back porch (incl. pulse)|;|thpw+thb",
        ),
        (
            "VTotal",
            "TH",
            "VS period time|;Vertical cycle|;Frame period|;Lines per frame|;|tV",
        ),
        ("VSync", "lines", "VSYNC width|;Vertical pulse|;|VSW"),
        ("LinePeriod", "μs", "Line period|;Horizontal cycle|;|TH"),
        ("LineRate", "kHz", "Horizontal frequency|;Line rate|;|fH"),
        (
            "RefreshRate",
            "Hz",
            "Frame rate|;Vertical frequency|;Refresh rate|;|fV",
        ),
    ] {
        for label in labels.split(';') {
            let folder = Sandbox::new();
            folder.write("t.md", format!("{HEADING}\n|{label}|1|-|5000|{unit}"));
            let run = folder.panel_gen(&["import", "t.md", "--resolution", "800x480", "-o", "-"]);
            assert!(
                run.stdout.contains(&format!("(of: {of},")),
                "{label}:\n{}{}",
                run.stdout,
                run.stderr
            );
        }
    }
}

#[test]
fn rows_that_are_not_understood_are_reported_and_kept() {
    for (row, why) in [
        (
            "Supply voltage|VDD|3.0|3.3|3.6|V",
            "not those of a known timing row",
        ),
        (
            "PWM frequency|fpwm|100|200|1000|Hz",
            "not those of a known timing row",
        ),
        (
            "SPI clock frequency|fclk|-|10|-|MHz",
            "not those of a known timing row",
        ),
        (
            "Reset pulse width|Trst|10|-|-|DCLK",
            "not those of a known timing row",
        ),
        (
            "Clock pulse width|Tcw|1|-|-|DCLK",
            "not those of a known timing row",
        ),
        (
            "Hsync-den time|THE|30|40|50|DCLK",
            "not those of a known timing row",
        ),
        ("Hsync DE||30|40|50|DCLK", "not those of a known timing row"),
        ("Hsync|Tskew|0|1|2|DCLK", "not those of a known timing row"),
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
            "H back porch|thb|4|-|Tx-4|DCLK",
            "`Tx` is neither a number nor the symbol of a row",
        ),
        ("H pulse width|thpw|2|40|DCLK", "it lacks a cell"),
        (
            "H period|th|500|1|056|1200|DCLK",
            "more numbers than the heading has columns",
        ),
    ] {
        let table = import(&format!("{PARTS}\n{row}"), &[], 0);
        assert_eq!(
            (table.timing(&[]), table.left_out()),
            (PARTS_TIMING, 1),
            "{row}"
        );
        assert_line(
            &table.ron,
            &["// Not understood:", &row.replace('|', " | ")],
        );
        table.run.says(why).says("t.tsv:13:1");
    }
    for rows in [
        "Clock frequency|fc|-|1|2|MHz",
        "Clock\nFrequency|fc|-|1|2|MHz",
    ] {
        let serial = import(
            &format!("{PARTS}\nSerial interface timing\n{HEADING}\n{rows}"),
            &[],
            0,
        );
        assert_eq!((serial.timing(&[]), serial.left_out()), (PARTS_TIMING, 1));
    }
}

#[test]
fn n_a_is_a_dash_in_any_column() {
    let table = import(&PARTS.replace("H pulse width|thpw", "Hsync|N/A"), &[], 0);
    assert_eq!((table.timing(&[]), table.left_out()), (PARTS_TIMING, 0));
    let sizes = import(
        "min/typ/max|320x240|480x272|Unit\nfclk|N/A|8/9/12|MHz\nth|380/400/450|520/530/600|DCLK",
        &[],
        0,
    );
    assert_eq!(
        (
            sizes.timing(&[("resolution", "480x272")]).0,
            sizes.left_out()
        ),
        (9_000_000, 0)
    );
}

#[test]
fn a_cyrillic_name_keeps_its_letters() {
    let table = import(&PARTS.replace("DCLK frequency", "Тактовая частота"), &[], 0);
    assert_line(&table.ron, &["Clock", "name: \"Тактовая частота\""]);
}

#[test]
fn a_period_without_a_unit_does_not_take_that_of_the_clock() {
    let table = import(
        &format!("{HEADING}\nClock|fclk|8|9|12|MHz\nH period|th|500|540|600|"),
        &["--resolution", "480x272"],
        0,
    );
    assert_line(&table.ron, &["HTotal", "typ: \"540\"", "\"clock\""]);
}

#[test]
fn a_symbol_heading_that_is_merged_over_two_columns() {
    let table = import(
        "Item|Symbol||Min|Typ|Max|Unit
         DCLK|Frequency|fCLK|-|60|-|MHz
         Hsync|Period|tHP|1200|1250|1300|TClock
         |Width|tWH|20|26|40|TClock
         |Width-Active|tWHA|1024|1024|1024|TClock
         Vsync|Period|tVP|780|800|820|TLine
         |Width|tWV|2|4|6|TLine
         |Width-Active|tWVA|768|768|768|TLine
         Data Enable|Horizontal front porch|tHFP|20|80|90|TClock
         |Vertical front porch|tVFP|2|8|10|TLine",
        &[],
        0,
    );
    assert_eq!(
        (table.timing(&[]), table.left_out()),
        ((60_000_000, [1024, 80, 26, 120], [768, 8, 4, 20]), 0)
    );
}

#[test]
fn a_table_that_contradicts_itself_is_written_for_its_user_to_correct() {
    let table = import(&PARTS.replace("thb|4|30|60", "thb|4|33|60"), &[], 1);
    assert_line(&table.ron, &["HBackPorch", "typ: \"33\""]);
    table
        .run
        .says("add up to 543")
        .says("--> p.ron:")
        .says("does not pass lint");
}

#[test]
fn dual_link_is_taken_from_the_title_or_else_doubted() {
    let rows = format!(
        "{HEADING}\nClock|1/Tc|-|54|-|MHz\nH total|TH|-|1688|-|Tc\nH active|THD|-|1280|-|Tc\nV total|TV|-|1066|-|TH\nV active|TVD|-|1024|-|TH"
    );
    import(&rows, &[], 0)
        .run
        .says("unusual refresh rate, 30.01 Hz")
        .says("dual-link");
    // Two links at 75 Hz, and a serial bus of four clocks a pixel.
    for clock in ["|67.5|", "|432|"] {
        import(&rows.replace("|54|", clock), &[], 0)
            .run
            .says("dual-link LVDS or serial RGB");
    }
    let titled = format!("Dual-link LVDS, 1280x1024\n{rows}");
    for text in [
        titled.clone(),
        titled.replace("|1688|", "|844|").replace("|1280|", "|640|"),
    ] {
        let table = import(&text, &[], 0);
        let (clock, h, _) = table.timing(&[]);
        assert_eq!((clock, h[0], h.iter().sum()), (108_000_000, 1280, 1688));
        assert!(matches!(
            resolve(&table.folder, "p.ron", &[]).bus,
            Some(Bus::DualLvds(_))
        ));
    }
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
    .says("has no timing table");
    import_as(
        "t.md",
        &format!("{HEADING}\nSupply|VDD|3|3.3|3.6|V"),
        &[],
        2,
    )
    .run
    .says("no timing row")
    .says("t.md:2:1");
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
