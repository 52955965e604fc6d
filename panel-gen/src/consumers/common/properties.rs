//! Device-tree properties that Linux and Zephyr write alike.

use panel_spec::Resolved;
use panel_spec::board::device_tree::{Gpio, Pinctrl};
use panel_spec::sheet::Of;
use serde::Serialize;

use crate::text::comment;

/// A number with the datasheet's symbol for it, or another note.
#[derive(Serialize)]
pub(crate) struct Number {
    pub name: &'static str,
    pub value: u32,
    /// Safe in a comment. It may be empty.
    pub note: String,
}

impl Number {
    pub fn new(name: &'static str, value: impl Into<u32>, note: &str) -> Self {
        Self {
            name,
            value: value.into(),
            note: comment(note),
        }
    }
}

/// The clock and both axes, by their device-tree names.
pub(crate) fn timing(panel: &Resolved) -> Vec<Number> {
    let (h, v) = (&panel.timing.h, &panel.timing.v);
    let symbol = |of: Of| panel.symbol(&of).unwrap_or_default();
    let clock = match panel
        .bus
        .map(|bus| (bus.pixels_per_clock(), bus.clocks_per_pixel()))
    {
        None | Some((1, 1)) => symbol(Of::Clock),
        Some((1, _)) => "pixels: a third of the byte clock",
        Some(_) => "pixels: twice the clock of a link",
    };
    vec![
        Number::new("clock-frequency", panel.timing.pixel_clock.hz(), clock),
        Number::new("hactive", h.active, symbol(Of::HActive)),
        Number::new("hfront-porch", h.front_porch, symbol(Of::HFrontPorch)),
        Number::new("hsync-len", h.sync, symbol(Of::HSync)),
        Number::new("hback-porch", h.back_porch, symbol(Of::HBackPorch)),
        Number::new("vactive", v.active, symbol(Of::VActive)),
        Number::new("vfront-porch", v.front_porch, symbol(Of::VFrontPorch)),
        Number::new("vsync-len", v.sync, symbol(Of::VSync)),
        Number::new("vback-porch", v.back_porch, symbol(Of::VBackPorch)),
    ]
}

/// The polarities as the bindings define them, with `pixelclk-active` last. Each note says what is
/// on the wire.
pub(crate) fn polarity(panel: &Resolved) -> [Number; 4] {
    let polarity = &panel.polarity;
    let level =
        |name, high: bool| Number::new(name, high, if high { "active high" } else { "active low" });
    let falling = polarity.samples_on_falling_edge();
    let edge = format!(
        "the panel samples on the {} edge",
        if falling { "falling" } else { "rising" }
    );
    [
        level("hsync-active", polarity.hsync.is_high()),
        level("vsync-active", polarity.vsync.is_high()),
        level("de-active", polarity.de.is_high()),
        Number::new("pixelclk-active", falling, &edge),
    ]
}

/// One property a line, with the notes lined up.
pub(crate) fn lines(numbers: &[Number]) -> Vec<String> {
    let property = |number: &Number| format!("{} = <{}>;", number.name, number.value);
    let width = numbers
        .iter()
        .map(|number| property(number).len())
        .max()
        .unwrap_or(0);
    let line = |number: &Number| match number.note.as_str() {
        "" => property(number),
        note => format!("{:width$} /* {note} */", property(number)),
    };
    numbers.iter().map(line).collect()
}

/// A label or a path as the target of an override.
pub(crate) fn reference(node: &str) -> String {
    if node.starts_with('/') {
        format!("&{{{node}}}")
    } else {
        format!("&{node}")
    }
}

/// `pinctrl-names` and each state, one a line.
pub(crate) fn pinctrl(pins: &Pinctrl) -> Vec<String> {
    let states = [("\"default\"", &pins.default), ("\"sleep\"", &pins.sleep)];
    let (names, groups): (Vec<&str>, Vec<_>) = states
        .into_iter()
        .filter(|(_, groups)| !groups.is_empty())
        .unzip();
    let state = |(index, groups): (usize, &Vec<String>)| {
        let groups: Vec<String> = groups.iter().map(|group| format!("<&{group}>")).collect();
        format!("pinctrl-{index} = {};", groups.join(", "))
    };
    let names = (!names.is_empty()).then(|| format!("pinctrl-names = {};", names.join(", ")));
    names
        .into_iter()
        .chain(groups.into_iter().enumerate().map(state))
        .collect()
}

/// A whole GPIO property. Bit 0 of the flags is `GPIO_ACTIVE_LOW` in both systems.
pub(crate) fn gpio(name: &str, gpio: &Gpio) -> String {
    let bank = gpio.bank.map(|bank| format!(" {bank}")).unwrap_or_default();
    let (flags, level) = if gpio.active_low {
        (1, "LOW")
    } else {
        (0, "HIGH")
    };
    format!(
        "{name} = <&{}{bank} {} {flags}>; /* GPIO_ACTIVE_{level} */",
        gpio.controller, gpio.line
    )
}
