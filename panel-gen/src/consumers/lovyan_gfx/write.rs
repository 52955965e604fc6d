//! A header with an `LGFX_Device` class. The library's own ST7701 class writes a line count and
//! polarities before any table, so the init sequence is sent by a panel class of ours.

use panel_core::InitBus;
use panel_spec::clock::Software;
use panel_spec::init::{Init, InitCommand};
use panel_spec::{Diagnostic, Resolved};
use serde::Serialize;

use crate::consumers::common::esp32::pins::Pins;
use crate::consumers::common::esp32::{Display, check_every_signal, is_esp32p4, sequence};
use crate::page::{Page, template};
use crate::text::hex_bytes;

/// The eighth bit of a length says that a delay follows.
const MOST_DATA_BYTES: usize = 127;
/// The library takes 255 for 500 ms.
const LONGEST_DELAY_MS: u16 = 254;

#[derive(Serialize)]
struct Header {
    #[serde(flatten)]
    display: Display,
    pins: Pins,
    first_wait_ms: u32,
    /// The init sequence. There are none without one.
    lists: Vec<CommandList>,
}

/// A table for `command_list`, which ends at a delay that a table cannot hold.
#[derive(Serialize)]
struct CommandList {
    lines: Vec<String>,
    wait_after_ms: u16,
}

/// `Software::LovyanGfx` has refused a porch that is too long, since only it can find another.
pub(crate) fn render(page: &mut Page<'_>) -> Result<String, Diagnostic> {
    let panel = page.panel;
    let display = Display::new(page, Software::LovyanGfx)?;
    check_board(panel)?;
    let init = panel.init.as_ref();
    let header = Header {
        display,
        pins: Pins::new(page, "-1"),
        first_wait_ms: init.map_or(0, |init| sequence::first_wait_ms(panel, init)),
        lists: init.map(command_lists).transpose()?.unwrap_or_default(),
    };
    page.render(template!("lovyan_gfx.h.tera"), &header)
}

fn check_board(panel: &Resolved) -> Result<(), Diagnostic> {
    let refuse = |message: String| {
        let hint = "`arduino-gfx`, `esphome` and `esp-idf` have no such limit";
        Err(Diagnostic::error(message).hint(hint))
    };
    if is_esp32p4(panel) {
        return refuse("LovyanGFX has an RGB bus only for the ESP32-S3".to_owned());
    }
    let expander = panel.board.expander.as_ref();
    if panel.init.is_some() && expander.is_some_and(|expander| expander.init_clock.is_some()) {
        let why = "LovyanGFX sends an init sequence only on GPIOs, not through an expander";
        return refuse(why.to_owned());
    }
    if let Some(why) = super::width_refusal(&panel.timing) {
        return refuse(why);
    }
    check_every_signal(panel, "LovyanGFX")
}

fn command_lists(init: &Init) -> Result<Vec<CommandList>, Diagnostic> {
    if init.bus != InitBus::Spi3Wire {
        let message = "LovyanGFX sends an init sequence only on 3-wire SPI";
        let hint = "`arduino-gfx` and `esphome` also have 4-wire SPI";
        return Err(Diagnostic::error(message).hint(hint));
    }
    sequence::check_lengths(init, "LovyanGFX", MOST_DATA_BYTES)?;
    let list = |commands: &[InitCommand]| {
        let last = commands.last().filter(|last| !table_holds_delay(last));
        CommandList {
            lines: commands.iter().flat_map(row).collect(),
            wait_after_ms: last.map_or(0, |last| last.delay_ms),
        }
    };
    let lists = init.commands.split_inclusive(|it| !table_holds_delay(it));
    Ok(lists.map(list).collect())
}

fn table_holds_delay(command: &InitCommand) -> bool {
    // The longest length and the delay's bit make 0xFF, which after a command 0xFF ends the table.
    let would_end_table = command.command == 0xFF && command.data.len() == MOST_DATA_BYTES;
    command.delay_ms <= LONGEST_DELAY_MS && !would_end_table
}

fn row(command: &InitCommand) -> Vec<String> {
    let has_delay = command.delay_ms > 0 && table_holds_delay(command);
    let flag = if has_delay { " + CMD_INIT_DELAY" } else { "" };
    let code = hex_bytes(&[command.command]);
    let mut line = format!("{code}, {}{flag},", command.data.len());
    let mut lines: Vec<String> = Vec::new();
    for (index, bytes) in sequence::byte_rows(&command.data).iter().enumerate() {
        if index > 0 {
            lines.push(std::mem::replace(&mut line, " ".repeat(9)));
        }
        line += &format!(" {bytes},");
    }
    if has_delay {
        line += &format!(" {},", command.delay_ms);
    }
    lines.push(line);
    lines
}
