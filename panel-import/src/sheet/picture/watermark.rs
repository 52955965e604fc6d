//! Takes a coloured stamp off a picture. A grey one is light, and the exposures deal with it.

use image::{DynamicImage, GrayImage};

use super::{SCALE, blobs};

/// Between a pixel's strongest and its weakest colour, of 255.
const COLOURED: u8 = 48;
/// In pixels. A coloured figure in a cell is smaller, and is kept.
const SMALLEST_STAMP: f32 = 13.0 * SCALE;
/// A coloured rule or fill has a longer level run, and is kept too.
const LONGEST_RUN: usize = (24.0 * SCALE) as usize;
/// The strongest colour of a pixel that has no black ink in it is above this.
const DARKEST_STAMP: u8 = 170;
/// Pixels around a stroke that its colour bleeds into.
const FRINGE: usize = 2;

/// The picture in grey. Under a stamp each pixel takes its strongest colour, which leaves black ink
/// black and makes the stamp as light as paper.
pub(super) fn without(picture: &DynamicImage) -> GrayImage {
    let mut grey = picture.to_luma8();
    let (width, channels) = (
        grey.width() as usize,
        usize::from(picture.color().channel_count()),
    );
    let bytes = picture.as_bytes();
    if channels < 3 || bytes.len() != grey.len() * channels {
        return grey;
    }
    let strongest = |pixel: &[u8]| pixel[0].max(pixel[1]).max(pixel[2]);
    let plainness =
        |pixel: &[u8]| u8::MAX - (strongest(pixel) - pixel[0].min(pixel[1]).min(pixel[2]));
    let plain = bytes.chunks_exact(channels).map(plainness).collect();
    let plain = GrayImage::from_raw(grey.width(), grey.height(), plain).unwrap_or_default();
    let blobs = blobs::darker_than(&plain, u8::MAX - COLOURED);
    let is_stamp = |blob: &&blobs::Blob| {
        let area = blob.area();
        area.width().min(area.height()) >= SMALLEST_STAMP
            && blob
                .runs
                .iter()
                .all(|run| run.end - run.start < LONGEST_RUN)
    };
    let pixels: &mut [u8] = &mut grey;
    for run in blobs.iter().filter(is_stamp).flat_map(|blob| &blob.runs) {
        let columns = run.start.saturating_sub(FRINGE)..(run.end + FRINGE).min(width);
        for at in columns.map(|column| run.row * width + column) {
            let shade = strongest(&bytes[at * channels..]);
            pixels[at] = if shade > DARKEST_STAMP {
                u8::MAX
            } else {
                shade
            };
        }
    }
    grey
}
