//! A DSI link as constants.

use panel_core::{BitsPerSecond, DsiMode};
use panel_spec::names::Named;

use super::Constants;
use crate::page::Page;

impl Constants {
    /// Adds `DSI_LANES`, `DSI_LANE_RATE_KBPS` and the rest of the link, if the panel has one.
    pub(super) fn add_dsi(&mut self, page: &mut Page<'_>) {
        let Some(dsi) = &page.panel.dsi else { return };
        let kbps = |rate: BitsPerSecond| i64::try_from(rate.kbps()).unwrap_or(i64::MAX);
        self.group("MIPI DSI link, in video mode");
        self.add::<u8>("DSI_LANES", dsi.lanes, "");
        self.add::<i64>("DSI_LANE_RATE_KBPS", kbps(dsi.lane_rate), "of each lane");
        self.rating("DSI_LANE_RATE", "KBPS", dsi.lane_rate_limits, kbps);
        let (bits, format) = (dsi.format.bits_per_pixel(), dsi.format.name());
        self.add::<u8>("DSI_BITS_PER_PIXEL", bits, "on the wire");
        self.flag(&format!("DSI_FORMAT_{format}"), true, "");
        self.flag("DSI_BURST", dsi.mode == DsiMode::Burst, "");
        let has_pulses = dsi.mode == DsiMode::SyncPulses;
        self.flag("DSI_SYNC_PULSES", has_pulses, "with neither, sync events");
        self.flag("DSI_EOT", dsi.eot, "");
        self.flag("DSI_CONTINUOUS_CLOCK", dsi.continuous_clock, "");
        self.flag("DSI_LOW_POWER_COMMANDS", dsi.low_power_commands, "");
        page.rules.keep_dsi();
        if let Some(host) = &dsi.host {
            self.group(&format!("DSI settings of {}", host.controller));
            for setting in host.settings() {
                let name = format!("DSI_{}", spaced(&setting.name));
                self.add::<u32>(&name, setting.value, "");
            }
        }
    }
}

/// `HorizontalLine` as `Horizontal Line`.
fn spaced(name: &str) -> String {
    let mut words = String::new();
    for letter in name.chars() {
        if letter.is_uppercase() && words.ends_with(char::is_lowercase) {
            words.push(' ');
        }
        words.push(letter);
    }
    words
}
