//! A module with a function that starts a `FramebufferDisplay`.

use panel_spec::board::{Duty, Gpio};
use panel_spec::init::{Init, InitCommand};
use panel_spec::{Diagnostic, Resolved};
use serde::Serialize;

use super::start::Start;
use super::{
    DELAY_BIT, FIGURES, FLAG_NAMES, FLAGS, LONG_DELAY_MS, NAME, SOFTWARE, WIDTH_STEP, boolean,
};
use crate::consumers::common::esp32::{Display, check_every_signal, is_esp32p4, names, sequence};
use crate::page::{Extra, Page, template};

#[derive(Serialize)]
struct Module {
    #[serde(flatten)]
    display: Display,
    /// The entries of two dictionaries.
    timings: Vec<String>,
    pins: Vec<String>,
    /// The literals of the init sequence.
    commands: Vec<String>,
    #[serde(flatten)]
    start: Start,
}

pub(crate) fn render(page: &mut Page<'_>) -> Result<String, Diagnostic> {
    let panel = page.panel;
    let display = Display::new(page, SOFTWARE)?;
    check(panel)?;
    let name = panel.prefix.to_ascii_lowercase();
    page.must(format!(
        "Copy this file to CIRCUITPY as {name}.py, import it, and call its start()."
    ));
    page.rules.keep_extra(Extra::Board(Duty::Expander));
    if panel.gpio.is_some() {
        page.rules.keep_extra(Extra::ColorOrder);
    }
    let init = panel.init.as_ref();
    let module = Module {
        display,
        timings: timings(panel),
        pins: panel.gpio.as_ref().map(pins).unwrap_or_default(),
        commands: init
            .map(|init| commands(page, init))
            .transpose()?
            .unwrap_or_default(),
        start: Start::new(page)?,
    };
    page.render(template!("circuitpython.py.tera"), &module)
}

fn check(panel: &Resolved) -> Result<(), Diagnostic> {
    let (width, polarity) = (panel.timing.h.active, panel.polarity);
    let why = if is_esp32p4(panel) {
        "CircuitPython has `dotclockframebuffer` only for the ESP32-S3".to_owned()
    } else if !width.is_multiple_of(WIDTH_STEP) {
        format!(
            "CircuitPython sends lines of a multiple of {WIDTH_STEP} pixels, and the panel has {width}"
        )
    } else if panel.mode.uses_syncs() && polarity.hsync != polarity.vsync {
        "CircuitPython gives VSYNC the polarity of HSYNC, and the panel's two differ".to_owned()
    } else {
        return check_every_signal(panel, NAME);
    };
    Err(Diagnostic::error(why).hint("`arduino-gfx` and `esp-idf` have no such limit"))
}

fn timings(panel: &Resolved) -> Vec<String> {
    let bits = FLAGS.write(&panel.polarity);
    let figures = names::figures(&panel.timing).map(|figure| figure.to_string());
    let flags = [bits.hsync, bits.hsync, bits.de, bits.clock].map(|bit| boolean(bit).to_owned());
    let entries = FIGURES
        .into_iter()
        .zip(figures)
        .chain(FLAG_NAMES.into_iter().zip(flags));
    entries
        .map(|(key, value)| format!("\"{key}\": {value}"))
        .collect()
}

fn pins(gpio: &Gpio) -> Vec<String> {
    let signals = [
        ("de", gpio.de),
        ("vsync", gpio.vsync),
        ("hsync", gpio.hsync),
        ("dclk", gpio.clock),
    ];
    let signal = |(key, pin): (&str, Option<u8>)| Some(format!("\"{key}\": pin.GPIO{}", pin?));
    let colour = |(key, pins): (&str, &Vec<u8>)| {
        let pins: Vec<String> = pins.iter().map(|pin| format!("pin.GPIO{pin}")).collect();
        format!("\"{key}\": ({})", pins.join(", "))
    };
    let colours = [
        ("red", &gpio.red),
        ("green", &gpio.green),
        ("blue", &gpio.blue),
    ];
    signals
        .into_iter()
        .filter_map(signal)
        .chain(colours.map(colour))
        .collect()
}

fn commands(page: &mut Page<'_>, init: &Init) -> Result<Vec<String>, Diagnostic> {
    sequence::check_lengths(init, NAME, (!DELAY_BIT).into())?;
    let held_ms = |command: &InitCommand| match command.delay_ms {
        ms @ ..255 => ms,
        _ => LONG_DELAY_MS,
    };
    let literals = |command: &InitCommand| {
        let delay =
            (command.delay_ms > 0).then(|| u8::try_from(command.delay_ms).unwrap_or(u8::MAX));
        let count = command.data.len() as u8 | delay.map_or(0, |_| DELAY_BIT);
        let bytes = [
            &[command.command, count],
            &command.data[..],
            delay.as_slice(),
        ]
        .concat();
        let literal = |bytes: &[u8]| bytes.iter().map(|byte| format!("\\x{byte:02x}")).collect();
        bytes.chunks(18).map(literal).collect::<Vec<String>>()
    };
    Ok(sequence::with_held_delays(page, init, held_ms)
        .iter()
        .flat_map(literals)
        .collect())
}
