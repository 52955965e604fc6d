//! The heights with which ESPHome's `mipi_rgb` starts.
//!
//! It asks ESP-IDF for a bounce buffer of ten lines, and ESP-IDF refuses one that does not divide
//! the frame. So a panel of 272 lines is driven as one of 280, and ignores the last eight.

use panel_core::{Constraint, Mode, Quantity, Relation, Timing};
use panel_spec::timing::{Aims, Limit, Owner, Problem, mhz};
use panel_spec::{Diagnostic, Resolved};

#[cfg(feature = "read")]
use crate::consumers::limits::{Limits, OtherHeight};

const BOUNCE_LINES: u16 = 10;
const LOWEST_CLOCK_HZ: u32 = 4_000_000;

#[cfg(feature = "read")]
pub(crate) const LIMITS: Limits = Limits {
    of: "ESPHome",
    refusals: &[refusal, clock_refusal],
    other_height: Some(OtherHeight {
        stands_for: |sent, own| {
            sent.is_multiple_of(BOUNCE_LINES) && sent.abs_diff(own) < BOUNCE_LINES
        },
        fitted,
        gives_way,
    }),
};

pub(super) fn clock_refusal(timing: &Timing) -> Option<String> {
    let asked = timing.pixel_clock.hz();
    (asked < LOWEST_CLOCK_HZ).then(|| {
        format!(
            "ESPHome takes a pixel clock of at least {}, not {}",
            mhz(LOWEST_CLOCK_HZ),
            mhz(asked)
        )
    })
}

/// Why ESPHome does not start with this timing, if it does not.
pub(crate) fn refusal(timing: &Timing) -> Option<String> {
    (!timing.v.active.is_multiple_of(BOUNCE_LINES))
        .then(|| format!("ESPHome starts only with a height that {BOUNCE_LINES} divides"))
}

/// The least height that starts and covers a panel of this one.
fn height_that_starts(height: u16) -> Option<u16> {
    height.checked_next_multiple_of(BOUNCE_LINES)
}

/// The panel's timing with a height that starts.
pub(super) fn fitted(panel: &Resolved) -> Result<Timing, Diagnostic> {
    padded(panel, &panel.timing).or_else(|no_room| match panel.mode.uses_de() {
        false => cropped(&panel.timing).ok_or(no_room),
        true => Err(no_room),
    })
}

/// Whether a limit does not hold for a padded frame.
fn gives_way(limit: &Limit) -> bool {
    let quantity = limit.constraint.quantity;
    quantity == Quantity::VActive || (limit.owner == Owner::Board && quantity.is_vertical())
}

/// The last lines become front porch. A panel that reads no DE gets the same signals as before.
fn cropped(timing: &Timing) -> Option<Timing> {
    let lost = timing.v.active % BOUNCE_LINES;
    let mut cropped = *timing;
    cropped.v.active -= lost;
    cropped.v.front_porch = timing.v.front_porch.checked_add(lost)?;
    (cropped.v.active > 0).then_some(cropped)
}

/// The timing nearest to this one that has such a height, and keeps the panel's other limits. The
/// added lines come out of the blanking, as far as those limits allow.
fn padded(panel: &Resolved, timing: &Timing) -> Result<Timing, Diagnostic> {
    let height = height_that_starts(timing.v.active).unwrap_or(u16::MAX);
    let mut aimed = *timing;
    aimed.v.active = height;
    aimed.v.front_porch = timing
        .v
        .front_porch
        .saturating_sub(height - timing.v.active);
    let mut aims = Aims::near(&aimed, (timing.h.active, height));
    aims.v.total = timing.v.total().into();

    let limits = panel.rules.limits.iter().chain(panel.hardware_limits());
    let mut limits: Vec<Limit> = limits.filter(|it| !gives_way(it)).cloned().collect();
    let own = |quantity, relation, bound| {
        Limit::new(
            Owner::Controller,
            "ESPHome",
            Constraint::new(quantity, relation, bound),
        )
    };
    for part in [Quantity::VFrontPorch, Quantity::VSync, Quantity::VBackPorch] {
        limits.push(own(part, Relation::AtLeast, part.of(timing).min(1)));
    }
    // With no DE, this sum places the picture.
    if panel.mode == Mode::Sync {
        let sum = Quantity::VSyncPlusBack;
        limits.push(own(sum, Relation::Exactly, sum.of(timing)));
    }
    let problem = Problem {
        limits,
        aims,
        refresh: None,
    };
    problem
        .solve(Some(&[timing.pixel_clock.hz()]))
        .map_err(|conflict| {
            let message = format!(
                "{}, and the panel has no room for {height} lines",
                refusal(timing).unwrap_or_default()
            );
            let rows = conflict
                .conflict
                .iter()
                .filter(|limit| limit.owner == Owner::Datasheet);
            rows.fold(Diagnostic::error(message), |error, limit| {
            error.note(limit.to_string(), limit.location())
        })
        .hint("`--waive` lets the timing break a row; `arduino-gfx` and `esp-idf` take any height")
        })
}
