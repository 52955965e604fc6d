//! The DSI port of an ESP32-P4, as ESP-IDF drives it.

use panel_core::{DsiFormat, Packet};
use panel_spec::Diagnostic;
use panel_spec::cell::Decimal;
use panel_spec::dsi::Host;
use serde::Serialize;

use crate::page::{Extra, Page, board_wiring};

#[derive(Serialize)]
pub(crate) struct Port {
    lanes: u8,
    pub megabits: String,
    pub megahertz: String,
    /// Of a pixel on the wire.
    pub bits: u8,
}

impl Port {
    /// The controller has refused a link that it cannot make.
    pub fn new(page: &mut Page<'_>, library: &str) -> Result<Self, Diagnostic> {
        let panel = page.panel;
        let link = panel.dsi_link()?;
        if link
            .host
            .as_ref()
            .is_none_or(|host| host.kind != Host::Esp32p4)
        {
            let message = format!("{library} drives DSI only on an ESP32-P4");
            return Err(Diagnostic::error(message).hint("give `--controller esp32p4`"));
        }
        let commands = panel.init.iter().flat_map(|init| &init.commands);
        let generic = commands
            .filter(|it| it.packet == Some(Packet::Generic))
            .count();
        if generic > 0 {
            let message = format!(
                "{library} sends every command as a DCS packet, and the init sequence has {generic} \
                 as generic ones"
            );
            let hint = "most driver ICs take either kind; if the panel stays dark, suspect this";
            page.warnings.push(Diagnostic::warning(message).hint(hint));
        }
        if !link.continuous_clock {
            page.not_kept("that the DSI clock may stop");
        }
        board_wiring::drop_all_but(page, &[]);
        page.rules.keep_dsi();
        page.rules.keep_extra(Extra::Gpio);
        super::keep_init(page);
        Ok(Self {
            lanes: link.lanes,
            megabits: Decimal::from_scaled(link.lane_rate.kbps().into(), -3).to_string(),
            megahertz: Decimal::from_scaled(panel.timing.pixel_clock.hz().into(), -6).to_string(),
            bits: if link.format == DsiFormat::Rgb565 {
                16
            } else {
                24
            },
        })
    }
}
