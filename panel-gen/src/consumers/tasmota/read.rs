//! A display descriptor of the kind `RGB`.

use std::rc::Rc;

use panel_core::InitBus;
use panel_import::display::notation::ClockUnit;
use panel_import::display::{
    Displays, FoundDisplay, FoundInit, FoundSequence, FoundTiming, Host, Levels, Notation, Signal,
    Unseen,
};
use panel_import::readers::{Format, Sign};
use panel_import::syntax::place::{Fault, Place, excerpt};
use panel_import::vendor::{Selection, Sequence};
use panel_import::{Content, Options};
use panel_spec::board::Gpio;
use panel_spec::init::InitCommand;
use panel_spec::{Diagnostic, Source};

use super::{DELAY_BIT, FLAGS, INVERT_BACKLIGHT, MEGAHERTZ, NAME, RESET_MS, SOFTWARE, SWAP_COLOR};
use crate::consumers::read::esp32::{self, PinNumber, RgbPins};

pub(crate) const FORMAT: Format =
    Format::of_displays("Tasmota's display.ini", Sign::Keywords, recognises, read);

/// More than any real sequence has.
const MAX_COMMANDS: usize = 4096;

/// The positions of the values of `:H`.
const WIDTH: usize = 1;
const KIND: usize = 4;
const SIGNALS: usize = 5;
const DATA: usize = 10;
const CLOCK: usize = 26;

fn recognises(content: &Content) -> bool {
    content
        .text()
        .lines()
        .any(|line| line.trim_start().starts_with(":H,"))
}

fn read(content: &Content, options: &Options) -> Result<Displays, Diagnostic> {
    let source = content.decoded()?;
    let descriptor = Descriptor::new(&source);
    let missing = |what: &str| {
        let fault = Place::File(content.name().into()).fault(format!("it has no line `{what}`"));
        fault.hint("Tasmota reads no further than the first `#`; a comment starts with `;`")
    };
    let header = descriptor.values(":H").ok_or_else(|| missing(":H"))?;
    let kind = header.get(KIND)?;
    if kind != "RGB" {
        let message = format!(
            "this display is on {}, and only one on RGB has a timing",
            excerpt(kind)
        );
        return Err(Place::of(&source, kind).fault(message).into());
    }
    let porches = descriptor.values(":V").ok_or_else(|| missing(":V"))?;
    let mut warnings = Vec::new();
    let timing = timing(&header, &porches, options, &mut warnings);
    let display = FoundDisplay {
        init: descriptor.init(&content.file_name()),
        host: descriptor.host(&header),
        warnings,
        ..FoundDisplay::new(excerpt(header.get(0)?), header.place(), notation(), timing)
    };
    Ok(Displays::new(vec![display], &[])?)
}

pub(crate) fn sequence(content: &Content, _: &Selection) -> Option<Result<Sequence, Diagnostic>> {
    let name = content.name();
    recognises(content).then(|| {
        Descriptor::new(&content.decoded()?)
            .init(&name)
            .whole(&name)
    })
}

fn timing(
    header: &Values,
    porches: &Values,
    options: &Options,
    warnings: &mut Vec<Diagnostic>,
) -> Result<FoundTiming, Fault> {
    let clock = header
        .number::<u8>(CLOCK)
        .map(|count| u32::from(count) * MEGAHERTZ);
    let [width, height] = [WIDTH, WIDTH + 1].map(|index| header.number(index));
    let [h_front, h_sync, h_back, v_front, v_sync, v_back] =
        [1, 2, 3, 5, 6, 7].map(|index| porches.number(index));
    let figures = [
        clock, width, h_front, h_sync, h_back, height, v_front, v_sync, v_back,
    ];
    let levels = Levels::from_flags(FLAGS, |signal| {
        Ok(Some(match signal {
            Signal::HSync => porches.number::<u32>(0)? != 0,
            Signal::VSync => porches.number::<u32>(4)? != 0,
            Signal::De => false,
            Signal::ClockEdge => esp32::one_bit(
                porches.number(8)?,
                "pclk_active_neg",
                &porches.place(),
                warnings,
            ),
        }))
    });
    Ok(FoundTiming {
        levels,
        software: Some(SOFTWARE),
        ..FoundTiming::from_figures(figures, options)?
    })
}

fn notation() -> Notation {
    let settings = |timing: &FoundTiming| {
        let (width, height) = timing.resolution();
        let is_set = |signal| {
            timing
                .levels
                .as_flags(FLAGS)
                .any(|flag| flag == (signal, true))
        };
        vec![
            format!("{width},{height} after the name in :H"),
            format!("{} at the end of :H", timing.clock_hz.typ / MEGAHERTZ),
            super::timing_line(
                timing.figures(),
                [Signal::HSync, Signal::VSync, Signal::ClockEdge].map(is_set),
            ),
        ]
    };
    Notation::new(NAME, settings).with_clock_in(ClockUnit::Hertz(MEGAHERTZ))
}

/// What the firmware takes for lines, up to the one that ends the file. A space ends one too.
struct Descriptor<'a> {
    source: &'a Rc<Source>,
    lines: Vec<&'a str>,
}

/// The values of one line.
struct Values<'a> {
    source: &'a Rc<Source>,
    text: &'a str,
}

impl<'a> Descriptor<'a> {
    fn new(source: &'a Rc<Source>) -> Self {
        let words = source.text.split_whitespace();
        let words = words.take_while(|word| !word.starts_with('#'));
        let lines = words.filter(|word| !word.starts_with(';')).collect();
        Self { source, lines }
    }

    /// The lines of the last section of this name, each without that name.
    fn section(&self, name: &str) -> Option<impl Iterator<Item = Values<'a>>> {
        let start = self
            .lines
            .iter()
            .rposition(|line| line.split(',').next() == Some(name))?;
        let first = self.lines[start][name.len()..].strip_prefix(',');
        let rest = self.lines[start + 1..]
            .iter()
            .copied()
            .take_while(|line| !line.starts_with(':'));
        let source = self.source;
        Some(
            first
                .into_iter()
                .chain(rest)
                .map(move |text| Values { source, text }),
        )
    }

    fn values(&self, name: &str) -> Option<Values<'a>> {
        self.section(name)?.next()
    }

    fn has_flag(&self, section: &str, index: usize, flag: u8) -> bool {
        let flags = self
            .values(section)
            .and_then(|values| values.number::<u8>(index).ok());
        flags.is_some_and(|flags| flags & flag != 0)
    }

    fn host(&self, header: &Values) -> Host {
        let mut host = esp32::host(Some(self.gpio(header)));
        if let Some(address) = self.values(":II").and_then(|bus| bus.get(1).ok()) {
            host.reminders.push(format!(
                "Before the display starts, the source writes to the I2C device at 0x{}.",
                excerpt(address)
            ));
        }
        host
    }

    fn gpio(&self, header: &Values) -> Result<Gpio, Fault> {
        let [de, vsync, hsync, clock, backlight] =
            std::array::from_fn(|index| header.pin(SIGNALS + index));
        let mut data: Vec<PinNumber> = (DATA..CLOCK).map(|index| header.pin(index)).collect();
        if !self.has_flag(":B", 1, SWAP_COLOR) {
            data.rotate_left(8);
        }
        let mut gpio = RgbPins {
            de,
            vsync,
            hsync,
            clock,
            data,
        }
        .gpio(&header.place())?;
        gpio.backlight = backlight?;
        gpio.backlight_active_low =
            gpio.backlight.is_some() && self.has_flag(":b", 0, INVERT_BACKLIGHT);
        if let Some(bus) = self.values(":IS") {
            (gpio.init_clock, gpio.init_data, gpio.init_select) =
                (bus.pin(0)?, bus.pin(1)?, bus.pin(2)?);
            gpio.reset = bus.reset_pin();
        }
        Ok(gpio)
    }

    fn init(&self, file: &str) -> FoundInit {
        let Some(mut lines) = self.section(":IS") else {
            return match self.section(":II") {
                Some(_) => FoundInit::NotStated,
                None => FoundInit::NoCommands(
                    "the descriptor has no section :IS, so Tasmota sends no commands".to_owned(),
                ),
            };
        };
        let mut sequence = FoundSequence::new(
            format!("{file}, as Tasmota sends it"),
            Some(InitBus::Spi3Wire),
        );
        if lines.next().is_some_and(|bus| bus.reset_pin().is_some()) {
            sequence.pulse_reset(RESET_MS.0, RESET_MS.1);
        }
        if let Err(fault) = lines.try_for_each(|line| line.send(&mut sequence)) {
            sequence.send_unseen(Unseen {
                what: "the section :IS cannot be read".to_owned(),
                fault: Some(fault.into()),
                ..Unseen::default()
            });
        } else if sequence.visible.commands.is_empty() {
            return FoundInit::NoCommands(
                "the descriptor's section :IS has no commands".to_owned(),
            );
        }
        FoundInit::Sent(sequence)
    }
}

impl<'a> Values<'a> {
    fn place(&self) -> Place {
        Place::of(self.source, self.text)
    }

    fn get(&self, index: usize) -> Result<&'a str, Fault> {
        let missing = || {
            self.place()
                .fault(format!("this line has no value number {}", index + 1))
        };
        self.text.split(',').nth(index).ok_or_else(missing)
    }

    fn number<T: std::str::FromStr>(&self, index: usize) -> Result<T, Fault> {
        let text = self.get(index)?;
        let wrong = |_| {
            Place::of(self.source, text).fault(format!(
                "`{}` is not a number that fits here",
                excerpt(text)
            ))
        };
        text.parse().map_err(wrong)
    }

    fn pin(&self, index: usize) -> PinNumber {
        Ok(u8::try_from(self.number::<i8>(index)?).ok())
    }

    fn reset_pin(&self) -> Option<u8> {
        self.pin(3).ok()?.filter(|&pin| pin > 0)
    }

    fn send(&self, sequence: &mut FoundSequence) -> Result<(), Fault> {
        let byte = |text: &str| {
            let wrong = |_| {
                Place::of(self.source, text)
                    .fault(format!("`{}` is not a byte in hexadecimal", excerpt(text)))
            };
            u8::from_str_radix(text.trim_start_matches("0x"), 16).map_err(wrong)
        };
        let bytes = self.text.trim_end_matches(',').split(',').map(byte);
        let bytes = bytes.collect::<Result<Vec<u8>, _>>()?;
        let mut rest = &bytes[..];
        let miscounted = || {
            self.place()
                .fault("the count disagrees with the data, so Tasmota sends other bytes than these")
        };
        while !rest.is_empty() {
            if sequence.visible.commands.len() == MAX_COMMANDS {
                return Err(self
                    .place()
                    .fault(format!("a sequence has at most {MAX_COMMANDS} commands")));
            }
            let (&[command, count], after) = rest.split_first_chunk().ok_or_else(miscounted)?;
            let (data, after) = after
                .split_at_checked((count & !DELAY_BIT).into())
                .ok_or_else(miscounted)?;
            sequence.send(InitCommand::new(command, data).then_wait(super::delay_ms(count)));
            rest = after;
        }
        Ok(())
    }
}
