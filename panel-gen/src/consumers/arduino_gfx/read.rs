//! The constructors of Arduino_GFX that take an RGB timing. A sync's polarity is its idle level.

use panel_core::hal::Flags;
use panel_import::Options;
use panel_import::display::notation::named_figures;
use panel_import::display::{FoundAxis, FoundDisplay, FoundTiming, Levels, Notation, Signal};
use panel_import::syntax::c::{Call, Expression, Program};
use panel_import::syntax::place::{Fault, Place};
use panel_spec::load::Software;

use crate::consumers::read::c::{self, Dialect};
use crate::consumers::read::esp32::{ACROSS, DOWN, field_names};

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

fn displays(program: &Program, options: &Options) -> Result<Vec<FoundDisplay>, Fault> {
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
    found.retain(|(constructor, call)| {
        let is_pins = call
            .arguments
            .as_ref()
            .is_ok_and(|all| matches!(all.len(), 23 | 24));
        !(has_old_class && is_pins && constructor.position("w").is_none())
    });
    let display = |(constructor, call): &(&'static Constructor, Call)| {
        let timing = call.arguments.clone().and_then(|values| {
            let place = program.place(call.name);
            let arguments = Arguments {
                constructor,
                values,
                place,
            };
            arguments.timing(|| display_size(program, call, &displays), options)
        });
        let name = call.variable.unwrap_or(constructor.class);
        c::display_at(program, name, call.name, constructor.notation(), timing)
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
        timing.software = Some(Software::ArduinoGfx);
        timing.levels = Levels::from_flags(Flags::ESP_HAL, |signal| {
            let given = self
                .get(FLAGS[signal as usize])
                .map(Expression::number)
                .transpose()?;
            let default = self.constructor.always_set.contains(&signal);
            Ok(Some(given.map_or(default, |value| value != 0)))
        });
        Ok(timing)
    }
}

/// The size of the frame that the panel's `Arduino_RGB_Display` sends, which includes its offsets.
fn display_size(program: &Program, panel: &Call, displays: &[Call]) -> Result<(u32, u32), Fault> {
    const OFFSETS_ACROSS: [usize; 2] = [9, 11];
    const OFFSETS_DOWN: [usize; 2] = [10, 12];
    let mut sizes = Vec::new();
    for display in displays {
        if program
            .unit
            .excludes(display.name.branch, panel.name.branch)
        {
            continue;
        }
        let arguments = display.arguments.as_ref().map_err(Fault::clone)?;
        let [width, height, bus, ..] = &arguments[..] else {
            continue;
        };
        if panel.variable.is_some() && bus.reference() != panel.variable {
            continue;
        }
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
        _ => Err(program
            .place(panel.name)
            .fault("no one `Arduino_RGB_Display` gives this panel's size")),
    }
}
