//! From the Espressif port's DotClockFramebuffer.c, and the module's `__init__.c`.

use super::*;

const TIMINGS: &str = "timings = {'frequency': 12_000_000, 'width': 320, 'height': 820,
    'hsync_front_porch': 5, 'hsync_pulse_width': 7, 'hsync_back_porch': 9, 'vsync_front_porch': 11,
    'vsync_pulse_width': 3, 'vsync_back_porch': 13, 'hsync_idle_low': False, 'vsync_idle_low': False,
    'de_idle_high': False, 'pclk_active_high': False, 'pclk_idle_high': False}\n";
const FIGURES: [u32; 9] = [12_000_000, 320, 5, 7, 9, 820, 11, 3, 13];

#[test]
fn both_syncs_follow_one_flag_and_the_clocks_is_inverted() {
    assert_reads(read_text(TIMINGS), FIGURES, "LLHH");
    let other = TIMINGS.replace("'hsync_idle_low': False", "'hsync_idle_low': True");
    let other = other.replace("_high': False", "_high': True");
    assert_reads(read_text(&other), FIGURES, "HHLL");
    assert!(
        display(&other).warnings[0]
            .message
            .contains("ignores `vsync_idle_low`")
    );
    assert_eq!(
        advice(read_text(TIMINGS), Signal::ClockEdge),
        ["\"hsync_back_porch\": 4,", "\"pclk_active_high\": True,"]
    );
}

#[test]
fn a_line_is_the_width_and_the_overscan_rounded_up_to_16() {
    let bar = TIMINGS.replace("'width': 320", "'width': 240, 'overscan_left': 120");
    assert_eq!(only(read_text(&bar)).unwrap().resolution(), (368, 820));
}

#[test]
fn a_value_that_is_changed_later_is_not_guessed() {
    for change in ["timings['frequency'] = 9", "timings.update(frequency=9)"] {
        assert_refused(
            only(read_text(&format!("{TIMINGS}{change}"))),
            "is changed here",
        );
    }
    assert_refused(
        read_text("fb = DotClockFramebuffer(**board.TFT_TIMINGS)"),
        "is in the firmware",
    );
}

#[test]
fn the_sequence_is_what_the_expander_is_given() {
    let program = |rest: &str| display(&format!("{TIMINGS}{rest}"));
    let tables = "wake = b'\\x3a\\x81U\\xff' + bytes((0x11, 0x80, 5))\nother = b'\\x28\\x00'\n";
    let call =
        |table| format!("{tables}m.ioexpander_send_init_sequence(i2c, {table}, reset_bit=2)");
    assert_eq!(
        sent(&program(&call("wake"))),
        "reset 10 100; 3A 55 W500; 11 W5"
    );
    assert!(
        unseen(&program(&call("board.TFT_INIT_SEQUENCE"))).contains("`board.TFT_INIT_SEQUENCE`")
    );
    assert!(unseen(&program(tables)).contains("several"));
    assert!(unseen(&program("wake = b'\\xc0\\x02;'")).contains("fewer bytes"));
    let silent = program("fb = DotClockFramebuffer(**board.TFT_PINS, **timings)");
    assert!(matches!(silent.init, FoundInit::NoCommands(_)));
}

#[test]
fn each_colour_starts_at_its_least_significant_line() {
    let list = |pins: std::ops::Range<u8>| {
        pins.map(|pin| format!("board.IO{pin},"))
            .collect::<String>()
    };
    let pins =
        format!(
        "{TIMINGS}pins = dict(de=pin.GPIO40, vsync=pin.GPIO41, hsync=pin.GPIO42, dclk=pin.GPIO39,
         red=({}), green=({}), blue=({}))",
        list(1..6), list(6..12), list(12..17)
    );
    let found = gpio(&display(&pins));
    assert_eq!(
        (found.red, found.blue[0], found.hsync),
        (vec![1, 2, 3, 4, 5], 12, Some(42))
    );
    let named = display(&pins.replace("pin.GPIO39", "board.D9"))
        .host
        .gpio
        .unwrap();
    assert_refused(named, "`board.D9` does not say which GPIO");
}

#[test]
fn names_that_multiply_are_bounded() {
    let double = (1..40)
        .map(|n| format!("a{n} = a{0} + a{0}\n", n - 1))
        .collect::<String>();
    let text = format!("{TIMINGS}a0 = b'ab'\n{double}ioexpander_send_init_sequence(i2c, a30)");
    assert!(unseen(&display(&text)).contains("too large"));
}
