//! The order of the power steps.

use panel_spec::sheet::{Phase, Step};

use super::spans;
use crate::draft::Draft;
use crate::sheet::facts::flat::{Part, each_row, mentions};
use crate::sheet::table::wording::words;
use crate::sheet::vocabulary::has_any;

/// The steps on and off and their page, from lines such as `VDD → Data → B/L`. Each order must have
/// the same steps, and each supply must be one that the draft has.
pub(super) fn written(
    parts: &[Part],
    draft: &Draft,
) -> Option<(Vec<Step>, Vec<Step>, Option<u32>)> {
    let lines = each_row(parts).filter(|(_, row)| !row.is_from_picture);
    let lines = lines.filter(|(_, row)| mentions(&row.key, "→ ⇒ ->"));
    let orders: Vec<_> = lines
        .filter_map(|(part, row)| Some((order(&row.text, draft)?, part.page)))
        .collect();
    let of = |wanted| orders.iter().find(|((phase, _), _)| *phase == wanted);
    let (((_, on), page), ((_, off), _)) = of(Phase::On).zip(of(Phase::Off))?;
    let is_once_in =
        |steps: &[Step], step| steps.iter().filter(|other| *other == step).count() == 1;
    let has_same_steps = on.len() == off.len()
        && on
            .iter()
            .all(|step| is_once_in(on, step) && is_once_in(off, step));
    (has_same_steps && on.contains(&Step::Signals)).then(|| (on.clone(), off.clone(), *page))
}

/// The line's label says which way it runs, or else the place of the backlight does.
fn order(line: &str, draft: &Draft) -> Option<(Phase, Vec<Step>)> {
    let (label, list) = line.rsplit_once([':', '：']).unwrap_or(("", line));
    let mut steps = Vec::new();
    for text in list.replace("->", "→").split(['→', '⇒']) {
        // Rails that switch together, as in `AVDD/VGL`, keep the order in which they are printed.
        let together = || {
            text.split(['/', ',', '&'])
                .map(|it| spans::subject(it, draft))
                .collect()
        };
        let all: Option<Vec<Step>> = together();
        steps.extend(all.or_else(|| Some(vec![spans::subject(text, draft)?]))?);
    }
    steps.dedup();
    let label = words(label);
    let phase = match (has_any(&label, "on up"), has_any(&label, "off down")) {
        (true, false) => Phase::On,
        (false, true) => Phase::Off,
        _ if steps.last() == Some(&Step::Backlight) => Phase::On,
        _ if steps.first() == Some(&Step::Backlight) => Phase::Off,
        _ => return None,
    };
    Some((phase, steps))
}

/// An order in which each wait runs forwards. `None` if the waits go round in a circle.
pub(super) fn of_waits(pairs: &[(&Step, &Step)], phase: Phase, draft: &Draft) -> Option<Vec<Step>> {
    let mut waiting: Vec<Step> = Vec::new();
    let only_rail = match draft.rails()[..] {
        [rail] => Some(Step::Supply(rail.to_owned())),
        _ => None,
    };
    for step in pairs
        .iter()
        .flat_map(|(from, to)| [*from, *to])
        .chain(&only_rail)
    {
        waiting.extend((!waiting.contains(step)).then(|| step.clone()));
    }
    // Where no wait decides, the supplies come on first and the backlight last.
    waiting.sort_by_key(|step| {
        let rank = match step {
            Step::Supply(_) => 0,
            Step::High(_) | Step::Low(_) | Step::Init => 1,
            Step::Signals => 2,
            Step::Backlight => 3,
        };
        if phase == Phase::On { rank } else { -rank }
    });
    let mut steps = Vec::new();
    while !waiting.is_empty() {
        let is_free = |step: &Step| {
            !pairs
                .iter()
                .any(|(from, to)| *to == step && waiting.contains(from))
        };
        steps.push(waiting.remove(waiting.iter().position(is_free)?));
    }
    Some(steps)
}
