//! One page of a PDF, turned upright, as words and rules or as pixels.

use std::f64::consts::FRAC_PI_2;

use hayro::hayro_interpret::{
    Context, InterpreterCache, InterpreterSettings, TransformExt, interpret_page,
};
use hayro::hayro_syntax::page::Page as PdfPage;
use hayro::kurbo::{Affine, Rect};
use hayro::vello_cpu::color::palette::css::WHITE;
use hayro::vello_cpu::{Pixmap, RasterizerSettings, RenderContext, Resources, TargetInit};
use hayro::{RenderCache, RenderSettings};
use image::{DynamicImage, RgbaImage};

use super::ink::{self, Collector, Ink};
use super::limits::Budget;
use super::two_up;
use super::words::{self, Direction, UNKNOWN};
use crate::sheet::document::{Area, Page, Text};
use crate::sheet::layout::{self, Rules};
use crate::sheet::picture::Reading;

/// A picture that is narrower or lower is a logo or a symbol.
const SMALLEST_PICTURE: (f32, f32) = (150.0, 36.0);
/// No rendering has more pixels, however large the page.
const MOST_PIXELS: f32 = 16e6;

pub(super) struct Scan<'a> {
    pub number: u32,
    source: &'a PdfPage<'a>,
    /// From the PDF's coordinates to points from the top left of the upright page.
    transform: Affine,
    pub bounds: Area,
    words: Vec<Text>,
    sideways: Vec<Text>,
    rules: Rules,
    /// Where there may be text that only its shape can tell.
    pub pictures: Vec<Area>,
    /// Whether its fonts do not say which characters they draw.
    pub is_garbled: bool,
    drawings: Vec<Area>,
    /// Whether two pages are printed side by side on it.
    is_two_up: bool,
}

impl<'a> Scan<'a> {
    pub fn new(
        number: u32,
        source: &'a PdfPage<'a>,
        cache: &InterpreterCache<'a>,
        budget: &mut Budget,
    ) -> Result<Self, String> {
        budget.start_page(source)?;
        let mut collect = |transform: Affine, bounds: Rect| {
            let settings = InterpreterSettings::default();
            let mut context = Context::new(transform, bounds, cache, source.xref(), settings);
            let mut collector = Collector::new(ink::area(bounds), budget);
            interpret_page(source, &mut context, &mut collector);
            collector.ink
        };
        let (width, height) = source.render_dimensions();
        let mut bounds = Rect::new(0.0, 0.0, width.into(), height.into());
        let mut transform = source.initial_transform(true).to_kurbo();
        let mut ink = collect(transform, bounds);
        if let Some(turn) = turn_upright(&ink) {
            let turned = turn.transform_rect_bbox(bounds);
            transform = Affine::translate(-turned.origin().to_vec2()) * turn * transform;
            bounds = turned.with_origin((0.0, 0.0));
            ink = collect(transform, bounds);
        }
        let is_two_up = two_up::is_it(&ink, ink::area(bounds));
        if is_two_up {
            let scale = Affine::scale(two_up::scale(ink::area(bounds)).into());
            (transform, bounds) = (scale * transform, scale.transform_rect_bbox(bounds));
            ink = collect(transform, bounds);
        }
        let read = |direction| words::words(&ink.glyphs, &ink.patches, direction);
        let has = |direction: &Direction| ink.glyphs.iter().any(|it| it.direction == *direction);
        let words = read(Direction::Right);
        let sideways = [Direction::Up, Direction::Down].into_iter().filter(has);
        let pictures = pictures(&ink, &words);
        Ok(Self {
            number,
            source,
            transform,
            bounds: ink::area(bounds),
            sideways: sideways.flat_map(read).collect(),
            is_garbled: is_garbled(&words),
            drawings: drawings(&ink, &pictures),
            is_two_up,
            pictures,
            words,
            rules: ink.rules,
        })
    }

    /// Whether it has no more text than a running header.
    pub fn has_no_text(&self) -> bool {
        self.is_garbled || self.words.len() < 12
    }

    /// The page's own text, together with what was read in its pictures. A sheet that holds two
    /// pages gives both.
    pub fn pages(&self, mut read: Reading) -> Vec<Page> {
        if !self.is_garbled {
            let was_read = |area| read.words.iter().any(|word| word.area.touches(area));
            let own = self
                .words
                .iter()
                .filter(|word| !(is_unknown(word) && was_read(word.area)));
            let own: Vec<Text> = own.cloned().collect();
            read.words.retain(|word| {
                !own.iter()
                    .any(|known| known.area.holds_middle_of(word.area))
            });
            read.words.extend(own);
            read.grids.extend(layout::grids(&self.rules));
        }
        let page = |(read, sideways): (Reading, Vec<Text>)| Page {
            number: Some(self.number),
            blocks: layout::blocks(read.grids, read.words, sideways),
            drawings: self.drawings.clone(),
            ..Page::default()
        };
        let all = (read, self.sideways.clone());
        match self.is_two_up {
            true => two_up::split(all, self.bounds).map(page).into(),
            false => vec![page(all)],
        }
    }

    /// Where on the sheet an area of its pages is.
    pub fn on_sheet(&self, area: Area) -> Area {
        match self.is_two_up {
            true => two_up::on_sheet(area, self.bounds),
            false => area.shared_with(self.bounds),
        }
    }

    /// Renders `area` at `scale` pixels to a point, or at less if that would be too many.
    pub fn render(&self, area: Area, scale: f32, cache: &RenderCache<'a>) -> DynamicImage {
        let (width, height) = (area.width().max(1.0), area.height().max(1.0));
        let scale = scale
            .min((MOST_PIXELS / (width * height)).sqrt())
            .min(16_000.0 / width.max(height));
        let (width, height) = (
            (width * scale).ceil() as u16,
            (height * scale).ceil() as u16,
        );
        let corner = Affine::translate((-f64::from(area.left), -f64::from(area.top)));
        let mut context = RenderContext::new(width, height);
        let settings = RenderSettings {
            force_image_interpolation: true,
            hinting: false,
            ..RenderSettings::default()
        };
        hayro::render_into(
            self.source,
            cache,
            &InterpreterSettings::default(),
            &settings,
            &mut context,
            Affine::scale(scale.into()) * corner * self.transform,
        );
        context.flush();
        let mut pixmap = Pixmap::new(width, height);
        let on_white = RasterizerSettings {
            target_init: TargetInit::Clear(WHITE),
            ..RasterizerSettings::default()
        };
        context.render_with(&mut pixmap, &mut Resources::default(), on_white);
        let pixels = pixmap.data_as_u8_slice().to_vec();
        let rgba = RgbaImage::from_raw(width.into(), height.into(), pixels);
        rgba.unwrap_or_default().into()
    }
}

/// The rotation that makes most of the text run to the right, if it does not already.
fn turn_upright(ink: &Ink) -> Option<Affine> {
    let count = |direction| {
        ink.glyphs
            .iter()
            .filter(|it| it.direction == direction)
            .count()
    };
    let quarters = [
        (Direction::Up, 1.0),
        (Direction::Left, 2.0),
        (Direction::Down, 3.0),
    ];
    let is_most = |direction| count(direction) > (ink.glyphs.len() * 2 / 3).max(60);
    let (_, quarters) = quarters
        .into_iter()
        .find(|(direction, _)| is_most(*direction))?;
    Some(Affine::rotate(quarters * FRAC_PI_2))
}

/// Whether most of a page's words hold characters that no text is written with.
fn is_garbled(words: &[Text]) -> bool {
    let is_odd = |letter: char| letter == UNKNOWN || ('\u{c0}'..'\u{250}').contains(&letter);
    let letters = || words.iter().flat_map(|word| word.text.chars());
    let (odd, all) = (
        letters().filter(|&letter| is_odd(letter)).count(),
        letters().count(),
    );
    let digits = letters().filter(char::is_ascii_digit).count();
    odd * 2 > all || (odd * 5 > all && digits * 50 < all)
}

fn is_unknown(word: &Text) -> bool {
    word.text.chars().all(|letter| letter == UNKNOWN)
}

/// Images, text that was converted to outlines, and text in a font that names no characters. An
/// image with text on it is a background.
fn pictures(ink: &Ink, words: &[Text]) -> Vec<Area> {
    const MOST_PIECES: usize = 4000;
    const FEWEST_OUTLINES: usize = 150;
    const FEWEST_UNKNOWN_WORDS: usize = 12;
    let is_background = |area: Area| {
        let on_it = words.iter().filter(|word| area.holds_middle_of(word.area));
        area.height() > 200.0 && on_it.count() > 60
    };
    let images = ink.patches.iter().filter(|patch| patch.is_picture);
    let images = images.take(MOST_PIECES).map(|patch| patch.area);
    let mut pictures = layout::clusters(images.filter(|&area| !is_background(area)), 6.0);
    if ink.outlines.len() >= FEWEST_OUTLINES {
        let all = ink.outlines.iter().copied().reduce(Area::union);
        pictures.extend(all.map(|area| area.grown(12.0)));
    }
    let unknown = words
        .iter()
        .filter(|word| is_unknown(word) && word.text.chars().count() > 1);
    if unknown.clone().count() >= FEWEST_UNKNOWN_WORDS {
        let all = unknown.map(|word| word.area).reduce(Area::union);
        pictures.extend(all.map(|area| area.grown(48.0)));
    }
    pictures
        .retain(|area| area.width() >= SMALLEST_PICTURE.0 && area.height() >= SMALLEST_PICTURE.1);
    layout::clusters(pictures, 0.0)
}

/// Pictures, and the groups of slanted and curved strokes.
fn drawings(ink: &Ink, pictures: &[Area]) -> Vec<Area> {
    const MOST_STROKES: usize = 2000;
    let strokes = ink.strokes.iter().take(MOST_STROKES).copied();
    let mut drawn = layout::clusters(strokes, 60.0);
    drawn.retain(|area| area.width() >= SMALLEST_PICTURE.0 && area.height() >= SMALLEST_PICTURE.1);
    layout::clusters(drawn.into_iter().chain(pictures.iter().copied()), 0.0)
}
