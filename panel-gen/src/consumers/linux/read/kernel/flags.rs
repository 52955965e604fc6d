//! Translates the kernel's flags and bus formats.

use panel_core::{Bus, Link, LvdsMapping};
use panel_import::display::{FoundTiming, Level, Signal};
use panel_import::syntax::c::{Expression, Structure};
use panel_import::syntax::place::{Fault, excerpt};

use super::modes::ModeForm;
use crate::consumers::linux::media_bus;

/// For HSYNC high, VSYNC high, DE high and sampling on the falling edge: the flags that say yes,
/// and those that say no. A `PIXDATA` flag without `SAMPLE` names the edge on which data is driven.
const POLARITIES: [[&[&str]; 2]; 4] = [
    [
        &["DRM_MODE_FLAG_PHSYNC", "DISPLAY_FLAGS_HSYNC_HIGH"],
        &["DRM_MODE_FLAG_NHSYNC", "DISPLAY_FLAGS_HSYNC_LOW"],
    ],
    [
        &["DRM_MODE_FLAG_PVSYNC", "DISPLAY_FLAGS_VSYNC_HIGH"],
        &["DRM_MODE_FLAG_NVSYNC", "DISPLAY_FLAGS_VSYNC_LOW"],
    ],
    [
        &["DRM_BUS_FLAG_DE_HIGH", "DISPLAY_FLAGS_DE_HIGH"],
        &["DRM_BUS_FLAG_DE_LOW", "DISPLAY_FLAGS_DE_LOW"],
    ],
    [
        &[
            "DRM_BUS_FLAG_PIXDATA_SAMPLE_NEGEDGE",
            "DRM_BUS_FLAG_PIXDATA_DRIVE_POSEDGE",
            "DRM_BUS_FLAG_PIXDATA_POSEDGE",
            "DISPLAY_FLAGS_PIXDATA_POSEDGE",
        ],
        &[
            "DRM_BUS_FLAG_PIXDATA_SAMPLE_POSEDGE",
            "DRM_BUS_FLAG_PIXDATA_DRIVE_NEGEDGE",
            "DRM_BUS_FLAG_PIXDATA_NEGEDGE",
            "DISPLAY_FLAGS_PIXDATA_NEGEDGE",
        ],
    ],
];

const SCAN_FLAGS: [(&str, [&str; 2]); 3] = [
    (
        "interlaced",
        ["DRM_MODE_FLAG_INTERLACE", "DISPLAY_FLAGS_INTERLACED"],
    ),
    (
        "doublescan",
        ["DRM_MODE_FLAG_DBLSCAN", "DISPLAY_FLAGS_DOUBLESCAN"],
    ),
    (
        "doubleclk",
        ["DRM_MODE_FLAG_DBLCLK", "DISPLAY_FLAGS_DOUBLECLK"],
    ),
];

/// The names in a field of flags. Any but the kernel's own is a macro or variable that hides some.
fn names<'p>(field: Option<Expression<'p>>) -> Result<Vec<&'p str>, Fault> {
    let Some(field) = field else {
        return Ok(Vec::new());
    };
    let names = field.flags()?;
    let prefixes = ["DRM_MODE_FLAG_", "DRM_BUS_FLAG_", "DISPLAY_FLAGS_"];
    let is_flag = |name: &&str| prefixes.iter().any(|prefix| name.starts_with(prefix));
    match names.iter().all(is_flag) {
        true => Ok(names),
        false => Err(field.fault("is not a list of the kernel's own flags")),
    }
}

pub(super) fn is_readable(field: Expression) -> bool {
    names(Some(field)).is_ok()
}

/// Sets the polarities of a timing. Where its own flags contradict `bus_flags` those count, since
/// the driver passes only them on.
pub(super) fn apply(
    bus_flags: Option<Expression>,
    own_flags: Option<Expression>,
    timing: &mut FoundTiming,
) -> Result<(), Fault> {
    for flag in names(bus_flags)?.into_iter().chain(names(own_flags)?) {
        let meaning = Signal::ALL
            .into_iter()
            .zip(POLARITIES)
            .find_map(|(signal, [yes, no])| {
                (yes.contains(&flag) || no.contains(&flag)).then_some((signal, yes.contains(&flag)))
            });
        if let Some((scan, _)) = SCAN_FLAGS.iter().find(|(_, names)| names.contains(&flag)) {
            timing.scan_flags.push(scan);
        } else if let Some((signal, level)) = meaning {
            match timing.levels[signal].known() {
                None => timing.levels[signal] = Level::Known(level),
                Some(first) if first == level => {}
                Some(_) => {
                    let left_out =
                        format!("{flag}, which contradicts the flag that the driver uses");
                    timing.omitted.push(left_out);
                }
            }
        } else {
            timing.omitted.push(excerpt(flag));
        }
    }
    Ok(())
}

/// The flags and the bus format that a timing needs.
pub(super) fn settings(form: ModeForm, timing: &FoundTiming) -> Vec<String> {
    let mut settings = Vec::new();
    let own = usize::from(form == ModeForm::Timing);
    for (signal, [yes, no]) in Signal::ALL.into_iter().zip(POLARITIES) {
        let Some(level) = timing.levels[signal].known() else {
            continue;
        };
        let names = if level { yes } else { no };
        settings.push(match signal {
            Signal::HSync | Signal::VSync => format!("{} /* in .flags */", names[own]),
            Signal::De | Signal::ClockEdge => format!("{} /* in .bus_flags */", names[0]),
        });
    }
    let absent = SCAN_FLAGS
        .iter()
        .filter(|(scan, _)| !timing.scan_flags.contains(scan));
    settings.extend(absent.map(|(_, names)| format!("/* no {} in .flags */", names[own])));
    settings.extend(match timing.bus {
        Some(Bus::Dsi(lanes)) => Some(format!(".lanes = {lanes},")),
        bus => media_bus::lvds_name(bus).map(|name| format!(".bus_format = {name},")),
    });
    settings
}

/// Sets the bus that a descriptor gives. What a bus does not cover is listed as left out.
pub(super) fn read_bus(descriptor: &Structure, timing: &mut FoundTiming) -> Result<(), Fault> {
    let word = |field| Ok::<_, Fault>(descriptor.value(field)?.map(|value| value.text()));
    let (format, connector) = (word("bus_format")?, word("connector_type")?);
    let connector = connector
        .as_deref()
        .and_then(|name| name.strip_prefix("DRM_MODE_CONNECTOR_"));
    let formatted;
    (formatted, timing.color_order) = media_bus::bus(format.as_deref().and_then(media_bus::code));
    let dsi = descriptor
        .parent()
        .filter(|whole| whole.variable.kind == "panel_desc_dsi");
    let lanes = dsi
        .as_ref()
        .unwrap_or(descriptor)
        .optional("lanes", &[])
        .ok()
        .flatten();
    let lanes = lanes
        .and_then(|lanes| u8::try_from(lanes).ok())
        .filter(|&lanes| lanes > 0);
    timing.bus = match (connector, timing.bus) {
        (_, Some(Bus::Dsi(of_driver))) => Some(Bus::Dsi(lanes.unwrap_or(of_driver))),
        _ if dsi.is_some() || connector == Some("DSI") => Some(Bus::Dsi(lanes.unwrap_or(0))),
        (Some("eDP"), _) | (_, Some(Bus::Edp(_))) => Some(Bus::Edp(0)),
        (Some("LVDS"), _) => formatted.or(Some(Bus::Lvds(LvdsMapping::Unknown))),
        _ => formatted,
    };

    let is_formatted = formatted.is_some() && timing.bus == formatted;
    let unread_format = format.filter(|_| !is_formatted);
    timing
        .omitted
        .extend(unread_format.map(|format| format!(".bus_format = {format}")));
    let bits = descriptor.optional("bpc", &[]).ok().flatten().unwrap_or(0);
    let has_depth =
        |bus: Bus| bus == Bus::Gray8 || u32::from(bus.bits_per_pixel()).div_ceil(3) == bits;
    if bits > 0 && !(is_formatted && formatted.is_some_and(has_depth)) {
        timing.omitted.push(format!(".bpc = {bits}"));
    }
    let implied = timing.bus.map(|bus| match bus.link() {
        Link::Parallel | Link::SerialRgb => "DPI",
        Link::Lvds | Link::DualLvds => "LVDS",
        Link::Edp => "eDP",
        Link::Dsi => "DSI",
    });
    let unread_connector = connector.filter(|_| connector != implied);
    let written = |name| format!(".connector_type = DRM_MODE_CONNECTOR_{name}");
    timing.omitted.extend(unread_connector.map(written));
    Ok(())
}
