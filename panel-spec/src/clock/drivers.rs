//! The clock that results when software is asked for one, and works the dividers out itself.

use super::Tree;

/// `LCD_CLK_SRC_DEFAULT`, in Hz.
pub const ESP_IDF_DEFAULT_SOURCE: u32 = 160_000_000;

/// The clock on the wire that ESP-IDF makes for a `pclk_hz`, after `lcd_hal.c` and `hal_utils.c`.
/// `None` if it finds no divider.
pub fn esp_idf(source_hz: u32, asked_hz: u32) -> Option<u32> {
    let (source, asked) = (u64::from(source_hz), u64::from(asked_hz));
    let with_prescaler = |prescaler: u64| {
        let (top, bottom) = esp_idf_divider(source, asked * prescaler)?;
        let total = top * prescaler;
        u32::try_from((source * bottom + total / 2) / total).ok()
    };
    with_prescaler(2).or_else(|| with_prescaler(source.checked_div(asked)? / 256 + 1))
}

/// The same in pixels, for a bus that takes `per_pixel` clocks for each.
pub(crate) fn esp_idf_pixel_clock(source_hz: u32, asked_hz: u32, per_pixel: u32) -> Option<u32> {
    let on_the_wire = esp_idf(source_hz, asked_hz.checked_mul(per_pixel)?)?;
    Some((on_the_wire + per_pixel / 2) / per_pixel)
}

/// The divider, as a fraction. ESP-IDF does not look for the nearest one: it reduces the exact
/// fraction, and scales both of its parts down, truncating, until the denominator is below 64.
fn esp_idf_divider(source: u64, wanted: u64) -> Option<(u64, u64)> {
    let (whole, remainder) = (source.checked_div(wanted)?, source % wanted);
    let (whole, numerator, denominator) = if remainder == 0 {
        (whole, 0, 1)
    } else if remainder >= wanted - wanted / 63 * 2 {
        (whole + 1, 0, 1)
    } else {
        let common = greatest_common_divisor(wanted, remainder);
        let (numerator, denominator) = (remainder / common, wanted / common);
        let scale = denominator / 64 + 1;
        (whole, numerator / scale, denominator / scale)
    };
    (2..256)
        .contains(&whole)
        .then_some((whole * denominator + numerator, denominator))
}

fn greatest_common_divisor(a: u64, b: u64) -> u64 {
    if b == 0 {
        a
    } else {
        greatest_common_divisor(b, a % b)
    }
}

/// The clock that ESPHome makes for a `pclk_frequency`. It reaches ESP-IDF as a C `float`, which
/// cannot hold every whole number above 2^24.
pub fn esphome(asked_hz: u32) -> Option<u32> {
    esp_idf(ESP_IDF_DEFAULT_SOURCE, asked_hz as f32 as u32)
}

/// The source that LovyanGFX always selects, in Hz.
pub const LOVYAN_GFX_SOURCE: u32 = 240_000_000;

/// The clock that LovyanGFX makes for a `freq_write`, after its `calcClockDiv`. That tries each
/// prescaler and each denominator from the largest down, in single precision, and keeps the first
/// of the nearest results. `None` if the divider that it finds does not fit its register.
pub fn lovyan_gfx(asked_hz: u32) -> Option<u32> {
    let asked = asked_hz.min(40_000_000);
    let source = LOVYAN_GFX_SOURCE as f32;
    let largest_prescaler = (LOVYAN_GFX_SOURCE.checked_div(asked * 2)? + 1).min(64);
    let smallest_prescaler = (LOVYAN_GFX_SOURCE / 256 / asked).max(2);
    let mut least_error = u32::MAX;
    let mut best = None;
    for prescaler in (smallest_prescaler..=largest_prescaler).rev() {
        let ideal = source / prescaler as f32 / asked as f32;
        let whole = (ideal as u32).max(2);
        for denominator in (1..=63_u32).rev() {
            let numerator = ((ideal - whole as f32) * denominator as f32).round();
            // In the library a negative numerator wraps round, and gives a clock of a few hertz.
            if numerator < 0.0 {
                continue;
            }
            let numerator = numerator as u32;
            let fraction = (numerator * prescaler) as f32 / denominator as f32;
            let estimate = (source / ((whole * prescaler) as f32 + fraction)) as u32;
            if estimate.abs_diff(asked) < least_error {
                least_error = estimate.abs_diff(asked);
                best = Some((prescaler, whole * denominator + numerator, denominator));
            }
        }
    }
    let (prescaler, top, bottom) = best.filter(|&(_, top, bottom)| top / bottom <= 256)?;
    let total = u64::from(prescaler * top);
    u32::try_from((u64::from(LOVYAN_GFX_SOURCE) * u64::from(bottom) + total / 2) / total).ok()
}

/// The clock that Zephyr makes on an i.MX RT10xx for a `clock-frequency`, after `clock_init` in its
/// `soc.c`. `None` if the divider that it works out does not fit its register.
pub fn zephyr_imxrt(asked_hz: u32) -> Option<u32> {
    const HALF_OF_THE_VIDEO_PLL: u32 = 46_500_000;
    let divider = HALF_OF_THE_VIDEO_PLL.checked_div(asked_hz)?;
    (1..=8)
        .contains(&divider)
        .then(|| (HALF_OF_THE_VIDEO_PLL + divider / 2) / divider)
}

/// Linux keeps a mode's clock in kilohertz, and drops the rest.
pub(crate) fn whole_kilohertz(hz: u32) -> u32 {
    hz / 1000 * 1000
}

/// The clock that Linux's `clk-bcm2835.c` makes with a tree of one fractional divider. It rounds
/// the divider down for each source, keeps it within its range, and takes the nearest result.
pub(crate) fn raspberry_pi(tree: &Tree, asked_hz: u32) -> Option<u32> {
    let [node] = &tree.nodes[..] else {
        return tree.nearest(whole_kilohertz(asked_hz));
    };
    let asked = u64::from(whole_kilohertz(asked_hz)).max(1);
    let steps = node.fraction.as_ref();
    let steps = u64::from(steps.map_or(1, |fraction| fraction.denominators.max()));
    let least = u64::from(node.factors.min()) * steps;
    let most = (u64::from(node.factors.max()) + 1) * steps - 1;
    let from_source = |&source: &u32| {
        let scaled_source = u64::from(source) * steps;
        let divider = (scaled_source / asked).clamp(least, most);
        (scaled_source + divider / 2) / divider
    };
    let results = tree.sources.iter().map(from_source);
    u32::try_from(results.min_by_key(|hz| hz.abs_diff(asked))?).ok()
}
