//! A datasheet as text and tables with their positions, before any of it is understood.
//!
//! Pasted text, spreadsheets, PDFs and pictures all become a [`Document`], and share what follows.

use std::fmt;
use std::ops::Range;

#[derive(Clone, Debug, Default)]
pub struct Document {
    pub pages: Vec<Page>,
}

#[derive(Clone, Debug, Default)]
pub struct Page {
    /// From 1. `None` where the source has no pages.
    pub number: Option<u32>,
    /// In reading order.
    pub blocks: Vec<Block>,
    /// Why a picture or garbled text under a timing heading was not read, and what to do.
    pub unread: Option<String>,
    /// Its pictures and drawings.
    pub drawings: Vec<Area>,
}

#[derive(Clone, Debug)]
pub enum Block {
    /// A heading, prose, or one line of a table that has no rules.
    Line(Vec<Text>),
    Table(Grid),
}

/// A table whose cells are known, from its rules or its separators.
#[derive(Clone, Debug, Default)]
pub struct Grid {
    /// Blank ones too. A merged cell comes once.
    pub cells: Vec<Cell>,
    pub edges: Edges,
}

/// What shows where a grid's cells end, and so what an empty cell may mean.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Edges {
    /// Drawn rules. Merged cells are known, so an empty cell is blank.
    #[default]
    Rules,
    /// Separators, or a spreadsheet's cells. An empty cell may be part of a merged one.
    Separators,
    /// The positions of words. A cell that spans the columns of values could be in any of them.
    Positions,
}

#[derive(Clone, Debug)]
pub struct Cell {
    pub rows: Range<usize>,
    pub columns: Range<usize>,
    /// Its words, line by line.
    pub lines: Vec<Vec<Text>>,
    pub area: Area,
}

/// One word, or the whole of a field that separators bound.
#[derive(Clone, Debug)]
pub struct Text {
    pub text: String,
    pub area: Area,
    /// Its bytes in the source, if that is a text file.
    pub span: Option<Range<usize>>,
    /// Whether it was read from a picture, and so may be misread.
    pub is_from_picture: bool,
}

/// A rectangle from the page's top left: in points, or in columns and lines of a text file.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Area {
    pub left: f32,
    pub top: f32,
    pub right: f32,
    pub bottom: f32,
}

impl Area {
    /// The smallest rectangle that holds both.
    pub fn union(self, other: Self) -> Self {
        Self {
            left: self.left.min(other.left),
            top: self.top.min(other.top),
            right: self.right.max(other.right),
            bottom: self.bottom.max(other.bottom),
        }
    }
}

/// Where something stands in a document.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Place {
    pub page: Option<u32>,
    pub area: Area,
    /// Its bytes in the source, if that is a text file.
    pub span: Option<Range<usize>>,
}

/// `page 11`, or `line 4` in a source that has no pages.
impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.page {
            Some(page) => write!(f, "page {page}"),
            None => write!(f, "line {}", self.area.top + 1.0),
        }
    }
}

/// The words of a line, set from the left of `area` with a gap of 3 points before each.
#[cfg(test)]
pub(crate) fn made_up_words(line: &str, mut area: Area, is_from_picture: bool) -> Vec<Text> {
    area.right = area.left;
    let word = |word: &str| {
        area.left = area.right + 3.0;
        area.right = area.left + 5.0 * word.len() as f32;
        Text {
            text: word.to_owned(),
            area,
            span: None,
            is_from_picture,
        }
    };
    line.split_whitespace().map(word).collect()
}
