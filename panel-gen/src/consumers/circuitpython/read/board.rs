//! The pins of a Python file.

use panel_import::display::Host;
use panel_import::syntax::place::{Fault, excerpt};
use panel_import::syntax::python::{Module, Term, TermKind};
use panel_spec::board::Gpio;

use super::{Arguments, calls, constant, holders, sequence};
use crate::consumers::circuitpython::{BACKLIGHT_PIN, ENABLE_PIN, INIT_PINS, RESET_PIN};
use crate::consumers::read::esp32::{self, PinNumber, RgbPins};

pub(super) fn host(module: &Module) -> Host {
    let gpio = match holders(module, "dclk")[..] {
        [] => None,
        [term] => Some(gpio(&Arguments { module, term })),
        [_, second, ..] => Some(Err(second
            .place
            .fault("the file has more than one set of pins"))),
    };
    let mut host = esp32::host(gpio);
    if !calls(module, sequence::SENDER).is_empty() {
        host.reminders
            .push("The init sequence goes through an I2C expander.".to_owned());
    }
    host
}

/// Only the chip's own names show which GPIO a pin is.
fn pin(module: &Module, term: &Term) -> PinNumber {
    let term = module.resolved(term)?;
    let TermKind::Name(name) = &term.kind else {
        return Err(term.place.fault("this is not the name of a pin"));
    };
    let last = name.rsplit('.').next().unwrap_or_default();
    let number = last.strip_prefix("GPIO").or(last.strip_prefix("IO"));
    match number.and_then(|number| number.parse().ok()) {
        Some(number) => Ok(Some(number)),
        None => Err(term
            .place
            .fault(format!("`{}` does not say which GPIO it is", excerpt(name)))),
    }
}

fn gpio(arguments: &Arguments) -> Result<Gpio, Fault> {
    let module = arguments.module;
    let [de, vsync, hsync, clock] =
        ["de", "vsync", "hsync", "dclk"].map(|key| pin(module, arguments.need(key)?));
    let mut data = Vec::new();
    for (colour, count) in [("blue", 5), ("green", 6), ("red", 5)] {
        let list = module.resolved(arguments.need(colour)?)?;
        if list.items().len() != count {
            return Err(list
                .place
                .fault(format!("CircuitPython takes {count} pins of {colour}")));
        }
        data.extend(list.items().iter().map(|item| pin(module, &item.value)));
    }
    let named = |name| pin(module, constant(module, name)?).ok()?;
    let [init_select, init_clock, init_data, init_dc] = INIT_PINS.map(named);
    let backlight = named(BACKLIGHT_PIN);
    let is_lit_by_low = |call: &&Term| match call.items() {
        [target, level] => {
            pin(module, &target.value).is_ok_and(|pin| pin == backlight)
                && module.number(&level.value).is_ok_and(|level| level == 0)
        }
        _ => false,
    };
    Ok(Gpio {
        reset: named(RESET_PIN),
        enable: named(ENABLE_PIN),
        backlight,
        backlight_active_low: calls(module, "_drive").iter().any(is_lit_by_low),
        init_select,
        init_clock,
        init_data,
        init_dc,
        ..RgbPins {
            de,
            vsync,
            hsync,
            clock,
            data,
        }
        .gpio(&arguments.term.place)?
    })
}
