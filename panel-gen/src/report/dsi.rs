//! A DSI link as a table.

use panel_core::BitsPerSecond;
use panel_spec::Resolved;
use panel_spec::dsi::mbps;
use panel_spec::names::Named;

use super::{Table, Value, join};

pub(super) fn link(panel: &Resolved) -> Option<Table> {
    let dsi = panel.dsi.as_ref()?;
    let either = |is: bool, yes: &str, no: &str| Value::from(if is { yes } else { no });
    let limit = |side: &str, rate: Option<BitsPerSecond>| Some(format!("{side} {}", mbps(rate?)));
    let limits = [
        limit("at least", dsi.lane_rate_limits.min),
        limit("at most", dsi.lane_rate_limits.max),
    ];
    let least = dsi.least_rate(panel.timing.pixel_clock);
    let clock_lane = panel_spec::timing::mhz(dsi.lane_rate.bps() / 2);
    Some(Table::facts(
        "DSI link",
        [
            ("Lanes", dsi.lanes.to_string().into()),
            ("Lane rate", mbps(dsi.lane_rate).into()),
            ("The picture takes", mbps(least).into()),
            ("The panel takes", join(limits, " and ").into()),
            ("Pixel format", dsi.format.name().into()),
            ("Video mode", dsi.mode.name().into()),
            ("EoT packets", either(dsi.eot, "sent", "not sent")),
            (
                "Clock lane",
                match dsi.continuous_clock {
                    true => format!("{clock_lane}, continuous").into(),
                    false => format!("{clock_lane}, may stop between packets").into(),
                },
            ),
            (
                "Commands",
                either(dsi.low_power_commands, "in low power", "at high speed"),
            ),
        ],
    ))
}
