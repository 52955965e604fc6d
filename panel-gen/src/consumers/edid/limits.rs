//! What a detailed timing descriptor can hold, and what to change when a timing does not fit.

use panel_core::{Axis, Hertz, Quantity, Timing};
use panel_spec::timing::{Limit, Owner, amount, mhz, noun};
use panel_spec::{Diagnostic, Resolved};

use super::layout::{ACROSS, CLOCK, CLOCK_STEP_HZ, DOWN};
use crate::page::Page;

/// Decoders take a slower clock for a sign of a broken block.
const CLOCK_MIN_HZ: u32 = 10_000_000;
const CLOCK_MAX_HZ: u32 = CLOCK.largest() as u32 * CLOCK_STEP_HZ;
const H_PULSE_MAX: u16 = ACROSS.sync.largest();
const V_PULSE_MAX: u16 = DOWN.sync.largest();
const SIZE_MAX: u16 = ACROSS.active.largest();
/// Linux ignores a mode with a shorter side.
const ACTIVE_MIN: u16 = 64;

/// Each count with its least and its greatest value. `edid-decode` fails a porch of 0.
const COUNTS: [(Quantity, u16, u16); 10] = [
    (Quantity::HActive, ACTIVE_MIN, SIZE_MAX),
    (Quantity::VActive, ACTIVE_MIN, SIZE_MAX),
    (Quantity::HBlanking, 3, SIZE_MAX),
    (Quantity::VBlanking, 3, SIZE_MAX),
    (Quantity::HFrontPorch, 1, H_PULSE_MAX),
    (Quantity::HSync, 1, H_PULSE_MAX),
    (Quantity::HBackPorch, 1, SIZE_MAX),
    (Quantity::VFrontPorch, 1, V_PULSE_MAX),
    (Quantity::VSync, 1, V_PULSE_MAX),
    (Quantity::VBackPorch, 1, SIZE_MAX),
];

/// The panel's timing, with its clock at one of EDID's steps.
pub(super) fn fit(page: &mut Page<'_>) -> Result<Timing, Diagnostic> {
    let panel = page.panel;
    let hz = panel.timing.pixel_clock.hz();
    check_clock(panel, hz)?;
    check_counts(panel)?;

    let below = hz - hz % CLOCK_STEP_HZ;
    let mut steps = [hz.next_multiple_of(CLOCK_STEP_HZ), below];
    steps.sort_by_key(|step| step.abs_diff(hz));
    let is_legal = |step: &u32| broken_limit(panel, &at_clock(panel, *step)).is_none();
    let Some(step) = steps.into_iter().find(is_legal) else {
        let message = format!(
            "EDID holds the clock in steps of 10 kHz, and neither step beside {} is legal",
            mhz(hz)
        );
        return Err(Diagnostic::error(message).hint(clock_hint(panel, steps[0])));
    };
    if step != hz {
        let (exact, held) = (mhz(hz), mhz(step));
        let message = format!("EDID holds the clock in steps of 10 kHz, so {exact} becomes {held}");
        page.warnings.push(Diagnostic::warning(message));
    }
    Ok(at_clock(panel, step))
}

fn at_clock(panel: &Resolved, hz: u32) -> Timing {
    Timing {
        pixel_clock: Hertz::new(hz),
        ..panel.timing
    }
}

/// A limit of the panel or the controller. The board's own choices can be changed.
fn broken_limit<'a>(panel: &'a Resolved, timing: &Timing) -> Option<&'a Limit> {
    let mut limits = panel.rules.limits.iter().chain(panel.hardware_limits());
    limits.find(|limit| limit.owner != Owner::Board && !limit.constraint.holds(timing))
}

/// Says that a change gives a timing that EDID holds, and whether the panel allows it.
fn proposal(panel: &Resolved, change: &str, timing: &Timing) -> String {
    match broken_limit(panel, timing) {
        None => format!("{change} would fit, and the datasheet allows it"),
        Some(limit) => format!("{change} would fit, but breaks {limit}"),
    }
}

fn clock_hint(panel: &Resolved, hz: u32) -> String {
    let change = format!("`--clock {}`", mhz(hz).replace(' ', ""));
    proposal(panel, &change, &at_clock(panel, hz))
}

fn check_clock(panel: &Resolved, hz: u32) -> Result<(), Diagnostic> {
    let nearest = hz.clamp(CLOCK_MIN_HZ, CLOCK_MAX_HZ);
    if nearest == hz {
        return Ok(());
    }
    let [given, min, max] = [hz, CLOCK_MIN_HZ, CLOCK_MAX_HZ].map(mhz);
    let message = format!("the pixel clock is {given}, and EDID holds {min} to {max}");
    Err(Diagnostic::error(message).hint(clock_hint(panel, nearest)))
}

/// The first count that does not fit, with its range.
fn misfit(timing: &Timing) -> Option<(Quantity, u16, u16)> {
    let is_outside = |&(quantity, min, max): &(Quantity, u16, u16)| {
        !(i64::from(min)..=i64::from(max)).contains(&quantity.of(timing))
    };
    COUNTS.into_iter().find(is_outside)
}

fn check_counts(panel: &Resolved) -> Result<(), Diagnostic> {
    let Some((quantity, min, max)) = misfit(&panel.timing) else {
        return Ok(());
    };
    let (what, value) = (noun(quantity), amount(quantity, quantity.of(&panel.timing)));
    let error = Diagnostic::error(format!(
        "the {what} is {value}, and EDID holds {min} to {max}"
    ));
    let moved = Timing {
        h: with_moved_pulse(panel.timing.h, H_PULSE_MAX),
        v: with_moved_pulse(panel.timing.v, V_PULSE_MAX),
        ..panel.timing
    };
    if misfit(&moved).is_some() {
        return Err(error.hint("the targets `modeline` and `dts` have no such limit"));
    }
    let mut fields = Vec::new();
    for (name, old, new) in [
        ("h", panel.timing.h, moved.h),
        ("v", panel.timing.v, moved.v),
    ] {
        if old != new {
            fields.push(format!("{name}_front_porch: {}", new.front_porch));
            fields.push(format!("{name}_sync: {}", new.sync));
            fields.push(format!("{name}_back_porch: {}", new.back_porch));
        }
    }
    let change = format!("a board file with `pinned: ({})`", fields.join(", "));
    Err(error.hint(proposal(panel, &change, &moved)))
}

/// The same blanking, in which the back porch takes what the front porch and the sync cannot hold.
fn with_moved_pulse(axis: Axis, max: u16) -> Axis {
    let blanking = u16::try_from(axis.blanking()).unwrap_or(u16::MAX);
    let sync = axis.sync.min(blanking.saturating_sub(2)).clamp(1, max);
    let porches = blanking.saturating_sub(sync);
    let front_porch = axis.front_porch.min(porches.saturating_sub(1));
    let front_porch = front_porch.clamp(1, max);
    Axis {
        front_porch,
        sync,
        back_porch: porches.saturating_sub(front_porch),
        ..axis
    }
}
