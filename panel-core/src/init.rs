//! The commands that some driver ICs need before they show a picture.

kinds! {
    /// The serial bus on which a driver IC takes its commands.
    #[non_exhaustive]
    pub enum InitBus {
        /// SPI with words of 9 bits. The first bit is 0 for a command and 1 for data.
        Spi3Wire,
        /// SPI with words of 8 bits, and a D/C wire that is low for a command and high for data.
        Spi4Wire,
        /// I²C, with this 7-bit address. One write holds a command and its data.
        I2c(u8),
        /// The panel's own MIPI DSI link. One packet holds a command and its data.
        Dsi,
    }

    /// The kind of MIPI DSI packet that carries a command. Its length makes it short or long.
    #[non_exhaustive]
    pub enum Packet {
        /// A DCS write: the data types 0x05, 0x15 and 0x39.
        Dcs,
        /// A generic write: the data types 0x13, 0x23 and 0x29.
        Generic,
    }
}

/// An [`InitBus`] on which a match is exhaustive, so that a new bus does not compile until every
/// target has said what it does with it.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InitLink {
    Spi3Wire,
    Spi4Wire,
    I2c(u8),
    Dsi,
}

impl InitBus {
    #[doc(hidden)]
    pub const fn link(self) -> InitLink {
        match self {
            Self::Spi3Wire => InitLink::Spi3Wire,
            Self::Spi4Wire => InitLink::Spi4Wire,
            Self::I2c(address) => InitLink::I2c(address),
            Self::Dsi => InitLink::Dsi,
        }
    }
}

impl Packet {
    /// The data type of this kind of packet, for a command with so many bytes of data.
    pub const fn data_type(self, data_bytes: usize) -> u8 {
        match (self, data_bytes) {
            (Self::Dcs, 0) => 0x05,
            (Self::Dcs, 1) => 0x15,
            (Self::Dcs, _) => 0x39,
            (Self::Generic, 0) => 0x13,
            (Self::Generic, 1) => 0x23,
            (Self::Generic, _) => 0x29,
        }
    }
}

record! {
    /// One command of an init sequence: send it and its data, then wait.
    InitCommand {
        /// The command's byte.
        command: u8,
        /// On [`InitBus::Dsi`], its kind of packet. Where the source does not say, that is DCS,
        /// and [`Panel::assumptions`](crate::Panel::assumptions) says so.
        packet: Option<Packet>,
        /// The bytes that follow it.
        data: &'static [u8],
        /// The wait after the last byte, in milliseconds.
        delay_ms: u16,
    }
}

record! {
    /// An init sequence. [`Action::Init`](crate::Action::Init) is its place among the power steps.
    Init {
        /// The bus to send it on.
        bus: InitBus,
        /// The driver IC, such as `ST7701S`.
        chip: Option<&'static str>,
        /// The wait before the first command, in milliseconds.
        wait_ms: u16,
        /// The commands, in order.
        commands: &'static [InitCommand],
        /// The commands to send at power-off, once the backlight is off.
        exit: &'static [InitCommand],
    }
}
