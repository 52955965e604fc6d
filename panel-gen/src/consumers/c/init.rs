//! The init sequence as constants and as the rows of a table.

use panel_core::InitLink;
use panel_spec::init::{Init, InitCommand};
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
    /// The data type of its packet, on DSI.
    dsi_type: Option<String>,
}

pub(super) fn add_constants(out: &mut Constants, init: &Init) {
    out.group("The init sequence");
    match init.bus.link() {
        InitLink::I2c(address) => out.add::<u8>("INIT_I2C_ADDRESS", address, "7 bits"),
        InitLink::Spi4Wire => out.flag("INIT_SPI_4_WIRE", true, "D/C is low for a command"),
        InitLink::Spi3Wire => {
            out.flag("INIT_SPI_3_WIRE", true, "9 bits, the first 0 for a command")
        }
        InitLink::Dsi => out.flag("INIT_DSI", true, "one packet for each command"),
    }
    out.add::<u16>("INIT_WAIT_MS", init.wait_ms, "before the first command");
    out.add::<i64>("INIT_COUNT", init.commands.len() as i64, "");
    let longest = init.all_commands().map(|it| it.data.len()).max();
    let longest = longest.unwrap_or(0).max(1) as i64;
    out.add::<i64>("INIT_MAX_DATA", longest, "bytes of one command");
    if !init.exit.is_empty() {
        out.add::<i64>(
            "EXIT_COUNT",
            init.exit.len() as i64,
            "commands at power-off",
        );
    }
}

/// `commands` is one of the sequence's two lists.
pub(super) fn rows(init: &Init, commands: &[InitCommand]) -> Vec<Row> {
    let row = |command: InitCommand| Row {
        command: hex_bytes(&[command.command]),
        delay_ms: command.delay_ms,
        length: command.data.len(),
        data: match &command.data[..] {
            [] => "0".to_owned(),
            data => hex_bytes(data),
        },
        dsi_type: command
            .packet
            .map(|it| hex_bytes(&[it.data_type(command.data.len())])),
    };
    init.as_sent(commands).into_iter().map(row).collect()
}
