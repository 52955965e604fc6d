//! Makes a panel of each display that a configuration holds, and names it.

use panel_core::{Bus, Mode};
use panel_spec::Diagnostic;
use panel_spec::dcs::Outcome;
use panel_spec::init::InitCommand;

use super::{FoundDisplay, FoundSequence, FoundTiming, Unseen, videomode};
use crate::draft::{Mark, Power, Question};
use crate::{Candidate, Draft, Options};

/// The displays that are imported, since those of one file are mostly those of different panels.
/// One that the file repeats comes once.
pub fn distinct(
    found: Vec<FoundDisplay>,
    options: &Options,
) -> Result<Vec<FoundDisplay>, Diagnostic> {
    fn commands(display: &FoundDisplay) -> Option<(&[InitCommand], Option<&String>)> {
        let sequence = display.init.sequence()?;
        Some((
            &sequence.visible.commands,
            sequence.unseen.as_ref().map(|unseen| &unseen.what),
        ))
    }
    let pins = |display: &FoundDisplay| Some(display.host.gpio.as_ref()?.as_ref().ok()?.pins());
    let mut displays: Vec<FoundDisplay> = Vec::new();
    for display in found {
        let is_same = |known: &FoundDisplay| {
            known.timing == display.timing
                && commands(known) == commands(&display)
                && pins(known) == pins(&display)
        };
        if display.timing.is_err() || !displays.iter().any(is_same) {
            displays.push(display);
        }
    }
    if let Some((width, height)) = options.resolution {
        let is_other = |timing: &FoundTiming| timing.resolution() != (width, height);
        displays.retain(|display| !display.timing.as_ref().is_ok_and(is_other));
        if displays.is_empty() {
            let error =
                Diagnostic::error(format!("no timing in this file is for {width}x{height}"));
            return Err(error.hint("leave --resolution out: this file gives its own"));
        }
    }
    Ok(displays)
}

/// The panel of a display. `stem` is the file's, and names the part.
pub fn candidate(
    display: &FoundDisplay,
    stem: &str,
    is_alone: bool,
    options: &Options,
) -> Candidate {
    let FoundDisplay { name, timing, .. } = display;
    let compatibles = timing.as_ref().map_or(&[][..], |timing| &timing.compatible);
    let compatible = compatibles
        .first()
        .filter(|first| display.is_panel && first.contains(','))
        .cloned();
    // A panel with no generic compatible to fall back on has a driver of its own.
    let is_generic = compatibles.iter().any(|name| !name.contains(','));
    let node = name
        .rsplit('/')
        .nth(usize::from(name.ends_with("/panel-timing")))
        .unwrap_or_default();
    let part = match is_alone {
        true => stem.to_owned(),
        false => format!("{stem}-{}", part_of(node)),
    };
    let draft = timing
        .as_ref()
        .map_err(Diagnostic::clone)
        .and_then(|timing| draft(display, timing, options));
    let draft = draft.map(|draft| Draft {
        part,
        kernel_compatible: compatible.clone().filter(|_| !is_generic),
        location: Some(name.clone()).filter(|name| !name.is_empty()),
        ..draft
    });
    Candidate {
        name: name.clone(),
        compatible,
        draft,
    }
}

fn draft(
    display: &FoundDisplay,
    timing: &FoundTiming,
    options: &Options,
) -> Result<Draft, Diagnostic> {
    let sequence = display.init.sequence();
    let mut draft = if sequence.is_some() && (timing.clock_hz.typ == 0 || !timing.has_blanking()) {
        // A vendor's file states what it will, and another file may give the rest.
        let mut draft = videomode::without_tables(timing);
        match timing.has_blanking() {
            true => draft.tables.push(videomode::stated_rows(timing, false)),
            false => draft.questions.push(Question::no_timing()),
        }
        draft
    } else {
        videomode::draft(timing).map_err(|why| display.place.mark(Diagnostic::error(why)))?
    };
    let gpio = display
        .host
        .gpio
        .as_ref()
        .and_then(|gpio| gpio.as_ref().ok());
    // A signal with no pin is one that the panel does not read.
    let mode = gpio.and_then(|gpio| match (gpio.hsync.and(gpio.vsync), gpio.de) {
        (None, Some(_)) => Some(Mode::De),
        (Some(_), None) => Some(Mode::Sync),
        _ => None,
    });
    for table in &mut draft.tables {
        table.modes.extend(mode);
    }
    if let Some(sequence) = sequence {
        add_sequence(&mut draft, sequence, options)?;
        // Only the ESP32's libraries name a controller, and they drive a parallel bus.
        if draft.interface.bus.is_none() && display.host.controller.is_some() {
            let lines = gpio.map_or(16, |gpio| gpio.bus_pins().len());
            (draft.interface.bus, draft.interface_marks.bus) =
                parallel_bus(sequence, lines).unzip();
        }
    }
    if let Some(power) = &display.power {
        draft.power = power.clone();
    }
    Ok(draft)
}

fn add_sequence(
    draft: &mut Draft,
    sequence: &FoundSequence,
    options: &Options,
) -> Result<(), Diagnostic> {
    let visible = &sequence.visible;
    if let Some(pulse) = visible.reset {
        draft.power = Power::reset_pulse("RESET", pulse.low_ms.into(), pulse.wait_ms.into());
    }
    let Some(unseen) = &sequence.unseen else {
        let block = visible.block(&sequence.source, options.init_bus, options.chip.clone());
        let mut block = block.map_err(|error| {
            error
                .diagnostics
                .first()
                .cloned()
                .unwrap_or_else(|| crate::syntax::cause(error))
        })?;
        if let Some(bus) = draft.interface.bus.filter(|_| options.init_bus.is_none()) {
            block.suit(bus.link());
        }
        draft.init = Some(block);
        return Ok(());
    };
    let Unseen {
        position,
        what,
        fault,
        ..
    } = unseen;
    draft.needs_init = Some(what.clone());
    let (before, after) = visible.commands.split_at(*position);
    for (when, commands) in [("Before", before), ("After", after)] {
        let spelled: Vec<String> = commands.iter().map(spell).collect();
        draft.notes.extend((!commands.is_empty()).then(|| {
            format!(
                "{when} the commands that are missing, the source sends {}.",
                spelled.join("; ")
            )
        }));
    }
    draft.questions.extend(fault.iter().map(|fault| Question {
        what: format!("{what}: {}", fault.message),
        edit: "add the sequence with `panel-gen import --init FILE --into` this file, then delete this line".to_owned(),
        place: None,
    }));
    Ok(())
}

/// `11, then 120 ms`.
fn spell(command: &InitCommand) -> String {
    let bytes: Vec<String> = [command.command]
        .iter()
        .chain(&command.data)
        .map(|byte| format!("{byte:02X}"))
        .collect();
    match command.delay_ms {
        0 => bytes.join(" "),
        ms => format!("{}, then {ms} ms", bytes.join(" ")),
    }
}

/// The bus that a sequence selects, or else that of the lines that are driven.
fn parallel_bus(sequence: &FoundSequence, lines: usize) -> Option<(Bus, Mark)> {
    let selected = Outcome::of(sequence.last_word())
        .bits_per_pixel(None)
        .map(usize::from);
    let mut buses = [Bus::Rgb565, Bus::Rgb666, Bus::Rgb888].into_iter();
    let bus = buses
        .find(|bus| usize::from(bus.bits_per_pixel()) == selected.unwrap_or(lines).max(lines))?;
    Some(match selected.filter(|&bits| bits >= lines) {
        Some(_) => (
            bus,
            Mark::Derived("the init sequence's command 0x3A selects it".to_owned()),
        ),
        None => (
            bus,
            Mark::Assumed(format!("the source drives {lines} lines")),
        ),
    })
}

/// The word that tells a display from the others: its condition's last, or else its own name.
fn part_of(name: &str) -> String {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    match name.split_once(" under ") {
        Some((_, condition)) => condition
            .rsplit(|c| !is_word(c))
            .find(|word| !word.is_empty())
            .unwrap_or(name)
            .to_owned(),
        None => name.trim_start_matches('&').replace(' ', "-"),
    }
}
