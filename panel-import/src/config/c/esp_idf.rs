//! ESP-IDF's `esp_lcd_rgb_timing_t`, whose flags give idle levels, and its `esp_lcd_video_timing_t`
//! for DSI.

use panel_core::Bus;
use panel_core::hal::Flags;
use panel_spec::load::Software;

use super::lovyan_gfx;
use super::program::Program;
use super::structure::Structure;
use crate::Options;
use crate::config::notation::{ClockUnit, named_figures};
use crate::config::{Entry, ExistingTiming, Level, Levels, Notation};
use crate::syntax::place::Fault;

/// The front porch, sync and back porch, by the names that LovyanGFX and ESPHome also use.
pub(in crate::config) const ACROSS: [&str; 3] =
    ["hsync_front_porch", "hsync_pulse_width", "hsync_back_porch"];
pub(in crate::config) const DOWN: [&str; 3] =
    ["vsync_front_porch", "vsync_pulse_width", "vsync_back_porch"];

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

/// The names of [`ExistingTiming::figures`] in a library that has ESP-IDF's for the porches.
pub(in crate::config) const fn field_names(
    clock: &'static str,
    width: &'static str,
    height: &'static str,
) -> [&'static str; 9] {
    let ([h_front, h_sync, h_back], [v_front, v_sync, v_back]) = (ACROSS, DOWN);
    [
        clock, width, h_front, h_sync, h_back, height, v_front, v_sync, v_back,
    ]
}

pub(super) fn entries(program: &Program, options: &Options) -> Result<Vec<Entry>, Fault> {
    let mut structures = program.structures_with("hsync_pulse_width")?;
    structures.retain(|structure| !lovyan_gfx::is_bus(structure));
    let entry = |structure: &Structure| {
        if structure.has("h_size") {
            return structure.entry(dsi_notation(structure), dsi_timing(structure, options));
        }
        let scale = clocks_per_pixel(structure, options);
        structure.entry(
            notation(structure, scale),
            timing(structure, scale, options),
        )
    };
    Ok(structures.iter().map(entry).collect())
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

fn timing(fields: &Structure, scale: u32, options: &Options) -> Result<ExistingTiming, Fault> {
    let (width, height) = options.supply_size(fields.number("h_res"), fields.number("v_res"))?;
    let (mut h, v) = (fields.axis(width, ACROSS)?, fields.axis(height, DOWN)?);
    for part in [&mut h.front_porch, &mut h.sync, &mut h.back_porch] {
        if part.typ % scale != 0 {
            let message = format!("{} clocks are not whole pixels of {scale} clocks", part.typ);
            return Err(fields.place().fault(message));
        }
        *part = (part.typ / scale).into();
    }
    let clock = options.supply_clock(fields.number("pclk_hz").map(|hz| hz / scale))?;
    let mut timing = ExistingTiming::new(clock, h, v);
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
            fields.is_set(FLAGS[signal as usize], &[])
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

fn dsi_timing(fields: &Structure, options: &Options) -> Result<ExistingTiming, Fault> {
    let (width, height) = options.supply_size(fields.number("h_size"), fields.number("v_size"))?;
    let (h, v) = (fields.axis(width, ACROSS)?, fields.axis(height, DOWN)?);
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
    let mut timing = ExistingTiming::new(options.supply_clock(clock)?, h, v);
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
