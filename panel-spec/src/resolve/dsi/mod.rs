//! Sets up a MIPI DSI link: its lanes, its format and mode, and the rate of its lanes.

mod fit;
mod lanes;
mod port;
mod rate;

use panel_core::{BitsPerSecond, Bus, DsiFormat, DsiMode, Link, Rating};

pub(super) use self::fit::attach;
pub(super) use self::lanes::bus;
pub use self::port::{DsiHost, LinkFault};
pub(super) use self::rate::limits as rate_limits;
use super::Request;
use super::interface::stated;
use super::remarks::Remarks;
use crate::cell::Fact;
use crate::dsi::{DsiLink, Host, MAX_LANES, mbps};
use crate::names::Named;
use crate::sheet::{Interface, Placed};
use crate::{Diagnostic, Error, Resolved};

/// One link in video mode, uncompressed.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "generator", derive(serde::Serialize))]
pub struct Dsi {
    pub lanes: u8,
    pub format: DsiFormat,
    pub mode: DsiMode,
    pub eot: bool,
    pub continuous_clock: bool,
    pub low_power_commands: bool,
    #[cfg_attr(feature = "generator", serde(rename = "lane_rate_bps"))]
    pub lane_rate: BitsPerSecond,
    #[cfg_attr(feature = "generator", serde(rename = "lane_rate_limits_bps"))]
    pub lane_rate_limits: Rating<BitsPerSecond>,
    /// If the board's controller is a DSI host.
    pub host: Option<DsiHost>,
}

/// `2 lanes at 900 Mbps, rgb888, burst`.
impl std::fmt::Display for Dsi {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (lanes, rate) = (lanes::count(self.lanes), mbps(self.lane_rate));
        let (format, mode) = (self.format.name(), self.mode.name());
        write!(f, "{lanes} at {rate}, {format}, {mode}")
    }
}

impl Dsi {
    /// As `panel!` gives it.
    pub fn to_core(&self) -> panel_core::Dsi {
        panel_core::Dsi::__new(
            self.lanes,
            self.format,
            self.mode,
            self.eot,
            self.continuous_clock,
            self.low_power_commands,
            self.lane_rate,
            self.lane_rate_limits,
        )
    }
}

impl Resolved {
    /// What the board and the datasheet say of the link, with its marks.
    pub fn described_dsi(&self) -> DsiLink {
        DsiLink::merged(self.board.dsi.clone(), self.interface.dsi.clone()).unwrap_or_default()
    }

    /// The link, for a target that sets it up. The error says why there is none.
    pub fn dsi_link(&self) -> Result<&Dsi, Diagnostic> {
        let no_link = || no_link(&self.sheet.data.part, self.bus, self.wiring);
        self.dsi.as_ref().ok_or_else(no_link)
    }
}

/// The lanes of the one link between the controller and the panel, if there is such a link.
fn direct_lanes(bus: Option<Bus>, wiring: Option<Bus>) -> Option<u8> {
    let is_direct = wiring.is_none_or(|wiring| wiring.link() == Link::Dsi);
    match bus {
        Some(Bus::Dsi(lanes @ 1..=MAX_LANES)) if is_direct => Some(lanes),
        _ => None,
    }
}

/// Why [`direct_lanes`] finds none.
fn no_link(part: &str, bus: Option<Bus>, wiring: Option<Bus>) -> Diagnostic {
    let (message, hint) = match (bus, wiring.filter(|it| it.link() != Link::Dsi)) {
        (Some(Bus::Dsi(_)), Some(wiring)) => (
            format!(
                "the board drives {part} as {} through a bridge chip, and bridge chips are not \
                 supported",
                wiring.name()
            ),
            "leave `wiring` out for a panel that is on the controller's own DSI port",
        ),
        (Some(Bus::Dsi(0)), None) => (
            format!("the file of {part} does not say how many DSI lanes it takes"),
            "give them as `--lanes 2`, or in the file as `bus: Dsi(2)`",
        ),
        (Some(Bus::Dsi(lanes)), None) => (
            format!("{part} takes {lanes} lanes on two DSI links, and two links are not supported"),
            "if the panel also works on one link, transcribe that timing with `bus: Dsi(4)`",
        ),
        _ => (
            format!("{part} is not a DSI panel"),
            "a DSI panel has a bus such as `Dsi(2)`, and bridge chips from DSI to another bus are \
             not supported",
        ),
    };
    Diagnostic::error(message).hint(hint)
}

/// The link without its rate, which needs the timing.
pub(super) fn choose(
    request: &Request<'_>,
    printed: &Interface,
    bus: Option<Bus>,
    host: Option<Host>,
    rows: &[Placed<'_>],
    remarks: &mut Remarks,
) -> Result<Option<Dsi>, Error> {
    let (board, part) = (&request.board, &request.sheet.data.part);
    let link = DsiLink::merged(board.dsi.clone(), printed.dsi.clone()).unwrap_or_default();
    refuse_unsupported(request, &link)?;
    let Some(lanes) = direct_lanes(bus, board.wiring) else {
        let choices = [
            ("lane_rate", board.lane_rate.is_some()),
            ("dsi", board.dsi.is_some()),
        ];
        return match choices.into_iter().find(|(_, is_made)| *is_made) {
            Some((field, _)) => Err(Error::finding(
                request.blame(field, no_link(part, bus, board.wiring)),
            )),
            None => Ok(None),
        };
    };
    let format = stated(&link.format, DsiFormat::Rgb888, remarks, |format| {
        Some(format!("the DSI pixel format is {}", format.name()))
    });
    // ESP-IDF has no choice of the rest, so nothing rests on a guess about it.
    let is_free = host != Some(Host::Esp32p4);
    let mode = stated(&link.mode, DsiMode::Burst, remarks, |mode| {
        is_free.then(|| format!("the DSI video mode is {}", mode.name()))
    });
    let mut flag = |fact: &Option<Fact<bool>>, usual: bool, yes: &str, no: &str| {
        stated(fact, usual, remarks, |is| {
            is_free.then(|| if is { yes } else { no }.to_owned())
        })
    };
    let mut binding = rows.to_vec();
    binding.retain(|row| !row.symbol.as_ref().is_some_and(|it| board.waive.has(it)));
    Ok(Some(Dsi {
        lanes,
        format,
        mode,
        eot: flag(
            &link.eot,
            true,
            "EoT packets are sent",
            "no EoT packet is sent",
        ),
        continuous_clock: flag(
            &link.continuous_clock,
            is_free,
            "the DSI clock is continuous",
            "the DSI clock may stop",
        ),
        low_power_commands: flag(
            &link.low_power_commands,
            true,
            "commands go in low power",
            "commands go at high speed",
        ),
        lane_rate: BitsPerSecond::new(0),
        lane_rate_limits: Rating {
            // A waived row still says what is typical.
            typ: rate::limits(rows).typ,
            ..rate::limits(&binding)
        },
        host: None,
    }))
}

fn refuse_unsupported(request: &Request<'_>, link: &DsiLink) -> Result<(), Error> {
    let is_command = link.mode.as_ref().map(|it| it.value) == Some(DsiMode::Command);
    let is_compressed = link.compressed.as_ref().is_some_and(|it| it.value);
    let feature = match (is_command, is_compressed) {
        (true, _) => "DSI command mode",
        (_, true) => "Display Stream Compression (DSC)",
        _ => return Ok(()),
    };
    let message = format!(
        "{} is set up for {feature}, which is not supported",
        request.sheet.data.part
    );
    let hint = "only uncompressed video mode is: if the panel has that too, transcribe its timing \
                and its init sequence";
    Err(Error::finding(Diagnostic::error(message).hint(hint)))
}
