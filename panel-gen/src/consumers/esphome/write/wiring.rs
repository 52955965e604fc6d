//! A board's pins as ESPHome writes them, whether they are GPIOs or lines of an expander.

use panel_core::InitBus;
use panel_spec::Resolved;
use panel_spec::board::{Duty, Expander, Gpio};
use serde::Serialize;

use crate::consumers::esphome::expander::{key, number};
use crate::page::{Extra, Page};

#[derive(Serialize)]
pub(super) struct Wiring {
    /// Each of the display's keys for a pin that the board gives, apart from the colours.
    pins: Vec<String>,
    /// Red, green and blue, each with its list. There are none if the board has no `gpio`.
    data_pins: Vec<String>,
    spi: Option<Spi>,
    /// The pin that lights the backlight, unless that is one of the display's own.
    backlight_pin: Option<String>,
    is_lit_by_display: bool,
    expander: Option<Component>,
}

#[derive(Serialize)]
struct Spi {
    clock: String,
    data: String,
    is_on_expander: bool,
}

/// An expander, as a component.
#[derive(Serialize)]
struct Component {
    key: String,
    address: Option<String>,
    sda: u8,
    scl: u8,
}

/// Names the pins of one board.
struct Names<'a> {
    panel: &'a Resolved,
    /// ESPHome refuses a pin with two uses unless both say so, and one that says so in vain.
    shared: Vec<u8>,
}

impl Names<'_> {
    fn number(&self, pin: u8) -> String {
        if self.shared.contains(&pin) {
            format!("{{number: GPIO{pin}, allow_other_uses: true}}")
        } else {
            format!("GPIO{pin}")
        }
    }

    fn gpio(&self, field: fn(&Gpio) -> Option<u8>) -> Option<String> {
        Some(self.number(field(self.panel.gpio.as_ref()?)?))
    }

    fn line(&self, field: fn(&Expander) -> Option<u8>) -> Option<String> {
        let expander = self.panel.board.expander.as_ref()?;
        let number = number(expander.chip, field(expander)?);
        let name = self.panel.prefix.to_ascii_lowercase();
        Some(format!(
            "{{{}: {name}_expander, number: {number}}}",
            key(expander.chip)
        ))
    }

    fn display_keys(&self) -> Vec<String> {
        let bus = self.panel.init.as_ref().map(|init| init.bus);
        let enable = self.gpio(|it| it.enable).or(self.line(|it| it.enable));
        let enables = match (self.line(|it| it.power), enable) {
            (Some(power), Some(enable)) => Some(format!("[{power}, {enable}]")),
            (power, enable) => power.or(enable),
        };
        let select = self
            .gpio(|it| it.init_select)
            .or(self.line(|it| it.init_select));
        let has_dc = bus == Some(InitBus::Spi4Wire);
        let keys = [
            ("pclk_pin", self.gpio(|it| it.clock)),
            ("hsync_pin", self.gpio(|it| it.hsync)),
            ("vsync_pin", self.gpio(|it| it.vsync)),
            ("de_pin", self.gpio(|it| it.de)),
            (
                "reset_pin",
                self.gpio(|it| it.reset).or(self.line(|it| it.reset)),
            ),
            ("enable_pin", enables),
            ("cs_pin", select.filter(|_| bus.is_some())),
            ("dc_pin", self.gpio(|it| it.init_dc).filter(|_| has_dc)),
        ];
        let line = |(key, pin): (&str, Option<String>)| Some(format!("{key}: {}", pin?));
        keys.into_iter().filter_map(line).collect()
    }

    fn data_pins(&self, gpio: &Gpio) -> Vec<String> {
        let colours = [
            ("red", &gpio.red),
            ("green", &gpio.green),
            ("blue", &gpio.blue),
        ];
        let line = |(colour, pins): (&str, &Vec<u8>)| {
            let names: Vec<String> = pins.iter().map(|&pin| self.number(pin)).collect();
            format!("{colour}: [{}]", names.join(", "))
        };
        colours.map(line).into()
    }

    fn spi(&self) -> Option<Spi> {
        let own = self
            .gpio(|it| it.init_clock)
            .zip(self.gpio(|it| it.init_data));
        let is_on_expander = own.is_none();
        let (clock, data) = own.or(self
            .line(|it| it.init_clock)
            .zip(self.line(|it| it.init_data)))?;
        Some(Spi {
            clock,
            data,
            is_on_expander,
        })
    }
}

impl Wiring {
    pub fn new(page: &mut Page<'_>) -> Self {
        let panel = page.panel;
        let (gpio, expander) = (panel.gpio.as_ref(), panel.board.expander.as_ref());
        let with_init = gpio.filter(|_| panel.init.is_some());
        let shared = with_init.map(Gpio::shared_init_pins).unwrap_or_default();
        if gpio.is_some() {
            page.rules.keep_extra(Extra::ColorOrder);
        }
        page.rules.keep_extra(Extra::Board(Duty::Expander));
        if !shared.is_empty() {
            page.must(
                "Do not use ESPHome 2026.10.0, which gives the init bus's pins to the colours \
                 before it sends the sequence. 2026.6.5 sends it first.",
            );
        }
        let names = Names { panel, shared };
        let is_lit_by_display =
            expander.is_some_and(|it| it.backlight.is_some() && it.backlight == it.enable);
        let backlight = names
            .gpio(|it| it.backlight)
            .or(names.line(|it| it.backlight));
        Self {
            pins: names.display_keys(),
            data_pins: gpio
                .filter(|gpio| gpio.clock.is_some())
                .map(|gpio| names.data_pins(gpio))
                .unwrap_or_default(),
            spi: names.spi().filter(|_| panel.init.is_some()),
            backlight_pin: backlight.filter(|_| !is_lit_by_display),
            is_lit_by_display,
            expander: expander.map(|expander| Component {
                key: key(expander.chip),
                address: expander.address.map(|address| format!("0x{address:02X}")),
                sda: expander.sda,
                scl: expander.scl,
            }),
        }
    }
}
