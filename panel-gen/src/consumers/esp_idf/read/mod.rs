//! ESP-IDF's `esp_lcd_rgb_timing_t`, whose flags give idle levels, and its `esp_lcd_video_timing_t`
//! for DSI.

mod board;
mod component;
mod dsi;
mod header;

use panel_core::Bus;
use panel_core::hal::Flags;
use panel_import::display::notation::{ClockUnit, named_figures};
use panel_import::display::{FoundDisplay, FoundTiming, Level, Levels, Notation};
use panel_import::syntax::c::{Program, Structure};
use panel_import::syntax::place::Fault;
use panel_import::{Content, Options};
use panel_spec::Diagnostic;
use panel_spec::clock::Software;

use crate::consumers::lovyan_gfx;
use crate::consumers::read::c::{self, Dialect};
use crate::consumers::read::esp32::{self, ACROSS, DOWN, field_names};

const FIELDS: [&str; 9] = field_names("pclk_hz", "h_res", "v_res");
const DSI_FIELDS: [&str; 9] = field_names("", "h_size", "v_size");
const DSI_CLOCK: &str = "dpi_clock_freq_mhz";
const MHZ: u32 = 1_000_000;
const FLAGS: [&str; 4] = [
    "flags.hsync_idle_low",
    "flags.vsync_idle_low",
    "flags.de_idle_high",
    "flags.pclk_active_neg",
];

pub(crate) const DIALECT: Dialect = Dialect {
    name: "`esp_lcd_rgb_timing_t`",
    signs: &[
        ".hsync_pulse_width",
        "->hsync_pulse_width",
        "esp_lcd_new_panel_dpi(",
    ],
    displays,
};

fn displays(
    content: &Content,
    program: &Program,
    options: &Options,
) -> Result<Vec<FoundDisplay>, Fault> {
    let mut structures = program.structures_with("hsync_pulse_width")?;
    structures.retain(|structure| !lovyan_gfx::read::is_bus(structure));
    let display = |structure: &Structure| {
        if structure.has("h_size") {
            let timing = dsi_timing(structure, options);
            let mut display = c::display(structure, dsi_notation(structure), timing);
            dsi::complete(&mut display, content, options, structure);
            header::complete(&mut display, content, program);
            return display;
        }
        let scale = clocks_per_pixel(structure, options);
        let mut warnings = Vec::new();
        let timing = timing(structure, scale, options, &mut warnings);
        let mut display = c::display(structure, notation(structure, scale), timing);
        display.warnings = warnings;
        board::complete(&mut display, content, structure);
        header::complete(&mut display, content, program);
        display
    };
    Ok(structures.iter().map(display).collect())
}

/// On a serial bus, all but `h_res` counts the three clocks of each pixel.
fn clocks_per_pixel(timing: &Structure, options: &Options) -> u32 {
    let config = timing.parent();
    let field = |name| config.as_ref()?.number(name).ok();
    match (field("data_width"), field("bits_per_pixel")) {
        (Some(8), Some(24)) => 3,
        (Some(16 | 24), _) => 1,
        _ => options.bus.map_or(1, Bus::clocks_per_pixel).into(),
    }
}

fn timing(
    fields: &Structure,
    scale: u32,
    options: &Options,
    warnings: &mut Vec<Diagnostic>,
) -> Result<FoundTiming, Fault> {
    let (width, height) = options.supply_size(fields.number("h_res"), fields.number("v_res"))?;
    let (mut h, v) = (
        c::axis(fields, width, ACROSS)?,
        c::axis(fields, height, DOWN)?,
    );
    for part in [&mut h.front_porch, &mut h.sync, &mut h.back_porch] {
        if part.typ % scale != 0 {
            let message = format!("{} clocks are not whole pixels of {scale} clocks", part.typ);
            return Err(fields.place().fault(message));
        }
        *part = (part.typ / scale).into();
    }
    let clock = options.supply_clock(fields.number("pclk_hz").map(|hz| hz / scale))?;
    let mut timing = FoundTiming::new(clock, h, v);
    timing.software = Some(Software::EspIdf);
    timing.bus = (scale > 1).then_some(Bus::SerialRgb888);
    let is_own = |path: &&str| FIELDS.contains(path) || path.split('.').next() == Some("flags");
    timing.levels = match fields.paths().into_iter().find(|path| !is_own(path)) {
        Some(other) => Levels::new(|_| {
            Level::Undecided(format!(
                "with its `{other}`, this is not ESP-IDF's own structure"
            ))
        }),
        None => Levels::from_flags(Flags::ESP_IDF, |signal| {
            let name = FLAGS[signal as usize];
            let place = fields
                .value(name)?
                .map_or(fields.place(), |value| value.place());
            Ok(fields
                .optional(name, &[])?
                .map(|value| esp32::one_bit(value, name, &place, warnings)))
        }),
    };
    Ok(timing)
}

fn notation(structure: &Structure, scale: u32) -> Notation {
    let spell = structure.speller();
    Notation::new("ESP-IDF", move |timing| {
        let mut settings = named_figures(FIELDS, timing, |name, value| {
            let is_scaled = name == "pclk_hz" || ACROSS.contains(&name);
            let factor = if is_scaled { scale } else { 1 };
            spell(name, &(u64::from(value) * u64::from(factor)))
        });
        let flags = timing.levels.as_flags(Flags::ESP_IDF);
        settings
            .extend(flags.map(|(signal, is_set)| spell(FLAGS[signal as usize], &u8::from(is_set))));
        settings
    })
}

fn dsi_timing(fields: &Structure, options: &Options) -> Result<FoundTiming, Fault> {
    let (width, height) = options.supply_size(fields.number("h_size"), fields.number("v_size"))?;
    let (h, v) = (
        c::axis(fields, width, ACROSS)?,
        c::axis(fields, height, DOWN)?,
    );
    let megahertz = fields
        .parent()
        .map(|config| config.number(DSI_CLOCK))
        .transpose();
    let clock = megahertz.and_then(|megahertz| {
        let unusable = || {
            fields
                .place()
                .fault(format!("no `{DSI_CLOCK}` gives this timing a clock"))
        };
        megahertz
            .and_then(|megahertz| megahertz.checked_mul(MHZ))
            .ok_or_else(unusable)
    });
    let mut timing = FoundTiming::new(options.supply_clock(clock)?, h, v);
    timing.bus = Some(Bus::Dsi(0));
    Ok(timing)
}

fn dsi_notation(structure: &Structure) -> Notation {
    let spell = structure.speller();
    let spell_outside = structure.parent().as_ref().unwrap_or(structure).speller();
    let notation = Notation::new("ESP-IDF", move |timing| {
        let mut settings = vec![spell_outside(DSI_CLOCK, &(timing.clock_hz.typ / MHZ))];
        settings.extend(named_figures(DSI_FIELDS, timing, |name, value| {
            spell(name, &value)
        }));
        settings
    });
    notation.with_clock_in(ClockUnit::Hertz(MHZ))
}
