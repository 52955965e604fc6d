//! The structures of `stm32h7xx_hal_dsi.h`, and the calls that send a sequence.

use panel_core::{DsiFormat, DsiMode, InitBus, Packet};
use panel_spec::Diagnostic;
use panel_spec::dsi::{Host, mbps};
use panel_spec::init::{Init, InitCommand};
use serde::Serialize;

use crate::consumers::common::esp32::sequence;
use crate::page::{Extra, Page};
use crate::text::hex_bytes;

#[derive(Serialize)]
pub(super) struct DsiHost {
    rate: String,
    has_two_lanes: bool,
    continuous_clock: bool,
    eot: bool,
    low_power_commands: bool,
    /// The ends of the HAL's names.
    coding: &'static str,
    mode: &'static str,
    is_loose: bool,
    escape_divider: u32,
    pll_multiplier: u32,
    pll_input_divider: u32,
    pll_output_divider: u32,
    /// The pulse, the back porch and the line, in byte clocks of a lane.
    byte_clocks: [u32; 3],
    /// The statements of the two sequences.
    init: Vec<String>,
    exit: Vec<String>,
}

impl DsiHost {
    pub fn new(page: &mut Page<'_>) -> Result<Self, Diagnostic> {
        let panel = page.panel;
        let link = panel.dsi_link()?;
        let host = link.host.as_ref().filter(|host| host.kind == Host::Stm32h7);
        let setting = |name| {
            host.and_then(|host| host.setting(name)).ok_or_else(|| {
                let hint = "give `--controller stm32h7-dsi`, and the crystal as `--source-clock`";
                Diagnostic::error("a DSI panel needs the PLL of an STM32's DSI host").hint(hint)
            })
        };
        let init = panel.init.as_ref().filter(|init| init.bus == InitBus::Dsi);
        page.rules.keep_dsi();
        if init.is_some() {
            page.rules.keep_extra(Extra::InitSequence);
            page.rules.keep_extra(Extra::ExitSequence);
        }
        let first_wait = init.and_then(|init| delay(sequence::first_wait_ms(panel, init)));
        let statements =
            |list: fn(&Init) -> &[InitCommand]| init.into_iter().flat_map(list).flat_map(write);
        Ok(Self {
            rate: mbps(link.lane_rate),
            has_two_lanes: link.lanes == 2,
            continuous_clock: link.continuous_clock,
            eot: link.eot,
            low_power_commands: link.low_power_commands,
            coding: match link.format {
                DsiFormat::Rgb888 => "RGB888",
                DsiFormat::Rgb666 | DsiFormat::Rgb666Packed => "RGB666",
                DsiFormat::Rgb565 => "RGB565",
            },
            mode: match link.mode {
                DsiMode::SyncPulses => "NB_PULSES",
                DsiMode::SyncEvents => "NB_EVENTS",
                DsiMode::Burst | DsiMode::Command => "BURST",
            },
            is_loose: link.format == DsiFormat::Rgb666,
            escape_divider: setting("TXEscapeCkdiv")?,
            pll_multiplier: setting("PLLNDIV")?,
            pll_input_divider: setting("PLLIDF")?,
            pll_output_divider: 1 << setting("PLLODF")?,
            byte_clocks: [
                setting("HorizontalSyncActive")?,
                setting("HorizontalBackPorch")?,
                setting("HorizontalLine")?,
            ],
            init: first_wait
                .into_iter()
                .chain(statements(|init| &init.commands))
                .collect(),
            exit: statements(|init| &init.exit).collect(),
        })
    }
}

fn delay(ms: u32) -> Option<String> {
    (ms > 0).then(|| format!("HAL_Delay({ms});"))
}

/// A generic packet counts the command among its parameters.
fn write(command: &InitCommand) -> Vec<String> {
    let (kind, counted) = match command.packet {
        Some(Packet::Generic) => ("GEN", 1),
        _ => ("DCS", 0),
    };
    let (code, data) = (hex_bytes(&[command.command]), &command.data[..]);
    let mut lines = Vec::new();
    if data.len() <= 1 {
        let (count, byte) = (
            data.len() + counted,
            hex_bytes(&[data.first().copied().unwrap_or(0)]),
        );
        lines.push(format!(
            "HAL_DSI_ShortWrite(hdsi, 0, DSI_{kind}_SHORT_PKT_WRITE_P{count}, {code}, {byte});"
        ));
    } else {
        lines.push("{ static uint8_t data[] = {".to_owned());
        lines.extend(
            sequence::byte_rows(data)
                .iter()
                .map(|row| format!("    {row},")),
        );
        lines.push(format!(
            "  }}; HAL_DSI_LongWrite(hdsi, 0, DSI_{kind}_LONG_PKT_WRITE, {}, {code}, data); }}",
            data.len()
        ));
    }
    lines.extend(delay(command.delay_ms.into()));
    lines
}
