//! The platform `mipi_dsi`.

use std::ops::RangeInclusive;

use panel_core::InitBus;
use panel_spec::Diagnostic;
use panel_spec::dcs::Outcome;
use panel_spec::dsi::mbps;
use panel_spec::timing::mhz;

use super::{OTHER_TARGETS, Sequence};
use crate::consumers::common::esp32::dsi::Port;
use crate::consumers::common::esp32::{Display, sequence};
use crate::page::Page;

const CLOCKS_HZ: RangeInclusive<u32> = 4_000_000..=100_000_000;
const LEAST_RATE_BPS: u64 = 100_000_000;
/// DCS allows no command for this long after a reset, and ESPHome does not wait.
const RESET_WAIT_MS: u32 = 5;

pub(super) fn render(page: &mut Page<'_>) -> Result<String, Diagnostic> {
    let panel = page.panel;
    let port = Port::new(page, "ESPHome")?;
    let refuse =
        |message: String| Err(Diagnostic::error(message).hint("`esp-idf` has no such limit"));
    let (clock_hz, rate) = (panel.timing.pixel_clock.hz(), panel.dsi_link()?.lane_rate);
    if !CLOCKS_HZ.contains(&clock_hz) {
        return refuse(format!(
            "ESPHome takes a pixel clock of 4 to 100 MHz, not {}",
            mhz(clock_hz)
        ));
    }
    if rate.bps() < LEAST_RATE_BPS {
        return refuse(format!(
            "ESPHome takes a lane rate of at least 100 Mbps, not {}",
            mbps(rate)
        ));
    }
    let init = match &panel.init {
        Some(init) if init.bus != InitBus::Dsi => {
            return refuse("ESPHome sends a DSI panel's init sequence only on DSI".to_owned());
        }
        Some(init) => {
            let first_wait_ms = sequence::first_wait_ms(panel, init).max(RESET_WAIT_MS);
            Some(Sequence::new(init, first_wait_ms, |outcome| {
                pixel_bits(outcome, port.bits)
            })?)
        }
        None => None,
    };
    let display = Display::unchecked(page);
    super::write(page, display, init, Some(port))
}

/// What the sequence sets, or else what is on the wire.
fn pixel_bits(outcome: &Outcome, on_the_wire: u8) -> Result<u8, Diagnostic> {
    match (outcome.pixel_format, outcome.bits_per_pixel(None)) {
        (None, _) => Ok(on_the_wire),
        (_, Some(bits @ (16 | 24))) => Ok(bits),
        (Some(format), _) => Err(Diagnostic::error(format!(
            "ESPHome appends the command 0x3A for 16 or 24 bits a pixel, which would undo the init \
             sequence's 0x{format:02X}"
        ))
        .hint(OTHER_TARGETS)),
    }
}
