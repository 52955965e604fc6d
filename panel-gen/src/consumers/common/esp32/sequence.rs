//! What the targets for ESP32 software need to know about an init sequence.

use panel_core::ColorOrder;
use panel_spec::dcs::{BGR_BIT, Dcs};
use panel_spec::init::{Init, InitCommand};
use panel_spec::sheet::Step;
use panel_spec::{Diagnostic, Resolved};

use crate::page::Page;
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

/// The commands for a table that has only some delays. `held_ms` gives the one that it has for a
/// command, and what is still owed after that follows a NOP.
pub(crate) fn with_held_delays(
    page: &mut Page<'_>,
    init: &Init,
    held_ms: fn(&InitCommand) -> u16,
) -> Vec<InitCommand> {
    let mut commands = Vec::new();
    for command in &init.commands {
        let mut next = Some(command.clone());
        while let Some(mut command) = next {
            let owed_ms = command.delay_ms;
            command.delay_ms = held_ms(&command);
            let rest_ms = owed_ms.saturating_sub(command.delay_ms);
            next = (rest_ms > 0).then(|| Dcs::Nop.with(&[]).then_wait(rest_ms));
            commands.push(command);
        }
    }
    if commands != init.commands {
        page.not_kept("the init sequence's exact delays: some are longer, or go on after a NOP");
    }
    commands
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
    let is_swapped_by_ic = panel.init.as_ref()?.outcome().address_mode & BGR_BIT != 0;
    (is_swapped_by_ic && panel.color_order == ColorOrder::Bgr).then(|| {
        Diagnostic::warning(
            "red and blue are swapped twice: by the colour order, and by the BGR bit of the init \
             sequence's command 0x36",
        )
        .hint("if they are swapped on the screen, take `color_order` out")
    })
}
