//! A board file's `device_tree` block: where the panel joins the board's own tree.
//! `docs/linux.md` describes every field.

mod mistakes;

use panel_core::Active;
use serde::Deserialize;

use super::{Frequency, Map};

/// A name in here is a label of the board's tree, without its `&`, unless its field says otherwise.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(feature = "generator", derive(serde::Serialize))]
#[serde(default, deny_unknown_fields)]
pub struct DeviceTree {
    /// The display controller: a label or a `/node/path`.
    pub attach: Option<String>,
    /// The controller's output, where that is not plain `port`.
    pub port: Option<String>,
    /// Where the even pixels of a dual-link LVDS panel come from.
    pub even_link: Option<Link>,
    /// A panel that the tree already has, to be overridden in place: a label or a path.
    pub replace: Option<String>,
    /// The controller's pins.
    pub pinctrl: Pinctrl,
    /// The regulator that feeds the panel.
    pub supply: Option<String>,
    pub enable_gpio: Option<Gpio>,
    pub backlight: Option<PwmBacklight>,
    /// Other nodes to enable, by label or path.
    pub enable: Vec<String>,
    /// The regulator of each rail, by the datasheet's symbol for it.
    pub supplies: Map<String>,
    pub reset_gpio: Option<Line>,
    /// The line of each other pin of the power sequence, by the datasheet's name for it.
    pub gpios: Map<Line>,
    pub spi: Option<Spi>,
    /// The I2C controller that sends the init sequence: a label or a path.
    pub i2c: Option<String>,
}

/// Where the init sequence comes from: a controller, or three plain lines.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(feature = "generator", derive(serde::Serialize))]
#[serde(default, deny_unknown_fields)]
pub struct Spi {
    /// The SPI controller: a label or a path.
    pub attach: Option<String>,
    /// The number of its chip select.
    pub select: u8,
    pub clock_gpio: Option<Line>,
    pub data_gpio: Option<Line>,
    pub select_gpio: Option<Line>,
    /// The D/C wire of 4-wire SPI.
    pub dc_gpio: Option<Line>,
    #[serde(rename(serialize = "frequency_hz"))]
    pub frequency: Option<Frequency<0>>,
}

impl Spi {
    /// The clock, the data and the chip select, if all three are given.
    pub fn plain_lines(&self) -> Option<[&Line; 3]> {
        Some([
            self.clock_gpio.as_ref()?,
            self.data_gpio.as_ref()?,
            self.select_gpio.as_ref()?,
        ])
    }
}

/// A GPIO for a pin whose active level the datasheet gives.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(feature = "generator", derive(serde::Serialize))]
#[serde(deny_unknown_fields)]
pub struct Line {
    pub controller: String,
    /// Only for a controller whose specifiers have three cells.
    pub bank: Option<u32>,
    pub line: u32,
    /// The board has an inverter between the GPIO and the pin.
    #[serde(default)]
    pub inverted: bool,
}

impl Line {
    /// The GPIO that makes a pin of this active level active.
    pub fn driving(&self, pin: Active) -> Gpio {
        Gpio {
            controller: self.controller.clone(),
            bank: self.bank,
            line: self.line,
            active_low: pin.is_high() == self.inverted,
        }
    }
}

#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(feature = "generator", derive(serde::Serialize))]
#[serde(deny_unknown_fields)]
pub struct Link {
    /// Left out, it is the same controller as for the odd pixels.
    pub attach: Option<String>,
    pub port: Option<String>,
}

/// The pin groups of each state.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(feature = "generator", derive(serde::Serialize))]
#[serde(default, deny_unknown_fields)]
pub struct Pinctrl {
    pub default: Vec<String>,
    pub sleep: Vec<String>,
}

#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(feature = "generator", derive(serde::Serialize))]
#[serde(deny_unknown_fields)]
pub struct Gpio {
    pub controller: String,
    /// Only for a controller whose specifiers have three cells.
    pub bank: Option<u32>,
    pub line: u32,
    #[serde(default)]
    pub active_low: bool,
}

#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(feature = "generator", derive(serde::Serialize))]
#[serde(deny_unknown_fields)]
pub struct PwmBacklight {
    /// A label, or `label/child` for a PWM that has none of its own.
    pub pwm: String,
    #[serde(default)]
    pub channel: u32,
    #[serde(rename(serialize = "frequency_hz"))]
    pub frequency: Frequency<0>,
    #[serde(default)]
    pub inverted: bool,
    /// The PWM's `#pwm-cells`, if that is not 3.
    pub pwm_cells: Option<u8>,
    /// The PWM's pins.
    #[serde(default)]
    pub pinctrl: Pinctrl,
    pub supply: Option<String>,
    pub enable_gpio: Option<Gpio>,
    /// A backlight that the tree already has, to be overridden in place.
    pub replace: Option<String>,
}

/// In hertz.
#[cfg(feature = "generator")]
impl serde::Serialize for Frequency<0> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_u32(self.0)
    }
}

/// A port of a controller: `port`, `port@4` or `ports/port@1`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Port {
    /// Whether it is inside a `ports` node.
    pub grouped: bool,
    pub number: Option<u32>,
}

impl Port {
    pub fn parse(text: &str) -> Option<Self> {
        let name = text.strip_prefix("ports/");
        let number = match name.unwrap_or(text).strip_prefix("port")? {
            "" => None,
            address => Some(
                u32::from_str_radix(address.strip_prefix('@')?, 16)
                    .ok()
                    .filter(|n| format!("@{n:x}") == address)?,
            ),
        };
        Some(Self {
            grouped: name.is_some(),
            number,
        })
    }
}

impl DeviceTree {
    /// Whether the board ties the panel to any node of its tree.
    pub fn is_given(&self) -> bool {
        let nodes = [&self.attach, &self.replace, &self.supply];
        nodes.iter().any(|node| node.is_some())
            || self.backlight.is_some()
            || self.enable_gpio.is_some()
            || self.driver_fields().next().is_some()
    }

    /// The fields that are given, of those that only a driver of the panel's own can use.
    pub fn driver_fields(&self) -> impl Iterator<Item = &'static str> {
        let fields = [
            ("supplies", !self.supplies.0.is_empty()),
            ("reset_gpio", self.reset_gpio.is_some()),
            ("gpios", !self.gpios.0.is_empty()),
            ("spi", self.spi.is_some()),
            ("i2c", self.i2c.is_some()),
        ];
        fields
            .into_iter()
            .filter_map(|(field, is_given)| is_given.then_some(field))
    }

    /// Whether the odd and the even pixels would come from one port.
    pub fn links_clash(&self) -> bool {
        let port = |port: &Option<String>| Port::parse(port.as_deref().unwrap_or("port"));
        self.even_link.as_ref().is_some_and(|link| {
            (link.attach.is_none() || link.attach == self.attach)
                && port(&link.port) == port(&self.port)
        })
    }
}
