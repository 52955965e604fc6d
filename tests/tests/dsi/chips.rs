//! The lanes and the lines that a sequence sets in a DSI driver IC, against the panel's.

use panel_gen_tests::{Run, Sandbox};

use crate::{Panel, WAVESHARE, run};

/// Lints a panel with a sequence such as `E0 01, 41 A0`. With no `chip`, its commands show it.
fn lint(chip: &str, lanes: u8, lines: u16, commands: &str) -> Run {
    let command = |bytes: &str| {
        let bytes: Vec<String> = bytes.split(' ').map(|byte| format!("0x{byte}")).collect();
        format!(
            "(command: {}, data: [{}], packet: Dcs),",
            bytes[0],
            bytes[1..].join(", ")
        )
    };
    let commands: String = commands.split(", ").map(command).collect();
    let mut wake = "(command: 0x11, delay_ms: 120, packet: Dcs),".to_owned();
    // The EK79007 has no such command.
    if !chip.starts_with("EK79007") {
        wake += "(command: 0x29, packet: Dcs)";
    }
    let chip = match chip {
        "" => String::new(),
        name => format!("chip: {name:?},"),
    };
    let panel = Panel {
        size: (720, lines),
        lanes,
        fields: "@",
        ..WAVESHARE
    };
    let init =
        format!("init: (bus: Dsi, {chip} source: \"a test\", commands: [{commands} {wake}])");
    let folder = Sandbox::new();
    folder.write("a.ron", panel.text().replace('@', &init));
    run(&folder, "lint a.ron")
}

#[test]
fn the_st7703_has_its_lanes_and_lines_judged() {
    let commands = "B9 F1 12 83, B2 3C 12 30, BA 31 81 05";
    lint("", 2, 720, commands).clean();
    lint("", 2, 722, commands).clean();
    lint("", 4, 720, commands)
        .exits(1)
        .says("ST7703 to 2 lanes, but the panel has 4 lanes");
    lint("", 2, 1280, commands)
        .exits(1)
        .says("to 720 lines, but the panel has 1280");
    // Its values after a reset are not known.
    lint("ST7703", 4, 1440, "B9 F1 12 83").clean();
}

#[test]
fn the_jd9365_is_judged_page_by_page() {
    // Register 0x01 of a page is no reset, and 0x80 of page 1 is not the lanes.
    let commands =
        "E0 00, E1 93, E2 65, E3 F8, 80 03, E0 01, 41 A0, 01 3B, 80 3A, E0 02, 41 1F, E0 00";
    lint("", 4, 1280, commands).clean();
    lint("", 2, 1280, commands)
        .exits(1)
        .says("JD9365 to 4 lanes");
    lint("", 4, 800, commands).exits(1).says("to 1280 lines");
    lint("JD9365DA-H3", 2, 720, "E0 01, 41 64, E0 00")
        .exits(0)
        .says("to 800 lines");
}

#[test]
fn the_jd9165_has_its_lanes_judged() {
    let commands = "30 00, F7 49 61 02 00, 30 01, 0B 11, 20 04, 30 02, 01 22, 0B 0A 1A, 30 00";
    lint("", 2, 600, commands).clean();
    lint("", 4, 600, commands)
        .exits(1)
        .says("JD9165 to 2 lanes");
}

#[test]
fn the_ili9881c_is_told_from_its_relatives() {
    let with = |page_1: &str| format!("FF 98 81 03, 2E 00, FF 98 81 01, {page_1}, FF 98 81 00");
    lint("", 2, 1280, &with("2E C8, B7 03")).clean();
    lint("", 3, 1280, &with("B7 02")).clean();
    lint("", 4, 1280, &with("B7 02")).clean();
    lint("", 2, 1280, &with("B7 00")).clean();
    lint("", 2, 1280, &with("B7 02"))
        .exits(1)
        .says("ILI9881C to 4 lanes");
    lint("", 4, 1280, &with("B7 03"))
        .exits(1)
        .says("ILI9881C to 2 lanes");
    lint("", 4, 1280, &with("2E F0"))
        .exits(1)
        .says("to 1440 lines");
    lint("", 4, 1280, &with("2E 07, FF 98 81 06")).clean();
}

#[test]
fn the_ek79007_has_4_lanes_until_it_is_told_otherwise() {
    lint("EK79007AD", 2, 600, "B2 10, 80 8B").clean();
    lint("EK79007AD", 4, 600, "80 8B").clean();
    lint("EK79007AD", 2, 600, "80 8B")
        .exits(1)
        .says("reset sets the EK79007 to 4 lanes");
    lint("EK79007AD", 2, 600, "B2 20")
        .exits(1)
        .says("to 3 lanes");
}
