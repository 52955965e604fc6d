//! Reads a document as one run of headings, rows and text. Nothing is understood yet: a row has
//! its names, symbol, values and unit as they are printed.

pub(in crate::sheet) mod column;
pub(super) mod heading;
mod matrix;
mod rows;

use std::rc::Rc;

use self::column::Column;
use self::heading::Heading;
use self::matrix::Slot;
use self::rows::RowReader;
use super::Triple;
use super::input::unruled;
use super::wording::plain;
use crate::sheet::document::{Area, Block, Document, Edges, Grid, Place, Text};

/// One line or row, as text.
#[derive(Clone, Debug, Default)]
pub(in crate::sheet) struct Passage {
    pub text: String,
    pub place: Place,
    pub is_from_picture: bool,
}

#[derive(Clone, Debug)]
pub(in crate::sheet) struct Piece {
    pub passage: Passage,
    pub kind: Kind,
    /// A ruled row's cells, blank ones too, or else its words.
    pub fields: Vec<Field>,
    /// Tells the ruled tables apart. `None` for any other line.
    pub ruled: Option<usize>,
}

/// A cell or a word, with where it stands.
#[derive(Clone, Debug)]
pub(in crate::sheet) struct Field {
    pub text: String,
    pub area: Area,
}

impl Field {
    fn of_words<'a>(words: impl IntoIterator<Item = &'a Text>) -> Vec<Self> {
        let field = |word: &Text| Self {
            text: word.text.clone(),
            area: word.area,
        };
        words.into_iter().map(field).collect()
    }

    fn of_row(row: &[Slot<'_>], edges: Edges) -> Vec<Self> {
        let cells = row.chunk_by(|a, b| a.is_same_cell(b)).map(|same| &same[0]);
        if edges == Edges::Positions {
            return Self::of_words(cells.flat_map(|slot| slot.words.iter().copied()));
        }
        let field = |slot: &Slot<'_>| {
            let (text, area) = (slot.text.clone(), slot.cell?.area);
            Some(Self { text, area })
        };
        cells.filter_map(field).collect()
    }

    pub fn middle(&self) -> f32 {
        self.area.left.midpoint(self.area.right)
    }
}

#[derive(Clone, Debug)]
pub(in crate::sheet) enum Kind {
    /// A title, a note, prose, or a row of a table that has no columns of values.
    Text,
    Heading,
    Row(Rc<PrintedRow>),
}

#[derive(Clone, Debug, Default)]
pub(in crate::sheet) struct PrintedRow {
    /// From the group on the left to the row's own name, with merged cells filled in.
    pub names: Vec<String>,
    pub symbol: String,
    /// One for each resolution or mode that the table has columns for.
    pub sets: Vec<PrintedValues>,
    pub unit: String,
    /// The nearest unit above, if the row's own cell is empty.
    pub unit_above: String,
    pub note: String,
    pub edges: Edges,
    /// Why its cells cannot be told apart.
    pub fault: Option<String>,
}

#[derive(Clone, Debug, Default)]
pub(in crate::sheet) struct PrintedValues {
    /// What stands over the columns.
    pub title: String,
    pub cells: Triple<String>,
    pub spread: Spread,
    pub has_typical_column: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::sheet) enum Spread {
    /// Each value is in its column.
    #[default]
    Columns,
    /// `typ` holds one cell that is merged across the columns.
    Merged,
    /// `typ` holds one value that could be in any column.
    Unplaced,
}

impl Passage {
    fn new<'a>(text: String, words: impl IntoIterator<Item = &'a Text>, page: Option<u32>) -> Self {
        let mut passage = Self {
            text,
            ..Self::default()
        };
        passage.place.page = page;
        for (index, word) in words.into_iter().enumerate() {
            let place = &mut passage.place;
            place.area = if index == 0 {
                word.area
            } else {
                place.area.union(word.area)
            };
            place.span = match (place.span.take(), word.span.clone()) {
                (Some(all), Some(own)) => Some(all.start.min(own.start)..all.end.max(own.end)),
                (all, own) => all.or(own),
            };
            passage.is_from_picture |= word.is_from_picture;
        }
        passage
    }

    fn of_row(row: &[Slot<'_>], page: Option<u32>) -> Self {
        let mut own: Vec<&Slot<'_>> = row.iter().collect();
        own.dedup_by(|a, b| a.is_same_cell(b));
        let filled = own.iter().filter(|slot| !slot.text.is_empty());
        let texts: Vec<&str> = filled.map(|slot| slot.text.as_str()).collect();
        // A cell that is merged down would stretch the place over other rows.
        let has_own_words = own
            .iter()
            .any(|slot| !slot.is_tall && !slot.text.is_empty());
        own.retain(|slot| !slot.is_tall || !has_own_words);
        let words = own.iter().flat_map(|slot| slot.words.iter().copied());
        Self::new(texts.join(" | "), words, page)
    }
}

pub(in crate::sheet) fn pieces(document: &Document) -> Vec<Piece> {
    let mut reader = Reader::default();
    for (index, page) in document.pages.iter().enumerate() {
        (reader.page, reader.leaf) = (page.number, index);
        for run in page
            .blocks
            .chunk_by(|a, b| matches!((a, b), (Block::Line(_), Block::Line(_))))
        {
            match run {
                [Block::Table(grid)] => reader.read_grid(grid),
                lines => reader.read_blocks(&unruled::with_unruled_grids(lines)),
            }
        }
    }
    reader.pieces
}

#[derive(Default)]
struct Reader {
    pieces: Vec<Piece>,
    page: Option<u32>,
    /// The page's index. Two pages that are printed on one sheet share their number.
    leaf: usize,
    /// The last table and its leaf. The next may continue it without a heading.
    last: Option<(RowReader, usize)>,
}

impl Reader {
    fn read_blocks(&mut self, blocks: &[Block]) {
        for block in blocks {
            match block {
                Block::Table(grid) => self.read_grid(grid),
                Block::Line(words) => {
                    let texts: Vec<&str> = words.iter().map(|word| word.text.as_str()).collect();
                    let passage = Passage::new(plain(&texts.join(" ")), words, self.page);
                    self.pieces.push(Piece {
                        passage,
                        kind: Kind::Text,
                        fields: Field::of_words(words),
                        ruled: None,
                    });
                }
            }
        }
    }

    fn read_grid(&mut self, grid: &Grid) {
        let rows = matrix::rows(grid);
        let headings: Vec<_> = (0..rows.len()).map(|at| Heading::read(&rows, at)).collect();
        let mut table: Option<RowReader> = None;
        if headings.iter().all(Option::is_none) {
            if grid.edges == Edges::Rules && self.read_as_lines(grid) {
                return;
            }
            table = self.without_heading(&rows, grid.edges);
        }
        let ruled = (grid.edges != Edges::Positions).then_some(self.pieces.len());
        for (at, row) in rows.iter().enumerate() {
            let is_upper_row =
                matches!(headings.get(at + 1), Some(Some(next)) if next.has_upper_row);
            let passage = Passage::of_row(row, self.page);
            let is_lower_row =
                matches!(headings[..at].last(), Some(Some(above)) if above.has_lower_row);
            let kind = if is_upper_row || is_lower_row {
                continue;
            } else if let Some(heading) = &headings[at] {
                let heading = match &table {
                    Some(above) => heading.clone().continuing(above.heading()),
                    None => heading.clone(),
                };
                table = Some(RowReader::new(heading, grid.edges));
                Kind::Heading
            } else {
                let printed = table.as_mut().and_then(|table| table.read(row));
                printed.map_or(Kind::Text, |printed| Kind::Row(Rc::new(printed)))
            };
            self.pieces.push(Piece {
                passage,
                kind,
                fields: Field::of_row(row, grid.edges),
                ruled,
            });
        }
        if let Some(table) = table {
            self.last = Some((table, self.leaf));
        }
    }

    /// Reads a ruled box in which no rule parts `Min`, `Typ` and `Max`. False if it is no such box.
    fn read_as_lines(&mut self, grid: &Grid) -> bool {
        let has_two_bounds = |line: &Vec<Text>| {
            let titles = line
                .iter()
                .filter(|word| Column::may_title_values(&word.text));
            let mut kinds = titles.map(|word| Column::of(&word.text));
            let has_figures = line
                .iter()
                .any(|word| word.text.contains('.') && word.text.starts_with(char::is_numeric));
            line.len() > 1
                && !has_figures
                && kinds.any(Column::is_bound)
                && kinds.any(Column::is_bound)
        };
        if !grid
            .cells
            .iter()
            .flat_map(|cell| &cell.lines)
            .any(has_two_bounds)
        {
            return false;
        }
        let lines = matrix::lines(grid);
        let lines: Vec<&[Text]> = lines.iter().map(Vec::as_slice).collect();
        self.read_blocks(&unruled::from_lines(&lines));
        true
    }

    /// The reader for a grid that continues the last table, or whose cells show its columns.
    fn without_heading(&mut self, rows: &[Vec<Slot<'_>>], edges: Edges) -> Option<RowReader> {
        let inferred = Heading::infer(rows);
        let is_overleaf = |leaf: usize| self.page.is_none() || leaf + 1 == self.leaf;
        let continued = self.last.take_if(|(table, leaf)| {
            let is_near = edges != Edges::Separators && (is_overleaf(*leaf) || inferred.is_some());
            is_near && table.fits(rows, edges)
        });
        if let Some((table, _)) = continued {
            return Some(table);
        }
        let heading = inferred?;
        let place = Passage::of_row(rows.first()?, self.page).place;
        let passage = Passage {
            place,
            ..Passage::default()
        };
        self.pieces.push(Piece {
            passage,
            kind: Kind::Heading,
            fields: Vec::new(),
            ruled: None,
        });
        Some(RowReader::new(heading, edges))
    }
}
