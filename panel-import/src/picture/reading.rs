//! Reads the tables and words of one picture.

use image::GrayImage;

use super::phrases::{self, Phrase};
use super::tesseract::{self, Exposure, Word};
use super::{SCALE, rules};
use crate::document::{Area, Grid, Text};
use crate::layout;

/// Every phrase is read in the first way. A cell with digits, or a doubtful one, is read in all.
const EXPOSURES: [Exposure; 3] = [
    Exposure {
        white: 190,
        zoom: 1.0,
    },
    Exposure {
        white: 150,
        zoom: 1.15,
    },
    Exposure {
        white: 235,
        zoom: 0.75,
    },
];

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
    pub fn new(pixels: GrayImage, corner: (f32, f32)) -> Self {
        let pixels = rules::straightened(pixels);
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
        let (dashes, phrases): (Vec<Phrase>, Vec<Phrase>) = phrases::find(&self.pixels, &self.grids)
            .into_iter()
            .partition(Phrase::is_dash);
        let mut words = Vec::new();
        for (phrase, read) in phrases.iter().zip(voted(&phrases)?) {
            words.extend(read.into_iter().map(|word| self.text(phrase, word)));
        }
        for dash in &dashes {
            words.push(self.text(dash, whole(dash, "-".to_owned())));
        }
        let mut grids = self.grids;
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
    let rows = grid.cells.iter().map(|cell| cell.rows.end).max().unwrap_or(0);
    let columns = grid.cells.iter().map(|cell| cell.columns.end).max().unwrap_or(0);
    let narrow = grid.cells.iter().filter(|cell| cell.area.width() < 12.0);
    grid.cells.len() * 3 < rows * columns || narrow.count() * 3 > grid.cells.len()
}

fn whole(phrase: &Phrase, text: String) -> Word {
    Word {
        text,
        left: 0.0,
        right: phrase.area.width(),
        confidence: 0.0,
    }
}

/// The words of each phrase.
fn voted(phrases: &[Phrase]) -> Result<Vec<Vec<Word>>, String> {
    let first = tesseract::read(&phrases.iter().collect::<Vec<_>>(), EXPOSURES[0])?;
    let mut readings: Vec<Vec<Vec<Word>>> = first.into_iter().map(|words| vec![words]).collect();
    for exposure in &EXPOSURES[1..] {
        let doubtful: Vec<usize> = (0..phrases.len())
            .filter(|&at| phrases[at].is_in_table && is_doubtful(&readings[at]))
            .collect();
        let again: Vec<&Phrase> = doubtful.iter().map(|&at| &phrases[at]).collect();
        for (at, words) in doubtful.into_iter().zip(tesseract::read(&again, *exposure)?) {
            readings[at].push(words);
        }
    }
    let chosen = phrases.iter().zip(readings);
    Ok(chosen.map(|(phrase, readings)| choose(phrase, readings)).collect())
}

fn joined(words: &[Word]) -> String {
    words.iter().map(|word| word.text.as_str()).collect()
}

fn confidence(words: &[Word]) -> f32 {
    let each = words.iter().map(|word| word.confidence);
    each.reduce(f32::min).unwrap_or(0.0)
}

fn is_number(text: &str) -> bool {
    text.contains(|letter: char| letter.is_ascii_digit())
        && text.chars().all(|letter| letter.is_ascii_digit() || "().,+-".contains(letter))
}

/// Whether another reading could change the choice.
fn is_doubtful(readings: &[Vec<Word>]) -> bool {
    let text = joined(&readings[0]);
    let is_short = text.chars().count() <= 24;
    let has_digit = text.contains(|letter: char| letter.is_ascii_digit());
    match readings {
        [only] => is_short && (has_digit || confidence(only) < 80.0),
        [first, second] => text != joined(second) || confidence(first).min(confidence(second)) < 80.0,
        _ => false,
    }
}

/// The reading that most ways agree on, or else the surest. A cell's number that is in doubt gets
/// the sign of an unknown character, and so does ink that gave no word.
fn choose(phrase: &Phrase, mut readings: Vec<Vec<Word>>) -> Vec<Word> {
    let texts: Vec<String> = readings.iter().map(|words| joined(words)).collect();
    let votes = |words: &[Word]| texts.iter().filter(|text| **text == joined(words)).count();
    let score = |words: &[Word]| {
        let is_number = f32::from(u8::from(is_number(&joined(words))));
        votes(words) as f32 * 40.0 + is_number * 30.0 + confidence(words)
    };
    readings.retain(|words| !words.is_empty());
    let best = readings.into_iter().max_by(|a, b| score(a).total_cmp(&score(b)));
    let unknown = char::REPLACEMENT_CHARACTER;
    let Some(mut words) = best else {
        let mark = phrase.is_in_table.then(|| whole(phrase, unknown.to_string()));
        return mark.into_iter().collect();
    };
    let text = joined(&words);
    let has_rival = texts.iter().any(|other| *other != text && is_number(other));
    if is_number(&text) && has_rival && votes(&words) == 1 {
        words = vec![whole(phrase, format!("{text}{unknown}"))];
    }
    // Outside a table, what is read so poorly is a piece of a drawing.
    if !phrase.is_in_table && words.iter().all(|word| word.confidence < 40.0) {
        words.clear();
    }
    words
}
