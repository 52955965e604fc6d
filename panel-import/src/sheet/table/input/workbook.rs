//! Reads each visible sheet of an Excel workbook, as one grid or as lines.

use std::collections::BTreeMap;
use std::io::Cursor;

use calamine::{DataRef, Dimensions, Reader, SheetVisible, Xlsx, XlsxError};
use panel_spec::Diagnostic;

use super::{MAX_LINE_BYTES, MAX_LINES, text_area};
use crate::Content;
use crate::sheet::document::{Block, Cell, Document, Edges, Grid, Page, Text};
use crate::sheet::table::wording::{cut, plain};

const MAX_SHEETS: usize = 64;
const MAX_COLUMNS: u32 = 100;
const MAX_UNPACKED_MIB: u64 = 64;

/// The text of each filled cell, by its row and column.
type Sheet = BTreeMap<(u32, u32), String>;

/// Whether the bytes are a ZIP archive that lists a workbook.
pub(crate) fn is_workbook(bytes: &[u8]) -> bool {
    const PART: &[u8] = b"xl/workbook.xml";
    bytes.starts_with(b"PK\x03\x04") && bytes.windows(PART.len()).any(|name| name == PART)
}

pub(in crate::sheet::table) fn document(name: &str, bytes: &[u8]) -> Result<Document, Diagnostic> {
    let mut blocks = Vec::new();
    for (title, sheet, merged) in sheets(name, bytes)? {
        // A sheet's name may give its mode, as a title does.
        blocks.push(Block::Line(vec![text(plain(&title), 0, 0)]));
        blocks.push(Block::Table(grid(sheet, &merged)));
    }
    Ok(Document {
        pages: vec![Page {
            blocks,
            ..Page::default()
        }],
    })
}

impl Content {
    /// A workbook with a line for each row, and a comma after each cell but the last. `None` for
    /// any other input.
    pub(crate) fn workbook_lines(&self) -> Option<Result<String, Diagnostic>> {
        let lines = |(_, sheet, _): (String, Sheet, _)| {
            let (mut text, mut at) = (String::new(), (0, 0));
            for ((row, column), cell) in sheet {
                let from = if row == at.0 { at.1 } else { 0 };
                text += &"\n".repeat((row - at.0) as usize);
                text += &",".repeat((column - from) as usize);
                text += &cell.replace('\n', " ");
                at = (row, column);
            }
            text + "\n"
        };
        let read = || {
            Ok(sheets(&self.name(), self.bytes())?
                .into_iter()
                .map(lines)
                .collect())
        };
        is_workbook(self.bytes()).then(read)
    }
}

/// The name, the cells and the merged ranges of each sheet that is not hidden.
fn sheets(name: &str, bytes: &[u8]) -> Result<Vec<(String, Sheet, Vec<Dimensions>)>, Diagnostic> {
    let damaged = |cause: &dyn std::fmt::Display| {
        Diagnostic::error(format!("{name} cannot be read as a workbook: {cause}"))
            .hint("save it again as .xlsx or as CSV")
    };
    let too_large = |what: String| {
        Diagnostic::error(format!("{name} has more than {what}"))
            .hint("copy the timing tables into a workbook of their own")
    };
    if unpacked_size(bytes).map_err(|error| damaged(&error))? > MAX_UNPACKED_MIB << 20 {
        return Err(too_large(format!(
            "{MAX_UNPACKED_MIB} MiB when it is unpacked"
        )));
    }
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(|error| damaged(&error))?;
    let shown = workbook
        .sheets_metadata()
        .iter()
        .filter(|it| it.visible == SheetVisible::Visible);
    let sheet_names: Vec<String> = shown.map(|it| it.name.clone()).collect();
    if sheet_names.len() > MAX_SHEETS {
        return Err(too_large(format!("{MAX_SHEETS} sheets")));
    }
    let mut sheets = Vec::new();
    for sheet_name in sheet_names {
        let sheet = match filled_cells(&mut workbook, &sheet_name) {
            Ok(Some(sheet)) => sheet,
            Ok(None) => {
                let limit = format!("{MAX_LINES} rows or {MAX_COLUMNS} columns in `{sheet_name}`");
                return Err(too_large(limit));
            }
            Err(XlsxError::NotAWorksheet(_)) => continue,
            Err(error) => return Err(damaged(&error)),
        };
        let merged = workbook.merge_cells_by_sheet_name(&sheet_name);
        sheets.push((sheet_name, sheet, merged.map_err(|error| damaged(&error))?));
    }
    Ok(sheets)
}

/// Counts what the archive really holds, up to just past the limit, since its index may lie.
fn unpacked_size(bytes: &[u8]) -> std::io::Result<u64> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes))?;
    let mut size = 0;
    for index in 0..archive.len() {
        let left = ((MAX_UNPACKED_MIB << 20) + 1).saturating_sub(size);
        let mut part = std::io::Read::take(archive.by_index(index)?, left);
        size += std::io::copy(&mut part, &mut std::io::sink())?;
    }
    Ok(size)
}

/// `None` if a filled cell lies past the limits.
fn filled_cells(
    workbook: &mut Xlsx<Cursor<&[u8]>>,
    name: &str,
) -> Result<Option<Sheet>, XlsxError> {
    let mut reader = workbook.worksheet_cells_reader(name)?;
    let mut sheet = Sheet::new();
    while let Some(cell) = reader.next_cell()? {
        let text = shown(cell.get_value());
        let (row, column) = cell.get_position();
        if text.is_empty() {
            continue;
        } else if row as usize >= MAX_LINES || column >= MAX_COLUMNS {
            return Ok(None);
        }
        sheet.insert((row, column), text);
    }
    Ok(Some(sheet))
}

fn shown(value: &DataRef<'_>) -> String {
    let cut = |text: &str| plain(cut(text, MAX_LINE_BYTES));
    match value {
        DataRef::Empty => String::new(),
        DataRef::Int(number) => number.to_string(),
        // A formula's result may be 33.300000000000004.
        DataRef::Float(number) => ((number * 1e6).round() / 1e6).to_string(),
        DataRef::String(text) => cut(text),
        DataRef::SharedString(text) => cut(text),
        DataRef::Bool(truth) => truth.to_string(),
        DataRef::Error(error) => error.to_string(),
        // A spreadsheet makes a date of `1/2/3` or `1-20`, and the figures are lost.
        DataRef::DateTime(_) | DataRef::DateTimeIso(_) | DataRef::DurationIso(_) => {
            "a date".to_owned()
        }
    }
}

fn text(text: String, row: usize, column: usize) -> Text {
    Text {
        text,
        area: text_area(row, column..column + 1),
        span: None,
        is_from_picture: false,
    }
}

fn grid(sheet: Sheet, merged: &[Dimensions]) -> Grid {
    let ends: BTreeMap<_, _> = merged.iter().map(|cell| (cell.start, cell.end)).collect();
    let cell = |(start, content): ((u32, u32), String)| {
        let end = ends.get(&start).copied().unwrap_or(start);
        let (row, column) = (start.0 as usize, start.1 as usize);
        let last_row = (end.0 as usize).clamp(row, MAX_LINES);
        let last_column = end.1.clamp(start.1, MAX_COLUMNS) as usize;
        let text = text(content, row, column);
        Cell {
            rows: row..last_row + 1,
            columns: column..last_column + 1,
            area: text.area,
            lines: vec![vec![text]],
        }
    };
    Grid {
        cells: sheet.into_iter().map(cell).collect(),
        edges: Edges::Separators,
    }
}
