//! What a sheet says beside its timing.

use panel_gen_tests::Sandbox;

use super::maker::{Page, pdf};
use super::{PRINTED, TIMING, general_page, import, timing_page};
use crate::{Imported, assert_line, levels, resolve};

const RATING_WIDTHS: [f32; 6] = [170.0, 60.0, 50.0, 50.0, 50.0, 50.0];

const RGB_PINS: &str = "1 | LEDK | Backlight cathode
    2 | LEDA | Backlight anode
    3 | GND | Ground
    4 | VDD | Power supply
    5-10 | R0-R5 | Red data
    11~16 | G5~G0 | Green data
    17-22 | B[0:5] | Blue data
    23 | DCLK | Clock. Data is latched at the rising edge.
    24 | HSYNC | Horizontal sync, positive polarity
    25 | VSYNC | Vertical sync, active low
    26 | DE | Data enable
    27 | VGL | Gate off voltage";

fn pin_page(pins: &str) -> Page {
    let table = format!("Pin No. | Symbol | Function\n{pins}");
    Page::new()
        .line("4. Pin assignment")
        .table(&[60.0, 90.0, 300.0], &table)
}

fn ratings_page(supply: &str) -> Page {
    let absolute = "Item | Symbol | Min. | Max. | Unit
        Supply voltage | V_DD | -0.3 | 4.6 | V
        Operating temperature | Top | -20 | +70 | C";
    let heading = "Item | Symbol | Min. | Typ. | Max. | Unit";
    let operating = format!(
        "{heading}\nSupply voltage | V_DD | {supply} | V
        Gate off voltage | VGL | -5 | -6 | -7 | V
        Gate on voltage | VGH | 15 | 16 | 17 | V"
    );
    let light = format!(
        "{heading}\nForward voltage | VF | 8.7 | 9.3 | 9.9 | V
        Forward current | IF | - | 140 | - | mA
        Reverse voltage | VR | - | - | 5 | V"
    );
    let touch = format!(
        "{heading}\nSupply voltage | VCC | 2.6 | 2.8 | 3.0 | V\nCurrent | ICC | - | 9 | - | mA"
    );
    Page::new()
        .line("2. Absolute maximum ratings")
        .table(&RATING_WIDTHS, absolute)
        .line("3. Electrical characteristics")
        .table(&RATING_WIDTHS, &operating)
        .line("3.2 Backlight")
        .table(&RATING_WIDTHS, &light)
        .line("3.3 Touch panel")
        .table(&RATING_WIDTHS, &touch)
}

fn whole_sheet(supply: &str, pins: &str) -> Vec<u8> {
    let cover = Page::new()
        .line("Customer: Other Instruments Inc.")
        .line("Acme Display Co., Ltd.")
        .line("Model No.: AC070WV-1")
        .line("Version: 1.2");
    let power = Page::new()
        .line("7. Power sequence")
        .line("On: VDD -> VGL -> Data -> B/L")
        .line("Off: B/L -> Data -> VGL -> VDD");
    let general = general_page("800 x 3(RGB) x 480", "154.08(W) x 85.92(H)");
    let waveform = Page::new().line("6.2 Timing diagram");
    pdf(&[
        cover,
        general,
        ratings_page(supply),
        pin_page(pins),
        timing_page(TIMING),
        waveform,
        power,
    ])
}

#[test]
fn a_whole_sheet_goes_from_pdf_to_header() {
    let folder = Sandbox::new();
    folder.write("download.pdf", whole_sheet("3.0 | 3.3 | 3.6", RGB_PINS));
    folder.panel_gen(&["import", "download.pdf"]).ok();
    let ron = folder.read("ac070wv-1.ron");
    for parts in [
        &["vendor: \"Acme Display Co., Ltd.\""][..],
        &["revision: \"1.2\""],
        &["bus: Rgb666"],
        &["To do", "DE's polarity", "(page 6)"],
        &["active_area_mm: (\"154.08\", \"85.92\")"],
        &["Supply", "\"VDD\"", "-0.3", "4.6"],
        &["Supply", "\"VGL\"", "min: \"-7\"", "max: \"-5\""],
        &["of: Other", "\"VGH\""],
        &["OperatingTemperature", "-20", "70"],
        &["LedVoltage", "9.3"],
        &["LedCurrent", "140"],
        &["pin: 11,", "\"G5\"", "Green(5)"],
        &["pin: 22,", "\"B5\"", "Blue(5)"],
        &["on: [Supply(\"VDD\"), Supply(\"VGL\"), Signals, Backlight]"],
        &["unknown:", "page 7"],
    ] {
        assert_line(&ron, parts);
    }
    assert!(
        !ron.contains("VCC"),
        "the touch panel's supply is not the display's:\n{ron}"
    );
    assert_eq!(
        levels(&resolve(&folder, "ac070wv-1.ron", &[])),
        [true, false, true, false]
    );
    let header = folder
        .panel_gen(&["generate", "ac070wv-1.ron", "-t", "c", "-o", "-"])
        .ok();
    assert_line(&header, &["SUPPLY_VDD_TYP_MV", "3300"]);
}

#[test]
fn a_file_named_after_the_part_keeps_its_name() {
    let folder = Sandbox::new();
    folder.write("AC070WV.pdf", whole_sheet("3.0 | 3.3 | 3.6", RGB_PINS));
    folder.panel_gen(&["import", "AC070WV.pdf"]).ok();
    folder.panel_gen(&["generate", "ac070wv.ron"]).ok();

    // Half of a name is not the part's.
    folder.write("ac070.pdf", whole_sheet("3.0 | 3.3 | 3.6", RGB_PINS));
    assert!(
        folder
            .panel_gen(&["import", "ac070.pdf"])
            .ok()
            .contains("ac070wv-1.ron")
    );
}

#[test]
fn a_doubtful_fact_is_a_comment_and_the_timing_stands() {
    let right = "3.0 | 3.3 | 3.6";
    for (supply, pins, comment) in [
        (
            "3.0 | 33 | 3.6",
            RGB_PINS.to_owned(),
            "3.0 | 33 | 3.6 | V (page 3)",
        ),
        ("4.5 | 5.0 | 5.5", RGB_PINS.to_owned(), "5.5 | V (page 3)"),
        (
            right,
            RGB_PINS.replace("24 | HSYNC", "42 | HSYNC"),
            "pin 24 was not found",
        ),
        (
            right,
            RGB_PINS.replace("R0-R5", "R1-R6"),
            "no pin is Red(0)",
        ),
    ] {
        let imported = import(&whole_sheet(supply, &pins), &[], 0);
        assert_line(&imported.ron, &["//", "eft out", comment]);
        assert_eq!(imported.timing(&[]), PRINTED);
    }
}

#[test]
fn colour_bits_are_counted_from_the_one_that_is_called_least() {
    let pins = RGB_PINS.replace(
        "5-10 | R0-R5 | Red data",
        "5-9 | D0-D4 | Red data\n10 | D5 | Red data (LSB)",
    );
    let imported = import(&whole_sheet("3.0 | 3.3 | 3.6", &pins), &[], 0);
    assert_line(&imported.ron, &["pin: 5,", "\"D0\"", "Red(5)"]);
}

#[test]
fn an_edge_that_the_sheet_leaves_open_is_not_taken() {
    let pins = RGB_PINS.replace("the rising edge", "the rising/falling edge");
    let imported = import(&whole_sheet("3.0 | 3.3 | 3.6", &pins), &[], 0);
    assert_line(&imported.ron, &["// Not read", "sample_edge"]);
}

/// A sheet whose connector has a ground, and two pins for each of these pairs.
fn with_pairs(pairs: &[String], description: &str, code: i32) -> Imported {
    let names = pairs
        .iter()
        .flat_map(|pair| [format!("{pair}N"), format!("{pair}P")]);
    let rows: Vec<String> = (2..)
        .zip(names)
        .map(|(pin, name)| format!("{pin} | {name} | {description}"))
        .collect();
    // The table runs on overleaf, without its heading.
    let (first, rest) = rows.split_at(3);
    let overleaf = Page::new().table(&[60.0, 90.0, 300.0], &rest.join("\n"));
    let pins = pin_page(&format!("1 | GND | Ground\n{}", first.join("\n")));
    import(&pdf(&[pins, overleaf, timing_page(TIMING)]), &[], code)
}

#[test]
fn the_pins_give_the_link_and_its_lanes() {
    let named = |names: &str| names.split(' ').map(str::to_owned).collect::<Vec<_>>();
    for (pairs, description, bus) in [
        (
            "RXIN0 RXIN1 RXIN2 RXCLK",
            "LVDS 2nd signal",
            "Lvds(Jeida18)",
        ),
        ("RX0 RX1 RX2 RX3 RXCLK", "LVDS input", "Lvds(Unknown)"),
        (
            "RXO0 RXO1 RXO2 RXOCLK RXE0 RXE1 RXE2 RXECLK",
            "LVDS input",
            "DualLvds(Jeida18)",
        ),
        ("LANE0 LANE1 AUX", "Main link", "Edp(2)"),
        ("D0 D1 D2 D3 CLK", "MIPI input", "Dsi(4)"),
    ] {
        let imported = with_pairs(&named(pairs), description, 0);
        assert_line(&imported.ron, &[&format!("bus: {bus}")]);
        assert_eq!(imported.timing(&[]), PRINTED, "{bus}");
    }
    let four: Vec<String> = (1..=4)
        .flat_map(|link| ["0", "1", "2", "CLK"].map(|pair| format!("RX{link}{pair}")))
        .collect();
    with_pairs(&four, "LVDS input", 1)
        .run
        .says("four or more LVDS links");
}
