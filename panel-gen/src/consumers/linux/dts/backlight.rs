//! A `pwm-backlight` node and the PWM behind it.

use panel_core::{Active, BacklightKind};
use panel_spec::board::device_tree::PwmBacklight;
use panel_spec::{Diagnostic, Resolved};

use super::Driver;
use super::delays::{Delays, milliseconds};
use super::node::Node;
use crate::consumers::common::properties::{gpio, pinctrl};

pub(super) struct BacklightNodes {
    /// What the panel's `backlight` refers to.
    pub label: String,
    /// The backlight, for the root of the tree, unless it replaces one.
    pub added: Option<Node>,
    /// Overrides of the board's own nodes.
    pub changed: Vec<Node>,
}

impl BacklightNodes {
    pub fn new(panel: &Resolved, board: &PwmBacklight, label: &str) -> Result<Self, Diagnostic> {
        check_frequency(panel, board.frequency.0)?;
        let (pwm_label, pwm) = pwm(board, label);
        let properties = properties(panel, board, &pwm_label);
        Ok(match &board.replace {
            Some(old) => Self {
                label: old.clone(),
                added: None,
                changed: vec![Node::new(format!("&{old}")).with(properties), pwm],
            },
            None => Self {
                label: format!("{label}_backlight"),
                added: Some(
                    Node::new(format!("{label}_backlight: backlight-panel")).with(properties),
                ),
                changed: vec![pwm],
            },
        })
    }
}

/// The PWM's label, and the override that enables it.
fn pwm(board: &PwmBacklight, label: &str) -> (String, Node) {
    let pins = pinctrl(&board.pinctrl);
    let Some((parent, name)) = board.pwm.split_once('/') else {
        return (
            board.pwm.clone(),
            Node::new(format!("&{}", board.pwm)).with(pins).enabled(),
        );
    };
    // An overlay can only refer to a label, so the child gets one. It repeats the board's
    // `#pwm-cells`, which dtc misses otherwise.
    let label = format!("{label}_pwm");
    let cells = format!("#pwm-cells = <{}>;", board.pwm_cells.unwrap_or(3));
    let child = Node::new(format!("{label}: {name}"))
        .with([cells])
        .with(pins)
        .enabled();
    (
        label,
        Node::new(format!("&{parent}")).enabled().holding([child]),
    )
}

fn properties(panel: &Resolved, board: &PwmBacklight, pwm: &str) -> Vec<String> {
    let (channel, hz) = (board.channel, board.frequency.0);
    let period_ns = (1_000_000_000 + hz / 2) / hz;
    let (flags, inverted) = match (board.pwm_cells, board.inverted) {
        (Some(2), _) => ("", ""),
        (_, false) => (" 0", ""),
        (_, true) => (" 1", ", inverted"),
    };
    let mut properties = vec![
        "compatible = \"pwm-backlight\";".to_owned(),
        format!("pwms = <&{pwm} {channel} {period_ns}{flags}>; /* {hz} Hz{inverted} */"),
    ];
    if let Some(supply) = &board.supply {
        properties.push(format!("power-supply = <&{supply}>;"));
    }
    // The driver waits between the PWM and the enable line, so without that line a delay would hold
    // nothing back. A panel's own driver waits by itself.
    properties.extend(
        board
            .enable_gpio
            .iter()
            .map(|line| gpio("enable-gpios", line)),
    );
    if board.enable_gpio.is_some() && !Driver::has_overlay(panel) {
        let delays = Delays::of(panel);
        for (name, wait) in [
            ("post-pwm-on-delay-ms", delays.enable),
            ("pwm-off-delay-ms", delays.disable),
        ] {
            if wait > 0 {
                properties.push(format!("{name} = <{}>;", milliseconds(wait)));
            }
        }
    }
    properties
}

/// The warning for an enable line whose level is not the one that the datasheet gives.
pub(super) fn enable_warning(panel: &Resolved, board: &PwmBacklight) -> Option<Diagnostic> {
    let is_low = panel.backlight.as_ref()?.enable? == Active::Low;
    let (needed, given) = if is_low {
        ("low", "high")
    } else {
        ("high", "low")
    };
    (board.enable_gpio.as_ref()?.active_low != is_low).then(|| {
        Diagnostic::warning(format!(
            "the backlight's enable input is active {needed}, and its GPIO is active {given}"
        ))
        .hint("that is right only if the board inverts it")
    })
}

/// A lamp's frequency is that of its inverter, which says nothing about dimming.
fn check_frequency(panel: &Resolved, hz: u32) -> Result<(), Diagnostic> {
    let Some(backlight) = panel
        .backlight
        .as_ref()
        .filter(|backlight| backlight.kind != BacklightKind::Cfl)
    else {
        return Ok(());
    };
    let below = backlight
        .frequency
        .min
        .filter(|min| hz < min.hz())
        .map(|min| ("below", "minimum", min));
    let above = backlight
        .frequency
        .max
        .filter(|max| hz > max.hz())
        .map(|max| ("above", "maximum", max));
    below.or(above).map_or(Ok(()), |(side, name, limit)| {
        Err(Diagnostic::error(format!(
            "the backlight's {hz} Hz is {side} the datasheet's {name} of {} Hz",
            limit.hz()
        ))
        .hint("change `frequency` in the board's `backlight`"))
    })
}
