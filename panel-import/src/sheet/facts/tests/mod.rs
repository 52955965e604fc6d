//! The facts of documents that the tests make. The panels are made up.

mod identity;
mod init;
mod pins;
mod power;
mod ratings;

use super::Attempt;
use crate::sheet::document::{Area, Block, Cell, Document, Grid, Page, made_up_words as words};
use crate::{Content, Options, lint};

const TIMING: &str = "9. Input timing
    Item|Symbol|Min.|Typ.|Max.|Unit
    DCLK frequency|fclk|26|32|40|MHz
    Horizontal display period|thd|800|800|800|DCLK
    Horizontal period|th|900|1000|1200|DCLK
    Vertical display period|tvd|480|480|480|TH
    Vertical period|tv|505|530|600|TH
    Vertical front porch|tvfp|5|30|100|TH";

/// The file that is written for some pages, which a page of timing follows. It passes lint.
struct Imported(String);

/// A line with `|` is a row of a ruled table. `===` starts a page, and a page that starts with
/// `picture` was read from one.
#[track_caller]
fn import(pages: &str) -> Imported {
    import_as("sheet.pdf", pages)
}

#[track_caller]
fn import_as(file: &str, pages: &str) -> Imported {
    let pages = pages.split("===").chain([TIMING]);
    let document = Document {
        pages: pages.zip(1..).map(page).collect(),
    };
    let content = Content::from_bytes(file, []);
    let attempt = Attempt::new(&content, &document, &Options::default(), false);
    let mut import = attempt.finish(&content, document, &mut Vec::new()).unwrap();
    let ron = import.candidates.remove(0).draft.unwrap().to_string();
    if let Err(error) = lint("sheet.ron", &ron) {
        panic!("{error}\n{ron}");
    }
    Imported(ron)
}

impl Imported {
    fn has_line(&self, pieces: &[&str]) -> bool {
        let mut lines = self.0.lines();
        lines.any(|line| pieces.iter().all(|piece| line.contains(piece)))
    }

    /// Asserts that one line has all of these.
    #[track_caller]
    fn has(&self, pieces: &[&str]) -> &Self {
        assert!(self.has_line(pieces), "no {pieces:?} in\n{}", self.0);
        self
    }

    #[track_caller]
    fn lacks(&self, pieces: &[&str]) -> &Self {
        assert!(!self.has_line(pieces), "{pieces:?} in\n{}", self.0);
        self
    }
}

fn page((text, number): (&str, u32)) -> Page {
    let picture = text.trim_start().strip_prefix("picture");
    let lines = picture.unwrap_or(text).lines().map(str::trim);
    let lines: Vec<(usize, &str)> = lines.filter(|line| !line.is_empty()).enumerate().collect();
    let block = |run: &[(usize, &str)]| match run {
        [(at, line)] if !line.contains('|') => {
            Block::Line(words(line, area(*at, 0), picture.is_some()))
        }
        rows => Block::Table(grid(rows, picture.is_some())),
    };
    let runs = lines.chunk_by(|a, b| a.1.contains('|') && b.1.contains('|'));
    Page {
        number: Some(number),
        blocks: runs.map(block).collect(),
        ..Page::default()
    }
}

fn area(line: usize, column: usize) -> Area {
    let (left, top) = (400.0 * column as f32, 20.0 * line as f32);
    Area {
        left,
        top,
        right: left + 400.0,
        bottom: top + 20.0,
    }
}

fn grid(rows: &[(usize, &str)], is_from_picture: bool) -> Grid {
    let mut grid = Grid::default();
    for (row, (at, line)) in rows.iter().enumerate() {
        for (column, text) in line.split('|').enumerate() {
            let area = area(*at, column);
            let line = (!text.is_empty()).then(|| words(text, area, is_from_picture));
            grid.cells.push(Cell {
                rows: row..row + 1,
                columns: column..column + 1,
                lines: line.into_iter().collect(),
                area,
            });
        }
    }
    grid
}
