//! The bring-up sheet. Expected times are the datasheets' counts over their clocks, worked out
//! apart from the tool.

mod full;
mod page;

use panel_gen_tests::{Sandbox, root};
use regex::Regex;

use self::page::Page;

/// A 100 × 50 panel at 1 MHz, so that a clock is 1 µs.
fn small(interface: &str, back_porch: u16) -> String {
    format!(
        r#"(format: 1, part: "SMALL", resolution: (100, 50), interface: ({interface}),
            timing: [(rows: [
            (of: Clock, typ: 1, unit: "MHz"),
            (of: HFrontPorch, exactly: 7, unit: "pixel"), (of: HSync, exactly: 3, unit: "pixel"),
            (of: HBackPorch, exactly: {back_porch}, unit: "pixel"),
            (of: VFrontPorch, exactly: 44, unit: "line"), (of: VSync, exactly: 2, unit: "line"),
            (of: VBackPorch, exactly: 4, unit: "line"),
        ])])"#
    )
}

#[test]
fn every_built_in_panel_and_example_board_gives_one_sound_page() {
    let sandbox = Sandbox::new();
    sandbox
        .panel_gen(&["generate", "--all", "--target", "html", "--out-dir", "out"])
        .ok();
    let boards = root().join("examples/boards");
    sandbox
        .panel_gen(&[
            "generate",
            boards.to_str().unwrap(),
            "--target",
            "html",
            "--out-dir",
            "out",
        ])
        .ok();
    let files = sandbox.list("out");
    assert!(
        files.contains(&"tcg104vglabann.html".to_owned()) && files.len() > 10,
        "{files:?}"
    );
    for file in files {
        let page = Page(sandbox.read(format!("out/{file}")));
        page.assert_sound();
        let bench = [
            "timing",
            "assumptions-and-corrections",
            "on-the-oscilloscope",
            "power",
            "wiring",
            "straps",
            "backlight",
        ];
        let mut sections = page.find(r#"<section id="([^"]*)""#);
        sections.retain(|section| *section != "init-sequence");
        let after_warnings = usize::from(sections[0] == "warnings");
        assert_eq!(sections[after_warnings..][..7], bench, "{file}");
    }
}

#[test]
fn text_from_a_file_stays_text() {
    let hostile = r#"--></style></svg><script>&amp;\u{0}\" '{{ x }}"#;
    let fields = Regex::new(r#""x[A-Z]\w*""#).unwrap();
    let text = fields.replace_all(
        include_str!("../show/every-field.ron"),
        |field: &regex::Captures<'_>| format!("{}{hostile}\"", field[0].trim_end_matches('"')),
    );
    let page = Page::of_file(&text);
    page.assert_sound();
    assert!(
        page.section("notes")
            .0
            .contains("xNote--&gt;&lt;/style&gt;&lt;/svg&gt;&lt;script&gt;&amp;amp; &quot;")
    );
}

#[test]
fn corrections_that_no_timing_rests_on_come_at_the_end() {
    let page = Page::of(&["TCG121SVLPBANN"]);
    page.section("assumptions-and-corrections").has(&[
        "Assumed|the panel samples on the falling edge|the usual choice; there is no \
         evidence for it",
    ]);
    assert!(!page.part("<main>", "id=\"power\"").0.contains("Polarizer"));
    page.section("other-assumptions-and-corrections").has(&[
        "Corrected|Pins|Title: LCD, printed as \"LED\"|the table lists the LCD connector",
        "Assumed|Lot code, warranty and quality|Polarizer scratch|the count is illegible in both \
         extractions; the other Kyocera sheets allow none",
    ]);
}

#[test]
fn each_value_is_shown_within_its_limits() {
    let timing = Page::of(&["TCG121SVLPBANN", "--mode", "sync"]).section("timing");
    timing.has(&[
        "Pixel clock|30|40|48|MHz|1/Tc, section 8-2",
        "Line period|24|26.4||µs|Th, section 8-2",
        "Horizontal sync + back porch|216|216|216|clocks|Thb + Thp, section 8-2 note 2|fixed",
    ]);
    // 40 MHz is 10 of the 18 from 30 to 48. The vertical total is at its minimum.
    assert_eq!(
        timing
            .part("<td>Pixel clock</td><td class=\"n\">", "</tr>")
            .find(r#"cx="(\d+)""#),
        ["55"]
    );
    assert_eq!(
        timing
            .part("<td>Vertical total", "</tr>")
            .find(r#"cx="(\d+)""#),
        ["0"]
    );
}

#[test]
fn the_drawings_give_each_part_and_its_time() {
    let page = Page::of(&["TCG121SVLPBANN"]);
    let labels = |title| {
        page.drawing(title)
            .find(r#"class="mid[^>]*>([^<]*)"#)
            .join(", ")
    };
    assert_eq!(
        labels("One line"),
        "sync, 128, 3.2 µs, back porch, 88, 2.2 µs, active, 800, 20 µs, \
         front porch, 40, 1 µs, total 1056, 26.4 µs, 1 … 800"
    );
    assert_eq!(
        labels("One frame"),
        "sync, 4, 105.6 µs, back porch, 23, 607.2 µs, active, 600, 15.84 ms, \
         front porch, 1, 26.4 µs, total 628, 16.579 ms, 1 … 600"
    );
    assert!(
        !Page::of_file(&small("", 0))
            .drawing("One line")
            .0
            .contains("back porch"),
        "a porch of 0 is not drawn"
    );
}

#[test]
fn traces_follow_the_polarities_and_the_straps() {
    // The sync and DE traces, during the pulse, the back porch and the active part.
    let levels =
        |page: &Page, title| [10, 35, 47].map(|x| page.drawing(title).levels(x)[..2].to_owned());
    let usual = Page::of_file(&small(
        "hsync: ActiveLow, vsync: ActiveHigh, de: ActiveHigh",
        10,
    ));
    assert_eq!(levels(&usual, "One line"), ["LL", "HL", "HH"]);
    assert_eq!(levels(&usual, "One frame"), ["HL", "LL", "LH"]);
    let inverted = Page::of_file(&small(
        "hsync: ActiveHigh, vsync: ActiveLow, de: ActiveLow",
        10,
    ));
    assert_eq!(levels(&inverted, "One line"), ["HH", "LH", "LL"]);
    assert_eq!(levels(&inverted, "One frame"), ["LH", "HH", "HL"]);
    inverted.has(&[
        "HSYNC|8.333 kHz|120 µs|high for 3 µs",
        "DE|8.333 kHz|120 µs|low for 100 µs, in bursts of 50",
    ]);

    let enab_low = Page::of(&["TCG104VGLABANN", "--mode", "sync"]);
    assert_eq!(levels(&enab_low, "One line"), ["LL", "HL", "HL"]);
    enab_low.has(&[
        "DE, tied low",
        "DE|ENAB (14)|||tied low",
        "ENAB|14|tied low|tied low|tied low",
    ]);
    assert_eq!(
        levels(&Page::of(&["AT070TN92", "--mode", "de"]), "One line"),
        ["HL", "HL", "HH"]
    );
}

#[test]
fn the_oscilloscope_reads() {
    Page::of(&["TCG075VGLDA"])
        .section("on-the-oscilloscope")
        .has(&[
            "Clock|CK (2)|25.18 MHz|39.714 ns|data must be steady at the falling edge",
            "HSYNC|HSYNC (3)|31.475 kHz|31.771 µs|low for 3.813 µs",
            "VSYNC|VSYNC (4)|59.952 Hz|16.68 ms|low for 63.542 µs",
            "DE|ENAB (27)|31.475 kHz|31.771 µs|high for 25.417 µs, in bursts of 480",
            "HSYNC's leading edge|the first pixel of a line|5.719 µs|144",
            "VSYNC's leading edge|the first pixel of a frame|1.086 ms|27344",
            "The end of a frame's pixels|the next frame's first|1.436 ms|36160",
            "Data|≥ 5 ns|≥ 10 ns",
            // Its maximum is Tc-10.
            "DE|5 ns to 29.714 ns",
            "Clock duty|50 % typical, 40 % to 60 %",
            "Input low|0 V to 0.99 V",
            "Input high|2.31 V to 3.3 V",
            "Input, absolute maximum|-0.3 V to 6 V",
        ]);
}

#[test]
fn the_clock_is_the_one_on_the_wire() {
    Page::of(&["N156HGE"])
        .has(&["Clock|76.27 MHz|13.111 ns|each lane carries 7 bits a clock, of 1.873 ns each"]);
    Page::of_file(
        &small("bus: SerialRgb888, sample_edge: Rising", 10).replace("typ: 1,", "typ: 3,"),
    )
    .has(&[
        "Clock|3 MHz|333.33 ns|data must be steady at the rising edge",
        "HSYNC|8.333 kHz|120 µs|low for 3 µs",
    ]);
}

#[test]
fn wiring_is_aligned_at_the_most_significant_bit() {
    Page::of(&["TCG104VGLABANN"]).section("wiring").has(&[
        "R5|30|R4 (D15)|R5 (D17)|R7 (D23)",
        "R1|34|R0 (D11)|R1 (D13)|R3 (D19)",
        "R0|35|ground|R0 (D12)|R2 (D18)",
        "G5|23|G5 (D10)|G5 (D11)|G7 (D15)",
        "G0|28|G0 (D5)|G0 (D6)|G2 (D10)",
        "B5|16|B4 (D4)|B5 (D5)|B7 (D7)",
        "B0|21|ground|B0 (D0)|B2 (D2)",
        "Not used||||R1 (D17), R0 (D16), G1 (D9), G0 (D8), B1 (D1), B0 (D0)",
    ]);
    Page::of(&["AT070TN92"]).has(&[
        "R7|28|R4 (D15)|R5 (D17)|R7 (D23)",
        "G2|25|G0 (D5)|G0 (D6)|G2 (D10)",
        "B2|17|ground|B0 (D0)|B2 (D2)",
    ]);
    Page::of_file(&small("bus: Rgb565", 10)).has(&[
        "R0|R0 (D11)|R1 (D13)|R3 (D19)",
        "The transcription does not say which pins carry this bus.",
    ]);
}

#[test]
fn lvds_gets_its_lanes() {
    let lanes = |mapping: &str| {
        Page::of_file(&small(&format!("bus: Lvds({mapping})"), 10)).section("wiring")
    };
    lanes("Vesa24").has(&[
        "0|G0|R5|R4|R3|R2|R1|R0",
        "2|DE|VS|HS|B5|B4|B3|B2",
        "3|0|B7|B6|G7|G6|R7|R6",
    ]);
    lanes("Jeida24").has(&[
        "0|G2|R7|R6|R5|R4|R3|R2",
        "1|B3|B2|G7|G6|G5|G4|G3",
        "3|0|B1|B0|G1|G0|R1|R0",
    ]);
    assert!(
        !lanes("Jeida18")
            .has(&["1|B1|B0|G5|G4|G3|G2|G1"])
            .0
            .contains("R7")
    );
    assert!(!lanes("Unknown").0.contains("<table"));
}

#[test]
fn the_connector_is_drawn_pin_by_pin() {
    let page = Page::of(&["TCG121SVLPBANN"]);
    let pins = |title| {
        page.drawing(title)
            .find(r#"(?s)number[^>]*>(\d+)<.*?class="pin (\w+)".*?upright[^>]*>([^<]*)"#)
    };
    let lcd = pins("Connector LCD");
    assert_eq!(
        [&lcd[0], &lcd[5], &lcd[19], &lcd[29]],
        ["1 control SC", "6 blue B5", "20 red R5", "30 supply VDD"]
    );
    assert_eq!(
        (lcd.len(), pins("Connector CN2")[3].as_str()),
        (30, "4 light CA3")
    );
}

#[test]
fn the_power_sequence_is_drawn_in_order() {
    let page = Page::of(&["TCG121SVLPBANN"]);
    let (on, off) = (page.drawing("Switching on"), page.drawing("Switching off"));
    assert_eq!(
        on.find("<text[^>]*>([^<]*)"),
        [
            "VDD",
            "rise t1: 0.1 to 10 ms",
            "t2: ≥ 0 ms",
            "Signals",
            "t5: ≥ 200 ms",
            "Backlight"
        ]
    );
    assert_eq!(
        off.find("<text[^>]*>([^<]*)"),
        ["Backlight", "t6: ≥ 200 ms", "Signals", "t3: ≥ 0 ms", "VDD"]
    );
    assert_eq!(
        [on.levels(0), on.levels(40), on.levels(99), off.levels(40)],
        ["LLL", "HLL", "HLH", "LLH"]
    );
    off.has(&["Then stay off for at least 1 s. Not to scale."]);
    page.has(&[
        "VDD|29, 30|3.3 V typical, 3 V to 3.6 V|280 mA typical, ≤ 340 mA|≤ 100 mV|-0.3 V to 4 V",
    ]);

    // VGL is negative, and VGH's delay counts from it, across AVDD.
    let on = Page::of(&["AT070TN92"]).drawing("Switching on");
    assert_eq!(&on.levels(99)[..4], "HLHH");
    let spans = on.find(r#"class="span" x1="(\d+)%" y1="\d+" x2="(\d+)%""#);
    assert_eq!(
        spans.into_iter().step_by(3).collect::<Vec<_>>(),
        ["25 31", "31 37", "31 43", "43 49"]
    );
    Page::of(&["LQ043T3DX02"])
        .drawing("Switching off")
        .has(&["≥ 10 frames"]);
}

#[test]
fn each_kind_of_backlight_states_its_needs() {
    Page::of(&["TCG121SVLPBANN"]).section("backlight").has(&[
        "Current in all|180 mA",
        "Absolute maximum of a string|100 mA",
        "Voltage of a string|21 V typical, ≤ 25.8 V",
        "Power in all|3.78 W typical, 4.644 W at the highest voltage",
        "Anodes|AN1 (1 of CN2), AN2 (2 of CN2), AN3 (3 of CN2)",
    ]);
    Page::of(&["TCG075VGLDA"]).section("backlight").has(&[
        "Voltage|3 V to 5.5 V",
        "Current|510 mA typical, ≤ 660 mA",
        "Control|BLEN (36), VBRT (37)",
    ]);
    Page::of(&["THG057VG1AC"]).section("backlight").has(&[
        "RMS current of a tube|4 mA typical, 3 mA to 5 mA",
        "RMS voltage to start|up to 1575 V, before any margin",
        "Frequency|30 kHz to 100 kHz",
    ]);
}

#[test]
fn a_board_shows_its_own_choices() {
    let page = Page::of_file(
        r#"(format: 1, name: "kiosk", panel: "TCG104VGLABANN", controller: "divider",
            source_clock: "72 MHz",
            wiring: Rgb666Padded, scan: Rotate180, pinned: (h_sync: 64))"#,
    );
    page.has(&[
        "Board|kiosk",
        "Straps|R/L high, U/D low",
        "Clock|CK (39)|24 MHz|41.667 ns|data must be steady at the falling edge",
        "Horizontal sync|64|64|64|clocks|h_sync, the board|fixed",
        "rotate-180 scan|yes|R/L (pin 11) high, U/D (pin 10) low",
    ]);
    assert!(
        page.find("<td>Controller</td><td[^>]*>([^<]*)")[0].starts_with("divider, from 72 MHz")
    );
    assert_eq!(
        page.section("wiring").find(r#"class="chosen[^>]*>([^<]*)"#)[..2],
        ["R5 (D21)", "R4 (D20)"]
    );

    let too_few_pins = Page::of(&["TCG104VGLABANN", "--controller", "esp32s3"]);
    assert!(too_few_pins.section("warnings").0.contains("18 data pins"));
}

#[test]
fn what_a_file_lacks_is_said() {
    let page = Page::of_file(&small("", 10));
    page.assert_sound();
    page.has(&[
        "The transcription gives no supply voltage.",
        "The transcription gives no power sequence. Look for one in the datasheet's drawings.",
        "The transcription names neither the bus nor its pins, so there is no wiring table.",
        "The transcription lists no straps.",
        "The transcription does not describe the backlight.",
    ]);
}

#[test]
fn a_table_of_empty_rows_is_no_error() {
    let sheet = include_str!("../../data/inverted.ron").replace(
        "electrical:",
        "optics: [(rows: [(of: Other)])], electrical:",
    );
    Page::of_file(&sheet).has(&["INVERTED"]).assert_sound();
}

/// `small`, with more fields.
fn small_with(fields: &str) -> String {
    small("", 10).replacen("timing:", &format!("{fields}, timing:"), 1)
}

fn with_reset_pulse() -> String {
    small_with(
        r#"power: (on: [High("RST"), Low("RST"), High("RST"), Signals], rows: [
            (of: OnDelay(Low("RST"), High("RST")), symbol: "tRW", min: "10", unit: "us"),
            (of: OnDelay(High("RST"), Signals), symbol: "tRT", min: "120", unit: "ms"),
        ])"#,
    )
}

#[test]
fn a_reset_pulse_is_one_trace() {
    let on = Page::of_file(&with_reset_pulse()).drawing("Switching on");
    assert_eq!(
        on.find("<text[^>]*>([^<]*)"),
        ["tRW: ≥ 10 µs", "RST", "tRT: ≥ 120 ms", "Signals"]
    );
    // The four steps are drawn at 25, 35, 45 and 55 % of the width.
    assert_eq!(
        [20, 30, 40, 99].map(|x| on.levels(x)),
        ["LL", "HL", "LL", "HL"]
    );
    let spans = on.find(r#"class="span" x1="(\d+)%" y1="\d+" x2="(\d+)%""#);
    assert_eq!([&spans[0], &spans[3]], ["35 45", "45 55"]);
}

#[test]
fn a_gauge_never_reaches_a_limit_that_is_not_there() {
    let gauge = |cells: &str| {
        let sheet = small("", 10).replace("typ: 1,", &format!("typ: 1, {cells},"));
        let row = Page::of_file(&sheet).part("<td>Pixel clock</td><td class=\"", "</tr>");
        let place: u32 = row.find(r#"cx="(\d+)""#)[0].parse().unwrap();
        (
            place,
            row.0.matches("V12").count(),
            row.0.contains("endless"),
        )
    };
    assert_eq!(gauge("min: 0.5, max: 1"), (100, 2, false));
    assert_eq!(gauge("min: 1"), (0, 1, true));
    assert_eq!(gauge("max: 1"), (100, 1, true));
    assert!(matches!(gauge("min: 0.1"), (50..=60, 1, true)));
    assert!(matches!(gauge("max: 90"), (40..=75, 1, true)));
}

#[test]
fn rules_and_unverified_values_are_at_the_top() {
    let page = Page::of_file(&small_with(
        r#"rules: [Other("ground the frame first")], power: (unknown: "its drawing is missing"),
           mechanics: (mass_g: Unverified("55", "read from a blurred scan"))"#,
    ));
    assert_eq!(page.find(r#"<section id="([^"]*)""#)[0], "warnings");
    page.section("warnings").has(&[
        "ground the frame first",
        "the power sequence is not known: its drawing is missing",
        "Construction and mechanics|Mass: 55 g|read from a blurred scan",
    ]);
}

#[test]
fn a_link_that_sends_packets_gets_no_wires() {
    let page = Page::of_file(&small("bus: Dsi(4)", 10));
    assert!(page.section("wiring").0.contains("sends pixels in packets"));
    assert!(!page.part("<main>", "</main>").0.contains("must be steady"));
}
