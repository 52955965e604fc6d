//! The DSI host of an STM32H7, as STM32Cube sets it up. The LTDC makes the pixel clock.

use panel_core::BitsPerSecond;

use super::{Ask, Failure, MEGA, Made, Outcome, fitting, settings};
use crate::dsi::mbps;

const SOFTWARE: &str = "STM32Cube";

/// Half of the VCO, which is the lane rate before the output divider: `dw_mipi_dsi-stm.c`, for
/// version 1.31 of the host.
const HALF_VCO_HZ: std::ops::RangeInclusive<u64> = 500 * MEGA..=1000 * MEGA;
/// Of several settings for one rate, the one is taken whose input is nearest to that of ST's boards.
const USUAL_INPUT_HZ: u64 = 5 * MEGA;
const MAX_ESCAPE_HZ: u64 = 20 * MEGA;

#[derive(Clone, Copy)]
struct Pll {
    ndiv: u64,
    idf: u64,
    /// The output is divided by 2 to this power.
    odf: u64,
    rate: u64,
}

/// Every setting that `stm32h7xx_hal_dsi.h` takes, and that keeps the VCO in range.
fn plls(source_hz: u32) -> impl Iterator<Item = Pll> {
    let factors = (1..=7).flat_map(|idf| (10..=125).map(move |ndiv| (idf, ndiv)));
    let with_vco = factors.map(move |(idf, ndiv)| (idf, ndiv, u64::from(source_hz) * ndiv / idf));
    let in_range = with_vco.filter(|(.., half_vco)| HALF_VCO_HZ.contains(half_vco));
    in_range.flat_map(|(idf, ndiv, half_vco)| {
        (0..=3).map(move |odf| Pll {
            ndiv,
            idf,
            odf,
            rate: half_vco >> odf,
        })
    })
}

pub(super) fn rates(source_hz: u32) -> Vec<BitsPerSecond> {
    let rate = |pll: Pll| BitsPerSecond::new(pll.rate);
    let mut rates: Vec<BitsPerSecond> = plls(source_hz).map(rate).collect();
    rates.sort_unstable();
    rates.dedup();
    rates
}

pub(super) fn send(ask: &Ask) -> Outcome {
    let least = || {
        ask.format
            .least_lane_rate(ask.timing.pixel_clock, ask.lanes)
    };
    let wanted = ask.lane_rate.unwrap_or_else(least);
    let source_hz = ask.source_hz.unwrap_or_default();
    let distance = |pll: &Pll| {
        let from_usual = (u64::from(source_hz) / pll.idf).abs_diff(USUAL_INPUT_HZ);
        (pll.rate.abs_diff(wanted.bps()), pll.odf, from_usual)
    };
    let pll = plls(source_hz)
        .min_by_key(distance)
        .ok_or_else(|| Failure {
            software: SOFTWARE,
            subject: "lane rate",
            what: format!("has no PLL setting for {}", mbps(wanted)),
            required: "one that the PLL makes from HSE, which `--source-clock` gives".to_owned(),
        })?;
    let bytes = |pixels: u64| pixels * pll.rate / (8 * ask.hz());
    let [sync, back_porch, line] = fitting(SOFTWARE, ask.intervals().map(bytes))?;
    // The values 0 and 1 stop the escape clock.
    let escape_divider = pll.rate.div_ceil(8 * MAX_ESCAPE_HZ).max(2);
    Ok(Made {
        software: SOFTWARE,
        lane_rate: BitsPerSecond::new(pll.rate),
        timing: ask.timing,
        settings: settings([
            ("PLLNDIV", pll.ndiv),
            ("PLLIDF", pll.idf),
            ("PLLODF", pll.odf),
            ("TXEscapeCkdiv", escape_divider),
            ("HorizontalSyncActive", sync),
            ("HorizontalBackPorch", back_porch),
            ("HorizontalLine", line),
        ]),
    })
}
