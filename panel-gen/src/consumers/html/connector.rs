//! The drawing of a connector's pins.

use panel_core::PinRole;
use panel_spec::sheet::{Connector, Pin};

use super::drawing::Drawing;
use crate::report::join;

/// A longer connector is drawn in several strips, so that it fits a phone.
const STRIP: usize = 25;
/// Longer names are cut. The table of pins has them whole.
const LONGEST_NAME: usize = 14;
const LETTER_WIDTH: u32 = 8;

fn class(role: PinRole) -> &'static str {
    use PinRole::*;
    match role {
        Red(_) => "pin red",
        Green(_) => "pin green",
        Blue(_) => "pin blue",
        Ground | BacklightGround => "pin ground",
        Supply => "pin supply",
        Clock | HSync | VSync | De | Data(_) | Lvds => "pin signal",
        Anode | Cathode | BacklightSupply | BacklightControl | LampHot | LampCold => "pin light",
        NotConnected => "pin open",
        _ => "pin control",
    }
}

fn label(pin: &Pin) -> String {
    let name = &pin.name.value;
    match name.chars().count() > LONGEST_NAME {
        true => name.chars().take(LONGEST_NAME - 1).chain(['…']).collect(),
        false => name.clone(),
    }
}

pub(super) fn draw(connector: &Connector) -> Drawing {
    let part = join([connector.maker.clone(), connector.part.clone()], " ");
    let mut drawing = Drawing::new(join(
        [Some(format!("Connector {}", connector.name)), Some(part)],
        ": ",
    ));
    let mut pins: Vec<&Pin> = connector.pins.iter().collect();
    pins.sort_by_key(|pin| pin.pin);
    let strips = pins.len().div_ceil(STRIP).max(1);
    let length = pins.len().div_ceil(strips).max(1);
    // An even percentage gives the labels a whole one to stand on.
    let width = if length * 6 <= 100 { 6 } else { 4 };
    for strip in pins.chunks(length) {
        let top = drawing.height;
        drawing.rect("housing", 0..strip.len() as u32 * width, top + 14..top + 30);
        for (pin, index) in strip.iter().zip(0..) {
            let (left, middle) = (index * width, index * width + width / 2);
            drawing.text("mid number", (middle, top + 10), pin.pin.to_string());
            drawing.rect(
                class(pin.is),
                left + 1..left + width - 1,
                top + 18..top + 38,
            );
            drawing.upright((middle, top + 43), label(pin));
        }
        let longest = strip
            .iter()
            .map(|pin| label(pin).chars().count() as u32)
            .max()
            .unwrap_or(0);
        drawing.height += 54 + longest * LETTER_WIDTH;
    }
    drawing.caption =
        "This shows the order of the pins, not their layout. See the outline drawing for \
         where pin 1 is."
            .to_owned();
    drawing
}
