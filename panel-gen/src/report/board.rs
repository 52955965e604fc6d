//! A board's pins, and the init sequence.

use panel_core::PinRole;
use panel_core::{InitLink, Packet};
use panel_spec::Resolved;
use panel_spec::board::{Gpio, GpioPin};
use panel_spec::init::{Init, InitCommand};

use super::{Pins, Table, cells};

/// From each GPIO to the panel's pin, where the transcription has that pin.
pub(super) fn gpio(panel: &Resolved) -> Option<Table> {
    let gpio = panel.gpio.as_ref()?;
    let pins = Pins::new(&panel.sheet.data);
    let line = |pin: GpioPin| {
        let role = role(pin, gpio, &pins);
        let on_panel = role.and_then(|role| pins.with_role(role).next());
        let (number, name) = on_panel.unzip();
        cells![pin.number.to_string(), pin.to_string(), name, number]
    };
    let table = Table::new(
        "GPIO to panel",
        &["GPIO", "Signal", "Panel", "Pin"],
        gpio.pins().into_iter().map(line),
    );
    Some(table.notes(["Bit 0 is the lowest that is wired. The most significant bits meet."]))
}

/// The role of the panel's pin that a GPIO goes to.
fn role(pin: GpioPin, gpio: &Gpio, pins: &Pins<'_>) -> Option<PinRole> {
    let aligned = |role: fn(u8) -> PinRole, wired: &[u8]| {
        let top = (0..16).rfind(|&bit| pins.with_role(role(bit)).next().is_some())?;
        let from_top = u8::try_from(wired.len() - 1 - pin.bit?).ok()?;
        Some(role(top.checked_sub(from_top)?))
    };
    match pin.field {
        "clock" => Some(PinRole::Clock),
        "hsync" => Some(PinRole::HSync),
        "vsync" => Some(PinRole::VSync),
        "de" => Some(PinRole::De),
        "red" => aligned(PinRole::Red, &gpio.red),
        "green" => aligned(PinRole::Green, &gpio.green),
        "blue" => aligned(PinRole::Blue, &gpio.blue),
        "data" => aligned(PinRole::Data, &gpio.data),
        _ => None,
    }
}

/// The init sequence, and the exit sequence if there is one.
pub(super) fn init(init: &Init) -> Vec<Table> {
    let notes = [
        Some(format!("From {}.", init.source.trim_end_matches('.'))),
        wait(init.wait_ms).map(|time| format!("Wait {time} before the first command.")),
    ];
    let on = commands(init, init.to_string(), &init.commands).notes(notes.into_iter().flatten());
    let title = "At power-off, once the backlight is off".to_owned();
    let off = (!init.exit.is_empty()).then(|| commands(init, title, &init.exit));
    [on].into_iter().chain(off).collect()
}

fn wait(ms: u16) -> Option<String> {
    (ms > 0).then(|| format!("{ms} ms"))
}

fn commands(init: &Init, title: String, commands: &[InitCommand]) -> Table {
    let hex = |bytes: &[u8]| {
        let bytes: Vec<String> = bytes.iter().map(|byte| format!("{byte:02X}")).collect();
        bytes.join(" ")
    };
    let packet = |command: &InitCommand| match (init.bus.link(), command.packet) {
        (InitLink::Spi3Wire | InitLink::Spi4Wire | InitLink::I2c(_), _) => None,
        (InitLink::Dsi, None) => Some("DCS, assumed".to_owned()),
        (InitLink::Dsi, Some(Packet::Generic)) => Some("generic".to_owned()),
        (InitLink::Dsi, Some(_)) => Some("DCS".to_owned()),
    };
    let line = |it: &InitCommand| {
        cells![
            hex(&[it.command]),
            packet(it),
            wait(it.delay_ms),
            hex(&it.data)
        ]
    };
    let columns = ["Command", "Packet", "Then wait", "Data"];
    Table::new(title, &columns, commands.iter().map(line)).with_remarks()
}
