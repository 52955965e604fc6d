//! Expected values are worked out from each consumer's source, never from the readers.

mod blob;
mod c;
mod circuitpython;
mod drivers;
mod edid;
mod esphome;
mod hostile;
mod kernel;
mod modeline;
mod properties;
mod settings;
mod source;
mod tasmota;
mod whole;

use std::path::Path;

use panel_core::{Bus, LvdsMapping};
use panel_import::display::{FoundAxis, FoundDisplay, FoundTiming, Level, Signal, Triplet};
use panel_import::syntax::cause;

use super::*;

/// Stock VGA: 25.175 MHz, 640 + 16/96/48 and 480 + 10/2/33.
const VGA: &str = "clock-frequency = <25175000>; hactive = <640>; hfront-porch = <16>;
    hsync-len = <96>; hback-porch = <48>; vactive = <480>; vfront-porch = <10>; vsync-len = <2>;
    vback-porch = <33>;";
const VGA_NUMBERS: [u32; 9] = [25_175_000, 640, 16, 96, 48, 480, 10, 2, 33];

fn read_with(content: &Content, options: &Options) -> Result<Displays, Diagnostic> {
    panel_import::displays(content, &all(), options)
        .map_err(|mut error| error.diagnostics.remove(0))
}

fn read_modeline(text: &str) -> Result<FoundTiming, Diagnostic> {
    Ok(crate::consumers::modeline::read::single(text)?)
}

fn read_bytes(name: &Path, bytes: &[u8]) -> Result<Displays, Diagnostic> {
    read_with(&Content::from_bytes(name, bytes), &Options::default())
}

fn read_file(path: &Path) -> Result<Displays, Diagnostic> {
    read_with(
        &Content::from_file(path).map_err(cause)?,
        &Options::default(),
    )
}

/// Reads text under a name that says nothing of its format.
fn read_text(text: &str) -> Result<Displays, Diagnostic> {
    read_bytes(Path::new("pasted"), text.as_bytes())
}

/// The same, with `--clock 9MHz`.
fn read_at_9_mhz(text: &str) -> Result<Displays, Diagnostic> {
    let options = Options {
        clock_hz: Some(9_000_000),
        ..Options::default()
    };
    read_with(&Content::from_bytes("pasted", text), &options)
}

/// Reads source in which `VGA;` stands for the properties of stock VGA.
fn read_source(text: &str) -> Result<Displays, Diagnostic> {
    read_bytes(Path::new("board.dts"), text.replace("VGA;", VGA).as_bytes())
}

#[track_caller]
fn only(found: Result<Displays, Diagnostic>) -> Result<FoundTiming, Diagnostic> {
    let mut displays = found?.displays;
    assert_eq!(displays.len(), 1, "{displays:?}");
    displays.remove(0).timing
}

/// HSYNC, VSYNC, DE and the clock, as `H` (high, or sampled on the falling edge), `L`, `-` (not
/// given) or `?` (the source does not settle it). A panel of the usual kind is `LLHH`.
fn levels(timing: &FoundTiming) -> String {
    let letter = |signal| match timing.levels[signal] {
        Level::Known(true) => 'H',
        Level::Known(false) => 'L',
        Level::NotGiven => '-',
        _ => '?',
    };
    Signal::ALL.map(letter).into_iter().collect()
}

#[track_caller]
fn assert_reads(found: Result<Displays, Diagnostic>, figures: [u32; 9], polarities: &str) {
    let timing = only(found).unwrap_or_else(|error| panic!("{error}"));
    assert_eq!(
        (timing.figures(), &levels(&timing)[..]),
        (figures, polarities)
    );
}

/// The only display of a text.
#[track_caller]
fn display(text: &str) -> FoundDisplay {
    let mut found = read_text(text).unwrap_or_else(|error| panic!("{error}"));
    assert_eq!(found.displays.len(), 1, "{found:?}");
    found.displays.remove(0)
}

/// What can be seen of a sequence, as in `reset 10 120; 3A 55; 11 W120`.
#[track_caller]
fn sent(display: &FoundDisplay) -> String {
    let visible = &display.init.sequence().expect("a sequence").visible;
    let reset = visible
        .reset
        .map(|it| format!("reset {} {}", it.low_ms, it.wait_ms));
    let commands = visible.commands.iter().map(|it| {
        let bytes = [it.command].into_iter().chain(it.data.iter().copied());
        let delay = (it.delay_ms > 0).then(|| format!("W{}", it.delay_ms));
        let words: Vec<String> = bytes
            .map(|byte| format!("{byte:02X}"))
            .chain(delay)
            .collect();
        words.join(" ")
    });
    reset
        .into_iter()
        .chain(commands)
        .collect::<Vec<_>>()
        .join("; ")
}

/// Why a part of the sequence cannot be seen.
#[track_caller]
fn unseen(display: &FoundDisplay) -> String {
    let unseen = display
        .init
        .sequence()
        .and_then(|it| it.unseen.as_ref())
        .expect("an unseen part");
    unseen
        .fault
        .as_ref()
        .map_or(unseen.what.clone(), Diagnostic::to_string)
}

#[track_caller]
fn gpio(display: &FoundDisplay) -> panel_spec::board::Gpio {
    display
        .host
        .gpio
        .clone()
        .expect("pins")
        .unwrap_or_else(|error| panic!("{error}"))
}

/// The advice for a horizontal back porch of 4, with one polarity turned over.
#[track_caller]
fn advice(found: Result<Displays, Diagnostic>, signal: Signal) -> Vec<String> {
    let display = found.unwrap().displays.remove(0);
    let timing = display.timing.unwrap();
    let mut wanted = timing.clone();
    wanted.h.back_porch = 4.into();
    wanted.levels[signal] = Level::Known(timing.levels[signal] == Level::Known(false));
    display.notation.changes(&timing, &wanted)
}

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(result: Result<T, Diagnostic>, cause: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(cause), "no `{cause}` in: {message}");
}

#[track_caller]
fn assert_warns(found: &Displays, cause: &str) {
    let is_it = |warning: &Diagnostic| warning.to_string().contains(cause);
    assert!(
        found.warnings.iter().any(is_it),
        "no `{cause}` in {:?}",
        found.warnings
    );
}

#[test]
fn an_unknown_format_gets_the_list_of_what_is_read() {
    for format in [
        "device-tree source",
        "ESPHome",
        "config.txt",
        "an EDID",
        "modelines",
    ] {
        assert_refused(read_text("fn main() { let porch = 40; }"), format);
    }
}
