//! The bus that a device tree gives a panel, in each driver's properties.

use panel_core::{Bus, Link, LvdsMapping};
use panel_import::display::FoundTiming;
use panel_import::syntax::devicetree::Node;
use panel_import::syntax::place::excerpt;

use super::site::Site;
use crate::consumers::linux::media_bus;

pub(crate) const PROPERTIES: [&str; 17] = [
    "data-mapping",
    "bus-format",
    "dual-lvds-odd-pixels",
    "dual-lvds-even-pixels",
    "fsl,data-mapping",
    "fsl,data-width",
    "fsl,dual-channel",
    "split-mode",
    "interface-pix-fmt",
    "rockchip,data-mapping",
    "rockchip,data-width",
    "rockchip,output",
    "dual-channel",
    "dsi,lanes",
    "dsi-lanes",
    "panel-dsi-lanes",
    "dsi-lane-num",
];

const LANES: [&str; 4] = ["dsi,lanes", "dsi-lanes", "panel-dsi-lanes", "dsi-lane-num"];

/// Linux's name for each mapping, then the name and width by which vendors' drivers give it.
const MAPPINGS: [(LvdsMapping, &str, &str, u32); 3] = [
    (LvdsMapping::Jeida18, "jeida-18", "spwg", 18),
    (LvdsMapping::Jeida24, "jeida-24", "jeida", 24),
    (LvdsMapping::Vesa24, "vesa-24", "spwg", 24),
];

#[derive(Clone, Copy)]
pub(crate) struct LinkReader {
    /// Sets the bus of a timing.
    pub read: fn(&Site, &mut FoundTiming),
    /// The properties that give the LVDS mapping and link count, or the lanes, of a timing.
    pub settings: fn(&FoundTiming) -> Vec<String>,
}

pub(crate) const NONE: LinkReader = LinkReader {
    read: |_, _| {},
    settings: |_| Vec::new(),
};

pub(crate) const PANEL: LinkReader = LinkReader {
    read: read_panel,
    settings: |timing| {
        let mapping =
            mapping_row(timing).map(|(_, name, ..)| format!("data-mapping = \"{name}\";"));
        let links = match Link::of(timing.bus) {
            Link::DualLvds => "/* two ports: dual-lvds-odd-pixels and dual-lvds-even-pixels */",
            _ => "/* one port, with no dual-lvds- property */",
        };
        mapping.into_iter().chain([links.to_owned()]).collect()
    },
};

pub(crate) const LDB: LinkReader = LinkReader {
    read: read_ldb,
    settings: |timing| {
        let mut settings = Vec::new();
        if let Some((.., name, width)) = mapping_row(timing) {
            settings.push(format!("fsl,data-mapping = \"{name}\";"));
            settings.push(format!("fsl,data-width = <{width}>;"));
        }
        settings.push(match Link::of(timing.bus) {
            Link::DualLvds => "fsl,dual-channel; /* in the LDB's node */".to_owned(),
            _ => "/delete-property/ fsl,dual-channel; /* in the LDB's node */".to_owned(),
        });
        settings
    },
};

pub(crate) const ROCKCHIP: LinkReader = LinkReader {
    read: read_rockchip,
    settings: |timing| {
        let format = media_bus::lvds_name(timing.bus).map(|name| format!("bus-format = <{name}>;"));
        format.into_iter().chain((PANEL.settings)(timing)).collect()
    },
};

pub(crate) const IMX_PARALLEL: LinkReader = LinkReader {
    read: |site, timing| {
        timing.bus = match site.holder.string("interface-pix-fmt") {
            Some("rgb24") => Some(Bus::Rgb888),
            Some("rgb565") => Some(Bus::Rgb565),
            Some(other) => {
                let left_out = format!("interface-pix-fmt = {}", excerpt(other));
                timing.omitted.push(left_out);
                None
            }
            None => None,
        };
    },
    ..NONE
};

pub(crate) const DSI: LinkReader = LinkReader {
    read: |site, timing| {
        let lanes = LANES.iter().find_map(|name| site.holder.cell(name));
        timing.bus = Some(Bus::Dsi(lane_count(lanes)));
    },
    settings: |timing| match timing.bus {
        Some(Bus::Dsi(lanes)) => vec![format!("dsi,lanes = <{lanes}>;")],
        _ => Vec::new(),
    },
};

pub(crate) const EDP: LinkReader = LinkReader {
    read: |_, timing| timing.bus = Some(Bus::Edp(0)),
    ..NONE
};

/// 0 is "not stated".
pub(crate) fn lane_count(cell: Option<u32>) -> u8 {
    cell.and_then(|lanes| lanes.try_into().ok()).unwrap_or(0)
}

/// Whether a compatible or a node's name has this word between its separators.
fn mentions(node: &Node, word: &str) -> bool {
    let has_word = |name: &str| name.split([',', '-', '_']).any(|part| part == word);
    node.is_compatible(has_word) || node.base_name() == word
}

/// A bridge also hangs on a DSI host, and its panel is not a DSI one.
pub(crate) fn is_dsi(site: &Site) -> bool {
    let host = site.holder.parent.map(|parent| &site.tree[parent]);
    let is_on_host =
        host.is_some_and(|host| mentions(host, "dsi") || host.base_name() == "mipi-dsi");
    !site.holder_is(&["panel-lvds", "panel-dpi"])
        && (site.holder_has(&LANES) || mentions(site.holder, "dsi") || is_on_host)
}

pub(crate) fn is_edp(site: &Site) -> bool {
    site.holder_has(&["no-hpd", "hpd-gpios"])
        || site
            .chain()
            .any(|node| mentions(node, "edp") || node.name == "aux-bus")
}

/// The channel of an i.MX LDB that holds the timing, or that feeds its panel.
pub(crate) fn ldb_channel<'a>(site: &Site<'a>) -> Option<&'a Node> {
    let is_channel =
        |node: &&Node| node.base_name() == "lvds-channel" || node.has("fsl,data-mapping");
    site.chain().find(is_channel)
}

fn mapping_row(timing: &FoundTiming) -> Option<(LvdsMapping, &str, &str, u32)> {
    let mapping = timing.bus?.lvds_mapping()?;
    MAPPINGS.into_iter().find(|(known, ..)| *known == mapping)
}

pub(crate) fn set_lvds(timing: &mut FoundTiming, mapping: LvdsMapping, is_dual: Option<bool>) {
    timing.has_link_count = is_dual.is_some();
    timing.bus = Some(match is_dual {
        Some(true) => Bus::DualLvds(mapping),
        _ => Bus::Lvds(mapping),
    });
}

/// The mapping that has been read so far.
fn mapping_of(timing: &FoundTiming) -> LvdsMapping {
    let mapping = timing.bus.and_then(Bus::lvds_mapping);
    mapping.unwrap_or(LvdsMapping::Unknown)
}

fn read_panel(site: &Site, timing: &mut FoundTiming) {
    let panel = site.holder;
    let format = panel.cell("bus-format");
    (timing.bus, timing.color_order) = media_bus::bus(format);
    if panel.has("bus-format") && timing.bus.is_none() {
        let code = format.map(|code| format!(" = {code:#x}"));
        timing
            .omitted
            .push(format!("bus-format{}", code.unwrap_or_default()));
    }
    if let Some(written) = panel.string("data-mapping") {
        match MAPPINGS.iter().find(|(_, name, ..)| *name == written) {
            Some(&(mapping, ..)) => timing.bus = Some(Bus::Lvds(mapping)),
            None => {
                timing
                    .omitted
                    .push(format!("data-mapping = {}", excerpt(written)));
                timing.foreign_mapping = Some(excerpt(written));
            }
        }
    }
    // One port does not prove one link, since some controllers split the pixels by themselves.
    let is_half =
        |port: &Node| port.has("dual-lvds-odd-pixels") || port.has("dual-lvds-even-pixels");
    if site.ports().any(is_half) {
        set_lvds(timing, mapping_of(timing), Some(true));
    } else if site.holder_is(&["panel-lvds"]) {
        set_lvds(timing, mapping_of(timing), None);
    }
}

/// The mapping in a vendor's pair of properties, such as `fsl,data-mapping` and `fsl,data-width`.
fn vendor_mapping(node: &Node, vendor: &str) -> Option<LvdsMapping> {
    let name = node.string(&format!("{vendor},data-mapping"))?;
    let width = node.cell(&format!("{vendor},data-width"));
    let name = name.to_ascii_lowercase().replace("vesa", "spwg");
    let row = MAPPINGS
        .iter()
        .find(|&&(.., known, bits)| known == name && width == Some(bits));
    Some(row.map_or(LvdsMapping::Unknown, |&(mapping, ..)| mapping))
}

/// The channel's own mapping overrides its panel's.
fn read_ldb(site: &Site, timing: &mut FoundTiming) {
    read_panel(site, timing);
    let Some(channel) = ldb_channel(site) else {
        return;
    };
    let mapping = vendor_mapping(channel, "fsl").unwrap_or(mapping_of(timing));
    let ldb = channel.parent.map(|parent| &site.tree[parent]);
    // NXP's own kernels call it `split-mode`. A channel that was pasted alone has no LDB.
    let is_dual = ldb
        .filter(|ldb| ldb.parent.is_some())
        .and_then(|ldb| Some(ldb.flag("fsl,dual-channel")? || ldb.flag("split-mode")?));
    let has_two_ports = Link::of(timing.bus) == Link::DualLvds;
    set_lvds(timing, mapping, has_two_ports.then_some(true).or(is_dual));
}

fn read_rockchip(site: &Site, timing: &mut FoundTiming) {
    read_panel(site, timing);
    let output = site.chain().find_map(|node| node.string("rockchip,output"));
    let is_dual = Link::of(timing.bus) == Link::DualLvds
        || output == Some("duallvds")
        || site.chain().any(|node| node.has("dual-channel"));
    let is_lvds = Link::of(timing.bus) == Link::Lvds || output == Some("lvds");
    if is_dual || is_lvds {
        let own = site
            .chain()
            .find_map(|node| vendor_mapping(node, "rockchip"));
        let count = (is_dual || output.is_some()).then_some(is_dual);
        set_lvds(timing, own.unwrap_or(mapping_of(timing)), count);
    }
}
