//! Finds the bus that a timing's counts and clock call for, and writes the rows for two links.

use panel_core::{Bus, Link, LvdsMapping};
use panel_spec::cell::{Content, Decimal, Dimension, Unit};
use panel_spec::sheet::Of;

use crate::draft::{Mark, Value};
use crate::sheet::table::alternatives::{Alternative, Counts};
use crate::sheet::table::meaning::{Axis, Meaning, Role};

/// The bus that the counts and the clock call for, with the reason if it is not the stated one.
pub(super) fn bus(
    timing: &mut Alternative,
    per_clock: f64,
    stated: Option<Bus>,
) -> (Option<Bus>, Option<Mark>) {
    let width = timing.resolution.0;
    let total = timing.total(timing.modes()[0], Axis::H);
    let is_thrice_as_long = total.is_some_and(|total| total > 3.0 * f64::from(width))
        && timing
            .typical(timing.modes()[0], Axis::H, Role::Active)
            .is_none();
    let (wanted, why) = match timing.counts {
        Counts::Colours => (
            Link::SerialRgb,
            format!("the table counts three clocks for each of {width} pixels"),
        ),
        Counts::PixelPairs => (
            Link::DualLvds,
            format!("the table counts half of the {width} pixels of a line"),
        ),
        Counts::Pixels if per_clock == 2.0 => (
            Link::DualLvds,
            "the printed clock is half of what the rates need".to_owned(),
        ),
        Counts::Pixels if Link::of(stated) == Link::SerialRgb => (
            Link::Parallel,
            "the table counts one clock for each pixel".to_owned(),
        ),
        Counts::Pixels if is_thrice_as_long => (
            Link::SerialRgb,
            format!("a line has about three clocks for each of {width} pixels"),
        ),
        Counts::Pixels => return (stated, None),
    };
    let has_active_row = timing.printed_active(Axis::H).is_some();
    let bus = match (wanted, stated) {
        (_, Some(bus)) if bus.link() == wanted => return (stated, None),
        (Link::DualLvds, Some(Bus::Lvds(mapping))) => Bus::DualLvds(mapping),
        (Link::DualLvds, None) if has_active_row || per_clock == 2.0 => {
            Bus::DualLvds(LvdsMapping::Unknown)
        }
        _ => {
            if let Some(row) = timing.first_row(|entry| matches!(entry.count(), Some((Axis::H, _))))
            {
                let edit = "set `bus` in `interface` to the bus that the table is for, or correct \
                    the rows, then delete this row's `question`";
                row.ask(&format!("{why}, which does not suit the bus"), edit);
            }
            return (stated, None);
        }
    };
    (Some(bus), Some(Mark::Derived(why)))
}

/// Writes the rows of a dual-link panel as the format has them: the clock of one link, and counts
/// that are either that link's clocks or the whole line's pixels.
pub(super) fn to_one_link(timing: &mut Alternative, per_clock: f64) {
    let is_whole_clock = per_clock / timing.counts.per_pixel() == 1.0;
    let width = f64::from(timing.resolution.0);
    for entry in &mut timing.entries {
        let counts_across = matches!(
            entry.meaning,
            Meaning::Count(Axis::H, _) | Meaning::Signal([Of::DeWidth])
        );
        if counts_across {
            let is_whole_line = timing.counts == Counts::Pixels || entry.typical() == Some(width);
            entry.unit = Unit::parse(if is_whole_line { "pixel" } else { "clock" });
        } else if is_whole_clock && entry.is_clock() {
            let is_period = entry.unit.dimension == Some(Dimension::Time);
            for value in [&mut entry.row.min, &mut entry.row.typ, &mut entry.row.max] {
                halve_clock(value, is_period);
            }
        }
    }
}

fn halve_clock(value: &mut Value, is_period: bool) {
    let Content::Number(printed) = value.entry.content else {
        return;
    };
    let two = Decimal::from_scaled(2, 0);
    if let Some(of_one_link) = if is_period {
        printed.times(two)
    } else {
        printed.over(two)
    } {
        let why = format!("one of two links: the sheet prints {printed} for the whole panel");
        *value = Value::marked(&of_one_link.to_string(), Mark::Derived(why));
    }
}
