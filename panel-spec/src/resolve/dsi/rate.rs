//! Keeps the pixel clock within what the lanes carry, and gives them their rate.

use panel_core::{BitsPerSecond, Constraint, Hertz, Quantity, Rating, Relation, Timing};

use super::Dsi;
use super::lanes::count;
use crate::cell::Round;
use crate::dsi::{MAX_LANES, mbps};
use crate::names::Named;
use crate::resolve::Request;
use crate::resolve::ratings::{WHOLE, tighter, typed};
use crate::sheet::{Of, Placed};
use crate::timing::{Limit, Owner, Problem, amount, mhz};
use crate::{Diagnostic, Error};

/// What the timing rows say of the lane rate.
pub(super) fn limits(rows: &[Placed<'_>]) -> Rating<BitsPerSecond> {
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

    fn ceiling(&self, request: &Request<'_>) -> Result<Option<Ceiling>, Error> {
        let part = &request.sheet.data.part;
        let Some(rate) = request.board.lane_rate.map(|rate| rate.0) else {
            return Ok(self.lane_rate_limits.max.map(|rate| Ceiling {
                rate,
                owner: Owner::Datasheet,
                words: format!("{part} takes at most {}", mbps(rate)),
            }));
        };
        if let Some(limit) = self.limit_broken_by(rate) {
            let message = format!("{part} takes {limit} a lane, not {}", mbps(rate));
            let hint = "leave `lane_rate` out to get one that fits";
            return Err(request.refuse("lane_rate", message, hint));
        }
        Ok(Some(Ceiling {
            rate,
            owner: Owner::Board,
            words: format!("the lane rate is {}", mbps(rate)),
        }))
    }

    /// Adds the link's limit on the pixel clock to a problem.
    pub(in crate::resolve) fn narrow(
        &self,
        request: &Request<'_>,
        problem: &mut Problem,
    ) -> Result<(), Error> {
        let Some(ceiling) = self.ceiling(request)? else {
            return Ok(());
        };
        let carried = self.clock_carried(ceiling.rate);
        let mut wanted = problem.clone();
        wanted.limits.extend(request.fixed_clock());
        let constraint = Constraint::new(Quantity::PixelClock, Relation::AtMost, carried.into());
        let symbol = format!("{} at {}", count(self.lanes), mbps(ceiling.rate));
        let limit = Limit::new(ceiling.owner, symbol, constraint);
        problem.limits.push(limit);
        // The solver explains a conflict that is not the link's.
        let Some(ideal) = wanted.find(None) else {
            return Ok(());
        };
        let board = &request.board;
        let may_slow = board.clock.is_none() && board.refresh.is_none() && has_floor(problem);
        if ideal.pixel_clock.hz() <= carried || (may_slow && problem.find(None).is_some()) {
            return Ok(());
        }
        let field = match ceiling.owner {
            Owner::Board => "lane_rate",
            _ => "lanes",
        };
        let error = self.too_slow(&ideal, &ceiling, &wanted);
        Err(Error::finding(request.blame(field, error)))
    }

    fn too_slow(&self, ideal: &Timing, ceiling: &Ceiling, problem: &Problem) -> Diagnostic {
        let (clock, needed) = (ideal.pixel_clock, self.least_rate(ideal.pixel_clock));
        let mut error = Diagnostic::error(format!(
            "the DSI link cannot carry the picture: {} of {} on {} takes {} a lane, but {}",
            mhz(clock.hz()),
            self.format.name(),
            count(self.lanes),
            mbps(needed),
            ceiling.words
        ));
        if ceiling.owner == Owner::Board && self.limit_broken_by(needed).is_none() {
            error = error.hint(format!("a lane rate of {} would fit", mbps(needed)));
        }
        let fits = |&lanes: &u8| self.format.least_lane_rate(clock, lanes) <= ceiling.rate;
        if let Some(lanes) = (self.lanes..=MAX_LANES).find(fits) {
            error = error.hint(format!("{lanes} lanes would fit, if both ends have them"));
        }
        let carried = self.clock_carried(ceiling.rate);
        let slowed = Timing {
            pixel_clock: Hertz::new(carried),
            ..*ideal
        };
        let verdict = match problem.clock_range() {
            Some((lowest, _)) if lowest > carried => "but that is not allowed here",
            _ => "if the panel works at that",
        };
        error.hint(format!(
            "a pixel clock of {} would fit, which gives {}, {verdict}",
            mhz(carried),
            amount(Quantity::RefreshRate, Quantity::RefreshRate.of(&slowed)),
        ))
    }

    /// Takes the board's rate, or else the datasheet's typical one if it is enough for a burst,
    /// or else the lowest that will do.
    pub(in crate::resolve) fn set_rate(&mut self, request: &Request<'_>, timing: &Timing) {
        let least = self.least_rate(timing.pixel_clock);
        let Rating { min, typ, .. } = self.lane_rate_limits;
        let own = typ.filter(|_| self.mode == panel_core::DsiMode::Burst);
        let own = own.or(min).map_or(least, |own| own.max(least));
        self.lane_rate = request.board.lane_rate.map_or(own, |rate| rate.0);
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
