//! `import` keeps all that a source says.

use serde_json::json;

use super::*;

fn codes(resolved: &Value) -> Vec<u64> {
    commands(resolved)
        .iter()
        .map(|(bytes, _)| bytes[0])
        .collect()
}

const WAKE: [u64; 6] = [0xFF, 0xC0, 0xFF, 0x3A, 0x11, 0x29];

#[test]
fn a_sketch_moves_to_another_library_with_nothing_typed_again() {
    let folder = Sandbox::new();
    folder.write("knob.ino", format!("{TABLE}\n{}", sketch()));
    let run = folder.panel_gen(&["import", "knob.ino"]);
    run.says("also gives the pins").says("--board").ok();
    assert_eq!(codes(&resolved(&folder, "knob.ron")), WAKE);

    folder
        .panel_gen(&["import", "knob.ino", "--board", "--force"])
        .ok();
    let board = resolved(&folder, "knob-board.ron");
    assert_eq!(board["power"]["on"][0]["action"], json!({"Low": "RESET"}));
    let arguments = ["generate", "knob-board.ron", "-t", "esphome", "-o", "-"];
    let package = folder.panel_gen(&arguments).ok();
    for line in [
        "pclk_pin: GPIO39",
        "de_pin: GPIO40",
        "reset_pin: GPIO17",
        "cs_pin: GPIO21",
        "clk_pin: GPIO48",
        "mosi_pin: GPIO47",
        "pin: GPIO38",
        "red: [GPIO1, GPIO2, GPIO3, GPIO4, GPIO5]",
        "- [0xC0, 0x3B, 0x00]",
        "hsync_back_porch: 12",
        "pclk_frequency: 16000000Hz",
    ] {
        assert!(
            package.lines().any(|own| own.trim() == line),
            "no `{line}` in {package}"
        );
    }
}

#[test]
fn a_table_that_cannot_be_seen_is_named_and_another_file_can_give_it() {
    let folder = Sandbox::new();
    folder
        .write("knob.ino", sketch())
        .write("library/tables.h", TABLE);
    let alone = folder.panel_gen(&["import", "knob.ino", "-o", "-"]);
    let text = alone.says("the init sequence is missing").ok();
    let line = text.lines().find(|line| line.contains("needs_init:"));
    assert!(line.unwrap().contains("`wake`"), "{text}");

    folder
        .panel_gen(&["import", "knob.ino", "library/tables.h"])
        .ok();
    assert_eq!(codes(&resolved(&folder, "knob.ron")), WAKE);
}

#[test]
fn a_header_that_is_given_is_included_from_anywhere() {
    let folder = Sandbox::new();
    let sketch = sketch().replace("16000000", "SPEED");
    folder.write(
        "knob.ino",
        format!("#include <own/clock.h>\n{TABLE}\n{sketch}"),
    );
    folder.write("elsewhere/clock.h", "#define SPEED (20 * 1000000)\n");
    folder
        .panel_gen(&["import", "knob.ino", "elsewhere/clock.h"])
        .ok();
    assert_eq!(
        resolved(&folder, "knob.ron")["timing"]["pixel_clock_hz"],
        20_000_000
    );
}

#[test]
fn two_files_that_disagree_leave_a_question() {
    let folder = Sandbox::new();
    let whole = format!("{TABLE}\n{}", sketch());
    folder
        .write("a.ino", &whole)
        .write("b.ino", whole.replace("42, 39", "42, 18"));
    folder
        .panel_gen(&["import", "a.ino", "b.ino", "--board"])
        .exits(1);
    assert!(folder.read("a.ron").contains("different pins for clock"));
}

#[test]
fn a_sequence_inside_esphome_is_needed_and_not_invented() {
    let folder = Sandbox::new();
    folder.write("a.yaml", esphome("st7701s", "id: own"));
    let text = folder.panel_gen(&["import", "a.yaml", "-o", "-"]).ok();
    assert!(
        text.contains("needs_init: \"ESPHome sends a sequence of its own"),
        "{text}"
    );
}

#[test]
fn a_field_of_one_bit_keeps_only_that() {
    let folder = Sandbox::new();
    folder.write("a.ino", sketch().replace("0, 16000000", "8000"));
    let run = folder.panel_gen(&["import", "a.ino", "--clock", "8MHz", "-o", "-"]);
    assert!(
        run.says("a speed may be in the wrong place")
            .ok()
            .contains("sample_edge: Rising")
    );
}

#[test]
fn one_of_several_timings_is_picked_by_the_name_in_the_hint() {
    let timing = |name: &str, height: u32| {
        format!(
            "esp_lcd_rgb_timing_t {name} = {{ .pclk_hz = 9000000, .h_res = 480, .v_res = {height},
             .hsync_pulse_width = 4, .hsync_back_porch = 40, .vsync_pulse_width = 4 }};\n"
        )
    };
    let folder = Sandbox::new();
    folder.write("a.c", timing("low", 272) + &timing("high", 320));
    folder
        .panel_gen(&["import", "a.c", "-o", "-"])
        .exits(2)
        .says("--timing NAME (low, high)");
    let text = folder
        .panel_gen(&["import", "a.c", "--timing", "high", "-o", "-"])
        .ok();
    assert!(text.contains("resolution: (480, 320)"));
}

#[test]
fn an_expander_comes_with_its_lines() {
    let hub = |line: u8| format!("{{xl9535: hub, number: {line}}}");
    let keys = format!(
        "cs_pin: {}, reset_pin: {}, init_sequence: [1]",
        hub(11),
        hub(6)
    );
    let buses = format!(
        "i2c: {{sda: GPIO8, scl: 9}}\nxl9535: [{{id: other}}, {{id: hub, address: 0x21}}]\n\
         spi: {{clk_pin: {}, mosi_pin: {}}}\n",
        hub(5),
        hub(4)
    );
    let board = |yaml: String| {
        let folder = Sandbox::new();
        folder.write("a.yaml", yaml);
        folder.panel_gen(&["import", "a.yaml", "--board"]).ok();
        folder
            .read("a-board.ron")
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ")
    };
    let yaml = buses + &esphome("st7701s", &keys);
    let wanted = "chip: Xl9535, address: 0x21, sda: 8, scl: 9, reset: 6, init_select: 9, init_clock: 5, init_data: 4,";
    assert!(board(yaml.clone()).contains(wanted));
    let inverted = board(yaml.replace("number: 6", "number: 6, inverted: true"));
    assert!(
        !inverted.contains("expander:") && inverted.contains("line 6 of the expander"),
        "{inverted}"
    );
}
