//! Expected lines are worked out from Tasmota's uDisplay.cpp.

use super::*;

/// The firmware splits at spaces too, and stops at `#`. Words before the first section are ignored.
fn lines_read(text: &str) -> Vec<&str> {
    let words = text
        .split_whitespace()
        .take_while(|word| !word.starts_with('#'));
    words.skip_while(|word| !word.starts_with(':')).collect()
}

#[test]
fn the_descriptor_has_the_timing_the_pins_and_the_bytes() {
    let interface = usual("Rgb565").replace("hsync: ActiveLow", "hsync: ActiveHigh");
    let folder = board(
        &interface,
        &format!("{PINS}, {}", init("Spi3Wire", COMMANDS)),
    );
    let text = generate(&folder, "tasmota").ok();
    let wanted = ":H,lcd,480,270,16,RGB,40,39,38,21,0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,10
        :V,0,5,7,127,1,13,3,17,1 :S,2,1,1,0,40,20 :IS,18,47,17,41
        F0,89,01,02,03,04,05,06,07,08,09 00,80 3A,81,55 00,80 36,01,40 FF,02,FF,00 21,00
        11,80 00,80 00,80 00,80 29,00 :0,00 :1,01 :2,02 :3,03 :B,40,2";
    assert_eq!(lines_read(&text), Vec::from_iter(wanted.split_whitespace()));
    assert!(text.contains("GPIO 42 (enable)") && text.contains("exact delays"));
}

#[test]
fn no_comment_is_taken_for_a_setting() {
    let reminder = "reminders: [\"Use :V,9 #1 on I2C or SPI, and :r,1 too.\"]";
    let text = generate(
        &board(&usual("Rgb565"), &format!("{PINS}, {reminder}")),
        "tasmota",
    )
    .ok();
    assert!(
        text.contains("too.") && lines_read(&text)[0].starts_with(":H,"),
        "{text}"
    );
    for sought in ["I2C", "SPI,", ":r,"] {
        assert!(!text.contains(sought), "{text}");
    }
}

#[test]
fn the_clock_is_the_nearest_legal_whole_one() {
    let with = |rows: &str| {
        let folder = board(&usual("Rgb565"), "");
        folder.write(
            "own.ron",
            folder
                .read("own.ron")
                .replace("min: 1, typ: 10, max: 30", rows),
        );
        generate(&folder, "tasmota")
    };
    assert!(lines_read(&with("min: 1, typ: 10.4, max: 30").ok())[0].ends_with(",10"));
    assert!(lines_read(&with("min: 10.2, typ: 10.4, max: 30").ok())[0].ends_with(",11"));
    with("min: 10.2, typ: 10.4, max: 10.8")
        .exits(1)
        .says("whole megahertz");
    let low_de = usual("Rgb565").replace("de: ActiveHigh", "de: ActiveLow");
    generate(&board(&low_de, ""), "tasmota")
        .exits(1)
        .says("always active high");
}
