//! Which output of a controller goes to which pin of the panel.

use panel_core::{Bus, ColorOrder, Link, LvdsMapping, PinRole};
use panel_spec::Resolved;
use panel_spec::names::Named;

use super::scope::{held, tied};
use crate::report::{Line, Pins, Table, Value, cells};

/// A colour's letter, and the role of each of its bits.
type Colour = (char, fn(u8) -> PinRole);

const COLOURS: [Colour; 3] = [
    ('R', PinRole::Red),
    ('G', PinRole::Green),
    ('B', PinRole::Blue),
];

/// A parallel RGB bus: for red, green and blue, the number of bits and the data line of bit 0.
struct Layout {
    bus: Bus,
    title: &'static str,
    bits: [u8; 3],
    lowest: [u8; 3],
}

const LAYOUTS: [Layout; 4] = [
    Layout {
        bus: Bus::Rgb565,
        title: "16-bit controller",
        bits: [5, 6, 5],
        lowest: [11, 5, 0],
    },
    Layout {
        bus: Bus::Rgb666,
        title: "18-bit controller",
        bits: [6; 3],
        lowest: [12, 6, 0],
    },
    Layout {
        bus: Bus::Rgb666Padded,
        title: "18 bits on 24 lines",
        bits: [6; 3],
        lowest: [16, 8, 0],
    },
    Layout {
        bus: Bus::Rgb888,
        title: "24-bit controller",
        bits: [8; 3],
        lowest: [16, 8, 0],
    },
];

impl Layout {
    /// A colour's output, counted from its most significant one.
    fn output(&self, colour: usize, from_top: u8, order: ColorOrder) -> Option<String> {
        let colour = order.sort([0, 1, 2])[colour];
        let bit = (self.bits[colour] - 1).checked_sub(from_top)?;
        Some(format!(
            "{}{bit} (D{})",
            COLOURS[colour].0,
            self.lowest[colour] + bit
        ))
    }
}

pub(super) fn table(panel: &Resolved, pins: &Pins<'_>) -> Table {
    let on_pins = COLOURS.map(|(_, role)| {
        (0..16)
            .take_while(|&bit| pins.with_role(role(bit)).next().is_some())
            .count() as u8
    });
    let note = |text: &str| Table::remarks("", [text]);
    let Some(bus) = panel.bus else {
        if on_pins.contains(&0) {
            return note(
                "The transcription names neither the bus nor its pins, so there is no \
                 wiring table.",
            );
        }
        return parallel(panel, pins, on_pins, true);
    };
    let (layout, name) = (LAYOUTS.iter().find(|layout| layout.bus == bus), bus.name());
    match (bus.link(), layout) {
        (Link::Parallel, Some(layout)) => {
            parallel(panel, pins, layout.bits, on_pins == layout.bits)
        }
        (Link::Parallel | Link::SerialRgb, _) => note(&format!(
            "The bus is {name}, which has 8 data lines for all colours. Connect the most \
             significant lines to each other."
        )),
        (Link::Lvds | Link::DualLvds, _) => match bus.lvds_mapping() {
            Some(LvdsMapping::Jeida18) => lanes(bus, &LANES[..3]),
            Some(LvdsMapping::Vesa24) => lanes(bus, &LANES),
            Some(LvdsMapping::Jeida24) => lanes(bus, &JEIDA_24_LANES),
            _ => note(
                "The transcription does not give the LVDS mapping, so there is no table of lanes.",
            ),
        },
        (Link::Edp | Link::Dsi, _) => note(&format!(
            "The bus is {name}, which sends pixels in packets. Connect each lane to the lane of \
             the same number, and keep its polarity."
        )),
    }
}

/// `bits` are the panel's. With `is_on_pins`, its connector has exactly those.
fn parallel(panel: &Resolved, pins: &Pins<'_>, bits: [u8; 3], is_on_pins: bool) -> Table {
    let layouts: Vec<&Layout> = LAYOUTS
        .iter()
        .filter(|layout| layout.bus != Bus::Rgb666Padded || panel.wiring == Some(layout.bus))
        .collect();
    let line = |name: &str, number: Option<&str>, output: &dyn Fn(&Layout) -> String| -> Line {
        cells![name, number]
            .into_iter()
            .chain(layouts.iter().map(|layout| Value::from(output(layout))))
            .collect::<Vec<_>>()
            .into()
    };
    let mut lines: Vec<Line> = Vec::new();
    let mut has_spare_inputs = false;
    for (colour, (letter, role)) in COLOURS.into_iter().enumerate() {
        for (from_top, bit) in (0..).zip((0..bits[colour]).rev()) {
            let pin = pins.with_role(role(bit)).next().filter(|_| is_on_pins);
            has_spare_inputs |= layouts.iter().any(|layout| from_top >= layout.bits[colour]);
            lines.push(line(
                pin.map_or(&format!("{letter}{bit}"), |pin| pin.1),
                pin.map(|pin| pin.0),
                &|layout| {
                    layout
                        .output(colour, from_top, panel.color_order)
                        .unwrap_or_else(|| "ground".to_owned())
                },
            ));
        }
    }
    let spare = |layout: &Layout| {
        let outputs = (0..3).flat_map(|colour| {
            (bits[colour]..8)
                .filter_map(move |from_top| layout.output(colour, from_top, panel.color_order))
        });
        outputs.collect::<Vec<_>>().join(", ")
    };
    lines.extend(
        layouts
            .iter()
            .any(|layout| !spare(layout).is_empty())
            .then(|| line("Not used", None, &spare)),
    );
    for (role, output) in [
        (PinRole::Clock, "clock"),
        (PinRole::HSync, "HSYNC"),
        (PinRole::VSync, "VSYNC"),
        (PinRole::De, "DE"),
    ] {
        if let Some((number, name)) = pins.with_role(role).next() {
            lines.push(line(name, Some(number), &|_| {
                tied(panel, pins, role).map_or(output.to_owned(), held)
            }));
        }
    }

    let columns: Vec<&str> = ["Panel", "Pin"]
        .into_iter()
        .chain(layouts.iter().map(|layout| layout.title))
        .collect();
    let notes = [
        Some(
            "The most significant bits always meet. Wiring from bit 0 upwards gives wrong \
             colours.",
        ),
        Some(
            "D numbers count one bus with blue at D0. Check them against the controller's \
             manual.",
        ),
        Some(
            "For outputs that are always named R7 to R0, as the STM32 LTDC's are, use the 24-bit \
             column.",
        ),
        has_spare_inputs.then_some(
            "Grounded bits dim white slightly. Unless the datasheet forbids it, they can repeat \
             the colour's top bits instead.",
        ),
        (!is_on_pins).then_some("The transcription does not say which pins carry this bus."),
    ];
    Table::new(
        "Controller to panel, aligned at the most significant bit",
        &columns,
        lines,
    )
    .chosen(
        layouts
            .iter()
            .position(|layout| Some(layout.bus) == panel.wiring)
            .map(|index| index + 2),
    )
    .notes(notes.into_iter().flatten())
}

/// VESA's order. The first three lanes alone are the 18-bit mapping.
const LANES: [&str; 4] = [
    "G0 R5 R4 R3 R2 R1 R0",
    "B1 B0 G5 G4 G3 G2 G1",
    "DE VS HS B5 B4 B3 B2",
    "0 B7 B6 G7 G6 R7 R6",
];
const JEIDA_24_LANES: [&str; 4] = [
    "G2 R7 R6 R5 R4 R3 R2",
    "B3 B2 G7 G6 G5 G4 G3",
    "DE VS HS B7 B6 B5 B4",
    "0 B1 B0 G1 G0 R1 R0",
];

fn lanes(bus: Bus, lanes: &[&str]) -> Table {
    let lines = lanes.iter().enumerate().map(|(lane, bits)| {
        std::iter::once(lane.to_string().into())
            .chain(bits.split(' ').map(Value::from))
            .collect::<Vec<_>>()
    });
    let notes = [
        Some(
            "The bits are the panel's. Align a wider or narrower source at the most \
             significant bit.",
        ),
        (bus.pixels_per_clock() == 2)
            .then_some("Both links have this order. One carries the odd pixels and one the even."),
    ];
    Table::new(
        format!("LVDS lanes of {}", bus.name()),
        &["Lane", "Slot 0", "1", "2", "3", "4", "5", "6"],
        lines,
    )
    .notes(notes.into_iter().flatten())
}
