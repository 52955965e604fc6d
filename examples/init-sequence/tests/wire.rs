//! Plays the driver IC, and checks what it receives.

use std::cell::RefCell;
use std::convert::Infallible;

use embedded_hal::delay::DelayNs;
use embedded_hal::i2c::{ErrorKind, Operation};
use embedded_hal::{digital, i2c, spi};
use init_sequence_example::bus::{CommandBus, FourWire, I2cCommands, ThreeWire};
use init_sequence_example::{INIT, POWER_ON, power_on};
use panel_core::{InitBus, Step};

/// The levels of the wires, and what has been received.
#[derive(Default)]
struct Chip {
    is_selected: bool,
    clock: bool,
    data: bool,
    data_or_command: bool,
    /// Bytes that the SPI peripheral has taken, and has not shifted out.
    queued: Vec<u8>,
    /// What came since the chip was selected.
    words: Vec<String>,
    bits: String,
    log: Vec<String>,
}

#[derive(Clone, Copy)]
enum Wire {
    Select,
    Clock,
    Data,
    DataOrCommand,
}

struct Pin<'a>(&'a RefCell<Chip>, Wire);

impl Pin<'_> {
    fn set(&mut self, level: bool) -> Result<(), Infallible> {
        let chip = &mut *self.0.borrow_mut();
        assert!(chip.queued.is_empty(), "a pin moved during a byte");
        match self.1 {
            Wire::Select if level => {
                assert_eq!(chip.bits, "", "a word is cut");
                chip.is_selected = false;
                chip.log.push(std::mem::take(&mut chip.words).join(" "));
            }
            Wire::Select => chip.is_selected = true,
            Wire::Clock => {
                if level && !chip.clock && chip.is_selected {
                    chip.bits.push(if chip.data { '1' } else { '0' });
                }
                if chip.bits.len() == 9 {
                    chip.words.push(std::mem::take(&mut chip.bits));
                }
                chip.clock = level;
            }
            Wire::Data => {
                assert!(!chip.clock, "data moved while the clock was high");
                chip.data = level;
            }
            Wire::DataOrCommand => chip.data_or_command = level,
        }
        Ok(())
    }
}

impl digital::ErrorType for Pin<'_> {
    type Error = Infallible;
}

impl digital::OutputPin for Pin<'_> {
    fn set_low(&mut self) -> Result<(), Infallible> {
        self.set(false)
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        self.set(true)
    }
}

/// The timer, and the SPI and I²C peripherals.
struct Peripheral<'a>(&'a RefCell<Chip>);

impl DelayNs for Peripheral<'_> {
    fn delay_ns(&mut self, ns: u32) {
        if ns >= 1_000_000 {
            let wait = format!("wait {} ms", ns / 1_000_000);
            self.0.borrow_mut().log.push(wait);
        }
    }
}

impl spi::ErrorType for Peripheral<'_> {
    type Error = Infallible;
}

impl spi::SpiBus for Peripheral<'_> {
    fn write(&mut self, bytes: &[u8]) -> Result<(), Infallible> {
        self.0.borrow_mut().queued.extend(bytes);
        Ok(())
    }

    fn flush(&mut self) -> Result<(), Infallible> {
        let chip = &mut *self.0.borrow_mut();
        assert!(chip.is_selected);
        let level = u8::from(chip.data_or_command);
        let words = chip.queued.drain(..);
        chip.words
            .extend(words.map(|byte| format!("{level}:{byte:02X}")));
        Ok(())
    }

    fn read(&mut self, _: &mut [u8]) -> Result<(), Infallible> {
        unreachable!("nothing is read")
    }

    fn transfer(&mut self, _: &mut [u8], _: &[u8]) -> Result<(), Infallible> {
        unreachable!("nothing is read")
    }

    fn transfer_in_place(&mut self, _: &mut [u8]) -> Result<(), Infallible> {
        unreachable!("nothing is read")
    }
}

impl i2c::ErrorType for Peripheral<'_> {
    type Error = ErrorKind;
}

impl i2c::I2c for Peripheral<'_> {
    fn transaction(&mut self, address: u8, steps: &mut [Operation<'_>]) -> Result<(), ErrorKind> {
        if address != 0x3C {
            return Err(ErrorKind::NoAcknowledge(i2c::NoAcknowledgeSource::Address));
        }
        let mut frame = format!("{:02X}", address << 1);
        for step in steps {
            let Operation::Write(bytes @ [_, ..]) = step else {
                unreachable!("nothing is read, and no write is empty")
            };
            frame.extend(bytes.iter().map(|byte| format!(" {byte:02X}")));
        }
        self.0.borrow_mut().log.push(frame);
        Ok(())
    }
}

/// Whether it succeeded, and all that happened.
fn run(steps: &[Step], chip: &RefCell<Chip>, mut bus: impl CommandBus) -> (bool, Vec<String>) {
    let switch = |action| chip.borrow_mut().log.push(format!("{action:?}"));
    let outcome = power_on(steps, &INIT, &mut bus, &mut Peripheral(chip), switch);
    (outcome.is_ok(), chip.take().log)
}

/// The example panel's steps, around the frames of its seven commands.
fn among_the_steps(frames: [&str; 7]) -> (bool, Vec<String>) {
    let before = [
        "Supply(\"VDD\")",
        "wait 10 ms",
        "High(\"RESET\")",
        "wait 120 ms",
        "wait 5 ms",
    ];
    let after = [
        "wait 120 ms",
        frames[6],
        "Signals",
        "wait 50 ms",
        "Backlight",
    ];
    let all = before.iter().chain(&frames[..6]).chain(&after);
    (true, all.map(|line| line.to_string()).collect())
}

fn on_i2c(steps: &[Step], address: u8) -> (bool, Vec<String>) {
    let chip = RefCell::default();
    let i2c = Peripheral(&chip);
    run(steps, &chip, I2cCommands { i2c, address })
}

#[test]
fn three_wires_carry_nine_bits_with_the_first_low_for_a_command() {
    assert_eq!(INIT.bus, InitBus::Spi3Wire);
    let chip = RefCell::default();
    let bus = ThreeWire {
        select: Pin(&chip, Wire::Select),
        clock: Pin(&chip, Wire::Clock),
        data: Pin(&chip, Wire::Data),
        delay: Peripheral(&chip),
    };
    let frames = [
        "011111111 101110111 100000001 100000000 100000000 100010000",
        "011000000 100111011 100000000",
        "011000001 100001100 100000110",
        "011111111 101110111 100000001 100000000 100000000 100000000",
        "000111010 101100000",
        "000010001",
        "000101001",
    ];
    assert_eq!(run(POWER_ON, &chip, bus), among_the_steps(frames));
}

#[test]
fn four_wires_hold_dc_low_for_a_command() {
    let chip = RefCell::default();
    let bus = FourWire {
        spi: Peripheral(&chip),
        select: Pin(&chip, Wire::Select),
        data_or_command: Pin(&chip, Wire::DataOrCommand),
    };
    let frames = [
        "0:FF 1:77 1:01 1:00 1:00 1:10",
        "0:C0 1:3B 1:00",
        "0:C1 1:0C 1:06",
        "0:FF 1:77 1:01 1:00 1:00 1:00",
        "0:3A 1:60",
        "0:11",
        "0:29",
    ];
    assert_eq!(run(POWER_ON, &chip, bus), among_the_steps(frames));
}

#[test]
fn i2c_has_one_write_for_each_command() {
    let frames = [
        "78 FF 77 01 00 00 10",
        "78 C0 3B 00",
        "78 C1 0C 06",
        "78 FF 77 01 00 00 00",
        "78 3A 60",
        "78 11",
        "78 29",
    ];
    assert_eq!(on_i2c(POWER_ON, 0x3C), among_the_steps(frames));
}

#[test]
fn a_chip_that_does_not_answer_leaves_the_backlight_off() {
    let (succeeded, log) = on_i2c(POWER_ON, 0x3D);
    assert!(!succeeded);
    assert_eq!(log.last().unwrap(), "wait 5 ms");
}

#[test]
fn a_sequence_without_a_step_is_sent_before_the_backlight_or_last() {
    let (_, log) = on_i2c(&POWER_ON[3..], 0x3C);
    assert_eq!(log[..2], ["Signals", "wait 5 ms"]);
    assert_eq!(log[9..], ["78 29", "wait 50 ms", "Backlight"]);

    let (_, log) = on_i2c(&[], 0x3C);
    assert_eq!((log.len(), log[8].as_str()), (9, "78 29"));
}
