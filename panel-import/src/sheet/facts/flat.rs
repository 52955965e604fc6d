//! A document as a list of lines and tables of plain strings, which is how facts are looked up.

use crate::draft::{Mark, Value};
use crate::sheet::document::{Area, Block, Cell, Document, Grid, Place, Text};
use crate::sheet::table;

/// What leads from an entry of the contents to its page number.
const LEADERS: [&str; 4] = ["....", "……", "----", "····"];

/// A line of text, or a table.
pub(super) struct Part {
    pub page: Option<u32>,
    pub area: Area,
    pub is_table: bool,
    pub rows: Vec<Row>,
}

/// A table's row, with the cells that are merged down into it, or a line's words.
pub(super) struct Row {
    pub fields: Vec<Field>,
    pub text: String,
    /// [`key`] of the text.
    pub key: String,
    pub is_from_picture: bool,
}

#[derive(Clone)]
pub(super) struct Field {
    pub text: String,
    pub left: f32,
    pub right: f32,
    is_from_picture: bool,
}

/// A fact, with where it stands.
#[derive(Clone, Debug)]
pub(super) struct Found<T> {
    pub value: T,
    pub place: Place,
    pub is_from_picture: bool,
}

/// Text in lower case with no spaces, since sheets space their headings out and wrap them.
pub(super) fn key(text: &str) -> String {
    let mut key: String = text.split_whitespace().collect();
    key.make_ascii_lowercase();
    key
}

pub(super) fn has_any(key: &str, words: &[&str]) -> bool {
    words.iter().any(|word| key.contains(word))
}

pub(super) fn parts(document: &Document) -> Vec<Part> {
    let mut parts = Vec::new();
    for page in &document.pages {
        let is_unruled_heading = |block: &Block| match block {
            Block::Line(words) => words
                .iter()
                .any(|word| word.text.len() <= 4 && key(&word.text).starts_with("max")),
            Block::Table(_) => false,
        };
        let regrouped = page.blocks.iter().any(is_unruled_heading);
        let regrouped = regrouped.then(|| table::with_unruled_grids(&page.blocks));
        for block in regrouped.as_ref().unwrap_or(&page.blocks) {
            let (areas, rows): (Vec<Area>, _) = match block {
                Block::Line(words) => {
                    let fields = words.iter().map(|word| Field::new([word], word.area));
                    let areas = words.iter().map(|word| word.area).collect();
                    (areas, vec![Row::new(fields.collect())])
                }
                Block::Table(grid) => (
                    grid.cells.iter().map(|cell| cell.area).collect(),
                    rows(grid),
                ),
            };
            parts.push(Part {
                page: page.number,
                area: areas.into_iter().reduce(Area::union).unwrap_or_default(),
                is_table: matches!(block, Block::Table(_)),
                rows,
            });
        }
    }
    parts
}

/// Every row of these parts, with its part.
pub(super) fn each_row(parts: &[Part]) -> impl Iterator<Item = (&Part, &Row)> {
    parts
        .iter()
        .flat_map(|part| part.rows.iter().map(move |row| (part, row)))
}

/// The parts on the first `count` pages that were read.
pub(super) fn first_pages(parts: &[Part], count: usize) -> &[Part] {
    let pages = parts.chunk_by(|a, b| a.page == b.page);
    &parts[..pages.take(count).map(<[Part]>::len).sum()]
}

/// The parts up to the end of the first `count` pages that are not lists of contents.
pub(super) fn opening_pages(parts: &[Part], count: usize) -> &[Part] {
    let is_contents = |page: &[Part]| {
        let entries = each_row(page).filter(|(_, row)| has_any(&row.key, &LEADERS));
        entries.count() * 2 > each_row(page).count()
    };
    let (mut length, mut counted) = (0, 0);
    for page in parts.chunk_by(|a, b| a.page == b.page) {
        if counted == count {
            break;
        }
        length += page.len();
        counted += usize::from(!is_contents(page));
    }
    &parts[..length]
}

fn rows(grid: &Grid) -> Vec<Row> {
    let count = grid
        .cells
        .iter()
        .map(|cell| cell.rows.end)
        .max()
        .unwrap_or(0);
    let mut cells_by_row: Vec<Vec<&Cell>> = vec![Vec::new(); count];
    for cell in &grid.cells {
        cell.rows
            .clone()
            .for_each(|row| cells_by_row[row].push(cell));
    }
    let mut rows = Vec::new();
    for mut cells in cells_by_row {
        cells.sort_by_key(|cell| cell.columns.start);
        match inner_rows(&cells) {
            Some(count) => rows.extend((0..count).map(|line| inner_row(&cells, line, count))),
            None => {
                let field = |cell: &&Cell| Field::new(cell.lines.iter().flatten(), cell.area);
                rows.push(Row::new(cells.iter().map(field).collect()));
            }
        }
    }
    rows
}

/// How many rows a ruled row holds, if it has several with no rule between them. That shows as
/// two cells with as many lines, which are numbers or too many to be a wrapped sentence.
fn inner_rows(cells: &[&Cell]) -> Option<usize> {
    let is_of_number = |letter: char| "0123456789.+-()".contains(letter);
    let is_number = |line: &Vec<Text>| line.len() == 1 && line[0].text.chars().all(is_of_number);
    let own = || {
        cells
            .iter()
            .filter(|cell| cell.rows.len() == 1 && cell.lines.len() > 1)
    };
    let lists = own().filter(|cell| cell.lines.len() >= 5 || cell.lines.iter().all(is_number));
    let mut counts = lists.map(|cell| cell.lines.len());
    counts.find(|&count| own().filter(|cell| cell.lines.len() == count).count() >= 2)
}

/// A cell with fewer lines than the row has inner rows belongs to all of them, if it is a label.
fn inner_row(cells: &[&Cell], line: usize, count: usize) -> Row {
    let field = |(index, cell): (usize, &&Cell)| match cell.lines.len() {
        length if length == count => Field::new(&cell.lines[line], cell.area),
        length if length == 1 || index == 0 => Field::new(cell.lines.iter().flatten(), cell.area),
        _ => Field::new([], cell.area),
    };
    Row::new(cells.iter().enumerate().map(field).collect())
}

impl Field {
    fn new<'a>(words: impl IntoIterator<Item = &'a Text>, area: Area) -> Self {
        let (mut text, mut is_from_picture) = (String::new(), false);
        for word in words {
            if !text.is_empty() {
                text.push(' ');
            }
            text += &word.text;
            is_from_picture |= word.is_from_picture;
        }
        Self {
            text,
            left: area.left,
            right: area.right,
            is_from_picture,
        }
    }

    pub fn middle(&self) -> f32 {
        self.left.midpoint(self.right)
    }

    pub fn covers(&self, x: f32) -> bool {
        (self.left..self.right).contains(&x)
    }
}

impl Row {
    fn new(fields: Vec<Field>) -> Self {
        let texts: Vec<&str> = fields.iter().map(|field| field.text.as_str()).collect();
        let text = texts.join(" ");
        Self {
            key: key(&text),
            text,
            is_from_picture: fields.iter().any(|field| field.is_from_picture),
            fields,
        }
    }

    /// The cell under a heading.
    pub fn under(&self, heading: &Field) -> Option<&Field> {
        self.fields
            .iter()
            .find(|field| field.covers(heading.middle()))
    }
}

impl Part {
    pub fn place(&self) -> Place {
        Place {
            page: self.page,
            area: self.area,
            span: None,
        }
    }

    /// The key of a line that is short enough to be a heading, and not an entry of the contents.
    pub fn heading(&self) -> Option<&str> {
        let is_short_line = |row: &&Row| !self.is_table && row.key.chars().count() <= 64;
        let row = self.rows.first().filter(is_short_line)?;
        let is_listed = has_any(&row.key, &LEADERS);
        let is_remark =
            row.key.starts_with("note") || row.key.starts_with('(') && row.key.len() > 40;
        (!is_listed && !is_remark).then_some(&row.key)
    }

    pub fn found<T>(&self, row: &Row, value: T) -> Found<T> {
        Found {
            value,
            place: self.place(),
            is_from_picture: row.is_from_picture,
        }
    }
}

impl<T> Found<T> {
    pub fn mark(&self) -> Option<Mark> {
        let why = || format!("read from a picture on {}", self.place);
        self.is_from_picture.then(|| Mark::Unverified(why()))
    }

    /// A number that stands where this fact does.
    pub fn cell(&self, text: &str) -> Value {
        let value = Value::printed(text);
        let mark = self.mark().filter(|_| !value.is_blank());
        Value { mark, ..value }
    }
}
