//! From uDisplay.cpp.

use super::*;

const HEAD: &str = ":H,OWN,320,820,16,RGB,40,41,42,39,38,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,18";

fn descriptor(rest: &str) -> String {
    format!("{HEAD}\n:V,1,5,7,9,0,11,3,13,1\n{rest}")
}

#[test]
fn a_polarity_is_an_idle_level_and_the_clock_is_in_megahertz() {
    let figures = [18_000_000, 320, 5, 7, 9, 820, 11, 3, 13];
    assert_reads(read_text(&descriptor("#")), figures, "LHHH");
    assert_eq!(
        advice(read_text(&descriptor("#")), Signal::VSync),
        [":V,1,5,7,4,1,11,3,13,1"]
    );
    assert!(matches!(
        display(&descriptor("")).init,
        FoundInit::NoCommands(_)
    ));
}

#[test]
fn the_first_eight_pins_carry_the_upper_byte_unless_the_colour_is_swapped() {
    let plain = gpio(&display(&descriptor(":B,20,0")));
    assert_eq!(
        (plain.blue, plain.red),
        (vec![9, 10, 11, 12, 13], vec![4, 5, 6, 7, 8])
    );
    assert_eq!(
        (plain.de, plain.vsync, plain.hsync, plain.clock),
        (Some(40), Some(41), Some(42), Some(39))
    );
    let swapped = gpio(&display(&descriptor(":B,20,02\n:b,01")));
    assert_eq!(swapped.bus_pins(), Vec::from_iter(1..=16));
    assert_eq!(
        (swapped.backlight, swapped.backlight_active_low),
        (Some(38), true)
    );
}

#[test]
fn a_count_holds_the_delay() {
    let found = display(&descriptor(
        ":IS,48,47,21,17\n3A,81,55\n;note\n11,80 29,0\n#\n28,0",
    ));
    assert_eq!(sent(&found), "reset 50 200; 3A 55 W150; 11 W150; 29");
    let pins = gpio(&found);
    assert_eq!(
        [
            pins.init_clock,
            pins.init_data,
            pins.init_select,
            pins.reset
        ],
        [48, 47, 21, 17].map(Some)
    );
    assert_eq!(sent(&display(&descriptor(":IS,48,47,21,0\n29,0"))), "29");
}

#[test]
fn what_the_firmware_would_misread_is_named() {
    assert!(
        unseen(&display(&descriptor(":IS,48,47,21,-1\nC0,3,3B,00"))).contains("count disagrees")
    );
    assert!(
        unseen(&display(&descriptor(":IS,48,47,21,-1\n; wake up")))
            .contains("`wake` is not a byte")
    );
    assert_refused(
        read_text(":H,ILI9341,240,320,16,SPI,1,*,*,*,*,*,*,*,40"),
        "is on SPI",
    );
    assert_refused(read_text(HEAD), "no line `:V`");
}
