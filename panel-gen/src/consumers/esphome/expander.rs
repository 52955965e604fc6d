//! The components of the expanders.

use panel_spec::board::ExpanderChip;

/// Each chip, and the address that it has unless it is given one.
#[cfg(feature = "read")]
pub(super) const CHIPS: [(ExpanderChip, Option<u8>); 4] = [
    (ExpanderChip::Ch422g, None),
    (ExpanderChip::Pca9554, Some(0x20)),
    (ExpanderChip::Xl9535, Some(0x20)),
    (ExpanderChip::Pi4ioe5v6408, Some(0x43)),
];

pub(super) fn key(chip: ExpanderChip) -> String {
    chip.name().to_ascii_lowercase()
}

/// The XL9535's second port is numbered from 10.
pub(super) fn number(chip: ExpanderChip, line: u8) -> u8 {
    match (chip, line) {
        (ExpanderChip::Xl9535, 8..) => line + 2,
        _ => line,
    }
}
