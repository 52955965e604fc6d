//! Holds a board's pins against the panel's bus, its mode and the controller.

use panel_core::{Active, Bus, ColorOrder, InitBus, Link, Mode};

use super::{Request, Resolved};
use crate::board::{Expander, Gpio, GpioPin};
use crate::format::controller::Controller;
use crate::init::Init;
use crate::names::Named;
use crate::{At, Diagnostic, Error};

/// What the pins must suit.
pub(super) struct Needs<'a> {
    /// What the controller drives.
    pub bus: Option<Bus>,
    pub mode: Mode,
    pub init: Option<&'a Init>,
    pub controller: Option<&'a Controller>,
}

impl Resolved {
    /// Whether a low level on the backlight's pin lights it, by the board's word or the panel's.
    pub fn is_backlight_active_low(&self) -> bool {
        let own_level = self.backlight.as_ref().and_then(|light| light.enable);
        let by_board = self.gpio.as_ref().is_some_and(|it| it.backlight_active_low);
        by_board || own_level == Some(Active::Low)
    }
}

/// The board's colour order, if its bus has one.
pub(super) fn color_order(request: &Request<'_>, bus: Option<Bus>) -> Result<ColorOrder, Error> {
    let order = request.board.color_order.unwrap_or(ColorOrder::Rgb);
    let has_colours = match Link::of(bus) {
        Link::Parallel => bus != Some(Bus::Gray8),
        Link::SerialRgb => true,
        Link::Lvds | Link::DualLvds | Link::Edp | Link::Dsi => false,
    };
    match bus.filter(|_| order != ColorOrder::Rgb && !has_colours) {
        Some(bus) => Err(request.refuse(
            "color_order",
            format!("{} has no colour lines that could be swapped", bus.name()),
            "if the controller drives parallel RGB into a converter, give that as `wiring`",
        )),
        None => Ok(order),
    }
}

/// The board's pins, each list under the colour that it reaches.
pub(super) fn resolve(
    request: &mut Request<'_>,
    order: ColorOrder,
    needs: &Needs<'_>,
) -> Result<Option<Gpio>, Error> {
    let Some(given) = &request.board.gpio else {
        return Ok(None);
    };
    let gpio = given.sorted(order);
    let mut found = Vec::new();
    if Link::of(needs.bus) == Link::Dsi {
        found.extend(picture_pin(&gpio));
    } else {
        found.extend(missing_signals(&gpio, needs));
        found.extend(wrong_width(&gpio, order, needs.bus));
    }
    if let Some(controller) = needs.controller {
        let memory = request.board.memory.as_deref();
        let own = given.pins().into_iter().map(|pin| (pin.at(), pin));
        let i2c = request.board.expander.iter().flat_map(i2c_pins);
        let unusable = |(at, pin)| Some((at, unusable(pin, controller, memory)?));
        found.extend(own.chain(i2c).filter_map(unusable));
    }
    let place = |(at, diagnostic): (At, Diagnostic)| {
        diagnostic.located(request.board_source.map(|source| source.locate(at)))
    };
    let diagnostics: Vec<Diagnostic> = found.into_iter().map(place).collect();
    if diagnostics.iter().any(|diagnostic| diagnostic.is_error) {
        return Err(Error {
            is_finding: true,
            diagnostics,
        });
    }
    request.warnings.extend(diagnostics);
    Ok(Some(gpio))
}

fn i2c_pins(expander: &Expander) -> [(At, GpioPin); 2] {
    [("sda", expander.sda), ("scl", expander.scl)].map(|(field, number)| {
        let pin = GpioPin {
            field,
            bit: None,
            number,
        };
        (At::top("expander").field(field), pin)
    })
}

/// A pin that a DSI panel cannot have, since its lanes are no GPIOs.
fn picture_pin(gpio: &Gpio) -> Option<(At, Diagnostic)> {
    let is_control = |field: &str| {
        ["reset", "enable", "backlight"].contains(&field) || field.starts_with("init_")
    };
    let pin = gpio.pins().into_iter().find(|pin| !is_control(pin.field))?;
    let error = Diagnostic::error(format!(
        "`gpio` has `{}`, and the panel is on DSI",
        pin.field
    ));
    Some((
        pin.at(),
        error.hint("give only its `reset`, `enable` and `backlight`"),
    ))
}

fn missing_signals(gpio: &Gpio, needs: &Needs<'_>) -> Vec<(At, Diagnostic)> {
    let mode = format!("the panel reads it in {} mode", needs.mode.name());
    let mut wanted = vec![
        (
            "clock",
            gpio.clock,
            true,
            "every bus but DSI has a pixel clock",
        ),
        ("hsync", gpio.hsync, needs.mode.uses_syncs(), mode.as_str()),
        ("vsync", gpio.vsync, needs.mode.uses_syncs(), &mode),
        ("de", gpio.de, needs.mode.uses_de(), &mode),
    ];
    // A board may leave the whole bus out, as it must when an expander drives it.
    let init_pins = [gpio.init_clock, gpio.init_data, gpio.init_dc];
    if let Some(init) = needs.init.filter(|_| init_pins.iter().any(Option::is_some)) {
        let why = "the bus of the init sequence needs it";
        wanted.extend([
            ("init_clock", gpio.init_clock, true, why),
            ("init_data", gpio.init_data, true, why),
            ("init_dc", gpio.init_dc, init.bus == InitBus::Spi4Wire, why),
        ]);
    }
    let mut found: Vec<(At, Diagnostic)> = Vec::new();
    for (field, pin, is_needed, why) in wanted {
        if is_needed && pin.is_none() {
            let error = Diagnostic::error(format!("`gpio` has no `{field}`")).hint(why);
            found.push((At::top("gpio"), error));
        }
    }
    found
}

/// The lines of red, green, blue and `data` that a bus has.
fn line_counts(bus: Bus) -> Option<[usize; 4]> {
    match bus {
        Bus::Rgb565 => Some([5, 6, 5, 0]),
        Bus::Rgb666 | Bus::Rgb666Padded => Some([6, 6, 6, 0]),
        Bus::Rgb888 => Some([8, 8, 8, 0]),
        Bus::Gray8 | Bus::SerialRgb888 | Bus::SerialRgb888Delta => Some([0, 0, 0, 8]),
        _ => None,
    }
}

fn wrong_width(gpio: &Gpio, order: ColorOrder, bus: Option<Bus>) -> Option<(At, Diagnostic)> {
    let given = [&gpio.red, &gpio.green, &gpio.blue, &gpio.data].map(Vec::len);
    if bus.and_then(line_counts) == Some(given) {
        return None;
    }
    let describe = |counts: [usize; 4]| match counts {
        [0, 0, 0, data] => format!("{data} `data` pins"),
        [red, green, blue, 0] => format!("{red} red, {green} green and {blue} blue pins"),
        _ => "both `data` and colours".to_owned(),
    };
    let mut message = format!("`gpio` has {}", describe(given));
    if order != ColorOrder::Rgb {
        message += &format!(" once the order {} is applied", order.name());
    }
    message += &match (bus, bus.and_then(line_counts)) {
        (Some(bus), Some(counts)) => format!(", and {} takes {}", bus.name(), describe(counts)),
        (Some(bus), None) => format!(", which cannot drive {}", bus.name()),
        (None, _) => ", and the files name no bus".to_owned(),
    };
    let mut buses = [Bus::Rgb565, Bus::Rgb666, Bus::Rgb888].into_iter();
    let hint = match buses.find(|&bus| line_counts(bus) == Some(given)) {
        Some(fitting) => format!("if that is how it is wired, add `wiring: {fitting:?}`"),
        None => "list each colour's pins from its least significant bit".to_owned(),
    };
    Some((At::top("gpio"), Diagnostic::error(message).hint(hint)))
}

/// A pin that the chip lacks or needs for itself.
fn unusable(pin: GpioPin, controller: &Controller, memory: Option<&str>) -> Option<Diagnostic> {
    let (known, number) = (controller.data.gpio.as_ref()?, pin.number);
    let source = Some(controller.source.locate(At::top("gpio")));
    if !known.pins.contains(number.into()) {
        let message = format!("{} has no GPIO {number}", controller.name());
        let error = Diagnostic::error(message).note(&known.source, source);
        return Some(error.hint(format!("it has {}", known.pins)));
    }
    let mut groups = known.taken.iter();
    let taken = groups.find(|taken| taken.pins.contains(number.into()))?;
    let message = format!("GPIO {number} ({pin}) is taken by {}", taken.by);
    let is_fitted = |memory: &str| taken.memories.iter().any(|known| known == memory);
    match memory {
        None if !taken.memories.is_empty() => Some(
            Diagnostic::warning(format!("{message}, if the board has that"))
                .hint("say which `memory` it has"),
        ),
        Some(memory) if !taken.memories.is_empty() && !is_fitted(memory) => None,
        _ => Some(
            Diagnostic::error(message)
                .note(&known.source, source)
                .hint(format!("keep off {}", taken.pins)),
        ),
    }
}
