//! The LovyanGFX library.

#[cfg(feature = "read")]
pub(super) mod read;
pub(super) mod short_porches;
pub(super) mod write;

use panel_core::Timing;

/// The library holds each porch and pulse in an `int8_t`.
const LARGEST_PORCH: u16 = i8::MAX as u16;

/// Its lines start at multiples of four pixels in memory, but are sent with no gap.
pub(super) fn width_refusal(timing: &Timing) -> Option<String> {
    let width = timing.h.active;
    (!width.is_multiple_of(4))
        .then(|| format!("LovyanGFX takes a width that is a multiple of 4, not {width}"))
}
