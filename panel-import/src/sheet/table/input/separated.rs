//! Reads tab-separated text, CSV and Markdown as one grid.

use std::ops::Range;

use panel_spec::cell::Dimension;

use super::{MAX_LINE_BYTES, text_area};
use crate::sheet::document::{Cell, Edges, Grid, Text};
use crate::sheet::table::cells;
use crate::sheet::table::grid::heading;
use crate::sheet::table::wording::plain;

const SEPARATORS: [char; 4] = ['\t', '|', ';', ','];
/// No table has more. The rest of a longer record is its last cell.
const MAX_COLUMNS: usize = 100;

/// One row, which may run over several lines.
struct Record {
    fields: Vec<String>,
    span: Range<usize>,
    line: usize,
    has_open_quote: bool,
}

/// The separator under which some record of `text` is a table's heading.
pub(super) fn separator(text: &str) -> Option<char> {
    SEPARATORS.into_iter().find(|&separator| {
        let is_heading = |record: Record| {
            let fields: Vec<String> = record.fields.iter().map(|field| plain(field)).collect();
            heading::is_heading(&fields)
        };
        let mut rows = records(text, separator).filter(|record| record.fields.len() > 1);
        text.contains(separator) && rows.any(is_heading)
    })
}

/// Every record as a row, or the place of a quote that is never closed.
pub(super) fn grid(text: &str, separator: char) -> Result<Grid, Range<usize>> {
    let is_rule = |field: &String| field.chars().all(|c| "-:=+ ".contains(c));
    let filled = records(text, separator).filter(|record| !record.fields.iter().all(is_rule));
    let mut cells = Vec::new();
    for (row, record) in filled.enumerate() {
        if record.has_open_quote {
            return Err(record.span);
        }
        let mut fields: Vec<String> = record.fields.iter().map(|field| plain(field)).collect();
        let line = &text[record.span.clone()];
        if is_sentence(line, &fields, separator) {
            fields = vec![plain(line)];
        } else if separator == ';' {
            take_commas_as_decimal(&mut fields);
        }
        for (column, field) in fields.into_iter().enumerate() {
            let area = text_area(record.line, column..column + 1);
            let text = Text {
                text: field,
                area,
                span: Some(record.span.clone()),
                is_from_picture: false,
            };
            cells.push(Cell {
                rows: row..row + 1,
                columns: column..column + 1,
                lines: vec![vec![text]],
                area,
            });
        }
    }
    Ok(Grid {
        cells,
        edges: Edges::Separators,
    })
}

/// A sentence with commas in it is not a row of a CSV file.
fn is_sentence(line: &str, fields: &[String], separator: char) -> bool {
    matches!(separator, ',' | ';')
        && line.contains(&format!("{separator} "))
        && !line.contains('"')
        && fields.iter().any(|field| field.split(' ').count() > 4)
        && !fields.iter().any(|field| cells::is_number(field))
        && !heading::is_heading(fields)
}

/// Spreadsheets separate with semicolons where the comma is the decimal mark. Before three digits
/// it may still group thousands, which is likely only in a count or in kHz.
fn take_commas_as_decimal(fields: &mut [String]) {
    let has_decimal_unit = fields.iter().any(|field| {
        let unit = cells::value(field).1.unwrap_or_else(|| cells::unit(field));
        unit.name == "MHz" || unit.dimension == Some(Dimension::Time)
    });
    for field in fields {
        let Some((whole, rest)) = field.trim_start_matches('(').split_once(',') else {
            continue;
        };
        let decimals = rest.bytes().take_while(u8::is_ascii_digit).count();
        let is_figure = whole.parse::<u32>().is_ok() && decimals > 0 && !rest.contains([',', '.']);
        if is_figure && (decimals != 3 || has_decimal_unit) {
            *field = field.replace(',', ".");
        }
    }
}

fn records(text: &str, separator: char) -> impl Iterator<Item = Record> {
    let (mut start, mut line) = (0, 0);
    std::iter::from_fn(move || {
        let rest = text.get(start..).filter(|rest| !rest.is_empty())?;
        let first_line = rest.split('\n').next().unwrap_or_default();
        let is_quoted = separator != '|' && first_line.contains('"');
        let quoted = is_quoted.then(|| quoted_fields(rest, separator));
        let has_open_quote = matches!(quoted, Some(None));
        let (fields, length) = quoted
            .flatten()
            .unwrap_or_else(|| (plain_fields(first_line, separator), first_line.len()));
        let record = Record {
            fields,
            span: start..start + length,
            line,
            has_open_quote,
        };
        line += rest[..length].matches('\n').count() + 1;
        start += length + 1;
        Some(record)
    })
}

fn plain_fields(line: &str, separator: char) -> Vec<String> {
    let split = |line: &str| {
        line.splitn(MAX_COLUMNS, separator)
            .map(str::to_owned)
            .collect()
    };
    if separator != '|' {
        return split(line);
    }
    let line = line.trim().replace("\\|", "¦");
    split(line.strip_prefix('|').unwrap_or(&line))
}

/// The fields of the first record, and its length without the line end. `None` if a quote is
/// never closed.
fn quoted_fields(text: &str, separator: char) -> Option<(Vec<String>, usize)> {
    let window = &text.as_bytes()[..text.len().min(2 * MAX_LINE_BYTES)];
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(separator as u8)
        .has_headers(false)
        .from_reader(window);
    let mut fields = csv::StringRecord::new();
    reader.read_record(&mut fields).ok()?;
    let record = text
        .get(..reader.position().byte() as usize)?
        .trim_end_matches('\n');
    let is_closed = !record.contains('\n') || record.matches('"').count().is_multiple_of(2);
    let is_whole = record.len() <= MAX_LINE_BYTES && fields.len() <= MAX_LINE_BYTES;
    let mut fields: Vec<String> = fields.iter().map(str::to_owned).collect();
    if fields.len() > MAX_COLUMNS {
        let rest = fields.split_off(MAX_COLUMNS - 1).join(" ");
        fields.push(rest);
    }
    (is_closed && is_whole).then_some((fields, record.len()))
}
