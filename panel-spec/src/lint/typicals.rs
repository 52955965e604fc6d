//! Typical values that disagree with each other.

use panel_core::{Basis, Bus, Link, Quantity};

use crate::cell::Round;
use crate::timing::{
    AxisNames, HORIZONTAL, RATE_TOLERANCE, Rules, Setup, Typical, VERTICAL, amount, noun,
};
use crate::{Diagnostic, LintLog, Sheet};

pub(super) const SETTLE: &str = "if the sheet contradicts itself, record that with Corrected(..), with \
    Overruled(..) around one cell, or with the row's `overruled: \"why\"`";

struct Check<'a, 'r> {
    rules: &'a Rules,
    bus: Option<Bus>,
    /// How far a sum may be off because its rows were rounded to whole pixels.
    slack: i128,
    /// Finds the places of rows.
    report: &'a LintLog<'r>,
    found: Vec<Diagnostic>,
}

pub(super) fn check(
    sheet: &Sheet,
    setup: &Setup,
    rules: &Rules,
    report: &LintLog<'_>,
) -> Vec<Diagnostic> {
    let bus = setup.printed_bus(&sheet.data);
    let slack = if Link::of(bus) == Link::SerialRgb {
        2
    } else {
        0
    };
    let mut check = Check {
        rules,
        bus,
        slack,
        report,
        found: Vec::new(),
    };
    if !check.counts_both_links(setup) {
        check.repeats();
        let h = check.axis(&HORIZONTAL, Quantity::HActive, setup.resolution.0);
        check.slack = 0;
        let v = check.axis(&VERTICAL, Quantity::VActive, setup.resolution.1);
        check.rates(h, v);
    }
    check.found
}

impl<'a> Check<'a, '_> {
    /// An assumed value is only a preference, which may give way.
    fn printed(&self, quantity: Quantity) -> Option<&'a Typical> {
        self.rules
            .typical(quantity)
            .filter(|typical| typical.basis != Basis::Assumed)
    }

    fn error(&mut self, message: String, first: &Typical, others: &[&Typical], hint: &str) {
        let error = Diagnostic::error(message).located(self.report.locate(first.at));
        let noted = others.iter().fold(error, |error, other| {
            error.note(
                format!("{} is {}", other.label, amount(other.quantity, other.value)),
                self.report.locate(other.at),
            )
        });
        self.found.push(noted.hint(hint));
    }

    /// Sheets of dual-link panels often say "clock" for what are pixels of the whole panel.
    fn counts_both_links(&mut self, setup: &Setup) -> bool {
        let width = i64::from(setup.resolution.0);
        let total = self
            .printed(Quantity::HTotal)
            .filter(|total| total.value >= 2 * width);
        let Some(total) = total.filter(|_| Link::of(self.bus) == Link::DualLvds) else {
            return false;
        };
        let message = format!(
            "{} makes a line {} pixels long, since each clock of two links carries two",
            total.label, total.value
        );
        self.error(
            message,
            total,
            &[],
            "these rows seem to count the whole panel's pixels: give them `unit: \"pixel\"`",
        );
        true
    }

    /// Two rows for one quantity. Two fixed ones are a conflict, which the resolver names.
    fn repeats(&mut self) {
        for other in self
            .rules
            .typicals
            .iter()
            .filter(|other| other.basis != Basis::Assumed && !other.is_fixed)
        {
            let Some(first) = self.printed(other.quantity) else {
                continue;
            };
            let slack = if other.quantity.parts().is_some() {
                0
            } else {
                first.value / 100
            };
            if (first.value - other.value).abs() > slack {
                let message = format!(
                    "two rows give the typical {}, and {} makes it {}",
                    noun(other.quantity),
                    other.label,
                    amount(other.quantity, other.value)
                );
                self.error(message, other, &[first], SETTLE);
            }
        }
    }

    /// Checks that the parts add up, and gives the typical total.
    fn axis(&mut self, names: &AxisNames, own_active: Quantity, active: u16) -> Option<i128> {
        let active = i128::from(active);
        if let Some(row) = self
            .printed(own_active)
            .filter(|row| i128::from(row.value) != active)
        {
            let message = format!(
                "{} is {}, but the resolution has {active}",
                row.label,
                amount(own_active, row.value)
            );
            self.error(
                message,
                row,
                &[],
                "for dual LVDS and serial RGB, `clock` counts periods of the printed clock and \
                 `pixel` counts pixels",
            );
        }
        let sum = |rows: &[&Typical]| rows.iter().map(|row| i128::from(row.value)).sum::<i128>();
        let [front, sync, back] = names.parts.map(|part| self.printed(part));
        let both = self.printed(names.sync_plus_back);
        if let (Some(both), Some(sync), Some(back)) = (both, sync, back)
            && (sum(&[sync, back]) - sum(&[both])).abs() > self.slack
        {
            self.error(
                format!(
                    "{} is {}, but the sync and the back porch add up to {}",
                    both.label,
                    both.value,
                    sum(&[sync, back])
                ),
                both,
                &[sync, back],
                SETTLE,
            );
            return None;
        }
        let (total, blanking) = (self.printed(names.total), self.printed(names.blanking));
        if let (Some(total), Some(blanking)) = (total, blanking)
            && (sum(&[total]) - active - sum(&[blanking])).abs() > self.slack
        {
            let message = format!(
                "{} is {}, but {active} active and the blanking add up to {}",
                total.label,
                total.value,
                active + sum(&[blanking])
            );
            self.error(
                message,
                total,
                &[blanking],
                "a \"blanking\" that ends at the picture and leaves the front porch out is \
                 the sync plus the back porch",
            );
            return None;
        }
        let parts = if both.is_some() {
            vec![front, both]
        } else {
            vec![front, sync, back]
        };
        let known: Vec<&Typical> = parts.iter().flatten().copied().collect();
        let (added, complete) = (active + sum(&known), known.len() == parts.len());
        let Some(whole) = total.or(blanking) else {
            return complete.then_some(added);
        };
        let printed = sum(&[whole]) + if total.is_some() { 0 } else { active };
        if let (None, None, Some(_), Some(back)) = (both, sync, front, back)
            && added == printed
            && self.slack == 0
            && self
                .rules
                .range(names.parts[1])
                .0
                .is_some_and(|min| min > 0)
        {
            let message = format!(
                "the porches alone make up the {} total of {printed}, which leaves nothing for \
                 the pulse",
                names.name
            );
            self.error(
                message,
                back,
                &[whole],
                &format!(
                    "the back porch includes the pulse: write this row with `of: {:?}`",
                    names.sync_plus_back
                ),
            );
            return None;
        }
        if !known.is_empty()
            && (added > printed + self.slack || (complete && added < printed - self.slack))
        {
            let pulse = sync.map(|sync| i128::from(sync.value));
            let hint = match both {
                None if Some(added - printed) == pulse => format!(
                    "the difference is the pulse, so the back porch includes it: write that row \
                     with `of: {:?}`",
                    names.sync_plus_back
                ),
                Some(_) if Some(printed - added) == pulse => format!(
                    "the difference is the pulse, so the back porch excludes it: write that row \
                     with `of: {:?}`",
                    names.parts[2]
                ),
                _ => format!(
                    "the back porch may include the pulse (`of: {:?}`); {SETTLE}",
                    names.sync_plus_back
                ),
            };
            self.error(
                format!(
                    "{} makes the {} total {printed}, but {active} active and the parts add up \
                     to {added}",
                    whole.label, names.name
                ),
                whole,
                &known,
                &hint,
            );
            return None;
        }
        Some(printed)
    }

    /// The clock against the line period and the refresh rate.
    fn rates(&mut self, h: Option<i128>, v: Option<i128>) {
        let bus = self.bus;
        let (Some(clock), Some(h)) = (self.printed(Quantity::PixelClock), h.filter(|&h| h > 0))
        else {
            return;
        };
        let hz = i128::from(clock.value).max(1);
        let refresh = v
            .filter(|&v| v > 0)
            .map(|v| Round::Nearest.divide(hz * 1000, h * v));
        let links = if bus.is_some_and(|bus| bus.lvds_mapping().is_some()) {
            "; a dual-link panel prints the clock of one link (`DualLvds`)"
        } else {
            ""
        };
        let hint = format!("check the clock, the totals and their units{links}; {SETTLE}");
        for (quantity, implied) in [
            (Quantity::LinePeriod, Some(h * 1_000_000_000_000 / hz)),
            (Quantity::RefreshRate, refresh),
        ] {
            let Some(implied) = implied else { continue };
            let shown = amount(quantity, implied.min(i64::MAX.into()) as i64);
            match self.printed(quantity) {
                Some(row)
                    if (i128::from(row.value) - implied).abs() * i128::from(RATE_TOLERANCE)
                        > implied =>
                {
                    let message = format!(
                        "{} makes the {} {}, but the typical clock and totals give {shown}",
                        row.label,
                        noun(quantity),
                        amount(quantity, row.value)
                    );
                    self.error(message, row, &[clock], &hint);
                }
                None if quantity == Quantity::RefreshRate && implied < 1000 => {
                    self.error(
                        format!("the typical clock and totals give a refresh rate of {shown}"),
                        clock,
                        &[],
                        "the clock's unit may be off by a factor of 1,000",
                    );
                }
                None if quantity == Quantity::RefreshRate => {
                    if let Some(hint) = doubt(implied / 1000, bus) {
                        let message = format!(
                            "the typical clock and totals give an unusual refresh rate, {shown}"
                        );
                        let warning = Diagnostic::warning(message).hint(hint);
                        self.found
                            .push(warning.located(self.report.locate(clock.at)));
                    }
                }
                _ => {}
            }
        }
    }
}

/// What may be wrong with a sheet that prints no refresh rate, and whose rows give this one in Hz.
fn doubt(hz: i128, bus: Option<Bus>) -> Option<&'static str> {
    match (bus, hz) {
        (Some(Bus::Lvds(_)), 25..=35) => Some(
            "if the panel has two links, its sheet prints the clock of one: write `bus: \
             DualLvds(..)`",
        ),
        (None, 20..=39 | 131..=250) => Some(
            "if the panel is dual-link LVDS or serial RGB, its clock is not the pixel clock: set \
             `bus`, and the unit of the horizontal rows",
        ),
        (_, 20..=250) => None,
        _ => Some(
            "check the clock's digits and unit; if the rate is meant, add it as a row of \
             `RefreshRate`",
        ),
    }
}
