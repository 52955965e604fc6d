//! The commands that a panel's node has its driver send.

use panel_import::display::{FoundInit, FoundSequence, Unseen};
use panel_import::syntax::devicetree::{Node, Payload};
use panel_import::syntax::place::{Fault, excerpt};
use panel_import::vendor::{self, Sequence};

use super::site::Site;

const INIT: &str = "panel-init-sequence";
const EXIT: &str = "panel-exit-sequence";
const RESET_LOW: &str = "reset-delay-ms";
const RESET_WAIT: &str = "init-delay-ms";
pub(super) const PROPERTIES: [&str; 2] = [INIT, EXIT];

/// The drivers that know no commands of any panel. Rockchip's take them from the node.
const GENERIC: [&str; 4] = [
    "panel-dpi",
    "simple-panel",
    "simple-panel-dsi",
    "ti,tilcdc,panel",
];

pub(crate) fn of_generic_panel(site: &Site) -> FoundInit {
    let panel = site.holder;
    if !panel.has(INIT) {
        // A driver of the panel's own is named first, and wins.
        return match panel
            .string("compatible")
            .filter(|first| GENERIC.contains(first))
        {
            Some(name) => {
                FoundInit::NoCommands(format!("the driver for \"{name}\" sends no commands"))
            }
            None => FoundInit::NotStated,
        };
    }
    let source = format!("{}, {INIT} of {}", file_name(panel), excerpt(&panel.name));
    let mut sequence = FoundSequence::new(source, None);
    if panel.has("reset-gpios") {
        let [low, wait] = [RESET_LOW, RESET_WAIT].map(|name| {
            panel
                .cell(name)
                .and_then(|ms| ms.try_into().ok())
                .unwrap_or(0)
        });
        sequence.pulse_reset(low, wait);
    }
    match packets(panel) {
        Ok(part) => sequence.send_all(part),
        Err(fault) => sequence.send_unseen(Unseen {
            what: format!("`{INIT}` cannot be read"),
            fault: Some(fault.into()),
            ..Unseen::default()
        }),
    }
    FoundInit::Sent(sequence)
}

fn file_name(node: &Node) -> &str {
    node.place
        .file()
        .rsplit(['/', '\\'])
        .next()
        .unwrap_or_default()
}

fn packets(panel: &Node) -> Result<Sequence, Fault> {
    let bytes = |name: &str| match panel.known(name)? {
        None => Ok(&[][..]),
        Some(property) => match &property.value {
            Payload::Bytes(bytes) => Ok(&bytes[..]),
            _ => Err(property
                .place
                .fault(format!("`{name}` must be bytes in square brackets"))),
        },
    };
    vendor::rockchip(bytes(INIT)?, bytes(EXIT)?)
        .map_err(|why| panel.properties[INIT].place.fault(why))
}
