//! An ESPHome package for the platform `mipi_rgb` or `mipi_dsi`.

mod dsi;
mod wiring;

use panel_core::{Active, InitBus, Link};
use panel_spec::clock::Software;
use panel_spec::dcs::{BGR_BIT, Outcome};
use panel_spec::init::Init;
use panel_spec::resolve::{Wait, Wire};
use panel_spec::sheet::{Phase, Step};
use panel_spec::{Diagnostic, Resolved};
use serde::Serialize;

use self::wiring::Wiring;
use super::limits;
use super::psram::Psram;
use super::settings::Settings;
use crate::consumers::common::esp32::dsi::Port;
use crate::consumers::common::esp32::{Display, sequence};
use crate::page::{Page, template};
use crate::text::hex_bytes;

/// It accepts more, but its firmware reads only seven bits of the length.
const MOST_DATA_BYTES: usize = 127;
const OTHER_TARGETS: &str = "`esp-idf` and, on RGB, `arduino-gfx` send a sequence as it is";

#[derive(Serialize)]
struct Package {
    #[serde(flatten)]
    display: Display,
    psram: Option<Psram>,
    #[serde(flatten)]
    wiring: Wiring,
    init: Option<Sequence>,
    dsi: Option<Port>,
}

/// The commands, and the options that make ESPHome's appended ones repeat what they set.
#[derive(Serialize)]
struct Sequence {
    lines: Vec<String>,
    needs_dc: bool,
    #[serde(flatten)]
    settings: Settings,
}

pub(crate) fn render(page: &mut Page<'_>) -> Result<String, Diagnostic> {
    let panel = page.panel;
    if Link::of(panel.wiring.or(panel.bus)) == Link::Dsi {
        return dsi::render(page);
    }
    let mut display = Display::new(page, Software::Esphome)?;
    check_polarities(panel)?;
    fit_height(page)?;
    display.timing = page.timing;
    if let Some(message) = limits::clock_refusal(&page.timing) {
        return Err(Diagnostic::error(message).hint("if the panel allows it, add `--clock 4MHz`"));
    }
    let sequence = |init: &Init| {
        let first_wait_ms = sequence::first_wait_ms(panel, init);
        Sequence::new(init, first_wait_ms, |outcome| pixel_bits(panel, outcome))
    };
    let init = panel.init.as_ref().map(sequence).transpose()?;
    write(page, display, init, None)
}

fn write(
    page: &mut Page<'_>,
    display: Display,
    init: Option<Sequence>,
    dsi: Option<Port>,
) -> Result<String, Diagnostic> {
    if init
        .as_ref()
        .is_some_and(|init| init.settings.mirror.is_some())
    {
        page.must(
            "Leave the display's `rotation` out: beside the mirroring that 0x36 sets, ESPHome \
             drops it. LVGL can turn the picture.",
        );
    }
    if drives_every_step(page.panel) {
        page.rules.keep_order(Phase::On);
    }
    let package = Package {
        display,
        psram: page.panel.board.memory.as_deref().and_then(Psram::of),
        wiring: Wiring::new(page),
        init,
        dsi,
    };
    page.render(template!("esphome.yaml.tera"), &package)
}

/// Whether nothing of the power-on sequence is the user's: it has no rail, and ESPHome has the reset.
fn drives_every_step(panel: &Resolved) -> bool {
    let on_expander = panel.board.expander.as_ref().and_then(|it| it.reset);
    let has_reset = panel
        .gpio
        .as_ref()
        .and_then(|it| it.reset)
        .or(on_expander)
        .is_some();
    let is_rail = |wait: &Wait| matches!(wait.action, Step::Supply(_));
    has_reset && !panel.power.on.iter().any(is_rail)
}

fn fit_height(page: &mut Page<'_>) -> Result<(), Diagnostic> {
    let own = page.panel.timing;
    let Some(why) = limits::refusal(&own) else {
        return Ok(());
    };
    page.timing = limits::fitted(page.panel)?;
    let (shown, sent) = (own.v.active, page.timing.v.active);
    let advice = match sent.checked_sub(shown) {
        Some(hidden) => format!("Draw nothing in the last {hidden}."),
        None => format!(
            "Its frame has no room for more, and the last {} stay black.",
            shown - sent
        ),
    };
    let message = format!("{why}, so this file has {sent} lines for the panel's {shown}. {advice}");
    page.warnings.push(Diagnostic::warning(message));
    Ok(())
}

/// ESPHome leaves ESP-IDF's three idle flags at 0, and does not read `inverted` for these pins.
fn check_polarities(panel: &Resolved) -> Result<(), Diagnostic> {
    let polarity = panel.polarity;
    for (wire, name, wanted, driven) in [
        (Wire::HSync, "HSYNC", polarity.hsync, Active::Low),
        (Wire::VSync, "VSYNC", polarity.vsync, Active::Low),
        (Wire::De, "DE", polarity.de, Active::High),
    ] {
        if wanted != driven && wire.is_read_in(panel.mode) {
            let level = if wanted.is_high() { "high" } else { "low" };
            let message = format!("ESPHome cannot make {name} active {level}");
            return Err(Diagnostic::error(message)
                .hint("it always drives active-low syncs and an active-high DE")
                .hint("`arduino-gfx`, `lovyangfx` and `esp-idf` can set each polarity"));
        }
    }
    Ok(())
}

impl Sequence {
    fn new(
        init: &Init,
        first_wait_ms: u32,
        pixel_bits: impl FnOnce(&Outcome) -> Result<u8, Diagnostic>,
    ) -> Result<Self, Diagnostic> {
        sequence::check_lengths(init, "ESPHome", MOST_DATA_BYTES)?;
        let outcome = init.outcome();
        if outcome.is_on_vendor_page {
            let message = "ESPHome appends the commands 0x3A, 0x36, 0x20, 0x11 and 0x29, and the \
                           init sequence ends on a page where those are other registers";
            let hint = "end the sequence with the command that selects page 0";
            return Err(Diagnostic::error(message).hint(hint));
        }
        let delays = |ms| sequence::byte_delays(ms).map(|ms| format!("delay {ms}ms"));
        let mut lines: Vec<String> = delays(first_wait_ms).collect();
        for command in &init.commands {
            let bytes = [&[command.command], &command.data[..]].concat();
            lines.push(format!("[{}]", hex_bytes(&bytes)));
            lines.extend(delays(command.delay_ms.into()));
        }
        Ok(Self {
            lines,
            needs_dc: init.bus == InitBus::Spi4Wire,
            settings: settings(pixel_bits(&outcome)?, &outcome)?,
        })
    }
}

fn pixel_bits(panel: &Resolved, outcome: &Outcome) -> Result<u8, Diagnostic> {
    if let Some(bits @ (16 | 18)) = outcome.bits_per_pixel(panel.bus) {
        return Ok(bits);
    }
    let ours = match outcome.pixel_format {
        Some(format) => format!("which would undo the init sequence's 0x{format:02X}"),
        None => "and neither the init sequence nor the panel's bus has one of those".to_owned(),
    };
    let message = format!("ESPHome appends the command 0x3A for 16 or 18 bits a pixel, {ours}");
    let hint = "if the glass is wired for 16 or 18 bits, give 0x3A the data 0x55 or 0x66";
    Err(Diagnostic::error(message).hint(hint).hint(OTHER_TARGETS))
}

fn settings(pixel_bits: u8, outcome: &Outcome) -> Result<Settings, Diagnostic> {
    let address_mode = outcome.address_mode;
    if let Some(settings) = Settings::repeating(pixel_bits, address_mode, outcome.is_inverted) {
        return Ok(settings);
    }
    let message = format!(
        "ESPHome appends the command 0x36, and cannot repeat the init sequence's \
         0x{address_mode:02X} in it"
    );
    let hint = format!(
        "give 0x36 the data 0x{:02X}, and turn the picture with ESPHome's `rotation`",
        address_mode & BGR_BIT
    );
    Err(Diagnostic::error(message).hint(hint).hint(OTHER_TARGETS))
}
