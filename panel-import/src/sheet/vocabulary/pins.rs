//! The names and descriptions of pins.

use panel_core::PinRole;

/// Patterns for the names, in capitals and without spaces, that mean one thing on every sheet.
pub const NAMES: [(&str, PinRole); 12] = [
    (
        r"^(N[./]?C\.?\d?(\(.*\))?|NOCONNECT.*|NOTCONNECT.*)$",
        PinRole::NotConnected,
    ),
    (
        r"^(GLED|(BL|LED)_?GND|GND_?(BL|LED))$",
        PinRole::BacklightGround,
    ),
    (
        r"^([ADPH]_?)?(GND|VSS|GROUND)[AD]?\d{0,2}$",
        PinRole::Ground,
    ),
    (
        r"^(V?_?(LED|BL)[_-]?(A|AN|ANODE|\+)|A|ANODE)\d?[AB+]?$",
        PinRole::Anode,
    ),
    (
        r"^(V?_?(LED|BL)[_-]?(K|CA?|CATHODE|-)|K|CATHODE)\d?[AB-]?$",
        PinRole::Cathode,
    ),
    (
        r"^((LED|BL)_?(EN|PWM|ON|ENABLE)|PWM|ADJ|DIM)$",
        PinRole::BacklightControl,
    ),
    (
        r"^/?(LCD_)?(HSYNC|H[-_]SYNC|I?HS|HSD|HSY|HD)$",
        PinRole::HSync,
    ),
    (
        r"^/?(LCD_)?(VSYNC|V[-_]SYNC|I?VS|VSD|VSY|VD)$",
        PinRole::VSync,
    ),
    (
        r"^(LCD_)?(DEN?|ENAB|DENB|ENB|DTMG|DATA_?EN(ABLE)?)$",
        PinRole::De,
    ),
    (r"^(LCD_)?([DP]|DOT)?(CLK|CK|CLOCK)(IN)?$", PinRole::Clock),
    (
        concat!(
            r"^(MODE|L/?R|R/L|U/?D|SHLR|UPDN|DITHB?",
            r"|SEL_?LVDS|LVDS_?SEL|SELB|SEL6/?8|RL/UD)(\(\d\))?$"
        ),
        PinRole::Strap,
    ),
    (
        r"^/?(DISP(_?ON)?|(N|X)?(RESET|RST|RES)[BXN]?|GRB|STBYB?|PON|BIST)$",
        PinRole::Control,
    ),
];

/// The whole description of a pin that leads nowhere.
pub const UNUSED: &str = "dummy open nc noconnect noconnection notconnected";
/// Headings of a driver chip's numbered lists: its pads, and the resistances of their wiring.
pub const OF_A_CHIP: &str = "pad ohm resistance Ω";
/// The names of the pins that take commands, and what shows such a pin to be for something else.
pub const SERIAL: &str = "sda sdi mosi scl sck";
pub const NOT_FOR_COMMANDS: &str = "tp ctp touch ts_ edid ddc factory test eeprom";

pub const ACTIVE_HIGH: &str = "activehigh highactive positivepolarity (positive) 正極性";
pub const ACTIVE_LOW: &str = "activelow lowactive negativepolarity (negative) 負極性";
pub const EITHER_LEVEL: &str = "high/low low/high highorlow loworhigh ive/ iveor";
/// A sentence with one of these describes a choice, or another bus.
pub const UNSURE: &str = "select default programm setting register when serial spi i2c scl";
