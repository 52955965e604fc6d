//! The built-in boards against their makers' figures, and the clock that each library makes.

use panel_core::hal::Esp;
use panel_core::{Action, Microseconds, Panel};
use panel_macros::panel;

use super::*;

const GUITION: Panel = panel!("../examples/boards/guition-4848s040.ron");
const SUNTON: Panel = panel!("../examples/boards/sunton-8048s070.ron");
const WAVESHARE: Panel = panel!("../examples/boards/waveshare-s3-touch-lcd-4.3.ron");

#[test]
fn every_board_gives_every_target_and_check_reads_it_back() {
    for name in [
        "guition-4848s040",
        "sunton-8048s070",
        "waveshare-s3-touch-lcd-4.3",
    ] {
        let folder = example(name);
        for target in LIBRARIES.into_iter().chain(["esp-idf"]) {
            let text = generate(&folder, target).ok();
            for kept in ["the board's 'gpio'", "the init sequence"] {
                assert!(!text.contains(&format!("Not kept: {kept}")), "{text}");
            }
            folder.write("out", text);
            folder.panel_gen(&["check", "board.ron", "out"]).ok();
        }
    }
}

/// What each file's head asks of its reader, where the file does not do it.
#[test]
fn a_file_that_does_not_drive_a_part_of_the_board_says_so_first() {
    let head = |name: &str, target: &str| {
        let text = generate(&example(name), target).ok();
        flowed(text.split("\n\n").next().unwrap())
    };
    let expander = "drive the CH422G expander (SDA on GPIO 8, SCL on GPIO 9): raise line 6 (power), \
                    pulse line 3 (reset, active low), raise line 2 (enable and backlight).";
    for target in ["arduino-gfx", "lovyangfx", "esp-idf", "c"] {
        assert!(
            head("waveshare-s3-touch-lcd-7", target).contains(expander),
            "{target}"
        );
    }
    let run = generate(&example("adafruit-qualia-round-2.1"), "lovyangfx");
    run.exits(1).says("not through an expander");
    for target in ["arduino-gfx", "esp-idf", "c"] {
        let qualia = head("adafruit-qualia-round-2.1", target);
        assert!(
            qualia.contains("on lines 0 (clock) and 7 (data)"),
            "{target}"
        );
    }
    assert!(!head("waveshare-s3-touch-lcd-7", "esphome").contains("expander"));
    assert!(head("waveshare-s3-touch-lcd-4", "esphome").contains("write 0x3A to its register"));
    assert!(head("st-stm32f746g-disco", "c").contains("raise PI12"));

    let knob = |target| head("viewe-uedx48480021-md80et", target);
    assert!(knob("esp-idf").contains("shares GPIO 13 and 12 with the colours"));
    assert!(knob("esp-idf").contains("Drive GPIO 7 low"));
    assert!(knob("esphome").contains("2026.10.0"));
    assert!(!knob("arduino-gfx").contains("GPIO"));
    let shown = Sandbox::new()
        .panel_gen(&["show", "waveshare-s3-touch-lcd-7"])
        .ok();
    assert!(flowed(&shown).contains(expander));
}

#[test]
fn an_active_low_backlight_is_lit_by_a_low_level() {
    let knob = example("viewe-uedx48480021-md80et");
    for (target, wanted) in [
        ("esphome", "pin: GPIO7 inverted: true"),
        (
            "arduino-gfx",
            "pin = 7; pinMode(backlight_pin, OUTPUT); digitalWrite(backlight_pin, LOW);",
        ),
        ("lovyangfx", "cfg.pin_bl = 7; cfg.invert = true;"),
    ] {
        assert!(
            flowed(&generate(&knob, target).ok()).contains(wanted),
            "{target}"
        );
    }
}

#[test]
fn the_macro_has_the_makers_totals_and_pins() {
    for (panel, totals, red) in [
        (GUITION, (548, 518), [11, 12, 13, 14, 0]),
        (SUNTON, (1056, 525), [14, 21, 47, 48, 45]),
        (WAVESHARE, (820, 500), [1, 2, 42, 41, 40]),
    ] {
        assert_eq!((panel.timing.h.total(), panel.timing.v.total()), totals);
        assert_eq!(panel.gpio.unwrap().red, red);
        // Two of them waive a minimum clock, which esp-hal's conversion must not hold them to.
        let esp = Esp::for_esp_hal(&panel).unwrap();
        assert_eq!(esp.esp_hal_frequency(&panel), Ok(16_000_000));
    }
}

/// Section 7.5.5 of its sheet.
#[test]
fn the_st7701s_is_reset_before_its_init_sequence() {
    let steps = GUITION.power.on[3..5].iter();
    let steps: Vec<_> = steps.map(|step| (step.action, step.min_wait)).collect();
    let wanted = [(Action::High("RESX"), 10), (Action::Init, 120_000)];
    assert_eq!(
        steps,
        wanted.map(|(action, us)| (action, Some(Microseconds::new(us))))
    );
}

#[test]
fn a_clock_that_a_library_would_push_past_a_limit_is_replaced() {
    // TCG104VGLABANN allows 27.69 MHz. Of that, ESP-IDF makes 27.709 MHz and LovyanGFX 27.692 MHz.
    for target in LIBRARIES {
        let arguments = [
            "generate",
            "TCG104VGLABANN",
            "--clock=27.69MHz",
            "-o-",
            "-t",
        ];
        let run = Sandbox::new().panel_gen(&[&arguments[..], &[target]].concat());
        let text = run.says("differs from that of the other targets").ok();
        let (_, made) = text.split_once("makes a pixel clock of ").unwrap();
        let megahertz: f64 = made.split(' ').next().unwrap().parse().unwrap();
        assert!((27.4..=27.69).contains(&megahertz), "{target}: {megahertz}");
    }
}

#[test]
fn an_esp32p4_has_its_own_pins_and_sources() {
    let p4 = |fields: &str| {
        board(
            &usual("Rgb565"),
            &format!("controller: \"esp32p4\", {fields}"),
        )
    };
    // An ESP32-S3 lacks the first, and its flash takes the second.
    let pins = PINS.replace("clock: 21, hsync: 38", "clock: 22, hsync: 30");
    for target in ["esp-idf", "esphome", "arduino-gfx"] {
        generate(&p4(&pins), target).clean();
    }
    let run = generate(&p4(&pins), "lovyangfx");
    run.exits(1).says("only for the ESP32-S3");
    let run = generate(&p4(&PINS.replace("clock: 21", "clock: 55")), "esp-idf");
    run.exits(1).says("esp32p4 has no GPIO 55");
    generate(&p4("source_clock: \"240 MHz\""), "esp-idf").exits(1);
    let header = generate(&p4("source_clock: \"40 MHz\""), "esp-idf").clean();
    assert!(header.contains("LCD_CLK_SRC_XTAL"));
}
