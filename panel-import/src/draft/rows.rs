//! Lays out tables, rows and values as RON, so that no text can leave its string or comment.

use std::fmt::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::{Item, Mark, Question, Row, Table, Value};
use crate::sheet::document::Place;

/// Writes one entry of a list of tables.
pub(super) fn table(f: &mut impl Write, table: &Table, indent: &str) -> fmt::Result {
    let modes = (!table.modes.is_empty()).then(|| format!("{:?}", table.modes));
    let fields = [
        ("title", table.title.as_deref().map(quoted)),
        ("section", page(&table.place).as_deref().map(quoted)),
        ("modes", modes),
        (
            "resolution",
            table.resolution.map(|size| format!("{size:?}")),
        ),
        ("variant", table.variant.as_deref().map(quoted)),
    ];
    writeln!(f, "{indent}(")?;
    for (name, value) in fields {
        if let Some(value) = value {
            writeln!(f, "{indent}    {name}: {value},")?;
        }
    }
    writeln!(f, "{indent}    rows: [")?;
    let rows: Vec<_> = table.rows().map(|row| row_fields(row, table)).collect();
    let mut rows = aligned(&rows).into_iter();
    for item in &table.items {
        let line = match item {
            Item::Row(_) => rows.next().unwrap_or_default(),
            Item::Comment(text) => format!("// {}", one_line(text)),
        };
        writeln!(f, "{indent}        {line}")?;
    }
    writeln!(f, "{indent}    ],\n{indent}),")
}

/// A row's fields. The first six have a column each, so an empty one keeps its place.
pub(super) fn row_fields(row: &Row, table: &Table) -> Vec<String> {
    let mut fields = vec![
        format!("of: {:?}", row.of),
        text_field("symbol", &row.symbol),
        value_field("min", &row.min),
        value_field(if row.is_exact { "exactly" } else { "typ" }, &row.typ),
        value_field("max", &row.max),
        text_field("unit", &row.unit),
    ];
    let own_page = page(&row.place).filter(|own| Some(own) != page(&table.place).as_ref());
    let question = row.question.as_ref().map(question);
    let rest = [
        text_field("name", &row.name),
        text_field("condition", &row.condition),
        String::from(if row.descends() {
            "descending: true"
        } else {
            ""
        }),
        text_field("assumed", row.assumed.as_deref().unwrap_or_default()),
        text_field("overruled", row.overruled.as_deref().unwrap_or_default()),
        text_field("section", &own_page.unwrap_or_default()),
        text_field("note", &row.note),
        text_field("question", &question.unwrap_or_default()),
    ];
    fields.extend(rest.into_iter().filter(|field| !field.is_empty()));
    fields
}

/// `page 11`, if the source has pages.
pub(super) fn page(place: &Option<Place>) -> Option<String> {
    Some(format!("page {}", place.as_ref()?.page?))
}

/// What is unclear and where, then `; ` and the edit. The format splits it at the first `; `.
pub(super) fn question(question: &Question) -> String {
    let place = question.place.as_ref().map(Place::to_string);
    let place = place.filter(|place| !place.is_empty());
    let prefix = place.map(|place| format!("{place}: ")).unwrap_or_default();
    let what = one_line(&format!("{prefix}{}", question.what)).replace("; ", ", ");
    format!("{}; {}", what.trim_end_matches(';'), question.edit)
}

/// `name: "text"`, or nothing if there is no text.
pub(super) fn text_field(name: &str, text: &str) -> String {
    if text.is_empty() {
        return String::new();
    }
    format!("{name}: {}", quoted(text))
}

/// `name: "value"` with its mark, or nothing if the value is blank.
pub(super) fn value_field(name: &str, cell: &Value) -> String {
    if cell.is_blank() {
        return String::new();
    }
    format!("{name}: {}", value(cell))
}

pub(super) fn value(value: &Value) -> String {
    marked(&quoted(&value.entry.to_string()), &value.mark)
}

/// RON text inside its mark.
pub(super) fn marked(ron: &str, mark: &Option<Mark>) -> String {
    match mark {
        None => ron.to_owned(),
        Some(Mark::Derived(why)) => format!("Derived({ron}, {})", quoted(why)),
        Some(Mark::Assumed(why)) => format!("Assumed({ron}, {})", quoted(why)),
        Some(Mark::Unverified(why)) => format!("Unverified({ron}, {})", quoted(why)),
    }
}

/// Rows whose first fields line up. A long field does not widen its column, and the fields after
/// it are not lined up.
pub(super) fn aligned(rows: &[Vec<String>]) -> Vec<String> {
    const COLUMNS: usize = 6;
    const LONG: usize = 40;
    let width = |column: usize| {
        let lengths = rows
            .iter()
            .filter_map(|row| row.get(column))
            .map(|field| field.width());
        lengths
            .filter(|length| (1..=LONG).contains(length))
            .max()
            .map_or(0, |length| length + 2)
    };
    let widths: Vec<usize> = (0..COLUMNS).map(width).collect();
    let line = |row: &Vec<String>| {
        let lined_up = row.iter().take_while(|field| field.width() <= LONG).count();
        let padded = row.iter().enumerate().map(|(column, field)| {
            let field = if field.is_empty() {
                String::new()
            } else {
                format!("{field}, ")
            };
            let width = widths.get(column).filter(|_| column < lined_up);
            let padding = width.map_or(0, |width| width.saturating_sub(field.width()));
            field + &" ".repeat(padding)
        });
        format!(
            "({}),",
            padded.collect::<String>().trim_end_matches([',', ' '])
        )
    };
    rows.iter().map(line).collect()
}

/// Text that cannot leave a `//` comment.
pub(super) fn one_line(text: &str) -> String {
    text.replace('\t', " | ")
        .replace(char::is_control, " ")
        .trim_end()
        .to_owned()
}

pub(super) fn quoted(text: &str) -> String {
    format!(
        "\"{}\"",
        one_line(text).replace('\\', "\\\\").replace('"', "\\\"")
    )
}
