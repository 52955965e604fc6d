//! Turns a timing in Linux's form, from C, a device tree or a modeline, into a timing table.

use panel_core::{Bus, LvdsMapping};
use panel_spec::cell::{Decimal, Entry};
use panel_spec::sheet::Of;

use crate::config::{Axis, ExistingTiming, Triplet};
use crate::draft::{Draft, Interface, Item, Row, Table};

/// The panel of a device tree's timing or of a modeline.
pub(crate) fn draft(timing: &ExistingTiming) -> Result<Draft, String> {
    let bus = match timing.data_mapping.as_deref() {
        Some("jeida-18") => Some(Bus::Lvds(LvdsMapping::Jeida18)),
        Some("jeida-24") => Some(Bus::Lvds(LvdsMapping::Jeida24)),
        Some("vesa-24") => Some(Bus::Lvds(LvdsMapping::Vesa24)),
        _ => timing
            .compatible
            .iter()
            .any(|name| name == "panel-lvds")
            .then_some(Bus::Lvds(LvdsMapping::Unknown)),
    };
    let unused = timing
        .data_mapping
        .iter()
        .filter(|_| matches!(bus, None | Some(Bus::Lvds(LvdsMapping::Unknown))));
    Ok(Draft {
        resolution: (timing.h.active.typ, timing.v.active.typ),
        interface: Interface {
            bus,
            ..polarities(timing)
        },
        tables: vec![table(timing, bus, false)?],
        size_mm: timing
            .width_mm
            .zip(timing.height_mm)
            .filter(|&(width, height)| width > 0 && height > 0),
        omitted: unused
            .map(|mapping| format!("data-mapping = {mapping}"))
            .collect(),
        ..Draft::default()
    })
}

pub(super) fn polarities(timing: &ExistingTiming) -> Interface {
    Interface {
        bus: None,
        hsync_active_high: timing.hsync_active_high,
        vsync_active_high: timing.vsync_active_high,
        de_active_high: timing.de_active_high,
        sample_on_falling_edge: timing.sample_on_falling_edge,
    }
}

/// The rows of `timing`, or why it has none. Without `has_limits`, a timing that gives no range at all
/// is one that works, and says nothing about which others do.
pub(super) fn table(
    timing: &ExistingTiming,
    bus: Option<Bus>,
    has_limits: bool,
) -> Result<Table, String> {
    if let Some(flag) = timing.scan_flags.first() {
        return Err(format!(
            "it is {flag}, which a datasheet file cannot express"
        ));
    }
    if timing.clock_hz.typ == 0 {
        return Err("its pixel clock is 0".to_owned());
    }
    let (h, v) = (&timing.h, &timing.v);
    let rows = [
        (Of::Clock, "clock-frequency", &timing.clock_hz, "MHz"),
        (Of::HActive, "hactive", &h.active, "pixel"),
        (Of::HFrontPorch, "hfront-porch", &h.front_porch, "pixel"),
        (Of::HSync, "hsync-len", &h.sync, "pixel"),
        (Of::HBackPorch, "hback-porch", &h.back_porch, "pixel"),
        (Of::VActive, "vactive", &v.active, "line"),
        (Of::VFrontPorch, "vfront-porch", &v.front_porch, "line"),
        (Of::VSync, "vsync-len", &v.sync, "line"),
        (Of::VBackPorch, "vback-porch", &v.back_porch, "line"),
    ];
    let is_single = |value: &Triplet| value.min == value.typ && value.typ == value.max;
    let has_limits = has_limits || !rows.iter().all(|row| is_single(row.2));
    let mut items = Vec::new();
    if !has_limits {
        items.push(Item::Comment(
            "The source gives one timing and no limits.".to_owned(),
        ));
    }
    for (of, name, value, unit) in rows {
        // A datasheet gives the byte clock of a serial bus, where Linux gives the pixel clock.
        let (factor, exponent) = if of == Of::Clock {
            (bus.map_or(1, Bus::clocks_per_pixel), -6)
        } else {
            (1, 0)
        };
        let derived = (factor > 1).then(|| {
            (
                1,
                format!("the row is {factor} times the source's pixel clock"),
            )
        });
        let entry = |value: u32| {
            Entry::parse(
                &Decimal::from_scaled(i128::from(value) * i128::from(factor), exponent).to_string(),
            )
        };
        let is_ordered = (value.min.min(value.max)..=value.min.max(value.max)).contains(&value.typ);
        if !is_ordered {
            let Triplet { min, typ, max } = value;
            items.push(Item::Comment(format!(
                "The source's {min} / {typ} / {max} is in no order, so only the value that Linux uses is kept."
            )));
        }
        let mut cells = [value.min, value.typ, value.max].map(entry);
        if is_single(value) || !is_ordered {
            [cells[0], cells[2]] = Default::default();
        }
        let is_exact = is_single(value) && (has_limits || matches!(of, Of::HActive | Of::VActive));
        items.push(Item::Row(Box::new(Row {
            of,
            name: name.to_owned(),
            cells,
            is_exact,
            derived,
            unit: unit.to_owned(),
            ..Row::default()
        })));
    }
    Ok(Table {
        items,
        ..Table::default()
    })
}

/// Marks each of a panel's timings with its resolution or, where those are equal, its refresh rate.
pub(super) fn tell_apart(timings: Vec<(ExistingTiming, Table)>) -> Vec<Table> {
    let keys: Vec<_> = timings
        .iter()
        .map(|(timing, _)| {
            (
                (timing.h.active.typ, timing.v.active.typ),
                refresh_hz(timing),
            )
        })
        .collect();
    let mark = |(index, (_, table)): (usize, (_, Table))| {
        let (size, hz) = keys[index];
        let repeats = keys[..index]
            .iter()
            .filter(|&&key| key == (size, hz))
            .count();
        let variant = if repeats == 0 {
            format!("{hz}hz")
        } else {
            format!("{hz}hz-{}", repeats + 1)
        };
        Table {
            resolution: keys.iter().any(|key| key.0 != size).then_some(size),
            variant: (keys.iter().filter(|key| key.0 == size).count() > 1).then_some(variant),
            ..table
        }
    };
    timings.into_iter().enumerate().map(mark).collect()
}

fn refresh_hz(timing: &ExistingTiming) -> u128 {
    let total = |axis: &Axis| {
        [axis.active, axis.front_porch, axis.sync, axis.back_porch]
            .iter()
            .map(|part| u128::from(part.typ))
            .sum::<u128>()
    };
    let frame = (total(&timing.h) * total(&timing.v)).max(1);
    (u128::from(timing.clock_hz.typ) + frame / 2) / frame
}
