//! DSI panels on an ESP32-P4, and on the other host with a vendor's C library, the STM32H7.

mod full;

use super::*;

const P4: &str =
    "controller: \"esp32p4\", lane_rate: \"900 Mbps\", gpio: (reset: 27, backlight: 26),";

/// A JD9365, whose page 2 has registers with the numbers of the standard commands.
const PAGED: &str = "(command: 0xE1, data: [0x93]), (command: 0x80, data: [0x01]),
    (command: 0xE0, data: [0x02]), (command: 0x36, data: [0x1F]), (command: 0x3A, data: [0x15])";
const WAKE: &str = "(command: 0xE0, data: [0x00]), (command: 0x11, delay_ms: 120), (command: 0x29)";

/// The timing of ST's OTM8009A board, at a clock of the test's choice.
fn dsi_board(megahertz: &str, commands: &str, fields: &str) -> Sandbox {
    let rows = [("HFrontPorch", 34), ("HSync", 2), ("HBackPorch", 34)].map(|row| (row, "pixel"));
    let lines = [("VFrontPorch", 16), ("VSync", 1), ("VBackPorch", 15)].map(|row| (row, "line"));
    let row = |((of, count), unit)| format!("(of: {of}, exactly: {count}, unit: \"{unit}\"),");
    let rows: String = rows.into_iter().chain(lines).map(row).collect();
    let panel = format!(
        "(format: 1, part: \"OWN\", resolution: (800, 480), interface: (bus: Dsi(2)),
          timing: [(rows: [(of: Clock, typ: \"{megahertz}\", unit: \"MHz\"), {rows}])], {})",
        init("Dsi", commands)
    );
    let folder = Sandbox::new();
    folder.write("own.ron", panel);
    folder.write(
        "board.ron",
        format!("(format: 1, name: \"lcd\", panel: \"own.ron\", {fields})"),
    );
    folder
}

fn paged() -> Sandbox {
    dsi_board("30", &format!("{PAGED}, {WAKE}"), P4)
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(flowed(text).contains(part), "no `{part}` in {text}");
    }
}

#[test]
fn esphome_appends_nothing_on_a_vendors_page() {
    let package = generate(&paged(), "esphome").ok();
    assert_has(&package, &["pixel_mode: 24bit color_order: RGB"]);
    let run = generate(&dsi_board("30", PAGED, P4), "esphome");
    run.exits(1)
        .says("ends on a page where those are other registers");
}

#[test]
fn both_files_are_read_back() {
    let folder = paged();
    let resolved =
        |input: &str| folder.panel_gen(&["show", input, "--json"]).json()["resolved"].take();
    let wanted = resolved("board.ron");
    for target in ["esphome", "esp-idf"] {
        folder.write("out", generate(&folder, target).ok());
        folder.panel_gen(&["check", "board.ron", "out"]).ok();
        folder
            .panel_gen(&["import", "out", "--board", "-o", "back.ron", "--force"])
            .ok();
        let back = resolved("back-board.ron");
        for key in ["timing", "gpio", "bus"] {
            assert_eq!(back[key], wanted[key], "{target}");
        }
        assert_eq!(back["dsi"]["lane_rate_bps"], 900_000_000, "{target}");
        assert_eq!(back["dsi"]["format"], "Rgb888", "{target}");
        assert_eq!(back["init"]["commands"][3]["data"][0], 0x1F, "{target}");
    }
}

#[test]
fn esp_idf_gets_the_link_and_says_what_it_sends_otherwise() {
    let header = generate(&paged(), "esp-idf").ok();
    assert_has(
        &header,
        &[
            ".num_data_lanes = 2,",
            ".lane_bit_rate_mbps = 900,",
            ".dpi_clock_freq_mhz = 30,",
            "LCD_COLOR_FMT_RGB888",
            "LCD_LCD_RESET_GPIO GPIO_NUM_27",
        ],
    );
    let generic = format!("(command: 0xB0, packet: Generic, data: [1]), {WAKE}");
    generate(&dsi_board("30", &generic, P4), "esp-idf")
        .says("as a DCS packet")
        .ok();
    let pi = dsi_board("30", WAKE, "controller: \"raspberry-pi-5\"");
    generate(&pi, "esp-idf")
        .exits(1)
        .says("only on an ESP32-P4");
}

#[test]
fn a_dsi_board_has_no_pins_for_the_picture() {
    let folder = dsi_board("30", WAKE, &P4.replace("reset: 27", "clock: 4"));
    generate(&folder, "esp-idf")
        .exits(1)
        .says("the panel is on DSI");
    let parallel = board(&usual("Rgb565"), &PINS.replace("clock: 21,", ""));
    generate(&parallel, "esp-idf")
        .exits(1)
        .says("`gpio` has no `clock`");
}

/// The figures of stm32h747i_discovery_lcd.c, and the packets of `HAL_DSI_LongWrite`.
#[test]
fn stm32cube_has_the_figures_of_sts_own_board() {
    let host = "controller: \"stm32h7-dsi\", source_clock: \"25 MHz\", lane_rate: \"500 Mbps\"";
    let commands = "(command: 0xB0, packet: Generic, data: [1]), (command: 0xB1, data: [2, 3]),
        (command: 0x11, delay_ms: 120), (command: 0x29)";
    let header = generate(&dsi_board("27.429", commands, host), "stm32cube").ok();
    assert_has(
        &header.replace('\\', ""),
        &[
            ".PLLNDIV = 100, .PLLIDF = DSI_PLL_IN_DIV5, .PLLODF = DSI_PLL_OUT_DIV1,",
            ".TXEscapeCkdiv = 4, .NumberOfLanes = DSI_TWO_DATA_LANES,",
            ".HorizontalSyncActive = 4, .HorizontalBackPorch = 77, .HorizontalLine = 1982,",
            ".VerticalSyncActive = 1, .VerticalBackPorch = 15, .VerticalFrontPorch = 16,",
            "LTDC_DEPOLARITY_AL",
            "DSI_DATA_ENABLE_ACTIVE_HIGH",
            "DSI_GEN_SHORT_PKT_WRITE_P2, 0xB0, 0x01);",
            "{ 0x02, 0x03, }; HAL_DSI_LongWrite(hdsi, 0, DSI_DCS_LONG_PKT_WRITE, 2, 0xB1, data);",
            "DSI_DCS_SHORT_PKT_WRITE_P0, 0x11, 0x00); HAL_Delay(120);",
        ],
    );
    generate(&dsi_board("30", commands, ""), "stm32cube")
        .exits(1)
        .says("stm32h7-dsi");
}
