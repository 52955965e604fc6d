//! Tells the pixel clock from the other clocks that a timing table may give, by the totals.

use panel_core::{Bus, Mode};
use panel_spec::cell::{Content, Decimal, Unit};
use panel_spec::sheet::Of;

use super::rates::{Rates, STATED_SLACK, is_near};
use crate::draft::{Mark, Value};
use crate::sheet::table::alternatives::Alternative;
use crate::sheet::table::entry::Entry;
use crate::sheet::table::meaning::Meaning;

const LANE_RATE: Meaning = Meaning::Signal(&[Of::LaneRate]);

/// The fewest and the most bits that DSI sends for a pixel. A burst may be twice as fast.
const BITS: (f64, f64) = (16.0, 24.0);

/// The fewest and the most lanes that a bus may have, if it may be DSI.
fn lanes(bus: Option<Bus>) -> Option<(f64, f64)> {
    match bus {
        None | Some(Bus::Dsi(0)) => Some((1.0, 4.0)),
        Some(Bus::Dsi(lanes)) => Some((lanes.into(), lanes.into())),
        Some(_) => None,
    }
}

/// Whether lanes of this rate can carry the pixels, and are not far too fast for them.
fn suits(bits_a_second: f64, pixel_hz: f64, (fewest, most): (f64, f64)) -> bool {
    let bits = bits_a_second / pixel_hz;
    bits * most >= BITS.0 * (1.0 - STATED_SLACK) && bits * fewest < 1.9 * BITS.1
}

/// A clock that does not give the refresh rate is the lane clock, if it suits the one that does.
/// Otherwise the user has to choose between the two.
pub(super) fn tell_apart(timing: &mut Alternative, mode: Option<Mode>, bus: Option<Bus>) {
    let rates = Rates::of(timing, mode);
    let Some(frame) = rates.line.zip(rates.frame).map(|(h, v)| h * v) else {
        return;
    };
    let hertz = |entry: &Entry| {
        entry
            .hertz()
            .filter(|_| entry.holds_in(mode) && !entry.is_open())
    };
    let fits = |hz: f64| match rates.refresh {
        Some(stated) => is_near(hz / frame, stated, STATED_SLACK),
        None => (50.0..=70.0).contains(&(hz / frame)),
    };
    let pixel = timing.entries.iter().find_map(|entry| {
        let hz = hertz(entry).filter(|hz| fits(*hz))?;
        Some((hz, entry.passage.text.clone()))
    });
    let prints_the_rate = timing.entries.iter().any(|it| it.meaning == LANE_RATE);
    let is_dsi = matches!(bus, Some(Bus::Dsi(_))) || prints_the_rate;
    let mut derived = None;
    for entry in timing.entries.iter_mut().filter(|entry| entry.is_sure()) {
        let Some(hz) = hertz(entry).filter(|hz| !fits(*hz)) else {
            continue;
        };
        // Twice or half of the clock may be that of two links, and thrice that of a serial bus.
        let is_lane_clock = lanes(bus).is_some_and(|lanes| match &pixel {
            Some((pixel_hz, _)) => {
                (is_dsi || hz > 2.5 * pixel_hz) && suits(2.0 * hz, *pixel_hz, lanes)
            }
            None => {
                lanes.0 == lanes.1 && rates.refresh.is_some() && fits(2.0 * hz * lanes.0 / BITS.1)
            }
        });
        if let Some(refresh) = rates.refresh.filter(|_| is_lane_clock && pixel.is_none()) {
            let why = "the totals at the stated rate, since the printed clock is the lanes'";
            let mut clock = row_in_mhz(
                entry.table,
                (frame * refresh) as i128,
                Mark::Derived(why.to_owned()),
            );
            clock.modes.clone_from(&entry.modes);
            derived = Some(clock);
        }
        match &pixel {
            _ if is_lane_clock
                && (prints_the_rate || entry.meaning != Meaning::Rate(Of::Clock)) =>
            {
                entry.meaning = Meaning::Unrelated;
            }
            _ if is_lane_clock => to_lane_rate(entry),
            Some((pixel_hz, row)) if !(0.67..1.5).contains(&(hz / pixel_hz)) => entry.ask(
                &format!(
                    "this clock gives {:.2} Hz with the totals, and `{row}` gives {:.2} Hz",
                    hz / frame,
                    pixel_hz / frame
                ),
                "delete this line if the other row is the pixel clock, or else delete that row and \
                 this `question`",
            ),
            _ => {}
        }
    }
    timing.entries.splice(..0, derived);
}

/// A typical clock that no row prints.
fn row_in_mhz(table: usize, hz: i128, mark: Mark) -> Entry {
    let mut entry = Entry::comment(table, &Default::default());
    (entry.meaning, entry.unit, entry.row.place) =
        (Meaning::Rate(Of::Clock), Unit::parse("MHz"), None);
    entry.row.typ = Value::marked(&Decimal::from_scaled(hz, -6).to_string(), mark);
    entry
}

/// A lane sends a bit at each edge of its clock.
fn to_lane_rate(entry: &mut Entry) {
    let exponent = entry.unit.exponent;
    for value in [&mut entry.row.min, &mut entry.row.typ, &mut entry.row.max] {
        if let Content::Number(clock) = value.entry.content {
            let hz = clock.scaled(exponent, panel_spec::cell::Round::Nearest);
            let why = format!("twice the lane clock of {clock} {}", entry.unit.name);
            *value = Value::marked(
                &Decimal::from_scaled(2 * hz, -6).to_string(),
                Mark::Derived(why),
            );
        }
    }
    (entry.meaning, entry.unit) = (LANE_RATE, Unit::parse("Mbps"));
}

/// A bit rate is a comment unless it is plainly that of one DSI lane, since it must not stop the
/// timing.
pub(super) fn vet_lane_rates(timing: &mut Alternative, bus: Option<Bus>) {
    let rates = Rates::of(timing, timing.modes()[0]);
    let pixel_hz = rates
        .clock
        .or_else(|| Some(rates.line? * rates.frame? * rates.refresh.unwrap_or(60.0)));
    for entry in timing
        .entries
        .iter_mut()
        .filter(|it| it.meaning == LANE_RATE)
    {
        let figures = [entry.min(), entry.typical(), entry.max()];
        let figures: Vec<f64> = figures.into_iter().flatten().collect();
        let is_possible = figures.is_sorted() && figures.iter().all(|it| (4e7..=5e9).contains(it));
        let is_of_a_lane = lanes(bus).is_some_and(|lanes| {
            let both = entry.typical().zip(pixel_hz);
            // Limits that are too slow for the picture are copied from another part's sheet.
            let fastest = entry.max().zip(pixel_hz);
            both.is_none_or(|(rate, pixel_hz)| suits(rate, pixel_hz, lanes))
                && fastest.is_none_or(|(rate, pixel_hz)| rate * lanes.1 >= pixel_hz * BITS.1)
        });
        if !is_possible || !is_of_a_lane || entry.has_formula() || !entry.is_sure() {
            (entry.meaning, entry.row.question, entry.doubt) = (Meaning::Unrelated, None, None);
        }
    }
}

/// Makes the user's clock the typical one. The sheet's limits stay.
pub(super) fn set(timing: &mut Alternative, hz: i128) {
    let is_rate =
        |entry: &&mut Entry| matches!(entry.meaning, Meaning::Rate(_)) && !entry.row.is_exact;
    for entry in timing.entries.iter_mut().filter(is_rate) {
        entry.set_typical_aside();
    }
    let Some(first) = timing.entries.first() else {
        return;
    };
    let mark = Mark::Assumed("given with --clock".to_owned());
    timing.entries.insert(0, row_in_mhz(first.table, hz, mark));
}
