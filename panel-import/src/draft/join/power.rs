//! Adds another file's power steps, such as a reset pulse, to those of a draft.

use panel_spec::sheet::{Of, Step};

use crate::draft::{Draft, Power};

/// `name` is the other file's.
pub(super) fn join(own: &mut Draft, mut theirs: Power, name: &str) {
    if theirs.on.is_empty() {
        return;
    }
    let delays = theirs.rows.iter_mut().flat_map(|row| match &mut row.of {
        Of::OnDelay(from, to) | Of::OffDelay(from, to) => vec![from, to],
        _ => Vec::new(),
    });
    let mut steps = theirs.on.iter_mut().chain(&mut theirs.off).chain(delays);
    let is_own_already = |step: &Step| own.power.on.contains(step) && *step != Step::Init;
    let fits = steps.all(|step| rename(step, own).is_some() && !is_own_already(step));
    if !fits {
        let steps: Vec<String> = theirs.on.iter().map(Step::to_string).collect();
        return own.omitted.push(format!(
            "the power steps of {name} ({}), which do not fit this panel's own pins and steps",
            steps.join(", ")
        ));
    }
    let power = &mut own.power;
    if !power.on.is_empty() {
        power.assumed = Some(format!(
            "the steps of {name} are taken to follow the supplies"
        ));
    }
    power.on.retain(|step| !theirs.on.contains(step));
    let supplies = power
        .on
        .iter()
        .rposition(|it| matches!(it, Step::Supply(_)));
    let at = supplies.map_or(0, |last| last + 1);
    power.on.splice(at..at, theirs.on);
    if power.off.is_empty() {
        power.off = theirs.off;
    }
    power.rows.extend(theirs.rows);
}

/// Gives a step the draft's own name for its pin or rail. `None` if no one name is that.
fn rename(step: &mut Step, draft: &Draft) -> Option<()> {
    let is_reset = |name: &str| {
        let name = name.to_uppercase();
        let has_any = |words: &[&str]| words.iter().any(|word| name.contains(word));
        has_any(&["RESET", "RST", "RESX", "XRES", "GRB"]) && !has_any(&["TP", "TOUCH"])
    };
    let (name, mut known): (&mut String, Vec<&str>) = match step {
        Step::Supply(rail) => (rail, draft.rails()),
        Step::High(pin) | Step::Low(pin) => (pin, draft.pins().map(|it| &*it.name).collect()),
        Step::Signals | Step::Backlight | Step::Init => return Some(()),
    };
    if known.is_empty() || known.contains(&name.as_str()) {
        return Some(());
    }
    known.retain(|known| is_reset(name) && is_reset(known));
    known.dedup();
    let [only] = known[..] else { return None };
    only.clone_into(name);
    Some(())
}
