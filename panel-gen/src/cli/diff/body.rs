//! Size and temperature range.

use panel_core::{Celsius, Size};
use panel_spec::Resolved;
use panel_spec::cell::{Decimal, Round};

use super::finding::{Findings, Severity::*, Topic};
use super::range::{Outside, Range};

const TEMPERATURE: Outside = Outside {
    above: (Fails, "B is not rated for any of A's range"),
    below: (Fails, "B is not rated for any of A's range"),
    partly: (Depends, "B is not rated for all of A's range"),
};

/// Micrometres as a number of millimetres.
pub(super) fn mm(micrometres: impl Into<i128>) -> Decimal {
    Decimal::from_scaled(micrometres.into(), -3)
}

pub(super) fn compare(a: &Resolved, b: &Resolved, findings: &mut Findings) {
    let both = [a, b];
    let show = |size: &Size| format!("{} x {} mm", mm(size.width.um()), mm(size.height.um()));
    findings.compare(
        Topic::Outline,
        "outline",
        both.map(|panel| panel.outline),
        show,
        |a, b| {
            let is_larger = b.width > a.width || b.height > a.height;
            (
                Depends,
                if is_larger {
                    "B is larger, and may not fit"
                } else {
                    "B is smaller, so its mounting differs"
                },
            )
        },
    );
    let depth = |panel: &Resolved| {
        Some(
            panel
                .sheet
                .data
                .mechanics
                .as_ref()?
                .depth_mm
                .number()?
                .scaled(3, Round::Nearest),
        )
    };
    findings.compare(
        Topic::Outline,
        "depth",
        both.map(depth),
        |&depth| format!("{} mm", mm(depth)),
        |a, b| {
            if b > a {
                (Depends, "B is thicker, and may not fit")
            } else {
                (Harmless, "")
            }
        },
    );
    findings.compare(
        Topic::Outline,
        "active area",
        both.map(|panel| panel.active_area),
        show,
        |_, _| (Depends, "the bezel's opening may not match"),
    );
    for (subject, ratings) in [
        (
            "operating temperature",
            both.map(|panel| &panel.operating_temperature),
        ),
        (
            "storage temperature",
            both.map(|panel| &panel.storage_temperature),
        ),
    ] {
        let ranges = ratings.map(|rating| Range::new(rating, Celsius::degrees, 0, "°C"));
        findings.applied(Topic::Temperature, subject, ranges, &TEMPERATURE);
    }
}
