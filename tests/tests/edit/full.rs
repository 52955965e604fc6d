//! The page in Chromium, from a PDF to an output.

use panel_gen_tests::Sandbox;
use regex::Regex;

use crate::browser::{Browser, ENTER};
use crate::maker::{Page, pdf};
use crate::{PANEL, Served};

const PIN_WIDTHS: [f32; 3] = [60.0, 90.0, 300.0];
const WIDTHS: [f32; 6] = [170.0, 60.0, 60.0, 60.0, 60.0, 60.0];
const NO_FAULT: [&str; 0] = [];

fn first_pages(resolution: &str) -> Vec<Page> {
    let general = format!("Item | Specification | Unit\nResolution | {resolution} | dots");
    let supplies =
        "Item | Symbol | Min. | Typ. | Max. | Unit\nSupply voltage | VDD | 3.0 | 3.3 | 3.6 | V";
    vec![
        Page::new()
            .line("1. General specifications")
            .table(&[120.0, 200.0, 60.0], &general),
        Page::new()
            .line("2. Electrical characteristics")
            .table(&WIDTHS, supplies),
    ]
}

/// No horizontal total shows whether the back porch includes the pulse, and the waits have only
/// symbols.
fn sheet_with_a_question() -> Vec<u8> {
    let timing = "Item | Symbol | Min. | Typ. | Max. | Unit
        Clock frequency | fclk | 8 | 9 | 12 | MHz
        Horizontal display area | Thd | - | 480 | - | DCLK
        Horizontal pulse width | Thw | 1 | 4 | 40 | DCLK
        Horizontal back porch | Thb | 8 | 43 | 60 | DCLK
        Horizontal front porch | Thf | 2 | 8 | 70 | DCLK
        Vertical display area | Tvd | - | 272 | - | Line
        Vertical period | Tv | 276 | 292 | 320 | Line
        Vertical pulse width | Tvw | 1 | 4 | 10 | Line
        Vertical back porch | Tvb | 2 | 12 | 20 | Line
        Vertical front porch | Tvf | 2 | 8 | 30 | Line";
    let waits = "Symbol | Min. | Max. | Unit\nT1 | 0.4 | 12 | ms\nT2 | 150 | - | ms\nT3 | 20 | - | ms\nT4 | 500 | - | ms";
    let mut pages = first_pages("480 x 3(RGB) x 272");
    pages.push(
        Page::new()
            .line("3. Timing characteristics")
            .table(&WIDTHS, timing),
    );
    pages.push(
        Page::new()
            .line("4. Power sequence")
            .table(&[80.0; 4], waits),
    );
    pdf(&pages)
}

#[track_caller]
fn assert_defines(header: &str, expected: &[(&str, &str)]) {
    for (name, value) in expected {
        let line = Regex::new(&format!(r"(?m)^#define \w+_{name} +(\w+)")).unwrap();
        let found = line.captures(header).map(|it| it[1].to_owned());
        assert_eq!(found.as_deref(), Some(*value), "{name} in:\n{header}");
    }
}

#[test]
#[ignore = "needs chromium: run tests/run --full"]
fn a_pdf_with_an_open_question_becomes_a_header_with_its_edge_and_waits() {
    let folder = Sandbox::new();
    folder.write("sheet.pdf", sheet_with_a_question());
    let served = Served::start(&folder, &["sheet.pdf"]);
    let page = Browser::open(&served.url);

    page.shows("includes the pulse")
        .find("//main//img[@alt='Page 3 of the datasheet']");
    page.click("It includes the pulse")
        .shows("No question is open");
    page.click("Next page")
        .find("//aside//img[@alt='Page 4 of the datasheet']");

    page.tab_to("Signals").tab_to("The rising edge");
    page.pick("HSYNC", "High pulse")
        .pick("VSYNC", "Low pulse")
        .pick("DE", "High during data");
    page.reload()
        .find("//button[@aria-pressed='true'][span='The rising edge']");
    assert_eq!(folder.list("."), ["sheet.pdf"]);

    page.step("Power")
        .pick("Switching off", "Move Signals off earlier");
    page.choose("What T2 spans", "Signals on → Backlight on")
        .choose("What T1 spans", "VDD rises");
    page.choose("What T3 spans", "Signals off → Backlight off")
        .choose("What T4 spans", "Rest before");
    page.shows("T2: ≥ 150 ms")
        .click("It matches the sheet")
        .click("It has no serial port");

    page.step("Board")
        .choose("Controller", "divider")
        .fill("Source clock", "14 MHz");
    page.shows("limits conflict").shows("would fit");
    page.fill("Source clock", &format!("50 MHz{ENTER}"))
        .shows("The timing fits")
        .shows("Margin");

    page.step("Outputs")
        .click("Save the output")
        .shows("Wrote sheet.h");
    let header = folder.read("sheet.h");
    assert_defines(
        &header,
        &[
            ("H_BACK_PORCH", "39"),
            ("SAMPLE_ON_FALLING_EDGE", "0"),
            ("HSYNC_ACTIVE_HIGH", "1"),
            ("VSYNC_ACTIVE_HIGH", "0"),
            ("POWER_ON_BACKLIGHT_MIN_US", "150000"),
            ("POWER_OFF_BACKLIGHT_MIN_US", "20000"),
            ("POWER_OFF_TIME_MIN_US", "500000"),
        ],
    );
    assert!(!header.contains("POWER_SEQUENCE_UNKNOWN"));
    let ron = folder.read("sheet.ron");
    assert!(!ron.contains("To do") && !ron.contains("SPAN"), "{ron}");

    let command = page.evaluate("document.querySelector('.command').innerText");
    let words: Vec<&str> = command.as_str().unwrap().split(' ').skip(1).collect();
    std::fs::remove_file(folder.path("sheet.h")).unwrap();
    folder.panel_gen(&words).clean();
    assert_eq!(folder.read("sheet.h"), header);
    assert_eq!(page.faults(), NO_FAULT);
}

#[test]
#[ignore = "needs chromium: run tests/run --full"]
fn a_sheet_with_no_timing_and_an_init_file_become_a_dsi_output() {
    let pins = "Pin No. | Symbol | Function\n1 | GND | Ground\n2 | VDD | Power supply
        3 | D0N | MIPI input\n4 | D0P | MIPI input\n5 | D1N | MIPI input\n6 | D1P | MIPI input
        7 | CLKN | MIPI input\n8 | CLKP | MIPI input";
    let code = "#define Width 480\n#define Height 800\n#define HFP 30\n#define HSA 10\n#define HBP 20
        #define VFP 16\n#define VSA 4\n#define VBP 12\n#define PCLK 30
        DCS_Short_Write_1P(0x36, 0x08); DCS_Short_Write_NP(0x11); Delay(120); DCS_Short_Write_NP(0x29);";
    let mut pages = first_pages("480 x 3(RGB) x 800");
    pages.push(
        Page::new()
            .line("3. Pin assignment")
            .table(&PIN_WIDTHS, pins),
    );
    let folder = Sandbox::new();
    folder
        .write("module.pdf", pdf(&pages))
        .write("init.txt", code);
    let served = Served::start(&folder, &["module.pdf", "init.txt"]);
    let page = Browser::open(&served.url);

    page.step("Signals")
        .shows("no polarity and no clock edge")
        .choose("Video mode", "Burst");
    page.step("Power").shows("The init sequence has 3 commands");
    page.step("Board")
        .choose("Controller", "esp32p4")
        .fill("Lane rate", &format!("200 Mbps{ENTER}"));
    page.shows("No timing yet")
        .fill("Lane rate", &format!("500 Mbps{ENTER}"))
        .shows("2 × 500 Mbps");
    page.step("Outputs")
        .click("Save the output")
        .shows("Wrote module.h");
    assert_defines(
        &folder.read("module.h"),
        &[
            ("DSI_LANES", "2"),
            ("DSI_LANE_RATE_KBPS", "500000"),
            ("DSI_BURST", "1"),
            ("H_FRONT_PORCH", "30"),
            ("V_BACK_PORCH", "12"),
            ("INIT_COUNT", "3"),
        ],
    );
    page.click("linux-driver")
        .click("Save the output")
        .shows("Wrote panel-gen-module.c");
    assert!(
        folder
            .read("panel-gen-module.c")
            .contains("dsi->lanes = 2;")
    );
    folder.panel_gen(&["lint", "module-board.ron"]).ok();
    assert_eq!(page.faults(), NO_FAULT);
}

#[test]
#[ignore = "needs chromium: run tests/run --full"]
fn a_table_is_typed_in_beside_a_sheet_that_gave_nothing() {
    let folder = Sandbox::new();
    folder.write(
        "scan.pdf",
        pdf(&[Page::new().line("Handle the module with care.")]),
    );
    let served = Served::start(&folder, &["scan.pdf"]);
    let page = Browser::open(&served.url);

    page.shows("The import failed")
        .step("Timing")
        .click("Type a table in");
    page.fill("Width in pixels", "480")
        .fill("Height in pixels", "272");
    let cells = [
        ("Clock", "9"),
        ("HTotal", "531"),
        ("HSync", "4"),
        ("HBackPorch", "43"),
        ("HFrontPorch", "8"),
        ("VTotal", "292"),
        ("VSync", "4"),
        ("VBackPorch", "8"),
        ("VFrontPorch", "8"),
    ];
    for (row, value) in cells {
        page.fill(&format!("{row}, typ"), value);
    }
    page.shows("272 + 8 + 4 + 8 = 292")
        .shows("480 + 8 + 4 + 43 = 535, but the total is 531");
    page.choose("What HBackPorch bounds", "H pulse + back porch")
        .shows("480 + 8 + 43 = 531");
    page.click("It is settled").shows("H 480/8/4/39");

    page.fill("Clock, min", "9,5")
        .find("//tr[.//input[@aria-invalid='true']]/following-sibling::tr[1]//*[@role='alert']");
    page.click("Undo").click("Save").shows("Saved: scan.ron");
    folder.panel_gen(&["lint", "scan.ron"]).ok();
    assert_eq!(page.faults(), NO_FAULT);
}

#[test]
#[ignore = "needs chromium: run tests/run --full"]
fn values_are_confirmed_the_mapping_is_picked_and_text_stays_text() {
    let markup = "<img src=x onerror=alert(1)></text><script>alert(1)</script>";
    let power = format!(
        r#"power: (on: [Signals, Backlight], rows: [(of: OnDelay(Signals, Backlight), symbol: "{markup}", min: "5", unit: "ms")]), timing"#
    );
    let file = PANEL
        .replace("Rgb888", "Lvds(Unknown)")
        .replace("\"fclk\"", &format!("{markup:?}"))
        .replace("timing", &power)
        .replace("\"490\"", r#"Unverified("490", "from a picture")"#)
        .replace("\"335\"", r#"Unverified("385", "from a picture")"#);
    let folder = Sandbox::new();
    folder.write("p.ron", &file);
    let served = Served::start(&folder, &["p.ron"]);
    let page = Browser::open(&served.url);

    page.step("Values")
        .click("Confirm Th")
        .fill("Tv, max", &format!("335{ENTER}"))
        .shows("Confirmed");
    page.step("Signals").click("JEIDA, 24 bits");
    for step in ["Timing", "Power", "Board", "Outputs"] {
        page.step(step);
        assert_eq!(
            page.evaluate("document.body.textContent.includes('<script>alert')"),
            true,
            "{step}"
        );
        assert_eq!(
            page.evaluate("document.querySelectorAll('body img, body script').length"),
            0
        );
    }
    page.click("Save").shows("Saved: p.ron");
    let expected = file
        .replace("Lvds(Unknown)", "Lvds(Jeida24)")
        .replace(r#"Unverified("490", "from a picture")"#, "\"490\"")
        .replace(r#"Unverified("385", "from a picture")"#, "\"335\"");
    assert_eq!(folder.read("p.ron"), expected);
    assert_eq!(page.faults(), NO_FAULT);
}
