//! ESP-IDF's `esp_lcd`.

pub(super) mod write;
