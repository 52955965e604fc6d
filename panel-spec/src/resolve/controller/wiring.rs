//! Checks a bus against a controller's data pins.

use panel_core::{Bus, Link};

use super::Controller;
use crate::names::Named;
use crate::resolve::Request;
use crate::{At, Diagnostic, Error};

/// The data wires of a bus. `None` for one with differential lanes.
fn wires(bus: Bus) -> Option<u8> {
    match bus.link() {
        Link::Parallel if bus == Bus::Rgb666Padded => Some(24),
        Link::Parallel | Link::SerialRgb => Some(bus.bits_per_pixel() / bus.clocks_per_pixel()),
        Link::Lvds | Link::DualLvds | Link::Edp | Link::Dsi => None,
    }
}

/// Refuses wiring that the controller cannot drive, and warns where the board does not say how a
/// panel that it cannot drive directly is wired.
pub(super) fn check(
    request: &mut Request<'_>,
    controller: &Controller,
    panel_bus: Option<Bus>,
) -> Result<(), Error> {
    let (Some(pins), Some(bus)) = (
        &controller.data.data_pins,
        request.board.wiring.or(panel_bus),
    ) else {
        return Ok(());
    };
    let (name, is_stated) = (controller.name(), request.board.wiring.is_some());
    let widest = [Bus::Rgb888, Bus::Rgb666, Bus::Rgb565]
        .into_iter()
        .find(|&bus| wires(bus) <= Some(pins.max));
    let converter = if bus.link().is_packetized() {
        "a bridge chip"
    } else {
        "an LVDS serializer"
    };
    let (message, hint, can_be_wired) = match (wires(bus), widest) {
        _ if bus.clocks_per_pixel() > 1 && !pins.serial => (
            format!("{name} cannot send {}", bus.name()),
            "it sends one whole pixel a clock".to_owned(),
            false,
        ),
        (Some(wires), _) if wires <= pins.max => return Ok(()),
        (_, None) => (
            format!(
                "{name} has only {} data pins, too few for {}",
                pins.max,
                bus.name()
            ),
            "rgb565 takes 16".to_owned(),
            false,
        ),
        (Some(wires), Some(widest)) => (
            format!(
                "{} takes {wires} data pins, and {name} has {}",
                bus.name(),
                pins.max
            ),
            format!(
                "wire {} to the most significant bits of each colour, and give that as `wiring`",
                widest.name()
            ),
            true,
        ),
        (None, Some(widest)) => (
            format!(
                "{name} has parallel data pins, which cannot drive {}",
                bus.name()
            ),
            format!(
                "put {converter} between them, and give its input, such as {}, as `wiring`",
                widest.name()
            ),
            true,
        ),
    };
    let field = if is_stated { "wiring" } else { "controller" };
    if can_be_wired && !is_stated {
        request
            .warnings
            .push(request.blame(field, Diagnostic::warning(message).hint(hint)));
        return Ok(());
    }
    let place = controller.source.locate(At::top("data_pins"));
    Err(Error::finding(
        request.blame(
            field,
            Diagnostic::error(message)
                .note(&pins.source, Some(place))
                .hint(hint),
        ),
    ))
}
