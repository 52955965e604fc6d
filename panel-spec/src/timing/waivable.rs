//! Which limits a board may waive, and what it risks.

use panel_core::{Quantity, Relation};

use super::{Limit, Owner};

/// Whether a limit comes from a datasheet row that has a symbol, and is not the resolution.
pub(crate) fn is_waivable(limit: &Limit) -> bool {
    use Quantity::{DeWidth, HActive, VActive};
    limit.owner == Owner::Datasheet
        && !limit.symbol.is_empty()
        && !matches!(limit.constraint.quantity, HActive | VActive | DeWidth)
}

/// What a panel may do when this limit is broken.
fn risk(limit: &Limit) -> &'static str {
    use Quantity::{LinePeriod, PixelClock, RefreshRate};
    use Relation::{AtLeast, AtMost};
    match (limit.constraint.quantity, limit.constraint.relation) {
        (PixelClock | RefreshRate, AtLeast) | (LinePeriod, AtMost) => "flicker, fade or go blank",
        (PixelClock | RefreshRate, AtMost) | (LinePeriod, AtLeast) => {
            "show wrong pixels, above all when it is hot or cold"
        }
        (PixelClock | RefreshRate | LinePeriod, _) => "flicker or show wrong pixels",
        _ => "shift the picture or lose it",
    }
}

/// Offers to waive the rows of these limits.
pub(super) fn offer(limits: &[Limit]) -> String {
    let flags = limits.iter().map(|it| format!("--waive {}", it.symbol));
    let mut risks: Vec<&str> = limits.iter().map(risk).collect();
    risks.dedup();
    format!(
        "`{}` would let this timing through, but outside its datasheet the panel may {}",
        flags.collect::<Vec<_>>().join(" "),
        risks.join(", or ")
    )
}
