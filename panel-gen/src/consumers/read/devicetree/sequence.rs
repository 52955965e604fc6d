//! What a panel's node shows of the commands that its driver sends.

use panel_import::display::FoundInit;

use super::site::Site;

/// The drivers that know no commands of any panel. Rockchip's take them from the node, and
/// `rockchip::read` adds those.
const GENERIC: [&str; 4] = [
    "panel-dpi",
    "simple-panel",
    "simple-panel-dsi",
    "ti,tilcdc,panel",
];

pub(crate) fn of_generic_panel(site: &Site) -> FoundInit {
    // A driver of the panel's own is named first, and wins.
    match site
        .holder
        .string("compatible")
        .filter(|first| GENERIC.contains(first))
    {
        Some(name) => FoundInit::NoCommands(format!("the driver for \"{name}\" sends no commands")),
        None => FoundInit::NotStated,
    }
}
