//! A DSI link as tables.

use panel_core::Quantity;
use panel_spec::Resolved;
use panel_spec::clock::dsi::Made;
use panel_spec::dsi::{demand, mbps};
use panel_spec::names::Named;
use panel_spec::resolve::DsiHost;
use panel_spec::timing::{amount, mhz};

use super::{Table, Value, cells, join};

/// The link, and what its host makes of it.
pub(super) fn tables(panel: &Resolved) -> Vec<Table> {
    let host = panel.dsi.as_ref().and_then(|dsi| dsi.host.as_ref());
    link(panel).into_iter().chain(host.map(sent)).collect()
}

/// The heading of [`made`].
pub(crate) const MADE_COLUMNS: [&str; 5] = [
    "Sent by",
    "Lane rate",
    "Pixel clock",
    "Front/sync/back",
    "Refresh rate",
];

/// What one release of a driver sends.
pub(crate) fn made(made: &Made) -> [String; 5] {
    let (timing, h) = (&made.timing, &made.timing.h);
    [
        made.software.to_owned(),
        mbps(made.lane_rate),
        mhz(timing.pixel_clock.hz()),
        format!("{}/{}/{}", h.front_porch, h.sync, h.back_porch),
        amount(Quantity::RefreshRate, Quantity::RefreshRate.of(timing)),
    ]
}

/// A host's settings on one line, and then its notes.
pub(crate) fn host_notes(host: &DsiHost) -> Vec<String> {
    let settings = host.settings().iter();
    let settings = settings.map(|it| Some(format!("{} = {}", it.name, it.value)));
    let settings = format!("{}.", join(settings, ", "));
    [&[settings], host.notes()].concat()
}

fn sent(host: &DsiHost) -> Table {
    let line = |it: &Made| {
        let [software, rate, clock, porches, refresh] = made(it);
        cells![software, rate, clock, porches, refresh]
    };
    let title = format!("What {} sends", host.controller);
    Table::new(title, &MADE_COLUMNS, host.made.iter().map(line)).notes(host_notes(host))
}

fn link(panel: &Resolved) -> Option<Table> {
    let dsi = panel.dsi.as_ref()?;
    let either = |is: bool, yes: &str, no: &str| Value::from(if is { yes } else { no });
    let least = dsi.least_rate(panel.timing.pixel_clock);
    let clock_lane = mhz(dsi.lane_rate.bps() / 2);
    Some(Table::facts(
        "DSI link",
        [
            ("Lanes", dsi.lanes.to_string().into()),
            ("Lane rate", mbps(dsi.lane_rate).into()),
            ("The picture takes", mbps(least).into()),
            ("The panel takes", demand(dsi.lane_rate_limits).into()),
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
