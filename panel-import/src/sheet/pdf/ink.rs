//! Collects what a page draws: glyphs, rules, pictures, and the shapes that hide them.

use hayro::hayro_interpret::font::{Glyph as FontGlyph, GlyphRun};
use hayro::hayro_interpret::hayro_cmap::BfString;
use hayro::hayro_interpret::{
    BlendMode, ClipPath, Device, DrawMode, DrawProps, Image, ImageDrawProps, Paint, SoftMask,
};
use hayro::hayro_syntax::object::{Dict, Name};
use hayro::kurbo::{Affine, BezPath, PathEl, Point, Rect, Shape};

use super::limits::{self, Budget};
use super::meanings::{Meaning, Meanings};
use super::words::{Glyph, UNKNOWN};
use crate::sheet::document::Area;
use crate::sheet::layout::Rules;

/// A filled rectangle that is no thicker is a rule.
const THICKEST_RULE: f32 = 3.2;
/// Text that lets more of the page show through is a watermark.
const FAINTEST_TEXT: f32 = 0.6;
/// On white paper, lighter text is a watermark or is hidden, and a lighter rule does not show.
const LIGHTEST_TEXT: f32 = 0.72;
const LIGHTEST_RULE: f32 = 0.96;

/// A filled rectangle or a picture.
pub(super) struct Patch {
    pub area: Area,
    /// How many glyphs were drawn before it.
    pub after: usize,
    pub is_opaque: bool,
    /// Whether light text could be read on it.
    pub is_dark: bool,
    pub is_picture: bool,
}

#[derive(Default)]
pub(super) struct Ink {
    pub glyphs: Vec<Glyph>,
    pub rules: Rules,
    pub patches: Vec<Patch>,
    /// Small filled curves, which is how text looks once it is converted to outlines.
    pub outlines: Vec<Area>,
    /// Slanted and curved strokes, which tables do not have.
    pub strokes: Vec<Area>,
}

#[derive(Clone, Copy)]
struct Clip {
    area: Area,
    is_rectangle: bool,
}

pub(super) struct Collector<'b> {
    pub ink: Ink,
    budget: &'b mut Budget,
    page: Clip,
    clips: Vec<Clip>,
    /// The opacity of each open transparency group.
    opacities: Vec<f32>,
    /// For each open section of marked content, whether it is tagged as a watermark.
    sections: Vec<bool>,
    meanings: Meanings,
}

impl<'b> Collector<'b> {
    pub fn new(page: Area, budget: &'b mut Budget) -> Self {
        Self {
            ink: Ink::default(),
            budget,
            page: Clip {
                area: page,
                is_rectangle: true,
            },
            clips: Vec::new(),
            opacities: Vec::new(),
            sections: Vec::new(),
            meanings: Meanings::new(),
        }
    }

    fn clip(&self) -> Clip {
        self.clips.last().copied().unwrap_or(self.page)
    }

    fn push_clip(&mut self, bounds: Rect, is_rectangle: bool) {
        self.budget.spend(limits::COST_OF_CLIP);
        let outer = self.clip();
        self.clips.push(Clip {
            area: outer.area.shared_with(area(bounds)),
            is_rectangle: outer.is_rectangle && is_rectangle,
        });
    }

    /// How much of what lies under a mark it hides, from 0 to 1.
    fn opacity(&self) -> f32 {
        let is_watermark = self.sections.last() == Some(&true);
        let opacity = self.opacities.last().copied().unwrap_or(1.0);
        if is_watermark { 0.0 } else { opacity }
    }

    /// A paint's lightness and opacity, each from 0 to 1.
    fn shade(&self, paint: &Paint) -> (f32, f32) {
        let Paint::Color(color) = paint else {
            return (0.5, 0.9 * self.opacity());
        };
        let [red, green, blue, alpha] = color.to_rgba().components();
        (
            0.3 * red + 0.59 * green + 0.11 * blue,
            alpha * self.opacity(),
        )
    }

    fn add_rule(&mut self, bar: Area) {
        let visible = self.clip().area.grown(1.0).shared_with(bar);
        if visible.width() >= 0.0 && visible.height() >= 0.0 {
            self.ink.rules.add(visible);
        }
    }

    fn add_patch(&mut self, bounds: Area, is_opaque: bool, is_dark: bool, is_picture: bool) {
        let clip = self.clip();
        if clip.area.touches(bounds) {
            self.ink.patches.push(Patch {
                area: clip.area.shared_with(bounds),
                after: self.ink.glyphs.len(),
                is_opaque: is_opaque && clip.is_rectangle,
                is_dark,
                is_picture,
            });
        }
    }

    fn stroke(&mut self, path: &BezPath, transform: Affine) {
        let (mut start, mut last) = (Point::ZERO, Point::ZERO);
        for element in path.iter().map(|element| transform * element) {
            let end = element.end_point().unwrap_or(start);
            let bounds = area(Rect::from_points(last, end));
            let is_level = bounds.width().min(bounds.height()) <= 0.7;
            match element {
                PathEl::MoveTo(point) => start = point,
                PathEl::LineTo(_) | PathEl::ClosePath if is_level => self.add_rule(bounds),
                _ => self.ink.strokes.push(bounds),
            }
            last = end;
        }
    }

    fn fill(&mut self, path: &BezPath, props: &DrawProps, (lightness, opacity): (f32, f32)) {
        let is_plain = props.soft_mask.is_none() && props.blend_mode == BlendMode::Normal;
        let shapes = path
            .elements()
            .chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_)));
        let is_one_shape = shapes.clone().filter(|shape| shape.len() > 1).count() == 1;
        for shape in shapes.filter(|shape| shape.len() > 2) {
            let corners = shape.iter().filter_map(PathEl::end_point);
            let corners: Vec<Point> = corners.map(|point| props.transform * point).collect();
            let dots = corners.iter().map(|&point| Rect::from_points(point, point));
            let bounds = area(dots.reduce(|a, b| a.union(b)).unwrap_or_default());
            let is_level = |side: &[Point]| {
                let step = side[1] - side[0];
                step.x.abs().min(step.y.abs()) < 0.3
            };
            let is_simple = corners.len() <= 5;
            let is_rectangle = is_simple && corners.len() >= 4 && corners.windows(2).all(is_level);
            let is_thin = bounds.width().min(bounds.height()) <= THICKEST_RULE;
            if is_thin && is_simple {
                if lightness <= LIGHTEST_RULE {
                    self.add_rule(bounds);
                }
            } else if is_rectangle {
                let is_opaque = is_plain && is_one_shape && opacity >= 1.0;
                self.add_patch(bounds, is_opaque, lightness < LIGHTEST_TEXT, false);
            } else if lightness < LIGHTEST_TEXT && !is_simple && bounds.height() < 14.0 {
                self.ink.outlines.push(bounds);
            }
        }
    }
}

impl<'a> Device<'a> for Collector<'_> {
    fn draw_path(&mut self, path: &BezPath, props: DrawProps<'a>, mode: &DrawMode) {
        self.budget.spend(path.elements().len());
        let (lightness, opacity) = self.shade(&props.paint);
        if opacity < FAINTEST_TEXT {
            return;
        }
        match mode {
            DrawMode::Fill(_) => self.fill(path, &props, (lightness, opacity)),
            DrawMode::Stroke(_) | DrawMode::FillAndStroke(..) if lightness <= LIGHTEST_RULE => {
                self.stroke(path, props.transform);
            }
            _ => {}
        }
    }

    /// Most rules are thin rectangles, which need no path.
    fn draw_rect(&mut self, bounds: &Rect, props: DrawProps<'a>, mode: &DrawMode) {
        let on_page = area(props.transform.transform_rect_bbox(*bounds));
        let is_thin = on_page.width().min(on_page.height()) <= THICKEST_RULE;
        if !is_thin || !matches!(mode, DrawMode::Fill(_)) {
            return self.draw_path(&bounds.to_path(0.1), props, mode);
        }
        self.budget.spend(4);
        let (lightness, opacity) = self.shade(&props.paint);
        if lightness <= LIGHTEST_RULE && opacity >= FAINTEST_TEXT {
            self.add_rule(on_page);
        }
    }

    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, 'a>, props: DrawProps<'a>, mode: &DrawMode) {
        self.budget.spend(run.glyphs().len());
        let (lightness, opacity) = self.shade(&props.paint);
        // Invisible text is another program's guess at a scan, which is read afresh as a picture.
        if opacity < FAINTEST_TEXT || matches!(mode, DrawMode::Invisible) {
            return;
        }
        limits::stop_at_crowded_page(self.ink.glyphs.len() + run.glyphs().len());
        let clip = self.clip().area.grown(1.0);
        self.meanings.start_run(run);
        for glyph in run.glyphs() {
            let Meaning { letters, advance } = self.meanings.of(glyph);
            let transform = props.transform * glyph.transform();
            let Some(mut placed) = Glyph::place(transform, advance) else {
                continue;
            };
            if !clip.holds_middle_of(placed.area()) {
                continue;
            }
            placed.is_light = lightness > LIGHTEST_TEXT;
            match letters {
                Some(BfString::Char(letter)) => self.ink.glyphs.push(placed.of(letter)),
                Some(BfString::String(letters)) => self.ink.glyphs.extend(placed.split(&letters)),
                None => self.ink.glyphs.push(placed.of(unnamed(glyph))),
            }
        }
    }

    fn draw_image(&mut self, image: Image<'a, '_>, props: ImageDrawProps<'a>) {
        self.budget.spend(limits::COST_OF_CLIP);
        limits::stop_at_large_image(image.width(), image.height());
        let pixels = Rect::new(0.0, 0.0, image.width().into(), image.height().into());
        let bounds = area(props.transform.transform_rect_bbox(pixels));
        if self.opacity() < FAINTEST_TEXT {
            return;
        }
        // Some printer drivers draw each rule as a picture of a few pixels.
        let is_thin = bounds.width().min(bounds.height()) <= THICKEST_RULE;
        if is_thin && image.width().max(image.height()) <= 16 {
            return self.add_rule(bounds);
        }
        let is_masked = match &image {
            Image::Stencil(_) => true,
            Image::Raster(raster) => ["SMask", "Mask", "SMaskInData"]
                .iter()
                .any(|key| raster.stream().dict().contains_key(key.as_bytes())),
        };
        let is_plain = props.soft_mask.is_none() && props.blend_mode == BlendMode::Normal;
        let is_opaque = is_plain && !is_masked && self.opacity() >= 1.0;
        self.add_patch(bounds, is_opaque, false, true);
    }

    fn push_clip_path(&mut self, clip: &ClipPath) {
        self.push_clip(clip.path.bounding_box(), false);
    }

    fn push_clip_rect(&mut self, bounds: &Rect) {
        self.push_clip(*bounds, true);
    }

    fn pop_clip(&mut self) {
        self.clips.pop();
    }

    fn push_transparency_group(&mut self, opacity: f32, mask: Option<SoftMask>, blend: BlendMode) {
        let is_plain = mask.is_none() && blend == BlendMode::Normal;
        let outer = self.opacities.last().copied().unwrap_or(1.0);
        self.opacities
            .push(outer * opacity * if is_plain { 1.0 } else { 0.99 });
    }

    fn pop_transparency_group(&mut self) {
        self.opacities.pop();
    }

    fn begin_marked_content(&mut self, _tag: &[u8], properties: Option<&Dict<'_>>) {
        let kind = properties.and_then(|properties| properties.get::<Name>(b"Subtype".as_slice()));
        let is_watermark = kind.is_some_and(|kind| kind.as_str() == "Watermark");
        self.sections
            .push(is_watermark || self.sections.last() == Some(&true));
    }

    fn end_marked_content(&mut self) {
        self.sections.pop();
    }
}

/// What stands for a glyph whose font does not say which character it is.
fn unnamed(glyph: &FontGlyph) -> char {
    match glyph {
        FontGlyph::Outline(outline) if outline.outline().elements().is_empty() => ' ',
        _ => UNKNOWN,
    }
}

pub(super) fn area(bounds: Rect) -> Area {
    Area {
        left: bounds.x0 as f32,
        top: bounds.y0 as f32,
        right: bounds.x1 as f32,
        bottom: bounds.y1 as f32,
    }
}
