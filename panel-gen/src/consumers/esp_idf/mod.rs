//! ESP-IDF's `esp_lcd`.

#[cfg(feature = "read")]
pub(super) mod read;
pub(super) mod write;
