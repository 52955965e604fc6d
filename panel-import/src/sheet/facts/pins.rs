//! Reads pin tables, which may stand in two halves side by side and run over several pages.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;

use panel_core::PinRole;
use panel_spec::sheet::Direction;

use super::flat::{Field, Part, Row, key, mentions};
use super::pin_names::{name_and_remark, numbers, spread};
use super::roles;
use crate::draft::{Connector, Pin};
use crate::sheet::document::Place;
use crate::sheet::vocabulary::columns::{PIN_DESCRIPTION, PIN_DIRECTION, PIN_NAME, PIN_NUMBER};
use crate::sheet::vocabulary::is_in;
use crate::sheet::vocabulary::pins::OF_A_CHIP;

const MOST_UNREAD_ROWS: usize = 8;

/// The connectors, with the signal connector first, and a remark on each gap or misprint.
pub(super) fn connectors(parts: &[Part]) -> (Vec<Connector>, Vec<String>) {
    let mut lists: Vec<List> = Vec::new();
    for part in parts {
        let mut has_heading = false;
        for (at, row) in part.rows.iter().enumerate() {
            if let Some(half) = unheaded(&part.rows[at..]).filter(|_| !has_heading) {
                let awaits_pins = lists
                    .last()
                    .is_some_and(|list| list.pins.is_empty() && list.last_page == part.page);
                if !awaits_pins && !mentions(&part.rows[0].key, OF_A_CHIP) {
                    has_heading = true;
                    lists.push(List::new(vec![half], part));
                }
            }
            let halves = halves(row, part.is_table);
            if !halves.is_empty() {
                has_heading = true;
                lists.push(List::new(halves, part));
            } else if let Some(list) = lists.last_mut() {
                list.take(part, row, has_heading);
            }
        }
    }
    let (mut connectors, mut remarks) = (Vec::new(), Vec::new());
    for list in joined(lists).into_iter().filter(List::is_of_pins) {
        let unread = list
            .unread
            .iter()
            .map(|row| format!("Not read as a pin: {row}."));
        remarks.extend(unread.take(MOST_UNREAD_ROWS));
        match (1..)
            .zip(list.pins.keys())
            .find(|(expected, number)| expected != *number)
        {
            Some((missing, _)) => remarks.push(format!(
                "Left out, as its pin {missing} was not found: the pin table on {}.",
                list.place
            )),
            None => connectors.push(Connector {
                pins: list.pins.into_values().collect(),
                place: Some(list.place),
                ..Connector::default()
            }),
        }
    }
    if connectors.is_empty()
        && let Some((place, _)) = unnumbered(parts)
    {
        remarks.push(format!(
            "Left out, as its numbers are not text: the pin table on {place}."
        ));
    }
    // A mechanical drawing repeats the pin table, without the descriptions and often with other
    // names for the signals. Only its first column may have been read.
    let described = |connector: &Connector| connector.pins.iter().any(|pin| !pin.note.is_empty());
    connectors.sort_by_key(|connector| Reverse((connector.pins.len(), described(connector))));
    connectors.dedup_by(|later, first| {
        let pairs = first.pins.iter().zip(&later.pins);
        let same = pairs.filter(|(a, b)| key(&a.name) == key(&b.name)).count();
        match first.pins.len() == later.pins.len() {
            true => same * 3 >= first.pins.len() && !described(later),
            false => same >= 10 && same * 10 >= later.pins.len() * 9,
        }
    });
    for (number, connector) in (1..).zip(&mut connectors) {
        connector.name = format!("CN{number}");
        roles::refine(&mut connector.pins, number == 1);
        remarks.extend(roles::fill_misprinted_bits(&mut connector.pins));
    }
    (connectors, remarks)
}

/// The pins of a table whose first column is empty, since its numbers are drawn as shapes. They
/// make no connector, but they tell which rails have a pin. Each has the number 0.
pub(super) fn unnumbered(parts: &[Part]) -> Option<(Place, Vec<Pin>)> {
    let pin = |row: &Row| match &row.fields[..] {
        [number, name, ..] if number.text.is_empty() => Some(Pin {
            number: 0,
            name: name.text.clone(),
            name_mark: None,
            role: roles::role(&name.text, "", None),
            direction: None,
            note: String::new(),
        }),
        _ => None,
    };
    parts.iter().filter(|part| part.is_table).find_map(|part| {
        let rows = part.rows.iter().map(pin).skip_while(Option::is_none);
        let pins: Vec<Pin> = rows.collect::<Option<_>>()?;
        let has = |role: PinRole| pins.iter().any(|pin| pin.role == role);
        let is_of_module = has(PinRole::Ground) && has(PinRole::Supply) && has(PinRole::Anode);
        is_of_module.then(|| (part.place(), pins))
    })
}

/// Where the columns of one half of a table lie across the page.
#[derive(Clone)]
struct Half {
    number: Range<f32>,
    name: Range<f32>,
    direction: Option<Range<f32>>,
    description: Option<Range<f32>>,
}

/// The halves that a row of headings starts. Any other row gives none.
fn halves(row: &Row, is_ruled: bool) -> Vec<Half> {
    if row.key.len() > 160 || !(mentions(&row.key, PIN_NAME) || mentions(&row.key, PIN_DESCRIPTION))
    {
        return Vec::new();
    }
    let headings = if is_ruled {
        row.fields.clone()
    } else {
        unruled_headings(row)
    };
    let word = |field: &Field| key(&field.text).replace(['.', '#', ':'], "");
    // A title may be repeated in a second language.
    let is_title = |titles: &str, field: &Field| {
        let word = word(field);
        let english = word
            .split(|c: char| !c.is_ascii())
            .next()
            .unwrap_or_default();
        is_in(titles, &word)
            || is_in(titles, english)
            || is_in(titles, english.trim_end_matches("pin"))
    };
    let is_number = |field: &Field| is_title(PIN_NUMBER, field);
    let span = |field: &Field| field.area.left..field.area.right;
    let half = |columns: &[Field]| {
        let (number, rest) = columns
            .split_first()
            .filter(|(first, _)| is_number(first))?;
        let description = rest
            .iter()
            .find(|field| mentions(&word(field), PIN_DESCRIPTION));
        let name = rest.iter().take(2).find(|field| is_title(PIN_NAME, field));
        let is_direction = |field: &&Field| is_title(PIN_DIRECTION, field);
        Some(Half {
            number: span(number),
            name: span(name.or(description.filter(|_| word(number).contains("pin")))?),
            direction: rest.iter().find(is_direction).map(span),
            description: description.map(span),
        })
    };
    headings
        .chunk_by(|_, next| !is_number(next))
        .filter_map(half)
        .collect()
}

/// The columns of rows that start with the pins 1, 2 and 3, under headings that say nothing.
fn unheaded(rows: &[Row]) -> Option<Half> {
    let numbers = rows
        .iter()
        .take(3)
        .filter_map(|row| Some(row.fields.first()?.text.as_str()));
    let [number, name, rest @ ..] = &rows.first()?.fields[..] else {
        return None;
    };
    let span = |field: &Field| field.area.left..field.area.right;
    let longest = rest.iter().max_by_key(|field| field.text.len());
    (numbers.eq(["1", "2", "3"]) && name.text.len() <= 12).then(|| Half {
        number: span(number),
        name: span(name),
        direction: None,
        description: longest.map(span),
    })
}

/// A line's words as headings, each reaching halfway to the next.
fn unruled_headings(row: &Row) -> Vec<Field> {
    const WIDEST_SPACE: f32 = 6.0;
    let phrases = row
        .fields
        .chunk_by(|a, b| b.area.left - a.area.right < WIDEST_SPACE);
    let phrase = |words: &[Field]| {
        let mut phrase = words[0].clone();
        phrase.text = words.iter().map(|word| word.text.as_str()).collect();
        phrase.area.right = words[words.len() - 1].area.right;
        phrase
    };
    let mut headings: Vec<Field> = phrases.map(phrase).collect();
    for at in 1..headings.len() {
        let between = headings[at - 1].area.right.midpoint(headings[at].area.left);
        // A description starts well to the left of its centred heading.
        let between = between.min(headings[at - 1].area.right + 24.0);
        (headings[at - 1].area.right, headings[at].area.left) = (between, between);
    }
    if let [first, .., last] = &mut headings[..] {
        (first.area.left, last.area.right) = (first.area.left - 12.0, f32::MAX);
    }
    headings
}

/// The pins under one row of headings.
struct List {
    halves: Vec<Half>,
    pins: BTreeMap<u16, Pin>,
    /// The rows under its headings that have a number and gave no pin.
    unread: Vec<String>,
    place: Place,
    last_page: Option<u32>,
}

impl List {
    fn new(halves: Vec<Half>, part: &Part) -> Self {
        Self {
            halves,
            pins: BTreeMap::new(),
            unread: Vec::new(),
            place: part.place(),
            last_page: part.page,
        }
    }

    fn has(&self, number: u16) -> bool {
        self.pins.contains_key(&number)
    }

    /// Takes a row's pins. Outside the table that has the headings, only the next number counts.
    fn take(&mut self, part: &Part, row: &Row, is_under_headings: bool) {
        if part.page > self.last_page.map(|page| page + 1) {
            return;
        }
        for half in self.halves.clone() {
            let within = |span: &Range<f32>| {
                let fields = row
                    .fields
                    .iter()
                    .filter(|field| span.contains(&field.middle()));
                fields
                    .map(|field| field.text.as_str())
                    .filter(|text| !text.is_empty())
                    .collect::<Vec<_>>()
            };
            // A ruled name may have a group's label beside it.
            let names = within(&half.name);
            let name = match part.is_table {
                true => names
                    .last()
                    .map(|name| (*name).to_owned())
                    .unwrap_or_default(),
                false => names.join(" "),
            };
            let next = self.pins.keys().last().map_or(1, |last| last + 1);
            let printed = within(&half.number).concat();
            // A misread number is taken to be the next, which the rows after it confirm or refute.
            let is_misread = row.is_from_picture && is_under_headings && !printed.is_empty();
            let Some(numbers) = numbers(&printed).or_else(|| is_misread.then(|| vec![next])) else {
                if is_under_headings && printed.starts_with(char::is_numeric) && !name.is_empty() {
                    self.unread
                        .push(format!("{printed} | {name} ({})", row.place));
                }
                continue;
            };
            let is_next =
                numbers[0] == 1 && self.pins.is_empty() || self.has(numbers[0].saturating_sub(1));
            let is_plausible = part.is_table || name.len() <= 20;
            if name.is_empty()
                || self.has(numbers[0])
                || !(is_under_headings || is_next && is_plausible)
            {
                continue;
            }
            let text = |span: &Option<Range<f32>>| span.as_ref().map(|span| within(span).join(" "));
            let description =
                text(&half.description).filter(|text| !text.is_empty() && *text != name);
            let direction = text(&half.direction).and_then(|text| direction(&text));
            let (name, remark) = name_and_remark(&name, row.is_from_picture);
            let description = match description {
                Some(description) if !remark.is_empty() => format!("{description} ({remark})"),
                description => description.unwrap_or(remark),
            };
            let names = spread(&name, numbers.len());
            for (number, name) in numbers.into_iter().zip(names) {
                let pin = Pin {
                    number,
                    role: roles::role(&name, &description, direction),
                    name,
                    name_mark: part.found(row, ()).mark(),
                    direction,
                    note: description.chars().take(160).collect(),
                };
                self.pins.insert(number, pin);
            }
            self.last_page = part.page;
        }
    }

    /// Other numbered lists have a column of names too, but none of them is a ground or a light.
    fn is_of_pins(&self) -> bool {
        let is_sign = |pin: &Pin| {
            matches!(
                pin.role,
                PinRole::Ground | PinRole::Anode | PinRole::LampHot
            )
        };
        // A chip's list of wiring resistances numbers its buses as one.
        let is_bus = |pin: &Pin| pin.name.contains(":0]");
        self.pins.len() >= 2 && self.pins.values().any(is_sign) && !self.pins.values().any(is_bus)
    }
}

/// Joins each list that does not start at pin 1 to the one before it, whose headings it repeats.
fn joined(lists: Vec<List>) -> Vec<List> {
    let mut whole: Vec<List> = Vec::new();
    for list in lists {
        match whole.last_mut() {
            Some(last) if list.pins.keys().all(|&number| !last.has(number)) => {
                last.pins.extend(list.pins);
                last.unread.extend(list.unread);
            }
            _ => whole.push(list),
        }
    }
    whole
}

fn direction(text: &str) -> Option<Direction> {
    match key(text).as_str() {
        "i" | "in" | "input" => Some(Direction::In),
        "o" | "out" | "output" => Some(Direction::Out),
        "i/o" | "io" => Some(Direction::InOut),
        _ => None,
    }
}

/// The pages with the headings of a pin table.
pub(super) fn pages(parts: &[Part]) -> Vec<u32> {
    let is_pins = |part: &&Part| {
        part.rows
            .iter()
            .any(|row| !halves(row, part.is_table).is_empty())
    };
    let mut pages: Vec<u32> = parts
        .iter()
        .filter(is_pins)
        .filter_map(|part| part.page)
        .collect();
    pages.dedup();
    pages
}
