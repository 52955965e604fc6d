//! The C and C++ headers, compiled and run against stand-ins for their libraries. No package
//! registry that the tests use has the libraries themselves.

use panel_gen_tests::{Sandbox, root};

use super::*;

const TIMING: &str = "timing 10000000 5 7 127 13 3 17";
const WIRED: &str = "pins 21 38 39 40 data 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 size 480 270";
/// Each level is the other way round, and the two syncs differ.
const UNUSUAL: &str =
    "bus: Rgb565, hsync: ActiveHigh, vsync: ActiveLow, de: ActiveLow, sample_edge: Rising";

fn run(folder: &Sandbox, target: &str, compiler: &str, arguments: &[&str]) -> String {
    folder.write("lcd.h", generate(folder, target).ok());
    let stand_ins = root().join("tests/tests/esp/stand-ins");
    let includes = ["-I.", "-I", stand_ins.to_str().unwrap()];
    let warnings = ["-Wall", "-Wextra", "-Werror"];
    let arguments = [&includes, &warnings, arguments].concat();
    folder.run(compiler, &arguments).clean();
    joined_waits(&folder.run(folder.path("a.out"), &[]).clean())
}

/// Runs a sketch, in which `start` must give a true value.
fn sketch(folder: &Sandbox, target: &str, start: &str) -> String {
    for header in ["Bus_RGB", "Panel_RGB"] {
        folder.write(format!("lgfx/v1/platforms/esp32s3/{header}.hpp"), "");
    }
    let includes = "#include \"lcd.h\"\n#include \"lcd.h\"";
    let program = format!("{includes}\nint main() {{ return !{start}; }}\n");
    folder.write("main.cpp", program);
    run(folder, target, "g++", &["-std=gnu++17", "main.cpp"])
}

fn esp_idf(folder: &Sandbox) -> String {
    let numbers: String = (0..55).map(|pin| format!(", GPIO_NUM_{pin}")).collect();
    let enumeration = format!("typedef enum {{ GPIO_NUM_NC = -1{numbers} }} gpio_num_t;");
    folder.write("gpio_num.h", enumeration);
    folder.write("main.c", include_str!("stand-ins/esp_lcd.c"));
    let as_c = run(folder, "esp-idf", "gcc", &["-std=c99", "main.c"]);
    let as_cpp = run(folder, "esp-idf", "g++", &["-std=gnu++20", "main.c"]);
    assert_eq!(as_c, as_cpp);
    as_c
}

#[test]
#[ignore = "needs g++: run tests/run"]
fn each_library_gets_the_timing_the_pins_and_the_bytes() {
    let folder = board(UNUSUAL, &format!("{PINS}, {}", init("Spi3Wire", COMMANDS)));
    let display = format!("spi 17 18 47 {TIMING} idle 0 1 1 falling 0 {WIRED} reset 41 W7 {SENT}");
    assert_eq!(
        sketch(&folder, "arduino-gfx", "lcd_begin()"),
        format!("set 42 1 {display} set 0 1")
    );
    assert_eq!(
        sketch(&folder, "lovyangfx", "LGFX_LCD().init()"),
        format!("light 0 0 {display}")
    );
    assert_eq!(
        esp_idf(&folder),
        format!(
            "pins 21 38 39 40 enable 42 reset 41 light 0 \
             data 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 bits 16 W7 {SENT}"
        )
    );
}

#[test]
#[ignore = "needs g++: run tests/run"]
fn the_users_own_pins_get_the_colour_order() {
    // The red lines reach blue, and the six blue ones green.
    let pins = "{40, 39, 38, 21, {1, 2, 3, 4, 5}, {12, 13, 14, 15, 16}, {6, 7, 8, 9, 10, 11}}";
    let display = format!("{TIMING} idle 1 1 0 falling 1 {WIRED} reset -1");
    let folder = board(&usual("Rgb565"), "color_order: Brg");
    let arduino = sketch(&folder, "arduino-gfx", &format!("lcd_begin({pins})"));
    let lovyan = sketch(&folder, "lovyangfx", &format!("LGFX_LCD({pins}).init()"));
    assert_eq!([&arduino, &lovyan], [&display; 2]);

    let fields = format!("color_order: Brg, {}", init("Spi3Wire", COMMANDS));
    let folder = board(&usual("Rgb565"), &fields);
    let arduino = format!("lcd_begin({pins}, new Arduino_SWSPI(-1, 17, 18, 47))");
    let lovyan = format!("LGFX_LCD({pins}, {{17, 18, 47}}).init()");
    for (target, start) in [("arduino-gfx", arduino), ("lovyangfx", lovyan)] {
        let wanted = format!("spi 17 18 47 {display} W7 {SENT}");
        assert_eq!(sketch(&folder, target, &start), wanted);
    }
}

#[test]
#[ignore = "needs g++: run tests/run"]
fn the_longest_commands_arrive_whole() {
    let with_data = |length: usize, bus: &str, pins: &str| {
        let data = "9, ".repeat(length);
        let commands = format!("(command: 0xFF, data: [{data}], delay_ms: 5), (command: 0x29)");
        let fields = format!("{pins}, {}", init(bus, &commands));
        let sent = format!("W7 CFF {}W5 C29", "D09 ".repeat(length));
        (board(&usual("Rgb565"), &fields), sent)
    };
    let (folder, sent) = with_data(127, "Spi3Wire", PINS);
    assert!(sketch(&folder, "lovyangfx", "LGFX_LCD().init()").ends_with(&sent));

    let pins = PINS.replace("init_data", "init_dc: 48, init_data");
    let (folder, sent) = with_data(300, "Spi4Wire", &pins);
    let trace = sketch(&folder, "arduino-gfx", "lcd_begin()");
    assert!(trace.contains(&sent) && trace.contains("dc 48"), "{trace}");
}

#[test]
#[ignore = "needs g++: run tests/run"]
fn the_guition_gets_its_makers_settings() {
    let folder = example("guition-4848s040");
    let wanted = format!(
        "spi 39 48 47 timing 16000000 10 8 50 10 8 20 idle 1 1 0 falling 0 pins 21 16 17 18 \
         data 4 5 6 7 15 8 20 3 46 9 10 11 12 13 14 0 size 480 480 reset -1 W120 {}",
        guition_sent()
    );
    let arduino = sketch(&folder, "arduino-gfx", "lcd_begin()");
    assert_eq!(arduino, format!("{wanted} set 38 1"));
    let lovyan = sketch(&folder, "lovyangfx", "LGFX_LCD().init()");
    assert_eq!(lovyan, format!("light 38 0 {wanted}"));
    assert!(esp_idf(&folder).ends_with(&format!("bits 18 W120 {}", guition_sent())));
}

#[test]
#[ignore = "needs g++: run tests/run"]
fn eighteen_pins_of_an_esp32p4_are_the_upper_bits_of_24_lines() {
    let fields = format!(
        "controller: \"esp32p4\", {}, gpio: (clock: 54, hsync: 27, vsync: 33, de: 23,
         blue: [1, 2, 3, 4, 5, 6], green: [7, 8, 9, 10, 11, 12], red: [13, 14, 15, 16, 17, 18])",
        init("I2c(0x3C)", "(command: 0x29)")
    );
    assert_eq!(
        esp_idf(&board(&usual("Rgb666"), &fields)),
        "pins 54 27 33 23 enable -1 reset -1 light -1 \
         data -1 -1 1 2 3 4 5 6 -1 -1 7 8 9 10 11 12 -1 -1 13 14 15 16 17 18 bits 18 W7 C29"
    );
}
