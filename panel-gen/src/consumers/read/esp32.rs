//! What the readers of the ESP32's libraries share.

use panel_core::InitBus;
use panel_import::display::{FoundTiming, Host};
use panel_import::syntax::c::{Expression, Field, Program, Structure};
use panel_import::syntax::place::{Fault, Place, excerpt};
use panel_spec::Diagnostic;
use panel_spec::board::Gpio;
use panel_spec::init::InitCommand;

pub(crate) use crate::consumers::common::esp32::names::{ACROSS, DOWN, field_names};

/// A GPIO's number, or `None` for a pin that is not connected.
pub(crate) type PinNumber = Result<Option<u8>, Fault>;

/// The pins of the RGB interface.
pub(crate) struct RgbPins {
    pub de: PinNumber,
    pub vsync: PinNumber,
    pub hsync: PinNumber,
    pub clock: PinNumber,
    /// From the least significant bit of a pixel: blue, green and red.
    pub data: Vec<PinNumber>,
}

impl RgbPins {
    pub fn gpio(self, place: &Place) -> Result<Gpio, Fault> {
        let lines = self.data.into_iter().collect::<Result<Vec<_>, _>>()?;
        let connected = |lines: &[Option<u8>]| lines.iter().flatten().copied().collect::<Vec<_>>();
        let [blue, green, red, data] = match lines.len() {
            16 => [&lines[..5], &lines[5..11], &lines[11..], &[]],
            24 => [&lines[..8], &lines[8..16], &lines[16..], &[]],
            _ => [&[][..], &[], &[], &lines],
        };
        // A colour may lack its lowest bits, and no others.
        let has_hole = |lines: &&[Option<u8>]| !lines.is_sorted_by_key(Option::is_some);
        let [blue_pins, green_pins, red_pins, data_pins] = [blue, green, red, data].map(connected);
        let counts = [&red_pins, &green_pins, &blue_pins, &data_pins].map(Vec::len);
        let is_a_bus = matches!(
            counts,
            [5, 6, 5, 0] | [6, 6, 6, 0] | [8, 8, 8, 0] | [0, 0, 0, 8]
        );
        if !is_a_bus || [blue, green, red].iter().any(has_hole) {
            return Err(place
                .fault("the data pins that are connected make no bus of 8, 16, 18 or 24 lines"));
        }
        Ok(Gpio {
            clock: Some(
                self.clock?
                    .ok_or_else(|| place.fault("the pixel clock has no pin"))?,
            ),
            hsync: self.hsync?,
            vsync: self.vsync?,
            de: self.de?,
            red: red_pins,
            green: green_pins,
            blue: blue_pins,
            data: data_pins,
            ..Gpio::default()
        })
    }
}

/// The host of a library that runs on both chips. Only a P4 has some GPIOs, or more than 16 lines.
pub(crate) fn host(gpio: Option<Result<Gpio, Fault>>) -> Host {
    let is_p4 = gpio.iter().flatten().any(|gpio| {
        gpio.bus_pins().len() > 16
            || gpio
                .pins()
                .iter()
                .any(|pin| matches!(pin.number, 22..=25 | 49..))
    });
    Host {
        controller: Some(if is_p4 { "esp32p4" } else { "esp32s3" }),
        is_controller_assumed: !is_p4,
        gpio: gpio.map(|gpio| gpio.map_err(Diagnostic::from)),
        ..Host::default()
    }
}

/// SPI with a D/C pin has four wires.
pub(crate) fn spi_bus(dc: Option<u8>) -> InitBus {
    match dc {
        Some(_) => InitBus::Spi4Wire,
        None => InitBus::Spi3Wire,
    }
}

/// The ST7701's command that selects a bank of registers.
pub(crate) fn st7701_bank(bank: u8) -> InitCommand {
    InitCommand::new(0xFF, [0x77, 0x01, 0x00, 0x00, bank])
}

pub(crate) fn pin(value: &Expression) -> PinNumber {
    match value.signed()? {
        ..0 => Ok(None),
        number => u8::try_from(number)
            .map(Some)
            .map_err(|_| value.fault("is no GPIO")),
    }
}

/// The pin in a field. One that an initialiser leaves out is GPIO 0.
pub(crate) fn pin_field(structure: &Structure, field: &str) -> PinNumber {
    match structure.field(field)? {
        Field::Expression(value) => pin(&value),
        Field::Zero => Ok(Some(0)),
        Field::Unset(_) | Field::Nested => Ok(None),
    }
}

/// The number that the file gives a name with one of these endings, if there is one such number.
pub(crate) fn named_number<'p>(program: &'p Program, endings: &[&str]) -> Option<(&'p str, i64)> {
    let numbers = program.named_numbers(|name| {
        let name = format!("_{}", name.to_ascii_uppercase());
        let is_on_expander = ["EXIO", "EXPANDER", "TCA", "PCA", "CH422", "XL95"]
            .iter()
            .any(|word| name.contains(word));
        !is_on_expander && endings.iter().any(|ending| name.ends_with(ending))
    });
    let (&first, others) = numbers.split_first()?;
    others
        .iter()
        .all(|other| other.1 == first.1)
        .then_some(first)
}

/// Takes the pins that the program drives by code of its own from the names that it gives them.
pub(crate) fn take_named_pins(program: &Program, host: &mut Host) {
    const BACKLIGHT: [&str; 9] = [
        "_BL",
        "_BL_PIN",
        "_BL_GPIO",
        "_BCKL",
        "_BK_LIGHT",
        "_BACKLIGHT",
        "_BACKLIGHT_PIN",
        "_BACKLIGHT_GPIO",
        "_BACKLIGHT_IO",
    ];
    let Some(Ok(gpio)) = &mut host.gpio else {
        return;
    };
    let taken: Vec<u8> = gpio.pins().iter().map(|pin| pin.number).collect();
    for (pin, field, endings) in [
        (&mut gpio.backlight, "backlight", &BACKLIGHT[..]),
        (&mut gpio.enable, "enable", &["_PANEL_ENABLE_PIN"]),
    ] {
        let Some((name, number)) = named_number(program, endings).filter(|_| pin.is_none()) else {
            continue;
        };
        *pin = u8::try_from(number)
            .ok()
            .filter(|number| !taken.contains(number));
        host.remarks
            .extend(pin.map(|_| format!("`{field}` is taken from the name `{}`.", excerpt(name))));
    }
    let Some(backlight) = gpio.backlight else {
        return;
    };
    let writes = program.calls("digitalWrite").unwrap_or_default();
    let levels: Vec<String> = writes
        .iter()
        .filter_map(|call| match call.arguments.as_deref() {
            Ok([target, level]) if pin(target).is_ok_and(|pin| pin == Some(backlight)) => {
                Some(level.text())
            }
            _ => None,
        })
        .collect();
    let is_only_lowered =
        !levels.is_empty() && levels.iter().all(|level| level == "LOW" || level == "0");
    let on_level = named_number(
        program,
        &["_LIGHT_ON_LEVEL", "_BACKLIGHT_ON_LEVEL", "_BL_ON_LEVEL"],
    );
    gpio.backlight_active_low |= on_level.map_or(is_only_lowered, |(_, level)| level == 0);
}

/// What a field of one bit keeps of a number, with a warning if that is not all of it.
pub(crate) fn one_bit(
    value: u32,
    name: &str,
    place: &Place,
    warnings: &mut Vec<Diagnostic>,
) -> bool {
    if value > 1 {
        let fault = place.fault(format!(
            "`{name}` has one bit, so {value} becomes {}",
            value & 1
        ));
        let hint = if value >= 1000 {
            "a speed may be in the wrong place"
        } else {
            "write 0 or 1"
        };
        warnings.push(fault.hint(hint).warning());
    }
    value & 1 == 1
}

/// Why ESP-IDF refuses a bounce buffer of this many pixels, if it does.
pub(crate) fn bounce_refusal(pixels: u32, timing: &FoundTiming) -> Option<String> {
    let (width, height) = timing.resolution();
    let frame = u64::from(width) * u64::from(height);
    (pixels > 0 && !frame.is_multiple_of(pixels.into()))
        .then(|| format!("ESP-IDF refuses a bounce buffer of {pixels} pixels, which does not divide the frame of {frame}"))
}
