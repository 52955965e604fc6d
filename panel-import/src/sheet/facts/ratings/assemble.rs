//! Lays the ratings out as a draft's tables, and names those in doubt in its to-do list.

use panel_core::PinRole;
use panel_spec::sheet::Of;

use super::light::Light;
use super::rails::rail_of;
use super::{Fate, Home, Rating, Reading, Scope};
use crate::draft::{Backlight, Draft, Item, Row, Table, ToDo};
use crate::sheet::document::Place;
use crate::sheet::facts::drawings::pages_headed;
use crate::sheet::facts::flat::{Part, mentions};
use crate::sheet::facts::vet;
use crate::sheet::vocabulary::sections::OPERATING;

/// The to-do list names no more, and the file has them all.
const MOST_NAMES: usize = 6;
/// Each row that lint refuses costs a run of lint for every row, so a crowd is not tried.
const MOST_ROWS: usize = 400;

pub(super) fn add(draft: &mut Draft, mut readings: Vec<Reading>, light: Light, parts: &[Part]) {
    // A table in which nothing is a rating is about something else.
    let telling = readings.iter().filter(|it| it.fate != Fate::Comment);
    let tables: Vec<usize> = telling.filter_map(|it| it.rating.table).collect();
    readings.retain(|it| {
        it.fate != Fate::Comment || it.rating.table.is_some_and(|it| tables.contains(&it))
    });
    // So is most of the general specification.
    let is_general =
        |it: &Rating| !it.has_typical_column && it.symbol.is_empty() && it.scope == Scope::Unknown;
    readings.retain(|it| it.fate != Fate::Comment || !is_general(&it.rating));
    let rows = readings.iter_mut().filter(|it| it.fate == Fate::Row);
    rows.skip(MOST_ROWS)
        .for_each(|it| it.doubt("the sheet has too many ratings"));
    vet_with_lint(draft, &mut readings, light);
    lay_out(draft, &readings, light);
    list_doubts(draft, &readings);
    list_rails_without_voltage(draft, &readings, parts);
}

/// Puts each row that lint refuses in doubt.
fn vet_with_lint(draft: &Draft, readings: &mut [Reading], light: Light) {
    let plain = vet::with_plain_timing(draft);
    let objection = |rows: &[Reading]| {
        let mut trial = plain.clone();
        lay_out(&mut trial, rows, light);
        vet::objection(&trial)
    };
    let mut order: Vec<usize> = (0..readings.len()).collect();
    order.retain(|at| readings[*at].fate == Fate::Row);
    let all: Vec<Reading> = order.iter().map(|at| readings[*at].clone()).collect();
    if objection(&all).is_none() {
        return;
    }
    // An operating range outranks a rating that contradicts it, and a rail comes before the rows
    // that name it.
    order.sort_by_key(|at| {
        let Reading { home, row, .. } = &readings[*at];
        let names_a_rail =
            matches!(row.of, Of::SupplyCurrent(_)) || row.min.is_formula() || row.max.is_formula();
        (*home == Home::AbsoluteMaxima, names_a_rail)
    });
    let mut passed: Vec<Reading> = Vec::new();
    for at in order {
        passed.push(readings[at].clone());
        if let Some(why) = objection(&passed) {
            passed.pop();
            readings[at].doubt(why);
        }
    }
}

/// Each row goes to the table of its home that was printed where it was, and each comment to the
/// home of its table's first row.
fn lay_out(draft: &mut Draft, readings: &[Reading], light: Light) {
    for reading in readings {
        let rating = &reading.rating;
        let is_beside = |it: &&Reading| rating.table.is_some() && it.rating.table == rating.table;
        let beside = || readings.iter().filter(is_beside);
        let on_page = beside().filter(|it| it.rating.place.page == rating.place.page);
        let area = on_page.fold(rating.place.area, |area, it| {
            area.union(it.rating.place.area)
        });
        let place = Some(Place {
            area,
            ..rating.place.clone()
        });
        let first_row = beside().find(|it| it.fate == Fate::Row).map(|it| it.home);
        let (home, item) = match &reading.fate {
            Fate::Row => (reading.home, Item::Row(Box::new(reading.row.clone()))),
            Fate::Comment => (
                first_row.unwrap_or(Home::Electrical),
                Item::Comment(rating.text.clone()),
            ),
            Fate::Doubt(why) => {
                let text = format!("Left out, as {why}: {} ({})", rating.text, rating.place);
                (first_row.unwrap_or(Home::Electrical), Item::Comment(text))
            }
        };
        let (tables, title) = match home {
            Home::Electrical => (&mut draft.electrical, "Supplies"),
            Home::AbsoluteMaxima => (&mut draft.absolute_maxima, "Absolute maxima"),
            Home::Environment => (&mut draft.environment, "Temperatures"),
            Home::Backlight => {
                let ((kind, count), tables) = (light.kind_and_count(), Vec::new());
                let block = draft.backlight.get_or_insert(Backlight {
                    kind,
                    count,
                    tables,
                });
                (&mut block.tables, "Backlight")
            }
        };
        match tables.iter_mut().find(|table| table.place == place) {
            Some(table) => table.items.push(item),
            None => tables.push(Table {
                title: Some(title.to_owned()),
                place,
                items: vec![item],
                ..Table::default()
            }),
        }
    }
}

/// What the to-do list calls a row.
fn noun(reading: &Reading) -> String {
    let Row {
        of, symbol, name, ..
    } = &reading.row;
    let own = match of {
        Of::LedCurrent => "the LED current",
        Of::Supply if !symbol.is_empty() => symbol,
        _ if name.is_empty() => symbol,
        _ => return format!("`{name}`"),
    };
    match reading.home {
        Home::AbsoluteMaxima => format!("the absolute maximum of {own}"),
        _ => own.to_owned(),
    }
}

fn item(what: String, mut pages: Vec<u32>) -> ToDo {
    pages.sort_unstable();
    pages.dedup();
    ToDo {
        field: "electrical",
        what,
        pages,
    }
}

fn list_doubts(draft: &mut Draft, readings: &[Reading]) {
    let page = |it: &Reading| it.rating.place.page;
    let doubts = || {
        readings
            .iter()
            .filter(|it| matches!(it.fate, Fate::Doubt(_)))
    };
    let mut names: Vec<String> = Vec::new();
    for name in doubts().map(noun) {
        names.extend((!names.contains(&name)).then_some(name));
    }
    if names.len() > MOST_NAMES {
        let more = names.split_off(MOST_NAMES).len();
        names.push(format!("{more} more"));
    }
    if !names.is_empty() {
        let what = format!(
            "add the ratings that were left out as doubtful: {}",
            names.join(", ")
        );
        draft
            .doubts
            .push(item(what, doubts().filter_map(page).collect()));
    }
    let seen = readings
        .iter()
        .filter(|it| it.fate == Fate::Row && it.rating.is_from_picture);
    let pages: Vec<u32> = seen.filter_map(page).collect();
    if !pages.is_empty() {
        let what = "compare the ratings that are marked `Unverified` with their pictures";
        draft.doubts.push(item(what.to_owned(), pages));
    }
}

/// A supply pin that no row is for gets a row with no values, so that its absolute maximum and the
/// power sequence can name it.
fn list_rails_without_voltage(draft: &mut Draft, readings: &[Reading], parts: &[Part]) {
    let pins = draft.connectors.iter().take(1).flat_map(|it| &it.pins);
    let at_pins = pins
        .filter(|pin| pin.role == PinRole::Supply)
        .filter_map(rail_of);
    let mut rails: Vec<String> = Vec::new();
    for rail in at_pins {
        let is_known = rails.contains(&rail) || draft.rails().contains(&rail.as_str());
        let is_of_light = readings
            .iter()
            .any(|it| it.is(Home::Backlight, &Of::Supply) && it.row.symbol == rail);
        rails.extend((!is_known && !is_of_light).then_some(rail));
    }
    let is_rated = |rail: &&String| {
        readings
            .iter()
            .any(|it| it.is(Home::AbsoluteMaxima, &Of::Supply) && it.row.symbol == **rail)
    };
    let row = |rail: &String| {
        Item::Row(Box::new(Row {
            of: Of::Supply,
            symbol: rail.clone(),
            ..Row::default()
        }))
    };
    let items: Vec<Item> = rails.iter().filter(is_rated).map(row).collect();
    draft.electrical.extend((!items.is_empty()).then(|| Table {
        title: Some("Supplies whose voltage was not read".to_owned()),
        items,
        ..Table::default()
    }));
    rails.retain(|rail| {
        !readings
            .iter()
            .any(|it| matches!(it.fate, Fate::Doubt(_)) && noun(it) == *rail)
    });
    let pages = || {
        pages_headed(parts, &|heading| mentions(heading, OPERATING))
            .into_iter()
            .take(2)
            .collect::<Vec<_>>()
    };
    if !rails.is_empty() {
        draft.doubts.push(item(
            format!("add the voltage of {}", rails.join(", ")),
            pages(),
        ));
    } else if draft.electrical.is_empty() && !pages().is_empty() {
        draft.doubts.push(item(
            "add the supplies, none of which was read".to_owned(),
            pages(),
        ));
    }
}
