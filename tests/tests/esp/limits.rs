//! What a file does about the limits of its consumer: ESPHome's height, and the PSRAM's speed.

use super::*;

fn esphome(arguments: &[&str]) -> Run {
    let start = ["generate", "-t", "esphome", "-o", "-"];
    Sandbox::new().panel_gen(&[&start, arguments].concat())
}

fn number(package: &str, key: &str) -> u32 {
    let (_, rest) = package.split_once(&format!(" {key}: ")).unwrap();
    rest.lines().next().unwrap().parse().unwrap()
}

/// A package's height, and the lines of its whole frame.
fn height_and_total(package: &str) -> (u32, u32) {
    let keys = [
        "height",
        "vsync_front_porch",
        "vsync_pulse_width",
        "vsync_back_porch",
    ];
    let parts = keys.map(|key| number(package, key));
    (parts[0], parts.iter().sum())
}

/// Its sheet's typical frame has 292 lines.
#[test]
fn esphome_gets_280_lines_for_272_in_the_same_frame() {
    let package = esphome(&["JC4827B043N"])
        .says("280 lines for the panel's 272")
        .ok();
    assert_eq!(height_and_total(&package), (280, 292));
    assert!(package.contains("Warning: ESPHome starts only with a height that 10 divides"));
}

/// Its frame of 286 lines has a front porch of 2, and it reads no DE.
#[test]
fn a_frame_with_no_room_loses_its_last_lines() {
    let package = esphome(&["LQ043T3DX02"]).says("the last 2 stay black").ok();
    assert_eq!(height_and_total(&package), (270, 286));
}

#[test]
fn every_package_has_a_height_that_starts_and_is_legal_otherwise() {
    let folder = Sandbox::new();
    let panels = folder.panel_gen(&["list", "--json"]).json();
    let part = |entry: &serde_json::Value| entry["part"].as_str().unwrap().to_owned();
    let panels = panels.as_array().unwrap().iter().map(part);
    let mut changed = 0;
    for (name, is_board) in panels
        .map(|it| (it, false))
        .chain(esp32_boards().into_iter().map(|it| (it, true)))
    {
        let run = esphome(&[&name]);
        // Only `mipi_rgb` has the buffer of 10 lines.
        if (run.code == 1 && !is_board) || run.stdout.contains("platform: mipi_dsi") {
            continue;
        }
        let package = run.ok();
        let (height, total) = height_and_total(&package);
        assert_eq!(height % 10, 0, "{name}");
        // A board pins its vertical porches, and those give way.
        if is_board || !package.contains("height that 10 divides") {
            continue;
        }
        changed += 1;
        // The panel takes the same pulses, and has its own height within them.
        let shown = folder.panel_gen(&["show", &name, "--json"]).json();
        let timing = &shown["resolved"]["timing"];
        let own = |axis: &str, part: &str| timing[axis][part].as_u64().unwrap() as u32;
        let [sync, back] =
            ["vsync_pulse_width", "vsync_back_porch"].map(|key| number(&package, key));
        let lines = own("v", "active");
        let v = format!("{lines}/{}/{sync}/{back}", total - lines - sync - back);
        let h =
            ["active", "front_porch", "sync", "back_porch"].map(|part| own("h", part).to_string());
        let clock = format!("{}Hz", timing["pixel_clock_hz"]);
        let timing = [
            "--clock",
            &clock,
            "--horizontal",
            &h.join("/"),
            "--vertical",
            &v,
        ];
        folder
            .panel_gen(&[&["check", &name], &timing[..]].concat())
            .ok();
    }
    assert!(changed >= 10, "{changed}");
}

/// Espressif measured 22 MHz with octal PSRAM. This panel's typical clock is 33.3 MHz.
#[test]
fn an_esp32s3_target_names_the_psrams_ceiling_unasked() {
    for target in LIBRARIES.into_iter().chain(["esp-idf"]) {
        for controller in [&[][..], &["--controller", "esp32s3"]] {
            let arguments = ["generate", "AT070TN83", "-o", "-", "-t", target];
            let run = Sandbox::new().panel_gen(&[&arguments, controller].concat());
            run.says("about 22 MHz")
                .says("--memory")
                .says("--waive")
                .ok();
        }
    }
    let run = esphome(&["AT070TN83", "--controller", "esp32p4"]);
    assert!(!run.stderr.contains("PSRAM"), "{}", run.stderr);
    run.ok();
}

#[test]
fn esphomes_rotation_is_ruled_out_beside_a_mirrored_address_mode() {
    let package = |data: &str| {
        let sequence = format!("(command: 0x36, data: [{data}]), (command: 0x11), (command: 0x29)");
        let folder = board(&usual("Rgb565"), &init("Spi3Wire", &sequence));
        flowed(&generate(&folder, "esphome").ok())
    };
    assert!(package("0x03").contains("rotation' out"));
    assert!(!package("0x08").contains("rotation' out"));
}

#[test]
fn esp_idfs_header_says_what_raises_the_enable_pin_and_brings_the_pins_in() {
    let header = generate(&board(&usual("Rgb565"), PINS), "esp-idf").ok();
    assert!(header.contains("Call esp_lcd_panel_disp_on_off(panel, true)"));
    assert!(header.contains("#include \"driver/gpio.h\""));
}
