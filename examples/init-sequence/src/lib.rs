//! Powers a panel on, and sends its init sequence through `embedded-hal` 1.0.
//!
//! Build the [`bus`] that [`INIT`] names from your HAL's pins, and call [`power_on`].
#![no_std]

pub mod bus;

use embedded_hal::delay::DelayNs;
use panel_core::{Action, Init, Panel, Step};

use crate::bus::CommandBus;

const LCD: Panel = panel_macros::panel!("panel.ron");

// With consts of their own, the rest of the panel stays out of flash.
pub const POWER_ON: &[Step] = LCD.power.on;
pub const INIT: Init = LCD.init.expect("the panel has an init sequence");

/// Sends each command, with the waits before and after it.
pub fn send<B: CommandBus>(
    init: &Init,
    bus: &mut B,
    delay: &mut impl DelayNs,
) -> Result<(), B::Error> {
    delay.delay_ms(init.wait_ms.into());
    for step in init.commands {
        bus.send(step.command, step.data)?;
        delay.delay_ms(step.delay_ms.into());
    }
    Ok(())
}

/// Runs the power-on steps. `switch` does those that are the board's: rails, pins, the pixel
/// signals and the backlight. After an error on the bus, the later steps are not run.
///
/// If the steps give the sequence no place, it is sent before the backlight, or else last.
pub fn power_on<B: CommandBus>(
    steps: &[Step],
    init: &Init,
    bus: &mut B,
    delay: &mut impl DelayNs,
    mut switch: impl FnMut(Action),
) -> Result<(), B::Error> {
    let mut needs_place = steps.iter().all(|step| step.action != Action::Init);
    for step in steps {
        if needs_place && step.action == Action::Backlight {
            send(init, bus, delay)?;
            needs_place = false;
        }
        if let Some(wait) = step.min_wait {
            delay.delay_us(wait.us());
        }
        match step.action {
            Action::Init => send(init, bus, delay)?,
            action => switch(action),
        }
    }
    if needs_place {
        send(init, bus, delay)?;
    }
    Ok(())
}
