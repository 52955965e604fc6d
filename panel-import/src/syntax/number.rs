//! Numbers, as the line-based formats write them.

use super::place::{Fault, Place, excerpt};

/// A whole number, in decimal or, after `0x`, in hexadecimal.
pub fn whole_number(word: &str, place: &Place) -> Result<u32, Fault> {
    let parsed = match word.strip_prefix("0x").or(word.strip_prefix("0X")) {
        Some(digits) => u32::from_str_radix(digits, 16),
        None => word.parse(),
    };
    parsed.map_err(|_| place.fault(format!("`{}` is not a 32-bit whole number", excerpt(word))))
}

/// A decimal times ten to the `exponent`, to the nearest whole number, with no float in between.
pub fn scaled_decimal(text: &str, exponent: usize) -> Option<u32> {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    if whole.is_empty() || !is_digits(whole) || !is_digits(fraction) {
        return None;
    }
    let places = exponent + 1;
    let tenths: u64 = format!("{whole}{fraction:0<places$.places$}")
        .parse()
        .ok()?;
    u32::try_from(tenths.saturating_add(5) / 10).ok()
}
