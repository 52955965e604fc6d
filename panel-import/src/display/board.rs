//! The board file of an import: what its sources say of the host and the wiring.

use std::fmt;

use panel_core::{Bus, ColorOrder};
use panel_spec::board::{Expander, Gpio, GpioPin};
use panel_spec::cell::Decimal;
use panel_spec::clock::Software;
use panel_spec::dsi::mbps;

use super::{FoundDisplay, FoundTiming, Host};
use crate::draft::{Draft, Question};

/// It prints as RON.
pub struct BoardDraft {
    /// The panel's file, from the board file's folder.
    pub panel: String,
    document: String,
    host: Host,
    color_order: Option<ColorOrder>,
    /// The timing that the host runs.
    timing: Option<FoundTiming>,
    /// Whether the panel's file has other figures beside that timing's.
    pins_porches: bool,
}

fn gpio_of(host: &Host) -> Option<&Gpio> {
    host.gpio.as_ref()?.as_ref().ok()
}

impl BoardDraft {
    /// Each fact comes from the first display that states it, with its file's name. Where another
    /// disagrees, the panel gets an open question.
    pub fn new(draft: &mut Draft, displays: &[(String, FoundDisplay)]) -> Self {
        let mut hosts = displays
            .iter()
            .filter(|(_, display)| display.host.controller.is_some());
        let first = hosts.next();
        let mut host = first
            .map(|(_, display)| display.host.clone())
            .unwrap_or_default();
        for (file, other) in hosts {
            let first_file = first.map_or("", |(file, _)| file);
            let differences = join(&mut host, &other.host);
            draft.questions.extend(
                differences
                    .iter()
                    .map(|what| disagreement(first_file, file, what)),
            );
        }
        let mut orders = displays
            .iter()
            .filter_map(|(file, display)| Some((file, display.timing.as_ref().ok()?.color_order?)));
        let order = orders.next();
        if let Some((first_file, order)) = order {
            let others = orders.filter(|(_, other)| *other != order);
            let what = "different colour orders";
            draft
                .questions
                .extend(others.map(|(file, _)| disagreement(first_file, file, what)));
        }
        Self {
            panel: String::new(),
            document: draft.document.clone(),
            host,
            color_order: order.map(|(_, order)| order),
            timing: first.and_then(|(_, display)| display.timing.clone().ok()),
            pins_porches: draft.is_datasheet,
        }
    }

    /// What it has that a panel's file cannot hold, such as `the pins`.
    pub fn facts(&self) -> Vec<&'static str> {
        let host = &self.host;
        let facts = [
            ("the pins", host.gpio.is_some() || host.expander.is_some()),
            ("the colour order", self.color_order.is_some()),
            (
                "the chip",
                host.controller.is_some() && !host.is_controller_assumed,
            ),
            ("the memory", host.memory.is_some()),
        ];
        facts
            .into_iter()
            .filter_map(|(fact, has_it)| has_it.then_some(fact))
            .collect()
    }

    pub fn host(&self) -> &Host {
        &self.host
    }
}

fn disagreement(first_file: &str, file: &str, what: &str) -> Question {
    Question {
        what: format!("{first_file} and {file} give {what}"),
        edit: format!(
            "the board file has that of {first_file}: correct it if need be, then delete this line"
        ),
        place: None,
    }
}

/// Adds what only the other states, and names what the two disagree on.
fn join(own: &mut Host, other: &Host) -> Vec<String> {
    let mut differences = Vec::new();
    if own.is_controller_assumed {
        (own.controller, own.is_controller_assumed) =
            (other.controller, other.is_controller_assumed);
    } else if !other.is_controller_assumed && own.controller != other.controller {
        differences.push("different chips".to_owned());
    }
    if own
        .memory
        .zip(other.memory)
        .is_some_and(|(own, other)| own != other)
    {
        differences.push("different memories".to_owned());
    }
    own.memory = own.memory.or(other.memory);
    own.expander = own.expander.take().or(other.expander.clone());
    own.reminders.extend(other.reminders.iter().cloned());
    match (&mut own.gpio, gpio_of(other)) {
        (Some(Ok(gpio)), Some(theirs)) => {
            let pins = gpio.pins();
            let is_moved = |pin: &&GpioPin| {
                pins.iter().any(|own| {
                    (own.field, own.bit) == (pin.field, pin.bit) && own.number != pin.number
                })
            };
            let moved: Vec<String> = theirs
                .pins()
                .iter()
                .filter(is_moved)
                .map(ToString::to_string)
                .collect();
            differences.extend(
                (!moved.is_empty()).then(|| format!("different pins for {}", moved.join(", "))),
            );
            if gpio.backlight.is_none() {
                (gpio.backlight, gpio.backlight_active_low) =
                    (theirs.backlight, theirs.backlight_active_low);
            }
            gpio.reset = gpio.reset.or(theirs.reset);
            gpio.enable = gpio.enable.or(theirs.enable);
            gpio.init_select = gpio.init_select.or(theirs.init_select);
            gpio.init_clock = gpio.init_clock.or(theirs.init_clock);
            gpio.init_data = gpio.init_data.or(theirs.init_data);
            gpio.init_dc = gpio.init_dc.or(theirs.init_dc);
        }
        (_, Some(_)) | (None, _) => own.gpio.clone_from(&other.gpio),
        (Some(_), None) => {}
    }
    differences
}

/// Text as a RON string.
fn quoted(text: &str) -> String {
    format!("{:?}", text.replace(char::is_control, " "))
}

impl fmt::Display for BoardDraft {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let host = &self.host;
        let line = |text: &str| text.replace(char::is_control, " ");
        writeln!(
            f,
            "// Imported from {} by `panel-gen import --board`.",
            line(&self.document)
        )?;
        writeln!(f, "(\n    format: 1,\n    panel: {},", quoted(&self.panel))?;
        if let Some(controller) = host.controller {
            if host.is_controller_assumed {
                writeln!(f, "    // Assumed: the source does not name its chip.")?;
            }
            writeln!(f, "    controller: {},", quoted(controller))?;
        }
        if let Some(memory) = host.memory {
            writeln!(f, "    memory: {},", quoted(memory))?;
        }
        if let Some(timing) = &self.timing {
            writeln!(
                f,
                "    clock: \"{} MHz\",",
                Decimal::from_scaled(timing.clock_hz.typ.into(), -6)
            )?;
            if let Some(rate) = timing.dsi.lane_rate {
                writeln!(f, "    lane_rate: \"{}\",", mbps(rate))?;
            }
            if self.pins_porches {
                writeln!(f, "    pinned: (")?;
                for (letter, axis) in [('h', timing.h), ('v', timing.v)] {
                    let [front, sync, back] =
                        [axis.front_porch, axis.sync, axis.back_porch].map(|part| part.typ);
                    writeln!(
                        f,
                        "        {letter}_front_porch: {front}, {letter}_sync: {sync}, {letter}_back_porch: {back},"
                    )?;
                }
                writeln!(f, "    ),")?;
            }
        }
        if let Some(order) = self.color_order {
            writeln!(f, "    color_order: {order:?},")?;
        }
        for remark in &host.remarks {
            writeln!(f, "    // {}", line(remark))?;
        }
        let software = self.timing.as_ref().and_then(|timing| timing.software);
        let is_library = matches!(
            software,
            Some(Software::Esphome | Software::OnEspIdf(_) | Software::LovyanGfx)
        );
        let lines = gpio_of(host).map(|gpio| gpio.bus_pins().len());
        // The libraries drive 16 lines.
        let lines = lines.or(is_library.then_some(16));
        let mut buses = [Bus::Rgb565, Bus::Rgb666, Bus::Rgb888].into_iter();
        if let Some(bus) = buses.find(|bus| Some(bus.bits_per_pixel().into()) == lines) {
            writeln!(f, "    wiring: {bus:?},")?;
        }
        match &host.gpio {
            Some(Ok(gpio)) => write_gpio(f, gpio)?,
            Some(Err(why)) => writeln!(
                f,
                "    // To do: add `gpio`, which could not be read: {}.",
                line(&why.message)
            )?,
            None => {}
        }
        if let Some(expander) = &host.expander {
            write_expander(f, expander)?;
        }
        if !host.reminders.is_empty() {
            writeln!(f, "    reminders: [")?;
            for reminder in &host.reminders {
                writeln!(f, "        {},", quoted(reminder))?;
            }
            writeln!(f, "    ],")?;
        }
        writeln!(f, ")")
    }
}

fn write_expander(f: &mut fmt::Formatter<'_>, expander: &Expander) -> fmt::Result {
    let Expander { chip, sda, scl, .. } = expander;
    let address = expander
        .address
        .map(|address| format!(" address: 0x{address:02X},"));
    let lines = expander
        .lines()
        .map(|(field, line)| format!("{field}: {line},"));
    writeln!(f, "    expander: (")?;
    writeln!(
        f,
        "        chip: {chip:?},{} sda: {sda}, scl: {scl},",
        address.unwrap_or_default()
    )?;
    writeln!(f, "        {}\n    ),", lines.collect::<Vec<_>>().join(" "))
}

fn write_gpio(f: &mut fmt::Formatter<'_>, gpio: &Gpio) -> fmt::Result {
    let pins = gpio.pins();
    let singles = |is_wanted: fn(&str) -> bool| {
        let own = pins
            .iter()
            .filter(|pin| pin.bit.is_none() && is_wanted(pin.field));
        own.map(|pin| format!("{}: {},", pin.field, pin.number))
            .collect::<Vec<_>>()
            .join(" ")
    };
    let mut lines = vec![singles(|field| {
        ["clock", "hsync", "vsync", "de"].contains(&field)
    })];
    for (field, list) in [
        ("red", &gpio.red),
        ("green", &gpio.green),
        ("blue", &gpio.blue),
        ("data", &gpio.data),
    ] {
        lines.extend((!list.is_empty()).then(|| format!("{field}: {list:?},")));
    }
    lines.push(singles(|field| {
        ["reset", "enable", "backlight"].contains(&field)
    }));
    lines.extend(
        gpio.backlight_active_low
            .then(|| "backlight_active_low: true,".to_owned()),
    );
    lines.push(singles(|field| field.starts_with("init_")));
    lines.retain(|line| !line.is_empty());
    writeln!(
        f,
        "    gpio: (\n        {}\n    ),",
        lines.join("\n        ")
    )
}
