//! Warnings about a timing that is legal, but far from what its sheet calls typical.

use panel_core::{Basis, Quantity, Relation, Timing};

use super::{Rules, Typical, amount, noun};
use crate::Diagnostic;

/// Sheets call 57 to 63 Hz "60 Hz", so a rate or a clock may be off by one part in this many.
pub(crate) const RATE_TOLERANCE: i64 = 20;

fn is_rate(quantity: Quantity) -> bool {
    matches!(quantity, Quantity::LinePeriod | Quantity::RefreshRate)
}

/// Whether a timing's value is further from the typical one than rounding explains.
fn misses(typical: &Typical, timing: &Timing) -> bool {
    let is_count = typical.quantity.parts().is_some();
    let slack = if is_count {
        0
    } else {
        typical.value / RATE_TOLERANCE
    };
    (typical.quantity.of(timing) - typical.value).abs() > slack
}

fn warning(typical: &Typical, timing: &Timing) -> Diagnostic {
    let quantity = typical.quantity;
    Diagnostic::warning(format!(
        "the {} is {}, against a typical {} ({})",
        noun(quantity),
        amount(quantity, quantity.of(timing)),
        amount(quantity, typical.value),
        typical.label
    ))
}

impl Rules {
    fn printed_typicals(&self) -> impl Iterator<Item = &Typical> {
        self.typicals
            .iter()
            .filter(|typical| typical.basis != Basis::Assumed)
    }

    /// Warnings where a clock or a count leaves its typical value on a side that no row bounds.
    pub fn unbounded(&self, timing: &Timing) -> Vec<Diagnostic> {
        let mut warnings: Vec<Diagnostic> = Vec::new();
        for typical in self.printed_typicals() {
            if is_rate(typical.quantity) || !misses(typical, timing) {
                continue;
            }
            let (side, relation) = if typical.quantity.of(timing) < typical.value {
                ("minimum", Relation::AtLeast)
            } else {
                ("maximum", Relation::AtMost)
            };
            if !self.has_row(typical.quantity, relation) {
                let hint = format!(
                    "the row gives no {side}, so nothing shows that the panel takes this value"
                );
                warnings.push(warning(typical, timing).hint(hint));
            }
        }
        warnings
    }

    /// Whether a row of the sheet bounds a quantity on one side.
    fn has_row(&self, quantity: Quantity, side: Relation) -> bool {
        let rows = self.limits.iter().filter(|limit| limit.place.is_some());
        rows.map(|limit| limit.constraint).any(|row| {
            row.quantity == quantity && [side, Relation::Exactly].contains(&row.relation)
        })
    }

    /// Warnings where a timing misses a typical line period or refresh rate. A refresh rate that
    /// the user asked for is no miss.
    pub fn missed_rates(&self, timing: &Timing, is_refresh_chosen: bool) -> Vec<Diagnostic> {
        let mut warnings: Vec<Diagnostic> = Vec::new();
        for quantity in [Quantity::LinePeriod, Quantity::RefreshRate] {
            let is_chosen = quantity == Quantity::RefreshRate && is_refresh_chosen;
            let Some(typical) = self.typical(quantity) else {
                continue;
            };
            if typical.basis == Basis::Assumed || is_chosen || !misses(typical, timing) {
                continue;
            }
            let mut warning = warning(typical, timing);
            if needs_two_links(typical, timing) {
                let clock = amount(Quantity::PixelClock, timing.pixel_clock.hz().into());
                warning.message += &format!("; {clock} may be the clock of one of two links");
                warning = warning.hint("if the panel has two links, write `bus: DualLvds(..)`");
            }
            warnings.push(warning);
        }
        warnings
    }
}

/// Whether the visible pixels alone overrun a typical period, and would fit at twice the clock.
fn needs_two_links(typical: &Typical, timing: &Timing) -> bool {
    let hz = i128::from(timing.pixel_clock.hz());
    let (width, height) = (i128::from(timing.h.active), i128::from(timing.v.active));
    let (pixels, clocks) = match typical.quantity {
        Quantity::LinePeriod => (width, hz * i128::from(typical.value) / 1_000_000_000_000),
        _ => (width * height, hz * 1000 / i128::from(typical.value.max(1))),
    };
    (clocks..2 * clocks).contains(&pixels)
}
