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

    /// Nothing is read from a picture that holds no table of interest, unless `is_all_wanted`.
    pub fn read(&self, is_all_wanted: bool) -> Result<Reading, String> {
        let (dashes, phrases): (Vec<Phrase>, Vec<Phrase>) =
            phrases::find(&self.pixels, &self.grids)
                .into_iter()
                .partition(Phrase::is_dash);
        let is_wanted = is_all_wanted
            || has_columns(&phrases)
            || self.has_table() && vote::is_worth_reading(&phrases)?;
        if !is_wanted {
            return Ok(Reading::default());
        }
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
            .iter()
            .cloned()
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

/// Whether the text outside the ruled tables stands in rows and columns, as the labels of a drawing
/// do not.
fn has_columns(phrases: &[Phrase]) -> bool {
    const FEWEST_ROWS: usize = 5;
    const FEWEST_COLUMNS: usize = 4;
    let loose = phrases.iter().filter(|phrase| phrase.table.is_none());
    let mut levels: Vec<f32> = loose.map(|phrase| phrase.area.middle_y()).collect();
    levels.sort_by(f32::total_cmp);
    let rows: Vec<&[f32]> = levels.chunk_by(|a, b| b - a < 1.5 * SCALE).collect();
    let full = rows
        .iter()
        .filter(|row| row.len() >= FEWEST_COLUMNS)
        .count();
    full >= FEWEST_ROWS && 2 * full >= rows.len()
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
