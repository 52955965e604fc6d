//! The link of the platform `mipi_dsi`.

use panel_core::{Bus, DsiFormat, DsiMode};
use panel_import::display::FoundTiming;
use panel_import::syntax::place::Fault;
use panel_spec::dsi::{LaneRate, Stated, mbps, parse_lanes};

use super::component::Component;

const LANES: &str = "lanes";
const RATE: &str = "lane_bit_rate";

impl Component<'_> {
    pub fn is_dsi(&self) -> bool {
        self.platform == "mipi_dsi"
    }

    /// ESP-IDF always sends bursts, EoT packets and commands in low power.
    pub(super) fn add_link(&self, timing: &mut FoundTiming) -> Result<(), Fault> {
        let (document, is_plain) = (self.document, self.built_in_model().is_none());
        let lanes = document.parsed(self.map, LANES, "1 or 2", |text| parse_lanes(text).ok())?;
        let lanes = lanes
            .or(is_plain.then_some(2))
            .ok_or_else(|| self.missing(LANES))?;
        // `esphome config` prints a plain number.
        let rate = document.parsed(self.map, RATE, "a rate such as 900Mbps", |text| {
            let rate = LaneRate::parse(text).or_else(|_| LaneRate::parse(&format!("{text} bps")));
            rate.ok()
        })?;
        let depth = document.word(self.map, "color_depth")?;
        let format = match depth {
            Some(depth) if depth.starts_with("24") => Some(DsiFormat::Rgb888),
            depth => (depth.is_some() || is_plain).then_some(DsiFormat::Rgb565),
        };
        timing.bus = Some(Bus::Dsi(lanes));
        timing.dsi = Stated {
            format,
            mode: Some(DsiMode::Burst),
            eot: Some(true),
            low_power_commands: Some(true),
            lane_rate: Some(rate.ok_or_else(|| self.missing(RATE))?.0),
            ..Stated::default()
        };
        Ok(())
    }
}

pub(super) fn settings(timing: &FoundTiming) -> Vec<String> {
    let lanes = match timing.bus {
        Some(Bus::Dsi(lanes)) => Some(format!("{LANES}: {lanes}")),
        _ => None,
    };
    let rate = timing
        .dsi
        .lane_rate
        .map(|rate| format!("{RATE}: {}", mbps(rate).replace(' ', "")));
    lanes.into_iter().chain(rate).collect()
}
