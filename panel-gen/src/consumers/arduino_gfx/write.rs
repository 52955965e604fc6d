//! A header with a function that starts an `Arduino_RGB_Display`.

use panel_core::InitBus;
use panel_spec::Diagnostic;
use panel_spec::init::{Init, InitCommand};
use panel_spec::sheet::Step;
use serde::Serialize;

use crate::consumers::common::esp32::pins::Pins;
use crate::consumers::common::esp32::{Display, sequence};
use crate::page::{Page, template};
use crate::text::hex_bytes;

#[derive(Serialize)]
struct Header {
    #[serde(flatten)]
    display: Display,
    pins: Pins,
    /// The lines of the init table. There are none without a sequence.
    operations: Vec<String>,
    needs_dc: bool,
    backlight_wait_ms: u32,
}

pub(crate) fn render(page: &mut Page<'_>) -> Result<String, Diagnostic> {
    let panel = page.panel;
    let init = panel.init.as_ref();
    let table = |init| operations(init, sequence::first_wait_ms(panel, init));
    let header = Header {
        display: Display::new(page, super::SOFTWARE)?,
        pins: Pins::new(page, "GFX_NOT_DEFINED"),
        operations: init.map(table).unwrap_or_default(),
        needs_dc: init.is_some_and(|init| init.bus == InitBus::Spi4Wire),
        backlight_wait_ms: sequence::wait_before_ms(panel, &Step::Backlight),
    };
    page.render(template!("arduino_gfx.h.tera"), &header)
}

/// The chip select is released for each delay.
fn operations(init: &Init, first_wait_ms: u32) -> Vec<String> {
    let delays = |ms| sequence::byte_delays(ms).map(|ms| format!("DELAY, {ms},"));
    let mut lines: Vec<String> = delays(first_wait_ms).collect();
    for batch in init.commands.split_inclusive(|it| it.delay_ms > 0) {
        lines.push("BEGIN_WRITE,".to_owned());
        lines.extend(batch.iter().flat_map(write));
        lines.push("END_WRITE,".to_owned());
        lines.extend(delays(batch.last().map_or(0, |last| last.delay_ms.into())));
    }
    lines
}

fn write(InitCommand { command, data, .. }: &InitCommand) -> Vec<String> {
    let code = hex_bytes(&[*command]);
    match data.len() {
        1 => return vec![format!("WRITE_C8_D8, {code}, {},", hex_bytes(data))],
        2 => return vec![format!("WRITE_C8_D16, {code}, {},", hex_bytes(data))],
        _ => {}
    }
    let mut lines = vec![format!("WRITE_COMMAND_8, {code},")];
    // A length is one byte, and a further `WRITE_BYTES` goes on with the same command.
    for bytes in data.chunks(u8::MAX.into()) {
        let start = format!("WRITE_BYTES, {},", bytes.len());
        match &sequence::byte_rows(bytes)[..] {
            [row] => lines.push(format!("{start} {row},")),
            rows => {
                lines.push(start);
                lines.extend(rows.iter().map(|row| format!("  {row},")));
            }
        }
    }
    lines
}
