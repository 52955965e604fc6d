//! Powers a panel on, and sends its init sequence through `embedded-hal` 1.0.
//!
//! Build the [`bus`] that `LCD.init` names from your HAL's pins, and call [`power_on`].
#![no_std]

pub mod bus;

use embedded_hal::delay::DelayNs;
use panel_core::{Action, Init, Panel};

use crate::bus::CommandBus;

pub const LCD: Panel = panel_macros::panel!("panel.ron");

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
    panel: &Panel,
    bus: &mut B,
    delay: &mut impl DelayNs,
    mut switch: impl FnMut(Action),
) -> Result<(), B::Error> {
    let has_place = panel.power.on.iter().any(|it| it.action == Action::Init);
    let mut unsent = panel.init.as_ref();
    for step in panel.power.on {
        if step.action == Action::Backlight
            && !has_place
            && let Some(init) = unsent.take()
        {
            send(init, bus, delay)?;
        }
        if let Some(wait) = step.min_wait {
            delay.delay_us(wait.us());
        }
        if step.action != Action::Init {
            switch(step.action);
        } else if let Some(init) = panel.init.as_ref() {
            send(init, bus, delay)?;
            unsent = None;
        }
    }
    unsent.map_or(Ok(()), |init| send(init, bus, delay))
}
