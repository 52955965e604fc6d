//! Groups dark pixels that touch.

use image::GrayImage;

use crate::sheet::document::Area;
use crate::sheet::layout::Sets;

/// Dark pixels side by side.
#[derive(Clone, Copy)]
pub(super) struct Run {
    pub row: usize,
    pub start: usize,
    pub end: usize,
}

pub(super) struct Blob {
    pub runs: Vec<Run>,
}

impl Blob {
    /// In pixels.
    pub fn area(&self) -> Area {
        let areas = self.runs.iter().map(|run| Area {
            left: run.start as f32,
            top: run.row as f32,
            right: run.end as f32,
            bottom: run.row as f32 + 1.0,
        });
        areas.reduce(Area::union).unwrap_or_default()
    }
}

/// The blobs of the pixels that are darker than `level`.
pub(super) fn darker_than(picture: &GrayImage, level: u8) -> Vec<Blob> {
    let mut runs = Vec::new();
    for (row, pixels) in picture.chunks(picture.width().max(1) as usize).enumerate() {
        let mut end = 0;
        while let Some(light) = pixels[end..].iter().position(|&pixel| pixel < level) {
            let start = end + light;
            let dark = pixels[start..].iter().position(|&pixel| pixel >= level);
            end = dark.map_or(pixels.len(), |dark| start + dark);
            runs.push(Run { row, start, end });
        }
    }
    join(runs)
}

/// `runs` are in order of row, and then from left to right.
pub(super) fn join(runs: Vec<Run>) -> Vec<Blob> {
    let mut sets = Sets::new(runs.len());
    let mut first_near = 0;
    for (index, run) in runs.iter().enumerate() {
        while (runs[first_near].row + 1, runs[first_near].end) < (run.row, run.start) {
            first_near += 1;
        }
        let touches = |&at: &usize| runs[at].row + 1 == run.row && runs[at].start <= run.end;
        for above in (first_near..index).take_while(touches) {
            sets.join(above, index);
        }
    }
    let blob = |group: Vec<usize>| Blob {
        runs: group.into_iter().map(|index| runs[index]).collect(),
    };
    sets.into_groups().into_iter().map(blob).collect()
}
