//! A C header of plain macros.

mod accepts;
mod pins;

use panel_core::{BacklightKind, Level, Quantity, Rating};
use panel_spec::resolve::Supply;
use panel_spec::timing::amount;
use panel_spec::{Diagnostic, Resolved};
use serde::Serialize;

use super::constants::{Constants, Group, signed};
use crate::targets::page::{Page, template};

#[derive(Serialize)]
struct Header {
    groups: Vec<Group>,
    conditions: Vec<accepts::Condition>,
}

pub(super) fn render(page: &mut Page<'_>) -> Result<String, Diagnostic> {
    let panel = page.panel;
    let mut out = Constants::default();
    out.add_timing(panel);
    frame(&mut out, panel);
    limits(&mut out, panel);
    physical(&mut out, panel);
    out.group("Supplies");
    panel
        .supplies
        .iter()
        .for_each(|rail| supply(&mut out, &format!("SUPPLY_{}", signed(&rail.name)), rail));
    out.add_power(panel, "US", |delay, _| delay.us().into());
    backlight(&mut out, panel);
    out.group("Strap levels for this setup. One that is left open is not listed.");
    for strap in panel
        .straps
        .iter()
        .filter(|strap| strap.chosen && strap.level != Level::Open)
    {
        out.add::<bool>(
            &format!("STRAP_{}", strap.pin),
            strap.level == Level::High,
            &format!("{:?}", strap.selects),
        );
    }
    pins::add(&mut out, &panel.sheet.data.connectors);
    let groups = out.finish(|value| value.to_string().len() + if value < 0 { 2 } else { 0 });
    page.render(
        template!("header.h.tera"),
        &Header {
            groups,
            conditions: accepts::conditions(panel),
        },
    )
}

fn frame(out: &mut Constants, panel: &Resolved) {
    let timing = &panel.timing;
    out.group("Frame. Products are worked out here, since they overflow a 16-bit int.");
    out.add::<u32>(
        "ACTIVE_PIXELS",
        u32::from(timing.h.active) * u32::from(timing.v.active),
        "",
    );
    out.add::<i64>("CLOCKS_PER_FRAME", timing.clocks_per_frame() as i64, "");
    out.add::<u8>(
        "BITS_PER_PIXEL",
        panel.bus.map(|bus| bus.bits_per_pixel()),
        "on the panel's bus",
    );
    out.add::<u8>(
        "WIRED_BITS_PER_PIXEL",
        panel.wiring.map(|bus| bus.bits_per_pixel()),
        "from the controller",
    );
    out.add::<bool>(
        "NEEDS_INIT",
        panel.sheet.data.interface.needs_init.is_some(),
        "a serial init sequence",
    );
}

fn limits(out: &mut Constants, panel: &Resolved) {
    use Quantity::*;
    out.group("Limits that are plain numbers. A limit that the sheet lacks is not defined.");
    let names = [
        (PixelClock, "PIXEL_CLOCK", "HZ"),
        (LinePeriod, "LINE_PERIOD", "PS"),
        (RefreshRate, "REFRESH", "MILLIHZ"),
        (HFrontPorch, "H_FRONT_PORCH", ""),
        (HSync, "H_SYNC", ""),
        (HBackPorch, "H_BACK_PORCH", ""),
        (HSyncPlusBack, "H_SYNC_PLUS_BACK", ""),
        (HBlanking, "H_BLANKING", ""),
        (HTotal, "H_TOTAL", ""),
        (VFrontPorch, "V_FRONT_PORCH", ""),
        (VSync, "V_SYNC", ""),
        (VBackPorch, "V_BACK_PORCH", ""),
        (VSyncPlusBack, "V_SYNC_PLUS_BACK", ""),
        (VBlanking, "V_BLANKING", ""),
        (VTotal, "V_TOTAL", ""),
    ];
    for (quantity, name, unit) in names {
        let (min, max) = panel.rules.range(quantity);
        for (side, bound) in [("MIN", min), ("MAX", max)] {
            let mut rows = panel
                .rules
                .limits
                .iter()
                .filter(|limit| limit.place.is_some());
            let Some((row, bound)) = rows
                .find(|limit| {
                    limit.constraint.quantity == quantity && limit.constraint.bound.fixed() == bound
                })
                .zip(bound)
            else {
                continue;
            };
            let figure = if unit.is_empty() {
                String::new()
            } else {
                amount(quantity, bound)
            };
            out.add::<i64>(
                &format!("{name}_{side}_{unit}"),
                bound,
                format!("{}, {figure}", row.symbol).trim_matches([',', ' ']),
            );
        }
    }
}

/// `NAME_MIN_UNIT`, `NAME_TYP_UNIT` and `NAME_MAX_UNIT`, as far as the sheet has them.
fn rating<T: Copy, N: Into<i64>>(
    out: &mut Constants,
    name: &str,
    unit: &str,
    rating: Rating<T>,
    number: fn(T) -> N,
) {
    for (column, value) in [
        ("MIN", rating.min),
        ("TYP", rating.typ),
        ("MAX", rating.max),
    ] {
        out.add::<N>(&format!("{name}_{column}_{unit}"), value.map(number), "");
    }
}

fn physical(out: &mut Constants, panel: &Resolved) {
    out.group("Size and temperature");
    if let Some(area) = panel.active_area {
        out.add::<u32>("WIDTH_MM", area.width.mm(), "the active area");
        out.add::<u32>("HEIGHT_MM", area.height.mm(), "");
        out.add::<u32>("WIDTH_UM", area.width.um(), "");
        out.add::<u32>("HEIGHT_UM", area.height.um(), "");
    }
    rating(
        out,
        "OPERATING_TEMP",
        "C",
        panel.operating_temperature,
        |value| value.degrees(),
    );
    rating(
        out,
        "STORAGE_TEMP",
        "C",
        panel.storage_temperature,
        |value| value.degrees(),
    );
}

fn supply(out: &mut Constants, name: &str, supply: &Supply) {
    rating(out, name, "MV", supply.voltage, |value| value.mv());
    rating(out, name, "UA", supply.current, |value| value.ua());
    rating(out, &format!("{name}_RISE"), "US", supply.rise, |value| {
        value.us()
    });
    rating(out, &format!("{name}_FALL"), "US", supply.fall, |value| {
        value.us()
    });
}

fn backlight(out: &mut Constants, panel: &Resolved) {
    let Some(backlight) = &panel.backlight else {
        return;
    };
    out.group("Backlight. Current and voltage are those of one string or tube.");
    for (name, kind) in [
        ("LED_STRINGS", BacklightKind::LedStrings),
        ("LED_DRIVER", BacklightKind::LedDriver),
        ("CFL", BacklightKind::Cfl),
    ] {
        out.add::<bool>(&format!("BACKLIGHT_IS_{name}"), backlight.kind == kind, "");
    }
    out.add::<u8>("BACKLIGHT_COUNT", backlight.count, "");
    rating(out, "BACKLIGHT", "UA", backlight.current, |value| {
        value.ua()
    });
    rating(out, "BACKLIGHT", "MV", backlight.voltage, |value| {
        value.mv()
    });
    out.add::<i32>(
        "BACKLIGHT_START_MV",
        backlight.start_voltage.map(|value| value.mv()),
        "",
    );
    rating(out, "BACKLIGHT", "HZ", backlight.frequency, |value| {
        value.hz()
    });
    backlight
        .supply
        .iter()
        .for_each(|rail| supply(out, "BACKLIGHT_SUPPLY", rail));
    for (index, point) in backlight.dimming.iter().enumerate() {
        out.add::<i32>(
            &format!("BACKLIGHT_DIMMING_{index}_MV"),
            point.control.mv(),
            "",
        );
        out.add::<u32>(
            &format!("BACKLIGHT_DIMMING_{index}_UA"),
            point.current.ua(),
            "",
        );
    }
}
