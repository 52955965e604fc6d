//! Finds the rules in a picture, and straightens a crooked scan by them.

use image::GrayImage;

use super::SCALE;
use super::blobs::{self, Blob, Run};
use crate::sheet::document::Area;
use crate::sheet::layout::Rules;

/// A rule is darker, by `CONTRAST`, than a pixel this far to one side.
const BESIDE: usize = 8;
const CONTRAST: u8 = 40;
const LIGHTEST: u8 = 210;
/// In pixels. A letter has no level stroke as long, and a row of a table is no lower.
const SHORTEST_HORIZONTAL: usize = 64;
const SHORTEST_VERTICAL: usize = 28;

pub(super) fn find(picture: &GrayImage) -> Rules {
    let horizontal = level_rules(picture, SHORTEST_HORIZONTAL);
    let mut rules = Rules::default();
    for bar in &horizontal {
        rules.add(bar.scaled(1.0 / SCALE));
    }
    for across in level_rules(&transposed(picture), SHORTEST_VERTICAL) {
        let bar = Area {
            left: across.top,
            top: across.left,
            right: across.bottom,
            bottom: across.right,
        };
        // A letter's stem can be as long as a cell's side, but it does not join two rules.
        let met = horizontal
            .iter()
            .filter(|rule| rule.grown(1.5).touches(bar));
        let joined = met.copied().reduce(Area::union).unwrap_or_default();
        if joined.height() >= SHORTEST_VERTICAL as f32 {
            rules.add(bar.scaled(1.0 / SCALE));
        }
    }
    rules
}

/// The level rules, in pixels. Watermarks and shading are lighter than the picture's long rules.
fn level_rules(picture: &GrayImage, shortest: usize) -> Vec<Area> {
    const LONG: usize = 160;
    let shade = |run: &Run| {
        let pixels = &picture.as_raw()[run.row * picture.width() as usize..][run.start..run.end];
        pixels
            .iter()
            .map(|&pixel| usize::from(pixel))
            .sum::<usize>()
            / pixels.len()
    };
    let long = bars(picture, LONG, LIGHTEST);
    let mut shades: Vec<usize> = long
        .iter()
        .filter_map(|bar| bar.runs.iter().map(shade).min())
        .collect();
    shades.sort_unstable();
    let lighter_rule = shades.get(shades.len() * 3 / 4).copied().unwrap_or(0);
    let level = (lighter_rule + 60).clamp(135, LIGHTEST.into()) as u8;
    let core = |bar: Blob| {
        let whole = bar.area();
        let longest = bar
            .runs
            .iter()
            .map(|run| run.end - run.start)
            .max()
            .unwrap_or(0);
        let runs = bar
            .runs
            .into_iter()
            .filter(|run| (run.end - run.start) * 2 >= longest);
        let core = Blob {
            runs: runs.collect(),
        }
        .area();
        Area {
            top: core.top,
            bottom: core.bottom,
            ..whole
        }
    };
    let mut rules: Vec<Area> = bars(picture, shortest, level)
        .into_iter()
        .map(core)
        .collect();
    // A long rule counts however light it is.
    rules.extend(long.into_iter().map(core));
    rules.retain(|rule| rule.height() * 3.0 <= rule.width());
    rules
}

/// Turns a picture so that its long rules are level, unless they are already.
pub(super) fn straightened(picture: &GrayImage) -> Option<GrayImage> {
    let slope = |bar: &Blob| {
        let left = bar.runs.iter().min_by_key(|run| run.start)?;
        let right = bar.runs.iter().max_by_key(|run| run.end)?;
        let length = (right.end - left.start) as f32;
        let level_at = |x: usize| {
            let rows = bar
                .runs
                .iter()
                .filter(|run| (run.start..run.end).contains(&x));
            rows.clone().map(|run| run.row as f32).sum::<f32>() / rows.count().max(1) as f32
        };
        (length > 150.0 * SCALE)
            .then(|| (level_at(right.end - 40) - level_at(left.start + 40)) / (length - 80.0))
    };
    let bars = bars(picture, SHORTEST_HORIZONTAL, LIGHTEST);
    let mut slopes: Vec<f32> = bars.iter().filter_map(slope).collect();
    slopes.sort_by(f32::total_cmp);
    let slope = slopes.get(slopes.len() / 2).copied().unwrap_or(0.0);
    if slope.abs() < 0.001 {
        return None;
    }
    let (width, height) = picture.dimensions();
    Some(GrayImage::from_fn(width, height, |x, y| {
        let from_x = x as f32 - slope * (y as f32 - height as f32 / 2.0);
        let from_y = y as f32 + slope * (x as f32 - width as f32 / 2.0);
        let pixel = picture.get_pixel_checked(from_x.round() as u32, from_y.round() as u32);
        pixel.copied().unwrap_or([u8::MAX].into())
    }))
}

/// The level strokes that are at least `shortest` pixels long, and darker than `level`.
fn bars(picture: &GrayImage, shortest: usize, level: u8) -> Vec<Blob> {
    const WIDEST_GAP: usize = 1;
    let rows: Vec<&[u8]> = picture.chunks(picture.width().max(1) as usize).collect();
    let paper = vec![u8::MAX; picture.width() as usize];
    let beside = |row: usize| rows.get(row).copied().unwrap_or(&paper);
    let mut runs: Vec<Run> = Vec::new();
    for (row, pixels) in rows.iter().enumerate() {
        let (above, below) = (beside(row.wrapping_sub(BESIDE)), beside(row + BESIDE));
        let is_dark = |x: usize| pixels[x] < level;
        // A dark run is a rule if it stands out for most of its length. Shading does not.
        let stands_out = |x: &usize| pixels[*x].saturating_add(CONTRAST) < above[*x].max(below[*x]);
        let mut x = 0;
        while x + shortest <= pixels.len() {
            // Any run that is long enough covers one of every `shortest` pixels.
            if !is_dark(x + shortest - 1) {
                x += shortest;
                continue;
            }
            let middle = x + shortest - 1;
            let mut start = middle;
            while start > x && (start.saturating_sub(WIDEST_GAP + 1)..start).any(is_dark) {
                start -= 1;
            }
            let mut end = middle + 1;
            while (end..pixels.len().min(end + WIDEST_GAP + 1)).any(is_dark) {
                end += 1;
            }
            let length = end - start;
            if length >= shortest && (start..end).filter(stands_out).count() * 10 >= length * 7 {
                runs.push(Run { row, start, end });
            }
            x = end;
        }
    }
    blobs::join(runs)
}

fn transposed(picture: &GrayImage) -> GrayImage {
    let (width, height) = (picture.width() as usize, picture.height() as usize);
    let mut pixels = vec![0; width * height];
    for (y, row) in picture.chunks(width.max(1)).enumerate() {
        for (x, &pixel) in row.iter().enumerate() {
            pixels[x * height + y] = pixel;
        }
    }
    GrayImage::from_raw(picture.height(), picture.width(), pixels).unwrap_or_default()
}
