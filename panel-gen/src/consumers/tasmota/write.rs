//! A display descriptor.

use panel_core::{Hertz, InitBus};
use panel_spec::board::Gpio;
use panel_spec::init::{Init, InitCommand};
use panel_spec::timing::mhz;
use panel_spec::{Diagnostic, Resolved};
use serde::Serialize;

use super::{DELAY_BIT, FLAGS, INVERT_BACKLIGHT, MEGAHERTZ, NAME, RESET_MS, SOFTWARE, SWAP_COLOR};
use crate::consumers::common::esp32::{Display, legal_clock, names, sequence};
use crate::page::{Extra, Page, template};

/// A line has at most 255 characters.
const MOST_DATA_BYTES: usize = 83;
const LONGEST_NAME: usize = 15;
/// The firmware looks for these in the whole file, comments included, and acts on what follows.
const SOUGHT: [&str; 9] = [
    "I2C", "SPI,", "PAR,", ":r,", ":H,", ":TI", ":TS,", ":UTI,", ":M,",
];

#[derive(Serialize)]
struct Descriptor {
    name: String,
    width: u16,
    height: u16,
    /// DE, VSYNC, HSYNC, the clock, the backlight and the data.
    pins: Vec<String>,
    megahertz: u32,
    timing_line: String,
    /// The clock, the data, the chip select and the reset.
    init_pins: Vec<String>,
    commands: Vec<String>,
    buffer_flags: u8,
    backlight_flags: u8,
}

pub(crate) fn render(page: &mut Page<'_>) -> Result<String, Diagnostic> {
    let panel = page.panel;
    Display::new(page, SOFTWARE)?;
    if panel.mode.uses_de() && !panel.polarity.de.is_high() {
        let hint = "`arduino-gfx`, `circuitpython` and `esp-idf` can invert it";
        return Err(Diagnostic::error("Tasmota's DE is always active high").hint(hint));
    }
    let clock_hz = whole_clock_hz(panel)?;
    if clock_hz != page.timing.pixel_clock.hz() {
        let exact = mhz(page.timing.pixel_clock.hz());
        page.not_kept(format!(
            "the clock of {exact}, since Tasmota takes whole megahertz"
        ));
        page.timing.pixel_clock = Hertz::new(clock_hz);
    }
    let bits = FLAGS.write(&panel.polarity);
    let flags = [bits.hsync, bits.vsync, bits.clock];
    let init = panel.init.as_ref();
    page.must(
        "Upload this file as display.ini, set a free GPIO to Option A 3, and run DisplayModel 17.",
    );
    let descriptor = Descriptor {
        name: panel
            .prefix
            .to_ascii_lowercase()
            .chars()
            .take(LONGEST_NAME)
            .collect(),
        width: page.timing.h.active,
        height: page.timing.v.active,
        pins: pins(page),
        megahertz: clock_hz / MEGAHERTZ,
        timing_line: super::timing_line(names::figures(&page.timing), flags),
        init_pins: init.map(|_| init_pins(page)).unwrap_or_default(),
        commands: init
            .map(|init| commands(page, init))
            .transpose()?
            .unwrap_or_default(),
        buffer_flags: SWAP_COLOR,
        backlight_flags: INVERT_BACKLIGHT * u8::from(panel.is_backlight_active_low()),
    };
    name_undriven_pins(page);
    let text = page.render(template!("display.ini.tera"), &descriptor)?;
    Ok(text.split_inclusive('\n').map(harmless).collect())
}

/// The nearer of the two whole clocks, or else the other, if what ESP-IDF makes of it is legal.
fn whole_clock_hz(panel: &Resolved) -> Result<u32, Diagnostic> {
    let exact = panel.timing.pixel_clock.hz();
    let mut clocks = [exact / MEGAHERTZ, exact.div_ceil(MEGAHERTZ)].map(|count| count * MEGAHERTZ);
    clocks.sort_by_key(|clock| clock.abs_diff(exact));
    let [nearer, other] = clocks.map(|asked| {
        let made = SOFTWARE.library_clock(asked).map(|made| made.hz);
        legal_clock(panel, NAME, made).map(|_| asked)
    });
    let hint =
        "it takes whole megahertz: give such a --clock, with --waive for a row that forbids it";
    nearer.or_else(|error| other.map_err(|_| error.hint(hint)))
}

fn number(pin: Option<u8>) -> String {
    pin.map_or("-1".to_owned(), |pin| pin.to_string())
}

fn pins(page: &mut Page<'_>) -> Vec<String> {
    page.rules.keep_extra(Extra::ColorOrder);
    if let Some(gpio) = &page.panel.gpio {
        let signals = [gpio.de, gpio.vsync, gpio.hsync, gpio.clock, gpio.backlight];
        let data = gpio.bus_pins().into_iter().map(Some);
        return signals.into_iter().chain(data).map(number).collect();
    }
    page.must(
        "Put GPIO numbers in the place of the pins' names. Each colour starts at the least \
         significant of its lines.",
    );
    let [red, green, blue] = page.panel.color_order.sort(["R", "G", "B"]);
    let lines = |(colour, count)| (0..count).map(move |bit| format!("{colour}{bit}"));
    let data = [(blue, 5), (green, 6), (red, 5)]
        .into_iter()
        .flat_map(lines);
    let signals = ["DE", "VSYNC", "HSYNC", "PCLK", "BACKLIGHT"].map(str::to_owned);
    signals.into_iter().chain(data).collect()
}

/// Tasmota resets a panel only before its init sequence.
fn driven_reset(panel: &Resolved) -> Option<u8> {
    let pin = panel.gpio.as_ref()?.reset?;
    (pin > 0 && panel.init.is_some()).then_some(pin)
}

fn init_pins(page: &mut Page<'_>) -> Vec<String> {
    let panel = page.panel;
    let bus = |gpio: &Gpio| Some([Some(gpio.init_clock?), gpio.init_data, gpio.init_select]);
    let bus = panel
        .gpio
        .as_ref()
        .and_then(bus)
        .map(|pins| pins.map(number));
    let bus = bus.unwrap_or_else(|| {
        page.must(
            "Put the GPIO numbers of the init sequence's bus in the place of SCK, MOSI and CS.",
        );
        ["SCK", "MOSI", "CS"].map(str::to_owned)
    });
    bus.into_iter()
        .chain([number(driven_reset(panel))])
        .collect()
}

fn name_undriven_pins(page: &mut Page<'_>) {
    let panel = page.panel;
    let Some(gpio) = &panel.gpio else {
        return;
    };
    let reset = gpio.reset.filter(|_| driven_reset(panel).is_none());
    for (pin, field) in [(gpio.enable, "enable"), (reset, "reset")] {
        if let Some(pin) = pin {
            page.must(format!(
                "Set GPIO {pin} ({field}) to Output Hi in Tasmota's template."
            ));
        }
    }
}

fn commands(page: &mut Page<'_>, init: &Init) -> Result<Vec<String>, Diagnostic> {
    let panel = page.panel;
    let expander = panel.board.expander.as_ref();
    if init.bus != InitBus::Spi3Wire || expander.is_some_and(|it| it.init_clock.is_some()) {
        let message = "Tasmota sends an init sequence only on 3-wire SPI, and only on GPIOs";
        return Err(
            Diagnostic::error(message).hint("`circuitpython` and `esphome` have no such limit")
        );
    }
    sequence::check_lengths(init, NAME, MOST_DATA_BYTES)?;
    let (wait_ms, (_, own_ms)) = (sequence::first_wait_ms(panel, init), RESET_MS);
    if driven_reset(panel).is_some() && wait_ms > own_ms.into() {
        page.not_kept(format!(
            "the wait of {wait_ms} ms after the reset, which Tasmota makes {own_ms} ms"
        ));
    }
    let held_ms = |command: &InitCommand| super::delay_ms(count(command));
    let line = |command: &InitCommand| {
        let bytes = [command.command, count(command)]
            .into_iter()
            .chain(command.data.iter().copied());
        bytes
            .map(|byte| format!("{byte:02X}"))
            .collect::<Vec<_>>()
            .join(",")
    };
    Ok(sequence::with_held_delays(page, init, held_ms)
        .iter()
        .map(line)
        .collect())
}

fn count(command: &InitCommand) -> u8 {
    let length = command.data.len().min(MOST_DATA_BYTES) as u8;
    if command.delay_ms > 0 {
        length | DELAY_BIT
    } else {
        length
    }
}

/// A space ends a comment, so none of its words may start a section or end the file.
fn harmless(line: &str) -> String {
    if !line.starts_with(';') {
        return line.to_owned();
    }
    let line = line.replace(" :", " ':").replace(" #", " '#");
    SOUGHT
        .iter()
        .fold(line, |line, word| match word.strip_prefix(':') {
            Some(rest) => line.replace(word, &format!(": {rest}")),
            None => line.replace(word, &word.to_ascii_lowercase()),
        })
}
