//! The rows of every table of values, each with what the headings above it say.

use panel_spec::cell::{Dimension, Unit};

use super::{Rating, Scope, Topic, rail};
use crate::sheet::facts::flat::{Part, Row, key, mentions};
use crate::sheet::table::grid::{PrintedRow, PrintedValues};
use crate::sheet::table::{Triple, cells, titles, wording};
use crate::sheet::vocabulary::ratings::{CURRENT, OPERATION, STORAGE, TEMPERATURE, VOLTAGE};
use crate::sheet::vocabulary::sections::{ABSOLUTE, BACKLIGHT, NOT_THE_DISPLAY, OPERATING};

/// What the headings down to some line say.
#[derive(Clone, Default)]
struct Section {
    number: Vec<u32>,
    scope: Scope,
    topic: Topic,
    /// That of the heading which set the scope.
    page: Option<u32>,
}

#[derive(Default)]
struct Sections {
    /// The numbered ones that are open, outermost first.
    open: Vec<Section>,
    current: Section,
}

impl Sections {
    fn take(&mut self, text: &str, heading: &str, page: Option<u32>) {
        let text = wording::plain(text);
        if !titles::is_title(&text) && !text.starts_with('(')
            || text.starts_with(char::is_lowercase)
        {
            return;
        }
        let is_known = [ABSOLUTE, OPERATING, BACKLIGHT]
            .iter()
            .any(|it| mentions(heading, it));
        // A numbered note is a sentence, and starts no section.
        let number = titles::section_number(&text).filter(|_| is_known || !text.ends_with('.'));
        if let Some(number) = &number {
            let is_outer = |it: &Section| number.starts_with(&it.number) && *number != it.number;
            self.open.retain(is_outer);
            self.current = Section {
                number: number.clone(),
                ..self.open.last().cloned().unwrap_or_default()
            };
        }
        let outer_topic = self.open.last().map(|it| it.topic).unwrap_or_default();
        let own = &mut self.current;
        // A caption may be copied from another table, so it does not end the absolute maxima.
        let is_caption = heading.trim_start_matches(['<', '[']).starts_with("table");
        if mentions(heading, ABSOLUTE) {
            (own.scope, own.topic, own.page) = (Scope::Absolute, outer_topic, page);
        } else if mentions(heading, OPERATING) && !is_caption {
            (own.scope, own.topic) = (Scope::Operating, outer_topic);
        }
        if mentions(heading, BACKLIGHT) {
            own.topic = Topic::Backlight;
        } else if mentions(heading, NOT_THE_DISPLAY) && number.is_some() {
            let is_both = heading.contains("electrical") && heading.contains("optical");
            own.topic = if is_both { Topic::Module } else { Topic::Other };
        } else if mentions(heading, "mipi dsi d-phy") && own.topic == Topic::Module {
            own.topic = Topic::Lanes;
        } else if heading.contains("lcd") && text.starts_with(|c: char| c == '(' || c.is_numeric())
        {
            own.topic = Topic::Module;
        }
        self.open.extend(number.map(|_| own.clone()));
    }
}

pub(super) fn read(parts: &[Part]) -> Vec<Rating> {
    let (mut sections, mut table, mut ratings) = (Sections::default(), 0, Vec::new());
    for part in parts {
        if let Some(heading) = part.heading() {
            sections.take(&part.rows[0].text, heading, part.page);
        }
        let Section {
            scope, topic, page, ..
        } = sections.current;
        let has_ended = scope == Scope::Absolute && part.page > page.map(|page| page + 1);
        for row in &part.rows {
            table += usize::from(row.is_heading);
            let Some(printed) = row.printed.as_ref().filter(|_| topic != Topic::Other) else {
                continue;
            };
            let rating = |values| Rating {
                table: Some(table),
                scope: if has_ended { Scope::Unknown } else { scope },
                topic,
                ..rating(row, printed, values)
            };
            ratings.extend(sets(printed).into_iter().map(rating));
        }
    }
    ratings
}

/// One set of values for use and one for storage, or else one set. Ragged rules can part that into
/// several, which is a fault only if two of them differ.
fn sets(printed: &PrintedRow) -> Vec<(PrintedValues, Option<String>)> {
    let is_titled = |set: &PrintedValues| {
        [OPERATION, STORAGE]
            .iter()
            .any(|words| mentions(&key(&set.title), words))
    };
    if printed.sets.len() == 2 && printed.sets.iter().all(is_titled) {
        return printed.sets.iter().map(|set| (set.clone(), None)).collect();
    }
    let (mut one, mut fault) = (PrintedValues::default(), None);
    for set in &printed.sets {
        one.has_typical_column |= set.has_typical_column;
        let Triple { min, typ, max } = &mut one.cells;
        for (own, cell) in [min, typ, max].into_iter().zip(set.cells.iter()) {
            if own.is_empty() || cells::is_dash(own) {
                own.clone_from(cell);
            } else if own != cell && !cell.is_empty() && !cells::is_dash(cell) {
                fault = Some("it has several sets of values".to_owned());
            }
        }
    }
    // A range may stand in one cell across the columns.
    let cells = &mut one.cells;
    let range = cells
        .typ
        .split_once('~')
        .filter(|_| cells.min.is_empty() && cells.max.is_empty());
    if let Some((min, max)) = range {
        (cells.min, cells.max) = (min.trim().to_owned(), max.trim().to_owned());
        cells.typ.clear();
    }
    vec![(one, fault)]
}

fn rating(
    row: &Row,
    printed: &PrintedRow,
    (values, fault): (PrintedValues, Option<String>),
) -> Rating {
    let (mut names, mut symbol) = (printed.names.clone(), printed.symbol.clone());
    let is_rail = |word: &&str| rail(word, false).is_some();
    if symbol.is_empty() {
        // Without a heading of its own, the symbol is the last cell before the values.
        let has_others = names.len() > 1;
        let last = names.pop_if(|last| has_others && last.len() <= 8 && !last.contains(' '));
        let mut words = names.iter().flat_map(|name| name.split([' ', '(', ')']));
        symbol = last
            .or_else(|| words.find(is_rail).map(str::to_owned))
            .unwrap_or_default();
    }
    // A column of symbols may have a condition beside the symbol.
    let is_symbol = |it: &mut String| {
        it.starts_with(['I', 'V']) && it.len() <= 6 && it.chars().all(|c| c.is_ascii_uppercase())
    };
    if names.len() > 1
        && !symbol.starts_with(['I', 'V'])
        && let Some(own) = names.pop_if(is_symbol)
    {
        names.push(std::mem::replace(&mut symbol, own));
    }
    names.insert(0, values.title.clone());
    let name = names.join(" ").trim_matches([' ', '-']).to_owned();
    let (unit, assumed) = unit(&key(&name), printed, &values);
    Rating {
        name,
        symbol: symbol.replace([' ', ','], ""),
        cells: values.cells.clone(),
        has_typical_column: values.has_typical_column,
        unit,
        key: row.key.clone(),
        text: row.quoted(),
        place: row.place.clone(),
        is_from_picture: row.is_from_picture,
        fault: printed.fault.clone().or(fault),
        assumed,
        ..Rating::default()
    }
}

/// The unit in its own cell, after a value, or merged with the one above. `name` is a key.
fn unit(name: &str, printed: &PrintedRow, values: &PrintedValues) -> (Unit, Option<String>) {
    let after_value = values.cells.iter().find_map(|cell| cells::value(cell).1);
    let own = Some(cells::unit(&printed.unit)).filter(|unit| !unit.name.is_empty());
    let above = Some(cells::unit(&printed.unit_above)).filter(|unit| match unit.dimension {
        Some(Dimension::Voltage) => mentions(name, VOLTAGE),
        Some(Dimension::Current) => mentions(name, CURRENT),
        _ => false,
    });
    let unit = after_value.or(own).or(above).unwrap_or_default();
    // Few fonts name their sign for degrees.
    let is_unread = unit.dimension.is_none() && unit.name.chars().count() <= 2;
    let usual = match () {
        () if name.contains("life") && unit.dimension == Some(Dimension::Lines) => {
            return (Unit::parse("h"), None);
        }
        () if mentions(name, TEMPERATURE) && is_unread && unit.name.ends_with(['C', 'c']) => {
            return (Unit::parse("°C"), None);
        }
        () if name.contains("life") && unit.name.is_empty() => "h",
        () if mentions(name, TEMPERATURE) && is_unread && !mentions(&unit.name, "F K %") => "°C",
        () => return (unit, None),
    };
    let why = format!("the unit is missing or unreadable, and taken to be {usual}");
    (Unit::parse(usual), Some(why))
}
