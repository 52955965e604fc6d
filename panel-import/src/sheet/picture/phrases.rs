//! Cuts a picture into phrases: single lines of text, without rules, shading or watermarks.
//!
//! tesseract loses lone digits when it has to find a table's text itself. Since every phrase is
//! known beforehand, one that it does not read is noticed.

use image::imageops::{self, FilterType};
use image::{DynamicImage, GrayImage};

use super::{SCALE, blobs};
use crate::sheet::document::{Area, Grid};
use crate::sheet::layout;

/// In pixels. Anything taller is part of a drawing.
const TALLEST_LETTER: f32 = 24.0 * SCALE;
/// White space that is kept around a phrase's darkest pixels.
const MARGIN: f32 = 3.0;

pub(super) struct Phrase {
    /// Where `pixels` were, in the picture's pixels.
    pub area: Area,
    /// Black for the darkest ink, and white for the paper.
    pub pixels: GrayImage,
    /// How far below the top the letters stand.
    pub baseline: u32,
    /// Whether a dot stands on the baseline between two letters, as a decimal point does.
    pub has_point: bool,
    /// Which of the tables it is in.
    pub table: Option<usize>,
}

impl Phrase {
    pub fn is_dash(&self) -> bool {
        let ink = self.area.grown(-MARGIN);
        ink.height() <= 1.8 * SCALE && ink.width() >= 1.3 * ink.height()
    }
}

/// The phrases of each cell, and then those outside the tables. `grids` are in points.
pub(super) fn find(picture: &GrayImage, grids: &[Grid]) -> Vec<Phrase> {
    let mut phrases = Vec::new();
    let mut rest = picture.clone();
    for (table, grid) in grids.iter().enumerate() {
        let insides = grid.cells.iter().map(|cell| cell.area.scaled(SCALE));
        let insides: Vec<Region> = insides
            .map(|area| Region::inside_rules(picture, area))
            .collect();
        let mut contrasts: Vec<u8> = insides.iter().map(|inside| inside.contrast).collect();
        contrasts.sort_unstable();
        // A cell whose darkest ink is far lighter than the table's text holds only a watermark.
        let text_contrast = contrasts[contrasts.len() * 3 / 4];
        let faintest = (f32::from(text_contrast) * 0.62).max(60.0);
        for inside in insides {
            if f32::from(inside.contrast) >= faintest {
                phrases.extend(inside.phrases(Some(table)));
            }
        }
        for cell in &grid.cells {
            erase(&mut rest, cell.area.grown(1.2).scaled(SCALE));
        }
    }
    let whole = Region::new(rest, (0.0, 0.0));
    if whole.contrast >= 100 {
        phrases.extend(whole.phrases(None));
    }
    phrases
}

/// A part of the picture with one shade of paper.
struct Region {
    /// Black for the darkest ink, and white for the paper.
    pixels: GrayImage,
    corner: (f32, f32),
    /// How much of the light the darker of ink and paper takes away, of 255.
    contrast: u8,
}

impl Region {
    fn new(mut pixels: GrayImage, corner: (f32, f32)) -> Self {
        let mut counts = [0_usize; 256];
        for &pixel in pixels.as_raw() {
            counts[usize::from(pixel)] += 1;
        }
        let shade_at = |rank: usize| {
            let mut seen = 0;
            let reached = (0..=u8::MAX).find(|&shade| {
                seen += counts[usize::from(shade)];
                seen > rank
            });
            reached.unwrap_or(u8::MAX)
        };
        let count = pixels.as_raw().len();
        let is_light_on_dark = shade_at(count / 2) < 120;
        let (paper, ink) = if is_light_on_dark {
            (shade_at(count * 3 / 10), shade_at(count.saturating_sub(5)))
        } else {
            (shade_at(count * 7 / 10), shade_at(4))
        };
        let range = f32::from(paper) - f32::from(ink);
        let shades: Vec<u8> = (0..=u8::MAX)
            .map(|shade| (255.0 * (f32::from(shade) - f32::from(ink)) / range) as u8)
            .collect();
        for pixel in &mut *pixels {
            *pixel = shades[usize::from(*pixel)];
        }
        Self {
            pixels,
            corner,
            contrast: (255.0 * range.abs() / f32::from(paper.max(ink).max(1))) as u8,
        }
    }

    /// A cell, less the rows and columns of pixels that its rules darken.
    fn inside_rules(picture: &GrayImage, area: Area) -> Self {
        const THICKEST: usize = 14;
        let cell = crop(picture, area);
        let (width, height) = cell.dimensions();
        let mut sorted = cell.as_raw().clone();
        let middle = sorted.len() / 2;
        let paper = match sorted.is_empty() {
            true => u8::MAX,
            false => *sorted.select_nth_unstable(middle).1,
        };
        let is_ink = |x: u32, y: u32| cell.get_pixel(x, y)[0].abs_diff(paper) > 45;
        let is_ruled_row =
            |y: u32| (0..width).filter(|&x| is_ink(x, y)).count() * 10 > width as usize * 8;
        let is_ruled_column =
            |x: u32| (0..height).filter(|&y| is_ink(x, y)).count() * 10 > height as usize * 9;
        let thickness = |is_ruled: &dyn Fn(u32) -> bool, length: u32| {
            let steps = 0..(THICKEST as u32).min(length / 4);
            let from_start = steps.clone().rfind(|&step| is_ruled(step));
            let from_end = steps.clone().rfind(|&step| is_ruled(length - 1 - step));
            [from_start, from_end].map(|step| step.map_or(1.0, |step| step as f32 + 2.0))
        };
        let [top, bottom] = thickness(&is_ruled_row, height);
        let [left, right] = thickness(&is_ruled_column, width);
        let inside = Area {
            left,
            top,
            right: width as f32 - right,
            bottom: height as f32 - bottom,
        };
        Self::new(crop(&cell, inside), (area.left + left, area.top + top))
    }

    fn phrases(mut self, table: Option<usize>) -> Vec<Phrase> {
        /// Text is darker than this somewhere in each letter, and a watermark is not.
        const INK: u8 = 125;
        const MOST_LETTERS: usize = 12_000;
        let (width, height) = self.pixels.dimensions();
        let mut letters = Vec::new();
        for blob in blobs::darker_than(&self.pixels, INK) {
            let area = blob.area();
            let is_at_side = area.left < 1.0 || area.right >= width as f32;
            let is_at_end = area.top < 1.0 || area.bottom >= height as f32;
            let is_rest_of_rule =
                (is_at_side && area.width() <= 4.0) || (is_at_end && area.height() <= 4.0);
            let is_drawn = area.height() > TALLEST_LETTER
                || (area.width() > 24.0 * SCALE && area.height() < 3.0 * SCALE);
            if is_rest_of_rule || is_drawn {
                for run in &blob.runs {
                    let row = &mut (*self.pixels)[run.row * width as usize..];
                    row[run.start..run.end].fill(u8::MAX);
                }
            } else if area.width() * area.height() >= 6.0 && letters.len() < MOST_LETTERS {
                letters.push(area);
            }
        }
        let widest_gap = if table.is_some() { 60.0 } else { 9.0 } * SCALE;
        let lines = lines(letters, widest_gap);
        let mut phrases: Vec<Phrase> = lines.iter().map(|line| self.phrase(line, table)).collect();
        let is_text = |phrase: &Phrase| phrase.area.grown(-MARGIN).height() >= 3.0 * SCALE;
        let has_text = phrases.iter().any(is_text);
        phrases
            .retain(|phrase| is_text(phrase) || (phrase.is_dash() && table.is_some() && !has_text));
        phrases
    }

    fn phrase(&self, letters: &[Area], table: Option<usize>) -> Phrase {
        let ink = letters
            .iter()
            .copied()
            .reduce(Area::union)
            .unwrap_or_default();
        let area = ink.grown(MARGIN);
        let mut pixels = crop(&self.pixels, area);
        let mut baseline = area.top + baseline(&pixels) as f32;
        let is_point = |dot: &Area| {
            dot.height().max(dot.width()) < 0.3 * ink.height()
                && (dot.bottom - baseline).abs() < 0.15 * ink.height()
                && letters.iter().any(|letter| letter.right < dot.middle_x())
                && letters.iter().any(|letter| letter.left > dot.middle_x())
                && letters
                    .iter()
                    .all(|letter| letter == dot || letter.shared_with(*dot).width() < 0.0)
        };
        let has_point = letters.iter().any(is_point);
        if let Some((symbol, subscript)) = subscripted(letters) {
            let symbol_pixels = crop(&self.pixels, symbol.grown(MARGIN - 2.0));
            pixels = side_by_side(&symbol_pixels, crop(&self.pixels, subscript.grown(1.0)));
            baseline = symbol.bottom;
        }
        Phrase {
            area: area.moved(self.corner.0, self.corner.1),
            pixels,
            baseline: (baseline - area.top) as u32,
            has_point,
            table,
        }
    }
}

/// The row below the last one that has a good share of the ink. Few letters reach under it.
fn baseline(pixels: &GrayImage) -> usize {
    let ink = |row: &[u8]| {
        row.iter()
            .map(|&shade| usize::from(180_u8.saturating_sub(shade)))
            .sum()
    };
    let rows: Vec<usize> = pixels
        .chunks(pixels.width().max(1) as usize)
        .map(ink)
        .collect();
    let mean = rows.iter().sum::<usize>() / rows.len().max(1);
    rows.iter()
        .rposition(|&ink| ink * 10 >= mean * 7)
        .map_or(0, |row| row + 1)
}

/// The two parts of a symbol such as T with a lowered H, which tesseract would read as "Ty".
fn subscripted(letters: &[Area]) -> Option<(Area, Area)> {
    let (symbol, rest) = letters.split_first()?;
    let subscript = rest.iter().copied().reduce(Area::union)?;
    let height = symbol.height();
    let is_lowered = |letter: &Area| letter.top > symbol.top + 0.3 * height;
    let is_small = (0.45 * height..0.95 * height).contains(&subscript.height());
    (is_small && subscript.bottom > symbol.bottom + 0.1 * height && rest.iter().all(is_lowered))
        .then_some((*symbol, subscript))
}

/// A symbol, and its subscript at the same height beside it.
fn side_by_side(symbol: &GrayImage, subscript: GrayImage) -> GrayImage {
    let height = symbol.height();
    let width = subscript.width() * height / subscript.height().max(1);
    let enlarged = DynamicImage::from(subscript).resize_exact(width, height, FilterType::Triangle);
    let mut both = GrayImage::from_pixel(symbol.width() + width + 6, height + 4, [u8::MAX].into());
    imageops::replace(&mut both, symbol, 2, 2);
    imageops::replace(
        &mut both,
        &enlarged.into_luma8(),
        i64::from(symbol.width()) + 4,
        2,
    );
    both
}

/// Groups letters that stand side by side. Dots and dashes then join the line that they are near.
fn lines(mut letters: Vec<Area>, widest_gap: f32) -> Vec<Vec<Area>> {
    letters.sort_by(|a, b| a.left.total_cmp(&b.left));
    let (tall, small): (Vec<Area>, Vec<Area>) = letters
        .iter()
        .partition(|letter| letter.height() >= 2.5 * SCALE);
    let mut bounds: Vec<Area> = Vec::new();
    for letter in tall {
        let is_level = |line: &&mut Area| {
            let shared = line.shared_with(letter);
            -shared.width() <= widest_gap
                && shared.height() >= 0.2 * line.height().min(letter.height())
        };
        match bounds.iter_mut().rfind(is_level) {
            Some(line) => *line = line.union(letter),
            None => bounds.push(letter),
        }
    }
    let mut lone = Vec::new();
    for mark in small {
        let is_near = |line: &&mut Area| {
            let shared = line.shared_with(mark);
            let is_dash = mark.width() >= 1.5 * mark.height() && mark.width() >= SCALE * 1.5;
            let reach = if is_dash { 6.0 } else { 2.5 } * SCALE;
            // A faint stroke can part a lone digit from its foot, and the rest of a 2 reads as 5.
            let is_lone_letter = line.width().max(mark.width()) <= 1.5 * line.height();
            let is_its_foot = is_lone_letter && shared.width() > 0.0 && mark.top >= line.bottom;
            let gap = if is_its_foot { 2.5 } else { 1.0 } * SCALE;
            -shared.width() <= reach && -shared.height() <= gap
        };
        match bounds.iter_mut().find(is_near) {
            Some(line) => *line = line.union(mark),
            None => lone.push(mark),
        }
    }
    bounds.extend(layout::clusters(lone, SCALE));
    // The pieces of a broken letter can start lines of their own.
    let mut whole: Vec<Area> = Vec::new();
    for mut line in bounds {
        let overlaps = |a: Area, b: Area| {
            let shared = a.shared_with(b);
            shared.width() > 0.0 && shared.height() > 0.5 * a.height().min(b.height())
        };
        while let Some(at) = whole.iter().position(|other| overlaps(*other, line)) {
            line = line.union(whole.swap_remove(at));
        }
        whole.push(line);
    }
    whole.sort_by(|a, b| a.top.total_cmp(&b.top));
    let letters_of = |line: &Area| {
        letters
            .iter()
            .copied()
            .filter(|letter| line.holds(*letter))
            .collect()
    };
    whole.iter().map(letters_of).collect()
}

/// A copy of `area`, which is white where it leaves the picture.
fn crop(picture: &GrayImage, area: Area) -> GrayImage {
    let (width, height) = (area.width() as u32, area.height() as u32);
    GrayImage::from_fn(width, height, |x, y| {
        let from_x = x.wrapping_add_signed(area.left as i32);
        let from_y = y.wrapping_add_signed(area.top as i32);
        let pixel = picture.get_pixel_checked(from_x, from_y);
        pixel.copied().unwrap_or([u8::MAX].into())
    })
}

fn erase(picture: &mut GrayImage, area: Area) {
    let width = picture.width() as usize;
    let columns = (area.left as usize).min(width)..(area.right as usize).min(width);
    let rows = picture.chunks_mut(width.max(1)).take(area.bottom as usize);
    for row in rows.skip(area.top as usize) {
        row[columns.clone()].fill(u8::MAX);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn area(left: f32, top: f32, width: f32, height: f32) -> Area {
        let (right, bottom) = (left + width, top + height);
        Area {
            left,
            top,
            right,
            bottom,
        }
    }

    #[test]
    fn a_broken_digit_keeps_its_foot_and_not_the_dash_below_it() {
        let (head, foot) = (area(10.0, 0.0, 12.0, 15.0), area(9.0, 22.0, 14.0, 3.0));
        let dash = area(9.0, 50.0, 14.0, 3.0);
        assert_eq!(
            lines(vec![head, foot, dash], 100.0),
            [vec![foot, head], vec![dash]]
        );
    }
}
