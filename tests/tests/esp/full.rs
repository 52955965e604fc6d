//! ESPHome itself validates each package, and the values are read from the C++ that it generates.

use std::path::PathBuf;

use panel_gen_tests::{Sandbox, tools_dir};
use regex::Regex;

use super::*;

fn esphome() -> PathBuf {
    tools_dir().join("esphome/bin/esphome")
}

fn device_with(package: &str, own_keys: &str) -> String {
    format!(
        "esphome: {{name: device}}\n\
         esp32: {{variant: esp32s3, framework: {{type: esp-idf}}}}\n\
         packages: {{lcd: !include {package}}}\n{own_keys}"
    )
}

/// The `main.cpp` of a configuration that includes the board's package.
struct Firmware(String);

impl Firmware {
    fn new(folder: &Sandbox, own_keys: &str) -> Self {
        folder.write("lcd.yaml", generate(folder, "esphome").ok());
        folder.write("device.yaml", device_with("lcd.yaml", own_keys));
        let arguments = ["compile", "--only-generate", "device.yaml"];
        folder.run(esphome(), &arguments).ok();
        Self(folder.read(".esphome/build/device/src/main.cpp"))
    }

    fn all(&self, pattern: &str) -> Vec<&str> {
        let pattern = Regex::new(pattern).unwrap();
        let found = pattern.captures_iter(&self.0);
        found.map(|it| it.get(1).unwrap().as_str()).collect()
    }

    /// The argument of one of the display's setters.
    fn value(&self, name: &str) -> &str {
        self.all(&format!(r"lcd_display->set_{name}\((.*)\);"))[0]
    }

    fn gpio(&self, variable: &str) -> &str {
        self.all(&format!(r"\b{variable}->set_pin\(::GPIO_NUM_(\d+)\)"))[0]
    }

    /// The GPIO numbers that some setters are given.
    fn pins(&self, setters: &[&str]) -> String {
        let number = |setter: &&str| {
            let variable = self.all(&format!(r"{setter}\(\{{?(\w+)"))[0];
            self.gpio(variable)
        };
        setters.iter().map(number).collect::<Vec<_>>().join(" ")
    }

    /// The expander's lines that some setters are given.
    fn lines(&self, setters: &[&str]) -> String {
        let number = |setter: &&str| {
            let variable = self.all(&format!(r"{setter}\(\{{?(\w+)"))[0];
            self.all(&format!(r"\b{variable}->set_pin\((\d+)\)"))[0]
        };
        setters.iter().map(number).collect::<Vec<_>>().join(" ")
    }

    /// In the words of the stand-ins' traces.
    fn display(&self) -> String {
        let mut timing = vec![self.value("pclk_frequency").trim_end_matches(".0f")];
        for axis in ["hsync", "vsync"] {
            let parts = ["front_porch", "pulse_width", "back_porch"];
            timing.extend(parts.map(|part| self.value(&format!("{axis}_{part}"))));
        }
        let variables = self.all(r"add_data_pin\((\w+),");
        let mut data: Vec<&str> = variables.iter().map(|it| self.gpio(it)).collect();
        // ESPHome's pixels are big-endian.
        data.rotate_left(8);
        format!(
            "timing {} falling {} pins {} data {} size {}",
            timing.join(" "),
            self.value("pclk_inverted"),
            self.pins(&[
                "set_pclk_pin",
                "set_hsync_pin",
                "set_vsync_pin",
                "set_de_pin"
            ]),
            data.join(" "),
            self.all(r"MipiRgb\w*\((\d+, \d+)\)")[0].replace(',', "")
        )
    }

    /// The init sequence as `mipi_rgb.cpp` sends it, apart from its own waits around 0x11.
    fn sent(&self) -> String {
        let list = self.value("init_sequence").trim_matches(['{', '}']);
        let mut bytes = list.split(", ").map(|byte| byte.parse::<u8>().unwrap());
        let mut trace = String::new();
        while let (Some(first), Some(second)) = (bytes.next(), bytes.next()) {
            if second == 0xFF {
                trace += &format!(" W{first}");
                continue;
            }
            trace += &format!(" C{first:02X}");
            for byte in bytes.by_ref().take(usize::from(second & 0x7F)) {
                trace += &format!(" D{byte:02X}");
            }
        }
        joined_waits(&trace)
    }
}

#[test]
#[ignore = "needs ESPHome: run tests/run --full"]
fn the_guition_is_complete() {
    let own_keys = "display:\n  - id: !extend lcd_display\n    rotation: 90\n";
    let firmware = Firmware::new(&example("guition-4848s040"), own_keys);
    assert_eq!(
        firmware.display(),
        "timing 16000000 10 8 50 10 8 20 falling false pins 21 16 17 18 \
         data 4 5 6 7 15 8 20 3 46 9 10 11 12 13 14 0 size 480 480"
    );
    let others = ["set_cs_pin", "set_clk", "set_mosi", "output->set_pin"];
    assert_eq!(firmware.pins(&others), "39 48 47 38");
    assert_eq!(
        firmware.sent(),
        format!("W120 {} C3A D66 C36 D00 C20 C11 C29", guition_sent())
    );
    assert!(firmware.value("rotation").contains("90"));
}

#[test]
#[ignore = "needs ESPHome: run tests/run --full"]
fn the_appended_commands_repeat_ours_and_text_stays_text() {
    let pins = PINS.replace("init_data", "init_dc: 48, init_data");
    let sequence = init("Spi4Wire", COMMANDS).replace("a test", r"${oops} !secret x\nlogger: \\");
    let folder = board(&usual("Rgb565"), &format!("{pins}, {sequence}"));
    let firmware = Firmware::new(
        &folder,
        "substitutions: {oops: INJECTED}\npsram: {mode: quad}\n",
    );
    assert_eq!(
        firmware.display(),
        "timing 10000000 5 7 127 13 3 17 falling true pins 21 38 39 40 \
         data 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 size 480 270"
    );
    let others = ["set_dc_pin", "set_reset_pin", "set_enable_pins"];
    assert_eq!(firmware.pins(&others), "48 41 42");
    assert_eq!(
        firmware.sent(),
        format!("W7 {SENT} C3A D55 C36 D40 C21 C11 C29")
    );
    // The file quotes the configuration, and so the substitution's own definition.
    assert_eq!(firmware.0.matches("INJECTED").count(), 1);
    assert!(!firmware.0.contains("Logger"));
}

#[test]
#[ignore = "needs ESPHome: run tests/run --full"]
fn a_package_without_pins_takes_the_users() {
    let sequence = init("Spi3Wire", "(command: 0x36, data: [0x09])");
    let own_keys = "psram: {mode: octal}
spi: {clk_pin: 18, mosi_pin: 47}
display:
  - id: !extend lcd_display
    pclk_pin: 21
    hsync_pin: 38
    vsync_pin: 39
    de_pin: 40
    cs_pin: 17
    data_pins: {blue: [1, 2, 3, 4, 5], green: [6, 7, 8, 9, 10, 11], red: [12, 13, 14, 15, 16]}
";
    let firmware = Firmware::new(&board(&usual("Rgb666"), &sequence), own_keys);
    assert!(firmware.display().starts_with("timing 10000000 5 7 127"));
    assert_eq!(firmware.sent(), "W7 C36 D09 C3A D66 C36 D09 C20 C11 C29");
}

/// The manual of the second release told users to add the expander in this way.
#[test]
#[ignore = "needs ESPHome: run tests/run --full"]
fn a_configuration_with_an_expander_of_its_own_still_completes_the_waveshare() {
    let own_keys = "i2c: {sda: GPIO8, scl: GPIO9}
ch422g:
  - id: expander
display:
  - id: !extend lcd_display
    reset_pin: {ch422g: expander, number: 3}
    enable_pin: {ch422g: expander, number: 2}
";
    let firmware = Firmware::new(&example("waveshare-s3-touch-lcd-4.3"), own_keys);
    assert_eq!(
        firmware.display(),
        "timing 16000000 8 4 8 8 4 8 falling true pins 7 46 3 5 \
         data 14 38 18 17 10 39 0 45 48 47 21 1 2 42 41 40 size 800 480"
    );
    assert_eq!(firmware.lines(&["set_reset_pin", "set_enable_pins"]), "3 2");
}

#[test]
#[ignore = "needs ESPHome: run tests/run --full"]
fn every_built_in_board_is_a_whole_configuration() {
    let folder = Sandbox::new();
    let mut arguments = vec!["config".to_owned()];
    for (index, name) in esp32_boards().iter().enumerate() {
        let package = format!("{name}.yaml");
        folder
            .panel_gen(&["generate", name, "-t", "esphome", "-o", &package])
            .ok();
        let device = format!("device{index}.yaml");
        folder.write(&device, device_with(&package, ""));
        arguments.push(device);
    }
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    let text = folder.run(esphome(), &arguments).ok();
    assert_eq!(
        text.matches("platform: mipi_rgb").count(),
        arguments.len() - 1
    );
}

#[test]
#[ignore = "needs ESPHome: run tests/run --full"]
fn an_expander_that_carries_the_init_bus_starts_before_it() {
    let folder = example("lilygo-t-rgb-2.1");
    // The second port's lines, which ESPHome numbers from 10.
    folder.write(
        "board.ron",
        folder.read("board.ron").replace("reset: 6", "reset: 9"),
    );
    let firmware = Firmware::new(&folder, "");
    let setters = [
        "set_enable_pins",
        "set_reset_pin",
        "set_cs_pin",
        "set_clk",
        "set_mosi",
    ];
    assert_eq!(firmware.lines(&setters), "2 11 3 5 4");
    let priority = |id: &str| firmware.all(&format!(r"{id}->set_setup_priority\((\d+)"))[0];
    assert_eq!(
        [priority("lcd_i2c"), priority("lcd_expander")],
        ["1002", "1001"]
    );
}

#[test]
#[ignore = "needs ESPHome: run tests/run --full"]
fn the_init_bus_shares_two_blue_pins() {
    let firmware = Firmware::new(&example("viewe-uedx48480021-md80et"), "");
    assert!(firmware.display().contains("data 10 11 12 13 14 21"));
    assert_eq!(firmware.pins(&["set_clk", "set_mosi"]), "13 12");
}

#[test]
#[ignore = "needs ESPHome: run tests/run --full"]
fn a_panel_of_272_lines_gets_280_also_with_psram_at_120_mhz() {
    let folder = example("sunton-4827s043");
    let board = folder.read("board.ron");
    folder.write("board.ron", board.replace("octal-psram", "octal-psram-120"));
    assert!(
        Firmware::new(&folder, "")
            .display()
            .ends_with("size 480 280")
    );
}
