//! The chip, the memory and the pins of a configuration.

use panel_import::display::Host;
use panel_import::syntax::place::{Fault, excerpt};
use panel_import::syntax::yaml::Yaml;
use panel_spec::board::Gpio;

use super::component::Component;
use super::configuration::count;
use crate::consumers::esphome::psram::Psram;
use crate::consumers::read::esp32::{self, PinNumber, RgbPins};

/// The keys of a pin of the chip's own. Any other names the expander that it is on.
#[rustfmt::skip]
const PIN_KEYS: [&str; 8] = [
    "number", "inverted", "mode", "allow_other_uses", "ignore_strapping_warning",
    "ignore_pin_validation_error", "drive_strength", "id",
];

impl<'a> Component<'a> {
    pub fn host(&self) -> Host {
        let has_pins = ["pclk_pin", "data_pins"]
            .iter()
            .any(|key| !matches!(self.document.get(self.map, key), Ok(None)));
        let mut host = esp32::host((has_pins || self.is_dsi()).then(|| self.gpio()));
        host.gpio
            .take_if(|gpio| gpio.as_ref().is_ok_and(|gpio| gpio.pins().is_empty()));
        let word = |section, key| {
            let map = *self.document.section(section).first()?;
            self.document.word(map, key).ok()?
        };
        let chip = word("esp32", "variant")
            .or_else(|| word("esp32", "board"))
            .unwrap_or_default();
        if chip.contains("p4") || self.is_dsi() {
            (host.controller, host.is_controller_assumed) = (Some("esp32p4"), false);
        } else if chip.contains("s3") {
            (host.controller, host.is_controller_assumed) = (Some("esp32s3"), false);
        }
        let megahertz =
            word("psram", "speed").and_then(|speed| speed.strip_suffix("mhz")?.trim().parse().ok());
        let memory = word("psram", "mode").and_then(|mode| Psram::memory(&mode, megahertz));
        host.memory = memory.filter(|_| host.controller == Some("esp32s3"));
        host.expander = self.expander();
        for key in ["reset_pin", "enable_pin", "cs_pin"] {
            let pins = self
                .document
                .get(self.map, key)
                .ok()
                .flatten()
                .map(Yaml::items);
            for (index, pin) in pins.into_iter().flatten().enumerate().take(8) {
                let number = self
                    .document
                    .text(pin.own("number").map_or(pin, |number| number))
                    .unwrap_or_default();
                let line = match expander(pin) {
                    Some(_) if host.expander.is_some() => continue,
                    Some(expander) => format!(
                        "line {} of the expander `{}`",
                        excerpt(&number),
                        excerpt(expander)
                    ),
                    None if index > 0 => format!("also pin {}", excerpt(&number)),
                    None => continue,
                };
                host.reminders.push(format!(
                    "The display's `{key}` is {line}, which your code must drive."
                ));
            }
        }
        host
    }

    /// The pin under a key. Of a list, that is the first.
    pub fn pin(&self, map: &Yaml, key: &str) -> PinNumber {
        let node = self
            .document
            .get(map, key)?
            .and_then(|node| node.items().first().copied());
        node.map_or(Ok(None), |node| self.number(node))
    }

    fn number(&self, pin: &Yaml) -> PinNumber {
        if expander(pin).is_some() {
            return Ok(None);
        }
        let node = self.document.get(pin, "number")?.unwrap_or(pin);
        let text = self.document.text(node)?;
        let digits = text
            .strip_prefix("GPIO")
            .map_or(count(&text), |digits| digits.parse().ok());
        let number = digits.and_then(|number| number.try_into().ok());
        number.map(Some).ok_or_else(|| {
            self.document
                .place(node)
                .fault(format!("`{}` is no GPIO's number", excerpt(&text)))
        })
    }

    fn gpio(&self) -> Result<Gpio, Fault> {
        let own = |key| self.pin(self.map, key);
        let [de, vsync, hsync, clock] = ["de_pin", "vsync_pin", "hsync_pin", "pclk_pin"].map(own);
        let data = self.data_lines()?;
        let rgb = match self.is_dsi() {
            true => Gpio::default(),
            false => RgbPins {
                de,
                vsync,
                hsync,
                clock,
                data,
            }
            .gpio(&self.document.place(self.map))?,
        };
        let spi = self.spi_bus()?;
        let of_spi = |key| spi.map_or(Ok(None), |spi| self.pin(spi, key));
        let (backlight, backlight_active_low) = self.backlight()?;
        Ok(Gpio {
            reset: own("reset_pin")?,
            enable: own("enable_pin")?,
            backlight,
            backlight_active_low,
            init_select: own("cs_pin")?,
            init_dc: own("dc_pin")?,
            init_clock: of_spi("clk_pin")?,
            init_data: of_spi("mosi_pin")?,
            ..rgb
        })
    }

    fn data_lines(&self) -> Result<Vec<PinNumber>, Fault> {
        let Some(pins) = self.document.get(self.map, "data_pins")? else {
            return Ok(Vec::new());
        };
        let mut nodes = pins.items();
        if pins.is_list() {
            // A plain list is in the order of a frame whose two bytes are swapped.
            let half = nodes.len() / 2;
            nodes.rotate_left(half);
        } else {
            nodes.clear();
            for colour in ["blue", "green", "red"] {
                nodes.extend(
                    self.document
                        .get(pins, colour)?
                        .into_iter()
                        .flat_map(Yaml::items),
                );
            }
        }
        Ok(nodes
            .into_iter()
            .take(32)
            .map(|node| self.number(node))
            .collect())
    }

    /// The entry of `spi` that carries the init sequence.
    pub(super) fn spi_bus(&self) -> Result<Option<&'a Yaml>, Fault> {
        let id = self.document.word(self.map, "spi_id")?;
        let bus = self.entry("spi", id.as_deref());
        Ok(bus.filter(|_| self.sends_commands() && !self.is_dsi()))
    }

    /// The one output or switch that is called a backlight, or that such a light uses.
    pub(super) fn backlight_output(&self) -> Option<&'a Yaml> {
        let word = |map, key| self.document.word(map, key).ok().flatten();
        let is_named = |map| {
            let mut names = ["id", "name"].into_iter().filter_map(|key| word(map, key));
            names.any(|name| name.replace(['_', ' '], "").contains("backlight"))
        };
        let lights = self
            .document
            .section("light")
            .into_iter()
            .filter(|light| is_named(light));
        let used: Vec<String> = lights
            .filter_map(|light| word(light, "output"))
            .take(8)
            .collect();
        let mut outputs = [
            self.document.section("output"),
            self.document.section("switch"),
        ]
        .concat();
        outputs.retain(|&output| {
            output.own("pin").is_some()
                && (is_named(output) || word(output, "id").is_some_and(|id| used.contains(&id)))
        });
        outputs.pop().filter(|_| outputs.is_empty())
    }

    /// Its pin, and whether that is inverted.
    fn backlight(&self) -> Result<(Option<u8>, bool), Fault> {
        let Some(output) = self.backlight_output() else {
            return Ok((None, false));
        };
        let is_inverted = |map| Ok::<_, Fault>(self.document.flag(map, "inverted")? == Some(true));
        let is_pin_inverted = output
            .own("pin")
            .map_or(Ok(false), |pin| is_inverted(pin))?;
        let pin = self.pin(output, "pin")?;
        Ok((
            pin,
            pin.is_some() && is_inverted(output)? != is_pin_inverted,
        ))
    }
}

/// The key that names the expander that a pin is on.
pub(super) fn expander(pin: &Yaml) -> Option<&str> {
    pin.pairs()
        .map(|(key, _)| key)
        .find(|key| !PIN_KEYS.contains(key) && *key != "<<")
}
