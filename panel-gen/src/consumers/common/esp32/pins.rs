//! The pins as C++ expressions: the board's numbers, or else the members of a structure `pins` that
//! the user's code passes in.

use panel_spec::board::Gpio;
use serde::Serialize;

use crate::page::{Extra, Page};

#[derive(Serialize)]
pub(crate) struct Pins {
    /// The colours' members of the structure, if the board gives no pins: `red[5], ...`.
    colour_members: Option<String>,
    clock: String,
    hsync: String,
    vsync: String,
    de: String,
    /// Each list reaches the colour that it is named after.
    red: Vec<String>,
    green: Vec<String>,
    blue: Vec<String>,
    reset: String,
    enable: Option<u8>,
    backlight: Option<u8>,
    /// The bus of the init sequence, if the board gives it.
    pub spi: Option<SpiPins>,
}

#[derive(Serialize)]
pub(crate) struct SpiPins {
    select: String,
    clock: u8,
    data: u8,
    dc: String,
}

impl Pins {
    /// `absent` is the library's word for a pin that is not connected.
    pub fn new(page: &mut Page<'_>, absent: &str) -> Self {
        page.rules.keep_extra(Extra::ColorOrder);
        let Some(gpio) = &page.panel.gpio else {
            return Self::of_user(page);
        };
        if let (Some(select), None) = (gpio.init_select, gpio.init_clock) {
            page.not_kept(format!(
                "`init_select` (GPIO {select}), since your own code gives the rest of that bus"
            ));
        }
        Self::of_board(gpio, absent)
    }

    fn of_board(gpio: &Gpio, absent: &str) -> Self {
        let pin = |pin: Option<u8>| pin.map_or(absent.to_owned(), |pin| pin.to_string());
        let list = |pins: &[u8]| pins.iter().map(u8::to_string).collect();
        let spi = |(clock, data)| SpiPins {
            select: pin(gpio.init_select),
            clock,
            data,
            dc: pin(gpio.init_dc),
        };
        Self {
            colour_members: None,
            clock: pin(gpio.clock),
            hsync: pin(gpio.hsync),
            vsync: pin(gpio.vsync),
            de: pin(gpio.de),
            red: list(&gpio.red),
            green: list(&gpio.green),
            blue: list(&gpio.blue),
            reset: pin(gpio.reset),
            enable: gpio.enable,
            backlight: gpio.backlight,
            spi: gpio.init_clock.zip(gpio.init_data).map(spi),
        }
    }

    /// The members have the board's names for the lines, and the colour order is applied here.
    fn of_user(page: &Page<'_>) -> Self {
        const COLOURS: [&str; 3] = ["red", "green", "blue"];
        let [to_red, to_green, to_blue] = page.panel.color_order.sort(COLOURS);
        let width = |member: &str| if member == to_green { 6 } else { 5 };
        let list = |member: &str| {
            let bits = 0..width(member);
            bits.map(|bit| format!("pins.{member}[{bit}]")).collect()
        };
        let members = COLOURS.map(|member| format!("{member}[{}]", width(member)));
        Self {
            colour_members: Some(members.join(", ")),
            clock: "pins.pclk".to_owned(),
            hsync: "pins.hsync".to_owned(),
            vsync: "pins.vsync".to_owned(),
            de: "pins.de".to_owned(),
            red: list(to_red),
            green: list(to_green),
            blue: list(to_blue),
            reset: "pins.reset".to_owned(),
            enable: None,
            backlight: None,
            spi: None,
        }
    }
}
