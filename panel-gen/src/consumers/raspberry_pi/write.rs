//! Parameters of Raspberry Pi OS's `vc4-kms-dpi-generic` overlay, as lines for `config.txt`.

use panel_core::hal::{Driver, Flags};
use panel_core::{Bus, ColorOrder, Quantity, Timing};
use panel_spec::load::{ModelClock, raspberry_pi_clocks};
use panel_spec::names::Named;
use panel_spec::resolve::{Clocking, Topic};
use panel_spec::timing::mhz;
use panel_spec::{Diagnostic, Resolved};
use serde::Serialize;

use crate::page::board_wiring;
use crate::page::{Extra, Page, template};

#[derive(Serialize)]
struct Config {
    timing: Timing,
    /// The `clock-frequency`, and what each family of models makes of it.
    request_hz: u32,
    clocks: Vec<String>,
    inverted: Vec<&'static str>,
    /// RGB666 is the overlay's default, and has no parameter.
    format: Option<&'static str>,
    /// A colour order that no format has.
    rgb_order: Option<&'static str>,
    bus: &'static str,
    gpios: &'static str,
    /// 0 is unknown. Left out, the size would be that of the overlay's own panel.
    width_mm: u32,
    height_mm: u32,
}

pub(crate) fn render(page: &mut Page<'_>) -> Result<String, Diagnostic> {
    let panel = page.panel;
    let hint = "say what the Pi drives with --wiring rgb565, rgb666, rgb666-padded or rgb888";
    Driver::RaspberryPi
        .check(&panel.timing, panel.bus)
        .map_err(|misfit| Diagnostic::error(misfit.to_string()))?;
    let bus = panel.wiring.or(panel.bus).ok_or_else(|| {
        Diagnostic::error("the bus decides which GPIOs are driven, and the file gives none")
            .hint(hint)
    })?;
    let (format, gpios) = match bus {
        Bus::Rgb565 => (Some("rgb565"), "0-19"),
        Bus::Rgb666 => (None, "0-21"),
        Bus::Rgb666Padded => (Some("rgb666-padhi"), "0-9, 12-17 and 20-25"),
        Bus::Rgb888 => (Some("rgb888"), "0-27"),
        _ => {
            let bus = bus.name();
            let message = format!("a Raspberry Pi's DPI drives parallel RGB, not {bus}");
            let hint = format!("if the board converts it, {hint}");
            return Err(Diagnostic::error(message).hint(hint));
        }
    };
    let (format, rgb_order) = match (panel.color_order, bus) {
        (ColorOrder::Rgb, _) => (format, None),
        (ColorOrder::Bgr, Bus::Rgb666) => (Some("bgr666"), None),
        (ColorOrder::Bgr, Bus::Rgb666Padded) => (Some("bgr666-padhi"), None),
        (ColorOrder::Bgr, Bus::Rgb888) => (Some("bgr888"), None),
        (order, _) => (format, Some(order.name())),
    };
    page.rules.keep_extra(Extra::ColorOrder);
    let clocking = panel.clocking.as_ref();
    let own_model = clocking.filter(|clocking| clocking.driver() == Driver::RaspberryPi);
    let pixel_clock = panel.timing.pixel_clock.hz();
    let request_hz = own_model.map_or(pixel_clock, |model| model.raspberry_pi_request(pixel_clock));
    let families = raspberry_pi_clocks(request_hz);
    match own_model {
        Some(clocking) => judge_own_model(page, clocking, request_hz)?,
        None => judge_every_model(page, &families)?,
    }
    warn_of_lost_bits(page, bus, own_model);
    page.warn_if_dark("this overlay", Vec::new());
    page.states(&[Topic::Size]);
    board_wiring::drop_all_but(page, &[]);

    let bits = Flags::RASPBERRY_PI.write(&panel.polarity);
    let parameters = [
        ("hsync-invert", bits.hsync),
        ("vsync-invert", bits.vsync),
        ("de-invert", bits.de),
        ("pixclk-invert", bits.clock),
    ];
    let inverted = parameters.into_iter().filter(|(_, is_set)| *is_set);
    let config = Config {
        timing: panel.timing,
        request_hz,
        clocks: families.iter().map(|each| describe(panel, each)).collect(),
        inverted: inverted.map(|(name, _)| name).collect(),
        format,
        rgb_order,
        bus: bus.name(),
        gpios,
        width_mm: panel.active_area.map_or(0, |area| area.width.mm()),
        height_mm: panel.active_area.map_or(0, |area| area.height.mm()),
    };
    page.render(template!("raspberry_pi.txt.tera"), &config)
}

/// RP1 shifts each colour within ten bits, and cannot pack 6-bit colours (`rp1_dpi_hw.c`).
fn warn_of_lost_bits(page: &mut Page<'_>, bus: Bus, own_model: Option<&Clocking>) {
    let loss = match bus {
        Bus::Rgb666 => "only 4 bits a colour on packed rgb666",
        Bus::Rgb565 => "only 3 bits of green on rgb565, unless the framebuffer is RGB565 too",
        _ => return,
    };
    let advice = format!("a Pi 5 puts out {loss}: wire it as rgb666-padded or rgb888");
    match own_model {
        Some(model) if model.controller == "raspberry-pi-5" => {
            let hint = "`--wiring rgb666-padded` gives the file for that";
            page.warnings.push(Diagnostic::warning(advice).hint(hint));
        }
        Some(_) => {}
        None => page.must(format!("Mind that {advice}.")),
    }
}

fn describe(panel: &Resolved, family: &ModelClock) -> String {
    let verdict = match panel.limit_broken_at(family.hz) {
        Some(_) => ", which the panel does not allow",
        None => "",
    };
    format!("{} on a {}{verdict}", mhz(family.hz), family.models)
}

fn judge_own_model(
    page: &mut Page<'_>,
    clocking: &Clocking,
    request_hz: u32,
) -> Result<(), Diagnostic> {
    let made = clocking.clock_for(request_hz).unwrap_or(request_hz);
    if let Some(limit) = page.panel.limit_broken_at(made) {
        let message = format!("Linux takes whole kilohertz, and makes {}", mhz(made));
        let error = Diagnostic::error(message).note(limit.to_string(), limit.location());
        return Err(error.hint("ask for a `clock` that is further from that limit"));
    }
    if let (Some(source), [divider]) = (clocking.source_hz, &clocking.steps[..]) {
        drop_even_clock(page, "this Pi", source / divider.factor);
    }
    Ok(())
}

/// Where the board names no model, each one that would leave the panel's limits gets a warning.
fn judge_every_model(page: &mut Page<'_>, families: &[ModelClock]) -> Result<(), Diagnostic> {
    let mut suits_any = false;
    for family in families {
        let model = format!("a {}", family.models);
        let Some(limit) = page.panel.limit_broken_at(family.hz) else {
            suits_any = true;
            drop_even_clock(page, &model, family.peak_hz);
            continue;
        };
        let message = format!("not for {model}, which makes {}: {limit}", mhz(family.hz));
        let hint = format!(
            "`--controller {}` finds a timing for it, if there is one",
            family.controller
        );
        page.warnings.push(Diagnostic::warning(message).hint(hint));
    }
    if suits_any {
        return Ok(());
    }
    let error = Diagnostic::error("no model makes a legal clock of this timing's");
    Err(error.hint("name yours: --controller raspberry-pi-3, raspberry-pi or raspberry-pi-5"))
}

/// A fractional divider is right on average, but its shortest periods may be too short.
fn drop_even_clock(page: &mut Page<'_>, model: &str, peak_hz: u32) {
    let panel = page.panel;
    let peak = Timing {
        pixel_clock: panel_core::Hertz::new(peak_hz),
        ..panel.timing
    };
    let limits = panel.rules.limits.iter();
    let mut of_clock = limits.filter(|limit| limit.constraint.quantity == Quantity::PixelClock);
    if let Some(limit) = of_clock.find(|limit| !limit.constraint.holds(&peak)) {
        page.not_kept(format!(
            "{limit}, but the fractional divider of {model} gives single periods of {}",
            mhz(peak_hz)
        ));
    }
}
