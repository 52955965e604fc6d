//! What the targets for ESP32 software need to know about an init sequence.

use panel_core::ColorOrder;
use panel_spec::dcs::{BGR_BIT, Outcome};
use panel_spec::init::Init;
use panel_spec::sheet::Step;
use panel_spec::{Diagnostic, Resolved};

use crate::text::hex_bytes;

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
    let is_swapped_by_ic = Outcome::of(&panel.init.as_ref()?.commands).address_mode & BGR_BIT != 0;
    (is_swapped_by_ic && panel.color_order == ColorOrder::Bgr).then(|| {
        Diagnostic::warning(
            "red and blue are swapped twice: by the colour order, and by the BGR bit of the init \
             sequence's command 0x36",
        )
        .hint("if they are swapped on the screen, take `color_order` out")
    })
}
