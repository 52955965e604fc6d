//! What a wait spans, from words such as "VDD on to backlight on" or "VDD rise time".
//!
//! Every word must be known. "Black video" and "link training" are not the picture's signals, and a
//! wait that names them is left to the user.

use panel_spec::sheet::{Of, Phase, Step};

use crate::draft::Draft;
use crate::sheet::facts::ratings::rail;
use crate::sheet::table::wording::words;
use crate::sheet::vocabulary::power::*;
use crate::sheet::vocabulary::{has_any, is_in};

/// A description's words, without those that say nothing. A pin's name stays whole.
fn terms(text: &str) -> Vec<String> {
    let text = text
        .to_lowercase()
        .replace("b/l", "backlight")
        .replace("back light", "backlight");
    let text = text.replace("back-light", "backlight");
    let terms = text.split(|c: char| !c.is_alphanumeric() && c != '_' && c != '%');
    let is_telling =
        |term: &&str| !term.is_empty() && !term.ends_with('%') && !is_in(FILLERS, term);
    terms.filter(is_telling).map(str::to_owned).collect()
}

/// The rail, the signals or the backlight that some words name, and nothing else.
pub(super) fn subject(text: &str, draft: &Draft) -> Option<Step> {
    subject_of(&terms(text), draft)
}

fn subject_of(terms: &[String], draft: &Draft) -> Option<Step> {
    let rails = draft.rails();
    let mut named: Vec<&String> = terms.iter().filter(|it| !is_in(POWER, it)).collect();
    let is_all = |list| !named.is_empty() && named.iter().all(|term| is_in(list, term));
    if is_all(SIGNALS) {
        return Some(Step::Signals);
    } else if is_all(BACKLIGHT) {
        return Some(Step::Backlight);
    }
    let name = match (named.pop(), &rails[..]) {
        (None, [only]) if !terms.is_empty() => (*only).to_owned(),
        (Some(name), _) if named.is_empty() => rail(name, false)?,
        _ => return None,
    };
    rails.contains(&name.as_str()).then_some(Step::Supply(name))
}

/// One end of a wait, and the sequence that its words put it in.
fn event(terms: &[String], draft: &Draft) -> Option<(Step, Option<Phase>)> {
    let phase = match (has_any(terms, ON), has_any(terms, OFF)) {
        (_, true) => Some(Phase::Off),
        (true, false) => Some(Phase::On),
        (false, false) => None,
    };
    let is_state = |term: &&String| [ON, OFF, "high low"].iter().any(|it| is_in(it, term));
    let named: Vec<String> = terms.iter().filter(|it| !is_state(it)).cloned().collect();
    let (is_high, is_low) = (has_any(terms, "high"), has_any(terms, "low"));
    if let Some(step) = subject_of(&named, draft).filter(|_| !is_high && !is_low) {
        return Some((step, phase));
    }
    let [name] = &named[..] else { return None };
    let pin = draft
        .pins()
        .find(|pin| pin.name.eq_ignore_ascii_case(name))?;
    // Only an enable that says so is known to be high when it is on.
    let is_enable =
        has_any(&words(&pin.note), "enable") && pin.note.to_lowercase().contains("high active");
    let is_high = match (is_high, is_low, phase) {
        (true, false, _) | (false, true, _) => is_high,
        (false, false, Some(phase)) if is_enable => phase == Phase::On,
        _ => return None,
    };
    let level = if is_high { Step::High } else { Step::Low };
    Some((level(pin.name.clone()), phase))
}

pub(super) fn read(description: &str, draft: &Draft) -> Option<Of> {
    let mut terms = terms(description);
    // The `to` of "10% to 90%" is left at the end.
    terms.pop_if(|last| last == "to");
    if let Some(at) = terms.iter().position(|term| term == "to") {
        let ((from, first), (to, second)) =
            event(&terms[..at], draft).zip(event(&terms[at + 1..], draft))?;
        return match first
            .or(second)
            .filter(|it| second.is_none_or(|second| second == *it))?
        {
            _ if from == to => None,
            Phase::On => Some(Of::OnDelay(from, to)),
            Phase::Off => Some(Of::OffDelay(from, to)),
        };
    }
    let is_kind = |term: &String| [RISE, FALL, "off"].iter().any(|it| is_in(it, term));
    let (kind, named): (Vec<String>, Vec<String>) = terms.into_iter().partition(is_kind);
    match (&kind[..], subject_of(&named, draft)?) {
        ([kind], Step::Supply(rail)) if is_in(RISE, kind) => Some(Of::Rise(rail)),
        ([kind], Step::Supply(rail)) if is_in(FALL, kind) => Some(Of::Fall(rail)),
        ([_], Step::Supply(_)) if description.to_lowercase().contains("off time") => {
            Some(Of::OffTime)
        }
        _ => None,
    }
}
