//! The pins of a sketch, and the commands that `begin` sends.

use panel_core::InitBus;
use panel_import::Content;
use panel_import::display::{FoundDisplay, FoundInit, FoundSequence, Unseen};
use panel_import::syntax::c::{Call, Expression, Program};
use panel_import::syntax::place::{Fault, Place, excerpt};
use panel_spec::board::Gpio;
use panel_spec::dcs::{BGR_BIT, Dcs};
use panel_spec::init::InitCommand;

use crate::consumers::arduino_gfx::RESET_MS;
use crate::consumers::read::c;
use crate::consumers::read::esp32::{self, PinNumber, RgbPins};

/// The buses whose first arguments are the pins D/C, chip select, clock and data.
const SPI_BUSES: [&str; 3] = ["Arduino_SWSPI", "Arduino_ESP32SPI", "Arduino_HWSPI"];
/// The buses of 9-bit words on an expander, each with the position of its chip select.
const EXPANDER_BUSES: [(&str, &str, usize); 2] = [
    ("Arduino_XCA9554SWSPI", "PCA9554", 1),
    ("Arduino_XL9535SWSPI", "XL9535", 3),
];
const LIBRARY: &str =
    "not in this file (the library's own tables are in its Arduino_RGB_Display.h)";
const NO_COMMANDS: &str = "the sketch sends no commands";

pub(super) struct Sketch<'a> {
    pub content: &'a Content,
    pub program: &'a Program<'a>,
}

/// An argument that is left out is not connected.
fn pin(arguments: &[Expression], index: usize) -> PinNumber {
    arguments.get(index).map_or(Ok(None), esp32::pin)
}

/// The argument, unless it is left out or is a null pointer.
fn pointer<'a, 'p>(arguments: &'a [Expression<'p>], index: usize) -> Option<&'a Expression<'p>> {
    arguments
        .get(index)
        .filter(|value| !matches!(&value.text()[..], "NULL" | "nullptr" | "0"))
}

/// DE, VSYNC, HSYNC and the clock, and then red, green and blue.
fn rgb_pins(arguments: &[Expression], place: &Place) -> Result<Gpio, Fault> {
    let [de, vsync, hsync, clock] = [0, 1, 2, 3].map(|index| pin(arguments, index));
    let data = (15..20)
        .chain(9..15)
        .chain(4..9)
        .map(|index| pin(arguments, index))
        .collect();
    RgbPins {
        de,
        vsync,
        hsync,
        clock,
        data,
    }
    .gpio(place)
}

impl<'a> Sketch<'a> {
    /// Adds what the panel's arguments and its `Arduino_RGB_Display` give.
    pub fn complete(&self, display: &mut FoundDisplay, panel: &[Expression], displays: &[&Call]) {
        let (bus_at, reset_at, table_at) = (5, 6, 7);
        let mut gpio = rgb_pins(panel, &display.place);
        let mut reminder = None;
        if let [
            Call {
                arguments: Ok(arguments),
                ..
            },
        ] = displays
        {
            let reset = pin(arguments, reset_at);
            let bus = pointer(arguments, bus_at);
            let spi = bus.and_then(|bus| self.bus(bus, &SPI_BUSES));
            reminder = bus.and_then(|bus| self.expander(bus));
            let wires = spi
                .as_ref()
                .and_then(|spi| pin(spi, 0).ok())
                .map(esp32::spi_bus);
            let wires = wires.or(reminder.as_ref().map(|_| InitBus::Spi3Wire));
            display.init = match bus.and(pointer(arguments, table_at)) {
                Some(table) => FoundInit::Sent(self.begin(wires, &reset, table)),
                None => FoundInit::NoCommands(NO_COMMANDS.to_owned()),
            };
            let spi = spi.unwrap_or_default();
            gpio = gpio.and_then(|gpio| {
                Ok(Gpio {
                    reset: reset?,
                    init_dc: pin(&spi, 0)?,
                    init_select: pin(&spi, 1)?,
                    init_clock: pin(&spi, 2)?,
                    init_data: pin(&spi, 3)?,
                    ..gpio
                })
            });
        }
        display.host = esp32::host(Some(gpio));
        display.host.reminders.extend(reminder);
        esp32::take_named_pins(self.program, &mut display.host);
    }

    /// The same for the releases up to 1.3.1, whose `Arduino_ESP32RGBPanel` has all the pins.
    pub fn complete_old(
        &self,
        display: &mut FoundDisplay,
        panel: &Call,
        buses: &[&Call],
        is_st7701: bool,
    ) {
        let arguments = panel.arguments.as_deref().unwrap_or_default();
        let is_own = |bus: &&&Call| {
            arguments
                .first()
                .is_some_and(|first| first.reference() == bus.variable)
                && !self
                    .program
                    .unit
                    .excludes(bus.name.branch, panel.name.branch)
        };
        let mut own = buses.iter().filter(is_own);
        let bus = own.next().filter(|_| own.next().is_none());
        let reset = if is_st7701 {
            pin(arguments, 1)
        } else {
            Ok(None)
        };
        display.init = match arguments.get(6).filter(|_| is_st7701) {
            Some(table) => {
                let mut sequence = self.begin(Some(InitBus::Spi3Wire), &reset, table);
                match old_settings(arguments) {
                    Ok(commands) => commands
                        .into_iter()
                        .for_each(|command| sequence.send(command)),
                    Err(fault) => sequence.send_unseen(unreadable("its last commands", fault)),
                }
                FoundInit::Sent(sequence)
            }
            None => FoundInit::NoCommands(NO_COMMANDS.to_owned()),
        };
        let gpio = bus
            .and_then(|bus| bus.arguments.as_deref().ok())
            .map(|pins| {
                Ok(Gpio {
                    reset: reset?,
                    init_select: pin(pins, 0)?,
                    init_clock: pin(pins, 1)?,
                    init_data: pin(pins, 2)?,
                    ..rgb_pins(&pins[3..], &display.place)?
                })
            });
        display.host = esp32::host(gpio);
        esp32::take_named_pins(self.program, &mut display.host);
    }

    /// The arguments of the one call that makes a bus, if it is of one of these classes.
    fn bus(&self, bus: &Expression, classes: &[&str]) -> Option<Vec<Expression<'a>>> {
        let calls = classes
            .iter()
            .flat_map(|class| self.program.calls(class).unwrap_or_default());
        let mut own =
            calls.filter(|call| call.variable.is_some() && call.variable == bus.reference());
        own.next().filter(|_| own.next().is_none())?.arguments.ok()
    }

    /// The reminder for a bus on an expander.
    fn expander(&self, bus: &Expression) -> Option<String> {
        EXPANDER_BUSES.iter().find_map(|&(class, chip, first)| {
            let arguments = self.bus(bus, &[class])?;
            let [select, clock, data] = [0, 1, 2].map(|index| arguments.get(first + index).map(Expression::text));
            Some(format!(
                "The init sequence goes through a {chip} expander, on its lines {} (chip select), {} (clock) and {} (data).",
                select?, clock?, data?
            ))
        })
    }

    fn begin(&self, bus: Option<InitBus>, reset: &PinNumber, table: &Expression) -> FoundSequence {
        let name = table
            .reference()
            .map_or_else(|| table.text(), str::to_owned);
        let source = format!(
            "{}, {}, as Arduino_GFX sends it",
            self.content.file_name(),
            excerpt(&name)
        );
        let mut sequence = FoundSequence::new(source, bus);
        match reset {
            Ok(None) => sequence.send(Dcs::SoftReset.with(&[]).then_wait(RESET_MS)),
            _ => sequence.pulse_reset(RESET_MS, RESET_MS),
        }
        c::send_table(&mut sequence, self.content, &name, LIBRARY);
        sequence
    }
}

fn unreadable(what: &str, fault: Fault) -> Unseen {
    Unseen {
        what: format!("{what} depend on a value that cannot be read"),
        fault: Some(fault.into()),
        ..Unseen::default()
    }
}

/// What `Arduino_ST7701_RGBPanel` sends after the table, for its rotation, `ips` and `bgr`.
fn old_settings(arguments: &[Expression]) -> Result<Vec<InitCommand>, Fault> {
    const SOURCE_DIRECTION: u8 = 0xC7;
    let [rotation, is_ips, is_bgr] =
        [2, 3, 8].map(|index| arguments.get(index).map_or(Ok(1), Expression::number));
    let inversion = if is_ips? == 0 {
        Dcs::InversionOff
    } else {
        Dcs::InversionOn
    };
    let mut commands = vec![inversion.with(&[])];
    let (direction, line_order) = match rotation? % 4 {
        0 => (0x00, 0x00),
        2 => (0x04, 0x10),
        _ => return Ok(commands),
    };
    // The library sets the BGR bit when `bgr` is false.
    let order = if is_bgr? == 0 { BGR_BIT } else { 0 };
    commands.extend([
        esp32::st7701_bank(0x10),
        InitCommand::new(SOURCE_DIRECTION, [direction]),
        esp32::st7701_bank(0x00),
        Dcs::AddressMode.with(&[line_order | order]),
    ]);
    Ok(commands)
}
