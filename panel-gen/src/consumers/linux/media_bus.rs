//! Linux's names and codes for buses, from `include/uapi/linux/media-bus-format.h`.

use panel_core::ColorOrder::{self, Bgr, Rgb};
use panel_core::{Bus, LvdsMapping};

/// Each name follows `MEDIA_BUS_FMT_`. RGB565 has none with red and blue swapped.
#[rustfmt::skip]
const FORMATS: [(&str, u32, Bus, ColorOrder); 14] = [
    ("RGB565_1X16",        0x1017, Bus::Rgb565,                     Rgb),
    ("RGB666_1X18",        0x1009, Bus::Rgb666,                     Rgb),
    ("BGR666_1X18",        0x1023, Bus::Rgb666,                     Bgr),
    ("RGB666_1X24_CPADHI", 0x1015, Bus::Rgb666Padded,               Rgb),
    ("BGR666_1X24_CPADHI", 0x1024, Bus::Rgb666Padded,               Bgr),
    ("RGB888_1X24",        0x100a, Bus::Rgb888,                     Rgb),
    ("BGR888_1X24",        0x1013, Bus::Rgb888,                     Bgr),
    ("Y8_1X8",             0x2001, Bus::Gray8,                      Rgb),
    ("RGB888_3X8",         0x101c, Bus::SerialRgb888,               Rgb),
    ("BGR888_3X8",         0x101b, Bus::SerialRgb888,               Bgr),
    ("RGB888_3X8_DELTA",   0x101d, Bus::SerialRgb888Delta,          Rgb),
    ("RGB666_1X7X3_SPWG",  0x1010, Bus::Lvds(LvdsMapping::Jeida18), Rgb),
    ("RGB888_1X7X4_SPWG",  0x1011, Bus::Lvds(LvdsMapping::Vesa24),  Rgb),
    ("RGB888_1X7X4_JEIDA", 0x1012, Bus::Lvds(LvdsMapping::Jeida24), Rgb),
];
#[cfg(feature = "read")]
const PREFIX: &str = "MEDIA_BUS_FMT_";

/// The name of a bus with its colours in this order. Two LVDS links have the name of one.
pub(crate) fn name(bus: Bus, order: ColorOrder) -> Option<&'static str> {
    let bus = bus.lvds_mapping().map_or(bus, Bus::Lvds);
    let (name, ..) = FORMATS.iter().find(|row| (row.2, row.3) == (bus, order))?;
    Some(name)
}

/// The value of a `MEDIA_BUS_FMT_` macro.
#[cfg(feature = "read")]
pub(crate) fn code(name: &str) -> Option<u32> {
    let name = name.strip_prefix(PREFIX)?;
    Some(FORMATS.iter().find(|row| row.0 == name)?.1)
}

/// The bus of a code, and its order unless that is the plain one.
#[cfg(feature = "read")]
pub(crate) fn bus(code: Option<u32>) -> (Option<Bus>, Option<ColorOrder>) {
    let row = FORMATS.iter().find(|row| Some(row.1) == code);
    (
        row.map(|row| row.2),
        row.map(|row| row.3).filter(|&order| order != Rgb),
    )
}

/// The macro for the mapping of an LVDS bus.
#[cfg(feature = "read")]
pub(crate) fn lvds_name(bus: Option<Bus>) -> Option<String> {
    let name = name(Bus::Lvds(bus?.lvds_mapping()?), Rgb)?;
    Some(format!("{PREFIX}{name}"))
}
