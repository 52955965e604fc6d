//! The init sequence as constants and as the rows of a table.

use panel_core::InitBus;
use panel_spec::init::Init;
use serde::Serialize;

use crate::consumers::common::constants::Constants;
use crate::text::hex_bytes;

#[derive(Serialize)]
pub(super) struct Row {
    command: String,
    delay_ms: u16,
    length: usize,
    /// A `0` where there is none, since C has no empty initializer.
    data: String,
}

pub(super) fn add_constants(out: &mut Constants, init: &Init) {
    out.group("The init sequence");
    match init.bus {
        InitBus::I2c(address) => out.add::<u8>("INIT_I2C_ADDRESS", address, "7 bits"),
        InitBus::Spi4Wire => out.flag("INIT_SPI_4_WIRE", true, "D/C is low for a command"),
        _ => out.flag("INIT_SPI_3_WIRE", true, "9 bits, the first 0 for a command"),
    }
    out.add::<u16>("INIT_WAIT_MS", init.wait_ms, "before the first command");
    out.add::<i64>("INIT_COUNT", init.commands.len() as i64, "");
    let longest = init.commands.iter().map(|it| it.data.len()).max();
    let longest = longest.unwrap_or(0).max(1) as i64;
    out.add::<i64>("INIT_MAX_DATA", longest, "bytes of one command");
}

pub(super) fn rows(init: &Init) -> Vec<Row> {
    let mut rows: Vec<Row> = Vec::new();
    for command in &init.commands {
        let data = match &command.data[..] {
            [] => "0".to_owned(),
            data => hex_bytes(data),
        };
        rows.push(Row {
            command: hex_bytes(&[command.command]),
            delay_ms: command.delay_ms,
            length: command.data.len(),
            data,
        });
    }
    rows
}
