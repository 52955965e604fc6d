//! The whole display, with its init sequence and its pins, through `import`, `check` and back.

mod checking;
mod importing;
mod round_trip;

use panel_gen_tests::Sandbox;
use serde_json::Value;

/// 16 MHz, with porches of 20/10/12 and 2/6/4.
const PANEL: &str = "Arduino_ESP32RGBPanel *rgb = new Arduino_ESP32RGBPanel(40, 41, 42, 39,
    1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 1, 20, 10, 12, 1, 2, 6, 4, 0, 16000000);";

/// It sets 480 lines and 16 bits a pixel, and wakes the panel.
const TABLE: &str = "static const uint8_t wake[] = { BEGIN_WRITE,
    WRITE_COMMAND_8, 0xFF, WRITE_BYTES, 5, 0x77, 0x01, 0x00, 0x00, 0x10, WRITE_C8_D16, 0xC0, 0x3B, 0x00,
    WRITE_COMMAND_8, 0xFF, WRITE_BYTES, 5, 0x77, 0x01, 0x00, 0x00, 0x00, WRITE_C8_D8, 0x3A, 0x50,
    WRITE_COMMAND_8, 0x11, END_WRITE, DELAY, 120, BEGIN_WRITE, WRITE_COMMAND_8, 0x29, END_WRITE };";

/// A sketch that sends the table `wake`, and does not have it.
fn sketch() -> String {
    format!(
        "#define TFT_BL 38\nArduino_DataBus *bus = new Arduino_SWSPI(GFX_NOT_DEFINED, 21, 48, 47);\n{PANEL}
         auto *gfx = new Arduino_RGB_Display(480, 480, rgb, 0, true, bus, 17, wake, sizeof(wake));\n"
    )
}

/// An ESPHome display of 480x480 at 16 MHz, with more keys.
fn esphome(platform: &str, keys: &str) -> String {
    format!(
        "display:\n- {{platform: {platform}, dimensions: 480x480, pclk_frequency: 16MHz,
   hsync_front_porch: 20, hsync_pulse_width: 10, hsync_back_porch: 12, vsync_front_porch: 2,
   vsync_pulse_width: 6, vsync_back_porch: 4, pclk_inverted: false, {keys}}}\n"
    )
}

#[track_caller]
fn resolved(folder: &Sandbox, input: &str) -> Value {
    folder.panel_gen(&["show", input, "--json"]).json()["resolved"].take()
}

/// Each command's bytes, with its delay.
fn commands(resolved: &Value) -> Vec<(Vec<u64>, u64)> {
    let number = |value: &Value| value.as_u64().unwrap();
    let command = |it: &Value| {
        let bytes = [&it["command"]]
            .into_iter()
            .chain(it["data"].as_array().unwrap());
        (bytes.map(number).collect(), number(&it["delay_ms"]))
    };
    let all = resolved["init"]["commands"].as_array();
    all.into_iter().flatten().map(command).collect()
}
