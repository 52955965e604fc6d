//! The pins of an `esp_lcd_rgb_panel_config_t`, and the commands of Espressif's panel components.

use panel_core::InitBus;
use panel_import::Content;
use panel_import::display::{FoundDisplay, FoundInit, FoundSequence, Unseen};
use panel_import::syntax::c::{Program, Structure};
use panel_import::syntax::place::Fault;
use panel_spec::board::Gpio;
use panel_spec::dcs::{BGR_BIT, Dcs};

use crate::consumers::read::c;
use crate::consumers::read::esp32::{self, PinNumber, RgbPins, pin_field};

/// The components hold the reset low, and wait after any reset, for this long.
const RESET_MS: (u16, u16) = (10, 120);
const MAKER: &str = "esp_lcd_new_panel_";

pub(super) fn complete(display: &mut FoundDisplay, content: &Content, timing: &Structure) {
    let program = timing.program;
    let own = timing.parent().filter(|config| config.has("pclk_gpio_num"));
    let config = own.or_else(|| only(timing, "pclk_gpio_num"));
    let device = only(timing, "vendor_config");
    let lines = only(timing, "scl_io_type");
    let gpio = config.as_ref().map(|config| {
        let line = |name, ending| match &lines {
            Some(lines) => gpio_line(lines, name),
            None => Ok(named_pin(program, ending)),
        };
        Ok(Gpio {
            enable: pin_field(config, "disp_gpio_num")?,
            reset: match &device {
                Some(device) => pin_field(device, "reset_gpio_num")?,
                None => named_pin(program, "_LCD_RESET_GPIO"),
            },
            init_select: line("cs", "_LCD_INIT_SELECT_GPIO")?,
            init_clock: line("scl", "_LCD_INIT_CLOCK_GPIO")?,
            init_data: line("sda", "_LCD_INIT_DATA_GPIO")?,
            init_dc: named_pin(program, "_LCD_INIT_DC_GPIO"),
            ..rgb_pins(config)?
        })
    });
    display.host = esp32::host(gpio);
    esp32::take_named_pins(program, &mut display.host);
    if program.has_word(|word| word == "IO_TYPE_EXPANDER") {
        let reminder = "Some lines of the init sequence's bus are on an I/O expander.";
        display.host.reminders.push(reminder.to_owned());
    }
    let bounce = config.and_then(|config| config.number("bounce_buffer_size_px").ok());
    if let (Some(pixels), Ok(timing)) = (bounce, &display.timing) {
        display
            .refusals
            .extend(esp32::bounce_refusal(pixels, timing));
    }
    let bus = lines.map(|_| InitBus::Spi3Wire);
    if let Some(sequence) = device.and_then(|device| component(content, &device, bus)) {
        display.init = FoundInit::Sent(sequence);
    }
}

/// The one structure with this field that is built whenever the timing is.
pub(super) fn only<'p>(timing: &Structure<'p>, field: &str) -> Option<Structure<'p>> {
    let mut all = timing.program.structures_with(field).ok()?;
    all.retain(|other| timing.closeness(other).is_some());
    all.pop().filter(|_| all.is_empty())
}

/// A pin by the name that the target `esp-idf` gives it.
pub(super) fn named_pin(program: &Program, ending: &str) -> Option<u8> {
    esp32::named_number(program, &[ending])?.1.try_into().ok()
}

/// A line of `spi_line_config_t`, unless it is on an expander.
fn gpio_line(lines: &Structure, name: &str) -> PinNumber {
    let kind = lines.value(&format!("{name}_io_type"))?;
    match kind.is_some_and(|kind| kind.text() == "IO_TYPE_EXPANDER") {
        true => Ok(None),
        false => pin_field(lines, &format!("{name}_gpio_num")),
    }
}

fn rgb_pins(config: &Structure) -> Result<Gpio, Fault> {
    let field = |bit: u32| format!("data_gpio_nums.{bit}");
    let listed = (0..24)
        .take_while(|&bit| config.has(&field(bit)))
        .last()
        .map_or(0, |last| last + 1);
    let width = config
        .optional("data_width", &[])?
        .filter(|&width| width > 0)
        .unwrap_or(listed);
    let data = (0..width.min(24))
        .map(|bit| pin_field(config, &field(bit)))
        .collect();
    let fields = [
        "de_gpio_num",
        "vsync_gpio_num",
        "hsync_gpio_num",
        "pclk_gpio_num",
    ];
    let [de, vsync, hsync, clock] = fields.map(|field| pin_field(config, field));
    RgbPins {
        de,
        vsync,
        hsync,
        clock,
        data,
    }
    .gpio(&config.place())
}

/// What the component sends that an `esp_lcd_panel_dev_config_t` is for.
pub(super) fn component(
    content: &Content,
    device: &Structure,
    bus: Option<InitBus>,
) -> Option<FoundSequence> {
    let program = device.program;
    let words = program.unit.tokens.iter().map(|&token| program.text(token));
    let chip = words
        .filter_map(|word| word.strip_prefix(MAKER))
        .find(|rest| !rest.starts_with("io_"))?;
    let chip = chip.trim_end_matches("_rgb");
    let source = format!("{}, as esp_lcd_{chip} sends it", content.file_name());
    let mut sequence = FoundSequence::new(source, bus);
    match pin_field(device, "reset_gpio_num") {
        Ok(None) => sequence.send(Dcs::SoftReset.with(&[]).then_wait(RESET_MS.1)),
        _ => sequence.pulse_reset(RESET_MS.0, RESET_MS.1),
    }
    match st7701_settings(device).filter(|_| chip == "st7701") {
        Some([mode, format]) => {
            sequence.send(esp32::st7701_bank(0));
            sequence.send(Dcs::AddressMode.with(&[mode]));
            sequence.send(Dcs::PixelFormat.with(&[format]));
        }
        None => {
            let message = format!(
                "esp_lcd_{chip} first sets the colour order and the pixel format, and those commands are not known"
            );
            let hint = "if the table does not set them again, add them to the sequence";
            sequence
                .visible
                .warnings
                .push(device.place().fault(message).hint(hint).warning());
        }
    }
    let table = only(device, "init_cmds").and_then(|vendor| vendor.value("init_cmds").ok()?);
    match table.filter(|table| table.text() != "NULL") {
        Some(table) => {
            let name = table
                .reference()
                .map_or_else(|| table.text(), str::to_owned);
            c::send_table(&mut sequence, content, &name, "not in this file");
        }
        None => sequence.send_unseen(Unseen {
            table: Some("vendor_specific_init_default".to_owned()),
            what: format!(
                "`vendor_specific_init_default` is sent, which is in the source of esp_lcd_{chip}"
            ),
            ..Unseen::default()
        }),
    }
    Some(sequence)
}

/// The data of 0x36 and of 0x3A.
fn st7701_settings(device: &Structure) -> Option<[u8; 2]> {
    let orders = ["rgb_ele_order", "rgb_endian", "color_space"].into_iter();
    let order = orders.filter_map(|field| device.value(field).ok()?).next();
    let mode = match order.map(|order| order.text()) {
        Some(order) if order.ends_with("_BGR") || order == "1" => BGR_BIT,
        Some(order) if !order.ends_with("_RGB") && order != "0" => return None,
        _ => 0,
    };
    let format = match device.number("bits_per_pixel").ok()? {
        16 => 0x50,
        18 => 0x60,
        24 => 0x70,
        _ => return None,
    };
    Some([mode, format])
}
