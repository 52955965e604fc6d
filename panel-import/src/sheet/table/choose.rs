//! Chooses the timings that are for this panel, and tells them apart.

use panel_core::{Bus, Link};

use super::alternatives::{Alternative, Counts};
use super::entry::Entry;
use super::meaning::{Axis, Role};
use super::wording::words;
use super::{Known, Remarks};
use crate::draft::{Question, ToDo};

/// Keeps the timings for the panel's resolution and bus, the default first. A pasted table's other
/// resolutions stay too, since the user chose it. Empty if nothing gives the resolution.
pub(super) fn for_the_panel(
    all: Vec<Alternative>,
    known: &Known,
    is_pasted: bool,
    remarks: &mut Remarks,
) -> Vec<Alternative> {
    let own_resolution = || {
        let first = all
            .iter()
            .find(|timing| timing.own_resolution().is_some())?;
        Some(whole_resolution(first, first.own_resolution()?, known.bus))
    };
    let Some(resolution) = known.resolution.or_else(own_resolution) else {
        return Vec::new();
    };
    let wanted = Link::of(known.bus);
    let rank = |timing: &Alternative| {
        let counts = timing.fit(resolution)?;
        let suits_bus = match counts {
            Counts::Colours => wanted == Link::SerialRgb,
            Counts::PixelPairs => wanted == Link::DualLvds,
            Counts::Pixels => wanted != Link::SerialRgb && Link::of(timing.bus) != Link::SerialRgb,
        };
        let is_lvds = |bus: Bus| bus.lvds_mapping().is_some();
        let is_for_other_bus = known
            .bus
            .zip(timing.bus)
            .is_some_and(|(a, b)| is_lvds(a) != is_lvds(b));
        Some((suits_bus, !is_for_other_bus))
    };
    let best = all.iter().filter_map(rank).max();
    let (mut chosen, mut others) = (Vec::new(), Vec::new());
    for mut timing in all {
        match (timing.fit(resolution), timing.own_resolution()) {
            (Some(counts), _) if rank(&timing) == best => {
                (timing.resolution, timing.counts) = (resolution, counts);
                chosen.push(timing);
            }
            (None, _) if best.is_none() && chosen.is_empty() => {
                timing.resolution = resolution;
                ask_about_the_resolution(&mut timing);
                chosen.push(timing);
            }
            (None, Some(own)) if is_pasted && best.is_some() => {
                timing.resolution = own;
                others.push(timing);
            }
            (fit, own) => {
                let what = match (fit, own) {
                    (None, Some((width, height))) => format!("{width}x{height}"),
                    (None, None) => "another resolution".to_owned(),
                    (Some(_), _) => "another bus, or a compressed picture".to_owned(),
                };
                if let Some(first) = timing.entries.first() {
                    remarks.omitted.push(format!(
                        "{}: a timing table for {what}",
                        first.passage.place
                    ));
                }
            }
        }
    }
    if known.resolution.is_none() {
        chosen.iter_mut().for_each(ask_if_half_of_a_line);
    }
    chosen.extend(others);
    chosen
}

/// The resolution of a table whose rows may count one link's clocks, or a serial bus's.
fn whole_resolution(
    timing: &Alternative,
    (width, height): (u32, u32),
    bus: Option<Bus>,
) -> (u32, u32) {
    match Link::of(bus.or(timing.bus)) {
        Link::DualLvds if width <= height => (2 * width, height),
        Link::SerialRgb if width % 3 == 0 && width > 2 * height => (width / 3, height),
        _ => (width, height),
    }
}

/// Half of a large landscape panel's line passes for a nearly square portrait panel, which is rare.
fn ask_if_half_of_a_line(timing: &mut Alternative) {
    let (width, height) = timing.resolution;
    let is_suspect = height >= 720 && width < height && 10 * width >= 6 * height;
    let is_titled = timing.titled_resolution().is_some();
    let is_common = matches!(
        (width, height),
        (600, 800) | (768, 1024) | (800, 1280) | (1200, 1920) | (1536, 2048)
    );
    let row = timing.first_row(|entry| entry.count() == Some((Axis::H, Role::Active)));
    if let Some(row) = row.filter(|_| is_suspect && !is_common && !is_titled) {
        let why = format!(
            "the panel is {width}x{height}, or {}x{height} with two links",
            2 * width
        );
        row.ask(
            &why,
            "import again with --resolution, or delete this `question` if the file's is right",
        );
    }
}

fn ask_about_the_resolution(timing: &mut Alternative) {
    let (width, height) = timing.resolution;
    let own = timing
        .own_resolution()
        .map(|(width, height)| format!("{width}x{height}"));
    let why = format!(
        "this table is for {}, and the panel is {width}x{height}",
        own.as_deref().unwrap_or("another size")
    );
    let edit =
        "correct `resolution` or replace the rows with this panel's, then delete this `question`";
    let is_other_size = |entry: &Entry| match entry.count() {
        Some((Axis::H, Role::Active)) => entry.typical() != Some(width.into()),
        Some((Axis::V, Role::Active)) => entry.typical() != Some(height.into()),
        _ => false,
    };
    if let Some(row) = timing.first_row(is_other_size) {
        row.ask(&why, edit);
    }
}

/// Names the timings of one resolution after their refresh rates, and puts the one nearest to
/// 60 Hz first. If the rates do not tell them apart, the user has to.
pub(super) fn name_variants(timings: &mut [Alternative], remarks: &mut Remarks) {
    /// Tables for one nominal rate differ by less.
    const LEAST_STEP_HZ: f64 = 8.0;
    for same_size in timings
        .chunk_by_mut(|a, b| a.resolution == b.resolution)
        .filter(|all| all.len() > 1)
    {
        if same_size.len() == 2 && same_size.iter().all(|timing| timing.strap.is_some()) {
            name_after_strap(same_size, remarks);
            continue;
        }
        let rates: Option<Vec<f64>> = same_size.iter().map(|timing| timing.refresh_hz).collect();
        let mut rates = rates.unwrap_or_default();
        rates.sort_by(f64::total_cmp);
        let are_apart = !rates.is_empty()
            && rates
                .windows(2)
                .all(|pair| pair[1] - pair[0] >= LEAST_STEP_HZ);
        for (index, timing) in same_size.iter_mut().enumerate() {
            timing.variant = Some(match timing.refresh_hz.filter(|_| are_apart) {
                Some(hz) => format!("{hz:.0}hz"),
                None => format!("table-{}", index + 1),
            });
        }
        if are_apart {
            same_size.sort_by_key(|timing| (timing.refresh_hz.unwrap_or(0.0) - 60.0).abs() as u32);
            continue;
        }
        let place = same_size[1]
            .entries
            .first()
            .map(|entry| entry.passage.place.clone());
        remarks.ask(Question {
            what: "this table gives another timing than the one before it, and nothing shows \
                which is for this panel"
                .to_owned(),
            edit: "delete the tables whose `variant` is not for it, then delete this \
                line"
                .to_owned(),
            place,
        });
    }
}

/// Names two timings after the level of the pin that selects them. The one with the shorter frame
/// is made for the panel's own size, and comes first.
fn name_after_strap(timings: &mut [Alternative], remarks: &mut Remarks) {
    timings.sort_by_key(|timing| timing.total(timing.modes()[0], Axis::V).map(|it| it as u32));
    let mut uses = Vec::new();
    for timing in timings.iter_mut() {
        let Some((pin, is_high)) = &timing.strap else {
            continue;
        };
        let level = if *is_high { "high" } else { "low" };
        let variant = format!("{}-{level}", words(pin).concat());
        uses.push(match uses.is_empty() {
            true => format!("tie {pin} {level}"),
            false => format!("tie it {level} and give `--variant {variant}`"),
        });
        timing.variant = Some(variant);
    }
    let pages = timings[0]
        .entries
        .iter()
        .find_map(|it| it.passage.place.page);
    remarks.to_do.push(ToDo {
        field: "timing",
        what: uses.join(", or "),
        pages: pages.into_iter().collect(),
    });
}
