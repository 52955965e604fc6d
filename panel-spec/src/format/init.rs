//! An init sequence, as a datasheet or a board file writes it.

use panel_core::{InitBus, InitLink, Packet};
use serde::Deserialize;

#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "generator", derive(serde::Serialize))]
#[serde(deny_unknown_fields)]
pub struct Init {
    pub bus: InitBus,
    /// The driver IC.
    pub chip: Option<String>,
    /// Where the commands come from.
    pub source: String,
    /// The wait before the first command.
    #[serde(default)]
    pub wait_ms: u16,
    pub commands: Vec<InitCommand>,
    /// The commands to send before the power goes off.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub exit: Vec<InitCommand>,
}

#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "generator", derive(serde::Serialize))]
#[serde(deny_unknown_fields)]
pub struct InitCommand {
    pub command: u8,
    /// Only on DSI, where DCS is assumed without it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub packet: Option<Packet>,
    #[serde(default)]
    pub data: Vec<u8>,
    /// The wait after the last byte.
    #[serde(default)]
    pub delay_ms: u16,
}

impl InitCommand {
    pub fn new(command: u8, data: impl Into<Vec<u8>>) -> Self {
        Self {
            command,
            packet: None,
            data: data.into(),
            delay_ms: 0,
        }
    }

    #[must_use]
    pub fn then_wait(self, delay_ms: u16) -> Self {
        Self { delay_ms, ..self }
    }
}

impl Init {
    /// The commands of both sequences.
    pub fn all_commands(&self) -> impl Iterator<Item = &InitCommand> {
        self.commands.iter().chain(&self.exit)
    }

    /// One of its two lists, with the assumed kind of packet where DSI needs one.
    pub fn as_sent(&self, commands: &[InitCommand]) -> Vec<InitCommand> {
        let assumed = (self.bus == InitBus::Dsi).then_some(Packet::Dcs);
        let with_packet = |it: &InitCommand| InitCommand {
            packet: it.packet.or(assumed),
            ..it.clone()
        };
        commands.iter().map(with_packet).collect()
    }

    /// How many commands go on DSI in a kind of packet that is not stated.
    pub fn assumed_packets(&self) -> usize {
        let unstated = self.all_commands().filter(|it| it.packet.is_none());
        unstated.filter(|_| self.bus == InitBus::Dsi).count()
    }

    /// Sends the same bytes on another bus.
    pub fn move_to(&mut self, bus: InitBus) {
        self.bus = bus;
        if bus != InitBus::Dsi {
            for command in self.commands.iter_mut().chain(&mut self.exit) {
                command.packet = None;
            }
        }
    }

    pub fn bus_name(&self) -> String {
        match self.bus.link() {
            InitLink::Spi3Wire => "3-wire SPI".to_owned(),
            InitLink::Spi4Wire => "4-wire SPI".to_owned(),
            InitLink::I2c(address) => format!("I2C at 0x{address:02X}"),
            InitLink::Dsi => "MIPI DSI".to_owned(),
        }
    }
}

/// `36 commands for the ST7701S, on 3-wire SPI`.
impl std::fmt::Display for Init {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.commands.len() {
            1 => write!(f, "1 command")?,
            count => write!(f, "{count} commands")?,
        }
        if let Some(chip) = &self.chip {
            write!(f, " for the {chip},")?;
        }
        write!(f, " on {}", self.bus_name())?;
        match self.exit.len() {
            0 => Ok(()),
            count => write!(f, ", and {count} at power-off"),
        }
    }
}
