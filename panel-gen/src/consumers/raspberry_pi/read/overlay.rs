//! The parameters of `vc4-kms-dpi-generic-overlay.dts`, which follow it on its own line or on
//! `dtparam` lines, up to the next `dtoverlay`.

use panel_core::hal::Flags;
use panel_core::{Bus, ColorOrder};
use panel_import::display::notation::named_figures;
use panel_import::display::{FoundDisplay, FoundTiming, Levels, Notation};
use panel_import::syntax::number::whole_number;
use panel_import::syntax::place::{Fault, excerpt};
use panel_spec::clock::Software;
use panel_spec::suggest;

use super::{Config, Line};
use crate::consumers::linux::media_bus;

const NAME: &str = "vc4-kms-dpi-generic";

const FIGURES: [&str; 9] = [
    "clock-frequency",
    "hactive",
    "hfp",
    "hsync",
    "hbp",
    "vactive",
    "vfp",
    "vsync",
    "vbp",
];
/// The overlay's own panel, from which it takes what is left out.
const DEFAULTS: [u32; 9] = [29_500_000, 800, 24, 72, 96, 480, 3, 10, 7];
const INVERTS: [&str; 4] = ["hsync-invert", "vsync-invert", "de-invert", "pixclk-invert"];
const BUSES: [(&str, Bus); 7] = [
    ("rgb565", Bus::Rgb565),
    ("rgb565-padhi", Bus::Rgb565),
    ("rgb666-padhi", Bus::Rgb666Padded),
    ("rgb888", Bus::Rgb888),
    ("bgr666", Bus::Rgb666),
    ("bgr666-padhi", Bus::Rgb666Padded),
    ("bgr888", Bus::Rgb888),
];
const PANEL: [&str; 4] = ["bus-format", "interlaced", "width-mm", "height-mm"];
/// Those that a datasheet file has no field for.
const OTHERS: [&str; 8] = [
    "backlight-gpio",
    "backlight-pwm",
    "backlight-pwm-chan",
    "backlight-pwm-gpio",
    "backlight-pwm-func",
    "backlight-def-brightness",
    "rotate",
    "rgb-order",
];
/// More than the overlay has. Beyond that, no more misspelt names are looked for.
const MAX_SUGGESTIONS: usize = 100;

type Parameter<'a> = (&'a str, Option<&'a str>);

fn known_names() -> Vec<&'static str> {
    [
        &FIGURES[..],
        &INVERTS,
        &BUSES.map(|(name, _)| name),
        &PANEL,
        &OTHERS,
    ]
    .concat()
}

/// An overlay's name ends at a comma or a colon.
fn split_overlay(value: &str) -> (&str, &str) {
    value.split_at(value.find([',', ':']).unwrap_or(value.len()))
}

fn parameters(list: &str) -> impl Iterator<Item = Parameter<'_>> {
    let items = list.trim_start_matches(':').split(',').map(str::trim);
    items
        .filter(|item| !item.is_empty())
        .map(|item| match item.split_once('=') {
            Some((name, value)) => (name, Some(value)),
            None => (item, None),
        })
}

pub(super) fn is_loaded_by(line: &Line) -> bool {
    line.key == "dtoverlay" && split_overlay(line.value).0.trim() == NAME
}

/// Whether a line may change the overlay's timing.
pub(super) fn concerns(line: &Line) -> bool {
    let is_own = |(name, _): Parameter| FIGURES.contains(&name) || INVERTS.contains(&name);
    is_loaded_by(line) || (line.key == "dtparam" && parameters(line.value).any(is_own))
}

/// The parameters that reach the overlay, and what the firmware will pass over.
fn collect<'a>(config: &Config<'a>, start: usize, ignored: &mut Vec<Fault>) -> Vec<Parameter<'a>> {
    let known = known_names();
    let mut reached = Vec::new();
    let mut unknown = 0;
    let mut is_open = false;
    for (index, line) in config.lines.iter().enumerate() {
        let list = match line.key {
            "dtoverlay" if index == start => split_overlay(line.value).1,
            "dtparam" => line.value,
            _ => "",
        };
        is_open = if line.key == "dtoverlay" {
            index == start
        } else {
            is_open
        };
        for (name, value) in parameters(list) {
            let fault = |why: &str| {
                config
                    .place(name)
                    .fault(format!("the firmware ignores `{}`: {why}", excerpt(name)))
            };
            if !is_open {
                let is_timing = FIGURES.contains(&name) || INVERTS.contains(&name);
                ignored.extend(
                    is_timing
                        .then(|| fault(&format!("the last `dtoverlay` before it is not {NAME}"))),
                );
            } else if known.contains(&name) {
                reached.push((name, value));
            } else if unknown < MAX_SUGGESTIONS {
                unknown += 1;
                // A `dtparam` that the overlay lacks goes to the board, which has many of its own.
                let hint = suggest(name, &known);
                let is_close =
                    hint.starts_with("did you mean") && name.len() > 3 && !name.starts_with("pwm");
                if index == start || is_close || name.contains("porch") || name.contains("sync") {
                    ignored.push(fault("the overlay has no such parameter").hint(hint));
                }
            }
        }
        ignored.extend(
            config
                .cut_line(line)
                .filter(|_| is_open && !list.is_empty()),
        );
    }
    reached
}

pub(super) fn entry(config: &Config, warnings: &mut Vec<Fault>) -> Option<FoundDisplay> {
    let start = config.lines.iter().rposition(is_loaded_by)?;
    let mut ignored = Vec::new();
    let given = collect(config, start, &mut ignored);
    for &(name, value) in &given {
        if INVERTS.contains(&name) && value.is_some_and(is_off) {
            let fault = config
                .place(name)
                .fault(format!("`{name}` inverts whatever its value is"));
            warnings.push(fault.hint("leave it out to keep the signal active high"));
        }
    }
    let timing = timing(config, &given).map(|mut timing| {
        timing
            .caveats
            .extend(ignored.iter().take(10).map(Fault::summary));
        timing
    });
    warnings.extend(ignored);
    Some(FoundDisplay::new(
        NAME,
        config.place(config.lines[start].whole),
        notation(),
        timing,
    ))
}

fn is_off(value: &str) -> bool {
    matches!(value, "0" | "off" | "no" | "false")
}

fn timing(config: &Config, given: &[Parameter]) -> Result<FoundTiming, Fault> {
    let last = |name: &str| given.iter().rfind(|(known, _)| *known == name);
    let number = |name: &str| {
        let read = |&(name, value): &Parameter| match value {
            Some(value) => whole_number(value, &config.place(value)),
            None => Err(config.place(name).fault(format!("`{name}` needs a value"))),
        };
        last(name).map(read).transpose()
    };
    let figures =
        std::array::from_fn(|index| Ok(number(FIGURES[index])?.unwrap_or(DEFAULTS[index])));
    let mut timing = FoundTiming::from_figures(figures, config.options)?;
    timing.software = Some(Software::RaspberryPi);
    timing.levels = Levels::from_flags(Flags::RASPBERRY_PI, |signal| {
        Ok(Some(last(INVERTS[signal as usize]).is_some()))
    });
    let is_interlaced = last("interlaced").is_some_and(|(_, value)| !value.is_some_and(is_off));
    timing
        .scan_flags
        .extend(is_interlaced.then_some("interlaced"));
    timing.size_mm = number("width-mm")
        .ok()
        .flatten()
        .zip(number("height-mm").ok().flatten());
    timing.bus = Some(Bus::Rgb666);
    let format = number("bus-format").ok().flatten();
    for &(name, _) in given {
        if let Some(&(_, bus)) = BUSES.iter().find(|(known, _)| *known == name) {
            timing.bus = Some(bus);
            timing.color_order = name.starts_with("bgr").then_some(ColorOrder::Bgr);
        } else if name == "bus-format" {
            (timing.bus, timing.color_order) = media_bus::bus(format);
        }
    }
    let left_out = known_names()
        .into_iter()
        .filter(|name| OTHERS.contains(name));
    timing.omitted.extend(
        left_out
            .filter(|name| last(name).is_some())
            .map(str::to_owned),
    );
    Ok(timing)
}

fn notation() -> Notation {
    Notation::new("config.txt", |timing| {
        let mut settings = named_figures(FIGURES, timing, |name, value| {
            format!("dtparam={name}={value}")
        });
        for (signal, is_set) in timing.levels.as_flags(Flags::RASPBERRY_PI) {
            let name = INVERTS[signal as usize];
            settings.push(if is_set {
                format!("dtparam={name}")
            } else {
                format!("# remove {name}")
            });
        }
        settings.extend(
            timing
                .scan_flags
                .is_empty()
                .then(|| "# remove interlaced".to_owned()),
        );
        settings
    })
}
