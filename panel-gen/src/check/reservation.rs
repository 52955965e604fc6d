//! Finds where a timing breaks no limit only because the datasheet has none.

use panel_core::{Quantity, Relation, Timing};
use panel_spec::Resolved;
use panel_spec::timing::{amount, noun};

/// A rate counts as far from typical beyond this many per cent of it, or below the inverse.
const FAR_PERCENT: i64 = 150;
/// The refresh rates, in millihertz, at which panels with no word on it are known to work.
const USUAL_REFRESH: std::ops::RangeInclusive<i64> = 20_000..=150_000;

/// Says how far the clock or else the refresh rate is from typical, on a side with no limit.
pub(super) fn of(panel: &Resolved, timing: &Timing) -> Option<String> {
    let has_limit = |quantity: Quantity, is_high: bool| {
        let open_side = if is_high {
            Relation::AtLeast
        } else {
            Relation::AtMost
        };
        let waived = panel.waivers.iter().flat_map(|waiver| &waiver.limits);
        let mut rows = panel
            .rules
            .limits
            .iter()
            .chain(waived)
            .filter(|limit| limit.place.is_some());
        rows.any(|limit| {
            limit.constraint.quantity == quantity && limit.constraint.relation != open_side
        })
    };
    let refresh = Quantity::RefreshRate.of(timing);
    let shown_refresh = amount(Quantity::RefreshRate, refresh);
    let side = |is_high| if is_high { "upper" } else { "lower" };
    let of_typical = |quantity: Quantity| {
        let typical = panel.rules.typical(quantity)?.value.max(1);
        let percent = quantity.of(timing).saturating_mul(100) / typical;
        let is_high = percent > 100;
        let is_far = percent > FAR_PERCENT || percent * FAR_PERCENT < 100 * 100;
        let is_bounded = [Quantity::PixelClock, Quantity::RefreshRate]
            .iter()
            .any(|&rate| has_limit(rate, is_high));
        let ratio = match is_high {
            true => format!("{}.{} times", (percent + 5) / 100, (percent + 5) / 10 % 10),
            false => format!("{percent} % of"),
        };
        (is_far && !is_bounded).then(|| {
            format!(
                "the datasheet has no {} limit for the {}, and {} is {ratio} the typical {}",
                side(is_high),
                noun(quantity),
                amount(quantity, quantity.of(timing)),
                amount(quantity, typical)
            )
        })
    };
    let of_clock =
        of_typical(Quantity::PixelClock).map(|text| format!("{text}, which makes {shown_refresh}"));
    of_clock.or_else(|| of_typical(Quantity::RefreshRate)).or_else(|| {
        let is_high = refresh > *USUAL_REFRESH.end();
        (!USUAL_REFRESH.contains(&refresh) && !has_limit(Quantity::RefreshRate, is_high)).then(|| {
            format!("the datasheet has no {} limit for the refresh rate, and {shown_refresh} is far from the usual 60 Hz", side(is_high))
        })
    })
}
