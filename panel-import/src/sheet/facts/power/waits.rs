//! The waits on the pages of the power sequence: rows of a table, or lines such as `0 < t1 ≤ 20 ms`.

use std::rc::Rc;

use panel_spec::cell::{Content, Decimal, Dimension, Entry, Round, Unit};

use crate::draft::{Mark, Row, Value};
use crate::sheet::facts::flat::{self, Part, each_row};
use crate::sheet::facts::pattern::Pattern;
use crate::sheet::table::cells;
use crate::sheet::table::grid::{PrintedRow, PrintedValues};

const MOST_WAITS: usize = 40;

static SYMBOL: Pattern = Pattern::new(r"^[Tt]_?(?:\d{1,2}|[A-Za-z][A-Za-z0-9_]{0,6})$");

/// The table of a sequence may stand overleaf from its drawing.
pub(super) fn read(parts: &[Part], pages: &[u32]) -> Vec<Row> {
    let on = |page: u32| {
        let rows = each_row(parts).filter(|(part, _)| part.page == Some(page));
        let waits = rows.flat_map(|(_, row)| {
            let mut waits = of_table(row);
            if waits.is_empty() {
                waits = of_inequalities(&row.text);
            }
            waits.into_iter().map(|wait| placed(wait, row))
        });
        waits.collect::<Vec<Row>>()
    };
    let mut waits: Vec<Row> = pages.iter().flat_map(|page| on(*page)).collect();
    // Only a table goes on over further pages, and it numbers its waits on.
    let number = |row: &Row| row.symbol.get(1..).and_then(|it| it.parse::<u32>().ok());
    for page in pages.last().into_iter().flat_map(|last| last + 1..last + 3) {
        let more = on(page);
        let highest = waits.iter().filter_map(number).max();
        let goes_on = |first: u32| highest.map_or(waits.is_empty(), |it| it + 1 == first);
        if !more.first().and_then(number).is_some_and(goes_on) {
            break;
        }
        waits.extend(more);
    }
    let is_once = |row: &Row| waits.iter().filter(|it| it.symbol == row.symbol).count() == 1;
    if waits.iter().all(is_once) {
        waits.sort_by_key(|row| number(row).unwrap_or(u32::MAX));
    }
    waits.truncate(MOST_WAITS);
    waits
}

fn placed(mut wait: Row, row: &flat::Row) -> Row {
    let why = format!("read from a picture on {}", row.place);
    for value in [&mut wait.min, &mut wait.typ, &mut wait.max] {
        value.mark = row.is_from_picture.then(|| Mark::Unverified(why.clone()));
    }
    wait.place = Some(row.place.clone());
    wait
}

/// Shorter times are those of a bus.
fn is_of_a_wait(unit: &Unit) -> bool {
    unit.dimension == Some(Dimension::Frames)
        || unit.dimension == Some(Dimension::Time) && unit.exponent >= -6
}

/// A row such as `T1 | Reset to display on | ≥10 | ms`, whose column of values has an odd title.
fn untitled(row: &flat::Row) -> Option<PrintedRow> {
    let [symbol, name, value, unit] = &row.fields[..] else {
        return None;
    };
    let mut values = PrintedValues::default();
    values.cells.typ.clone_from(&value.text);
    (name.text.contains(' ') && SYMBOL.matches(&symbol.text)).then(|| PrintedRow {
        names: vec![name.text.clone()],
        sets: vec![values],
        unit: unit.text.clone(),
        ..PrintedRow::default()
    })
}

/// One wait for each set of columns, since a long table may stand in two halves side by side.
fn of_table(row: &flat::Row) -> Vec<Row> {
    let Some(printed) = row.printed.clone().or_else(|| untitled(row).map(Rc::new)) else {
        return Vec::new();
    };
    if row.key.contains("response") {
        return Vec::new();
    }
    let texts = || row.fields.iter().map(|field| field.text.as_str());
    let symbols = texts().map(|text| text.replace(' ', ""));
    let symbols =
        symbols.filter(|it| SYMBOL.matches(it) && !["TBD", "Time", "time"].contains(&it.as_str()));
    let mut symbols: Vec<String> = symbols.collect();
    if printed.sets.len() == 1 && !printed.symbol.is_empty() {
        symbols = vec![printed.symbol.replace(' ', "")];
    }
    let units: Vec<Unit> = texts().map(cells::unit).filter(is_of_a_wait).collect();
    let names = printed
        .names
        .iter()
        .chain([&printed.note])
        .filter(|name| name.contains(' '));
    let name = names
        .filter(|_| printed.sets.len() == 1)
        .find(|name| !name.starts_with("Note"));
    let wait = |(at, (set, symbol)): (usize, (&PrintedValues, String))| {
        let mut texts = set.cells.clone();
        if let Some(least) = set.cells.typ.strip_prefix(['≥', '≧', '>']) {
            (texts.min, texts.typ) = (least.trim().to_owned(), String::new());
        } else if let Some(most) = set.cells.typ.strip_prefix(['≤', '≦', '<']) {
            (texts.max, texts.typ) = (most.trim().to_owned(), String::new());
        }
        let read = texts.map(|text| cells::value(text));
        let own = read.iter().find_map(|(_, unit)| unit.clone());
        let above = Some(cells::unit(&printed.unit_above)).filter(|_| printed.unit.is_empty());
        let unit = own
            .or(units.get(at).or(units.first()).cloned())
            .or(above)
            .filter(is_of_a_wait)?;
        let is_number = |it: &&(Entry, _)| matches!(it.0.content, Content::Number(_));
        let is_sound = read
            .iter()
            .all(|it| is_number(&it) || it.0.content == Content::Blank)
            && read
                .iter()
                .all(|(_, own)| own.as_ref().is_none_or(|own| *own == unit));
        let values = read.map(|(entry, _)| Value {
            entry: entry.clone(),
            mark: None,
        });
        (is_sound && read.iter().any(|it| is_number(&it))).then(|| Row {
            symbol,
            name: name.cloned().unwrap_or_default(),
            min: values.min,
            typ: values.typ,
            max: values.max,
            unit: unit.name,
            ..Row::default()
        })
    };
    printed
        .sets
        .iter()
        .zip(symbols)
        .enumerate()
        .filter_map(wait)
        .collect()
}

/// Each `0 ≤ T1 ≤ 10 ms`, `200 ms ≤ T3` or `t2 ≥ 200 ms` of a line.
fn of_inequalities(line: &str) -> Vec<Row> {
    static WAIT: Pattern = Pattern::new(concat!(
        r"(?:(\d+(?:\.\d+)?) ?((?i:[mµu]?s(?:ec)?))? ?[<≤≦＜]=? ?)?",
        r"\b([Tt] ?(?:\d{1,2}|[A-Za-z]{1,4}\d?))",
        r"(?: ?([<≤≦＜>≥≧＞])=? ?(\d+(?:\.\d+)?) ?((?i:[mµu]?s(?:ec)?))\b)?"
    ));
    if !line.contains(['<', '≤', '≦', '＜', '>', '≥', '≧', '＞']) {
        return Vec::new();
    }
    let wait = |text: &str| {
        let found = WAIT.captures(text)?;
        let group = |at: usize| found.get(at).map_or("", |it| it.as_str());
        let [before, after] = [2, 6].map(|at| Unit::parse(group(at)));
        let unit = [&after, &before].into_iter().find(|it| is_of_a_wait(it))?;
        // The lower bound takes the unit of the upper one.
        let lower = cells::value(group(1)).0;
        let lower = match lower.content {
            Content::Number(number) if is_of_a_wait(&before) => {
                let billionths = number.scaled(before.exponent - unit.exponent + 9, Round::Up);
                Value::printed(&Decimal::from_scaled(billionths, -9).to_string())
            }
            _ => Value {
                entry: lower,
                mark: None,
            },
        };
        let (min, max) = match group(4).starts_with(['>', '≥', '≧', '＞']) {
            true => (Value::printed(group(5)), Value::default()),
            false => (lower, Value::printed(group(5))),
        };
        Some(Row {
            symbol: group(3).replace(' ', ""),
            min,
            max,
            unit: unit.name.clone(),
            ..Row::default()
        })
    };
    WAIT.all(line).into_iter().filter_map(wait).collect()
}
