//! Judges the init sequence: that there is one, that it wakes the panel, and what it sets.

use panel_core::{Active, Basis, Edge, InitBus};
use panel_import::display::{FoundInit, FoundSequence, Signal};
use panel_spec::Resolved;
use panel_spec::init::Init;
use panel_spec::timing::Setup;

use super::configuration::Values;
use super::violation::Violation;

const SUBJECT: &str = "init sequence";
const DARK: &str = "the screen stays black";

#[derive(Default)]
pub(super) struct Judgement {
    pub violations: Vec<Violation>,
    /// What is at odds, though boards are known to work with it.
    pub cautions: Vec<String>,
    /// Why it is not known that the panel gets the commands that it needs.
    pub gap: Option<String>,
}

/// The commands that have the last word, as a block.
pub(super) fn decisive(sequence: &FoundSequence) -> Init {
    Init {
        bus: InitBus::Spi3Wire,
        chip: None,
        source: String::new(),
        wait_ms: 0,
        commands: sequence.last_word().to_vec(),
        exit: Vec::new(),
    }
}

pub(super) fn judge(panel: &Resolved, values: &Values) -> Judgement {
    let mut judgement = Judgement::default();
    match &values.init {
        FoundInit::Sent(sequence) => of_commands(panel, values, sequence, &mut judgement),
        _ if !panel.needs_init() => {}
        FoundInit::NotStated => {
            judgement.gap =
                Some("the panel also needs an init sequence, which is not in this input".to_owned())
        }
        FoundInit::NoCommands(why) => judgement.violations.push(Violation {
            why: panel.interface.needs_init.clone(),
            hint: Some("if other code sends it, pass --init-elsewhere".to_owned()),
            ..Violation::in_words(
                SUBJECT,
                why,
                "a sequence that sets the driver IC up and wakes it",
                DARK,
            )
        }),
    }
    judgement
}

fn of_commands(
    panel: &Resolved,
    values: &Values,
    sequence: &FoundSequence,
    judgement: &mut Judgement,
) {
    let violation = |found: &str, required, symptom, hint: Option<String>| Violation {
        basis: Basis::Derived,
        why: Some("what the commands leave in the driver IC".to_owned()),
        hint,
        ..Violation::in_words(SUBJECT, found, required, symptom)
    };
    let init = Init {
        chip: panel.init.as_ref().and_then(|own| own.chip.clone()),
        ..decisive(sequence)
    };
    match (&sequence.unseen, init.outcome().never_wakes()) {
        (Some(unseen), _) => {
            judgement.gap = Some(format!(
                "the init sequence is not judged in full: {}",
                unseen.what
            ));
        }
        (None, Some(why)) => judgement.violations.push(violation(
            &why,
            "0x11 (sleep out), and then 0x29 (display on)",
            DARK,
            None,
        )),
        (None, None) => {}
    }
    // A driver IC's sheet lists several buses, and the module's is not known unless it is chosen.
    let setups = Setup::all(&panel.sheet.data);
    let is_depth_known =
        panel.board.bus.is_some() || setups.iter().all(|setup| setup.bus == panel.setup().bus);
    for fault in init.register_faults(&as_driven(panel, values)) {
        let is_seen = fault.command.is_some() || sequence.unseen.is_none();
        if !is_seen
            || fault.is_about_edge
            || (fault.is_about_depth && !is_depth_known && !fault.is_fatal)
        {
            continue;
        }
        if fault.is_fatal {
            let symptom = "the picture is cut off, repeated or garbled, or there is none";
            let required = "settings that agree with the timing and the panel";
            judgement.violations.push(violation(
                &fault.message,
                required,
                symptom,
                Some(fault.hint),
            ));
        } else {
            judgement
                .cautions
                .push(format!("{}: {}", fault.message, fault.hint));
        }
    }
    if let Some(own) = panel.init.as_ref().filter(|_| sequence.unseen.is_none()) {
        judgement.cautions.extend(difference(own, &init));
    }
}

/// The panel with the file's timing and polarities in place of its own.
fn as_driven(panel: &Resolved, values: &Values) -> Resolved {
    let mut driven = panel.clone();
    driven.timing = values.timing;
    driven.timing.v.active = panel.timing.v.active;
    let (levels, polarity) = (&values.stated.levels, &mut driven.polarity);
    for (signal, active) in [
        (Signal::HSync, &mut polarity.hsync),
        (Signal::VSync, &mut polarity.vsync),
        (Signal::De, &mut polarity.de),
    ] {
        if let Some(is_high) = levels[signal].known() {
            *active = if is_high { Active::High } else { Active::Low };
        }
    }
    if let Some(is_falling) = levels[Signal::ClockEdge].known() {
        polarity.sample_edge = if is_falling {
            Edge::Falling
        } else {
            Edge::Rising
        };
    }
    driven
}

/// The first command of the panel's own sequence that the file does not send in its turn.
fn difference(own: &Init, sent: &Init) -> Option<String> {
    let mut sent = sent.commands.iter();
    let mut wanted = (1..).zip(&own.commands);
    let (number, missing) = wanted.find(|(_, it)| {
        !sent.any(|other| (other.command, &other.data) == (it.command, &it.data))
    })?;
    Some(format!(
        "the init sequence differs from that of {}, first at its command {number} (0x{:02X})",
        own.source, missing.command
    ))
}
