//! The lints of a board's expander, and of init pins that share colour pins.

use panel_gen_tests::Run;

use super::*;

/// Lints an ESP32-S3 board with further pins and fields. Its colours are on GPIO 1 to 16.
fn lint(pins: &str, fields: &str) -> Run {
    let folder = Sandbox::new();
    let board = format!(
        r#"(format: 1, panel: "KD50G21", controller: "esp32s3", wiring: Rgb565, gpio: (
            clock: 21, hsync: 38, vsync: 39, de: 40, red: [1, 2, 3, 4, 5],
            green: [6, 7, 8, 9, 10, 11], blue: [12, 13, 14, 15, 16], {pins}), {fields})"#
    );
    folder.write("b.ron", board).panel_gen(&["lint", "b.ron"])
}

#[test]
fn the_init_bus_may_share_colour_pins_behind_a_chip_select() {
    let shared = "init_clock: 13, init_data: 3";
    lint(&format!("init_select: 17, {shared}"), "").ok();
    lint(
        shared,
        "expander: (chip: Ch422g, sda: 41, scl: 42, init_select: 0)",
    )
    .ok();
    lint(shared, "").exits(1).says("only if `init_select`");
    for (pins, message) in [
        (
            "init_select: 13, init_clock: 17, init_data: 18",
            "blue 1 and init_select",
        ),
        (
            "init_select: 17, init_clock: 13, init_data: 13",
            "init_clock and init_data",
        ),
        (
            "init_select: 17, init_clock: 21, init_data: 18",
            "clock and init_clock",
        ),
        ("reset: 13", "blue 1 and reset"),
        ("backlight_active_low: true", "has no `backlight`"),
    ] {
        lint(pins, "").exits(1).says(message);
    }
}

#[test]
fn an_expander_that_cannot_be_is_refused() {
    let pca = "chip: Pca9554, address: 0x20, sda: 41, scl: 42";
    lint("", &format!("expander: ({pca}, enable: 7, backlight: 7)")).ok();
    for (fields, message) in [
        (pca.to_owned(), "drives nothing"),
        (format!("{pca}, enable: 8"), "has no line 8"),
        (
            format!("{pca}, power: 2, enable: 2"),
            "both power and enable",
        ),
        (format!("{pca}, init_clock: 2"), "only one of"),
        (format!("{pca}, reset: 2"), "both `gpio` and `expander`"),
        (
            "chip: Xl9535, sda: 41, scl: 42, enable: 15".into(),
            "needs an `address`",
        ),
        (
            "chip: Ch422g, address: 0x24, sda: 41, scl: 42, enable: 1".into(),
            "no address",
        ),
        (
            "chip: Ch422g, sda: 41, scl: 41, enable: 1".into(),
            "both sda and scl",
        ),
        (
            "chip: Ch422g, sda: 8, scl: 42, enable: 1".into(),
            "green 2 and the expander's sda",
        ),
        (
            "chip: Ch422g, sda: 23, scl: 42, enable: 1".into(),
            "has no GPIO 23",
        ),
    ] {
        let run = lint("reset: 17", &format!("expander: ({fields})"));
        run.exits(1).says(message);
    }
}
