//! Reads the tables and words of one picture.

use image::{DynamicImage, GrayImage};

use super::phrases::{self, Phrase};
use super::tesseract::Word;
use super::{SCALE, rules, vote, watermark};
use crate::sheet::document::{Area, Grid, Text};
use crate::sheet::layout;

/// A picture at [`SCALE`], straightened, with the empty cells of its tables.
pub(crate) struct Picture {
    pixels: GrayImage,
    /// Where on the page it starts, in points.
    corner: (f32, f32),
    grids: Vec<Grid>,
}

/// What a picture holds, in points on its page.
#[derive(Default)]
pub(crate) struct Reading {
    pub grids: Vec<Grid>,
    pub words: Vec<Text>,
}

impl Picture {
    pub fn new(picture: &DynamicImage, corner: (f32, f32)) -> Self {
        let pixels = watermark::without(picture);
        let pixels = rules::straightened(&pixels).unwrap_or(pixels);
        let mut grids = layout::grids(&rules::find(&pixels));
        grids.retain(|grid| !is_waveform(grid));
        Self {
            pixels,
            corner,
            grids,
        }
    }

    /// Whether it has more cells than the title block of a page does.
    pub fn has_table(&self) -> bool {
        self.grids.iter().any(|grid| grid.cells.len() >= 10)
    }

    pub fn read(self) -> Result<Reading, String> {
        let (dashes, phrases): (Vec<Phrase>, Vec<Phrase>) =
            phrases::find(&self.pixels, &self.grids)
                .into_iter()
                .partition(Phrase::is_dash);
        let read = vote::read(&phrases)?;
        let is_legible: Vec<bool> = (0..self.grids.len())
            .map(|table| vote::is_legible(table, &phrases, &read))
            .collect();
        let dashes = dashes
            .iter()
            .map(|dash| (dash, vec![Word::whole(dash, "-")]));
        let mut words = Vec::new();
        for (phrase, read) in phrases.iter().zip(read).chain(dashes) {
            if phrase.table.is_none_or(|table| is_legible[table]) {
                words.extend(read.into_iter().map(|word| self.text(phrase, word)));
            }
        }
        let legible = self
            .grids
            .into_iter()
            .zip(is_legible)
            .filter(|(_, is_legible)| *is_legible);
        let mut grids: Vec<Grid> = legible.map(|(grid, _)| grid).collect();
        for cell in grids.iter_mut().flat_map(|grid| &mut grid.cells) {
            cell.area = cell.area.moved(self.corner.0, self.corner.1);
        }
        Ok(Reading { grids, words })
    }

    fn text(&self, phrase: &Phrase, word: Word) -> Text {
        let within = |x: f32| phrase.area.left + x.clamp(1.0, phrase.area.width().max(2.0) - 1.0);
        let area = Area {
            left: within(word.left),
            right: within(word.right),
            ..phrase.area
        };
        Text {
            text: word.text,
            area: area.scaled(1.0 / SCALE).moved(self.corner.0, self.corner.1),
            span: None,
            is_from_picture: true,
        }
    }
}

/// The boxes of a waveform seldom line up, so they need far more rows and columns than cells.
fn is_waveform(grid: &Grid) -> bool {
    let rows = grid
        .cells
        .iter()
        .map(|cell| cell.rows.end)
        .max()
        .unwrap_or(0);
    let columns = grid
        .cells
        .iter()
        .map(|cell| cell.columns.end)
        .max()
        .unwrap_or(0);
    let narrow = grid.cells.iter().filter(|cell| cell.area.width() < 12.0);
    grid.cells.len() * 3 < rows * columns || narrow.count() * 3 > grid.cells.len()
}
