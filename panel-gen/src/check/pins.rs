//! Holds a file's pins against those of a board.

use panel_spec::Resolved;
use panel_spec::timing::Owner;

use super::configuration::Values;
use super::violation::Violation;

/// Only the pins that both give are compared.
pub(super) fn violation(panel: &Resolved, values: &Values) -> Option<Violation> {
    let given = values.host.gpio.as_ref()?.as_ref().ok()?;
    let given = values
        .stated
        .color_order
        .map_or_else(|| given.clone(), |order| given.sorted(order));
    let wired = panel.gpio.as_ref()?.pins();
    let (found, required): (Vec<String>, Vec<String>) = given
        .pins()
        .into_iter()
        .filter_map(|pin| {
            let own = wired
                .iter()
                .find(|own| (own.field, own.bit) == (pin.field, pin.bit))?;
            (own.number != pin.number).then(|| {
                (
                    format!("{pin} on {}", pin.number),
                    format!("{own} on {}", own.number),
                )
            })
        })
        .unzip();
    let symptom = "colours are wrong, or there is no picture";
    (!found.is_empty()).then(|| Violation {
        owner: Owner::Board,
        ..Violation::in_words("pins", &found.join(", "), &required.join(", "), symptom)
    })
}
