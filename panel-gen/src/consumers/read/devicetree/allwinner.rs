//! The `lcd_` properties of Allwinner's own kernels. `lcd_hbp` and `lcd_vbp` include the pulse.

use panel_core::{Bus, Link, LvdsMapping};
use panel_import::Options;
use panel_import::display::{FoundAxis, FoundTiming, Levels, Signal};
use panel_import::syntax::devicetree::Node;
use panel_import::syntax::place::{Fault, excerpt};

use super::link::{self, LinkReader};
use super::site::Site;

pub(crate) const PROPERTIES: [&str; 17] = [
    "lcd_used",
    "lcd_dclk_freq",
    "lcd_x",
    "lcd_ht",
    "lcd_hbp",
    "lcd_hspw",
    "lcd_y",
    "lcd_vt",
    "lcd_vbp",
    "lcd_vspw",
    "lcd_if",
    "lcd_hv_if",
    SYNC_POLARITY,
    "lcd_lvds_if",
    "lcd_lvds_colordepth",
    "lcd_lvds_mode",
    "lcd_dsi_lane",
];

const SYNC_POLARITY: &str = "lcd_hv_sync_polarity";
/// The active size, the total, the pulse plus the back porch, and the pulse.
const ACROSS: [&str; 4] = ["lcd_x", "lcd_ht", "lcd_hbp", "lcd_hspw"];
const DOWN: [&str; 4] = ["lcd_y", "lcd_vt", "lcd_vbp", "lcd_vspw"];
pub(crate) const MHZ: u32 = 1_000_000;

/// The values of `lcd_if`.
const PARALLEL: u32 = 0;
const LVDS: u32 = 3;
const DSI: u32 = 4;
const EDP: u32 = 5;

pub(crate) fn is_timing(node: &Node) -> bool {
    node.has("lcd_x") && (node.has("lcd_ht") || node.has("lcd_dclk_freq"))
}

fn number(node: &Node, name: &str) -> Result<u32, Fault> {
    node.number(name)?.ok_or_else(|| {
        let message = format!("the timing `{}` has no `{name}`", excerpt(&node.name));
        node.place.fault(message)
    })
}

pub(crate) fn figures(node: &Node, options: &Options) -> Result<FoundTiming, Fault> {
    let is_parallel = node.cell("lcd_if").is_none_or(|kind| kind == PARALLEL);
    if is_parallel && node.cell("lcd_hv_if").is_some_and(|kind| kind != 0) {
        let message = "`lcd_hv_if` selects a serial bus, on which `lcd_ht` does not count pixels";
        return Err(node.place.fault(message));
    }
    let clock = number(node, "lcd_dclk_freq").and_then(|mhz| {
        let too_high = || {
            node.place
                .fault("`lcd_dclk_freq` is in MHz, and is too high")
        };
        mhz.checked_mul(MHZ).ok_or_else(too_high)
    });
    let clock = options.supply_clock(clock)?;
    let mut timing = FoundTiming::new(clock, axis(node, ACROSS)?, axis(node, DOWN)?);
    timing.size_mm = node.cell("lcd_width").zip(node.cell("lcd_height"));
    Ok(timing)
}

fn axis(node: &Node, names: [&str; 4]) -> Result<FoundAxis, Fault> {
    let [active, total, start, sync] = names.map(|name| number(node, name));
    // The driver makes a pulse of 1 for 0.
    let (active, total, start, sync) = (active?, total?, start?, sync?.max(1));
    let [active_name, total_name, start_name, sync_name] = names;
    let back_porch = start.checked_sub(sync).ok_or_else(|| {
        let message = format!("`{start_name}` includes the pulse, and is less than `{sync_name}`");
        node.place.fault(message)
    })?;
    let blanking = total.checked_sub(active);
    let front_porch = blanking.and_then(|blanking| blanking.checked_sub(start));
    let front_porch = front_porch.ok_or_else(|| {
        let message = format!("`{total_name}` is less than `{active_name}` plus `{start_name}`");
        node.place.fault(message)
    })?;
    Ok(FoundAxis::new(active, front_porch, sync, back_porch))
}

pub(crate) fn settings(timing: &FoundTiming) -> Vec<String> {
    let mut settings = vec![format!("lcd_dclk_freq = <{}>;", timing.clock_hz.typ / MHZ)];
    for (names, axis) in [(ACROSS, timing.h), (DOWN, timing.v)] {
        let (sync, back_porch) = (u64::from(axis.sync.typ), u64::from(axis.back_porch.typ));
        let values = [
            axis.active.typ.into(),
            axis.total(),
            sync + back_porch,
            sync,
        ];
        let properties = names.into_iter().zip(values);
        settings.extend(properties.map(|(name, value)| format!("{name} = <{value}>;")));
    }
    settings
}

/// The bit of `lcd_hv_sync_polarity` that makes a sync active high.
fn sync_bit(signal: Signal) -> u32 {
    if signal == Signal::HSync { 2 } else { 1 }
}

pub(crate) fn sync_level(node: &Node, signal: Signal) -> Result<Option<bool>, Fault> {
    let bits = node.number(SYNC_POLARITY)?;
    Ok(bits.map(|bits| bits & sync_bit(signal) != 0))
}

pub(crate) fn sync_setting(levels: &Levels) -> String {
    let syncs = [Signal::HSync, Signal::VSync].into_iter();
    let high = syncs.filter(|&signal| levels[signal].known() == Some(true));
    format!("{SYNC_POLARITY} = <{}>;", high.map(sync_bit).sum::<u32>())
}

pub(crate) const LINK: LinkReader = LinkReader {
    read: read_link,
    settings: |timing| {
        let property = |name: &str, value: u8| format!("{name} = <{value}>;");
        if let Some(Bus::Dsi(lanes)) = timing.bus {
            return vec![property("lcd_dsi_lane", lanes)];
        }
        let mapping = timing.bus.and_then(Bus::lvds_mapping);
        let is_dual = Link::of(timing.bus) == Link::DualLvds;
        vec![
            property("lcd_lvds_if", is_dual.into()),
            property(
                "lcd_lvds_colordepth",
                (mapping == Some(LvdsMapping::Jeida18)).into(),
            ),
            property(
                "lcd_lvds_mode",
                (mapping == Some(LvdsMapping::Jeida24)).into(),
            ),
        ]
    },
};

fn read_link(site: &Site, timing: &mut FoundTiming) {
    let node = site.timing;
    // The driver starts from zeros. `None` is a value that cannot be evaluated.
    let choice = |name: &str| node.number(name).ok().map(Option::unwrap_or_default);
    match node.cell("lcd_if") {
        Some(LVDS) => {
            let mapping = match (choice("lcd_lvds_colordepth"), choice("lcd_lvds_mode")) {
                (Some(1), _) => LvdsMapping::Jeida18,
                (Some(0), Some(0)) => LvdsMapping::Vesa24,
                (Some(0), Some(1)) => LvdsMapping::Jeida24,
                _ => LvdsMapping::Unknown,
            };
            // 2 sends the same picture on both links, to two panels.
            link::set_lvds(timing, mapping, choice("lcd_lvds_if").map(|kind| kind == 1));
        }
        Some(DSI) => timing.bus = Some(Bus::Dsi(link::lane_count(node.cell("lcd_dsi_lane")))),
        Some(EDP) => timing.bus = Some(Bus::Edp(0)),
        Some(PARALLEL) | None => {}
        Some(other) => timing.omitted.push(format!("lcd_if = <{other}>")),
    }
}
