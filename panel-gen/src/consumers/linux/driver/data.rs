//! What the templates of the driver's files are given.

use panel_core::{Axis, DsiFormat, Link};
use panel_spec::init::InitCommand;
use panel_spec::resolve::Dsi;
use panel_spec::{Diagnostic, Resolved};
use serde::Serialize;

use super::super::bus_format;
use super::callbacks::{Callback, dsi_calls, member, table_rows};
use super::names::Names;
use super::{Driver, Host};
use crate::consumers::common::dsi_flags;
use crate::page::{MARK, Page};
use crate::text::comment;

#[derive(Serialize)]
pub(super) struct Data<'a> {
    names: &'a Names,
    /// The first line of each file that has no head.
    mark: String,
    bus: &'static str,
    has_dc: bool,
    /// The node's `reg` in the binding's example.
    address: String,
    has_two_ports: bool,
    connector: &'static str,
    rails: Vec<Wire>,
    has_guards: bool,
    lines: Vec<Wire>,
    sequences: Vec<Sequence>,
    callbacks: Vec<Callback>,
    /// Each member of `struct drm_display_mode`, with its value.
    mode: Vec<(String, String)>,
    bpc: Option<u8>,
    bus_format: Option<&'static str>,
    bus_flags: String,
    link: Option<DsiSettings>,
}

/// A rail or a line.
#[derive(Serialize)]
struct Wire {
    property: String,
    member: String,
    /// Safe in a quoted string of YAML.
    name: String,
    /// Of a rail: whether the driver remembers its state.
    is_guarded: bool,
    is_reset: bool,
    /// Of a line: `HIGH` or `LOW`.
    active: &'static str,
}

impl Wire {
    fn new(name: &str, property: &str, kind: &str) -> Self {
        Self {
            property: property.to_owned(),
            member: member(property, kind),
            name: comment(name).replace('"', "'"),
            is_guarded: false,
            is_reset: false,
            active: "",
        }
    }
}

#[derive(Serialize)]
struct Sequence {
    name: &'static str,
    /// Calls on DSI, and the rows of a table on any other bus.
    lines: Vec<String>,
}

#[derive(Serialize)]
struct DsiSettings {
    lanes: u8,
    format: &'static str,
    flags: String,
}

impl<'a> Data<'a> {
    pub fn new(page: &mut Page<'_>, driver: &'a Driver<'_>) -> Result<Self, Diagnostic> {
        let (panel, plan) = (page.panel, &driver.plan);
        let (link, format, bpc) = match driver.host {
            Host::Dsi(dsi) => (Some(settings(dsi)), None, Some(bits_per_colour(dsi.format))),
            Host::Spi3Wire | Host::Spi4Wire | Host::I2c(_) | Host::Platform => {
                let format = bus_format::of(page)?;
                (None, format.map(|it| it.name), format.map(|it| it.bpc))
            }
        };
        let rails = plan.rails.iter().enumerate().map(|(index, it)| Wire {
            is_guarded: driver.is_guarded(index),
            ..Wire::new(&it.name, &it.property, "supply")
        });
        let lines = plan.lines.iter().map(|it| Wire {
            is_reset: it.is_reset(),
            active: bus_format::level(it.active),
            ..Wire::new(&it.name, &it.property, "gpio")
        });
        Ok(Self {
            names: &driver.names,
            mark: format!("{MARK}. It goes with the driver beside it."),
            bus: driver.host.bus(),
            has_dc: matches!(driver.host, Host::Spi4Wire),
            address: match driver.host {
                Host::I2c(address) => format!("{address:x}"),
                _ => "0".to_owned(),
            },
            has_two_ports: panel.device_tree.even_link.is_some(),
            connector: match panel.link() {
                Link::Parallel | Link::SerialRgb => "DPI",
                Link::Lvds | Link::DualLvds => "LVDS",
                Link::Dsi => "DSI",
                Link::Edp => "eDP",
            },
            rails: rails.collect(),
            has_guards: (0..plan.rails.len()).any(|rail| driver.is_guarded(rail)),
            lines: lines.collect(),
            sequences: sequences(panel, link.is_some()),
            callbacks: driver.callbacks(),
            mode: mode(panel),
            bpc,
            bus_format: format,
            bus_flags: match link {
                Some(_) => String::new(),
                None => bus_format::flags(panel).join(" | "),
            },
            link,
        })
    }
}

fn sequences(panel: &Resolved, is_dsi: bool) -> Vec<Sequence> {
    let Some(init) = &panel.init else {
        return Vec::new();
    };
    let sequence = |(name, commands): (&'static str, &Vec<InitCommand>)| Sequence {
        name,
        lines: if is_dsi {
            dsi_calls(&init.as_sent(commands))
        } else {
            table_rows(commands)
        },
    };
    let both = [("on", &init.commands), ("off", &init.exit)].into_iter();
    both.filter(|(_, commands)| !commands.is_empty())
        .map(sequence)
        .collect()
}

fn mode(panel: &Resolved) -> Vec<(String, String)> {
    let timing = &panel.timing;
    let mut members = vec![(
        "clock".to_owned(),
        (timing.pixel_clock.hz() / 1000).to_string(),
    )];
    for (letter, axis) in [('h', timing.h), ('v', timing.v)] {
        let Axis {
            active,
            front_porch,
            sync,
            back_porch,
            ..
        } = axis;
        let terms = [active, front_porch, sync, back_porch].map(|it| it.to_string());
        let names = ["display", "sync_start", "sync_end", "total"]
            .into_iter()
            .enumerate();
        members.extend(
            names.map(|(last, name)| (format!("{letter}{name}"), terms[..=last].join(" + "))),
        );
    }
    if let Some(area) = panel.active_area {
        members.push(("width_mm".to_owned(), area.width.mm().to_string()));
        members.push(("height_mm".to_owned(), area.height.mm().to_string()));
    }
    if !panel.link().is_packetized() {
        let [h, v] = [panel.polarity.hsync, panel.polarity.vsync]
            .map(|it| if it.is_high() { 'P' } else { 'N' });
        let flags = format!("DRM_MODE_FLAG_{h}HSYNC | DRM_MODE_FLAG_{v}VSYNC");
        members.push(("flags".to_owned(), flags));
    }
    members
}

fn bits_per_colour(format: DsiFormat) -> u8 {
    match format {
        DsiFormat::Rgb888 => 8,
        DsiFormat::Rgb666 | DsiFormat::Rgb666Packed | DsiFormat::Rgb565 => 6,
    }
}

fn settings(dsi: &Dsi) -> DsiSettings {
    let flags = dsi_flags::names(dsi_flags::flags(dsi)).into_iter();
    let flags: Vec<String> = flags.map(|flag| format!("MIPI_DSI_{flag}")).collect();
    let (_, format) = dsi_flags::format_code(dsi.format);
    DsiSettings {
        lanes: dsi.lanes,
        format,
        flags: flags.join(" | "),
    }
}
