//! Linux's names and codes for buses, from `include/uapi/linux/media-bus-format.h`.

use panel_core::{Bus, LvdsMapping};

const PREFIX: &str = "MEDIA_BUS_FMT_";

const FORMATS: [(&str, u32, Bus); 10] = [
    ("RGB565_1X16", 0x1017, Bus::Rgb565),
    ("RGB666_1X18", 0x1009, Bus::Rgb666),
    ("RGB666_1X24_CPADHI", 0x1015, Bus::Rgb666Padded),
    ("RGB888_1X24", 0x100a, Bus::Rgb888),
    ("Y8_1X8", 0x2001, Bus::Gray8),
    ("RGB888_3X8", 0x101c, Bus::SerialRgb888),
    ("RGB888_3X8_DELTA", 0x101d, Bus::SerialRgb888Delta),
    ("RGB666_1X7X3_SPWG", 0x1010, Bus::Lvds(LvdsMapping::Jeida18)),
    ("RGB888_1X7X4_SPWG", 0x1011, Bus::Lvds(LvdsMapping::Vesa24)),
    (
        "RGB888_1X7X4_JEIDA",
        0x1012,
        Bus::Lvds(LvdsMapping::Jeida24),
    ),
];

/// The value of a `MEDIA_BUS_FMT_` macro.
pub(crate) fn code(name: &str) -> Option<u32> {
    let name = name.strip_prefix(PREFIX)?;
    let (_, code, _) = FORMATS.iter().find(|(known, ..)| *known == name)?;
    Some(*code)
}

pub(crate) fn bus(code: u32) -> Option<Bus> {
    let (.., bus) = FORMATS.iter().find(|(_, known, _)| *known == code)?;
    Some(*bus)
}

/// The macro for the mapping of an LVDS bus.
pub(crate) fn lvds_name(bus: Option<Bus>) -> Option<String> {
    let one_link = Bus::Lvds(bus?.lvds_mapping()?);
    let (name, ..) = FORMATS.iter().find(|(.., known)| *known == one_link)?;
    Some(format!("{PREFIX}{name}"))
}
