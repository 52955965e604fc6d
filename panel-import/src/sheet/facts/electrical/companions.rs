//! The rows that go with the rails: their currents, and the levels and the rating of the inputs.

use panel_spec::sheet::Of;

use super::values::rails_in;
use super::{Home, Reading};
use crate::sheet::facts::flat::{has_any, key};
use crate::sheet::facts::rails::rail;
use crate::sheet::facts::ratings::Rating;

/// What a row that is neither a rail nor the backlight's bounds. `name` is a [`key`].
pub(super) fn meaning(rating: &Rating, name: &str, symbol: &str) -> Option<(Home, Of)> {
    const OF_A_PAIR: [&str; 5] = ["differential", "lvds", "mipi", "threshold", "common"];
    const NOT_IN_USE: [&str; 6] = ["standby", "stand-by", "sleep", "rush", "peak", "idle"];
    let symbol = key(symbol).to_uppercase();
    match (rating.unit, rating.is_absolute, symbol.as_str()) {
        ("V", ..) if has_any(name, &OF_A_PAIR) || name.contains("output") => None,
        ("V", false, "VIH") => Some((Home::Electrical, Of::InputHigh)),
        ("V", false, "VIL") => Some((Home::Electrical, Of::InputLow)),
        ("V", true, _) => {
            let is_named = name.contains("input") && has_any(name, &["logic", "signal", "digital"]);
            // Nothing but an input is rated a little above a rail.
            let above = rating.max.split_once('+');
            let is_above_rail = above.is_some_and(|(base, _)| rail(base, false).is_some());
            (is_named || is_above_rail).then_some((Home::AbsoluteMaxima, Of::InputVoltage))
        }
        ("mA", false, _) if !has_any(&rating.key, &NOT_IN_USE) => {
            // The current of VDD is IDD or IVDD.
            let rest = symbol.strip_prefix('I')?;
            let rail = rail(rest, false).or_else(|| rail(&format!("V{rest}"), false))?;
            Some((Home::Electrical, Of::SupplyCurrent(rail)))
        }
        _ => None,
    }
}

/// Once the supplies are known, drops the current of any other rail, and a life with no backlight.
/// A formula that names another rail puts its row in doubt.
pub(in crate::sheet::facts) fn drop_unattached(readings: &mut Vec<Reading>) {
    let is_supply = |each: &&Reading| {
        each.home == Home::Electrical && each.row.of == Of::Supply && !each.is_in_doubt
    };
    let supplies = readings.iter().filter(is_supply);
    let supplies: Vec<String> = supplies.map(|each| each.row.symbol.clone()).collect();
    let is_supplied = |rail: &str| supplies.iter().any(|supply| supply == rail);
    let has_light = readings
        .iter()
        .any(|each| each.home == Home::Backlight && each.row.of != Of::Lifetime);
    readings.retain(|each| match &each.row.of {
        Of::SupplyCurrent(rail) => is_supplied(rail) && !each.is_in_doubt,
        Of::Lifetime => has_light,
        _ => true,
    });
    for each in readings {
        let mut named = rails_in(&each.row.min).chain(rails_in(&each.row.max));
        each.is_in_doubt |= !named.all(is_supplied);
    }
}
