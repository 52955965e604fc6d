//! The order of the power sequence, where a sheet writes it out with arrows.

use panel_spec::sheet::{Of, Step};

use super::flat::{Part, each_row, has_any, key};
use super::rails::rail;
use crate::draft::Draft;

/// The steps on and off as RON, from lines such as `VDD → Data → B/L`. Each order must have the
/// same steps, and each supply must be one that the draft has.
pub(super) fn order(parts: &[Part], draft: &Draft) -> Option<(Vec<Step>, Vec<Step>)> {
    let lines = each_row(parts).filter(|(_, row)| !row.is_from_picture);
    let lines = lines.filter(|(_, row)| has_any(&row.key, &["→", "⇒", "->"]));
    let orders: Vec<Vec<Step>> = lines
        .filter_map(|(_, row)| steps(&row.text, draft))
        .collect();
    let lights_at = |steps: &[Step]| steps.iter().position(|step| *step == Step::Backlight);
    let on = orders
        .iter()
        .find(|steps| lights_at(steps) == Some(steps.len() - 1))?;
    let off = orders.iter().find(|steps| lights_at(steps) == Some(0))?;
    let is_once_in =
        |steps: &[Step], step: &Step| steps.iter().filter(|other| *other == step).count() == 1;
    let has_same_steps = on.len() == off.len()
        && on
            .iter()
            .all(|step| is_once_in(on, step) && is_once_in(off, step));
    (has_same_steps && on.iter().any(|step| *step == Step::Signals))
        .then(|| (on.clone(), off.clone()))
}

fn steps(line: &str, draft: &Draft) -> Option<Vec<Step>> {
    let lights = draft.backlight.iter().flat_map(|light| &light.tables);
    let supplies = || {
        draft
            .electrical
            .iter()
            .chain(lights.clone())
            .flat_map(|table| table.rows())
    };
    let step = |text: &str| match key(text).as_str() {
        "data" | "signal" | "signals" | "lvds" => Some(Step::Signals),
        "b/l" | "bl" | "backlight" => Some(Step::Backlight),
        name => {
            let rail = rail(name, false)
                .filter(|rail| supplies().any(|row| row.of == Of::Supply && row.symbol == *rail))?;
            Some(Step::Supply(rail))
        }
    };
    let after_label = line.rsplit(':').next()?.replace("->", "→");
    after_label.split(['→', '⇒']).map(step).collect()
}
