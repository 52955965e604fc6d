//! A Raspberry Pi's `config.txt`.

pub(super) mod write;
