//! Pins, and what they show of the bus and the polarities.

use super::{TIMING, import};

const HEADING: &str = "Pin No.|Symbol|Description\n1|GND|Ground";

#[test]
fn a_drawings_copy_with_other_names_is_no_connector() {
    let copy = "Pin No.|Symbol\n1|GND\n2|MIPI_TDP0\n3|MIPI_TDN0";
    import(&format!("{HEADING}\n2|D0+|Data\n3|D0-|Data === {copy}")).lacks(&["\"CN2\""]);
}

#[test]
fn a_polarity_may_stand_in_brackets() {
    import(&format!("{HEADING}\n2|HSYNC|Line sync (Positive)")).has(&["hsync: ActiveHigh"]);
}

#[test]
fn a_range_may_have_two_hyphens_or_brackets() {
    import(&format!(
        "{HEADING}\n2--7|R0--R5|Red\n8-13|[G0-G5]|Green\n14-19|B5...B0|Blue"
    ))
    .has(&["bus: Rgb666"])
    .has(&["pin: 7,", "\"R5\"", "Red(5)"])
    .has(&["pin: 8,", "\"G0\"", "Green(0)"])
    .has(&["pin: 19,", "\"B0\"", "Blue(0)"]);
}

#[test]
fn a_misprinted_colour_bit_is_known_by_its_neighbours() {
    import(&format!(
        "{HEADING}\n2-7|R0-R5|Red data\n8-10|G0-G2|Green data\n11|3G|Green data
         12-13|G4-G5|Green data\n14-19|B0-B5|Blue data"
    ))
    .has(&["pin: 11,", "\"3G\"", "Green(3)"])
    .has(&["//", "Pin 11", "taken to be"]);
}

#[test]
fn a_remark_is_not_part_of_a_name() {
    import("Pin No.|Function\n1|GND\n2|No connection (1)\n3|STBY (low to sleep)\n4|(SPARE)")
        .has(&["pin: 2,", "name: \"NC\"", "NotConnected"])
        .has(&["name: \"STBY\"", "Control", "note: \"low to sleep\""])
        .has(&["name: \"SPARE\""]);
}

#[test]
fn specks_in_a_picture_are_not_part_of_a_name() {
    import(&format!(
        "picture\n{HEADING}\n2|LED_PWM,|Dimming\n3|\\ VBL|Supply\n4|/RESET.|Reset\n5|LED-|Light"
    ))
    .has(&["Unverified(\"LED_PWM\"", "BacklightControl"])
    .has(&["Unverified(\"VBL\"", "BacklightSupply"])
    .has(&["Unverified(\"/RESET\""])
    .has(&["Unverified(\"LED-\"", "Cathode"]);
}

#[test]
fn a_description_or_a_direction_overrules_a_name() {
    import(
        "Pin No.|Symbol|I/O|Description\n1|GND|P|Ground\n2|XL|-|Dummy\n3|LEDPWM|O|To the LED driver
         4|RST|I|Touch reset\n5|LVD_EN|I|Detects a low voltage",
    )
    .has(&["\"XL\"", "is: NotConnected"])
    .has(&["\"LEDPWM\"", "is: Other"])
    .has(&["\"RST\"", "is: Other"])
    .has(&["\"LVD_EN\"", "is: Other"]);
}

#[test]
fn a_second_connector_is_the_converters_or_the_touch_panels() {
    let first = format!("{HEADING}\n2-9|NC|Unused\n===\n{HEADING}");
    import(&format!(
        "{first}\n2|Vin|24 V\n3|ENA|On/off\n4|BRT|Analog dimming"
    ))
    .has(&["\"GND\"", "is: Ground"])
    .has(&["\"GND\"", "BacklightGround"])
    .has(&["\"Vin\"", "BacklightSupply"])
    .has(&["\"ENA\"", "BacklightControl"])
    .has(&["\"BRT\"", "BacklightControl"]);
    import(&format!("{first}\n2|SDA|Data\n3|RESET|Reset")).has(&["\"RESET\"", "is: Other"]);
}

#[test]
fn a_chips_list_of_wiring_resistances_is_no_connector() {
    import("|Pin name|Value (ohm)\n1|VDD|<5\n2|GND|<5\n3|DCLK|<50").lacks(&["connectors"]);
}

#[test]
fn two_dsi_ports_give_the_lanes_of_one() {
    let pairs = ["A_D0", "A_D1", "A_CLK", "B_D0", "B_D1", "B_CLK"];
    let wires = pairs
        .iter()
        .flat_map(|pair| ["P", "N"].map(|sign| format!("DSI{pair}_{sign}")));
    let rows = (2..)
        .zip(wires)
        .map(|(pin, name)| format!("\n{pin}|{name}|MIPI"));
    import(&format!("{HEADING}{}", rows.collect::<String>())).has(&["bus: Assumed(Dsi(2),"]);
}

#[test]
fn the_levels_that_a_chips_sheet_states_are_assumed() {
    import(
        "Symbol|Type|Description
         HSYNC|I|Line sync, positive polarity
         VSYNC|I|Frame sync, active low by default
         SCL|I|Commands are latched at the falling edge
         Each pixel is read at the rising edge of DOTCLK.",
    )
    .has(&["hsync: Assumed(ActiveHigh,"])
    .has(&["sample_edge: Assumed(Rising,"])
    .has(&["// Not read", "vsync"]);
}

#[test]
fn a_chips_prose_gives_its_polarities() {
    import(
        "The frame pulse (VSYNC) starts each === frame. This is low
         enable. The line pulse (HSYNC) starts a line. The gate (DE) marks data.
         This is a high enable.",
    )
    .has(&["vsync: Assumed(ActiveLow"])
    .has(&["de: Assumed(ActiveHigh"])
    .lacks(&["hsync: Assumed"]);
}

#[test]
fn a_chip_with_rgb_timing_is_assumed_to_use_its_widest_port() {
    let features = "8/16/24-bit MCU interface\n16-bit RGB interface\n6/18-bit RGB interface";
    let timing = TIMING.replace("9. Input", "8. RGB input");
    import(&format!("{features} === {timing}")).has(&["bus: Assumed(Rgb666"]);
    import(features).lacks(&["bus: Assumed"]);
}

#[test]
fn half_of_a_repeated_pin_table_is_no_connector() {
    let start = format!("{HEADING}\n2-7|R0-R5|Red\n8-13|G0-G5|Green");
    import(&format!("{start}\n14-19|B0-B5|Blue === {start}"))
        .has(&["\"CN1\""])
        .lacks(&["\"CN2\""]);
}

#[test]
fn a_pin_that_may_be_a_supply_or_a_ground_is_neither() {
    import(&format!("{HEADING}\n2|VDD/GND|Power or ground")).has(&["pin: 2,", "is: Other"]);
}

#[test]
fn a_touch_panels_names_may_give_their_voltage() {
    import(&format!(
        "{HEADING}\n2-7|R0-R5|Red === {HEADING}\n2|SDA(1.8V)|Data\n3|VCC|Power"
    ))
    .has(&["\"VCC\"", "is: Other"]);
}
