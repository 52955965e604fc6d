//! ESP-IDF's `esp_lcd`: the timing, the clock source, the pins and the init table.

use panel_core::hal::{Esp, Flags};
use panel_core::{InitLink, Link};
use panel_spec::board::{Duty, Gpio};
use panel_spec::clock::ESP_IDF_DEFAULT_SOURCE;
use panel_spec::init::Init;
use panel_spec::timing::mhz;
use panel_spec::{Diagnostic, Resolved};
use serde::Serialize;

use crate::consumers::common::esp32::dsi::Port;
use crate::consumers::common::esp32::{self, sequence};
use crate::consumers::common::hal;
use crate::page::{Extra, Page, template};
use crate::text::hex_bytes;

#[derive(Serialize)]
struct EspIdf {
    #[serde(flatten)]
    counts: Esp,
    clk_src: &'static str,
    /// The pixel clock that results.
    made: String,
    pins: Option<Pins>,
    init: Option<InitTable>,
}

#[derive(Serialize)]
struct OnDsi {
    dsi: Port,
    pins: Option<Pins>,
    init: Option<InitTable>,
}

/// Each pin is a constant of `gpio_num_t`, which C++ needs from ESP-IDF 6 on.
#[derive(Serialize)]
struct Pins {
    hsync: String,
    vsync: String,
    de: String,
    clock: String,
    enable: String,
    width: usize,
    /// The data pins, a few to a row.
    data: Vec<String>,
    /// Those that `esp_lcd_rgb_panel_config_t` has no field for.
    others: Vec<NamedPin>,
    backlight_on_level: u8,
}

#[derive(Serialize)]
struct NamedPin {
    name: &'static str,
    value: String,
}

#[derive(Serialize)]
struct InitTable {
    bits_per_pixel: Option<u8>,
    i2c_address: Option<String>,
    wait_ms: u32,
    lines: Vec<String>,
}

pub(crate) fn render(page: &mut Page<'_>) -> Result<String, Diagnostic> {
    let panel = page.panel;
    if Link::of(panel.wiring.or(panel.bus)) == Link::Dsi {
        return render_dsi(page);
    }
    let counts = esp32::counts(panel)?;
    let (source, clk_src) = match panel.clocking.as_ref().and_then(|it| it.source_hz) {
        Some(hz @ 40_000_000) => (hz, "LCD_CLK_SRC_XTAL"),
        Some(hz @ 240_000_000) => (hz, "LCD_CLK_SRC_PLL240M"),
        _ => (ESP_IDF_DEFAULT_SOURCE, "LCD_CLK_SRC_PLL160M"),
    };
    let hint = "`--controller esp32s3` finds a legal clock that it makes exactly";
    let made = panel.esp_idf_clock(source);
    let made = esp32::legal_clock(panel, "ESP-IDF", made).map_err(|error| error.hint(hint))?;
    if let Some(gpio) = &panel.gpio {
        check_width(panel, gpio)?;
        page.rules.keep_extra(Extra::Gpio);
        page.rules.keep_extra(Extra::ColorOrder);
    }
    if panel
        .gpio
        .as_ref()
        .is_some_and(|gpio| gpio.enable.is_some())
    {
        page.must(
            "Call esp_lcd_panel_disp_on_off(panel, true) on the RGB panel after its init. Nothing \
             else raises the enable pin.",
        );
    }
    if Duty::SharedInitPins.sentence(&panel.board).is_some() {
        page.must("With esp_lcd_st7701, set the flag enable_io_multiplex for the shared pins.");
    }
    esp32::keep_init(page);
    esp32::psram::check(page);
    let init = panel.init.as_ref().map(|init| InitTable::new(panel, init));
    let driver = EspIdf {
        counts,
        clk_src,
        made: mhz(made),
        pins: panel.gpio.as_ref().map(Pins::new),
        init: init.transpose()?,
    };
    hal::render(page, template!("esp_idf.h.tera"), Flags::ESP_IDF, driver)
}

fn render_dsi(page: &mut Page<'_>) -> Result<String, Diagnostic> {
    let panel = page.panel;
    let dsi = Port::new(page, "ESP-IDF")?;
    let mut init = panel
        .init
        .as_ref()
        .map(|init| InitTable::new(panel, init))
        .transpose()?;
    if let Some(table) = &mut init {
        table.bits_per_pixel = Some(dsi.bits);
    }
    let pins = panel.gpio.as_ref().map(Pins::new);
    hal::render(
        page,
        template!("esp_idf.h.tera"),
        Flags::ESP_IDF,
        OnDsi { dsi, pins, init },
    )
}

fn check_width(panel: &Resolved, gpio: &Gpio) -> Result<(), Diagnostic> {
    let count = gpio.bus_pins().len();
    if count <= 16 || esp32::is_esp32p4(panel) {
        return Ok(());
    }
    let message = format!("the ESP32-S3 has 16 data pins, and `gpio` gives {count}");
    Err(Diagnostic::error(message).hint("`--controller esp32p4` has 24"))
}

fn gpio_num(pin: Option<u8>) -> String {
    pin.map_or("GPIO_NUM_NC".to_owned(), |pin| format!("GPIO_NUM_{pin}"))
}

/// The driver takes 8, 16 or 24 lines, so 18 pins are the upper six bits of each of three bytes.
fn data_lines(gpio: &Gpio) -> Vec<Option<u8>> {
    let pins = gpio.bus_pins();
    let mut lines: Vec<Option<u8>> = pins.iter().copied().map(Some).collect();
    if pins.len() == 18 {
        let byte = |colour: &[Option<u8>]| [&[None, None], colour].concat();
        lines = lines.chunks(6).flat_map(byte).collect();
    }
    lines
}

impl Pins {
    fn new(gpio: &Gpio) -> Self {
        let data: Vec<String> = data_lines(gpio).into_iter().map(gpio_num).collect();
        let mut others = vec![("RESET", gpio.reset), ("BACKLIGHT", gpio.backlight)];
        if gpio.clock.is_none() {
            others.push(("ENABLE", gpio.enable));
        }
        if gpio.init_clock.is_some() {
            others.extend([
                ("INIT_SELECT", gpio.init_select),
                ("INIT_CLOCK", gpio.init_clock),
                ("INIT_DATA", gpio.init_data),
                ("INIT_DC", gpio.init_dc),
            ]);
        } else if gpio.init_select.is_some() {
            others.push(("INIT_SELECT", gpio.init_select));
        }
        let named = |(name, pin)| NamedPin {
            name,
            value: gpio_num(pin),
        };
        Self {
            hsync: gpio_num(gpio.hsync),
            vsync: gpio_num(gpio.vsync),
            de: gpio_num(gpio.de),
            clock: gpio_num(gpio.clock),
            enable: gpio_num(gpio.enable),
            width: data.len(),
            data: data.chunks(4).map(|row| row.join(", ")).collect(),
            others: others.into_iter().map(named).collect(),
            backlight_on_level: (!gpio.backlight_active_low).into(),
        }
    }
}

impl InitTable {
    fn new(panel: &Resolved, init: &Init) -> Result<Self, Diagnostic> {
        let i2c_address = match init.bus.link() {
            InitLink::Spi3Wire | InitLink::Spi4Wire => None,
            InitLink::I2c(address) => Some(hex_bytes(&[address])),
            InitLink::Dsi if panel.dsi.is_some() => None,
            InitLink::Dsi => {
                let message = "ESP-IDF's RGB driver cannot send an init sequence on MIPI DSI";
                return Err(Diagnostic::error(message).hint(esp32::DSI_INIT_HINT));
            }
        };
        let mut lines: Vec<String> = Vec::new();
        for command in &init.commands {
            let code = hex_bytes(&[command.command]);
            let end = format!("{}, {}}},", command.data.len(), command.delay_ms);
            let rows = sequence::byte_rows(&command.data);
            match &rows[..] {
                [] => lines.push(format!("{{{code}, NULL, {end}")),
                [row] => lines.push(format!("{{{code}, (const uint8_t []){{{row}}}, {end}")),
                _ => {
                    lines.push(format!("{{{code}, (const uint8_t []){{"));
                    lines.extend(rows.iter().map(|row| format!("    {row},")));
                    lines.push(format!("}}, {end}"));
                }
            }
        }
        Ok(Self {
            bits_per_pixel: init.outcome().bits_per_pixel(panel.bus),
            i2c_address,
            wait_ms: sequence::first_wait_ms(panel, init),
            lines,
        })
    }
}
