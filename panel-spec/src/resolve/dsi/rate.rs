//! Keeps the pixel clock within what the lanes carry, and gives them their rate.

use panel_core::{
    BitsPerSecond, Constraint, DsiFormat, DsiMode, Hertz, Quantity, Rating, Relation, Timing,
};

use super::Dsi;
use super::lanes::count;
use crate::cell::Round;
use crate::dsi::{LaneRate, MAX_LANES, mbps};
use crate::names::Named;
use crate::resolve::Request;
use crate::resolve::ratings::{WHOLE, tighter, typed};
use crate::sheet::{Of, Placed};
use crate::timing::{Limit, Owner, Problem, amount, mhz};
use crate::{Board, Diagnostic, Error};

const MHZ: u32 = 1_000_000;
/// A burst gets this share of the picture's rate, as it does from Linux's driver for the STM32.
const BURST_PERCENT: u64 = 120;

/// What the timing rows say of the lane rate.
pub(in crate::resolve) fn limits(rows: &[Placed<'_>]) -> Rating<BitsPerSecond> {
    let applies = |row: &&Placed<'_>| row.of == Of::LaneRate && row.overruled.is_none();
    let figures = rows.iter().filter(applies).map(|row| Rating {
        min: row.value(row.lower(), WHOLE, Round::Up),
        typ: row.value(row.typical(), WHOLE, Round::Nearest),
        max: row.value(row.upper(), WHOLE, Round::Down),
    });
    typed(figures.fold(Rating::BLANK, tighter), BitsPerSecond::new)
}

/// The highest lane rate that something allows.
struct Ceiling {
    rate: BitsPerSecond,
    owner: Owner,
    /// Who sets it, to follow "but".
    words: String,
}

impl Dsi {
    /// The lane rate that just keeps up with a pixel clock.
    pub fn least_rate(&self, clock: Hertz) -> BitsPerSecond {
        self.format.least_lane_rate(clock, self.lanes)
    }

    /// The highest pixel clock that a lane rate keeps up with, in Hz.
    pub fn clock_carried(&self, rate: BitsPerSecond) -> u32 {
        let hz = rate.bps() * u64::from(self.lanes) / u64::from(self.format.bits_per_pixel());
        u32::try_from(hz).unwrap_or(u32::MAX)
    }

    /// The panel's limit that a lane rate breaks, as in `at most 500 Mbps`.
    pub fn limit_broken_by(&self, rate: BitsPerSecond) -> Option<String> {
        let Rating { min, max, .. } = self.lane_rate_limits;
        let below = min.filter(|&min| rate < min).map(|min| ("least", min));
        let above = max.filter(|&max| rate > max).map(|max| ("most", max));
        let (side, limit) = below.or(above)?;
        Some(format!("at {side} {}", mbps(limit)))
    }

    /// The rates that the host can be set to and the panel takes, in ascending order. `None` where
    /// there is no such choice.
    fn rates(&self) -> Option<Vec<BitsPerSecond>> {
        let host = self.host.as_ref()?;
        let mut rates = host.kind.rates(host.source_hz)?;
        rates.retain(|&it| host.rate_range().contains(&it) && self.limit_broken_by(it).is_none());
        Some(rates)
    }

    /// The board's rate, or the nearest to it that the host has.
    fn boards_rate(&self, board: &Board) -> Option<BitsPerSecond> {
        let wanted = board.lane_rate?.0;
        let rates = self.rates().unwrap_or_default().into_iter().rev();
        let nearest = rates.min_by_key(|rate| rate.bps().abs_diff(wanted.bps()));
        nearest.or(Some(wanted))
    }

    /// Refuses a board's rate that the panel or the host does not take, and two that share none.
    fn check_ranges(&self, request: &Request<'_>) -> Result<(), Error> {
        let (part, wanted) = (&request.sheet.data.part, request.board.lane_rate);
        let refuse = |who: &str, limit: String, rate: BitsPerSecond| {
            let message = format!("{who} takes {limit} a lane, not {}", mbps(rate));
            let hint = "leave `lane_rate` out to get one that fits";
            Err(request.refuse("lane_rate", message, hint))
        };
        if let Some(LaneRate(rate)) = wanted
            && let Some(limit) = self.limit_broken_by(rate)
        {
            return refuse(part, limit, rate);
        }
        let Some(host) = &self.host else {
            return Ok(());
        };
        let (name, range) = (&host.controller, host.rate_range());
        let words = format!("{} to {}", mbps(*range.start()), mbps(*range.end()));
        if let Some(LaneRate(rate)) = wanted.filter(|rate| !range.contains(&rate.0)) {
            return refuse(name, words, rate);
        }
        if self.rates().is_some_and(|rates| rates.is_empty()) {
            let message = format!("{name} makes no lane rate that {part} takes");
            let hint = format!("it makes {words}, in steps that may depend on its source clock");
            return Err(request.refuse("controller", message, hint));
        }
        Ok(())
    }

    fn ceiling(&self, request: &Request<'_>) -> Option<Ceiling> {
        let ceiling = |owner: Owner, who: &str, rate: BitsPerSecond| Ceiling {
            rate,
            owner,
            words: format!("{who} {}", mbps(rate)),
        };
        if let Some(rate) = self.boards_rate(&request.board) {
            return Some(ceiling(Owner::Board, "the lane rate is", rate));
        }
        let of_panel = self.lane_rate_limits.max.map(|max| {
            let who = format!("{} takes at most", request.sheet.data.part);
            ceiling(Owner::Datasheet, &who, max)
        });
        let of_host = self.host.as_ref().map(|host| {
            let who = format!("{} makes at most", host.controller);
            ceiling(Owner::Controller, &who, *host.rate_range().end())
        });
        let lowest = of_panel
            .into_iter()
            .chain(of_host)
            .min_by_key(|it| it.rate)?;
        let step = self.rates().and_then(|rates| rates.last().copied());
        Some(Ceiling {
            rate: step.unwrap_or(lowest.rate),
            ..lowest
        })
    }

    /// The lowest rate that the host can have at a clock, with any margin that it insists on.
    fn rate_needed(&self, timing: &Timing, hz: u32) -> BitsPerSecond {
        let pixel_clock = Hertz::new(hz);
        let at_clock = Timing {
            pixel_clock,
            ..*timing
        };
        let host = self.host.as_ref().filter(|_| self.rates().is_none());
        let own = host.and_then(|host| host.kind.own_rate(&self.ask(at_clock, None)));
        own.unwrap_or(self.least_rate(pixel_clock))
    }

    /// The highest clock for which that rate is within a ceiling.
    fn clock_within(&self, timing: &Timing, ceiling: BitsPerSecond) -> u32 {
        let carried = self.clock_carried(ceiling);
        // Margins are added to whole megahertz.
        let below = (1..=carried / MHZ).rev().map(|megahertz| megahertz * MHZ);
        let mut clocks = [carried].into_iter().chain(below);
        let fitting = clocks.find(|&hz| self.rate_needed(timing, hz) <= ceiling);
        fitting.unwrap_or(carried)
    }

    /// Adds the link's limit on the pixel clock to a problem. The link may slow the panel down only
    /// as far as a row allows, and only if the board asks for no clock or refresh rate.
    pub(in crate::resolve) fn narrow(
        &self,
        request: &Request<'_>,
        problem: &mut Problem,
    ) -> Result<(), Error> {
        self.check_ranges(request)?;
        let mut wanted = problem.clone();
        wanted.limits.extend(request.fixed_clock());
        // The solver explains a conflict that is not the link's.
        let (Some(ceiling), Some(ideal)) = (self.ceiling(request), wanted.find(None)) else {
            return Ok(());
        };
        let highest = self.clock_within(&ideal, ceiling.rate);
        let constraint = Constraint::new(Quantity::PixelClock, Relation::AtMost, highest.into());
        let symbol = format!("{} at {}", count(self.lanes), mbps(ceiling.rate));
        let mut narrower = problem.clone();
        let limit = Limit::new(ceiling.owner, symbol, constraint);
        narrower.limits.push(limit);
        let board = &request.board;
        let may_slow = board.clock.is_none() && board.refresh.is_none() && has_floor(problem);
        if ideal.pixel_clock.hz() <= highest || (may_slow && narrower.find(None).is_some()) {
            *problem = narrower;
            return Ok(());
        }
        let field = match ceiling.owner {
            Owner::Board => "lane_rate",
            Owner::Controller => "controller",
            Owner::Datasheet => "lanes",
        };
        let error = self.too_slow(&ideal, &ceiling, problem);
        Err(Error::finding(request.blame(field, error)))
    }

    fn too_slow(&self, ideal: &Timing, ceiling: &Ceiling, problem: &Problem) -> Diagnostic {
        let hz = ideal.pixel_clock.hz();
        let needed = self.rate_needed(ideal, hz);
        let error = Diagnostic::error(format!(
            "the DSI link cannot carry the picture: {} of {} on {} takes {} a lane, but {}",
            mhz(hz),
            self.format.name(),
            count(self.lanes),
            mbps(needed),
            ceiling.words
        ));
        let host = self.host.as_ref();
        let faster = match self.rates() {
            Some(rates) => rates.into_iter().find(|&rate| rate >= needed),
            None => Some(needed).filter(|&rate| {
                let is_made = host.is_none_or(|host| host.rate_range().contains(&rate));
                is_made && self.limit_broken_by(rate).is_none()
            }),
        };
        let fits = |lanes: u8, format: DsiFormat| {
            let other = Self {
                lanes,
                format,
                ..self.clone()
            };
            host.is_none_or(|host| host.misfit(lanes, format).is_none())
                && other.rate_needed(ideal, hz) <= ceiling.rate
        };
        let more_lanes = (self.lanes..=MAX_LANES).find(|&lanes| fits(lanes, self.format));
        let slowed = Timing {
            pixel_clock: Hertz::new(self.clock_within(ideal, ceiling.rate)),
            ..*ideal
        };
        let verdict = match problem.clock_range() {
            Some((lowest, _)) if lowest > slowed.pixel_clock.hz() => "but the panel needs more",
            _ => "and `clock` can ask for it",
        };
        let hints = [
            faster.map(|rate| format!("a lane rate of {} would fit", mbps(rate))),
            more_lanes.map(|lanes| format!("{lanes} lanes would fit, if the panel takes them")),
            fits(self.lanes, DsiFormat::Rgb565).then(|| {
                "rgb565 would fit, if the panel takes it: a board chooses it by \
                 `dsi: (format: Rgb565)`"
                    .to_owned()
            }),
            Some(format!(
                "a pixel clock of {} would fit, which gives {}, {verdict}",
                mhz(slowed.pixel_clock.hz()),
                amount(Quantity::RefreshRate, Quantity::RefreshRate.of(&slowed)),
            )),
        ];
        hints.into_iter().flatten().fold(error, Diagnostic::hint)
    }

    /// The board's rate, or else for a burst the datasheet's typical one if that is enough. Failing
    /// those it is the driver's own, or what the picture takes with a margin where a host bursts.
    pub fn rate_for(&self, board: &Board, timing: &Timing) -> BitsPerSecond {
        if let Some(rate) = self.boards_rate(board) {
            return rate;
        }
        let least = self.least_rate(timing.pixel_clock);
        let is_burst = self.mode == DsiMode::Burst;
        let Rating { min, typ, .. } = self.lane_rate_limits;
        let typical = typ.filter(|&typ| is_burst && typ >= least);
        let (Some(host), Some(rates)) = (&self.host, self.rates()) else {
            return typical.or(min).map_or(least, |rate| rate.max(least));
        };
        let margin = if is_burst { BURST_PERCENT } else { 100 };
        let aim = typical
            .or_else(|| host.kind.own_rate(&self.ask(*timing, None)))
            .unwrap_or(BitsPerSecond::new(least.bps() * margin / 100));
        let enough = rates.iter().find(|&&rate| rate >= aim.max(least));
        enough.or(rates.last()).copied().unwrap_or(least)
    }
}

/// Whether a row of the datasheet says how slow the panel may run.
fn has_floor(problem: &Problem) -> bool {
    use Quantity::{LinePeriod, PixelClock, RefreshRate};
    problem.limits.iter().any(|limit| {
        let is_floor = matches!(
            (limit.constraint.quantity, limit.constraint.relation),
            (PixelClock | RefreshRate, Relation::AtLeast) | (LinePeriod, Relation::AtMost)
        );
        is_floor && limit.owner == Owner::Datasheet && limit.place.is_some()
    })
}
