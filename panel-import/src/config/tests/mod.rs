mod blob;
mod hostile;
mod modeline;
mod source;

use std::path::Path;

use super::*;

/// Stock VGA: 25.175 MHz, 640 + 16/96/48 and 480 + 10/2/33.
const VGA: &str =
    "clock-frequency = <25175000>; hactive = <640>; hfront-porch = <16>; hsync-len = <96>;
    hback-porch = <48>; vactive = <480>; vfront-porch = <10>; vsync-len = <2>; vback-porch = <33>;";
const VGA_NUMBERS: [u32; 9] = [25_175_000, 640, 16, 96, 48, 480, 10, 2, 33];

fn numbers(timing: &ExistingTiming) -> [u32; 9] {
    timing.triplets().map(|triplet| triplet.typ)
}

fn read_content(content: &Content) -> Result<Found, Diagnostic> {
    crate::timings(content, &Options::default()).map_err(|mut error| error.diagnostics.remove(0))
}

fn read_bytes(name: &Path, bytes: &[u8]) -> Result<Found, Diagnostic> {
    read_content(&Content::from_bytes(name, bytes))
}

fn read_file(path: &Path) -> Result<Found, Diagnostic> {
    read_content(&Content::from_file(path).map_err(cause)?)
}

/// Reads source in which `VGA;` stands for the properties of stock VGA.
fn read_source(text: &str) -> Result<Found, Diagnostic> {
    read_bytes(Path::new("board.dts"), text.replace("VGA;", VGA).as_bytes())
}

fn only(found: Result<Found, Diagnostic>) -> Result<ExistingTiming, Diagnostic> {
    let mut entries = found?.entries;
    assert_eq!(entries.len(), 1, "{entries:?}");
    entries.remove(0).timing
}

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(result: Result<T, Diagnostic>, cause: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(cause), "no `{cause}` in: {message}");
}
