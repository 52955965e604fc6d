//! An init sequence that cannot be sent, that leaves the panel dark, or that has no place among the
//! power steps.

use panel_core::{Bus, InitBus, Link};

use crate::init::Init;
use crate::sheet::{Datasheet, Phase, Step};
use crate::{At, LintLog};

/// The longest real sequences have a few hundred commands, and a few dozen bytes to one.
const MAX_COMMANDS: usize = 4096;
const MAX_DATA_BYTES: usize = 1024;

pub(super) fn sequence(init: &Init, report: &mut LintLog<'_>) {
    let at = At::top("init");
    if init.source.trim().is_empty() {
        let hint = "name the document or the file that the commands come from";
        report.error(at.field("source"), "the sequence has no source", hint);
    }
    if let InitBus::I2c(address @ 0x80..) = init.bus {
        let message = format!("0x{address:02X} is not a 7-bit address");
        let hint = format!(
            "if it includes the read and write bit, the address is 0x{:02X}",
            address >> 1
        );
        report.error(at.field("bus"), message, hint);
    }
    let commands = at.field("commands");
    if !(1..=MAX_COMMANDS).contains(&init.commands.len()) && report.is_intact(commands, 1) {
        let message = format!("a sequence has from 1 to {MAX_COMMANDS} commands");
        report.error(commands, message, "a panel that needs none has no `init`");
    }
    let exit = at.field("exit");
    if init.exit.len() > MAX_COMMANDS {
        let message = format!("a sequence has at most {MAX_COMMANDS} commands");
        report.error(exit, message, "most panels need only 0x28 and 0x10");
    }
    for (at, command) in commands.each(&init.commands).chain(exit.each(&init.exit)) {
        if command.data.len() > MAX_DATA_BYTES {
            let message = format!("this command has more than {MAX_DATA_BYTES} bytes of data");
            report.error(at, message, "pixels do not belong in an init sequence");
        }
        if command.packet.is_some() && init.bus != InitBus::Dsi {
            let message = format!("{} has no kinds of packet", init.bus_name());
            let hint = "take `packet` out, or write `bus: Dsi`";
            return report.error(at.field("packet"), message, hint);
        }
    }
}

/// Holds a sequence against the bus of the panel that it is sent to.
pub(super) fn of_panel(init: &Init, bus: Option<Bus>, report: &mut LintLog<'_>) {
    let at = At::top("init");
    if init.bus == InitBus::Dsi && bus.is_some_and(|bus| bus.link() != Link::Dsi) {
        report.error(
            at.field("bus"),
            "this sequence is sent on MIPI DSI, which the panel does not have",
            "an RGB module takes its commands on SPI or I2C: check its pins",
        );
    }
    if let Some(message) = init.outcome().never_wakes() {
        let hint = "most driver ICs stay dark until then, and a library may have sent that apart \
                    from its table: end with (command: 0x11, delay_ms: 120), (command: 0x29)";
        report.warning(at.field("commands"), message, hint);
    }
}

pub(super) fn of_sheet(sheet: &Datasheet, report: &mut LintLog<'_>) {
    if let Some(init) = &sheet.init {
        sequence(init, report);
    }
    let mut tables = sheet.timing.iter();
    let has_sequence = sheet.init.is_some()
        || sheet.interface.needs_init.is_some()
        || tables.any(|table| table.interface.iter().any(|it| it.needs_init.is_some()));
    for phase in Phase::BOTH {
        let steps = At::top("power").field(phase.name());
        for (at, step) in steps.each(sheet.power.steps(phase)) {
            match (step, phase) {
                (Step::Init, Phase::Off) => report.error(
                    at,
                    "the init sequence is sent only at power-on",
                    "move this step to `on`",
                ),
                (Step::Init, Phase::On) if !has_sequence && report.is_whole() => report.mismatch(
                    at,
                    "this panel has no init sequence",
                    "add `init`, or `needs_init` to its `interface`",
                ),
                _ => {}
            }
        }
    }
}
