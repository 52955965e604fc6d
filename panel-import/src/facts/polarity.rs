//! Polarities and the sampling edge, where a pin's description or a sentence states them.

use panel_core::PinRole;

use super::flat::{Found, Part, each_row, has_any, key};
use super::pattern::Pattern;
use crate::draft::Draft;

/// A sentence with one of these words describes a choice, or another bus.
const UNSURE: [&str; 10] = [
    "select", "default", "programm", "setting", "register", "when", "serial", "spi", "i2c", "scl",
];

/// Whether a description says "active high" or "active low", and not both.
fn is_active_high(said: &str) -> Option<bool> {
    let is_either = has_any(
        said,
        &[
            "high/low",
            "low/high",
            "highorlow",
            "loworhigh",
            "ive/",
            "iveor",
        ],
    );
    let high = has_any(
        said,
        &["activehigh", "highactive", "positivepolarity", "正極性"],
    );
    let low = has_any(
        said,
        &["activelow", "lowactive", "negativepolarity", "負極性"],
    );
    (high != low && !is_either && !has_any(said, &UNSURE)).then_some(high)
}

fn is_sampled_on_falling_edge(said: &str) -> Option<bool> {
    let falling = has_any(said, &["falling", "negativeedge"]);
    let rising = has_any(said, &["rising", "positiveedge"]);
    let is_about_sampling =
        said.contains("edge") && has_any(said, &["latch", "sampl", "fetch", "captur"]);
    (falling != rising && is_about_sampling && !has_any(said, &UNSURE)).then_some(falling)
}

/// The first statement, if all agree.
fn agreed(statements: Vec<Found<bool>>) -> Option<Found<bool>> {
    let first = statements.first()?;
    statements
        .iter()
        .all(|other| other.value == first.value)
        .then(|| first.clone())
}

/// Fills what the timing table has not said. A driver chip, which has no connector, has registers
/// or pins that change all of these, so nothing is taken from its sheet.
pub(super) fn add(draft: &mut Draft, parts: &[Part]) {
    static OF_PIXEL_CLOCK: Pattern =
        Pattern::new(r"data.*edgeof(?:the)?(?:[dp]|dot)?(?:clk|clock)");
    let Some(connector) = draft.connectors.first() else {
        return;
    };
    let of_pins = |role: PinRole, read: fn(&str) -> Option<bool>| {
        let pins = connector.pins.iter().filter(|pin| pin.role == role);
        let statements = pins.filter_map(|pin| {
            Some(Found {
                value: read(&key(&pin.note))?,
                place: connector.place.clone()?,
                is_from_picture: pin.name_mark.is_some(),
            })
        });
        statements.collect::<Vec<_>>()
    };
    let mut edges = of_pins(PinRole::Clock, is_sampled_on_falling_edge);
    if connector.pins.iter().any(|pin| pin.role == PinRole::Clock) {
        edges.extend(each_row(parts).filter_map(|(part, row)| {
            let is_falling = is_sampled_on_falling_edge(&row.key)?;
            OF_PIXEL_CLOCK
                .matches(&row.key)
                .then(|| part.found(row, is_falling))
        }));
    }
    let (values, marks) = (&mut draft.interface, &mut draft.interface_marks);
    let fields = [
        (
            "hsync",
            of_pins(PinRole::HSync, is_active_high),
            &mut values.hsync_active_high,
            &mut marks.hsync,
        ),
        (
            "vsync",
            of_pins(PinRole::VSync, is_active_high),
            &mut values.vsync_active_high,
            &mut marks.vsync,
        ),
        (
            "de",
            of_pins(PinRole::De, is_active_high),
            &mut values.de_active_high,
            &mut marks.de,
        ),
        (
            "sample_edge",
            edges,
            &mut values.sample_on_falling_edge,
            &mut marks.sample_edge,
        ),
    ];
    for (name, statements, value, mark) in fields {
        if let Some(found) = agreed(statements).filter(|_| value.is_none()) {
            (*value, *mark) = (Some(found.value), found.mark());
            draft.comments.push((
                "interface",
                format!("`{name}` is stated on {}.", found.place),
            ));
        }
    }
}
