//! Sizes that disagree.

use super::cells::plain;
use crate::cell::{Cell, Decimal};
use crate::sheet::Datasheet;
use crate::{At, LintLog};

pub(super) fn sizes(sheet: &Datasheet, report: &mut LintLog<'_>) {
    let Some(mechanics) = &sheet.mechanics else {
        return;
    };
    let at = |field: &'static str| At::top("mechanics").field(field);
    for (field, cell, unit, max) in [
        ("depth_mm", &mechanics.depth_mm, "mm", 500),
        ("tolerance_mm", &mechanics.tolerance_mm, "mm", 50),
        ("diagonal_in", &mechanics.diagonal_in, "in", 200),
        ("diagonal_cm", &mechanics.diagonal_cm, "cm", 500),
        ("mass_g", &mechanics.mass_g, "g", 100_000),
    ] {
        plain(cell, unit, 0..=max, at(field), report);
    }
    let mut pair = |field: &'static str,
                    cells: &Option<(Cell, Cell)>,
                    min: i128,
                    max: i128|
     -> [Option<Decimal>; 2] {
        let Some((width, height)) = cells else {
            return [None; 2];
        };
        [(0, width), (1, height)]
            .map(|(side, cell)| plain(cell, "mm", min..=max, at(field).index(side), report))
    };
    let area = pair("active_area_mm", &mechanics.active_area_mm, 1, 5000);
    let outline = pair("outline_mm", &mechanics.outline_mm, 1, 5000);
    pair("viewing_area_mm", &mechanics.viewing_area_mm, 1, 5000);
    let pitches = [
        ("dot_pitch_mm", &mechanics.dot_pitch_mm, 3),
        ("pixel_pitch_mm", &mechanics.pixel_pitch_mm, 1),
    ];
    let pitches = pitches.map(|(field, cells, across)| {
        (
            field,
            pair(field, cells, 0, 10),
            [
                across * i128::from(sheet.resolution.0),
                sheet.resolution.1.into(),
            ],
        )
    });

    for (side, name) in ["wide", "high"].into_iter().enumerate() {
        let Some(area) = area[side] else { continue };
        let place = at("active_area_mm").index(side);
        if let Some(outline) =
            outline[side].filter(|outline| outline.billionths() < area.billionths())
        {
            report.error(
                place,
                format!("the active area is {area} mm {name}, in an outline of {outline} mm"),
                "both are (width, height)",
            );
        }
        for (field, pitch, dots) in pitches {
            let (Some(pitch), dots) = (pitch[side], dots[side]) else {
                continue;
            };
            // Both figures may be rounded, and sheets cut a pitch's last digit off too.
            let slack =
                |number: Decimal| number.billionths() - number.rounding_range().0.billionths();
            let product = pitch.billionths() * dots;
            if (product - area.billionths()).abs()
                > (2 * slack(pitch) * dots).min(product / 50) + slack(area) + product / 200
            {
                let message = format!(
                    "the active area is {area} mm {name}, but {dots} × {pitch} mm is {} mm",
                    Decimal::from_scaled(product, -9)
                );
                report.error(
                    place,
                    message,
                    format!(
                        "check `{field}` and the resolution; a dot is a third of a pixel across"
                    ),
                );
            }
        }
    }
}
