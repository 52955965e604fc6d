//! A `pwm-backlight` node and the PWM behind it.

use panel_core::BacklightKind;
use panel_spec::board::device_tree::PwmBacklight;
use panel_spec::{Diagnostic, Resolved};
use serde::Serialize;

use super::delays::Delays;
use super::properties::{gpio, pinctrl};

#[derive(Serialize)]
pub(super) struct Backlight {
    pub label: String,
    /// Whether that label is the board's, and its node is overridden.
    replaces: bool,
    properties: Vec<String>,
    /// The label of the PWM, or of its parent.
    pwm: String,
    /// The PWM within that parent. An overlay can only refer to a label, so it gets one.
    child: Option<Child>,
    pinctrl: Vec<String>,
}

#[derive(Serialize)]
struct Child {
    name: String,
    label: String,
    /// Repeats the board's `#pwm-cells`, which dtc misses otherwise.
    cells: u8,
}

impl Backlight {
    pub fn new(panel: &Resolved, board: &PwmBacklight, label: &str) -> Result<Self, Diagnostic> {
        let hz = board.frequency.0;
        check_frequency(panel, hz)?;
        let cells = board.pwm_cells.unwrap_or(3);
        let (pwm, child) = match board.pwm.split_once('/') {
            Some((parent, name)) => (
                parent,
                Some(Child {
                    name: name.to_owned(),
                    label: format!("{label}_pwm"),
                    cells,
                }),
            ),
            None => (board.pwm.as_str(), None),
        };
        let source = child.as_ref().map_or(pwm, |child| &child.label);
        let period_ns = (1_000_000_000 + hz / 2) / hz;
        let flags = if cells == 2 {
            String::new()
        } else {
            format!(" {}", u8::from(board.inverted))
        };
        let inverted = if board.inverted { ", inverted" } else { "" };

        // The driver waits between the PWM and the enable line, so without that line a delay holds nothing back.
        let delays = Delays::of(&panel.power);
        let delay = |name: &str, ms: u64| {
            (ms > 0 && board.enable_gpio.is_some()).then(|| format!("{name} = <{ms}>;"))
        };
        let properties = [
            Some("compatible = \"pwm-backlight\";".to_owned()),
            Some(format!(
                "pwms = <&{source} {} {period_ns}{flags}>; /* {hz} Hz{inverted} */",
                board.channel
            )),
            board
                .supply
                .as_ref()
                .map(|supply| format!("power-supply = <&{supply}>;")),
            board
                .enable_gpio
                .as_ref()
                .map(|line| gpio("enable-gpios", line)),
            delay("post-pwm-on-delay-ms", delays.enable),
            delay("pwm-off-delay-ms", delays.disable),
        ];
        Ok(Self {
            label: board
                .replace
                .clone()
                .unwrap_or_else(|| format!("{label}_backlight")),
            replaces: board.replace.is_some(),
            properties: properties.into_iter().flatten().collect(),
            pwm: pwm.to_owned(),
            child,
            pinctrl: pinctrl(&board.pinctrl),
        })
    }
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
