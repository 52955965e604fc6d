//! The grid's rows and lines, grouped by table, with the keys by which facts are looked up.

use std::rc::Rc;

use crate::draft::{Mark, Value};
use crate::sheet::document::{Area, Place};
pub(super) use crate::sheet::table::grid::Field;
use crate::sheet::table::grid::{Kind, Piece, PrintedRow};
pub(super) use crate::sheet::vocabulary::{key, mentions};

/// What leads from an entry of the contents to its page number.
const LEADERS: &str = ".... …… ---- ····";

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
    pub place: Place,
    /// Whether it titles columns of values.
    pub is_heading: bool,
    /// Its cells by what they hold, if it stands under such a heading.
    pub printed: Option<Rc<PrintedRow>>,
}

/// A fact, with where it stands.
#[derive(Clone, Debug)]
pub(super) struct Found<T> {
    pub value: T,
    pub place: Place,
    pub is_from_picture: bool,
}

pub(super) fn parts(pieces: &[Piece]) -> Vec<Part> {
    let part = |pieces: &[Piece]| {
        let areas = pieces.iter().flat_map(|piece| &piece.fields);
        Part {
            page: pieces[0].passage.place.page,
            area: areas
                .map(|field| field.area)
                .reduce(Area::union)
                .unwrap_or_default(),
            is_table: pieces[0].ruled.is_some(),
            rows: pieces.iter().map(Row::new).collect(),
        }
    };
    let tables = pieces.chunk_by(|a, b| a.ruled.is_some() && a.ruled == b.ruled);
    tables.map(part).collect()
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
        let entries = each_row(page).filter(|(_, row)| mentions(&row.key, LEADERS));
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

impl Row {
    fn new(piece: &Piece) -> Self {
        let texts: Vec<&str> = piece.fields.iter().map(|it| it.text.as_str()).collect();
        let text = texts.join(" ");
        Self {
            key: key(&text),
            text,
            fields: piece.fields.clone(),
            is_from_picture: piece.passage.is_from_picture,
            place: piece.passage.place.clone(),
            is_heading: matches!(piece.kind, Kind::Heading),
            printed: match &piece.kind {
                Kind::Row(printed) => Some(Rc::clone(printed)),
                Kind::Text | Kind::Heading => None,
            },
        }
    }

    /// Its cells with bars between them, or its words.
    pub fn quoted(&self) -> String {
        let texts = self.fields.iter().map(|field| field.text.as_str());
        let texts: Vec<&str> = texts.filter(|text| !text.is_empty()).collect();
        texts.join(if self.printed.is_some() { " | " } else { " " })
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
        let is_short_line = |row: &&Row| {
            !self.is_table
                && !row.is_heading
                && row.printed.is_none()
                && row.key.chars().count() <= 64
        };
        let row = self.rows.first().filter(is_short_line)?;
        let is_listed = mentions(&row.key, LEADERS);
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
