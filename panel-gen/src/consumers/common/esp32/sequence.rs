//! What the targets for ESP32 software need to know about an init sequence.

use panel_core::{Bus, ColorOrder};
use panel_spec::init::{Init, InitCommand};
use panel_spec::sheet::Step;
use panel_spec::{Diagnostic, Resolved};

use crate::text::hex_bytes;

// The standard commands of MIPI DCS.
const SOFT_RESET: u8 = 0x01;
const SLEEP_OUT: u8 = 0x11;
const INVERSION_OFF: u8 = 0x20;
const INVERSION_ON: u8 = 0x21;
const DISPLAY_ON: u8 = 0x29;
const ADDRESS_MODE: u8 = 0x36;
const PIXEL_FORMAT: u8 = 0x3A;
/// The bit of the address mode that swaps red and blue.
pub(crate) const BGR_BIT: u8 = 0x08;

/// Many ICs have pages of registers, and select one with the last byte of this command.
const SELECT_PAGE: u8 = 0xFF;
/// How the ST7701's form of it starts. That IC takes the standard commands on every page.
const ST7701_PAGE_KEY: [u8; 2] = [0x77, 0x01];

/// The standard settings that a sequence leaves in the IC.
#[derive(Default)]
pub(crate) struct Outcome {
    pub pixel_format: Option<u8>,
    pub address_mode: u8,
    pub is_inverted: bool,
    /// A page is selected on which the standard commands' numbers are the vendor's own registers.
    pub is_on_vendor_page: bool,
}

impl Outcome {
    pub fn of(init: &Init) -> Self {
        let mut outcome = Self::default();
        let is_same_page = |_: &InitCommand, next: &InitCommand| next.command != SELECT_PAGE;
        for page in init.commands.chunk_by(is_same_page) {
            outcome.is_on_vendor_page = is_vendor_page(page);
            if !outcome.is_on_vendor_page {
                page.iter().for_each(|command| outcome.apply(command));
            }
        }
        outcome
    }

    fn apply(&mut self, InitCommand { command, data, .. }: &InitCommand) {
        match (*command, &data[..]) {
            (SOFT_RESET, _) => *self = Self::default(),
            (INVERSION_OFF, _) => self.is_inverted = false,
            (INVERSION_ON, _) => self.is_inverted = true,
            (ADDRESS_MODE, [mode, ..]) => self.address_mode = *mode,
            (PIXEL_FORMAT, [format, ..]) => self.pixel_format = Some(*format),
            _ => {}
        }
    }

    /// The width of the IC's RGB input: as the sequence sets it, or else that of the panel's bus.
    pub fn bits_per_pixel(&self, bus: Option<Bus>) -> Option<u8> {
        let Some(format) = self.pixel_format else {
            return bus.map(Bus::bits_per_pixel);
        };
        match (format >> 4) & 7 {
            5 => Some(16),
            6 => Some(18),
            7 => Some(24),
            _ => None,
        }
    }
}

/// Whether these commands start by selecting a page other than 0. If they also wake the panel, the
/// IC has another use for that command, and takes the standard ones.
fn is_vendor_page(commands: &[InitCommand]) -> bool {
    let selects_one = |first: &InitCommand| {
        first.command == SELECT_PAGE
            && first.data.last().is_some_and(|&page| page != 0)
            && !first.data.starts_with(&ST7701_PAGE_KEY)
    };
    let wakes =
        |it: &InitCommand| matches!(it.command, SLEEP_OUT | DISPLAY_ON) && it.data.is_empty();
    commands.first().is_some_and(selects_one) && !commands.iter().any(wakes)
}

/// The least wait before a step of the power-on sequence, in whole milliseconds.
pub(crate) fn wait_before_ms(panel: &Resolved, step: &Step) -> u32 {
    let wait = panel.power.on.iter().find(|wait| wait.action == *step);
    let least = wait.and_then(|wait| wait.min_wait);
    least.map_or(0, |least| least.us().div_ceil(1000))
}

/// The wait before the first command, which both the sequence and the power steps may demand.
pub(crate) fn first_wait_ms(panel: &Resolved, init: &Init) -> u32 {
    wait_before_ms(panel, &Step::Init).max(init.wait_ms.into())
}

/// A delay as the parts that one byte can hold.
pub(crate) fn byte_delays(ms: u32) -> impl Iterator<Item = u32> {
    const LONGEST: u32 = u8::MAX as u32;
    (0..ms.div_ceil(LONGEST)).map(move |part| (ms - part * LONGEST).min(LONGEST))
}

/// Bytes in hexadecimal, eight to a row.
pub(crate) fn byte_rows(bytes: &[u8]) -> Vec<String> {
    bytes.chunks(8).map(hex_bytes).collect()
}

/// Refuses a command with more data than the library's length field counts.
pub(crate) fn check_lengths(init: &Init, library: &str, most: usize) -> Result<(), Diagnostic> {
    let Some(long) = init.commands.iter().find(|it| it.data.len() > most) else {
        return Ok(());
    };
    let message = format!(
        "{library} takes at most {most} bytes of data for a command, and 0x{:02X} has {}",
        long.command,
        long.data.len()
    );
    Err(Diagnostic::error(message).hint("`arduino-gfx` and `esp-idf` take any length"))
}

/// A warning if both the board's colour order and the sequence swap red and blue.
pub(crate) fn double_swap(panel: &Resolved) -> Option<Diagnostic> {
    let is_swapped_by_ic = Outcome::of(panel.init.as_ref()?).address_mode & BGR_BIT != 0;
    (is_swapped_by_ic && panel.color_order == ColorOrder::Bgr).then(|| {
        Diagnostic::warning(
            "red and blue are swapped twice: by the colour order, and by the BGR bit of the init \
             sequence's command 0x36",
        )
        .hint("if they are swapped on the screen, take `color_order` out")
    })
}
