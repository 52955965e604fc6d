//! Reads a PNG or JPEG file as a document of one page.

use std::io::Cursor;

use base64::prelude::{BASE64_STANDARD, Engine};
use image::codecs::png::{CompressionType, PngEncoder};
use image::imageops::FilterType;
use image::{DynamicImage, GrayImage, ImageDecoder, ImageReader};
use panel_spec::Diagnostic;

use super::{HOW_TO_INSTALL, MAX_MEGAPIXELS, Picture, SCALE, blobs, is_installed};
use crate::Options;
use crate::sheet::document::{Area, Document, Page};
use crate::sheet::layout;

/// The height in points to which a screenshot's letters are scaled: that of 10-point type.
const LETTER_HEIGHT: f32 = 7.0;
const MOST_SCALED_PIXELS: f32 = 24e6;

pub fn read(name: &str, bytes: &[u8], options: &Options) -> Result<Document, Diagnostic> {
    let refusal = |why: String| Diagnostic::error(format!("{name} {why}"));
    let pixels = scaled(bytes).map_err(refusal)?;
    if !is_installed() {
        let why = "is a picture, and tesseract is needed to read it";
        return Err(refusal(why.to_owned()).hint(HOW_TO_INSTALL));
    }
    if let Some(progress) = options.progress {
        progress("Reading the picture");
    }
    let reading = Picture::new(&pixels.into(), (0.0, 0.0))
        .read(true)
        .map_err(refusal)?;
    let page = Page {
        number: Some(1),
        blocks: layout::blocks(reading.grids, reading.words, Vec::new()),
        ..Page::default()
    };
    Ok(Document { pages: vec![page] })
}

/// For each area, in the points that [`read`] gave, a PNG of it. No area is the whole picture.
pub(crate) fn crops(bytes: &[u8], places: &[(u32, Option<Area>)]) -> Result<Vec<String>, String> {
    let whole = DynamicImage::from(scaled(bytes)?);
    let crop = |(_, area): &(u32, Option<Area>)| {
        let part = area.map(|area| area.scaled(SCALE)).map_or_else(
            || whole.clone(),
            |it| {
                whole.crop_imm(
                    it.left as u32,
                    it.top as u32,
                    it.width() as u32,
                    it.height() as u32,
                )
            },
        );
        png(&part.resize(
            part.width() / 2 + 1,
            part.height() / 2 + 1,
            FilterType::Triangle,
        ))
    };
    places.iter().map(crop).collect()
}

/// A PNG as a `data:` address.
pub(crate) fn png(picture: &DynamicImage) -> Result<String, String> {
    let mut bytes = Cursor::new(Vec::new());
    let encoder =
        PngEncoder::new_with_quality(&mut bytes, CompressionType::Default, Default::default());
    match picture.write_with_encoder(encoder) {
        Ok(()) => Ok(format!(
            "data:image/png;base64,{}",
            BASE64_STANDARD.encode(bytes.get_ref())
        )),
        Err(error) => Err(format!("cannot be drawn: {error}")),
    }
}

/// The picture as dark text on light paper, at [`SCALE`] pixels to a point.
fn scaled(bytes: &[u8]) -> Result<GrayImage, String> {
    let mut pixels = decoded(bytes)?;
    let dark = pixels.iter().filter(|&&shade| shade < 100).count();
    if dark * 2 > pixels.len() {
        image::imageops::invert(&mut pixels);
    }
    let (width, height) = (pixels.width() as f32, pixels.height() as f32);
    let largest = (MOST_SCALED_PIXELS / (width * height))
        .sqrt()
        .min(16_000.0 / width.max(height));
    let mut picture = DynamicImage::from(pixels);
    let resized = |picture: &DynamicImage, zoom: f32| {
        let (width, height) = ((width * zoom).ceil() as u32, (height * zoom).ceil() as u32);
        match zoom < 0.6 {
            true => picture.thumbnail_exact(width, height),
            false => picture.resize_exact(width, height, FilterType::CatmullRom),
        }
    };
    let first_zoom = largest.min(1.0);
    if first_zoom < 1.0 {
        picture = picture.thumbnail_exact(
            (width * first_zoom).ceil() as u32,
            (height * first_zoom).ceil() as u32,
        );
    }
    let letter_height = letter_height(&picture.to_luma8()).ok_or("has no text")? / first_zoom;
    let zoom = (LETTER_HEIGHT * SCALE / letter_height).min(largest);
    Ok(resized(&picture, zoom).into_luma8())
}

fn decoded(bytes: &[u8]) -> Result<GrayImage, String> {
    let damaged = |error: &dyn std::fmt::Display| format!("is a damaged picture: {error}");
    let reader = ImageReader::new(Cursor::new(bytes)).with_guessed_format();
    let reader = reader.map_err(|error| damaged(&error))?;
    let mut decoder = reader.into_decoder().map_err(|error| damaged(&error))?;
    let (width, height) = decoder.dimensions();
    let limit = MAX_MEGAPIXELS * 1_000_000;
    if u64::from(width) * u64::from(height) > limit || decoder.total_bytes() > 4 * limit {
        return Err(format!(
            "has {width}x{height} pixels, and the limit is {MAX_MEGAPIXELS} megapixels"
        ));
    }
    let orientation = decoder.orientation().map_err(|error| damaged(&error))?;
    let picture = DynamicImage::from_decoder(decoder).map_err(|error| damaged(&error))?;
    let with_alpha = picture.into_luma_alpha8();
    let on_white = with_alpha.pixels().map(|&image::LumaA([shade, alpha])| {
        u8::MAX - (u32::from(u8::MAX - shade) * u32::from(alpha) / 255) as u8
    });
    let gray = GrayImage::from_raw(width, height, on_white.collect()).unwrap_or_default();
    let mut upright = DynamicImage::from(gray);
    upright.apply_orientation(orientation);
    Ok(upright.into_luma8())
}

/// The height in pixels of a capital or a digit, which are the taller of the letter-like blobs.
fn letter_height(pixels: &GrayImage) -> Option<f32> {
    let areas = blobs::darker_than(pixels, 150)
        .into_iter()
        .map(|blob| blob.area());
    let is_letter = |area: &Area| area.height() >= 4.0 && area.width() <= 4.0 * area.height();
    let mut heights: Vec<f32> = areas.filter(is_letter).map(Area::height).collect();
    heights.sort_by(f32::total_cmp);
    heights.get(heights.len() * 7 / 10).copied()
}
