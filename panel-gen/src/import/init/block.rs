//! An init sequence as RON.

use std::fmt;

use panel_core::InitBus;
use panel_spec::init::{Init, InitCommand};

use crate::text::hex_bytes;

/// A command with more data than this takes several lines.
const BYTES_PER_LINE: usize = 8;

/// It prints as ASCII, which a file in any encoding can hold.
pub(super) struct Block {
    pub init: Init,
    pub is_bus_assumed: bool,
    /// Whether a `chip` comes from the commands, and not from the user.
    pub is_chip_recognised: bool,
}

impl fmt::Display for Block {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let init = &self.init;
        writeln!(f, "    init: (")?;
        if self.is_bus_assumed {
            writeln!(f, "        // Assumed: the source does not say which bus.")?;
        }
        match init.bus {
            InitBus::I2c(address) => writeln!(f, "        bus: I2c(0x{address:02X}),")?,
            bus => writeln!(f, "        bus: {bus:?},")?,
        }
        if let Some(chip) = &init.chip {
            if self.is_chip_recognised {
                writeln!(f, "        // Recognised by how it selects register banks.")?;
            }
            writeln!(f, "        chip: \"{}\",", chip.escape_default())?;
        }
        writeln!(f, "        source: \"{}\",", init.source.escape_default())?;
        if init.wait_ms > 0 {
            writeln!(f, "        wait_ms: {},", init.wait_ms)?;
        }
        writeln!(f, "        commands: [")?;
        for command in &init.commands {
            write_command(f, command)?;
        }
        writeln!(f, "        ],\n    ),")
    }
}

fn write_command(f: &mut fmt::Formatter<'_>, command: &InitCommand) -> fmt::Result {
    const INDENT: &str = "            ";
    write!(f, "{INDENT}(command: 0x{:02X}", command.command)?;
    if command.data.len() > BYTES_PER_LINE {
        writeln!(f, ", data: [")?;
        for line in command.data.chunks(BYTES_PER_LINE) {
            writeln!(f, "{INDENT}    {},", hex_bytes(line))?;
        }
        write!(f, "{INDENT}]")?;
    } else if !command.data.is_empty() {
        write!(f, ", data: [{}]", hex_bytes(&command.data))?;
    }
    if command.delay_ms > 0 {
        write!(f, ", delay_ms: {}", command.delay_ms)?;
    }
    writeln!(f, "),")
}
