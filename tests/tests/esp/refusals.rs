//! What a library cannot hold is an error that says what would fit.

use super::*;

fn with_commands(bus: &str, commands: &str) -> Sandbox {
    board(&usual(bus), &init("Spi3Wire", commands))
}

#[test]
fn a_long_porch_is_refused_with_the_fields_that_fit() {
    // In sync mode, JC8048B070N's front porch is at least 180. In DE mode, only the sum counts.
    for (own_fields, advice) in [("", "pinned: "), ("mode: Sync", "mode: De, pinned: ")] {
        let folder = Sandbox::new();
        let write = |fields: &str| {
            let board = format!("(format: 1, panel: \"JC8048B070N\", {fields})");
            folder.write("board.ron", board)
        };
        let run = generate(write(own_fields), "lovyangfx").exits(1);
        let run = run.says("horizontal front porch of at most 127, not 210");
        let (_, fields) = run.stderr.split_once("give the board `").unwrap();
        let fields = fields.split('`').next().unwrap();
        assert!(fields.starts_with(advice), "{fields}");
        let header = generate(write(fields), "lovyangfx").ok();
        assert!(header.contains("cfg.hsync_front_porch = 127;"), "{header}");
    }

    let folder = board(&usual("Rgb565"), "");
    folder.write("own.ron", folder.read("own.ron").replace("127", "128"));
    let run = generate(&folder, "lovyangfx").exits(1);
    run.says("back porch of at most 127, not 128")
        .says("allows no timing that fits");
}

#[test]
fn esphome_cannot_set_a_level_that_the_panel_reads() {
    for (from, to, message) in [
        ("hsync: ActiveLow", "hsync: ActiveHigh", "HSYNC active high"),
        ("vsync: ActiveLow", "vsync: ActiveHigh", "VSYNC active high"),
        ("de: ActiveHigh", "de: ActiveLow", "DE active low"),
    ] {
        let interface = usual("Rgb565").replace(from, to);
        let run = generate(&board(&interface, ""), "esphome");
        run.exits(1).says(message);
        let in_de_mode = generate(&board(&interface, "mode: De"), "esphome");
        in_de_mode.exits(message.starts_with("DE").into());
    }
}

#[test]
fn esphome_needs_4_mhz() {
    let at = |clock: &str| {
        let folder = board(&usual("Rgb565"), &format!("clock: \"{clock}\""));
        generate(&folder, "esphome")
    };
    at("4 MHz").ok();
    at("3.9 MHz").exits(1).says("at least 4 MHz, not 3.9 MHz");
}

#[test]
fn each_library_drives_16_lines() {
    for target in LIBRARIES {
        for (bus, fields, message) in [
            ("Rgb888", "wiring: Rgb666", "only rgb565, not rgb666"),
            ("SerialRgb888", "", "`esp-idf` drives serial RGB"),
            ("Gray8", "", "only rgb565, not gray8"),
        ] {
            let run = generate(&board(&usual(bus), fields), target);
            run.exits(1).says(message);
        }
        let text = generate(&board(&usual("Rgb888"), ""), target).ok();
        assert!(
            text.contains("Wire the 16 lines to the upper bits"),
            "{text}"
        );
    }
}

#[test]
fn the_arduino_libraries_refuse_dsi() {
    for target in ["arduino-gfx", "lovyangfx"] {
        let run = generate(&board(&usual("Dsi(2)"), ""), target);
        run.exits(1).says("a DSI panel takes packets");
    }
}

#[test]
fn an_init_bus_or_a_length_that_a_library_lacks() {
    let on = |bus: &str| board(&usual("Rgb565"), &init(bus, "(command: 0x29)"));
    for target in LIBRARIES {
        generate(&on("I2c(0x3C)"), target).exits(1).says("on I2C");
    }
    let run = generate(&on("Spi4Wire"), "lovyangfx");
    run.exits(1).says("only on 3-wire SPI");

    let of_length = |length: usize| {
        let command = format!("(command: 0xB0, data: [{}])", "1, ".repeat(length));
        with_commands("Rgb565", &command)
    };
    for target in ["esphome", "lovyangfx"] {
        generate(&of_length(127), target).ok();
        let run = generate(&of_length(128), target).exits(1);
        run.says("at most 127 bytes of data for a command, and 0xB0 has 128");
    }
}

#[test]
fn esphome_must_not_undo_the_sequence() {
    for (bus, commands, message) in [
        (
            "Rgb565",
            "(command: 0x3A, data: [0x77])",
            "undo the init sequence's 0x77",
        ),
        ("Rgb888", "(command: 0x29)", "for 16 or 18 bits"),
        (
            "Rgb565",
            "(command: 0x36, data: [0x18])",
            "give 0x36 the data 0x08",
        ),
        ("Rgb565", "(command: 0xFF, data: [0x01])", "selects page 0"),
    ] {
        let run = generate(&with_commands(bus, commands), "esphome");
        run.exits(1).says(message);
    }
}

#[test]
fn only_the_standard_registers_decide_what_esphome_appends() {
    let vendors = "(command: 0x3A, data: [0x77]), (command: 0x36, data: [0x1C]), (command: 0x21)";
    for commands in [
        format!("(command: 0xFF, data: [2]), {vendors}, (command: 0xFF, data: [0])"),
        format!("{vendors}, (command: 0x01)"),
        "(command: 0xFF, data: [0x60, 1, 4]), (command: 0x11)".to_owned(),
    ] {
        let text = generate(&with_commands("Rgb565", &commands), "esphome").ok();
        let defaults = "pixel_mode: 16bit\n    color_order: RGB\n    invert_colors: false\n";
        assert!(text.contains(defaults), "{text}");
    }
}

#[test]
fn lovyangfx_needs_every_signal_and_whole_groups_of_pixels() {
    let fields = format!("mode: De, {}", PINS.replace("vsync: 39,", ""));
    let folder = board(&usual("Rgb565"), &fields);
    generate(&folder, "arduino-gfx").ok();
    let run = generate(&folder, "lovyangfx");
    run.exits(1).says("always drives `vsync`");

    let folder = board(&usual("Rgb565"), "");
    folder.write("own.ron", folder.read("own.ron").replace("480", "482"));
    let run = generate(&folder, "lovyangfx");
    run.exits(1).says("multiple of 4, not 482");
}

#[test]
fn a_missing_sequence_and_a_double_swap_are_warnings() {
    let swap = init("Spi3Wire", "(command: 0x36, data: [0x08])");
    let swapped = board(&usual("Rgb565"), &format!("{PINS}, {swap}"));
    let dark = board(&format!("{}, needs_init: \"SPI\"", usual("Rgb565")), "");
    for target in LIBRARIES {
        generate(&swapped, target).says("swapped twice").ok();
        generate(&dark, target).says("stays dark").ok();
    }
}

#[test]
fn only_an_esp32p4_has_more_than_16_pins() {
    let pins = "gpio: (clock: 21, hsync: 38, vsync: 39, de: 40,
        blue: [1, 2, 3, 4, 5, 6], green: [7, 8, 9, 10, 11, 12], red: [13, 14, 15, 16, 17, 18])";
    let folder = board(&usual("Rgb666"), pins);
    let run = generate(&folder, "esp-idf").exits(1);
    run.says("has 16 data pins, and `gpio` gives 18");
    for target in LIBRARIES {
        generate(&folder, target).exits(1).says("only rgb565");
    }
}

#[test]
fn what_a_library_does_its_own_way_is_named() {
    let pins = PINS.replace(", init_clock: 18, init_data: 47", "");
    let fields = format!(
        "controller: \"esp32s3\", {pins}, {}",
        init("Spi3Wire", COMMANDS)
    );
    let folder = board(&usual("Rgb565"), &fields);
    let dividers = "Not kept: the controller's source and dividers";
    for (target, has_own_source) in [("arduino-gfx", false), ("lovyangfx", true)] {
        let header = generate(&folder, target).ok();
        assert!(
            header.contains("Not kept: 'init_select' (GPIO 17)"),
            "{header}"
        );
        assert_eq!(header.contains(dividers), has_own_source, "{header}");
    }
}
