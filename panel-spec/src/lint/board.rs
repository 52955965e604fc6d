//! What a board file must hold to, beyond its shape.

use crate::board::{Expander, Gpio};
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
        let expander = board.expander.as_ref();
        let has_select = gpio.init_select.or(expander.and_then(|it| it.init_select));
        pins_used_twice(gpio, has_select.is_some(), report);
        if gpio.backlight_active_low && gpio.backlight.is_none() {
            let at = At::top("gpio").field("backlight_active_low");
            report.error(
                at,
                "`gpio` has no `backlight`",
                "give the pin that this is about",
            );
        }
    }
    if let Some(expander) = &board.expander {
        expander_address(expander, report);
        expander_lines(expander, report);
        expander_beside_gpio(expander, board.gpio.as_ref(), report);
    }
}

fn pins_used_twice(gpio: &Gpio, has_select: bool, report: &mut LintLog<'_>) {
    let mut last_uses = [None; 256];
    for pin in gpio.pins() {
        let Some(earlier) = last_uses[usize::from(pin.number)].replace(pin) else {
            continue;
        };
        let is_colour = earlier.bit.is_some();
        let hint = match (is_colour && pin.is_shareable(), has_select) {
            (true, true) => continue,
            (true, false) => {
                "the two can share a pin only if `init_select` keeps the panel from taking the \
                 picture for commands"
            }
            (false, _) => "check both against the schematic",
        };
        let message = format!("GPIO {} is both {earlier} and {pin}", pin.number);
        report.error(pin.at(), message, hint);
    }
}

fn in_expander(field: &'static str) -> At {
    At::top("expander").field(field)
}

fn expander_address(expander: &Expander, report: &mut LintLog<'_>) {
    let chip = expander.chip.name();
    let (message, hint) = match (expander.chip.has_address(), expander.address) {
        (true, Some(0x08..=0x77)) | (false, None) => return,
        (true, _) => (
            format!("the {chip} needs an `address` from 0x08 to 0x77"),
            "give its 7 bits, without the read bit",
        ),
        (false, Some(_)) => (format!("a {chip} has no address to choose"), "leave it out"),
    };
    report.error(in_expander("address"), message, hint);
}

fn expander_lines(expander: &Expander, report: &mut LintLog<'_>) {
    let lines: Vec<(&str, u8)> = expander.lines().collect();
    if lines.is_empty() {
        let hint = "give the line of each signal that it drives, such as `reset: 3`";
        report.error(At::top("expander"), "this expander drives nothing", hint);
    }
    for (place, &(field, line)) in lines.iter().enumerate() {
        let count = expander.chip.line_count();
        if line >= count {
            let message = format!("the {} has no line {line}", expander.chip.name());
            let hint = format!("count its lines from 0 to {}, across its ports", count - 1);
            report.error(in_expander(field), message, hint);
        }
        let clashes = |&&(other, its_line): &&(&str, u8)| {
            its_line == line && (other, field) != ("enable", "backlight")
        };
        if let Some((other, _)) = lines[..place].iter().find(clashes) {
            let message = format!("line {line} is both {other} and {field}");
            report.error(
                in_expander(field),
                message,
                "check both against the schematic",
            );
        }
    }
    if expander.init_clock.is_some() != expander.init_data.is_some() {
        let message = "the expander has only one of `init_clock` and `init_data`";
        report.error(At::top("expander"), message, "the bus needs both");
    }
}

fn expander_beside_gpio(expander: &Expander, gpio: Option<&Gpio>, report: &mut LintLog<'_>) {
    if expander.sda == expander.scl {
        let message = format!("GPIO {} is both sda and scl", expander.scl);
        report.error(
            in_expander("scl"),
            message,
            "check both against the schematic",
        );
    }
    for pin in gpio.map(Gpio::pins).unwrap_or_default() {
        if expander.lines().any(|(field, _)| field == pin.field) {
            let message = format!("both `gpio` and `expander` drive `{pin}`");
            report.error(in_expander(pin.field), message, "leave one of them out");
        }
        for (field, number) in [("sda", expander.sda), ("scl", expander.scl)] {
            if number == pin.number {
                let message = format!("GPIO {number} is both {pin} and the expander's {field}");
                report.error(
                    in_expander(field),
                    message,
                    "check both against the schematic",
                );
            }
        }
    }
}
