//! A C header of plain macros.

mod accepts;
mod init;
mod pins;

use panel_core::Quantity;
use panel_spec::timing::amount;
use panel_spec::{Diagnostic, Resolved};
use serde::Serialize;

use crate::consumers::common::constants::{Constants, Group};
use crate::page::{Extra, Page, template};

#[derive(Serialize)]
struct Header {
    groups: Vec<Group>,
    conditions: Vec<accepts::Condition>,
    init: Vec<init::Row>,
    exit: Vec<init::Row>,
}

pub(super) fn render(page: &mut Page<'_>) -> Result<String, Diagnostic> {
    let panel = page.panel;
    let mut out = Constants::default();
    out.add_timing(panel);
    frame(&mut out, panel);
    limits(&mut out, panel);
    out.add_facts(page);
    pins::add(&mut out, &panel.sheet.data.connectors);
    if let Some(sequence) = &panel.init {
        init::add_constants(&mut out, sequence);
    }
    page.rules.keep_extra(Extra::InitSequence);
    page.rules.keep_extra(Extra::ExitSequence);
    let groups = out.finish(|value| value.to_string().len() + if value < 0 { 2 } else { 0 });
    page.render(
        template!("header.h.tera"),
        &Header {
            groups,
            conditions: accepts::conditions(panel),
            init: panel
                .init
                .iter()
                .flat_map(|it| init::rows(it, &it.commands))
                .collect(),
            exit: panel
                .init
                .iter()
                .flat_map(|it| init::rows(it, &it.exit))
                .collect(),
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
    out.flag("NEEDS_INIT", panel.needs_init(), "a serial init sequence");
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
