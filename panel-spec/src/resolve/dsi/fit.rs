//! Finds a timing that a DSI host leaves alone.

use panel_core::{BitsPerSecond, Bus, Constraint, DsiMode, Hertz, Quantity, Timing};

use super::{Dsi, DsiHost, LinkFault, no_link};
use crate::dsi::{Host, mbps};
use crate::format::controller::Controller;
use crate::names::Named;
use crate::resolve::Request;
use crate::timing::{Limit, Owner, Problem, Setup, mhz};
use crate::{Diagnostic, Error};

/// How many of a host's clocks are tried. One fails only by a rounding at the edge of a limit.
const MAX_TRIES: usize = 8;
/// A clock this near below the best one beats the Pi 4's next faster one, which is far away.
const JUST_BELOW_PERCENT: u32 = 2;

/// Puts the link on the controller's DSI port, if it is one.
pub(in crate::resolve) fn attach(
    request: &mut Request<'_>,
    link: Option<&mut Dsi>,
    bus: Option<Bus>,
    controller: Option<&Controller>,
) -> Result<(), Error> {
    let source_hz = request.board.source_clock.map(|source| source.0);
    let Some(host) = controller.and_then(|it| DsiHost::of(it, source_hz)) else {
        return Ok(());
    };
    let (name, part) = (&host.controller, &request.sheet.data.part);
    let Some(link) = link else {
        let error = no_link(part, bus, request.board.wiring);
        let error = error.note(format!("{name} drives it from a DSI port"), None);
        return Err(Error::finding(request.blame("controller", error)));
    };
    if let Some(misfit) = host.misfit(link.lanes, link.format) {
        return Err(link.refuse_misfit(request, &host, &misfit));
    }
    if host.kind == Host::Stm32h7 && source_hz.is_none() {
        let message = format!("{name} needs a source clock");
        let hint = "give the frequency of HSE as `source_clock` (--source-clock): the DSI PLL \
                    starts from it";
        return Err(request.refuse("controller", message, hint));
    }
    if host.kind == Host::Esp32p4 {
        link.as_esp_idf_sends_it(request, name);
    }
    link.host = Some(host);
    Ok(())
}

impl Dsi {
    fn refuse_misfit(&self, request: &Request<'_>, host: &DsiHost, misfit: &LinkFault) -> Error {
        let (part, most) = (&request.sheet.data.part, host.port.lanes);
        if self.lanes <= most {
            let hint = format!("it sends {}", misfit.required);
            return request.refuse("controller", misfit.found.clone(), hint);
        }
        let field = request.board.lanes.map_or("controller", |_| "lanes");
        let message = format!(
            "{part} takes {} DSI lanes, and {} has only {most}",
            self.lanes, host.controller
        );
        let hint = format!(
            "{most} lanes would fit it: give `--lanes {most}` if a strap or the init sequence sets \
             the panel to that"
        );
        request.refuse(field, message, hint)
    }

    /// ESP-IDF has no setting for any of these.
    fn as_esp_idf_sends_it(&mut self, request: &mut Request<'_>, name: &str) {
        let mode = format!("{} mode", self.mode.name());
        let others = [
            (self.mode != DsiMode::Burst, mode.as_str()),
            (!self.eot, "no EoT packets"),
            (!self.low_power_commands, "commands at high speed"),
        ];
        let others = others.iter().filter(|(is_asked, _)| *is_asked);
        let others: Vec<&str> = others.map(|(_, what)| *what).collect();
        if !others.is_empty() {
            let message = format!(
                "{name} always sends bursts, EoT packets and commands in low power, and the panel \
                 is described with {}",
                others.join(" and ")
            );
            let hint = "most driver ICs take either: see that this one's datasheet allows it";
            let warning = request.blame("controller", Diagnostic::warning(message).hint(hint));
            request.warnings.push(warning);
        }
        (self.mode, self.eot, self.low_power_commands) = (DsiMode::Burst, true, true);
    }

    /// Moves the best timing to one that the host makes as it is, and sets the lane rate.
    pub(in crate::resolve) fn fit(
        &mut self,
        request: &mut Request<'_>,
        setup: &Setup,
        problem: &Problem,
        ideal: Timing,
    ) -> Result<Timing, Error> {
        let Some(host) = self.host.clone() else {
            self.lane_rate = self.rate_for(&request.board, &ideal);
            return Ok(ideal);
        };
        let timing = match host.kind.clocks(self.lanes, self.format) {
            Some(clocks) => self.on_steps(request, setup, &host, problem, &ideal, &clocks)?,
            None if host.kind == Host::Stm32h7 => ideal,
            None => in_whole_kilohertz(problem, &ideal).unwrap_or(ideal),
        };
        let timing = self
            .preferred(request, &host, problem, &timing)
            .unwrap_or(timing);
        let ask = self.ask(timing, Some(self.rate_for(&request.board, &timing)));
        let faults = host.faults(self, &ask, &problem.limits);
        let report = |fault: &LinkFault| Diagnostic {
            is_error: fault.is_fatal,
            ..request.blame("controller", Diagnostic::error(fault.to_string()))
        };
        let diagnostics: Vec<Diagnostic> = faults.iter().map(report).collect();
        if faults.iter().any(|fault| fault.is_fatal) {
            return Err(Error {
                is_finding: true,
                diagnostics,
            });
        }
        request.warnings.extend(diagnostics);
        let made: Vec<_> = host.kind.send(&ask).into_iter().flatten().collect();
        self.lane_rate = made.first().map_or(self.lane_rate, |it| it.lane_rate);
        self.compare_with_wishes(request, &host, &timing)?;
        self.host = Some(DsiHost { made, ..host });
        Ok(timing)
    }

    /// The best timing at one of the host's own clocks.
    fn on_steps(
        &self,
        request: &Request<'_>,
        setup: &Setup,
        host: &DsiHost,
        problem: &Problem,
        ideal: &Timing,
        all_clocks: &[u32],
    ) -> Result<Timing, Error> {
        let mut clocks = all_clocks.to_vec();
        let board = &request.board;
        let mut problem = problem.clone();
        if host.kind.rates(None).is_none() {
            // The lane rate follows the clock, so its limits and the board's wish are the clock's.
            clocks.retain(|&hz| {
                let rate = self.least_rate(Hertz::new(hz));
                rate >= *host.rate_range().start() && self.limit_broken_by(rate).is_none()
            });
            if let (Some(rate), None) = (board.lane_rate, board.clock) {
                problem.aims.clock = self.clock_carried(rate.0);
            }
        }
        let is_sound = |timing: &Timing| {
            let ask = self.ask(*timing, Some(self.rate_for(&request.board, timing)));
            let faults = host.faults(self, &ask, &problem.limits);
            !faults.iter().any(|fault| fault.is_fatal)
        };
        let best = |clocks: &[u32]| {
            let mut clocks = clocks.to_vec();
            (0..MAX_TRIES).find_map(|_| {
                let timing = at_one_of(&problem, &clocks, board.clock.is_some())?;
                clocks.retain(|&hz| hz != timing.pixel_clock.hz());
                is_sound(&timing).then_some(timing)
            })
        };
        let nearest = best(&clocks);
        let ideal_hz = ideal.pixel_clock.hz();
        let just_below = ideal_hz - ideal_hz / 100 * JUST_BELOW_PERCENT..ideal_hz;
        let is_just_below = nearest.is_some_and(|it| just_below.contains(&it.pixel_clock.hz()));
        let favourite = match host.kind {
            Host::Vc4 if board.lane_rate.is_none() && !is_just_below => {
                self.as_vc4_makes_it(&problem, ideal).filter(is_sound)
            }
            // Older releases take whole megahertz, and count byte clocks from that figure.
            Host::Esp32p4 if board.clock.is_none() => {
                let whole = clocks.iter().filter(|hz| hz.is_multiple_of(1_000_000));
                best(&whole.copied().collect::<Vec<u32>>())
            }
            _ => None,
        };
        if let Some(timing) = favourite.or(nearest) {
            return Ok(timing);
        }
        // The caller names what is wrong with a legal timing that is not sound.
        problem.solve(Some(all_clocks)).map_err(|mut refusal| {
            let (below, above) =
                all_clocks.split_at(all_clocks.partition_point(|&hz| hz < ideal_hz));
            let nearest = below.last().into_iter().chain(above.first());
            let nearest: Vec<String> = nearest.copied().map(mhz).collect();
            let (name, nearest) = (&host.controller, nearest.join(" and "));
            let hint = format!("the nearest that {name} can make for this link: {nearest}");
            refusal.hints.push(hint);
            Error::finding(request.blame("controller", request.no_timing(setup, &refusal)))
        })
    }

    /// The driver's own answer, which keeps the refresh rate, as a request that it leaves alone.
    fn as_vc4_makes_it(&self, problem: &Problem, ideal: &Timing) -> Option<Timing> {
        let made = Host::Vc4.send(&self.ask(*ideal, None)).pop()?.ok()?;
        let timing = Timing {
            pixel_clock: Hertz::new(made.timing.pixel_clock.hz() / 1000 * 1000),
            ..made.timing
        };
        let holds = |limit: &Limit| limit.constraint.holds(&timing);
        problem.limits.iter().all(holds).then_some(timing)
    }

    /// The same with porches that the host does not round, where rows show that the panel takes them.
    fn preferred(
        &self,
        request: &Request<'_>,
        host: &DsiHost,
        problem: &Problem,
        timing: &Timing,
    ) -> Option<Timing> {
        let ask = self.ask(*timing, Some(self.rate_for(&request.board, timing)));
        let wishes = host.kind.preferences(&ask);
        if wishes.iter().all(|wish| wish.holds(timing)) {
            return None;
        }
        let as_limit = |wish: Constraint| Limit::new(Owner::Controller, "", wish);
        let mut narrower = problem.clone();
        narrower.limits.extend(wishes.into_iter().map(as_limit));
        let better = narrower.find(Some(&[timing.pixel_clock.hz()]))?;
        let is_vouched_for = |part: Quantity| {
            let mut rows = problem.limits.iter();
            part.of(&better) == part.of(timing)
                || rows.any(|it| {
                    it.owner == Owner::Datasheet
                        && it.place.is_some()
                        && it.constraint.quantity == part
                })
        };
        let parts = [Quantity::HFrontPorch, Quantity::HSync, Quantity::HBackPorch];
        parts.into_iter().all(is_vouched_for).then_some(better)
    }

    /// Says where the clock or the lane rate is not the board's own.
    fn compare_with_wishes(
        &self,
        request: &mut Request<'_>,
        host: &DsiHost,
        timing: &Timing,
    ) -> Result<(), Error> {
        let (name, hz) = (&host.controller, timing.pixel_clock.hz());
        let clock = request.board.clock.map(|clock| clock.0);
        if let Some(wanted) = clock.filter(|it| host.has_clock_steps() && it.abs_diff(hz) >= 1000) {
            let message = format!("the pixel clock is {}, not {}", mhz(hz), mhz(wanted));
            let hint = format!("{name} makes that clock as it is, and would change the other");
            let warning = request.blame("clock", Diagnostic::warning(message).hint(hint));
            request.warnings.push(warning);
        }
        let rate = request.board.lane_rate.map(|rate| rate.0);
        let is_off = |it: &BitsPerSecond| it.bps().abs_diff(self.lane_rate.bps()) * 1000 > it.bps();
        let Some(wanted) = rate.filter(is_off) else {
            return Ok(());
        };
        let (made, wanted) = (mbps(self.lane_rate), mbps(wanted));
        if host.kind.rates(host.source_hz).is_none() {
            let message = format!("{name} works the lane rate out itself: {made}, not {wanted}");
            let hint = "leave `lane_rate` out, and steer it by `clock`";
            return Err(request.refuse("lane_rate", message, hint));
        }
        let warning = Diagnostic::warning(format!("the lane rate is {made}, not {wanted}"))
            .hint(format!("that is the nearest that {name} can make"));
        request.warnings.push(request.blame("lane_rate", warning));
        Ok(())
    }
}

/// As a fixed clock does, the board's clock counts for more than its refresh rate.
fn at_one_of(problem: &Problem, clocks: &[u32], is_clock_chosen: bool) -> Option<Timing> {
    let by_clock = Problem {
        refresh: problem.refresh.filter(|_| !is_clock_chosen),
        ..problem.clone()
    };
    let clock = by_clock.find(Some(clocks))?.pixel_clock.hz();
    problem.find(Some(&[clock]))
}

/// A Linux mode counts kilohertz.
fn in_whole_kilohertz(problem: &Problem, timing: &Timing) -> Option<Timing> {
    let below = timing.pixel_clock.hz() / 1000 * 1000;
    if below == timing.pixel_clock.hz() {
        return None;
    }
    problem.find(Some(&[below, below.saturating_add(1000)]))
}
