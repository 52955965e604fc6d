//! The constructors of Arduino_GFX that take an RGB timing. A sync's polarity is its idle level.

mod board;

use panel_core::hal::Flags;
use panel_import::display::notation::named_figures;
use panel_import::display::{FoundAxis, FoundDisplay, FoundTiming, Levels, Notation, Signal};
use panel_import::syntax::c::{Call, Expression, Program};
use panel_import::syntax::place::{Fault, Place};
use panel_import::{Content, Options};
use panel_spec::Diagnostic;

use self::board::Sketch;
use crate::consumers::read::c::{self, Dialect};
use crate::consumers::read::esp32::{self, ACROSS, DOWN, field_names};

const FIGURES: [&str; 9] = field_names("prefer_speed", "w", "h");
const FLAGS: [&str; 4] = [
    "hsync_polarity",
    "vsync_polarity",
    "de_idle_high",
    "pclk_active_neg",
];

struct Constructor {
    class: &'static str,
    /// The number of arguments before the first one that concerns the timing.
    skipped: usize,
    parameters: &'static [&'static str],
    /// The flags that are 1 with no parameter to say so. Any other is 0 unless it is given.
    always_set: &'static [Signal],
}

/// The last two are those of the releases up to 1.3.1.
#[rustfmt::skip]
const CONSTRUCTORS: [Constructor; 3] = [
    Constructor {
        class: "Arduino_ESP32RGBPanel",
        skipped: 20,
        parameters: &[
            "hsync_polarity", "hsync_front_porch", "hsync_pulse_width", "hsync_back_porch",
            "vsync_polarity", "vsync_front_porch", "vsync_pulse_width", "vsync_back_porch",
            "pclk_active_neg", "prefer_speed", "useBigEndian", "de_idle_high",
            "pclk_idle_high", "bounce_buffer_size_px",
        ],
        always_set: &[],
    },
    Constructor {
        class: "Arduino_RPi_DPI_RGBPanel",
        skipped: 1,
        parameters: &[
            "w", "hsync_polarity", "hsync_front_porch", "hsync_pulse_width", "hsync_back_porch",
            "h", "vsync_polarity", "vsync_front_porch", "vsync_pulse_width", "vsync_back_porch",
            "pclk_active_neg", "prefer_speed",
        ],
        always_set: &[],
    },
    Constructor {
        class: "Arduino_ST7701_RGBPanel",
        skipped: 4,
        parameters: &[
            "w", "h", "init_operations", "init_operations_len", "bgr",
            "hsync_front_porch", "hsync_pulse_width", "hsync_back_porch",
            "vsync_front_porch", "vsync_pulse_width", "vsync_back_porch",
        ],
        always_set: &[Signal::HSync, Signal::VSync],
    },
];

pub(crate) const DIALECT: Dialect = Dialect {
    name: "`Arduino_ESP32RGBPanel`",
    signs: &["_ESP32RGBPanel", "_RGBPanel("],
    displays,
};

fn displays(
    content: &Content,
    program: &Program,
    options: &Options,
) -> Result<Vec<FoundDisplay>, Fault> {
    let displays = program.calls("Arduino_RGB_Display")?;
    let mut found = Vec::new();
    for constructor in &CONSTRUCTORS {
        let calls = program.calls(constructor.class)?;
        found.extend(calls.into_iter().map(|call| (constructor, call)));
    }
    // In the old releases, `Arduino_ESP32RGBPanel` takes 23 pins and no timing.
    let has_old_class = found
        .iter()
        .any(|(constructor, _)| constructor.position("w").is_some());
    let (old_buses, found): (Vec<_>, Vec<_>) =
        found.into_iter().partition(|(constructor, call)| {
            let is_pins = call
                .arguments
                .as_ref()
                .is_ok_and(|all| matches!(all.len(), 23 | 24));
            has_old_class && is_pins && constructor.position("w").is_none()
        });
    let sketch = Sketch { content, program };
    let display = |(constructor, call): &(&'static Constructor, Call)| {
        let own_displays = displays_of(program, call, &displays);
        let arguments = call.arguments.clone().map(|values| Arguments {
            constructor,
            values,
            place: program.place(call.name),
        });
        let mut warnings = Vec::new();
        let timing = arguments
            .as_ref()
            .map_err(Fault::clone)
            .and_then(|arguments| {
                arguments.timing(
                    || display_size(&arguments.place, &own_displays),
                    options,
                    &mut warnings,
                )
            });
        let name = call.variable.unwrap_or(constructor.class);
        let mut display = c::display_at(program, name, call.name, constructor.notation(), timing);
        display.warnings = warnings;
        if let Ok(arguments) = &arguments {
            if let (Ok(pixels), Ok(timing)) =
                (arguments.number("bounce_buffer_size_px"), &display.timing)
            {
                display
                    .refusals
                    .extend(esp32::bounce_refusal(pixels, timing));
            }
            match constructor.position("w") {
                None => sketch.complete(&mut display, &arguments.values, &own_displays),
                Some(_) => {
                    let buses: Vec<&Call> = old_buses.iter().map(|(_, call)| call).collect();
                    let is_st7701 = constructor.position("init_operations").is_some();
                    sketch.complete_old(&mut display, call, &buses, is_st7701);
                }
            }
        }
        display
    };
    Ok(found.iter().map(display).collect())
}

impl Constructor {
    fn position(&self, parameter: &str) -> Option<usize> {
        let index = self.parameters.iter().position(|&name| name == parameter)?;
        Some(self.skipped + index)
    }

    fn notation(&'static self) -> Notation {
        Notation::new("Arduino_GFX", |timing| {
            let spell = |name: &str, value: u32| match self.position(name) {
                Some(index) => format!("{value} /* {name}, argument {} */", index + 1),
                None if name == "prefer_speed" => format!("gfx->begin({value});"),
                None => format!("{value} /* {name} of Arduino_RGB_Display */"),
            };
            let mut settings = named_figures(FIGURES, timing, spell);
            for (signal, is_set) in timing.levels.as_flags(Flags::ESP_HAL) {
                let name = FLAGS[signal as usize];
                settings.extend(self.position(name).map(|_| spell(name, is_set.into())));
            }
            settings
        })
    }
}

struct Arguments<'p> {
    constructor: &'static Constructor,
    values: Vec<Expression<'p>>,
    place: Place,
}

impl Arguments<'_> {
    fn get(&self, parameter: &str) -> Option<&Expression<'_>> {
        self.values.get(self.constructor.position(parameter)?)
    }

    fn number(&self, parameter: &str) -> Result<u32, Fault> {
        let missing = || {
            let count = self.values.len();
            let fault = self.place.fault(format!(
                "this call has {count} arguments, and no `{parameter}`"
            ));
            fault.hint("a macro that is not in this file may stand for several")
        };
        self.get(parameter).ok_or_else(missing)?.number()
    }

    fn axis(&self, active: u32, [front, sync, back]: [&str; 3]) -> Result<FoundAxis, Fault> {
        Ok(FoundAxis::new(
            active,
            self.number(front)?,
            self.number(sync)?,
            self.number(back)?,
        ))
    }

    fn clock(&self) -> Result<u32, Fault> {
        let speed = self.get("prefer_speed");
        match speed.filter(|speed| !matches!(&speed.text()[..], "GFX_NOT_DEFINED" | "-1")) {
            Some(speed) => speed.number(),
            None => Err(self.place.fault(
                "with no `prefer_speed`, the clock is the argument of `begin`, or else 12 MHz, or \
                 6 MHz with quad PSRAM",
            )),
        }
    }

    fn timing(
        &self,
        display_size: impl Fn() -> Result<(u32, u32), Fault>,
        options: &Options,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<FoundTiming, Fault> {
        let (mut h, mut v) = (self.axis(0, ACROSS)?, self.axis(0, DOWN)?);
        let size = match self.get("w") {
            Some(width) => width
                .number()
                .and_then(|width| Ok((width, self.number("h")?))),
            None => display_size(),
        };
        let width = size.clone().map(|(width, _)| width.into());
        (h.active, v.active) = options.supply_size(width, size.map(|(_, height)| height.into()))?;
        let mut timing = FoundTiming::new(options.supply_clock(self.clock())?, h, v);
        timing.software = Some(super::SOFTWARE);
        timing.levels = Levels::from_flags(Flags::ESP_HAL, |signal| {
            let name = FLAGS[signal as usize];
            let Some(given) = self.get(name) else {
                return Ok(Some(self.constructor.always_set.contains(&signal)));
            };
            // The library compares a sync's polarity with 0, and hands the others on to ESP-IDF.
            Ok(Some(match signal {
                Signal::HSync | Signal::VSync => given.number()? != 0,
                Signal::De | Signal::ClockEdge => {
                    esp32::one_bit(given.number()?, name, &given.place(), warnings)
                }
            }))
        });
        Ok(timing)
    }
}

/// The `Arduino_RGB_Display`s that may be built on a panel.
fn displays_of<'c, 'p>(
    program: &Program,
    panel: &Call,
    displays: &'c [Call<'p>],
) -> Vec<&'c Call<'p>> {
    let is_own = |display: &&Call| {
        let is_on_it = match display.arguments.as_deref() {
            Ok([_, _, bus, ..]) => panel.variable.is_none() || bus.reference() == panel.variable,
            Ok(_) => false,
            Err(_) => true,
        };
        is_on_it
            && !program
                .unit
                .excludes(display.name.branch, panel.name.branch)
    };
    displays.iter().filter(is_own).collect()
}

/// The size of the frame that a panel's displays send, which includes their offsets.
fn display_size(panel: &Place, displays: &[&Call]) -> Result<(u32, u32), Fault> {
    const OFFSETS_ACROSS: [usize; 2] = [9, 11];
    const OFFSETS_DOWN: [usize; 2] = [10, 12];
    let mut sizes = Vec::new();
    for display in displays {
        let arguments = display.arguments.as_ref().map_err(Fault::clone)?;
        let (width, height) = (&arguments[0], &arguments[1]);
        let with_offsets = |visible: &Expression, offsets: [usize; 2]| {
            let mut offsets = offsets.iter().filter_map(|&index| arguments.get(index));
            let add = |sum: u32, offset: &Expression| {
                Ok::<_, Fault>(sum.saturating_add(offset.number()?))
            };
            offsets.try_fold(visible.number()?, add)
        };
        sizes.push((
            with_offsets(width, OFFSETS_ACROSS)?,
            with_offsets(height, OFFSETS_DOWN)?,
        ));
    }
    sizes.dedup();
    match sizes[..] {
        [size] => Ok(size),
        _ => Err(panel.fault("no one `Arduino_RGB_Display` gives this panel's size")),
    }
}
