//! Holds the clock against the totals and the rates. That shows how many pixels a clock carries.

use std::ops::RangeInclusive;

use panel_core::{Bus, Link, Mode};
use panel_spec::sheet::Of;

use super::unsettled::back_porch_edit;
use crate::draft::Mark;
use crate::sheet::table::alternatives::{Alternative, Counts};
use crate::sheet::table::entry::{Entry, Proof};
use crate::sheet::table::meaning::{Axis, Meaning, Role};

/// Sheets call 57 to 63 Hz "60 Hz".
pub(super) const STATED_SLACK: f64 = 0.05;
/// A rate this near is the same one, rounded.
const ROUNDING: f64 = 0.004;
/// What panels run at, where the sheet states no rate.
const USUAL_HZ: RangeInclusive<f64> = 40.0..=100.0;
/// What some do. Such a rate is believed unless it may come from a misreading.
const POSSIBLE_HZ: RangeInclusive<f64> = 24.0..=145.0;
/// No narrower panel has two links.
const NARROWEST_DUAL_LINK: u32 = 1024;

/// The typical values of one mode, as they are printed.
pub(in crate::sheet::table) struct Rates {
    pub clock: Option<f64>,
    /// In what the horizontal rows count.
    pub line: Option<f64>,
    pub frame: Option<f64>,
    pub line_rate: Option<f64>,
    pub refresh: Option<f64>,
}

pub(in crate::sheet::table) fn is_near(a: f64, b: f64, slack: f64) -> bool {
    (a - b).abs() <= slack * b.abs()
}

impl Rates {
    pub fn of(timing: &Alternative, mode: Option<Mode>) -> Self {
        let typical = |of: Of| {
            let rows = timing
                .sure_rows(mode)
                .filter(|entry| entry.meaning == Meaning::Rate(of.clone()));
            rows.filter_map(Entry::typical).find(|value| *value > 0.0)
        };
        let rate =
            |frequency, period| typical(frequency).or_else(|| typical(period).map(f64::recip));
        Self {
            clock: rate(Of::Clock, Of::ClockPeriod),
            line: timing.total(mode, Axis::H),
            frame: timing.total(mode, Axis::V),
            line_rate: rate(Of::LineRate, Of::LinePeriod),
            refresh: rate(Of::RefreshRate, Of::FramePeriod),
        }
    }

    /// What the typical values make of a row's quantity, where a clock carries `per_clock` counts.
    pub fn implied(&self, of: &Of, per_clock: f64) -> Option<f64> {
        let line_rate = || Some(self.clock? * per_clock / self.line?);
        let refresh = || Some(line_rate()? / self.frame?);
        match of {
            Of::Clock => self.clock,
            Of::ClockPeriod => self.clock.map(f64::recip),
            Of::LineRate => line_rate(),
            Of::LinePeriod => line_rate().map(f64::recip),
            Of::RefreshRate => refresh(),
            Of::FramePeriod => refresh().map(f64::recip),
            _ => None,
        }
    }

    /// How near the clock and the totals come to the stated rates, if any is stated.
    fn agreement(&self, per_clock: f64) -> Option<Proof> {
        let stated = [
            (Of::RefreshRate, self.refresh),
            (Of::LineRate, self.line_rate),
        ];
        let pairs = stated
            .iter()
            .filter_map(|(of, stated)| self.implied(of, per_clock).zip(*stated));
        let proof = |(implied, stated)| match () {
            () if is_near(implied, stated, ROUNDING) => Proof::Exact,
            () if is_near(implied, stated, STATED_SLACK) => Proof::Plausible,
            () => Proof::None,
        };
        pairs.map(proof).min()
    }
}

/// Checks one mode, and gives the number of horizontal counts in a printed clock. That is 2 where
/// the clock is that of one of two links, and the counts are those of the whole line.
pub(super) fn check(timing: &mut Alternative, mode: Option<Mode>, bus: Option<Bus>) -> f64 {
    let link = bus.map(Bus::link);
    let is_wide = timing.resolution.0 >= NARROWEST_DUAL_LINK;
    let may_be_dual =
        link == Some(Link::DualLvds) || is_wide && matches!(link, None | Some(Link::Lvds));
    let is_from_picture = timing
        .entries
        .iter()
        .any(|entry| entry.is_clock() && entry.passage.is_from_picture);
    let is_plain = !is_wide && !is_from_picture && timing.counts == Counts::Pixels;
    let factors: &[f64] = match timing.counts {
        Counts::Pixels if may_be_dual => &[1.0, 2.0],
        Counts::PixelPairs => &[1.0, 0.5],
        _ => &[1.0],
    };
    adopt_doubtful_clock(timing, mode);
    let rates = Rates::of(timing, mode);
    let refresh = |per_clock: f64| rates.implied(&Of::RefreshRate, per_clock);
    let ranges: Vec<&Entry> = timing
        .sure_rows(mode)
        .filter(|entry| {
            entry.meaning == Meaning::Rate(Of::RefreshRate)
                && entry.min().and(entry.max()).is_some()
        })
        .collect();
    let proof = |per_clock: f64| {
        let unstated = || match refresh(per_clock)? {
            hz if ranges.iter().any(|range| range.allows(hz, ROUNDING)) => Some(Proof::Plausible),
            // Half of a usual rate is no proof of two links: the clock may be misprinted.
            _ if per_clock != 1.0 && link != Some(Link::DualLvds) => Some(Proof::None),
            hz if is_near(hz, 60.0, ROUNDING) => Some(Proof::Exact),
            hz if USUAL_HZ.contains(&hz) || is_plain && POSSIBLE_HZ.contains(&hz) => {
                Some(Proof::Plausible)
            }
            _ => Some(Proof::None),
        };
        rates.agreement(per_clock).or_else(unstated)
    };
    let best = factors
        .iter()
        .rev()
        .filter_map(|&factor| Some((factor, proof(factor)?)))
        .max_by_key(|(_, proof)| *proof);
    let Some((per_clock, proof)) = best else {
        return without_totals(timing, mode, &rates, link);
    };
    if proof == Proof::None {
        ask_about_the_rate(timing, mode, &rates, may_be_dual);
        return 1.0;
    }
    timing.refresh_hz = timing.refresh_hz.or(rates.refresh).or(refresh(per_clock));
    if proof != Proof::Exact {
        ask_if_the_pulses_are_included(timing, mode, &rates, per_clock);
    }
    for entry in timing
        .entries
        .iter_mut()
        .filter(|entry| entry.holds_in(mode) && !entry.is_open())
    {
        let implied = match (&entry.meaning, entry.count()) {
            (Meaning::Rate(of), _) => rates.implied(of, per_clock),
            (_, Some((Axis::H, Role::Period))) => rates.line,
            (_, Some((Axis::V, Role::Period))) => rates.frame,
            _ => None,
        };
        let slack = if entry.is_sure() {
            STATED_SLACK
        } else {
            2.0 * ROUNDING
        };
        if implied
            .zip(entry.typical())
            .is_some_and(|(implied, own)| is_near(implied, own, slack))
        {
            entry.confirm(proof);
        }
    }
    per_clock
}

/// A table without totals leaves it open whether its back porches include the pulses. They were
/// taken not to, which does not stand if the stated rate follows exactly from the other reading.
fn ask_if_the_pulses_are_included(
    timing: &mut Alternative,
    mode: Option<Mode>,
    rates: &Rates,
    per_clock: f64,
) {
    let shortened = |axis| {
        let is_summed = timing.typical(mode, axis, Role::Period).is_none();
        Some(
            timing.total(mode, axis)?
                - timing
                    .typical(mode, axis, Role::Pulse)
                    .filter(|_| is_summed)?,
        )
    };
    let included = Rates {
        line: shortened(Axis::H),
        frame: shortened(Axis::V),
        ..*rates
    };
    let refresh = included.implied(&Of::RefreshRate, per_clock);
    if !refresh.is_some_and(|hz| is_near(hz, rates.refresh.unwrap_or(60.0), ROUNDING / 4.0)) {
        return;
    }
    for entry in timing
        .entries
        .iter_mut()
        .filter(|entry| entry.row.assumed.is_some())
    {
        if let Some((axis, Role::Back)) = entry.count() {
            entry.ask(
                "the clock suggests that it includes the pulse",
                &back_porch_edit(axis),
            );
        }
    }
}

/// Takes a row in MHz or ns with an unknown name as the clock, if no other row is and it gives a
/// usual refresh rate.
fn adopt_doubtful_clock(timing: &mut Alternative, mode: Option<Mode>) {
    let rates = Rates::of(timing, mode);
    let Some(frame) = rates
        .line
        .zip(rates.frame)
        .map(|(line, frame)| line * frame)
    else {
        return;
    };
    let is_clock = |entry: &Entry| entry.is_clock() && entry.holds_in(mode) && !entry.is_open();
    if rates.clock.is_some() {
        return;
    }
    let mut fitting = timing.entries.iter_mut().filter(|entry| {
        is_clock(entry)
            && entry
                .hertz()
                .is_some_and(|hz| (50.0..=70.0).contains(&(hz / frame)))
    });
    if let (Some(clock), None) = (fitting.next(), fitting.next()) {
        clock.confirm(Proof::Plausible);
        let why = "taken as the clock, since it gives a usual refresh rate";
        clock.row.typ.mark = Some(Mark::Derived(why.to_owned()));
    }
}

/// A sheet without totals may still show two links, by the time that a line takes.
fn without_totals(
    timing: &mut Alternative,
    mode: Option<Mode>,
    rates: &Rates,
    link: Option<Link>,
) -> f64 {
    timing.refresh_hz = timing.refresh_hz.or(rates.refresh);
    let (width, height) = (
        f64::from(timing.resolution.0),
        f64::from(timing.resolution.1),
    );
    let Some(clock) = rates.clock.filter(|_| timing.counts == Counts::Pixels) else {
        return if link == Some(Link::DualLvds) && timing.counts == Counts::Pixels {
            2.0
        } else {
            1.0
        };
    };
    // Blanking only lowers the rates, so these are the highest that one link can give.
    let line_rate = clock / rates.line.unwrap_or(width);
    let refresh = line_rate / rates.frame.unwrap_or(height);
    let is_too_slow = match (rates.line_rate, rates.refresh) {
        (Some(stated), _) => line_rate < stated * (1.0 - STATED_SLACK),
        (None, Some(stated)) => refresh < stated * (1.0 - STATED_SLACK),
        (None, None) => refresh < 48.0,
    };
    let is_active_time = |entry: &&Entry| entry.meaning == Meaning::Duration(Axis::H, Role::Active);
    let active_time = timing
        .sure_rows(mode)
        .filter(is_active_time)
        .find_map(Entry::typical);
    let takes_half = active_time.is_some_and(|time| is_near(2.0 * time * clock, width, 0.02));
    match link {
        _ if !is_too_slow => 1.0,
        Some(Link::DualLvds) => 2.0,
        None | Some(Link::Lvds) if takes_half => 2.0,
        _ => {
            if let Some(row) = timing.first_row(|entry| entry.is_clock() && entry.holds_in(mode)) {
                row.ask(
                    "this clock is too slow for the panel's size",
                    DUAL_LINK_EDIT,
                );
            }
            1.0
        }
    }
}

const DUAL_LINK_EDIT: &str = "if the panel has two LVDS links, write `bus: DualLvds(Unknown)` in \
    `interface` and `unit: \"pixel\"` in the horizontal rows, or else correct the clock, then \
    delete this row's `question`";

fn ask_about_the_rate(
    timing: &mut Alternative,
    mode: Option<Mode>,
    rates: &Rates,
    may_be_dual: bool,
) {
    let refresh = rates.implied(&Of::RefreshRate, 1.0);
    let why = match (refresh, rates.refresh) {
        (Some(hz), Some(stated)) if !is_near(hz, stated, STATED_SLACK) => {
            format!(
                "the typical clock and totals give {hz:.2} Hz, and the sheet states {stated:.2} Hz"
            )
        }
        (Some(hz), None) if rates.line_rate.is_none() => {
            format!("the typical clock and totals give an unusual refresh rate, {hz:.2} Hz")
        }
        _ => "the typical clock and horizontal total do not give the stated line period".to_owned(),
    };
    let edit = match refresh {
        Some(20.0..40.0) if may_be_dual => DUAL_LINK_EDIT,
        _ => {
            "check the clock, the totals, their units and the bus against the datasheet, then \
            delete this row's `question`"
        }
    };
    let is_open = timing
        .entries
        .iter()
        .any(|entry| entry.is_open() && entry.holds_in(mode));
    // The question goes on the row whose figure was used, and names any other clock.
    let clocks = timing.entries.iter().filter(|entry| entry.holds_in(mode));
    let is_other = |entry: &&Entry| {
        entry
            .hertz()
            .zip(rates.clock)
            .is_some_and(|(a, b)| !is_near(a, b, STATED_SLACK))
    };
    let other = clocks
        .clone()
        .find(is_other)
        .map(|entry| &entry.passage.text);
    let why = other.map_or(why.clone(), |row| {
        format!("{why}, and `{row}` gives another clock")
    });
    let clock = timing.first_row(|entry| {
        entry.is_clock() && entry.is_sure() && entry.holds_in(mode) && entry.hertz() == rates.clock
    });
    if let Some(row) = clock.filter(|_| !is_open) {
        row.ask(&why, edit);
    }
}
