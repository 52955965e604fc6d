//! Whether an ESP32-S3's PSRAM can hold a frame, and send it as fast as the panel takes it.

use panel_core::{Quantity, Relation, Timing};
use panel_spec::load::controller;
use panel_spec::timing::mhz;
use panel_spec::{Diagnostic, Resolved};

use super::is_esp32p4;
use crate::page::Page;

/// What most boards with an RGB panel have.
pub(crate) const USUAL: &str = "octal-psram";
const QUAD: &str = "quad-psram";
/// The chips with quad PSRAM in their package, such as the ESP32-S3R2, have this much.
const QUAD_BYTES: u64 = 2 << 20;

/// The highest pixel clock that a memory feeds, about.
fn ceiling_hz(memory: &str) -> Option<u32> {
    controller::clock_ceiling("esp32s3", memory)
}

pub(crate) fn check(page: &mut Page<'_>) {
    let (panel, timing) = (page.panel, page.timing);
    if is_esp32p4(panel) {
        return;
    }
    let memory = panel.board.memory.as_deref();
    let bytes = timing.framebuffer_bytes(16);
    if bytes > QUAD_BYTES && memory == Some(QUAD) {
        let message = format!(
            "a frame takes {} KiB, and an ESP32-S3's quad PSRAM mostly has {}",
            bytes.div_ceil(1024),
            QUAD_BYTES / 1024
        );
        page.warnings.push(Diagnostic::warning(message));
    }
    // The controller has judged the clock for a memory that the board names.
    if memory.is_some() {
        return;
    }
    let is_too_fast = |&ceiling: &u32| timing.pixel_clock.hz() > ceiling;
    if let Some(warning) = too_fast_for_any(panel, &timing) {
        page.warnings.push(warning);
    } else if let Some(ceiling) = ceiling_hz(QUAD).filter(is_too_fast) {
        let most = mhz(ceiling);
        page.must(format!(
            "Use octal PSRAM: quad PSRAM feeds only about {most}."
        ));
    } else if bytes > QUAD_BYTES {
        page.must(format!(
            "Have PSRAM for a frame of {} KiB.",
            bytes.div_ceil(1024)
        ));
    }
}

/// The warning for a clock that even the usual memory cannot feed.
pub(crate) fn too_fast_for_any(panel: &Resolved, timing: &Timing) -> Option<Diagnostic> {
    let asked = timing.pixel_clock.hz();
    let ceiling = ceiling_hz(USUAL).filter(|&ceiling| asked > ceiling)?;
    let message = format!(
        "{} is above the ceiling of an ESP32-S3 with octal PSRAM, about {}, so the picture will \
         drift or tear",
        mhz(asked),
        mhz(ceiling)
    );
    let forbids_it = panel.rules.limits.iter().find(|limit| {
        let constraint = &limit.constraint;
        (constraint.quantity, constraint.relation) == (Quantity::PixelClock, Relation::AtLeast)
            && constraint.bound.constant > ceiling.into()
    });
    let clock = format!("--clock {}", mhz(ceiling).replace(' ', ""));
    let slower = match forbids_it {
        Some(limit) => format!(
            "most boards run such a panel below its datasheet's minimum: add `{clock} --waive {}`",
            crate::text::shell_word(&limit.symbol)
        ),
        None => format!("add `{clock}`, with `--waive` for a row that forbids it"),
    };
    let memory = "name the board's PSRAM with `--controller esp32s3 --memory NAME`";
    Some(Diagnostic::warning(message).hint(slower).hint(memory))
}
