//! A pin's function, from its name and its description.

use std::sync::LazyLock;

use panel_core::PinRole;
use panel_spec::sheet::Direction;

use super::flat::{key, mentions};
use super::pattern::Pattern;
use super::ratings::rail;
use crate::draft::{Connector, Pin};
use crate::sheet::vocabulary::is_in;
use crate::sheet::vocabulary::pins::{NAMES, UNUSED};

static BY_NAME: LazyLock<[(Pattern, PinRole); NAMES.len()]> =
    LazyLock::new(|| NAMES.map(|(names, role)| (Pattern::new(names), role)));

pub(super) fn role(name: &str, description: &str, direction: Option<Direction>) -> PinRole {
    static COLOUR: Pattern = Pattern::new(r"^(?:LCD_|D|P)?(R|G|B|RED|GREEN|BLUE)[\[_]?([0-7])\]?$");
    static DESCRIBED_COLOUR: Pattern =
        Pattern::new(r"^(red|green|blue)(?:data|bit|signal)+([0-7])(?:\D|$)");
    static VOLTAGE_ASIDE: Pattern = Pattern::new(r"\((?:DC)?[-+\d.]+V\)$");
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
    let is_serial = mentions(&said, "serial spi i2c i²c edid touch");
    let is_for_light = mentions(&said, "led backlight") && !said.contains("enabled");
    let is_for_touch = mentions(&said, "touch ctp") && !mentions(&said, "lcd lcm tft");
    match BY_NAME.iter().find(|(names, _)| names.matches(&name)) {
        Some((_, PinRole::Clock)) if is_serial && !said.contains("rgb") => PinRole::Other,
        Some((_, PinRole::Ground)) if is_for_light => PinRole::BacklightGround,
        Some((_, PinRole::Control)) if is_for_touch => PinRole::Other,
        // A driver chip's PWM output is for the board's LED driver.
        Some((_, PinRole::BacklightControl)) if direction == Some(Direction::Out) => PinRole::Other,
        Some((_, role)) => *role,
        None if said.contains("anode(-)") => PinRole::Cathode,
        None if said.contains("anode") => PinRole::Anode,
        None if said.contains("cathode") => PinRole::Cathode,
        None if mentions(&said, "ccfl lamp") && mentions(&said, "high hot") => PinRole::LampHot,
        None if mentions(&said, "ccfl lamp") => PinRole::LampCold,
        None if is_of_pair(&name) && !is_packetized(&name, &said) && is_lvds(&name, &said) => {
            PinRole::Lvds
        }
        None if is_in(UNUSED, said.trim_end_matches('.')) => PinRole::NotConnected,
        // `VCC/VSS` may be either.
        None if mentions(&name, "/VSS /GND") => PinRole::Other,
        None if is_for_touch || rail(&name, false).is_none() => PinRole::Other,
        None if mentions(&name, "LED BL") => PinRole::BacklightSupply,
        None => PinRole::Supply,
    }
}

/// Whether a name in capitals is that of one wire of a differential pair.
pub(super) fn is_of_pair(name: &str) -> bool {
    static PAIR: Pattern = Pattern::new(concat!(
        r"(?:[\d\]]|CLK(?:IN)?|CK|C|AUX|CH)_?[AB]?_?[-+−–PNM]\)?$",
        r"|^[NP]IN[CD]\d?$|^(?:LV|RX|RIN|MIPI).*[-+−–PNM]\d?\)?$"
    ));
    // The last letter of a word is no sign.
    static WORD: Pattern = Pattern::new(r"_(?:EN|ON|IN|PWM|FORM|MAP)$");
    PAIR.matches(name) && !WORD.matches(name)
}

fn is_lvds(name: &str, said: &str) -> bool {
    said.contains("lvds") || mentions(name, "RX RIN LV CLKIN IND INC")
}

fn is_packetized(name: &str, said: &str) -> bool {
    mentions(name, "DSI MIPI AUX")
        || (mentions(said, "mipi lane v-by-one vbyone") && !said.contains("lvds"))
}

type OfBit = fn(u8) -> PinRole;

/// How the description of a colour's pin starts.
const COLOURS: [(&str, OfBit); 3] = [
    ("reddata", PinRole::Red),
    ("greendata", PinRole::Green),
    ("bluedata", PinRole::Blue),
];

/// Settles the functions that only a whole connector shows.
pub(super) fn refine(pins: &mut [Pin], is_signal_connector: bool) {
    if !is_signal_connector {
        if pins.iter().any(|pin| key(&pin.name).contains("sda")) {
            give_to_touch_panel(pins);
        } else if is_of_converter(pins) {
            give_to_converter(pins);
        }
    }
    // DB0 to DB7 are not blue, if they are the low lines of one data bus.
    if pins.iter().any(|pin| pin.name == "DB8") {
        let lines = pins.iter_mut().filter(|pin| pin.name.starts_with("DB"));
        lines.for_each(|pin| pin.role = role("D", &pin.note, None));
    }
    // Pins such as D0 to D7 that are described as "Blue data", with "LSB" at one end.
    for (words, colour) in COLOURS {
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

/// A second connector with an I²C bus is the touch panel's, and so are its supply and its reset.
fn give_to_touch_panel(pins: &mut [Pin]) {
    let is_the_displays = |pin: &&mut Pin| matches!(pin.role, PinRole::Supply | PinRole::Control);
    let pins = pins.iter_mut().filter(is_the_displays);
    pins.for_each(|pin| pin.role = PinRole::Other);
}

fn dims_or_switches(pin: &Pin) -> bool {
    let said = key(&pin.name) + &key(&pin.note);
    mentions(&said, "dimming pwm on/off on-off") && pin.direction != Some(Direction::Out)
}

/// Whether a connector powers and controls something, and carries no picture.
fn is_of_converter(pins: &[Pin]) -> bool {
    use PinRole::*;
    let is_fitting = |pin: &Pin| {
        matches!(
            pin.role,
            Supply
                | Ground
                | BacklightSupply
                | BacklightGround
                | BacklightControl
                | NotConnected
                | Other
        ) && !is_of_pair(&pin.name.to_uppercase())
    };
    let is_sign = |pin: &Pin| {
        matches!(pin.role, BacklightSupply | BacklightControl)
            || key(&pin.name).contains("dim")
            || key(&pin.note).contains("dimming")
    };
    pins.iter().all(is_fitting) && pins.iter().any(is_sign)
}

fn give_to_converter(pins: &mut [Pin]) {
    for pin in pins {
        pin.role = match pin.role {
            PinRole::Supply => PinRole::BacklightSupply,
            PinRole::Ground => PinRole::BacklightGround,
            PinRole::Other | PinRole::BacklightSupply if dims_or_switches(pin) => {
                PinRole::BacklightControl
            }
            role => role,
        };
    }
}

/// Gives its bit to a pin such as `5G`, which is described as green and stands between G4 and G6.
/// Gives a remark on each.
pub(super) fn fill_misprinted_bits(pins: &mut [Pin]) -> Vec<String> {
    let mut remarks = Vec::new();
    for at in 1..pins.len().saturating_sub(1) {
        let neighbours = [pins[at - 1].role, pins[at + 1].role];
        let pin = &mut pins[at];
        let mut colours = COLOURS.iter().filter(|_| pin.role == PinRole::Other);
        let Some((_, colour)) = colours.find(|(words, _)| key(&pin.note).starts_with(words)) else {
            continue;
        };
        let has = |bit: u8| neighbours.contains(&colour(bit));
        if let Some(bit) = (1..7).find(|bit| has(bit - 1) && has(bit + 1)) {
            pin.role = colour(bit);
            remarks.push(format!(
                "Pin {}, `{}`, is taken to be {:?}, as it stands between the bits next to that.",
                pin.number, pin.name, pin.role
            ));
        }
    }
    remarks
}

/// A connector lacks DE only if it has both syncs, and no pin that may be DE by another name.
pub(super) fn has_de_pin(connector: &Connector) -> Option<bool> {
    let has = |role| connector.pins.iter().any(|pin| pin.role == role);
    let may_be_de = |pin: &Pin| {
        let text = format!("{} {}", pin.name, pin.note);
        let is_named = ["DE", "EN", "nable"].iter().any(|word| text.contains(word));
        let may_be_misread = pin.name_mark.is_some() && pin.name.len() <= 3;
        matches!(pin.role, PinRole::Other | PinRole::Control) && (is_named || may_be_misread)
    };
    if has(PinRole::De) {
        return Some(true);
    }
    let has_syncs = has(PinRole::HSync) && has(PinRole::VSync);
    (has_syncs && !connector.pins.iter().any(may_be_de)).then_some(false)
}
