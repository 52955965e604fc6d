//! Names: those made from a part, and those by which flags spell a kind.

use panel_core::{Bus, ColorOrder, DsiFormat, DsiMode, Edge, Level, LvdsMapping::*, Mode, Scan};

/// Runs of ASCII letters and digits, with one separator between them.
fn words(text: &str, separator: impl Fn(char) -> char) -> String {
    let mut out = String::with_capacity(text.len());
    let mut pending: Option<char> = None;
    for c in text.chars() {
        if c.is_ascii_alphanumeric() {
            out.extend(pending.take());
            out.push(c);
        } else if !out.is_empty() {
            pending = Some(separator(c));
        }
    }
    out
}

/// A file name without extension, in lower case, that cannot leave its folder.
pub fn stem(name: &str) -> String {
    words(name, |c| if c == '-' { '-' } else { '_' }).to_ascii_lowercase()
}

/// The later part of an identifier, in upper case. It may be empty or start with a digit.
pub fn word(name: &str) -> String {
    words(name, |_| '_').to_ascii_uppercase()
}

/// The start of an identifier that is legal in C, Verilog, VHDL and Python, without the last `_`.
pub fn prefix(name: &str) -> String {
    let word = word(name);
    if word.starts_with(|c: char| c.is_ascii_digit()) {
        format!("PANEL_{word}")
    } else {
        word
    }
}

/// A kind that a flag or a macro argument can name.
pub trait Named: Copy + PartialEq + 'static {
    const NAMES: &[(&str, Self)];

    fn name(self) -> &'static str {
        Self::NAMES
            .iter()
            .find(|(_, value)| *value == self)
            .map_or("unknown", |(name, _)| name)
    }
}

impl Named for Mode {
    const NAMES: &[(&str, Self)] = &[
        ("de", Self::De),
        ("sync", Self::Sync),
        ("sync-de", Self::SyncDe),
    ];
}

impl Named for Edge {
    const NAMES: &[(&str, Self)] = &[("rising", Self::Rising), ("falling", Self::Falling)];
}

impl Named for Level {
    const NAMES: &[(&str, Self)] = &[
        ("low", Self::Low),
        ("high", Self::High),
        ("open", Self::Open),
    ];
}

impl Named for Scan {
    const NAMES: &[(&str, Self)] = &[
        ("normal", Self::Normal),
        ("mirror-x", Self::MirrorX),
        ("mirror-y", Self::MirrorY),
        ("rotate-180", Self::Rotate180),
    ];
}

impl Named for ColorOrder {
    const NAMES: &[(&str, Self)] = &[
        ("rgb", Self::Rgb),
        ("bgr", Self::Bgr),
        ("grb", Self::Grb),
        ("brg", Self::Brg),
    ];
}

impl Named for DsiFormat {
    const NAMES: &[(&str, Self)] = &[
        ("rgb888", Self::Rgb888),
        ("rgb666", Self::Rgb666),
        ("rgb666-packed", Self::Rgb666Packed),
        ("rgb565", Self::Rgb565),
    ];
}

impl Named for DsiMode {
    const NAMES: &[(&str, Self)] = &[
        ("burst", Self::Burst),
        ("sync-pulses", Self::SyncPulses),
        ("sync-events", Self::SyncEvents),
        ("command", Self::Command),
    ];
}

impl Named for Bus {
    const NAMES: &[(&str, Self)] = &[
        ("rgb565", Self::Rgb565),
        ("rgb666", Self::Rgb666),
        ("rgb666-padded", Self::Rgb666Padded),
        ("rgb888", Self::Rgb888),
        ("gray8", Self::Gray8),
        ("serial-rgb888", Self::SerialRgb888),
        ("serial-rgb888-delta", Self::SerialRgb888Delta),
        ("lvds-vesa-24", Self::Lvds(Vesa24)),
        ("lvds-jeida-24", Self::Lvds(Jeida24)),
        ("lvds-jeida-18", Self::Lvds(Jeida18)),
        ("lvds", Self::Lvds(Unknown)),
        ("dual-lvds-vesa-24", Self::DualLvds(Vesa24)),
        ("dual-lvds-jeida-24", Self::DualLvds(Jeida24)),
        ("dual-lvds-jeida-18", Self::DualLvds(Jeida18)),
        ("dual-lvds", Self::DualLvds(Unknown)),
        ("edp", Self::Edp(0)),
        ("edp-1", Self::Edp(1)),
        ("edp-2", Self::Edp(2)),
        ("edp-4", Self::Edp(4)),
        ("edp-8", Self::Edp(8)),
        ("dsi", Self::Dsi(0)),
        ("dsi-1", Self::Dsi(1)),
        ("dsi-2", Self::Dsi(2)),
        ("dsi-3", Self::Dsi(3)),
        ("dsi-4", Self::Dsi(4)),
        ("dsi-6", Self::Dsi(6)),
        ("dsi-8", Self::Dsi(8)),
    ];
}
