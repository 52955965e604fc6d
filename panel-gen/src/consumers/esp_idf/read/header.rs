//! The macros of a header that the target `esp-idf` has written, where nothing uses them.

use panel_core::{Bus, InitBus};
use panel_import::Content;
use panel_import::display::{FoundDisplay, FoundInit, FoundSequence};
use panel_import::syntax::c::Program;
use panel_spec::board::Gpio;

use super::board::named_pin;
use crate::consumers::read::{c, esp32};

pub(super) fn complete(display: &mut FoundDisplay, content: &Content, program: &Program) {
    let timing = display.timing.as_ref();
    let is_dsi = timing.is_ok_and(|timing| matches!(timing.bus, Some(Bus::Dsi(_))));
    if is_dsi && display.host.gpio.is_none() {
        display.host.gpio = Some(Ok(Gpio {
            reset: named_pin(program, "_LCD_RESET_GPIO"),
            enable: named_pin(program, "_LCD_ENABLE_GPIO"),
            ..Gpio::default()
        }));
        esp32::take_named_pins(program, &mut display.host);
        let is_empty =
            |gpio: &mut Result<Gpio, _>| gpio.as_ref().is_ok_and(|it| it.pins().is_empty());
        display.host.gpio.take_if(is_empty);
    }
    let names = content
        .text()
        .lines()
        .filter_map(|line| line.strip_prefix("#define ")?.split(' ').next());
    let mut tables = names.filter(|name| name.ends_with("_LCD_INIT_CMDS"));
    let (FoundInit::NotStated, Some(table), None) = (&display.init, tables.next(), tables.next())
    else {
        return;
    };
    let number = |ending| Some(esp32::named_number(program, &[ending])?.1);
    let bus = match number("_LCD_I2C_ADDRESS").and_then(|address| address.try_into().ok()) {
        _ if is_dsi => Some(InitBus::Dsi),
        Some(address) => Some(InitBus::I2c(address)),
        None => named_pin(program, "_LCD_INIT_CLOCK_GPIO")
            .map(|_| esp32::spi_bus(named_pin(program, "_LCD_INIT_DC_GPIO"))),
    };
    let mut sequence = FoundSequence::new(format!("{}, {table}", content.file_name()), bus);
    sequence.wait(
        number("_LCD_INIT_WAIT_MS")
            .and_then(|ms| ms.try_into().ok())
            .unwrap_or(0),
    );
    // As the header's comment tells its user to.
    let used = format!(
        "{}\nconst lcd_init_cmd_t init_cmds[] = {table};\n",
        content.text()
    );
    c::send_table(
        &mut sequence,
        &Content::from_bytes(content.name(), used),
        "init_cmds",
        "empty",
    );
    display.init = FoundInit::Sent(sequence);
}
