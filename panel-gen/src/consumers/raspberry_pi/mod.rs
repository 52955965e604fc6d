//! A Raspberry Pi's `config.txt`.

#[cfg(feature = "read")]
pub(super) mod read;
pub(super) mod write;
