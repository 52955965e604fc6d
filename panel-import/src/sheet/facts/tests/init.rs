//! Whether the panel needs an init sequence.

use super::import;

const PINS: &str = "Pin No.|Symbol|Description\n1|GND|Ground\n2|DCLK|Clock";
const SERIAL: &str = "3|SDA|Serial data";

#[test]
fn only_a_connector_without_a_serial_port_shows_that_none_is_needed() {
    import(PINS).lacks(&["needs_init"]);
    import(&format!("{PINS}\n3|SDA|Touch panel data")).lacks(&["needs_init"]);
    import(&format!("{PINS}\n{SERIAL}"))
        .has(&["needs_init:", "SDA"])
        .has(&["// To do: add the init sequence"]);
    import("A display").has(&["needs_init:", "no pin table"]);
}

#[test]
fn a_sentence_may_demand_a_command() {
    import(&format!(
        "{PINS}\nA wake-up command must be sent to light the panel."
    ))
    .has(&["needs_init:", "page 1", "wake-up command"]);
}

#[test]
fn a_clear_listing_is_read_and_any_other_is_named() {
    let start = format!("{PINS}\n{SERIAL}\n===\n7. Initial code");
    let listing = "WriteComm(0xB4);\nWriteData(0x5A);\nWriteComm(0x11);\nDelay(120);";
    import(&format!("{start}\n{listing}\nWriteComm(0x29);"))
        .has(&["command: 0xB4", "data: [0x5A]"])
        .has(&["command: 0x11", "delay_ms: 120"])
        .lacks(&["needs_init"]);
    import(&format!("{start}\n{listing}"))
        .lacks(&["command: 0xB4"])
        .has(&["// To do: add the init sequence", "(page 2)"]);
}
