//! What the readers of the ESP32's libraries share.

/// The front porch, sync and back porch, by the names that LovyanGFX and ESPHome also use.
pub(crate) const ACROSS: [&str; 3] = ["hsync_front_porch", "hsync_pulse_width", "hsync_back_porch"];
pub(crate) const DOWN: [&str; 3] = ["vsync_front_porch", "vsync_pulse_width", "vsync_back_porch"];

/// The names of [`FoundTiming::figures`] in a library that has ESP-IDF's for the porches.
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
