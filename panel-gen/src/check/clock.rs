//! Judges the clock that the board makes when it is asked for the configuration's.

use panel_core::hal::Driver;
use panel_core::{Basis, Hertz, Quantity, Timing};
use panel_spec::clock::{LibraryClock, Software};
use panel_spec::timing::{Limit, Owner, mhz};
use panel_spec::{Resolved, clock, load};

use super::configuration::Values;
use super::limits::{self, has_tree};
use super::violation::Violation;

/// A clock counts as made if it is within one part in this many of the one that was asked for. That
/// leaves room for a driver's rounding, and moves 60 Hz by at most 0.3 Hz.
const TOLERANCE: u64 = 200;

/// The first limit that a timing keeps at its own clock, and breaks at this one.
fn newly_broken(panel: &Resolved, timing: &Timing, hz: u32) -> Option<Limit> {
    let made = Timing {
        pixel_clock: Hertz::new(hz),
        ..*timing
    };
    let mut limits = limits::all(panel).into_iter();
    limits.find(|limit| {
        limit.owner != Owner::Board
            && limit.constraint.holds(timing)
            && !limit.constraint.holds(&made)
    })
}

fn has_driver(panel: &Resolved, driver: Driver) -> bool {
    panel
        .clocking
        .iter()
        .any(|clocking| clocking.driver() == driver)
}

pub(super) fn is_zephyr_elcdif(panel: &Resolved, values: &Values) -> bool {
    values.stated.software == Some(Software::Zephyr) && has_driver(panel, Driver::Elcdif)
}

/// On an ESP32-S3, the clock of a library that has its own source and its own sum.
pub(super) fn of_library(panel: &Resolved, values: &Values) -> Option<LibraryClock> {
    let software = values
        .stated
        .software
        .filter(|_| has_driver(panel, Driver::Esp32s3))?;
    software.library_clock(values.timing.pixel_clock.hz())
}

pub(super) fn violation(panel: &Resolved, values: &Values) -> Option<Violation> {
    let timing = &values.timing;
    let clocking = panel.clocking.as_ref().filter(|_| has_tree(panel))?;
    let asked = timing.pixel_clock.hz();
    let library = of_library(panel, values).map(|library| library.hz);
    let made = library.or_else(|| clocking.clock_for(asked));
    let broken = made.and_then(|made| newly_broken(panel, timing, made));
    let is_close = |made: u32| u64::from(made.abs_diff(asked)) * TOLERANCE <= asked.into();
    if made.is_some_and(is_close) && broken.is_none() {
        return None;
    }
    let result = made.map_or("no clock".to_owned(), mhz);
    let found = format!("{}, of which the board makes {result}", mhz(asked));
    let symptom = match &broken {
        Some(limit) => format!("the clock that results breaks a limit: {limit}"),
        None => "the panel runs at another clock and refresh rate than the configuration says"
            .to_owned(),
    };
    let around: Vec<String> = clocking.clocks_around(asked).into_iter().map(mhz).collect();
    Some(Violation {
        owner: Owner::Controller,
        quantity: Some(Quantity::PixelClock),
        value: Some(asked.into()),
        bound: made.map(i64::from),
        basis: Basis::Derived,
        hint: (!around.is_empty())
            .then(|| format!("the nearest that it makes: {}", around.join(" and "))),
        ..Violation::in_words(
            "pixel clock",
            &found,
            "a clock that the board can make",
            &symptom,
        )
    })
}

/// With no controller the chip is not known. This says where one that the configuration may be for
/// would make an illegal clock.
pub(super) fn gaps(panel: &Resolved, values: &Values) -> Vec<String> {
    let asked = values.timing.pixel_clock.hz();
    let chips: Vec<(&str, &str, Option<u32>)> = match values.stated.software {
        _ if has_tree(panel) || panel.dsi.is_some() => Vec::new(),
        Some(Software::RaspberryPi) => {
            let models = load::raspberry_pi_clocks(asked).into_iter();
            models
                .map(|model| (model.models, model.controller, Some(model.hz)))
                .collect()
        }
        Some(Software::Zephyr) => vec![("i.MX RT10xx", "imxrt-elcdif", clock::zephyr_imxrt(asked))],
        Some(Software::EspIdf) => {
            let mut as_asked = panel.clone();
            as_asked.timing = values.timing;
            let made = as_asked.esp_idf_clock(clock::ESP_IDF_DEFAULT_SOURCE);
            vec![("ESP32-S3", "esp32s3", made)]
        }
        Some(library @ (Software::Esphome | Software::OnEspIdf(_) | Software::LovyanGfx)) => {
            let made = library.library_clock(asked).map(|clock| clock.hz);
            vec![("ESP32-S3", "esp32s3", made)]
        }
        Some(Software::Rockchip) | None => Vec::new(),
    };
    let gap = |(chip, controller, made): (&str, &str, Option<u32>)| {
        let limit = newly_broken(panel, &values.timing, made?)?;
        Some(format!(
            "the clock that the chip makes, which `--controller {controller}` judges: on the \
             {chip} it is {}, and breaks a limit: {limit}",
            mhz(made?)
        ))
    };
    chips.into_iter().filter_map(gap).collect()
}
