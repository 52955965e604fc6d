//! Supplies, absolute maxima, temperatures and the backlight.

use super::import;

const PINS: &str = "Pin No.|Symbol|Description\n1|GND|Ground\n2|LEDA|Anode\n3|LEDK|Cathode";
const MAXIMA: &str = "2. Absolute maximum ratings\nItem|Symbol|Min.|Max.|Unit";
const OPERATING: &str = "3. Electrical characteristics\nItem|Symbol|Min.|Typ.|Max.|Unit";
const LIGHT: &str = "4. Backlight\nItem|Symbol|Min.|Typ.|Max.|Unit|Condition";
const VDD: &str = "Supply voltage|VDD|3.0|3.3|3.6|V";

#[test]
fn the_one_spare_pin_takes_the_name_of_the_one_spare_rail() {
    import(&format!("{PINS}\n4|Vin|Power\n{OPERATING}\n{VDD}"))
        .has(&["pin: 4,", "Assumed(\"VDD\", \"printed as Vin"])
        .has(&["of: Supply", "\"VDD\""]);
}

#[test]
fn one_pin_does_not_supply_two_rails() {
    import(&format!(
        "{PINS}\n4|VCC|Power\n{OPERATING}\n{VDD}\nI/O supply|IOVCC|1.7|1.8|1.9|V"
    ))
    .lacks(&["(of: Supply"])
    .has(&["//", "No rail is called VCC"]);
}

#[test]
fn a_rail_that_a_chip_makes_is_no_supply() {
    import(&format!(
        "Name|I/O|Description\nDVDD|O|From the regulator
         {MAXIMA}\nSupply voltage|VDD|-0.3|4.6|V\nCore supply|DVDD|-0.3|2.0|V
         {OPERATING}\n{VDD}\nCore supply|DVDD|-|1.5|-|V"
    ))
    .has(&["of: Supply", "\"VDD\"", "3.3"])
    .has(&["of: Other", "\"DVDD\"", "1.5"])
    .lacks(&["of: Supply", "DVDD"]);
}

#[test]
fn a_rating_under_another_name_goes_to_the_one_rail_that_it_suits() {
    for symbol in ["VCC", ""] {
        import(&format!(
            "{PINS}\n4|VDD|Power
             {MAXIMA}\nSupply voltage|{symbol}|-0.5|5.0|V\nCore supply|VDDD|-0.3|2.0|V
             {OPERATING}\n{VDD}"
        ))
        .has(&["of: Supply", "\"VDD\"", "5.0", "assumed"])
        .has(&["of: Other", "\"VDDD\""]);
    }
}

#[test]
fn a_converters_rail_is_apart_from_the_modules() {
    import(&format!(
        "{MAXIMA}\nSupply voltage|VDD|-0.3|4.0|V
         (2) Backlight unit\nItem|Symbol|Max.|Unit\nSupply voltage|VDD|28|V
         {OPERATING}\n{VDD}
         {LIGHT}\nInput voltage|Vin|21|24|27|V|\nDimming voltage|Vdim|0|-|3.3|V|"
    ))
    .has(&["of: Supply", "\"VDD\"", "4.0"])
    .has(&["of: Supply", "\"VIN\"", "28", "assumed"])
    .has(&["of: Supply", "\"VIN\"", "typ: \"24\""]);
}

#[test]
fn vcom_is_a_supply_if_it_has_a_pin() {
    import(&format!(
        "{PINS}\n4|VCOM|Common\n{OPERATING}\nInput signal voltage|VCOM|3.5|3.7|3.9|V"
    ))
    .has(&["of: Supply", "\"VCOM\"", "3.7"]);
}

#[test]
fn maxima_may_be_in_one_column() {
    for heading in ["Item|Symbol|Range|Unit", "Rating|Symbol|Value|Unit"] {
        import(&format!(
            "{PINS}\n2. Absolute maximum ratings\n{heading}
             Supply voltage|VDD|VSS-0.3 to 4.5|V\nLED current|IL|30|mA"
        ))
        .has(&["of: Supply", "min: Derived(\"-0.3\"", "max: \"4.5\""])
        .has(&["of: LedCurrent", "max: \"30\""]);
    }
}

#[test]
fn the_condition_of_the_forward_voltage_gives_a_missing_current() {
    let sheet = format!("{PINS}\n{LIGHT}\nForward voltage|Vf|-|9.6|-|V|If=80mA");
    import(&sheet).has(&["of: LedCurrent", "typ: \"80\"", "assumed"]);
    import(&format!("{sheet}\nForward current|If|-|60|-|mA|"))
        .has(&["of: LedCurrent", "typ: \"60\""])
        .lacks(&["typ: \"80\""]);
}

#[test]
fn stated_temperatures_count_where_they_are_narrower() {
    import(&format!(
        "Touch panel operating temperature: -5 ~ 50℃
         Operating temperature: -10 ~ 60℃
         Storage temperature: -40℃ to +90℃
         {MAXIMA}\nOperating temperature|Top|-30|85|℃\nStorage temperature|Tst|-35|85|℃"
    ))
    .has(&["OperatingTemperature", "\"-10\"", "\"60\""])
    .has(&["StorageTemperature", "\"-35\"", "\"85\""])
    .lacks(&["StorageTemperature", "\"90\""]);
}

#[test]
fn an_unreadable_unit_of_temperature_is_assumed() {
    import(&format!(
        "{MAXIMA}\nStorage temperature|Tst|-25|75|\u{fffd}"
    ))
    .has(&["StorageTemperature", "\"-25\"", "assumed"]);
}

#[test]
fn limits_may_be_counted_from_a_rail_or_the_ground() {
    import(&format!(
        "{OPERATING}\nInterface supply|VDDIO|1.7|1.8|Vdd|V\n{VDD}
         High input|Vih|0.75xVDDIO|-|VDDIO|V\nLow input|VIL|GND|-|0.25 Vddio|V
         High output|VOH|0.9VDDIO|-|-|V"
    ))
    .has(&["of: Supply", "\"VDDIO\"", "max: \"VDD\""])
    .has(&["of: InputHigh", "min: \"0.75*VDDIO\"", "max: \"VDDIO\""])
    .has(&["of: InputLow", "min: Derived(\"0\"", "max: \"0.25*VDDIO\""])
    .has(&["// High output", "VOH"]);
}

#[test]
fn a_level_that_names_an_unknown_rail_is_left_out() {
    import(&format!(
        "{OPERATING}\n{VDD}\nHigh input|VIH|0.7VCC|-|VCC|V"
    ))
    .lacks(&["of: InputHigh"])
    .has(&["// Left out", "VIH"]);
}

#[test]
fn the_inputs_have_a_rating() {
    for table in [
        format!("{MAXIMA}\nLogic|Vt|-0.4|Vdd+0.4|V"),
        "2. Absolute maximum ratings\nItem|Symbol|Value|Unit\nInput|VIN|-0.4 ~ VDD + 0.4|V".into(),
    ] {
        import(&format!("{table}\n{OPERATING}\n{VDD}")).has(&[
            "of: InputVoltage",
            "\"-0.4\"",
            "\"VDD+0.4\"",
        ]);
    }
}

#[test]
fn a_supply_has_its_currents_in_use() {
    import(&format!(
        "{OPERATING}\n{VDD}\nCurrent (white)|IDD|-|21|26|mA\nCurrent (black)|IVDD|-|23|29|mA
         Standby current|IDD|-|0.07|-|mA\nGate current|IGH|-|0.6|-|mA"
    ))
    .has(&["SupplyCurrent(\"VDD\")", "\"26\""])
    .has(&["SupplyCurrent(\"VDD\")", "\"29\""])
    .has(&["// Standby current", "0.07"])
    .has(&["// Gate current", "IGH"]);
}

#[test]
fn a_life_with_no_unit_is_assumed_to_be_in_hours() {
    let sheet = format!("{PINS}\n{LIGHT}\nForward voltage|Vf|-|9.6|-|V|\nLife time|-|15,000|-|-");
    import(&format!("{sheet}|Hrs|"))
        .has(&["of: Lifetime", "min: \"15"])
        .lacks(&["of: Lifetime", "assumed"]);
    import(&format!("{sheet}||")).has(&["of: Lifetime", "unit: \"h\"", "assumed"]);
}

#[test]
fn pins_without_numbers_still_tell_which_rails_are_supplied() {
    import(&format!(
        "||\n|LEDA|Anode\n|GND|Ground\n|VDD|Power
         {OPERATING}\n{VDD}\nI/O supply|IOVCC|1.7|1.8|1.9|V"
    ))
    .has(&["of: Supply", "\"VDD\""])
    .has(&["of: Other", "\"IOVCC\""])
    .has(&["// Left out", "numbers are not text"]);
}

#[test]
fn a_word_that_ends_in_led_is_no_light() {
    import(&format!("{OPERATING}\n{VDD}\nScaled voltage|Vc|0|-|2.4|V")).lacks(&["backlight:"]);
}

#[test]
fn a_rating_is_not_counted_from_itself() {
    import(&format!(
        "{MAXIMA}\nSupply voltage|VDD|VDD-0.3|4.2|V\nLogic input|VDD|VDD-0.3|VDD+0.4|V
         {OPERATING}\n{VDD}"
    ))
    .has(&["of: Supply", "max: \"4.2\""])
    .has(&["of: InputVoltage", "max: \"VDD+0.4\""]);
}

#[test]
fn a_caption_does_not_turn_maxima_into_a_range() {
    let maxima = MAXIMA.replace("\nItem", "\n< Table 2. Electrical specifications >\nItem");
    import(&format!(
        "{maxima}\nSupply voltage|VDD|2.7|4.4|V\n{OPERATING}\n{VDD}"
    ))
    .has(&["of: Supply", "min: \"2.7\"", "max: \"4.4\""])
    .has(&["of: Supply", "typ: \"3.3\"", "max: \"3.6\""])
    .has(&["absolute_maxima"]);
}

#[test]
fn a_range_with_no_typical_value_needs_a_wider_maximum() {
    let range =
        "3. Electrical characteristics\nItem|Symbol|Min.|Max.|Unit\nSupply voltage|VDD|2.7|4.4|V";
    import(range)
        .lacks(&["(of: Supply"])
        .has(&["// Left out", "may be an absolute maximum", "4.4"])
        .has(&["// To do", "VDD (page 1)"]);
    import(&format!("{MAXIMA}\nSupply voltage|VDD|-0.3|5.5|V\n{range}"))
        .has(&["(of: Supply", "4.4"]);
}

#[test]
fn a_limit_beyond_the_maximum_is_left_out() {
    import(&format!(
        "{MAXIMA}\nSupply voltage|VDD|-0.3|3.4|V\n{OPERATING}\n{VDD}"
    ))
    .has(&["(of: Supply", "max: \"3.4\""])
    .has(&["(of: Supply", "typ: \"3.3\""])
    .lacks(&["(of: Supply", "3.6"])
    .has(&["// To do", "VDD"]);
}

#[test]
fn odd_headings_and_units_are_read() {
    for heading in ["Nom.|Max.|Unit", "Typ.|Max.|Uint", "Typ.|Max.|"] {
        let [operating, light] = [OPERATING, LIGHT].map(|it| it.replace("Typ.|Max.|Unit", heading));
        import(&format!(
            "{PINS}\n{operating}\n{VDD}\n{light}\nForward current|IF|-|0.06|-|A|"
        ))
        .has(&["of: Supply", "typ: \"3.3\""])
        .has(&["of: LedCurrent", "typ: \"0.06\"", "unit: \"A\""]);
    }
}

#[test]
fn a_voltage_in_amperes_is_in_doubt() {
    import(&format!(
        "{PINS}\n{LIGHT}\nForward voltage|VF|-|18|-|A|\nForward current|IF|-|30|-|mA|"
    ))
    .lacks(&["of: LedVoltage"])
    .has(&["of: LedCurrent", "typ: \"30\""])
    .has(&["// To do", "Forward voltage"]);
}

#[test]
fn two_ranges_of_one_rail_are_kept() {
    for rows in [
        "Supply|VDD|1.7|1.8|1.9|V\nSupply|VDD|2.6|2.8|3.0|V",
        "Supply|VDD|1.7|1.8/2.8|3.0|V",
    ] {
        import(&format!("{OPERATING}\n{rows}"))
            .has(&["(of: Supply", "typ: \"1.8\""])
            .has(&["(of: Supply", "typ: \"2.8\""]);
    }
}

#[test]
fn rails_and_pins_are_paired_by_their_use() {
    let rails = "Supply|VDD|2.6|2.8|3.0|V\nSupply|VDDIO|1.7|1.8|1.9|V";
    import(&format!(
        "{PINS}\n4|IOVCC|Power\n5|VCI|Power\n{OPERATING}\n{rails}"
    ))
    .has(&["pin: 4,", "Assumed(\"VDDIO\""])
    .has(&["pin: 5,", "Assumed(\"VDD\""]);
}

#[test]
fn a_supply_pin_gives_its_voltage_or_is_on_the_list() {
    import(&format!(
        "{PINS}\n4|VSN(-5.5V)|Power\n5|VCI|Power, 2.6V~3.1V\n6|IOVCC|1.8V or 2.8V"
    ))
    .has(&["of: Supply", "\"VSN\"", "typ: \"-5.5\""])
    .has(&["of: Supply", "\"VCI\"", "min: \"2.6\"", "max: \"3.1\""])
    .has(&["// To do", "the voltage of IOVCC"]);
}

#[test]
fn the_led_current_is_that_of_one_cathode() {
    let three = PINS.replace("3|LEDK|Cathode", "3|K1|Cathode\n4|K2|Cathode\n5|K3|Cathode");
    let both = "Current of each LED|IF|-|18|-|mA|\nInput current|IB|-|54|-|mA|";
    let power = "Voltage|VF|-|30|-|V|\nCurrent|IF|-|90|-|mA|\nPower|P|-";
    for (pins, rows, current) in [
        (PINS, both.to_owned(), "typ: \"54\""),
        (&three, both.to_owned(), "typ: \"18\""),
        (&three, format!("{power}|2.7|-|W|"), "typ: Derived(\"30\""),
        (&three, format!("{power}|8.1|-|W|"), "typ: \"90\""),
    ] {
        import(&format!("{pins}\n{LIGHT}\n{rows}")).has(&["of: LedCurrent", current]);
    }
    for (pins, row) in [
        (PINS, "Current of each LED|IF|-|18|-|mA|"),
        (&three, "Current|IF|-|90|-|mA|"),
    ] {
        import(&format!("{pins}\n{LIGHT}\n{row}"))
            .lacks(&["of: LedCurrent"])
            .has(&["// To do", "the LED current"]);
    }
}

#[test]
fn temperatures_may_have_a_pair_of_columns_each() {
    import("Item|Storage|Storage|Operating|Operating|Unit\n|Min.|Max.|Min.|Max.|\nTemperature|-25|75|-5|55|°C")
        .has(&["OperatingTemperature", "\"-5\"", "\"55\""])
        .has(&["StorageTemperature", "\"-25\"", "\"75\""]);
}

#[test]
fn a_touch_panels_subsections_are_not_the_displays() {
    let touch = OPERATING.replace("3. ", "7. Touch panel\n7.1 ");
    import(&format!("{touch}\nSupply voltage|VDD|2.6|2.8|3.0|V")).lacks(&["(of: Supply"]);
}

#[test]
fn a_maximum_from_a_picture_that_lost_its_point_is_left_out() {
    import(&format!(
        "picture\n{MAXIMA}\nSupply voltage|VDD|-0.3|46|V\n{OPERATING}\n{VDD}"
    ))
    .has(&["(of: Supply", "typ: Unverified(\"3.3\""])
    .lacks(&["(of: Supply", "46"])
    .has(&["// To do", "the absolute maximum of VDD"]);
}

#[test]
fn one_pin_is_the_main_rails_if_the_io_rail_takes_that_voltage_too() {
    import(&format!(
        "{PINS}\n4|VCC|Power\n{OPERATING}\n{VDD}\nI/O supply|VDDIO|1.7|1.8|3.6|V"
    ))
    .has(&["of: Supply", "\"VDD\"", "3.3"])
    .has(&["of: Other", "\"VDDIO\""]);
}

#[test]
fn a_rating_that_may_be_another_rails_is_not_paired() {
    let rails = "Analog supply|VCC|2.7|3.0|3.3|V\nBattery|VBAT|3.0|3.8|4.4|V";
    import(&format!(
        "{PINS}\n4|VBAT|Power\n{MAXIMA}\nAnalog supply|VCI|-0.3|5.2|V\n{OPERATING}\n{rails}"
    ))
    .lacks(&["of: Supply", "5.2"]);
}
