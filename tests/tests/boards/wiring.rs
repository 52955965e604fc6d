//! A board's GPIO pins and its colour order.

use panel_core::{ColorOrder, Panel};
use panel_gen_tests::{Run, Sandbox, all_targets, flags_needed_by};
use panel_macros::panel;

const BOARD: &str = include_str!("swapped.ron");

fn run_on(board: &str, arguments: &[&str]) -> Run {
    let sandbox = Sandbox::new();
    sandbox.write("board.ron", board);
    sandbox.panel_gen(&[&[arguments[0], "board.ron"], &arguments[1..]].concat())
}

fn generate(part: &str, target: &str, flags: &[&str]) -> String {
    let arguments = [&["generate", part, "--target", target, "-o", "-"], flags].concat();
    Sandbox::new().panel_gen(&arguments).generated()
}

#[test]
fn rust_and_c_give_each_pin_under_the_colour_that_it_reaches() {
    const LCD: Panel = panel!("tests/boards/swapped.ron");
    let gpio = LCD.gpio.unwrap();
    assert_eq!(LCD.color_order, ColorOrder::Bgr);
    assert_eq!(gpio.red, [45, 48, 47, 21, 14]);
    assert_eq!(gpio.blue, [8, 3, 46, 9, 1]);
    assert_eq!((gpio.clock, gpio.de, gpio.hsync), (42, Some(40), None));

    let header = run_on(BOARD, &["generate", "--target", "c", "-o", "-"]).ok();
    let header = header.split_whitespace().collect::<Vec<_>>().join(" ");
    for line in [
        "GPIO_RED_4 14",
        "GPIO_BLUE_0 8",
        "GPIO_CLOCK 42",
        "COLOR_ORDER_BGR 1",
    ] {
        assert!(header.contains(&format!("#define LCD_{line} ")), "{line}");
    }
}

/// The AT070TN92 has R7 on pin 28, G2 on 25, B3 on 16 and DCLK on 37.
#[test]
fn the_table_leads_from_each_gpio_to_the_panels_pin() {
    let text = run_on(BOARD, &["show"]).ok();
    let lines = text.lines().map(|line| line.split_whitespace());
    let lines: Vec<String> = lines.map(|it| it.collect::<Vec<_>>().join(" ")).collect();
    for line in [
        "14 red 4 R7 28",
        "5 green 0 G2 25",
        "8 blue 0 B3 16",
        "42 clock DCLK 37",
    ] {
        assert!(lines.contains(&line.to_owned()), "{line}: {text}");
    }
    let html = run_on(BOARD, &["generate", "--target", "html", "-o", "-"]).ok();
    assert!(html.contains("<h3>GPIO to panel</h3>"));
}

#[test]
fn a_pin_that_cannot_work_is_an_error_at_its_place() {
    for (from, to, message, line) in [
        (
            "backlight: 2",
            "backlight: 7",
            "GPIO 7 is both green 2 and backlight",
            13,
        ),
        ("46, 9", "46, 23", "esp32s3 has no GPIO 23", 14),
        ("de: 40", "de: 27", "taken by the flash", 13),
        (
            "15, 16",
            "15, 35",
            "GPIO 35 (green 4) is taken by octal PSRAM",
            15,
        ),
        ("de: 40,", "", "`gpio` has no `de`", 12),
        ("16, 4]", "16]", "5 red, 5 green and 5 blue pins", 12),
        ("wiring: Rgb565,", "", "add `wiring: Rgb565`", 12),
        (
            "Bgr",
            "Grb",
            "6 red, 5 green and 5 blue pins once the order grb",
            12,
        ),
    ] {
        run_on(&BOARD.replace(from, to), &["lint"])
            .exits(1)
            .says(message)
            .says(&format!("board.ron:{line}:"));
    }
}

#[test]
fn only_octal_psram_takes_gpio_33_to_37() {
    let board = BOARD.replace("backlight: 2", "backlight: 37");
    let quad = run_on(&board, &["solve", "--memory", "quad-psram"]).exits(0);
    assert!(!quad.stderr.contains("GPIO 37"), "{}", quad.stderr);
    let unknown = board.replace("memory: \"octal-psram-120\",", "");
    run_on(&unknown, &["lint"])
        .exits(0)
        .says("GPIO 37 (backlight) is taken by octal PSRAM, if the board has that");
}

#[test]
fn linux_and_the_raspberry_pi_get_the_order() {
    let order = |wiring, order| ["--wiring", wiring, "--color-order", order];
    for (flags, wanted) in [
        (order("rgb888", "bgr"), "vc4-kms-dpi-generic,bgr888\n"),
        (order("rgb666", "bgr"), "vc4-kms-dpi-generic,bgr666\n"),
        (order("rgb565", "bgr"), "dtparam=rgb-order=bgr\n"),
        (order("rgb888", "grb"), "dtparam=rgb-order=grb\n"),
    ] {
        let text = generate("AT070TN92", "raspberry-pi", &flags);
        assert!(text.contains(wanted), "{text}");
        assert!(!text.contains("Set the colour order"), "{text}");
    }
    let entry = |flags: [&str; 4]| generate("AT070TN92", "linux-panel-simple", &flags);
    assert!(entry(order("rgb888", "bgr")).contains("MEDIA_BUS_FMT_BGR888_1X24"));
    assert!(entry(order("rgb666", "bgr")).contains("MEDIA_BUS_FMT_BGR666_1X18"));
    let folder = Sandbox::new();
    folder.write("entry.c", entry(order("rgb666", "bgr")));
    let imported = folder.panel_gen(&["import", "entry.c", "-o", "-"]).ok();
    assert!(imported.contains("bus: Rgb666"), "{imported}");
    assert!(imported.contains("color_order: Bgr"), "{imported}");
    // The kernel has no such formats.
    for flags in [order("rgb565", "bgr"), order("rgb888", "brg")] {
        assert!(entry(flags).contains("Set the colour order ("));
    }
}

/// Beyond its command line, each file either changes its code with the order or names it as dropped.
#[test]
fn no_target_loses_the_order_in_silence() {
    for target in all_targets() {
        let mut flags = vec!["--wiring", "rgb565", "--clock", "25MHz"];
        flags.extend(flags_needed_by(&target));
        let plain = generate("ST7262", &target, &flags);
        flags.extend(["--color-order", "bgr"]);
        let swapped = generate("ST7262", &target, &flags).replace(" --color-order bgr", "");
        let code = |text: &str| {
            text.split_once("Generated by")
                .map(|(_, rest)| rest.to_owned())
        };
        let is_named = swapped.contains("Set the colour order");
        assert!(is_named || code(&plain) != code(&swapped), "{target}");
    }
}

#[test]
fn a_bus_without_colour_lines_has_no_order() {
    let arguments = ["solve", "N156HGE", "--color-order", "bgr"];
    let run = Sandbox::new().panel_gen(&arguments);
    run.exits(1).says("no colour lines");
}
