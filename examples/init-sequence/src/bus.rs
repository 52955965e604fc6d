//! The three buses on which a driver IC takes commands.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;
use embedded_hal::i2c::{I2c, Operation};
use embedded_hal::spi::SpiBus;

/// Something that sends one command with its data.
pub trait CommandBus {
    type Error;

    fn send(&mut self, command: u8, data: &[u8]) -> Result<(), Self::Error>;
}

/// `InitBus::Spi3Wire` on plain pins, since many SPI peripherals have no 9-bit words.
///
/// `select` must start high. The chip samples on the clock's rising edge.
pub struct ThreeWire<P, D> {
    pub select: P,
    pub clock: P,
    pub data: P,
    pub delay: D,
}

impl<P: OutputPin, D: DelayNs> ThreeWire<P, D> {
    /// This gives at most 1 MHz.
    const HALF_PERIOD_NS: u32 = 500;

    fn word(&mut self, is_data: bool, byte: u8) -> Result<(), P::Error> {
        let word = u16::from(is_data) << 8 | u16::from(byte);
        for bit in (0..9).rev() {
            self.clock.set_low()?;
            self.data.set_state((word >> bit & 1 == 1).into())?;
            self.delay.delay_ns(Self::HALF_PERIOD_NS);
            self.clock.set_high()?;
            self.delay.delay_ns(Self::HALF_PERIOD_NS);
        }
        Ok(())
    }
}

impl<P: OutputPin, D: DelayNs> CommandBus for ThreeWire<P, D> {
    type Error = P::Error;

    fn send(&mut self, command: u8, data: &[u8]) -> Result<(), P::Error> {
        self.clock.set_low()?;
        self.select.set_low()?;
        self.word(false, command)?;
        for &byte in data {
            self.word(true, byte)?;
        }
        self.clock.set_low()?;
        self.select.set_high()?;
        self.delay.delay_ns(Self::HALF_PERIOD_NS);
        Ok(())
    }
}

/// `InitBus::Spi4Wire`, on an SPI bus in mode 0 that sends the most significant bit first.
///
/// `select` must start high. It stays low from a command to the end of its data.
pub struct FourWire<S, P> {
    pub spi: S,
    pub select: P,
    pub data_or_command: P,
}

#[derive(Debug)]
pub enum FourWireError<S, P> {
    Spi(S),
    Pin(P),
}

impl<S: SpiBus, P: OutputPin> CommandBus for FourWire<S, P> {
    type Error = FourWireError<S::Error, P::Error>;

    fn send(&mut self, command: u8, data: &[u8]) -> Result<(), Self::Error> {
        use FourWireError::{Pin, Spi};

        self.select.set_low().map_err(Pin)?;
        for (is_data, bytes) in [(false, &[command][..]), (true, data)] {
            self.data_or_command
                .set_state(is_data.into())
                .map_err(Pin)?;
            self.spi.write(bytes).map_err(Spi)?;
            // A write may return while bits are still going out, and no pin may move until then.
            self.spi.flush().map_err(Spi)?;
        }
        self.select.set_high().map_err(Pin)
    }
}

/// `InitBus::I2c(address)`. One write holds a command and its data.
pub struct I2cCommands<I> {
    pub i2c: I,
    pub address: u8,
}

impl<I: I2c> CommandBus for I2cCommands<I> {
    type Error = I::Error;

    fn send(&mut self, command: u8, data: &[u8]) -> Result<(), I::Error> {
        // Some HALs refuse an empty write.
        if data.is_empty() {
            return self.i2c.write(self.address, &[command]);
        }
        // Writes that follow each other in a transaction have no start or stop between them.
        let mut writes = [Operation::Write(&[command]), Operation::Write(data)];
        self.i2c.transaction(self.address, &mut writes)
    }
}
