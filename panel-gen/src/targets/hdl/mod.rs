//! Output for FPGAs.

mod checks;
pub(super) mod litex;
pub(super) mod monitor;
pub(super) mod parameters;

use panel_core::{Level, PinRole};
use panel_spec::Resolved;
use serde::Serialize;

/// HSYNC, VSYNC or DE.
#[derive(Serialize)]
struct Wire {
    /// As generated names spell it, in lower case.
    name: &'static str,
    /// What datasheets call it, in upper case.
    words: &'static [&'static str],
    active_high: bool,
    /// Whether the panel reads it in this mode.
    is_used: bool,
    /// Its level between pulses. An unused wire stays there, and a strap may say where that is.
    idle_high: bool,
}

fn wires(panel: &Resolved) -> [Wire; 3] {
    let (polarity, mode) = (&panel.polarity, panel.mode);
    let pins = || {
        panel
            .sheet
            .data
            .connectors
            .iter()
            .flat_map(|connector| &connector.pins)
    };
    let wire =
        |name, words: &'static [&'static str], role: PinRole, active_high: bool, is_used: bool| {
            let is_this = |pin: &str| match pins().find(|known| known.name.value == pin) {
                Some(known) => known.is == role,
                None => words.iter().any(|word| word.eq_ignore_ascii_case(pin)),
            };
            let strap = panel
                .straps
                .iter()
                .find(|strap| strap.chosen && strap.level != Level::Open && is_this(&strap.pin));
            let idle_high = strap
                .filter(|_| !is_used)
                .map_or(!active_high, |strap| strap.level == Level::High);
            Wire {
                name,
                words,
                active_high,
                is_used,
                idle_high,
            }
        };
    [
        wire(
            "hsync",
            &["HSYNC", "HS", "HSD", "HORIZONTAL"],
            PinRole::HSync,
            polarity.hsync.is_high(),
            mode.uses_syncs(),
        ),
        wire(
            "vsync",
            &["VSYNC", "VS", "VSD", "VERTICAL"],
            PinRole::VSync,
            polarity.vsync.is_high(),
            mode.uses_syncs(),
        ),
        wire(
            "de",
            &["DE", "DEN", "ENAB", "ENABLE"],
            PinRole::De,
            polarity.de.is_high(),
            mode.uses_de(),
        ),
    ]
}

/// HDL tools obey a comment that starts with one of these.
const PRAGMAS: [&str; 13] = [
    "altera",
    "ambit",
    "cadence",
    "exemplar",
    "pragma",
    "psl",
    "rtl_synthesis",
    "synopsys",
    "synplify",
    "synthesis",
    "translate_",
    "verilator",
    "xilinx",
];

/// Keeps each comment that starts with `mark` from being a pragma, since it may hold a file's text.
/// The templates' own pragmas are block comments.
fn without_pragmas(code: &str, mark: &str) -> String {
    let lines = code.split_inclusive('\n').map(|line| {
        let text = line
            .split_once(mark)
            .map_or("", |(_, text)| text.trim_start());
        let lower = text.to_ascii_lowercase();
        let dash = if PRAGMAS.iter().any(|word| lower.starts_with(word)) {
            "- "
        } else {
            ""
        };
        format!("{}{dash}{text}", &line[..line.len() - text.len()])
    });
    lines.collect()
}

/// An LVDS panel has no CK, HSYNC, VSYNC or DE pin: those are the wires into the serializer.
fn is_lvds(panel: &Resolved) -> bool {
    panel.bus.is_some_and(|bus| bus.lvds_mapping().is_some())
}
