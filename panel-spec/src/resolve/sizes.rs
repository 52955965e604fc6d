//! The active area and the outline.

use panel_core::{Basis, Micrometres, Size};

use super::remarks::Remarks;
use crate::cell::{Cell, Round};
use crate::sheet::Datasheet;
use crate::timing::Remark;

pub(super) fn outline(sheet: &Datasheet, remarks: &mut Remarks) -> Option<Size> {
    size(
        "the outline",
        &sheet.mechanics.as_ref()?.outline_mm,
        (1, 1),
        remarks,
    )
}

/// As printed, or else from the pitch.
pub(super) fn active_area(sheet: &Datasheet, remarks: &mut Remarks) -> Option<Size> {
    let mechanics = sheet.mechanics.as_ref()?;
    if let Some(area) = size(
        "the active area",
        &mechanics.active_area_mm,
        (1, 1),
        remarks,
    ) {
        return Some(area);
    }
    let (width, height) = (u32::from(sheet.resolution.0), u32::from(sheet.resolution.1));
    let area = size(
        "the pitch",
        &mechanics.pixel_pitch_mm,
        (width, height),
        remarks,
    )
    .or_else(|| {
        size(
            "the pitch",
            &mechanics.dot_pitch_mm,
            (width * 3, height),
            remarks,
        )
    })?;
    remarks.push(Remark::new(
        Basis::Derived,
        "the active area",
        "pitch x dots",
    ));
    Some(area)
}

/// A pair of cells in millimetres, each times a count.
fn size(
    what: &str,
    cells: &Option<(Cell, Cell)>,
    counts: (u32, u32),
    remarks: &mut Remarks,
) -> Option<Size> {
    let (width, height) = cells.as_ref()?;
    let length = |cell: &Cell, count: u32| {
        let picometres = cell.number()?.billionths() * i128::from(count);
        u32::try_from(Round::Nearest.divide(picometres, 1_000_000))
            .ok()
            .map(Micrometres::new)
    };
    let size = Size::__new(length(width, counts.0)?, length(height, counts.1)?);
    for cell in [width, height] {
        remarks.fact(what, cell);
        if cell.basis() == Basis::Provisional {
            remarks.provisional(what);
        }
    }
    Some(size)
}
