//! Translates the kernel's flags and bus formats.

use panel_core::{Bus, LvdsMapping};

use super::initialiser::Fields;
use crate::Problem;
use crate::config::ExistingTiming;

/// The names in one field of flags.
pub(super) struct Flags(Vec<String>);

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

const BUSES: [(&str, Bus); 10] = [
    ("RGB565_1X16", Bus::Rgb565),
    ("RGB666_1X18", Bus::Rgb666),
    ("RGB666_1X24_CPADHI", Bus::Rgb666Padded),
    ("RGB888_1X24", Bus::Rgb888),
    ("Y8_1X8", Bus::Gray8),
    ("RGB888_3X8", Bus::SerialRgb888),
    ("RGB888_3X8_DELTA", Bus::SerialRgb888Delta),
    ("RGB666_1X7X3_SPWG", Bus::Lvds(LvdsMapping::Jeida18)),
    ("RGB888_1X7X4_SPWG", Bus::Lvds(LvdsMapping::Vesa24)),
    ("RGB888_1X7X4_JEIDA", Bus::Lvds(LvdsMapping::Jeida24)),
];

impl Flags {
    pub fn take(fields: &mut Fields, name: &str) -> Result<Self, Problem> {
        fields
            .take(name)
            .map_or(Ok(Vec::new()), |value| value.flags())
            .map(Self)
    }

    /// Sets the polarities of `timing`, whose flags these are. Where they contradict `bus_flags`
    /// those count, since the driver passes only them on. Flags that are not used go to `omitted`.
    pub fn apply(
        &self,
        bus_flags: &Self,
        mut timing: ExistingTiming,
        omitted: &mut Vec<String>,
    ) -> ExistingTiming {
        let mut values = [None; 4];
        for flag in bus_flags.0.iter().chain(&self.0) {
            let meaning = POLARITIES
                .iter()
                .zip(&mut values)
                .find_map(|(answers, value)| {
                    answers
                        .iter()
                        .position(|names| names.contains(&flag.as_str()))
                        .map(|answer| (value, answer == 0))
                });
            if let Some((scan, _)) = SCAN_FLAGS
                .iter()
                .find(|(_, names)| names.contains(&flag.as_str()))
            {
                timing.scan_flags.push(scan);
            } else if let Some((value, answer)) = meaning {
                if *value.get_or_insert(answer) != answer {
                    omitted.push(format!(
                        "{flag}, which contradicts the flag that the driver uses"
                    ));
                }
            } else {
                omitted.push(flag.clone());
            }
        }
        [
            timing.hsync_active_high,
            timing.vsync_active_high,
            timing.de_active_high,
            timing.sample_on_falling_edge,
        ] = values;
        timing
    }
}

/// The bus that a `MEDIA_BUS_FMT_` name stands for. What it does not cover goes to `omitted`.
pub(super) fn bus(
    format: Option<&str>,
    connector: Option<&str>,
    bits: u32,
    omitted: &mut Vec<String>,
) -> Option<Bus> {
    let known = BUSES.iter().find(|(name, _)| {
        format.and_then(|format| format.strip_prefix("MEDIA_BUS_FMT_")) == Some(name)
    });
    let bus = known.map(|(_, bus)| *bus);
    omitted.extend(
        format
            .filter(|_| bus.is_none())
            .map(|format| format!(".bus_format = {format}")),
    );
    if bits > 0
        && bus.is_none_or(|bus| {
            bus != Bus::Gray8 && u32::from(bus.bits_per_pixel()).div_ceil(3) != bits
        })
    {
        omitted.push(format!(".bpc = {bits}"));
    }
    let bus = bus.or((connector == Some("LVDS")).then_some(Bus::Lvds(LvdsMapping::Unknown)));
    let implied = bus.map(|bus| {
        if bus.lvds_mapping().is_some() {
            "LVDS"
        } else {
            "DPI"
        }
    });
    omitted.extend(
        connector
            .filter(|_| connector != implied)
            .map(|name| format!(".connector_type = DRM_MODE_CONNECTOR_{name}")),
    );
    bus
}
