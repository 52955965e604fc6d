//! The configuration of LovyanGFX's `Bus_RGB`, as `esp32s3/Bus_RGB.cpp` reads it.

mod board;

use panel_core::hal::Flags;
use panel_import::display::notation::named_figures;
use panel_import::display::{FoundAxis, FoundDisplay, FoundTiming, Levels, Notation};
use panel_import::syntax::c::{Program, Structure};
use panel_import::syntax::place::Fault;
use panel_import::{Content, Options};
use panel_spec::clock::Software;

use super::LARGEST_PORCH;
use crate::consumers::read::c::{self, Dialect};
use crate::consumers::read::esp32::{ACROSS, DOWN, field_names};

const FIELDS: [&str; 9] = field_names("freq_write", "panel_width", "panel_height");
/// Three idle levels, and the clock's edge. The library never reads its `pclk_active_neg`.
const FLAGS: [&str; 4] = [
    "hsync_polarity",
    "vsync_polarity",
    "de_idle_high",
    "pclk_idle_high",
];
const DEFAULT_HZ: u32 = 16_000_000;
const HIGHEST_HZ: u32 = 40_000_000;

pub(crate) fn is_bus(structure: &Structure) -> bool {
    let own = ["freq_write", "pin_henable", "pin_d0", "panel"];
    own.iter().any(|field| structure.has(field))
}

pub(crate) const DIALECT: Dialect = Dialect {
    name: "`lgfx::Bus_RGB`",
    signs: &["Bus_RGB"],
    displays,
};

fn displays(
    content: &Content,
    program: &Program,
    options: &Options,
) -> Result<Vec<FoundDisplay>, Fault> {
    let mut buses = program.structures_with("hsync_pulse_width")?;
    buses.retain(is_bus);
    if buses.is_empty() {
        return Ok(Vec::new());
    }
    let panels = program.structures_with("panel_width")?;
    let display = |bus: &Structure| {
        let mut display = c::display(bus, notation(bus), timing(bus, &panels, options));
        let set_up = |field| nearest(bus, &program.structures_with(field).unwrap_or_default());
        board::complete(&mut display, content, bus, &set_up);
        display
    };
    Ok(buses.iter().map(display).collect())
}

/// Those of some structures that are set up nearest to the bus.
fn nearest<'p>(bus: &Structure<'p>, others: &[Structure<'p>]) -> Vec<Structure<'p>> {
    let closest = others.iter().filter_map(|other| bus.closeness(other)).max();
    let is_nearest = |other: &&Structure| closest.is_some() && bus.closeness(other) == closest;
    others.iter().filter(is_nearest).cloned().collect()
}

/// A field of the bus's panel.
fn panel_size(bus: &Structure, panels: &[Structure], field: &str) -> Result<u32, Fault> {
    let mut nearest = nearest(bus, panels).into_iter();
    let unclear = || {
        bus.place()
            .fault(format!("no one `{field}` belongs to this bus"))
    };
    let size = nearest.next().ok_or_else(unclear)?.number(field)?;
    let is_agreed = nearest.all(|other| other.number(field).ok() == Some(size));
    is_agreed.then_some(size).ok_or_else(unclear)
}

/// The library holds each porch in an `int8_t`, and starts it at 0.
fn axis(bus: &Structure, active: u32, names: [&str; 3]) -> Result<FoundAxis, Fault> {
    let [front, sync, back] = names.map(|name| {
        let value = bus.optional(name, &[])?.unwrap_or(0);
        if value <= LARGEST_PORCH.into() {
            return Ok(value);
        }
        let place = bus.value(name)?.map_or(bus.place(), |value| value.place());
        let message = format!(
            "LovyanGFX holds `{name}` in 8 bits, so {value} becomes {}",
            value as i8
        );
        Err::<_, Fault>(
            place
                .fault(message)
                .hint(format!("choose at most {LARGEST_PORCH}")),
        )
    });
    Ok(FoundAxis::new(active, front?, sync?, back?))
}

fn timing(bus: &Structure, panels: &[Structure], options: &Options) -> Result<FoundTiming, Fault> {
    let [width, height] =
        ["panel_width", "panel_height"].map(|field| panel_size(bus, panels, field));
    let (width, height) = options.supply_size(width, height)?;
    let (h, v) = (axis(bus, width, ACROSS)?, axis(bus, height, DOWN)?);
    let asked = bus
        .optional("freq_write", &[])
        .map(|hz| hz.unwrap_or(DEFAULT_HZ));
    let mut timing = FoundTiming::new(options.supply_clock(asked)?.min(HIGHEST_HZ), h, v);
    timing.software = Some(Software::LovyanGfx);
    timing.levels = Levels::from_flags(Flags::ESP_HAL, |signal| {
        Ok(bus.is_set(FLAGS[signal as usize], &[])?.or(Some(false)))
    });
    if bus.has("pclk_active_neg") {
        timing
            .omitted
            .push("pclk_active_neg, which LovyanGFX never reads".to_owned());
    }
    Ok(timing)
}

fn notation(bus: &Structure) -> Notation {
    let spell = bus.speller();
    let mut notation = Notation::new("LovyanGFX", move |timing| {
        let mut settings = named_figures(FIELDS, timing, |name, value| spell(name, &value));
        let flags = timing.levels.as_flags(Flags::ESP_HAL);
        settings
            .extend(flags.map(|(signal, is_set)| spell(FLAGS[signal as usize], &u8::from(is_set))));
        settings
    });
    notation.largest_porch = Some(LARGEST_PORCH);
    notation
}
