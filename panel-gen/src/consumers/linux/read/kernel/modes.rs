//! The two structures in which Linux gives a timing.

use panel_import::Options;
use panel_import::display::notation::{ClockUnit, named_figures};
use panel_import::display::{FoundAxis, FoundDisplay, FoundTiming, Notation, Triplet};
use panel_import::syntax::c::{Expression, Field, Program, Structure};
use panel_import::syntax::place::{Fault, Place};

use super::flags;
use crate::consumers::linux::panel_simple::TIMING_FIELDS;
use crate::consumers::read::c;

pub(super) const ACROSS: [&str; 4] = ["hdisplay", "hsync_start", "hsync_end", "htotal"];
pub(super) const DOWN: [&str; 4] = ["vdisplay", "vsync_start", "vsync_end", "vtotal"];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum ModeForm {
    /// `drm_display_mode`: a clock in kHz, and positions.
    Mode,
    /// `display_timing` or `videomode`: a clock in Hz, and lengths.
    Timing,
}

/// Every mode and timing that is a structure.
pub(super) fn all<'p>(program: &'p Program<'p>) -> Result<Vec<(Structure<'p>, ModeForm)>, Fault> {
    let modes = program.structures_with("hsync_start")?;
    let mut timings = program.structures_with("hfront_porch")?;
    // U-Boot's drivers write `.hfront_porch.typ = 40`.
    let by_parts = program
        .fields(|name| name == "typ")
        .map(|(triplet, _)| triplet);
    let by_parts = by_parts.filter(|triplet| triplet.own_field() == "hfront_porch");
    let by_parts = by_parts.filter_map(|triplet| triplet.parent());
    timings.extend(by_parts.filter(|timing| !timing.has("hfront_porch")));

    let modes = modes.into_iter().filter(|mode| mode.has("hdisplay"));
    let modes = modes.map(|mode| (mode, ModeForm::Mode));
    let mut all: Vec<_> = modes
        .chain(timings.into_iter().map(|each| (each, ModeForm::Timing)))
        .collect();
    // Beside a driver's tables, its code only fills in modes from elsewhere.
    if all.iter().any(|(structure, _)| !structure.is_assigned()) {
        all.retain(|(structure, _)| !structure.is_assigned());
    }
    Ok(all)
}

/// The modes that are written as `DRM_MODE(name, type, clock, ...)`.
pub(super) fn macro_entries(
    program: &Program,
    options: &Options,
) -> Result<Vec<FoundDisplay>, Fault> {
    let mut displays = Vec::new();
    for call in program.calls("DRM_MODE")? {
        let place = program.place(call.name);
        let name = call
            .arguments
            .iter()
            .flatten()
            .next()
            .and_then(Expression::string);
        let timing = call
            .arguments
            .clone()
            .and_then(|all| of_macro(&all, &place, options));
        let notation = ModeForm::Mode.notation();
        displays.push(c::display_at(
            program,
            name.unwrap_or("DRM_MODE"),
            call.name,
            notation,
            timing,
        ));
    }
    Ok(displays)
}

fn of_macro(
    arguments: &[Expression],
    place: &Place,
    options: &Options,
) -> Result<FoundTiming, Fault> {
    let [_name, _kind, clock, rest @ .., _vscan, flags] = arguments else {
        return Err(place.fault("`DRM_MODE` takes 14 arguments"));
    };
    let [h0, h1, h2, h3, _hskew, v0, v1, v2, v3] = rest else {
        return Err(place.fault("`DRM_MODE` takes 14 arguments"));
    };
    let h = from_positions([h0, h1, h2, h3].map(Expression::number), ACROSS, place)?;
    let v = from_positions([v0, v1, v2, v3].map(Expression::number), DOWN, place)?;
    let mut timing = FoundTiming::new(options.supply_clock(hertz(clock.number(), place))?, h, v);
    flags::apply(None, Some(*flags), &mut timing)?;
    Ok(timing)
}

fn hertz(kilohertz: Result<u32, Fault>, place: &Place) -> Result<u32, Fault> {
    let too_high = || place.fault("its clock, in kHz, is too high");
    kilohertz?.checked_mul(1000).ok_or_else(too_high)
}

fn from_positions(
    [active, start, end, total]: [Result<u32, Fault>; 4],
    names: [&str; 4],
    place: &Place,
) -> Result<FoundAxis, Fault> {
    FoundAxis::from_ends([active?, start?, end?, total?]).map_err(|index| {
        place.fault(format!(
            "its `.{}` is less than the position before it",
            names[index]
        ))
    })
}

fn triplet(timing: &Structure, name: &str) -> Result<Triplet, Fault> {
    let parts = timing.child(name);
    let part =
        |index: &str, label: &str| parts.number(if parts.has(index) { index } else { label });
    if parts.paths().is_empty() && !matches!(timing.field(name)?, Field::Nested) {
        return timing.number(name).map(Triplet::from);
    }
    let typ = part("1", "typ")?;
    if parts.paths().into_iter().eq(["typ"]) {
        return Ok(typ.into());
    }
    Ok(Triplet {
        min: part("0", "min")?,
        typ,
        max: part("2", "max")?,
    })
}

impl ModeForm {
    pub fn figures(self, fields: &Structure, options: &Options) -> Result<FoundTiming, Fault> {
        if self == Self::Mode {
            let place = fields.place();
            let axis = |names: [&str; 4]| {
                from_positions(names.map(|name| fields.number(name)), names, &place)
            };
            let (h, v) = (axis(ACROSS)?, axis(DOWN)?);
            let clock = options.supply_clock(hertz(fields.number("clock"), &place))?;
            return Ok(FoundTiming::new(clock, h, v));
        }
        let [clock, across @ .., _, _, _, _] = TIMING_FIELDS;
        let [_, _, _, _, _, down @ ..] = TIMING_FIELDS;
        let axis = |[active, front_porch, sync, back_porch]: [&str; 4]| {
            Ok::<_, Fault>(FoundAxis {
                active: triplet(fields, active)?,
                front_porch: triplet(fields, front_porch)?,
                sync: triplet(fields, sync)?,
                back_porch: triplet(fields, back_porch)?,
            })
        };
        Ok(FoundTiming {
            h: axis(across)?,
            v: axis(down)?,
            clock_hz: options.supply_clock(triplet(fields, clock))?,
            ..FoundTiming::default()
        })
    }

    pub fn notation(self) -> Notation {
        let notation = Notation::new("driver", move |timing| {
            let mut settings = self.settings(timing);
            settings.extend(flags::settings(self, timing));
            settings
        });
        match self {
            Self::Mode => notation.with_clock_in(ClockUnit::Hertz(1000)),
            Self::Timing => notation,
        }
    }

    fn settings(self, timing: &FoundTiming) -> Vec<String> {
        if self == Self::Timing {
            let spell = |name: &str, value| format!(".{name} = {{ {value}, {value}, {value} }},");
            return named_figures(TIMING_FIELDS, timing, spell);
        }
        let mut settings = vec![format!(".clock = {},", timing.clock_hz.typ / 1000)];
        for (names, axis) in [(ACROSS, timing.h), (DOWN, timing.v)] {
            let positions = names.into_iter().zip(axis.ends());
            settings.extend(positions.map(|(name, end)| format!(".{name} = {end},")));
        }
        settings
    }
}
