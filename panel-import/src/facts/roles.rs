//! A pin's function, from its name and its description.

use panel_core::PinRole;

use super::electrical::rail;
use super::flat::{has_any, key};
use super::pattern::Pattern;
use crate::draft::Pin;

/// Names, in capitals and without spaces, that mean one thing on every sheet.
static BY_NAME: [(Pattern, PinRole); 12] = [
    (
        Pattern::new(r"^(N[./]?C\.?(\(.*\))?|NOCONNECT.*|NOTCONNECT.*)$"),
        PinRole::NotConnected,
    ),
    (
        Pattern::new(r"^(GLED|(BL|LED)_?GND|GND_?(BL|LED))$"),
        PinRole::BacklightGround,
    ),
    (
        Pattern::new(r"^([ADPH]_?)?(GND|VSS|GROUND)[AD\d]?$"),
        PinRole::Ground,
    ),
    (
        Pattern::new(r"^(V?_?(LED|BL)[_-]?(A|AN|ANODE|\+)|A|ANODE)\d?[AB+]?$"),
        PinRole::Anode,
    ),
    (
        Pattern::new(r"^(V?_?(LED|BL)[_-]?(K|CA?|CATHODE|-)|K|CATHODE)\d?[AB-]?$"),
        PinRole::Cathode,
    ),
    (
        Pattern::new(r"^((LED|BL)_?(EN|PWM|ON|ENABLE)|PWM|ADJ|DIM)$"),
        PinRole::BacklightControl,
    ),
    (
        Pattern::new(r"^/?(LCD_)?(HSYNC|H[-_]SYNC|I?HS|HSD|HSY|HD)$"),
        PinRole::HSync,
    ),
    (
        Pattern::new(r"^/?(LCD_)?(VSYNC|V[-_]SYNC|I?VS|VSD|VSY|VD)$"),
        PinRole::VSync,
    ),
    (
        Pattern::new(r"^(LCD_)?(DEN?|ENAB|DENB|ENB|DTMG|DATA_?EN(ABLE)?)$"),
        PinRole::De,
    ),
    (
        Pattern::new(r"^(LCD_)?([DP]|DOT)?(CLK|CK|CLOCK)(IN)?$"),
        PinRole::Clock,
    ),
    (
        Pattern::new(concat!(
            r"^(MODE|L/?R|R/L|U/?D|SHLR|UPDN|DITHB?",
            r"|SEL_?LVDS|LVDS_?SEL|SELB|SEL6/?8|RL/UD)(\(\d\))?$"
        )),
        PinRole::Strap,
    ),
    (
        Pattern::new(r"^/?(DISP(_?ON)?|(N|X)?(RESET|RST|RES)[BXN]?|GRB|STBYB?|PON)$"),
        PinRole::Control,
    ),
];

pub(super) fn role(name: &str, description: &str) -> PinRole {
    static COLOUR: Pattern = Pattern::new(r"^(?:LCD_|D|P)?(R|G|B|RED|GREEN|BLUE)[\[_]?([0-7])\]?$");
    static DESCRIBED_COLOUR: Pattern =
        Pattern::new(r"^(red|green|blue)(?:data|bit|signal)+([0-7])(?:\D|$)");
    static VOLTAGE_ASIDE: Pattern = Pattern::new(r"\((?:DC)?[+\d.]+V\)$");
    let name = VOLTAGE_ASIDE.replace(&key(name).to_uppercase(), "");
    let said = key(description);
    let colour = COLOUR
        .captures(&name)
        .or_else(|| DESCRIBED_COLOUR.captures(&said));
    if let Some(colour) = colour {
        let bit = colour[2].parse().unwrap_or(0);
        return match colour[1].as_bytes()[0].to_ascii_uppercase() {
            b'R' => PinRole::Red(bit),
            b'G' => PinRole::Green(bit),
            _ => PinRole::Blue(bit),
        };
    }
    let is_serial = has_any(&said, &["serial", "spi", "i2c", "i²c", "edid", "touch"]);
    let is_for_light = has_any(&said, &["led", "backlight"]) && !said.contains("enabled");
    match BY_NAME.iter().find(|(names, _)| names.matches(&name)) {
        Some((_, PinRole::Clock)) if is_serial && !said.contains("rgb") => PinRole::Other,
        Some((_, PinRole::Ground)) if is_for_light => PinRole::BacklightGround,
        Some((_, role)) => *role,
        None if said.contains("anode") => PinRole::Anode,
        None if said.contains("cathode") => PinRole::Cathode,
        None if has_any(&said, &["ccfl", "lamp"]) && has_any(&said, &["high", "hot"]) => {
            PinRole::LampHot
        }
        None if has_any(&said, &["ccfl", "lamp"]) => PinRole::LampCold,
        None if is_of_pair(&name) && !is_packetized(&name, &said) && is_lvds(&name, &said) => {
            PinRole::Lvds
        }
        None if rail(&name, false).is_none() => PinRole::Other,
        None if has_any(&name, &["LED", "BL"]) => PinRole::BacklightSupply,
        None => PinRole::Supply,
    }
}

/// Whether a name in capitals is that of one wire of a differential pair.
pub(super) fn is_of_pair(name: &str) -> bool {
    static PAIR: Pattern = Pattern::new(concat!(
        r"(?:[\d\]]|CLK(?:IN)?|CK|C|AUX|CH)_?[AB]?_?[-+−–PNM]\)?$",
        r"|^[NP]IN[CD]\d?$|^(?:LV|RX|RIN).*[-+−–PNM]\d?\)?$"
    ));
    PAIR.matches(name)
}

fn is_lvds(name: &str, said: &str) -> bool {
    said.contains("lvds") || has_any(name, &["RX", "RIN", "LV", "CLKIN", "IND", "INC"])
}

fn is_packetized(name: &str, said: &str) -> bool {
    has_any(name, &["DSI", "MIPI", "AUX"])
        || (has_any(said, &["mipi", "lane", "v-by-one", "vbyone"]) && !said.contains("lvds"))
}

/// Settles the functions that only a whole connector shows.
pub(super) fn refine(pins: &mut [Pin], is_signal_connector: bool) {
    // A second connector with an I²C bus is the touch panel's, and so is its supply.
    if !is_signal_connector && pins.iter().any(|pin| key(&pin.name).ends_with("sda")) {
        let supplies = pins.iter_mut().filter(|pin| pin.role == PinRole::Supply);
        supplies.for_each(|pin| pin.role = PinRole::Other);
    }
    // Pins such as D0 to D7 that are described as "Blue data", with "LSB" at one end.
    type OfBit = fn(u8) -> PinRole;
    let colours: [(&str, OfBit); 3] = [
        ("reddata", PinRole::Red),
        ("greendata", PinRole::Green),
        ("bluedata", PinRole::Blue),
    ];
    for (words, colour) in colours {
        let is_of_colour =
            |pin: &&mut Pin| pin.role == PinRole::Other && key(&pin.note).starts_with(words);
        let mut bits: Vec<&mut Pin> = pins.iter_mut().filter(is_of_colour).collect();
        let is_least = |pin: &&mut Pin| key(&pin.note).contains("lsb");
        if bits.last().is_some_and(is_least) {
            bits.reverse();
        }
        if bits.first().is_some_and(is_least) && !bits.last().is_some_and(is_least) {
            (0..8)
                .zip(bits)
                .for_each(|(bit, pin)| pin.role = colour(bit));
        }
    }
}
