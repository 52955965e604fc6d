//! The controller's pins, as a board file writes them.

use panel_core::ColorOrder;
use serde::Deserialize;

use crate::At;

/// See [`panel_core::Gpio`] for the fields.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(feature = "generator", derive(serde::Serialize))]
#[serde(deny_unknown_fields)]
pub struct Gpio {
    /// A DSI panel has none, and no other pin of the picture.
    pub clock: Option<u8>,
    pub hsync: Option<u8>,
    pub vsync: Option<u8>,
    pub de: Option<u8>,
    #[serde(default)]
    pub red: Vec<u8>,
    #[serde(default)]
    pub green: Vec<u8>,
    #[serde(default)]
    pub blue: Vec<u8>,
    #[serde(default)]
    pub data: Vec<u8>,
    pub reset: Option<u8>,
    pub enable: Option<u8>,
    pub backlight: Option<u8>,
    #[serde(default)]
    pub backlight_active_low: bool,
    pub init_select: Option<u8>,
    pub init_clock: Option<u8>,
    pub init_data: Option<u8>,
    pub init_dc: Option<u8>,
}

/// One pin of a [`Gpio`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GpioPin {
    pub field: &'static str,
    /// Its place in a list.
    pub bit: Option<usize>,
    pub number: u8,
}

impl GpioPin {
    /// Whether it is a line of the init sequence's bus that the panel ignores while it is not
    /// selected, so that it can carry a colour afterwards.
    pub(crate) fn is_shareable(self) -> bool {
        ["init_clock", "init_data"].contains(&self.field)
    }

    /// Its place in the board file.
    pub(crate) fn at(self) -> At {
        let field = At::top("gpio").field(self.field);
        self.bit.map_or(field, |bit| field.index(bit))
    }
}

/// `hsync`, `red 3`.
impl std::fmt::Display for GpioPin {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.bit {
            Some(bit) => write!(f, "{} {bit}", self.field),
            None => f.write_str(self.field),
        }
    }
}

impl Gpio {
    /// Every pin that is given, in the order of the fields.
    pub fn pins(&self) -> Vec<GpioPin> {
        let single = |(field, number): (&'static str, Option<u8>)| {
            Some(GpioPin {
                field,
                bit: None,
                number: number?,
            })
        };
        let timing = [
            ("clock", self.clock),
            ("hsync", self.hsync),
            ("vsync", self.vsync),
            ("de", self.de),
        ];
        let lists = [
            ("red", &self.red),
            ("green", &self.green),
            ("blue", &self.blue),
            ("data", &self.data),
        ];
        let control = [
            ("reset", self.reset),
            ("enable", self.enable),
            ("backlight", self.backlight),
            ("init_select", self.init_select),
            ("init_clock", self.init_clock),
            ("init_data", self.init_data),
            ("init_dc", self.init_dc),
        ];
        let mut pins: Vec<GpioPin> = timing.into_iter().filter_map(single).collect();
        for (field, numbers) in lists {
            pins.extend(numbers.iter().enumerate().map(|(bit, &number)| GpioPin {
                field,
                bit: Some(bit),
                number,
            }));
        }
        pins.extend(control.into_iter().filter_map(single));
        pins
    }

    /// The pins of the init sequence's bus that are also colour pins.
    pub fn shared_init_pins(&self) -> Vec<u8> {
        let colours = self.bus_pins();
        let pins = self.pins().into_iter().filter(|pin| pin.is_shareable());
        let numbers = pins.map(|pin| pin.number);
        numbers.filter(|number| colours.contains(number)).collect()
    }

    /// The same pins, with each list under the colour that it really reaches.
    pub fn sorted(&self, order: ColorOrder) -> Self {
        let [red, green, blue] = order.sort([&self.red, &self.green, &self.blue]);
        Self {
            red: red.clone(),
            green: green.clone(),
            blue: blue.clone(),
            ..self.clone()
        }
    }

    /// The data pins as one bus, from its least significant bit: blue, then green, then red.
    pub fn bus_pins(&self) -> Vec<u8> {
        [&self.data[..], &self.blue, &self.green, &self.red].concat()
    }
}
