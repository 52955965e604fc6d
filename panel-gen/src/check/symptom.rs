//! What a broken limit is likely to look like, and the mistake that is likely to be behind it.

use panel_core::{Quantity::*, Relation, Scan, Timing};
use panel_spec::Resolved;
use panel_spec::timing::{Limit, Owner};

pub(super) fn of_limit(panel: &Resolved, limit: &Limit, timing: &Timing) -> String {
    let (quantity, relation) = (limit.constraint.quantity, limit.constraint.relation);
    let excess = quantity
        .of(timing)
        .saturating_sub(limit.constraint.bound_for(timing));
    let too_high = excess > 0 || relation == Relation::AtMost;
    let symptom = match (quantity, too_high) {
        _ if limit.owner == Owner::Board => "the board runs another timing than this one",
        _ if limit.owner == Owner::Controller => {
            "the controller cannot send this timing: its driver refuses or alters it"
        }
        _ if relation == Relation::MultipleOf => {
            "odd and even pixels change places, so text is jagged"
        }
        (HBackPorch | HSyncPlusBack | VBackPorch | VSyncPlusBack, _) if panel.mode.uses_syncs() => {
            return shift(panel, limit, excess);
        }
        (PixelClock | RefreshRate, false) | (LinePeriod, true) => {
            "the picture flickers or fades, or the panel shows nothing or cycles through solid \
             colours"
        }
        (PixelClock, true) => "pixels sparkle or smear, or there is no picture",
        (RefreshRate, true) | (LinePeriod, false) => {
            "lines have too little time to charge: the picture is pale or streaked"
        }
        (HActive | DeWidth | VActive, true) => "the picture is cut off or garbled",
        (HActive | DeWidth | VActive, false) => {
            "part of the screen is blank or repeats the picture"
        }
        (HSync, false) => "the panel may miss HSYNC: lines tear or slant",
        (VSync, false) => "the panel may miss VSYNC: the picture rolls",
        (HSync | VSyncToHSyncEnd, _) => {
            "the panel may misplace the start of a line or frame: the picture jitters or shifts"
        }
        (VSync, true) => "the pulse may reach into the picture, whose top is then lost",
        (_, true) => "the panel may take the long gap for a lost signal, and blank or flicker",
        _ if quantity.is_vertical() => {
            "the panel may not finish a frame: lines at the top or bottom are lost, or it rolls"
        }
        _ => "the panel may not finish a line: pixels at the sides are lost, or lines tear",
    };
    symptom.to_owned()
}

/// A panel that counts from the sync to its first pixel shows late data further along.
fn shift(panel: &Resolved, limit: &Limit, excess: i64) -> String {
    let is_vertical = limit.constraint.quantity.is_vertical();
    let (unit, directions) = if is_vertical {
        ("line", ["upwards", "downwards"])
    } else {
        ("pixel", ["to the left", "to the right"])
    };
    let count = excess.unsigned_abs();
    let distance = if count == 1 {
        format!("one {unit}")
    } else {
        format!("{count} {unit}s")
    };
    match (limit.constraint.relation, panel.scan) {
        (Relation::Exactly, Scan::Normal) => {
            format!(
                "the picture is {distance} off, {}",
                directions[usize::from(excess > 0)]
            )
        }
        (Relation::Exactly, _) => format!("the picture is {distance} off"),
        _ => format!("the picture may be shifted, or lose {unit}s at its edge"),
    }
}

/// Recognises a value that would be right if it were read in another way.
pub(super) fn likely_mistake(panel: &Resolved, limit: &Limit, timing: &Timing) -> Option<String> {
    let quantity = limit.constraint.quantity;
    let axis = if quantity.is_vertical() {
        &timing.v
    } else {
        &timing.h
    };
    let (sync, back) = (i64::from(axis.sync), i64::from(axis.back_porch));
    let printed = panel.rules.typical(quantity).map(|typical| typical.value);
    let (width, height) = (
        u32::from(panel.timing.h.active),
        u32::from(panel.timing.v.active),
    );
    let found = (u32::from(timing.h.active), u32::from(timing.v.active));
    let (per_clock, per_pixel) = panel.bus.map_or((1, 1), |bus| {
        (bus.pixels_per_clock(), bus.clocks_per_pixel())
    });
    match quantity {
        _ if limit.owner != Owner::Datasheet => None,
        HSyncPlusBack | VSyncPlusBack if printed == Some(back) && (1..=back).contains(&sync) => {
            Some(format!(
                "the pulse is counted twice: the datasheet's {back} includes it, so the back \
                 porch is {back} - {sync} = {}",
                back - sync
            ))
        }
        HBackPorch | VBackPorch if printed == Some(sync + back) && sync > 0 => Some(format!(
            "the pulse was subtracted, but the datasheet's {} does not include it",
            sync + back
        )),
        HActive if found == (height, width) => {
            Some("the width and the height are swapped".to_owned())
        }
        HActive if found.0 * u32::from(per_clock) == width * u32::from(per_pixel) => Some(
            "the timing counts clocks on the wire, where it must count the panel's pixels"
                .to_owned(),
        ),
        _ => None,
    }
}
