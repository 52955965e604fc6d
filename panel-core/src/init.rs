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
    }
}

record! {
    /// One command of an init sequence: send it and its data, then wait.
    InitCommand {
        /// The command's byte.
        command: u8,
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
    }
}
