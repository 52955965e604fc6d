//! ESPHome itself validates the package, and the values are read from the C++ that it generates.

use panel_gen_tests::tools_dir;

use super::*;

#[test]
#[ignore = "needs ESPHome: run tests/run --full"]
fn esphome_sends_the_sequence_and_then_repeats_its_settings() {
    let folder = dsi_board(
        "30",
        &format!("{PAGED}, {WAKE}, (command: 0x36, data: [0x0A])"),
        P4,
    );
    folder.write("lcd.yaml", generate(&folder, "esphome").ok());
    let device = "esphome: {name: device}\nesp32: {variant: esp32p4, framework: {type: esp-idf}}\n\
                  packages: {lcd: !include lcd.yaml}\n";
    folder.write("device.yaml", device);
    let esphome = tools_dir().join("esphome/bin/esphome");
    folder
        .run(esphome, &["compile", "--only-generate", "device.yaml"])
        .ok();
    // A command, its count and its data, or a delay and 255.
    let sequence = "{7, 255, 225, 1, 147, 128, 1, 1, 224, 1, 2, 54, 1, 31, 58, 1, 21, 224, 1, 0, 17, 0, \
                    120, 255, 41, 0, 54, 1, 10, 58, 1, 119, 54, 1, 10, 32, 0, 17, 0, 41, 0}";
    assert_has(
        &folder.read(".esphome/build/device/src/main.cpp"),
        &[
            sequence,
            "800, 480, display::COLOR_BITNESS_888, 24",
            "set_lanes(2)",
            "set_lane_bit_rate(900.0f)",
            "set_pclk_frequency(30.0f)",
            "set_hsync_pulse_width(2)",
            "set_vsync_back_porch(15)",
            "GPIO_NUM_27",
        ],
    );
}
