//! ESP-IDF's names for the porches, which the libraries on it have kept.

use panel_core::Timing;

/// The front porch, sync and back porch.
pub(crate) const ACROSS: [&str; 3] = ["hsync_front_porch", "hsync_pulse_width", "hsync_back_porch"];
pub(crate) const DOWN: [&str; 3] = ["vsync_front_porch", "vsync_pulse_width", "vsync_back_porch"];

/// The clock, then the size, front porch, sync and back porch across, then down.
pub(crate) const fn field_names(
    clock: &'static str,
    width: &'static str,
    height: &'static str,
) -> [&'static str; 9] {
    let ([h_front, h_sync, h_back], [v_front, v_sync, v_back]) = (ACROSS, DOWN);
    [
        clock, width, h_front, h_sync, h_back, height, v_front, v_sync, v_back,
    ]
}

/// A timing's figures, in the order of [`field_names`].
pub(crate) fn figures(timing: &Timing) -> [u32; 9] {
    let Timing { h, v, .. } = *timing;
    let counts = [
        h.active,
        h.front_porch,
        h.sync,
        h.back_porch,
        v.active,
        v.front_porch,
        v.sync,
        v.back_porch,
    ];
    std::array::from_fn(|index| match index {
        0 => timing.pixel_clock.hz(),
        _ => counts[index - 1].into(),
    })
}
