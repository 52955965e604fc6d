//! Turns what a driver does, in order, into an init sequence and power steps.

use panel_import::display::{FoundDisplay, FoundInit, FoundSequence, Unseen};
use panel_import::draft::{Power, Row, Value};
use panel_import::syntax::cpp::{self, Unit};
use panel_import::syntax::place::{Fault, Place};
use panel_import::vendor::Sequence;
use panel_import::{Content, Options};
use panel_spec::Diagnostic;
use panel_spec::cell::Decimal;
use panel_spec::dcs::Dcs;
use panel_spec::init::InitCommand;
use panel_spec::sheet::{Of, Step};

#[derive(Clone, Debug)]
pub(crate) enum Event {
    /// A supply is switched on at power-on, or off at power-off.
    Supply(String),
    /// A pin is asserted or released. Its level on the wire is in the board's tree.
    Pin(String, bool),
    /// A pin is driven high or low.
    Level(String, bool),
    /// In microseconds.
    Wait(u64),
    Command(InitCommand),
    /// The video starts or stops.
    Signals,
    Backlight,
}

/// A C file as the machine runs it.
pub(crate) fn runnable(content: &Content, options: &Options) -> Result<Unit, Fault> {
    let unreadable = |why: Diagnostic| Place::File(content.name().into()).fault(why.message);
    cpp::run_fully(
        content.decoded().map_err(unreadable)?,
        content.path_on_disk(),
        &options.companions,
    )
}

/// Says of a display that it needs commands which could not be read, and why.
pub(crate) fn set_unread(display: &mut FoundDisplay, fault: &Fault) {
    let file = file_name(display);
    let mut sequence = FoundSequence::new(file, None);
    sequence.send_unseen(Unseen {
        what: format!(
            "the commands in {file} could not be read: {}",
            fault.warning().message
        ),
        ..Unseen::default()
    });
    display.warnings.push(
        fault
            .clone()
            .prefixed("the commands are left out: ")
            .warning(),
    );
    display.init = FoundInit::Sent(sequence);
}

/// The file that a display is in, without its folder.
pub(crate) fn file_name(display: &FoundDisplay) -> &str {
    display
        .place
        .file()
        .rsplit(['/', '\\'])
        .next()
        .unwrap_or_default()
}

/// One direction.
#[derive(Default)]
struct Course {
    /// Each with the wait after it, in microseconds.
    steps: Vec<(Step, u64)>,
    commands: Vec<InitCommand>,
}

/// An error says why the events are more than the two can hold.
pub(crate) fn convert(on: &[Event], off: &[Event]) -> Result<(Sequence, Power), String> {
    let on = &without_early_nops(on)[..];
    let first_command = on.iter().position(|it| matches!(it, Event::Command(_)));
    let before = &on[..first_command.unwrap_or(on.len())];
    // Drivers differ on which value resets, but a panel that takes commands is out of reset.
    let level = |name: &str, value: bool| {
        let running = before.iter().rev().find_map(|event| match event {
            Event::Pin(own, value) if own == name => Some(*value),
            _ => None,
        });
        pin_step(
            name,
            if is_reset(name) {
                value == running.unwrap_or(false)
            } else {
                value
            },
        )
    };
    let has_pins = on.iter().any(|it| matches!(it, Event::Pin(..)));
    let (on, mut off) = (Course::of(on, &level)?, Course::of(off, &level)?);
    // The exit sequence is no step.
    off.steps.retain(|(step, _)| *step != Step::Init);

    let mut rows = on.rows(Of::OnDelay);
    rows.extend(off.rows(Of::OffDelay));
    rows.extend(
        off.steps
            .last()
            .filter(|(_, us)| *us > 0)
            .map(|(_, us)| row(Of::OffTime, *us)),
    );
    let steps = |course: &Course| {
        course
            .steps
            .iter()
            .map(|(step, _)| step.clone())
            .collect::<Vec<_>>()
    };
    let mut power = Power {
        on: steps(&on),
        off: steps(&off),
        rows,
        ..Power::default()
    };
    if has_pins {
        let why = "the pins' levels are in the board's tree; a reset is taken to be active low, and any other pin active high";
        power.assumed = Some(why.to_owned());
    }
    if power.on == [Step::Init] {
        power.on.clear();
    }
    let leading = before.iter().rev().map_while(|event| match event {
        Event::Wait(us) => Some(*us),
        _ => None,
    });
    let wait_us = leading.fold(0, u64::saturating_add);
    let sequence = Sequence {
        // After a step, the wait is among the power rows.
        wait_ms: if matches!(on.steps.first(), Some((Step::Init, _))) {
            milliseconds(0, wait_us)?
        } else {
            0
        },
        commands: on.commands,
        exit: off.commands,
        ..Sequence::default()
    };
    Ok((sequence, power))
}

/// Some drivers send a NOP before the reset, only to make the host take the lanes out of their off
/// state.
fn without_early_nops(events: &[Event]) -> Vec<Event> {
    let is_nop = |event: &Event| matches!(event, Event::Command(it) if it.command == Dcs::Nop.byte() && it.data.is_empty());
    let first_other = events
        .iter()
        .position(|it| matches!(it, Event::Command(_)) && !is_nop(it));
    let last_pin = events[..first_other.unwrap_or(0)]
        .iter()
        .rposition(|it| matches!(it, Event::Pin(..)));
    let (early, rest) = events.split_at(last_pin.unwrap_or(0));
    early
        .iter()
        .filter(|it| !is_nop(it))
        .chain(rest)
        .cloned()
        .collect()
}

fn pin_step(name: &str, is_high: bool) -> Step {
    match is_high {
        true => Step::High(name.to_uppercase()),
        false => Step::Low(name.to_uppercase()),
    }
}

fn is_reset(pin: &str) -> bool {
    ["reset", "rst"]
        .iter()
        .any(|word| pin.to_lowercase().contains(word))
}

fn milliseconds(ms: u16, more_us: u64) -> Result<u16, String> {
    let sum = more_us.div_ceil(1000).saturating_add(ms.into());
    sum.try_into()
        .map_err(|_| "a wait is longer than 65535 ms".to_owned())
}

fn row(of: Of, us: u64) -> Row {
    let (count, unit) = match us % 1000 {
        0 => (us / 1000, "ms"),
        _ => (us, "us"),
    };
    Row {
        of,
        min: Value::printed(&Decimal::from_scaled(count.into(), 0).to_string()),
        unit: unit.to_owned(),
        ..Row::default()
    }
}

impl Course {
    fn of(events: &[Event], level: &dyn Fn(&str, bool) -> Step) -> Result<Self, String> {
        let mut course = Self::default();
        for event in events {
            let is_sending = matches!(course.steps.last(), Some((Step::Init, _)));
            match (event, course.commands.last_mut(), course.steps.last_mut()) {
                (Event::Wait(us), Some(last), _) if is_sending => {
                    last.delay_ms = milliseconds(last.delay_ms, *us)?
                }
                (Event::Wait(us), _, Some((_, wait))) => *wait = wait.saturating_add(*us),
                (Event::Wait(_), _, None) => {}
                (Event::Command(_), Some(_), Some((step, _))) if !is_sending => {
                    return Err(format!("`{step}` is switched between two commands"));
                }
                (Event::Command(command), ..) => {
                    course.add(Step::Init);
                    course.commands.push(command.clone());
                }
                (Event::Signals, ..) => course.add(Step::Signals),
                (Event::Backlight, ..) => course.add(Step::Backlight),
                (Event::Supply(name), ..) => course.add(Step::Supply(name.to_uppercase())),
                (Event::Pin(name, value), ..) => course.add(level(name, *value)),
                (Event::Level(name, is_high), ..) => course.add(pin_step(name, *is_high)),
            }
        }
        Ok(course)
    }

    /// A step that changes nothing is left out.
    fn add(&mut self, step: Step) {
        let is_same_thing = |other: &Step| match (other, &step) {
            (Step::High(a) | Step::Low(a), Step::High(b) | Step::Low(b)) => a == b,
            (other, step) => other == step,
        };
        let last = self
            .steps
            .iter()
            .map(|(step, _)| step)
            .rfind(|it| is_same_thing(it));
        if last != Some(&step) {
            self.steps.push((step, 0));
        }
    }

    /// The waits between neighbours. Where a pair of steps repeats, the longest holds for all.
    fn rows(&self, delay: fn(Step, Step) -> Of) -> Vec<Row> {
        let mut waits: Vec<(Of, u64)> = Vec::new();
        for pair in self.steps.windows(2).filter(|pair| pair[0].1 > 0) {
            let (of, us) = (delay(pair[0].0.clone(), pair[1].0.clone()), pair[0].1);
            match waits.iter_mut().find(|(known, _)| *known == of) {
                Some((_, known)) => *known = us.max(*known),
                None => waits.push((of, us)),
            }
        }
        waits.into_iter().map(|(of, us)| row(of, us)).collect()
    }
}
