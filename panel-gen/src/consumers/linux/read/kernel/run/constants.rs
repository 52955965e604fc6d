//! The constants and the arithmetic macros of the kernel's headers.

use panel_spec::dcs::Dcs;

use crate::consumers::common::dsi_flags;

const CONSTANTS: [(&str, i64); 20] = [
    ("NULL", 0),
    ("false", 0),
    ("true", 1),
    ("GPIOD_ASIS", 0),
    ("GPIOD_IN", 1),
    ("GPIOD_OUT_LOW", 3),
    ("GPIOD_OUT_HIGH", 7),
    ("MIPI_DSI_DCS_TEAR_MODE_VBLANK", 0),
    ("MIPI_DSI_DCS_TEAR_MODE_VHBLANK", 1),
    ("MIPI_DCS_PIXEL_FMT_24BIT", 7),
    ("MIPI_DCS_PIXEL_FMT_18BIT", 6),
    ("MIPI_DCS_PIXEL_FMT_16BIT", 5),
    ("DRM_MODE_CONNECTOR_DSI", 16),
    ("DRM_MODE_CONNECTOR_DPI", 17),
    ("DRM_MODE_FLAG_PHSYNC", 1),
    ("DRM_MODE_FLAG_NHSYNC", 2),
    ("DRM_MODE_FLAG_PVSYNC", 4),
    ("DRM_MODE_FLAG_NVSYNC", 8),
    ("MIPI_DCS_SET_3D_CONTROL", 0x3D),
    ("USEC_PER_MSEC", 1000),
];
const ERRORS: [(&str, i64); 6] = [
    ("EIO", 5),
    ("ENOMEM", 12),
    ("ENODEV", 19),
    ("EINVAL", 22),
    ("ETIMEDOUT", 110),
    ("EPROBE_DEFER", 517),
];

pub(super) fn value(name: &str) -> Option<i64> {
    let own = CONSTANTS
        .iter()
        .chain(&ERRORS)
        .find(|(own, _)| *own == name);
    let command = || {
        Dcs::named(name)
            .filter(|_| name.starts_with("MIPI_DCS_"))
            .map(|it| it.byte().into())
    };
    own.map(|(_, value)| *value)
        .or_else(command)
        .or(dsi_flags::constant(name).map(i64::from))
}

/// `None` for any other name, and for arguments that it cannot take.
pub(super) fn compute(name: &str, arguments: &[i64]) -> Option<i64> {
    let bit = |index: i64| 1_i64.checked_shl(index.try_into().ok()?);
    match (name, arguments) {
        ("BIT" | "BIT_ULL", &[index]) => bit(index),
        ("GENMASK", &[high, low]) => bit(high)?.checked_mul(2)?.checked_sub(bit(low)?),
        ("FIELD_PREP" | "FIELD_PREP_CONST", &[mask, value]) => {
            Some(value.checked_shl(mask.trailing_zeros())? & mask)
        }
        ("FIELD_GET", &[mask, value]) => (value & mask).checked_shr(mask.trailing_zeros()),
        ("DIV_ROUND_UP", &[a, b]) => a.checked_add(b.checked_sub(1)?)?.checked_div(b),
        ("DIV_ROUND_CLOSEST", &[a, b]) => a
            .checked_add(if (a > 0) == (b > 0) { b / 2 } else { -(b / 2) })?
            .checked_div(b),
        ("min", &[a, b]) => Some(a.min(b)),
        ("max", &[a, b]) => Some(a.max(b)),
        ("clamp", &[value, least, most]) => Some(value.max(least).min(most)),
        ("__builtin_ffsll", &[value]) if value != 0 => Some(i64::from(value.trailing_zeros()) + 1),
        ("abs", &[value]) => value.checked_abs(),
        ("ilog2", &[value]) => value.checked_ilog2().map(i64::from),
        ("cpu_to_le16", &[value]) => Some(value & 0xFFFF),
        ("cpu_to_be16", &[value]) => Some((value as u16).swap_bytes().into()),
        ("mipi_dsi_pixel_format_to_bpp", &[format]) => Some(
            dsi_flags::format(format.try_into().ok()?)?
                .bits_per_pixel()
                .into(),
        ),
        _ => None,
    }
}
