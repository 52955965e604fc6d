//! The init sequence of a Python file, in displayio's bytes.

use panel_core::InitBus;
use panel_import::display::{FoundInit, FoundSequence, Unseen};
use panel_import::syntax::place::{Fault, excerpt};
use panel_import::syntax::python::{Module, Statement, Term, TermKind};
use panel_spec::init::InitCommand;

use super::{Arguments, CLASS, calls, constant};
use crate::consumers::circuitpython::{DELAY_BIT, INIT_PINS, LONG_DELAY_MS, RESET_MS};

pub(super) const SENDER: &str = "ioexpander_send_init_sequence";
/// More than any real sequence has.
const MAX_BYTES: usize = 1 << 16;

/// What CircuitPython's own function is given, or else the file's only bytes.
pub(super) fn init(module: &Module, file: &str) -> FoundInit {
    let senders = calls(module, SENDER);
    let mut terms: Vec<&Term> = senders.iter().filter_map(|call| sent(call)).collect();
    if senders.is_empty() {
        terms.extend(
            module
                .statements
                .iter()
                .filter(|it| is_table(it))
                .map(|it| &it.value),
        );
    }
    let [_, clock, _, dc] = INIT_PINS.map(|name| constant(module, name).is_some());
    let bus = if dc {
        InitBus::Spi4Wire
    } else {
        InitBus::Spi3Wire
    };
    let bus = (clock || !senders.is_empty()).then_some(bus);
    let mut sequence = FoundSequence::new(format!("{file}, as CircuitPython sends it"), bus);
    let ms = |name| u16::try_from(module.number(constant(module, name)?).ok()?).ok();
    let wait_ms = ms("FIRST_WAIT_MS").unwrap_or(0);
    match ms("RESET_LOW_MS") {
        Some(low_ms) => sequence.pulse_reset(low_ms, wait_ms),
        None => sequence.wait(wait_ms),
    }
    if senders
        .iter()
        .any(|term| Arguments { module, term }.has("reset_bit"))
    {
        sequence.pulse_reset(RESET_MS.0, RESET_MS.1);
    }
    let result = match terms[..] {
        [] if calls(module, CLASS).is_empty() => return FoundInit::NotStated,
        [] => Ok(()),
        [term] => send(module, term, &mut sequence),
        [_, second, ..] => Err(second
            .place
            .fault("the file has several, and nothing shows which is sent")),
    };
    if let Err(fault) = result {
        sequence.send_unseen(Unseen {
            what: "the init sequence cannot be read".to_owned(),
            fault: Some(fault.into()),
            ..Unseen::default()
        });
    }
    match sequence.visible.commands.is_empty() && sequence.unseen.is_none() {
        true => FoundInit::NoCommands("the program sends no commands".to_owned()),
        false => FoundInit::Sent(sequence),
    }
}

fn sent(call: &Term) -> Option<&Term> {
    let second = call.items().get(1).filter(|item| item.key.is_none());
    call.get("init_sequence").or(second.map(|item| &item.value))
}

/// Whether a statement names bytes that it writes out.
fn is_table(statement: &Statement) -> bool {
    let name = statement.name().map(str::to_ascii_lowercase);
    is_bytes(&statement.value) && name.is_some_and(|name| !name.contains("i2c"))
}

fn is_bytes(term: &Term) -> bool {
    let mut parts = term.items().iter().map(|item| &item.value);
    match (&term.kind, term.function()) {
        (TermKind::Bytes(_), _) => true,
        (TermKind::Chain("+", _), _) => parts.any(is_bytes),
        (_, Some("bytes" | "bytearray")) => {
            parts.all(|part| matches!(part.kind, TermKind::List(_)) || is_bytes(part))
        }
        _ => false,
    }
}

fn send(module: &Module, term: &Term, sequence: &mut FoundSequence) -> Result<(), Fault> {
    if let TermKind::Name(name) = &module.resolved(term)?.kind {
        sequence.send_unseen(Unseen {
            what: format!(
                "the program sends `{}`, which is not in this file",
                excerpt(name)
            ),
            ..Unseen::default()
        });
        return Ok(());
    }
    let bytes = module.bytes(term)?;
    if bytes.len() > MAX_BYTES {
        return Err(term
            .place
            .fault(format!("a sequence has at most {MAX_BYTES} bytes")));
    }
    let mut rest = &bytes[..];
    let miscounted = || {
        term.place
            .fault("the last command has fewer bytes than its count says")
    };
    while !rest.is_empty() {
        let (&[command, count], after) = rest.split_first_chunk().ok_or_else(miscounted)?;
        let (data, after) = after
            .split_at_checked((count & !DELAY_BIT).into())
            .ok_or_else(miscounted)?;
        let (delay, after) = after
            .split_at_checked((count & DELAY_BIT != 0).into())
            .ok_or_else(miscounted)?;
        let delay_ms = match delay {
            [u8::MAX] => LONG_DELAY_MS,
            [ms] => (*ms).into(),
            _ => 0,
        };
        sequence.send(InitCommand::new(command, data).then_wait(delay_ms));
        rest = after;
    }
    Ok(())
}
