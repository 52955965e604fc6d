//! Display configurations for the ESP32's libraries. Each drives 16 data lines, and
//! works its own clock dividers out.

pub(crate) mod dsi;
pub(crate) mod names;
pub(crate) mod pins;
pub(crate) mod psram;
pub(crate) mod sequence;

use panel_core::hal::{Bits, Driver, Esp, Flags};
use panel_core::{Bus, InitLink, Link, Timing};
use panel_spec::board::Duty;
use panel_spec::clock::Software;
use panel_spec::names::Named;
use panel_spec::timing::mhz;
use panel_spec::{Diagnostic, Resolved};
use serde::Serialize;

use super::hal::refusal;
use crate::page::{Extra, Page, board_wiring};

/// What their templates need.
#[derive(Serialize)]
pub(crate) struct Display {
    /// The prefix in lower case.
    name: String,
    pub timing: Timing,
    pub clock_hz: u32,
    /// The pixel clock that the library makes of it, and the clock that it divides.
    made: String,
    source: String,
    /// The idle levels of the syncs and DE, and whether the panel samples on the falling edge.
    bits: Bits,
    is_backlight_active_low: bool,
}

impl Display {
    /// Refuses what none of the libraries can do.
    pub fn new(page: &mut Page<'_>, library: Software) -> Result<Self, Diagnostic> {
        let (panel, name) = (page.panel, library.name());
        check_bus(page, name)?;
        counts(panel)?;
        let clock = library.library_clock(panel.timing.pixel_clock.hz());
        let hint = format!("`{}` finds a legal clock that it makes", library.flag());
        let made = legal_clock(panel, name, clock.map(|clock| clock.hz));
        let made = made.map_err(|error| error.hint(hint))?;
        check_init(page, name)?;
        psram::check(page);
        let source_hz = clock.map(|clock| clock.source_hz);
        let source = source_hz.map(mhz).unwrap_or_default();
        let boards_source_hz = panel.clocking.as_ref().and_then(|it| it.source_hz);
        if boards_source_hz.is_some() && boards_source_hz != source_hz {
            page.not_kept(format!(
                "the controller's source and dividers, since {name} works out its own from {source}"
            ));
        }
        board_wiring::drop_all_but(page, &[]);
        page.rules.keep_extra(Extra::Gpio);
        // LovyanGFX's file gives such pins back afterwards. The others start the signals last.
        page.rules.keep_extra(Extra::Board(Duty::SharedInitPins));
        Ok(Self {
            made: mhz(made),
            source,
            ..Self::unchecked(page)
        })
    }

    /// Without the clock that the RGB driver makes.
    pub fn unchecked(page: &mut Page<'_>) -> Self {
        let panel = page.panel;
        page.rules.keep_extra(Extra::Board(Duty::BacklightLevel));
        Self {
            name: panel.prefix.to_ascii_lowercase(),
            timing: page.timing,
            clock_hz: panel.timing.pixel_clock.hz(),
            made: String::new(),
            source: String::new(),
            bits: Flags::ESP_HAL.write(&panel.polarity),
            is_backlight_active_low: panel.is_backlight_active_low(),
        }
    }
}

pub(crate) fn is_esp32p4(panel: &Resolved) -> bool {
    let clocking = panel.clocking.as_ref();
    clocking.is_some_and(|clocking| clocking.driver() == Driver::Esp32p4)
}

/// Refuses a board that leaves out a signal for which the library needs a pin.
pub(crate) fn check_every_signal(panel: &Resolved, library: &str) -> Result<(), Diagnostic> {
    let pins = panel.gpio.iter().flat_map(|gpio| {
        [
            ("hsync", gpio.hsync),
            ("vsync", gpio.vsync),
            ("de", gpio.de),
        ]
    });
    match pins.into_iter().find(|(_, pin)| pin.is_none()) {
        Some((field, _)) => {
            let message = format!("{library} always drives `{field}`, which `gpio` does not give");
            Err(Diagnostic::error(message).hint("name a GPIO that is not connected"))
        }
        None => Ok(()),
    }
}

/// The counts, if the chip's registers hold them. That is an ESP32-S3 unless the board has a P4.
pub(crate) fn counts(panel: &Resolved) -> Result<Esp, Diagnostic> {
    if is_esp32p4(panel) {
        let fit = Driver::Esp32p4.check(&panel.timing, panel.bus);
        fit.map_err(|misfit| refusal(misfit, "esp32p4"))?;
    }
    Esp::new(&panel.timing, panel.bus).map_err(|misfit| refusal(misfit, "esp32s3"))
}

/// The pixel clock that `software` has made of the timing's, if there is one and it is legal.
pub(crate) fn legal_clock(
    panel: &Resolved,
    software: &str,
    made_hz: Option<u32>,
) -> Result<u32, Diagnostic> {
    let asked = mhz(panel.timing.pixel_clock.hz());
    let Some(made) = made_hz else {
        return Err(Diagnostic::error(format!("{software} cannot make {asked}")));
    };
    match panel.limit_broken_at(made) {
        Some(limit) => {
            let message = format!("{software} makes {} of {asked}", mhz(made));
            Err(Diagnostic::error(message).note(limit.to_string(), limit.location()))
        }
        None => Ok(made),
    }
}

/// A wider panel can take 16 lines, unless the board says that it is wired otherwise.
fn check_bus(page: &mut Page<'_>, library: &str) -> Result<(), Diagnostic> {
    let panel = page.panel;
    let is_serial = panel.link() == Link::SerialRgb;
    let bus = panel.wiring.filter(|_| !is_serial).or(panel.bus);
    let Some(bus) = bus.filter(|&bus| bus != Bus::Rgb565) else {
        return Ok(());
    };
    let message = format!("{library} drives only rgb565, not {}", bus.name());
    let is_wired = panel.wiring.is_some() || panel.gpio.is_some();
    let rewire = "wire 16 lines to the most significant bits of each colour, and give the board \
                  `wiring: Rgb565`";
    match bus.link() {
        Link::SerialRgb => Err(Diagnostic::error(message).hint("`esp-idf` drives serial RGB")),
        Link::Parallel if bus == Bus::Gray8 => {
            Err(Diagnostic::error(message).hint("`esp-idf` drives a bus of 8 lines"))
        }
        _ if is_wired => Err(Diagnostic::error(message)
            .hint(rewire)
            .hint("`esp-idf` drives 24 lines on an ESP32-P4")),
        Link::Parallel => {
            page.must(format!(
                "Wire the 16 lines to the upper bits of each colour of {}.",
                bus.name()
            ));
            Ok(())
        }
        Link::Lvds | Link::DualLvds => {
            page.must(format!(
                "Put an LVDS transmitter after {library}'s 16 lines, and check the clock edge \
                 against its datasheet."
            ));
            Ok(())
        }
        // `counts` refuses these.
        Link::Edp | Link::Dsi => Ok(()),
    }
}

fn check_init(page: &mut Page<'_>, library: &str) -> Result<(), Diagnostic> {
    let refuse = |bus: &str, hint: &str| {
        let message = format!("{library} cannot send this init sequence, which is on {bus}");
        Err(Diagnostic::error(message).hint(hint))
    };
    match page.panel.init.as_ref().map(|init| init.bus.link()) {
        Some(InitLink::I2c(_)) => {
            return refuse(
                "I2C",
                "`esp-idf` and `c` give it as a table for your own code to send",
            );
        }
        Some(InitLink::Dsi) => return refuse("MIPI DSI", DSI_INIT_HINT),
        Some(InitLink::Spi3Wire | InitLink::Spi4Wire) | None => {}
    }
    keep_init(page);
    Ok(())
}

pub(crate) const DSI_INIT_HINT: &str =
    "an RGB module takes its commands on SPI or I2C: check the `bus` of its `init`";

/// Notes that the file has the init sequence, and warns if that is missing or doubtful.
pub(crate) fn keep_init(page: &mut Page<'_>) {
    let panel = page.panel;
    if panel.needs_init() && panel.init.is_none() {
        let message = "the panel stays dark without an init sequence, and the files give none";
        let hint = "`panel-gen import --init` adds the one from the module's maker";
        page.warnings.push(Diagnostic::warning(message).hint(hint));
    }
    page.rules.keep_extra(Extra::InitSequence);
    page.rules.keep_extra(Extra::MissingInit);
    page.warnings.extend(sequence::double_swap(panel));
}
