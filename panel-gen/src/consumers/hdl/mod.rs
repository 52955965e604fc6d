//! Output for FPGAs.

mod checks;
pub(super) mod litex;
pub(super) mod monitor;
pub(super) mod parameters;
pub(super) mod pll;
pub(super) mod sdc;

use panel_core::{Active, Level, PinRole};
use panel_spec::Resolved;
use panel_spec::resolve::Wire;
use serde::Serialize;

/// How a design drives HSYNC, VSYNC or DE.
#[derive(Serialize)]
struct ControlWire {
    /// As generated names spell it, in lower case.
    name: String,
    active_high: bool,
    /// Whether the panel reads it in this mode.
    is_used: bool,
    /// Its level between pulses. An unused wire stays there, and a strap may say where that is.
    idle_high: bool,
}

impl ControlWire {
    fn new(panel: &Resolved, wire: Wire, role: PinRole, active: Active) -> Self {
        let connectors = &panel.sheet.data.connectors;
        let is_this = |pin: &str| {
            let mut pins = connectors.iter().flat_map(|connector| &connector.pins);
            match pins.find(|known| known.name.value == pin) {
                Some(known) => known.is == role,
                None => wire
                    .words()
                    .iter()
                    .any(|word| word.eq_ignore_ascii_case(pin)),
            }
        };
        let is_used = wire.is_read_in(panel.mode);
        let mut tied = panel
            .straps
            .iter()
            .filter(|strap| strap.chosen && strap.level != Level::Open);
        let idle_high = match tied.find(|strap| !is_used && is_this(&strap.pin)) {
            Some(strap) => strap.level == Level::High,
            None => !active.is_high(),
        };
        Self {
            name: wire.words()[0].to_ascii_lowercase(),
            active_high: active.is_high(),
            is_used,
            idle_high,
        }
    }
}

fn wires(panel: &Resolved) -> [ControlWire; 3] {
    let polarity = &panel.polarity;
    [
        ControlWire::new(panel, Wire::HSync, PinRole::HSync, polarity.hsync),
        ControlWire::new(panel, Wire::VSync, PinRole::VSync, polarity.vsync),
        ControlWire::new(panel, Wire::De, PinRole::De, polarity.de),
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
    let mut safe = String::with_capacity(code.len());
    for line in code.split_inclusive('\n') {
        let text = line
            .split_once(mark)
            .map_or("", |(_, text)| text.trim_start());
        let lower = text.to_ascii_lowercase();
        let is_pragma = PRAGMAS.iter().any(|word| lower.starts_with(word));
        let dash = if is_pragma { "- " } else { "" };
        safe.extend([&line[..line.len() - text.len()], dash, text]);
    }
    safe
}
