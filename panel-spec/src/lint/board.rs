//! What a board file must hold to, beyond its shape.

use crate::board::Gpio;
use crate::{At, Board, LintLog};

pub(crate) fn run(board: &Board, report: &mut LintLog<'_>) {
    if let Some(name) = &board.name {
        super::name(name, At::top("name"), report);
    }
    for mistake in board.device_tree.mistakes() {
        let fields = mistake.path.into_iter();
        let at = fields.fold(At::top("device_tree"), At::field);
        report.error(at, mistake.message, mistake.hint);
    }
    for (symbol, reason) in &board.waive.0 {
        if reason.trim().is_empty() {
            let message = format!("the waiver of `{symbol}` gives no reason");
            let hint = "say why this board may break the row: the outputs repeat it";
            report.error(At::top("waive"), message, hint);
        }
    }
    if let Some(init) = &board.init {
        super::init::sequence(init, report);
    }
    if let Some(gpio) = &board.gpio {
        pins_used_twice(gpio, report);
    }
}

fn pins_used_twice(gpio: &Gpio, report: &mut LintLog<'_>) {
    let mut first_uses = [None; 256];
    for pin in gpio.pins() {
        let first = *first_uses[usize::from(pin.number)].get_or_insert(pin);
        if first != pin {
            let message = format!("GPIO {} is both {first} and {pin}", pin.number);
            report.error(pin.at(), message, "check both against the schematic");
        }
    }
}
