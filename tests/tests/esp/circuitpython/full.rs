//! Each module is run on stand-ins that are built from CircuitPython's own stubs.

use panel_gen_tests::tools_dir;

use crate::*;

const TIMING: &str = "timing 10000000 5 7 127 13 3 17";
const WIRED: &str = "pins 21 38 39 40 data 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 size 480 270";

/// `bus` has the GPIOs of the chip select, the clock, the data and D/C.
fn start(folder: &Sandbox, bus: &[&str]) -> String {
    folder.write("lcd.py", generate(folder, "circuitpython").ok());
    folder.write("run.py", include_str!("../stand-ins/circuitpython.py"));
    let python = tools_dir().join("circuitpython-stubs/bin/python");
    joined_waits(&folder.run(python, &[&["run.py"], bus].concat()).clean())
}

#[test]
#[ignore = "needs CircuitPython's stubs: run tests/run --full"]
fn the_timing_the_pins_and_the_bytes_arrive() {
    // One byte holds 254 ms or 500, and what is left of a longer delay follows a NOP.
    let sent = SENT
        .replace("W255", "W500")
        .replace("W600", "W500 C00 W100");
    let reset = "set 42 1 set 41 0 W10 set 41 1 W100";
    let folder = board(
        &usual("Rgb565"),
        &format!("{PINS}, {}", init("Spi3Wire", COMMANDS)),
    );
    assert_eq!(
        start(&folder, &["17", "18", "47"]),
        format!("{reset} {sent} {TIMING} flags 0 0 0 {WIRED} set 0 1")
    );
    let inverted =
        "bus: Rgb565, hsync: ActiveHigh, vsync: ActiveHigh, de: ActiveLow, sample_edge: Rising";
    let pins = PINS.replace(
        "init_data: 47",
        "init_data: 47, init_dc: 48, backlight_active_low: true",
    );
    let folder = board(inverted, &format!("{pins}, {}", init("Spi4Wire", COMMANDS)));
    assert_eq!(
        start(&folder, &["17", "18", "47", "48"]),
        format!("{reset} {sent} {TIMING} flags 1 1 1 {WIRED} set 0 0")
    );
}

/// The registers are those of the PCA9554's and the CH422G's datasheets.
#[test]
#[ignore = "needs CircuitPython's stubs: run tests/run --full"]
fn an_expander_gets_its_levels_before_its_lines_become_outputs() {
    let qualia = start(&example("adafruit-qualia-round-2.1"), &[]);
    let first =
        "scl 18 sda 8 3f:0102 3f:0368 W10 3f:0106 W120 expander 3f 1 1 6 1 0 7 ff057701000010";
    assert!(
        qualia.starts_with(first) && qualia.ends_with("3f:0116"),
        "{qualia}"
    );
    let waveshare = start(&example("waveshare-s3-touch-lcd-7"), &[]);
    assert!(
        waveshare.starts_with("scl 9 sda 8 38:40 24:01 38:44 W10 38:4c W100 timing"),
        "{waveshare}"
    );
}

#[test]
#[ignore = "needs CircuitPython's stubs: run tests/run --full"]
fn every_board_starts_with_no_pin_claimed_twice() {
    for name in esp32_boards() {
        assert!(start(&example(&name), &[]).contains("timing"), "{name}");
    }
    assert!(start(&example("guition-4848s040"), &["39", "48", "47"]).contains(&guition_sent()));
}
